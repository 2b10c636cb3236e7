//! Reads requests so that every complaint names its field, also inside a tagged object, where
//! serde's derived readers lose the path.

use std::cell::RefCell;
use std::fmt;
use std::ops::RangeInclusive;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use super::{Reason, Refusal};
use crate::calendar::{Day, Month, YEARS};
use crate::market::Curve;

/// Unlike `serde_json::Value`, keeps a repeated key so that it can be refused.
pub enum Json {
    Null,
    Flag(bool),
    Number(f64),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    pub fn parse(text: &str) -> Result<Self, Refusal> {
        serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|error| Reason::new("not_json", "is not valid JSON: {}").with(&error).at("request"))
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(AnyJson)
    }
}

struct AnyJson;

impl<'de> Visitor<'de> for AnyJson {
    type Value = Json;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("JSON")
    }

    fn visit_unit<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Json, E> {
        Ok(Json::Flag(flag))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Json, E> {
        Ok(Json::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Json, E> {
        Ok(Json::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Json, E> {
        Ok(Json::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Json, E> {
        Ok(Json::Text(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose()).collect::<Result<_, _>>().map(Json::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Json, A::Error> {
        std::iter::from_fn(|| entries.next_entry().transpose()).collect::<Result<_, _>>().map(Json::Object)
    }
}

/// An object of a request.
pub struct Fields<'a> {
    path: String,
    entries: &'a [(String, Json)],
    /// Paths below this object that are given and have no bearing on the answer.
    ignored: RefCell<Vec<String>>,
}

impl<'a> Fields<'a> {
    pub fn root(json: &'a Json) -> Result<Self, Refusal> {
        let whole = Field { path: "request".into(), json };
        Ok(Self { path: String::new(), ..whole.required()?.object()? })
    }

    /// Refuses a key that is in none of the space-separated `lists`, or that stands twice.
    pub fn only(&self, lists: &[&str]) -> Result<(), Refusal> {
        let known = || lists.iter().flat_map(|list| list.split_whitespace());
        for (index, (key, _)) in self.entries.iter().enumerate() {
            if !known().any(|name| name == key) {
                let names = known().collect::<Vec<_>>().join(", ");
                return Err(self
                    .at(key)
                    .refuse(Reason::new("unknown", "is not known here; the fields are {}").with(&names)));
            }
            if self.entries[..index].iter().any(|(earlier, _)| earlier == key) {
                return Err(self.at(key).refuse(Reason::new("twice", "is given twice")));
            }
        }
        Ok(())
    }

    pub fn given_keys(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().filter(|(_, json)| !matches!(json, Json::Null)).map(|(key, _)| key.as_str())
    }

    pub fn at(&self, key: &str) -> Field<'a> {
        Field {
            path: if self.path.is_empty() { key.into() } else { format!("{}.{key}", self.path) },
            json: self.entries.iter().find(|(name, _)| name == key).map_or(&Json::Null, |(_, json)| json),
        }
    }

    /// Notes which of these space-separated, dotted paths are given although the question has no use for them.
    pub fn ignore(&self, paths: &str) {
        for path in paths.split_whitespace() {
            let mut keys = path.split('.');
            let first = self.at(keys.next().unwrap_or_default());
            let field = keys.try_fold(first, |field, key| Some(field.object().ok()?.at(key)));
            let mut ignored = self.ignored.borrow_mut();
            let is_below = |path: &str, above: &str| {
                path.strip_prefix(above).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
            };
            if field.is_some_and(|field| field.is_given()) && !ignored.iter().any(|known| is_below(path, known)) {
                ignored.retain(|known| !is_below(known, path));
                ignored.push(path.into());
            }
        }
    }

    /// Takes back [`ignore`](Self::ignore) for paths that turn out to be used after all.
    pub fn heed(&self, paths: &str) {
        self.ignored.borrow_mut().retain(|known| !paths.split_whitespace().any(|path| path == known));
    }

    pub fn ignored(&self) -> Vec<String> {
        self.ignored.take()
    }

    /// The one key of several that is given.
    pub fn one_of(&self, keys: &[&'static str]) -> Result<&'static str, Refusal> {
        match keys.iter().filter(|key| self.at(key).is_given()).collect::<Vec<_>>()[..] {
            [key] => Ok(key),
            _ => Err(Reason::new("one_of", "needs exactly one of {}").with(&keys.join(", ")).at(&self.path)),
        }
    }
}

/// A place in a request, which may be empty. `null` counts as empty.
#[derive(Clone)]
pub struct Field<'a> {
    path: String,
    json: &'a Json,
}

impl<'a> Field<'a> {
    pub fn refuse(&self, reason: Reason) -> Refusal {
        reason.at(&self.path)
    }

    pub fn is_given(&self) -> bool {
        !matches!(self.json, Json::Null)
    }

    pub fn required(self) -> Result<Self, Refusal> {
        if self.is_given() { Ok(self) } else { Err(self.refuse(Reason::new("missing", "is required"))) }
    }

    pub fn optional<T>(&self, read: impl FnOnce(&Self) -> Result<T, Refusal>) -> Result<Option<T>, Refusal> {
        self.is_given().then(|| read(self)).transpose()
    }

    fn expected(&self, what: &str) -> Refusal {
        self.refuse(if self.is_given() {
            Reason::new("shape", "must be {}").with(&what)
        } else {
            Reason::new("missing", "is required")
        })
    }

    /// An empty place reads as an object with nothing in it.
    pub fn object(&self) -> Result<Fields<'a>, Refusal> {
        let entries = match self.json {
            Json::Object(entries) => &entries[..],
            Json::Null => &[],
            _ => return Err(self.expected("an object")),
        };
        Ok(Fields { path: self.path.clone(), entries, ignored: RefCell::default() })
    }

    /// An object that has no keys but the space-separated ones.
    pub fn object_of(&self, keys: &str) -> Result<Fields<'a>, Refusal> {
        let fields = self.object()?;
        fields.only(&[keys])?;
        Ok(fields)
    }

    pub fn list(&self, lengths: RangeInclusive<usize>) -> Result<Vec<Self>, Refusal> {
        match self.json {
            Json::List(items) if lengths.contains(&items.len()) => Ok(items
                .iter()
                .enumerate()
                .map(|(index, json)| Self { path: format!("{}.{index}", self.path), json })
                .collect()),
            _ => Err(self.expected(&format!("a list of {} to {} entries", lengths.start(), lengths.end()))),
        }
    }

    pub fn number(&self, range: RangeInclusive<f64>) -> Result<f64, Refusal> {
        match *self.json {
            Json::Number(number) if range.contains(&number) => Ok(number + 0.0),
            Json::Number(_) => {
                Err(self
                    .refuse(Reason::new("range", "must lie between {} and {}").with(range.start()).with(range.end())))
            }
            _ => Err(self.expected("a number")),
        }
    }

    pub fn number_or(&self, default: f64, range: RangeInclusive<f64>) -> Result<f64, Refusal> {
        if self.is_given() { self.number(range) } else { Ok(default) }
    }

    pub fn whole_or(&self, default: u64, range: RangeInclusive<u64>) -> Result<u64, Refusal> {
        let number = self.number_or(default as f64, *range.start() as f64..=*range.end() as f64)?;
        if number.fract() == 0.0 {
            Ok(number as u64)
        } else {
            Err(self.refuse(Reason::new("whole", "must be a whole number")))
        }
    }

    /// Years that come to whole months, allowing for two decimals.
    pub fn years_as_months(&self, most_years: f64) -> Result<i32, Refusal> {
        let months = 12.0 * self.number(0.08..=most_years)?;
        if (months - months.round()).abs() > 0.061 {
            return Err(self.refuse(Reason::new("whole_months", "must come to a whole number of months")));
        }
        Ok(months.round() as i32)
    }

    pub fn flag_or(&self, default: bool) -> Result<bool, Refusal> {
        match *self.json {
            Json::Flag(flag) => Ok(flag),
            Json::Null => Ok(default),
            _ => Err(self.expected("true or false")),
        }
    }

    pub fn text(&self) -> Result<&'a str, Refusal> {
        match self.json {
            Json::Text(text) => Ok(text),
            _ => Err(self.expected("text")),
        }
    }

    pub fn choice<T: Copy>(&self, options: &[(&str, T)]) -> Result<T, Refusal> {
        let chosen = options.iter().find(|(name, _)| self.text().is_ok_and(|text| text == *name));
        let names = || options.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
        chosen.map(|&(_, value)| value).ok_or_else(|| self.expected(&format!("one of {}", names())))
    }

    /// The first option is the default.
    pub fn choice_or_first<T: Copy>(&self, options: &[(&str, T)]) -> Result<T, Refusal> {
        if self.is_given() { self.choice(options) } else { Ok(options[0].1) }
    }

    pub fn day(&self) -> Result<Day, Refusal> {
        let wanted = || format!("a day such as 2026-12-01, in the years {} to {}", YEARS.start(), YEARS.end());
        self.text().ok().and_then(Day::parse).ok_or_else(|| self.expected(&wanted()))
    }

    /// A month stands for its last day, so that no period that starts in it is taken to end too soon.
    pub fn day_or_month(&self) -> Result<Day, Refusal> {
        self.month().map(Month::last_day).or_else(|_| self.day())
    }

    pub fn month(&self) -> Result<Month, Refusal> {
        self.text().ok().and_then(Month::parse).ok_or_else(|| self.expected("a month such as 2003-01"))
    }

    pub fn pairs(&self) -> Option<Vec<[f64; 2]>> {
        let pair = |json: &Json| match json {
            Json::List(pair) => match pair[..] {
                [Json::Number(first), Json::Number(second)] => Some([first, second]),
                _ => None,
            },
            _ => None,
        };
        match self.json {
            Json::List(items) => items.iter().map(pair).collect(),
            _ => None,
        }
    }

    pub fn curve(&self) -> Result<Curve, Refusal> {
        self.pairs().and_then(|points| Curve::try_from(points).ok()).ok_or_else(|| self.expected(Curve::SHAPE))
    }
}
