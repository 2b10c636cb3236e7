//! Reads requests so that every complaint names its field, also inside a tagged object, where
//! serde's derived readers lose the path.

use std::cell::RefCell;
use std::ops::RangeInclusive;

use super::{Reason, Refusal};
use crate::calendar::{Day, Month, YEARS};
pub use crate::json::Json;
use crate::market::Curve;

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
        // What holds for a loan holds for each of its parts.
        let parts = self.at("parts").json.items().len();
        let in_parts = |path: &str| {
            let key = path.strip_prefix("loan.").or(path.starts_with("right").then_some(path));
            key.into_iter()
                .flat_map(|key| (0..parts).map(move |index| format!("parts.{index}.{key}")))
                .collect::<Vec<_>>()
        };
        for path in paths.split_whitespace().flat_map(|path| in_parts(path).into_iter().chain([path.into()])) {
            let (first, rest) = path.split_once('.').unwrap_or((&path, ""));
            let mut ignored = self.ignored.borrow_mut();
            let is_below = |path: &str, above: &str| {
                path.strip_prefix(above).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
            };
            if *self.at(first).json.at(rest) != Json::Null && !ignored.iter().any(|known| is_below(&path, known)) {
                ignored.retain(|known| !is_below(known, &path));
                ignored.push(path);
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
        match self.json.number() {
            Some(number) if range.contains(&number) => Ok(number + 0.0),
            Some(_) => {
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
        let pair = |json: &Json| match json.items() {
            [first, second] => Some([first.number()?, second.number()?]),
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
