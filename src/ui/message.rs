//! The messages of `www/i18n`, checked when compiling. `words.rs` puts them into the user's language.
//!
//! [`key!`] names a message without values, and [`msg!`] any message together with its values. Neither compiles if the
//! key is unknown, or if a value is missing, misnamed or left over.

use crate::messages::{contains, count_before, entry};

/// The [`Key`] of a message without values, as in `key!("loan.balance")`.
macro_rules! key {
    ($key:literal) => {{
        const KEY: $crate::ui::message::Key = $crate::ui::message::Key::find(&[$key]).expect(concat!(
            "www/i18n has no message ",
            $key,
            " without values"
        ));
        KEY
    }};
}

/// A [`Message`] with its values, which are named as in `format!`: `msg!("range", low, high = euros(most))`.
macro_rules! msg {
    ($key:literal $(, $name:ident $(= $value:expr)?)* $(,)?) => {{
        const _: () = assert!(
            $crate::ui::message::takes_exactly($key, &[$(stringify!($name)),*]),
            concat!("www/i18n has no message ", $key, " with the values [", stringify!($($name),*), "]"),
        );
        $crate::ui::message::Message {
            key: $key,
            values: vec![$((stringify!($name), { $(let $name = &$value;)? $name.to_string() })),*],
        }
    }};
}

pub(crate) use {key, msg};

/// A message that exists and has no values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Key(&'static str);

impl Key {
    /// The key that `parts` spell together. In a constant, `Key::find(&["field.", name]).expect(…)` checks a whole
    /// table's messages when compiling.
    pub const fn find(parts: &[&str]) -> Option<Self> {
        match entry(parts) {
            Some((key, [])) => Some(Self(key)),
            _ => None,
        }
    }

    pub const fn name(self) -> &'static str {
        self.0
    }
}

/// A message that exists, with all its values as text. [`msg!`] makes one.
#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    pub key: &'static str,
    pub values: Vec<(&'static str, String)>,
}

impl From<Key> for Message {
    fn from(Key(key): Key) -> Self {
        Self { key, values: Vec::new() }
    }
}

impl Message {
    /// A message that an answer names at run time, provided that `values` holds all that it needs.
    pub fn find(parts: &[&str], values: Vec<(&'static str, String)>) -> Option<Self> {
        let (key, names) = entry(parts)?;
        names.iter().all(|name| values.iter().any(|(given, _)| given == name)).then_some(Self { key, values })
    }

    /// Puts the values into a translation. It makes one pass, so that braces within a value stay as they are.
    pub fn fill(&self, template: &str) -> String {
        let mut parts = template.split('{');
        let mut text = String::from(parts.next().unwrap_or_default());
        for (name, rest) in parts.filter_map(|part| part.split_once('}')) {
            text.extend(self.values.iter().find(|(given, _)| *given == name).map(|(_, value)| value.as_str()));
            text += rest;
        }
        text
    }
}

/// The keys that begin with `stem`.
#[cfg(test)]
pub fn keys_under(stem: &str) -> impl Iterator<Item = &'static str> {
    crate::messages::MESSAGES.iter().map(|(key, _)| *key).filter(move |key| key.starts_with(stem))
}

/// How many keys go on from what `parts` spell, after a dot.
pub const fn count_under([first, second]: [&str; 2]) -> usize {
    // The slash is the character after the dot.
    count_before(&[first, second, "/"]) - count_before(&[first, second, "."])
}

/// Whether there is a message under `key` whose values have these names and no others.
pub const fn takes_exactly(key: &str, names: &[&str]) -> bool {
    let Some((_, wanted)) = entry(&[key]) else { return false };
    let mut index = 0;
    while index < wanted.len() && contains(names, wanted[index]) {
        index += 1;
    }
    index == wanted.len() && names.len() == wanted.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::messages::{MESSAGES, has_message};

    #[test]
    fn every_key_is_found_however_it_is_split() {
        for &(key, names) in MESSAGES {
            let (head, tail) = key.split_at(key.len() / 2);
            assert_eq!(entry(&[head, "", tail]), Some((key, names)));
            assert!(!has_message(&[key, "?"]));
        }
        assert_eq!(Key::find(&["field.", "amount"]), Some(key!("field.amount")));
        assert_eq!(Key::find(&["range"]), None);
    }

    #[test]
    fn a_value_may_not_be_missing_misnamed_or_left_over() {
        assert!(takes_exactly("range", &["low", "high"]) && takes_exactly("range", &["high", "low"]));
        for names in [&["low"][..], &["low", "low"], &["low", "top"], &["low", "high", "unit"]] {
            assert!(!takes_exactly("range", names), "{names:?}");
        }
        assert_eq!(Message::find(&["range"], vec![("low", "1".into())]), None);
    }

    #[test]
    fn values_go_by_name_and_stay_text() {
        let low = "{high}";
        assert_eq!(msg!("range", low, high = 2).fill("{high} down to {low}"), "2 down to {high}");
    }
}
