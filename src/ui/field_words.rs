//! What the page says of a field: its label, its hint and its value.

use leptos::prelude::With;

use crate::question::Whole;
use crate::ui::entry::{Entry, Field, Kind, List};
use crate::ui::message::{Key, Message, msg};
use crate::ui::state::state;
use crate::ui::words::{cents, day, duration, language, month, number, t, words_for};

pub fn field_label(field: &Field) -> String {
    words_for(&["field.", field.name])
}

/// The label away from its place in the form, with the numbers of its part and its row.
pub fn full_label(field: &Field) -> String {
    let row = field.list.map(|list| t(row_name(list, field.row)));
    let part = (field.part > 0).then(|| part_name(field.part));
    part.into_iter().chain(row).chain([field_label(field)]).collect::<Vec<_>>().join(": ")
}

pub fn row_name(list: &List, index: usize) -> Message {
    Message { key: list.name, values: vec![("number", (index + 1).to_string())] }
}

pub fn part_name(index: usize) -> String {
    t(msg!("part", number = index + 1))
}

/// A choice that has no box, such as the number of parts, has no words for its options.
pub fn option_name(field: &Field, option: &str) -> String {
    if field.is_shown { words_for(&["option.", field.name, ".", option]) } else { option.into() }
}

/// The hint under a field. A choice may have a hint for each option, and a further part or a suggestion one of its own.
pub fn hint_for(field: &'static Field) -> String {
    let variant = match field.kind {
        Kind::Choice(_) => state().form.with(|form| form.text(field)),
        _ if state().form.with(|form| form.is_suggested(field)) => "suggested".into(),
        _ if field.part > 0 => "part".into(),
        _ => String::new(),
    };
    Key::find(&["hint.", field.name, ".", &variant]).or(Key::find(&["hint.", field.name])).map(t).unwrap_or_default()
}

pub fn entry_in_words(field: &Field, entry: &Entry) -> String {
    match (entry, field.kind) {
        (&Entry::Day(date), _) => day(date),
        (&Entry::Month(date), _) => month(date),
        (&Entry::Number(amount), Kind::Money) => cents(amount),
        (&Entry::Number(pct), Kind::Rate | Kind::Percent) => format!("{}\u{a0}%", number(pct, 6)),
        (&Entry::Number(years), Kind::Years | Kind::YearsOrEnd) => duration((12.0 * years).round() as i32),
        (&Entry::Number(value), _) => number(value, 4),
        (Entry::Text(option), Kind::Choice(_)) => option_name(field, option),
        (Entry::Numbers(_), kind) => kind.write(entry, Some(language())).replace(';', " | "),
        (Entry::Text(text), _) => text.clone(),
    }
}

/// Each part's answer with the part's name, or the one answer without a name for a loan in one part.
pub fn named_parts<A>(whole: &Whole<A>) -> Vec<(Option<String>, &A)> {
    match whole.parts.len() {
        ..2 => vec![(None, &whole.total)],
        _ => whole.each_part().map(|(index, part)| (Some(part_name(index)), part)).collect(),
    }
}
