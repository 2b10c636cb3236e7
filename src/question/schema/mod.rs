//! JSON Schemas of requests and answers, from which the embed's TypeScript types are made.

mod questions;
mod sections;
mod shapes;

use schemars::JsonSchema;
use schemars::generate::SchemaSettings;
use serde_json::{Map, Value, json};

use super::Refusal;
use shapes::named;

const DRAFT: &str = "http://json-schema.org/draft-07/schema#";

/// `spare_money` and `Request` give `SpareMoneyRequest`.
fn type_name(question: &str, kind: &str) -> String {
    question.split('_').map(|word| word[..1].to_uppercase() + &word[1..]).collect::<String>() + kind
}

fn any_of(title: &str, own: Vec<(String, Value)>, shared: Vec<(&str, Value)>) -> Value {
    let choices: Vec<Value> = own.iter().map(|(name, _)| named(name)).collect();
    let definitions: Map<String, Value> =
        own.into_iter().chain(shared.into_iter().map(|(name, schema)| (name.into(), schema))).collect();
    json!({"$schema": DRAFT, "title": title, "anyOf": choices, "definitions": definitions})
}

pub fn requests() -> Value {
    let own = questions::all().into_iter().map(|question| (type_name(question.name, "Request"), question.request));
    any_of("Request", own.collect(), sections::all())
}

pub fn answers() -> Value {
    let answer = |question: questions::Question| {
        let (name, mut schema) = (type_name(question.name, "Answer"), (question.answer)());
        let properties = &mut schema["properties"];
        properties["id"] = json!({"type": ["string", "number"], "description": "The request's."});
        properties["ignored"] =
            json!({"type": "array", "items": {"type": "string"}, "description": "Fields that had no bearing."});
        if question.request["properties"].get("parts").is_some() && question.name != "document" {
            properties["parts"] = json!({"type": "array", "items": {"anyOf": [named(&name), {"type": "null"}]}});
            (properties["act_first"], properties["repay_first"]) =
                (json!({"type": "integer"}), json!({"type": "integer"}));
        }
        (name, schema)
    };
    let refused = json!({"type": "object", "required": ["error"], "additionalProperties": false,
        "properties": {"error": derived::<Refusal>(), "id": {"type": ["string", "number"]}, "line": {"type": "integer"}}});
    any_of(
        "Answer",
        questions::all().into_iter().map(answer).chain([("Refused".into(), refused)]).collect(),
        Vec::new(),
    )
}

/// What a type is written as. Objects stay open, since later releases may add fields.
fn derived<T: JsonSchema>() -> Value {
    let mut settings = SchemaSettings::draft07().for_serialize();
    (settings.inline_subschemas, settings.meta_schema) = (true, None);
    let mut schema = settings.into_generator().into_root_schema_for::<T>();
    schema.remove("title");
    let mut schema = schema.to_value();
    open(&mut schema);
    schema
}

/// Also drops Rust's number formats, which validators do not know.
fn open(schema: &mut Value) {
    match schema {
        Value::Object(entries) => {
            entries.retain(|key, value| {
                !(key == "format" && value.is_string() || key == "additionalProperties" && *value == false)
            });
            entries.values_mut().for_each(open);
        }
        Value::Array(items) => items.iter_mut().for_each(open),
        _ => {}
    }
}
