//! Reads a tree as any type that derives `Deserialize`. A fault becomes a refusal with its field's path.

use std::fmt;

use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, Expected, Unexpected, Visitor};
use serde::forward_to_deserialize_any;

use super::tree::{Json, to_json};
use crate::refusal::{Reason, Refusal};

/// The serde name of a struct's field whose own fields stand in the same object. It does the job of
/// `#[serde(flatten)]`, under which serde loses both the paths and the list of known keys.
pub const INHERITED: &str = "..";

type Names = &'static [&'static str];

impl Json {
    /// Reads the tree as a `T`, passing over the keys that `T` does not have.
    pub fn read<T: DeserializeOwned>(&self) -> Result<T, Fault> {
        T::deserialize(Reader { json: self, known: None })
    }

    /// Reads the tree as a `T`, and refuses any unknown or repeated key. `beside` lists the outermost object's
    /// keys that are read elsewhere.
    pub fn read_strictly<T: DeserializeOwned>(&self, beside: &[&str]) -> Result<T, Refusal> {
        Ok(T::deserialize(Reader { json: self, known: Some([beside, &[]]) })?)
    }

    /// Refuses anything but an object or `null`.
    pub fn object(&self) -> Result<&Self, Refusal> {
        if matches!(self, Self::Object(_) | Self::Null) { Ok(self) } else { Err(Reason::shape(&"an object").at("")) }
    }

    /// Refuses a key that is not among the `known`, or that stands twice.
    pub fn only(&self, known: &[&str]) -> Result<(), Refusal> {
        for (index, (key, _)) in self.entries().iter().enumerate() {
            if !known.contains(&key.as_str()) {
                return Err(Reason::unknown(known).at(key));
            }
            if self.entries()[..index].iter().any(|(earlier, _)| earlier == key) {
                return Err(Reason::new("twice", "is given twice").at(key));
            }
        }
        Ok(())
    }
}

/// The keys of a struct, as the refusal of an unknown key lists them.
pub fn keys_of<T: DeserializeOwned>() -> Vec<String> {
    let refusal = Json::Object(vec![(String::new(), Json::Null)]).read_strictly::<T>(&[]).err();
    let listed = refusal.and_then(|refusal| refusal.details.values.into_iter().next());
    listed.unwrap_or_default().split(", ").map(String::from).collect()
}

/// The error with which a `Deserialize` gives a reason of its own. serde passes on only text, so this is its JSON.
pub fn refusing<E: de::Error>(reason: Reason) -> E {
    E::custom(to_json(&reason.at("")))
}

/// Reads an answer's `#[serde(flatten)]` field with this reader, so that its type needs code for no second one.
pub fn flattened<'de, D: Deserializer<'de>, T: DeserializeOwned>(input: D) -> Result<T, D::Error> {
    <Json as de::Deserialize>::deserialize(input)?.read().map_err(de::Error::custom)
}

/// A refusal on its way through serde. It displays as the outermost field at fault.
#[derive(Debug)]
pub struct Fault(Refusal);

impl Fault {
    fn under(self, key: &str) -> Self {
        Self(self.0.under(key))
    }
}

impl From<Fault> for Refusal {
    fn from(Fault(refusal): Fault) -> Self {
        refusal
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let outermost = self.0.field().split('.').next().filter(|key| !key.is_empty());
        write!(out, "{} is missing or malformed", outermost.unwrap_or("its content"))
    }
}

impl std::error::Error for Fault {}

impl de::Error for Fault {
    /// Text that is not from [`refusing`] says what was expected.
    fn custom<T: fmt::Display>(text: T) -> Self {
        let text = text.to_string();
        let refusal = Json::parse(&text).ok().and_then(|json| json.read().ok());
        Self(refusal.unwrap_or_else(|| Reason::shape(&text).at("")))
    }

    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Self {
        Self(if found == Unexpected::Unit { Reason::missing() } else { Reason::shape(&expected) }.at(""))
    }

    fn invalid_length(_: usize, expected: &dyn Expected) -> Self {
        Self(Reason::shape(&expected).at(""))
    }

    fn unknown_variant(_: &str, names: Names) -> Self {
        Self(Reason::one_of(names).at(""))
    }

    fn missing_field(key: &'static str) -> Self {
        Self(Reason::missing().at(key))
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    json: &'a Json,
    /// For a strict reading, the keys that this object may hold before and after those of its type.
    known: Option<[&'a [&'a str]; 2]>,
}

impl<'a> Reader<'a> {
    fn inner(self, json: &'a Json) -> Self {
        Self { json, known: self.known.map(|_| [&[][..]; 2]) }
    }

    fn expected(self, what: &dyn Expected) -> Fault {
        de::Error::invalid_type(if self.json.is_given() { Unexpected::Other("") } else { Unexpected::Unit }, what)
    }

    /// The entries for a struct with these fields, in their declared order. `null` counts as left out.
    fn members(self, fields: Names) -> Result<Vec<(&'a str, &'a Json)>, Fault> {
        self.json.object().map_err(Fault)?;
        if let Some([before, after]) = self.known.filter(|_| !fields.contains(&INHERITED)) {
            self.json.only(&[before, fields, after].concat()).map_err(Fault)?;
        }
        let member = |&key: &&'static str| match key {
            INHERITED => Some((key, self.json)),
            _ => Some((key, self.json.at(key))).filter(|(_, json)| json.is_given()),
        };
        Ok(fields.iter().filter_map(member).collect())
    }
}

macro_rules! whole_numbers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
            let whole = self.json.number().filter(|number| number.fract() == 0.0);
            visitor.visit_i64(whole.ok_or_else(|| self.expected(&"a whole number"))? as i64)
        }
    )*};
}

impl<'de> Deserializer<'de> for Reader<'_> {
    type Error = Fault;

    forward_to_deserialize_any!(f32 char bytes byte_buf unit unit_struct tuple_struct identifier ignored_any);
    whole_numbers!(deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64);
    whole_numbers!(deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        match self.json {
            Json::Null => visitor.visit_unit(),
            Json::Flag(flag) => visitor.visit_bool(*flag),
            Json::Number(number) => visitor.visit_f64(*number),
            Json::Whole(number) => visitor.visit_i64(*number),
            Json::Text(text) => visitor.visit_str(text),
            Json::List(_) => self.deserialize_seq(visitor),
            Json::Object(_) => self.deserialize_map(visitor),
        }
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if let Json::Flag(flag) = self.json { visitor.visit_bool(*flag) } else { Err(self.expected(&"true or false")) }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_f64(self.json.number().ok_or_else(|| self.expected(&"a number"))?)
    }

    fn deserialize_str<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_str(self.json.text().ok_or_else(|| self.expected(&"text"))?)
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        self.deserialize_str(visitor)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        if self.json.is_given() { visitor.visit_some(self) } else { visitor.visit_none() }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let Json::List(items) = self.json else { return Err(self.expected(&visitor)) };
        visitor.visit_seq(Items { list: self, items, next: 0 })
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Fault> {
        if self.json.items().len() == length { self.deserialize_seq(visitor) } else { Err(self.expected(&visitor)) }
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Fault> {
        let Json::Object(entries) = self.json else { return Err(self.expected(&"an object")) };
        let entries = entries.iter().map(|(key, json)| (key.as_str(), json)).collect();
        visitor.visit_map(Members { object: self, fields: &[], entries, next: 0 })
    }

    fn deserialize_struct<V: Visitor<'de>>(self, _: &str, fields: Names, visitor: V) -> Result<V::Value, Fault> {
        visitor.visit_map(Members { object: self, fields, entries: self.members(fields)?, next: 0 })
    }

    /// A variant is its name, or an object with its name as the only key.
    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, names: Names, visitor: V) -> Result<V::Value, Fault> {
        match (self.json, self.json.entries()) {
            (Json::Null, _) => Err(self.expected(&visitor)),
            (Json::Text(name), _) => visitor.visit_enum(Variant { name, names, content: None }),
            (_, [(name, json)]) => visitor.visit_enum(Variant { name, names, content: Some(Self { json, ..self }) }),
            _ => Err(de::Error::unknown_variant("", names)),
        }
    }
}

struct Items<'a> {
    list: Reader<'a>,
    items: &'a [Json],
    next: usize,
}

impl<'de> de::SeqAccess<'de> for Items<'_> {
    type Error = Fault;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Fault> {
        let index = self.next;
        self.next += 1;
        let read = self.items.get(index).map(|item| seed.deserialize(self.list.inner(item)));
        read.transpose().map_err(|fault| fault.under(&index.to_string()))
    }

    fn size_hint(&self) -> Option<usize> {
        Some(self.items.len().saturating_sub(self.next))
    }
}

struct Members<'a> {
    object: Reader<'a>,
    fields: Names,
    entries: Vec<(&'a str, &'a Json)>,
    next: usize,
}

impl<'de> de::MapAccess<'de> for Members<'_> {
    type Error = Fault;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Fault> {
        self.entries.get(self.next).map(|(key, _)| seed.deserialize(StrDeserializer::new(key))).transpose()
    }

    fn next_value_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<T::Value, Fault> {
        let (key, json) = self.entries[self.next];
        self.next += 1;
        // The innermost of the structs that share an object checks its keys, so it is told those of the others.
        let place = self.fields.iter().position(|&field| field == key).filter(|_| key == INHERITED);
        let known = place.zip(self.object.known).map(|(place, [before, after])| {
            [[before, &self.fields[..place]].concat(), [&self.fields[place + 1..], after].concat()]
        });
        let known = known.as_ref().map(|[before, after]| [&before[..], &after[..]]);
        let read = seed.deserialize(if place.is_some() { Reader { json, known } } else { self.object.inner(json) });
        read.map_err(|fault| if place.is_some() { fault } else { fault.under(key) })
    }
}

struct Variant<'a> {
    name: &'a str,
    names: Names,
    content: Option<Reader<'a>>,
}

impl<'de> de::EnumAccess<'de> for Variant<'_> {
    type Error = Fault;
    type Variant = Self;

    fn variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<(T::Value, Self), Fault> {
        Ok((seed.deserialize(StrDeserializer::new(self.name))?, self))
    }
}

impl<'a> Variant<'a> {
    fn content(self) -> Result<Reader<'a>, Fault> {
        self.content.ok_or_else(|| de::Error::custom("an object"))
    }
}

impl<'de> de::VariantAccess<'de> for Variant<'_> {
    type Error = Fault;

    fn unit_variant(self) -> Result<(), Fault> {
        self.content.map_or(Ok(()), |_| Err(de::Error::unknown_variant(self.name, self.names)))
    }

    fn newtype_variant_seed<T: DeserializeSeed<'de>>(self, seed: T) -> Result<T::Value, Fault> {
        seed.deserialize(self.content()?)
    }

    fn tuple_variant<V: Visitor<'de>>(self, length: usize, visitor: V) -> Result<V::Value, Fault> {
        self.content()?.deserialize_tuple(length, visitor)
    }

    fn struct_variant<V: Visitor<'de>>(self, fields: Names, visitor: V) -> Result<V::Value, Fault> {
        self.content()?.deserialize_struct("", fields, visitor)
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
        Repay { amount: f64 },
    }

    #[derive(Debug, PartialEq, Deserialize)]
    struct Sample {
        #[serde(alias = "term")]
        months: u8,
        ways: Vec<Way>,
        rate: Option<f64>,
        #[serde(default)]
        notes: Vec<String>,
        range: [f64; 2],
    }

    const SAMPLE: &str = r#"{"range": [1, 2.5], "other": {}, "ways": [{"repay": {"amount": 5}}, "keep"], "months": 7}"#;

    #[test]
    fn agrees_with_serde_json_on_what_fits_and_names_what_does_not() {
        for (old, new, fault) in [
            ("", "", None),
            (r#""other": {}"#, r#""rate": 3, "notes": ["a"]"#, None),
            (r#""months": 7"#, r#""term": 7, "rate": 3"#, None),
            (r#""other": {}"#, r#""rate": null"#, None),
            (r#""other": {}"#, r#""rate": "3""#, Some("rate")),
            ("7", "7.5", Some("months")),
            ("7", "256", Some("months")),
            ("months", "month", Some("months")),
            ("keep", "wait", Some("ways.1")),
            (r#""keep""#, r#"{"keep": 1}"#, Some("ways.1")),
            (r#""amount": 5"#, r#""amount": true"#, Some("ways.0.amount")),
            ("2.5", "2.5, 3", Some("range")),
        ] {
            let text = SAMPLE.replacen(old, new, 1);
            let read = Json::parse(&text).unwrap().read::<Sample>();
            assert_eq!(read.as_ref().err().map(|fault| fault.0.field()), fault, "{text}");
            assert_eq!(read.ok(), serde_json::from_str(&text).ok(), "{text}");
        }
    }

    #[derive(Debug, PartialEq, Deserialize)]
    struct Outer {
        first: Option<f64>,
        #[serde(rename = "..")]
        inner: Inner,
        last: Option<Inner>,
    }

    #[derive(Debug, PartialEq, Deserialize)]
    struct Inner {
        middle: f64,
    }

    #[test]
    fn inherited_fields_share_their_object_and_its_check_of_keys() {
        let read = |text: &str| Json::parse(text).unwrap().read_strictly::<Outer>(&["tag"]);
        let wanted = Outer { first: Some(1.0), inner: Inner { middle: 2.0 }, last: None };
        assert_eq!(read(r#"{"tag": 0, "first": 1, "middle": 2}"#), Ok(wanted));
        assert_eq!(keys_of::<Outer>(), ["first", "middle", "last"]);
        for (text, said) in [
            (r#"{"midle": 2}"#, "midle: is not known here; the fields are tag, first, middle, last"),
            (r#"{"middle": null}"#, "middle: is required"),
            (r#"{"middle": 2, "middle": 2}"#, "middle: is given twice"),
            (r#"{"middle": 2, "last": {"tag": 0}}"#, "last.tag: is not known here; the fields are middle"),
        ] {
            assert_eq!(read(text).unwrap_err().to_string(), said);
        }
    }
}
