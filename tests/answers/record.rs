//! Released behaviour, held against a record of it: answers, refusals and schemas.
//!
//! A later release may add fields and choices. Whatever is recorded must stay, unless it was wrong.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::command_line::{output, prepay};
use crate::support::*;

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// The names that a refusal lists as the known fields or choices.
fn listed(text: &str) -> BTreeSet<&str> {
    text.trim_start_matches("one of ").split(", ").collect()
}

/// Collects where `found` departs from `recorded`. A long list is recorded by its length and some of its entries.
fn compare(recorded: &Value, found: Option<&Value>, path: &str, faults: &mut Vec<String>) {
    let mut inner = |key: &str, recorded, found| compare(recorded, found, &format!("{path}.{key}"), faults);
    match (recorded, found) {
        (Value::Object(entries), Some(Value::Object(found))) => {
            entries.iter().for_each(|(key, entry)| inner(key, entry, found.get(key)));
        }
        (Value::Object(entries), Some(Value::Array(found))) if recorded["length"] == found.len() => {
            for (key, entry) in entries.iter().filter(|(key, _)| *key != "length") {
                inner(key, entry, found.get(key.parse::<usize>().unwrap()));
            }
        }
        (Value::Array(items), Some(Value::Array(found))) if items.len() == found.len() => {
            items.iter().enumerate().for_each(|(index, item)| inner(&index.to_string(), item, found.get(index)));
        }
        (Value::String(names), Some(Value::String(found)))
            if path.ends_with(".values.0") && listed(names).len() > 1 && listed(names).is_subset(&listed(found)) => {}
        _ if found == Some(recorded) => {}
        _ => faults.push(format!("{path}: {recorded} has become {}", found.unwrap_or(&json!("missing")))),
    }
}

/// Each line holds a question, the changes to its request in `requests.json`, and the reply.
fn assert_replies(record: &str) {
    let requests = parse(include_str!("../fixtures/record/requests.json"));
    let cases: Vec<Value> = record.lines().map(parse).collect();
    let request = |case: &Value| with(requests[case["question"].as_str().unwrap()].clone(), case["changes"].clone());
    let lines: String = cases.iter().map(|case| format!("{}\n", request(case))).collect();
    let arguments = ["run", "--snapshot", "tests/fixtures/market-v2.json", "--lines", "-"];
    let (_, replies) = prepay(&arguments, lines.as_bytes(), "2");
    assert_eq!(replies.len(), cases.len());
    let mut faults = Vec::new();
    for (case, reply) in cases.iter().zip(&replies) {
        compare(&case["reply"], Some(reply), &format!("{} {} ", case["question"], case["changes"]), &mut faults);
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_question_and_version_is_answered_as_recorded() {
    assert_replies(include_str!("../fixtures/record/answers.jsonl"));
}

#[test]
fn every_refusal_keeps_its_field_its_code_and_its_values() {
    assert_replies(include_str!("../fixtures/record/refusals.jsonl"));
}

/// What a schema says, one statement a line, however it is laid out.
fn statements(schema: &Value, path: &str, found: &mut BTreeSet<String>) {
    for (keyword, value) in schema.as_object().into_iter().flatten() {
        let listed = || value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        match keyword.as_str() {
            "definitions" | "properties" => {
                let tag = &value["type"];
                let tag = tag.get("anyOf").map_or(tag, |choices| &choices[0]);
                let variant = tag.get("const").unwrap_or(&tag["enum"][0]).as_str().unwrap_or_default();
                for (key, inner) in value.as_object().unwrap() {
                    let is_required = schema["required"].as_array().is_some_and(|keys| keys.contains(&json!(key)));
                    statements(inner, &format!("{path}{variant}.{key}{}", if is_required { "!" } else { "" }), found);
                }
            }
            "anyOf" | "oneOf" | "allOf" => listed().iter().for_each(|inner| statements(inner, path, found)),
            "items" => statements(value, &format!("{path}[]"), found),
            "type" => found.extend(listed().iter().map(|name| format!("{path} is {name}"))),
            "enum" | "const" => found.extend(listed().iter().map(|choice| format!("{path} may be {choice}"))),
            "description" | "required" => {}
            _ => {
                let value = value.as_f64().map_or(value.to_string(), |number| number.to_string());
                found.insert(format!("{path} has {keyword} {value}"));
            }
        }
    }
}

#[test]
fn the_schemas_still_say_what_they_said() {
    for (arguments, record) in [
        (&["schema"][..], include_str!("../fixtures/record/request.schema.json")),
        (&["schema", "--answers"], include_str!("../fixtures/record/answer.schema.json")),
    ] {
        let (mut recorded, mut found) = (BTreeSet::new(), BTreeSet::new());
        statements(&parse(record), "", &mut recorded);
        statements(&serde_json::from_slice(&output(arguments, b"", "1").stdout).unwrap(), "", &mut found);
        if arguments.len() == 1 {
            // A request's field may become optional, since whoever gives it is still answered.
            let is_kept = |statement: &String| found.contains(&statement.replace('!', ""));
            recorded.retain(|statement| found.contains(statement) || !is_kept(statement));
        }
        let lost: Vec<_> = recorded.difference(&found).collect();
        assert!(recorded.len() > 1000 && lost.is_empty(), "{lost:#?}");
    }
}
