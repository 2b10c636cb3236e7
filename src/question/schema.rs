//! The JSON Schemas of requests and answers, derived from their types. The embed's TypeScript types come from them.

use schemars::generate::SchemaSettings;
use schemars::transform::{RecursiveTransform, Transform};
use schemars::{JsonSchema, Schema};
use serde_json::{Map, Value, json};

use super::context::{QUESTION, VERSION};
use super::request::parts::TERMS_OF_A_PART;
use super::table::{ALL_QUESTIONS, Row};
use super::version::Version;
use crate::refusal::Refused;

const DEFINITIONS: &str = "#/definitions/";

/// The sections of requests that have a released name. All other types are written out where they are used.
const NAMED: [&str; 12] = [
    "Loan",
    "Repayment",
    "Right",
    "Penalty",
    "Offer",
    "LoanOffer",
    "Market",
    "Outlook",
    "Lattice",
    "PremiumModel",
    "Assumptions",
    "Simulation",
];

fn rows() -> impl Iterator<Item = &'static Row> {
    ALL_QUESTIONS.iter().copied().flatten()
}

/// The name of a question's type in a schema: `spare_money` and `Request` give `SpareMoneyRequest`.
fn type_name(question: &str, kind: &str) -> String {
    question.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect::<String>() + kind
}

fn reference(name: &str) -> Value {
    json!({"$ref": format!("{DEFINITIONS}{name}")})
}

/// A schema that allows any of `own`, which may refer to those of `shared`.
fn any_of(title: &str, own: Vec<(String, Value)>, shared: Vec<(String, Value)>) -> Value {
    let choices: Vec<Value> = own.iter().map(|(name, _)| reference(name)).collect();
    let definitions: Map<String, Value> = own.into_iter().chain(shared).collect();
    json!({"$schema": "http://json-schema.org/draft-07/schema#", "title": title, "anyOf": choices, "definitions": definitions})
}

fn transformed(mut schema: Schema, change: impl FnMut(&mut Schema)) -> Value {
    RecursiveTransform(change).transform(&mut schema);
    schema.to_value()
}

pub fn requests() -> Value {
    let mut generator = SchemaSettings::draft07().into_generator();
    let version = Version::json_schema(&mut generator);
    let own: Vec<Schema> = rows().map(|row| row.schemas[0](&mut generator)).collect();
    let types = generator.take_definitions(false);
    let as_read = |schema: Schema| {
        let written_out = transformed(schema, |schema| write_out(schema, &types));
        transformed(written_out.try_into().unwrap_or_default(), as_the_reader_takes_it)
    };
    let request = |(row, mut schema): (&Row, Schema)| {
        let mut properties = schema.remove("properties").unwrap_or_default();
        properties[QUESTION] = json!({"type": "string", "enum": [row.name]});
        (properties[VERSION], properties["id"]) = (version.clone().into(), json!({"type": ["string", "number"]}));
        let required = schema.remove("required").unwrap_or_default();
        let required = [&[json!(QUESTION)][..], required.as_array().map_or(&[][..], Vec::as_slice)].concat();
        schema.insert("properties".into(), properties);
        schema.insert("required".into(), required.into());
        let mut schema = as_read(schema);
        let own: Vec<_> = TERMS_OF_A_PART.iter().map(|&key| (key, schema["properties"].get(key).cloned())).collect();
        if let Some(Value::Object(part)) = schema.pointer_mut("/properties/parts/items/properties") {
            for (key, term) in own {
                part.remove(key);
                part.extend(term.map(|term| (key.into(), term)));
            }
        }
        (type_name(row.name, "Request"), schema)
    };
    let section = |name: &str| (name.to_owned(), as_read(types[name].clone().try_into().unwrap_or_default()));
    any_of("Request", rows().zip(own).map(request).collect(), NAMED.map(section).into())
}

/// Replaces a reference to a type without a released name by that type's schema.
fn write_out(schema: &mut Schema, types: &Map<String, Value>) {
    let name = schema.get("$ref").and_then(|name| name.as_str()?.strip_prefix(DEFINITIONS));
    if let Some(inner) = name.filter(|name| !NAMED.contains(name)).map(|name| types[name].clone()) {
        *schema = inner.try_into().unwrap_or_default();
    }
}

/// Makes a schema say what the reader does: it refuses unknown keys, and takes `null` for a field that is left out.
fn as_the_reader_takes_it(schema: &mut Schema) {
    let Some(object) = schema.as_object_mut() else { return };
    object.remove("default");
    if let Some(variants) = object.remove("oneOf") {
        object.insert("anyOf".into(), variants);
    }
    let mut required = object.get("required").and_then(Value::as_array).cloned().unwrap_or_default();
    let Some(Value::Object(properties)) = object.get_mut("properties") else { return };
    for (key, field) in properties {
        let types = field["type"].as_array().is_some_and(|types| types.contains(&json!("null")));
        if types || field["anyOf"].as_array().is_some_and(|any| any.contains(&json!({"type": "null"}))) {
            required.retain(|other| other != key);
        } else if !required.contains(&json!(key)) {
            *field = json!({"anyOf": [field, {"type": "null"}]});
        }
    }
    object.extend([("required".into(), required.into()), ("additionalProperties".into(), false.into())]);
}

pub fn answers() -> Value {
    let mut settings = SchemaSettings::draft07().for_serialize();
    settings.inline_subschemas = true;
    let mut generator = settings.into_generator();
    // Validators do not know Rust's formats of numbers.
    let plain = |schema| transformed(schema, |schema| _ = schema.remove("format"));
    let refused = ("Refused".into(), plain(Refused::json_schema(&mut generator)));
    let answer = |row: &Row| {
        let (name, mut schema) = (type_name(row.name, "Answer"), plain(row.schemas[1](&mut generator)));
        if let Some(part) = schema.pointer_mut("/properties/parts/items") {
            *part = json!({"anyOf": [reference(&name), {"type": "null"}]});
        }
        (name, schema)
    };
    any_of("Answer", rows().map(answer).chain([refused]).collect(), Vec::new())
}
