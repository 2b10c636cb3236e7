//! The shapes that `json::Field` reads, as schemas.

use std::ops::RangeInclusive;

use serde_json::{Map, Value, json};

use crate::terms::{Kind, Term};

pub const DAY: &str = r"^\d{4}-\d\d-\d\d$";
pub const MONTH: &str = r"^\d{4}-\d\d$";

/// A key that ends in `!` is required. Any other may also be `null`.
pub type Entries = Vec<(String, Value)>;

macro_rules! entries {
    ($($key:literal: $schema:expr),* $(,)?) => { vec![$((String::from($key), $schema)),*] };
}
pub(super) use entries;

pub fn object(entries: Entries) -> Value {
    let required: Vec<&str> = entries.iter().filter_map(|(key, _)| key.strip_suffix('!')).collect();
    let property = |(key, schema): &(String, Value)| match key.strip_suffix('!') {
        Some(key) => (key.into(), schema.clone()),
        None => (key.clone(), json!({"anyOf": [schema, {"type": "null"}]})),
    };
    let properties: Map<String, Value> = entries.iter().map(property).collect();
    json!({"type": "object", "properties": properties, "required": required, "additionalProperties": false})
}

pub fn either(schemas: impl IntoIterator<Item = Value>) -> Value {
    json!({"anyOf": schemas.into_iter().collect::<Vec<_>>()})
}

pub fn named(name: &str) -> Value {
    json!({"$ref": format!("#/definitions/{name}")})
}

pub fn list(item: Value, lengths: RangeInclusive<usize>) -> Value {
    json!({"type": "array", "items": item, "minItems": lengths.start(), "maxItems": lengths.end()})
}

pub fn number(range: RangeInclusive<f64>) -> Value {
    json!({"type": "number", "minimum": range.start(), "maximum": range.end()})
}

pub fn whole(range: RangeInclusive<u64>) -> Value {
    json!({"type": "integer", "minimum": range.start(), "maximum": range.end()})
}

pub fn years(most: f64) -> Value {
    number(0.08..=most)
}

pub fn choice<'a>(names: impl IntoIterator<Item = &'a str>) -> Value {
    json!({"type": "string", "enum": names.into_iter().collect::<Vec<_>>()})
}

pub fn flag() -> Value {
    json!({"type": "boolean"})
}

pub fn text() -> Value {
    json!({"type": "string"})
}

pub fn day() -> Value {
    json!({"type": "string", "pattern": DAY})
}

pub fn month() -> Value {
    json!({"type": "string", "pattern": MONTH})
}

pub fn day_or_month() -> Value {
    json!({"type": "string", "pattern": r"^\d{4}-\d\d(-\d\d)?$"})
}

/// `[years, figure]` pairs.
pub fn by_term() -> Value {
    json!({"type": "array", "items": list(json!({"type": "number"}), 2..=2), "minItems": 1})
}

/// What a penalty rule or a rate model has declared.
pub fn declared(terms: &[Term]) -> Entries {
    let schema = |kind| match kind {
        Kind::Number { low, high } | Kind::Percent { low, high } => number(low..=high),
        Kind::PercentByYear => list(number(0.0..=25.0), 1..=40),
        Kind::RatesByTerm => by_term(),
        Kind::Flag => flag(),
        Kind::Choice(names) => choice(names.iter().copied()),
        Kind::Day => day(),
    };
    terms
        .iter()
        .map(|term| (format!("{}{}", term.key, if term.is_required { "!" } else { "" }), schema(term.kind)))
        .collect()
}
