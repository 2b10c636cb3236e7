//! Reads a tree as a type that derives `Deserialize`.
//!
//! A struct gets its fields in their declared order, and a mismatch carries no sentence. So the derived
//! code for keys and messages is never called, and stays out of the page's download.

use std::fmt;

use serde::de::value::U32Deserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, Expected, SeqAccess, Unexpected, Visitor};
use serde::forward_to_deserialize_any;

use super::Json;

type Keys = &'static [&'static str];

/// The tree is not of that type. Holds the outermost field at fault.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mismatch(Option<&'static &'static str>);

const MISMATCH: Mismatch = Mismatch(None);

impl Json {
    /// Ignores the keys that the type does not have.
    pub fn read<T: DeserializeOwned>(&self) -> Result<T, Mismatch> {
        T::deserialize(self)
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} is missing or malformed", self.0.unwrap_or(&"its content"))
    }
}

impl std::error::Error for Mismatch {}

impl de::Error for Mismatch {
    fn custom<T>(_: T) -> Self {
        MISMATCH
    }

    fn invalid_type(_: Unexpected, _: &dyn Expected) -> Self {
        MISMATCH
    }

    fn invalid_value(_: Unexpected, _: &dyn Expected) -> Self {
        MISMATCH
    }

    fn invalid_length(_: usize, _: &dyn Expected) -> Self {
        MISMATCH
    }
}

macro_rules! whole_numbers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
            visitor.visit_i64(self.number().filter(|number| number.fract() == 0.0).ok_or(MISMATCH)? as i64)
        }
    )*};
}

impl<'de> Deserializer<'de> for &Json {
    type Error = Mismatch;

    fn deserialize_any<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Mismatch> {
        Err(MISMATCH)
    }

    forward_to_deserialize_any!(f32 char bytes byte_buf unit unit_struct tuple_struct map identifier ignored_any);
    whole_numbers!(deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64);
    whole_numbers!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if let Json::Flag(flag) = self { visitor.visit_bool(*flag) } else { Err(MISMATCH) }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_f64(self.number().ok_or(MISMATCH)?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_str(self.text().ok_or(MISMATCH)?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if let Json::Null = self { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Mismatch> {
        if let Json::List(items) = self { visitor.visit_seq(Items(items.iter())) } else { Err(MISMATCH) }
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Mismatch> {
        if self.items().len() == length { self.deserialize_seq(visitor) } else { Err(MISMATCH) }
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, keys: Keys, visitor: V) -> Result<V::Value, Mismatch> {
        let Json::Object(entries) = self else { return Err(MISMATCH) };
        let mut members = Members { entries, keys: keys.iter(), last: None };
        visitor.visit_seq(&mut members).map_err(|_| Mismatch(members.last))
    }

    /// For enums whose variants hold nothing.
    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, names: Keys, visitor: V) -> Result<V::Value, Mismatch> {
        visitor.visit_enum(U32Deserializer::new(names.iter().position(|name| self.is(name)).ok_or(MISMATCH)? as u32))
    }
}

struct Items<'a>(std::slice::Iter<'a, Json>);

impl<'de> SeqAccess<'de> for Items<'_> {
    type Error = Mismatch;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Mismatch> {
        self.0.next().map(|item| seed.deserialize(item)).transpose()
    }
}

struct Members<'a> {
    entries: &'a [(String, Json)],
    keys: std::slice::Iter<'static, &'static str>,
    last: Option<&'static &'static str>,
}

impl<'a> Members<'a> {
    fn next_value(&mut self) -> Option<&'a Json> {
        self.last = self.keys.next();
        let key = *self.last?;
        self.entries.iter().find(|(name, _)| name == key).map(|(_, json)| json)
    }
}

impl<'de> SeqAccess<'de> for Members<'_> {
    type Error = Mismatch;

    /// A field that is left out is `None`, or else takes its default if it has one.
    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Mismatch> {
        let given = self.next_value();
        match seed.deserialize(given.unwrap_or(&Json::Null)) {
            Err(_) if given.is_none() => Ok(None),
            read => read.map(Some),
        }
    }
}

#[cfg(test)]
mod tests {
    use serde::Deserialize;

    use super::*;

    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "snake_case")]
    enum Way {
        Keep,
        GiveNotice,
    }

    #[derive(Debug, PartialEq, Deserialize)]
    struct Sample {
        months: u8,
        ways: Vec<Way>,
        rate: Option<f64>,
        #[serde(default)]
        notes: Vec<String>,
        #[serde(skip)]
        skipped: bool,
        range: [f64; 2],
    }

    const SAMPLE: &str = r#"{"range": [1, 2.5], "other": {}, "ways": ["give_notice", "keep"], "months": 7}"#;

    #[test]
    fn agrees_with_serde_json_on_what_fits_and_what_does_not() {
        for (old, new, fault) in [
            ("", "", None),
            (r#""other": {}"#, r#""rate": 3, "notes": ["a"]"#, None),
            (r#""other": {}"#, r#""rate": null"#, None),
            (r#""other": {}"#, r#""rate": "3""#, Some("rate")),
            (r#""other": {}"#, r#""notes": null"#, Some("notes")),
            ("7", "7.5", Some("months")),
            ("7", "256", Some("months")),
            ("months", "month", Some("months")),
            ("keep", "wait", Some("ways")),
            ("2.5", "2.5, 3", Some("range")),
        ] {
            let text = SAMPLE.replacen(old, new, 1);
            let read = Json::parse(&text).unwrap().read::<Sample>();
            assert_eq!(read.as_ref().err().map(|mismatch| *mismatch.0.unwrap()), fault, "{text}");
            assert_eq!(read.ok(), serde_json::from_str(&text).ok(), "{text}");
        }
    }
}
