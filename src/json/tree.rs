//! JSON as a tree.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Serialize, Serializer};

use crate::refusal::{Reason, Refusal};

pub fn to_json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("answers have text keys only")
}

/// The name that JSON gives to a choice.
pub fn name_of(choice: &impl Serialize) -> String {
    Json::of(choice).text().unwrap_or_default().into()
}

/// Whether a dotted path is that of `object`, or of something inside it.
pub fn is_within(path: &str, object: &str) -> bool {
    path.strip_prefix(object).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// Any JSON. Unlike `serde_json::Value`, it keeps a repeated key so that it can be refused.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Json {
    #[default]
    Null,
    Flag(bool),
    Number(f64),
    /// A number that is written without a decimal point.
    Whole(i64),
    Text(String),
    List(Vec<Json>),
    Object(Vec<(String, Json)>),
}

impl Json {
    /// The tree of a value, with every number exact.
    pub fn of(value: &impl Serialize) -> Self {
        serde_json::to_value(value).and_then(Self::deserialize).expect("values have text keys only")
    }

    /// Removes an object's entry, and returns it or `Null`.
    pub fn take(&mut self, key: &str) -> Self {
        let Self::Object(entries) = self else { return Self::Null };
        entries.iter().position(|(name, _)| name == key).map_or(Self::Null, |index| entries.remove(index).1)
    }

    /// What stands at a dotted path, or `Null`.
    pub fn at(&self, path: &str) -> &Self {
        path.split('.').filter(|key| !key.is_empty()).fold(self, |json, key| {
            match json {
                Self::Object(entries) => entries.iter().find(|(name, _)| name == key).map(|(_, json)| json),
                Self::List(items) => key.parse().ok().and_then(|index: usize| items.get(index)),
                _ => None,
            }
            .unwrap_or(&Self::Null)
        })
    }

    pub fn text(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Number(number) => Some(number),
            Self::Whole(number) => Some(number as f64),
            _ => None,
        }
    }

    pub fn items(&self) -> &[Self] {
        if let Self::List(items) = self { items } else { &[] }
    }

    pub fn entries(&self) -> &[(String, Self)] {
        if let Self::Object(entries) = self { entries } else { &[] }
    }

    /// Whether it holds anything. In a request, `null` is the same as a field that is left out.
    pub fn is_given(&self) -> bool {
        *self != Self::Null
    }

    pub fn parse(text: &str) -> Result<Self, Refusal> {
        serde_json::from_str(text.trim_start_matches('\u{feff}'))
            .map_err(|error| Reason::new("not_json", "is not valid JSON: {}").with(&error).at("request"))
    }
}

macro_rules! json_from {
    ($($type:ty => $variant:ident),*) => {$(
        impl From<$type> for Json {
            fn from(value: $type) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}
json_from!(bool => Flag, f64 => Number, i32 => Whole, u32 => Whole, &str => Text, String => Text);

impl From<Option<f64>> for Json {
    fn from(number: Option<f64>) -> Self {
        number.map_or(Self::Null, Self::Number)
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

    fn visit_none<E>(self) -> Result<Json, E> {
        Ok(Json::Null)
    }

    fn visit_bool<E>(self, flag: bool) -> Result<Json, E> {
        Ok(Json::Flag(flag))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Json, E> {
        Ok(Json::Whole(number))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Json, E> {
        Ok(i64::try_from(number).map_or(Json::Number(number as f64), Json::Whole))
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

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Null => out.serialize_unit(),
            Self::Flag(flag) => out.serialize_bool(*flag),
            Self::Number(number) => out.serialize_f64(*number),
            Self::Whole(number) => out.serialize_i64(*number),
            Self::Text(text) => out.serialize_str(text),
            Self::List(items) => out.collect_seq(items),
            Self::Object(entries) => out.collect_map(entries.iter().map(|(key, json)| (key, json))),
        }
    }
}
