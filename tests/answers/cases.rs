//! The acceptance cases in `tests/cases`. Each names the source of what it expects.

use std::collections::BTreeMap;
use std::fs;

use serde::Deserialize;
use serde_json::Value;

use crate::support::*;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    name: String,
    source: String,
    request: Value,
    /// What stands at each dotted path of the answer.
    #[serde(default)]
    expect: BTreeMap<String, Expected>,
    /// The field at which the request is refused.
    error_field: Option<String>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Expected {
    /// A figure and its tolerance.
    Near(f64, f64),
    Exactly(Value),
}

fn cases() -> Vec<Case> {
    let files = fs::read_dir("tests/cases").unwrap().map(|entry| entry.unwrap().path()).filter(|path| path.is_file());
    let read = |path| -> Vec<Case> {
        serde_json::from_slice(&fs::read(&path).unwrap()).unwrap_or_else(|error| panic!("{path:?}: {error}"))
    };
    let cases: Vec<Case> = files.flat_map(read).collect();
    assert!(!cases.is_empty());
    cases
}

#[test]
fn every_case_gets_its_answer() {
    for Case { name, request, expect, error_field, .. } in cases() {
        println!("{name}");
        let answer = reply(&request);
        assert_eq!(answer["error"]["field"].as_str(), error_field.as_deref());
        for (path, expected) in &expect {
            match expected {
                Expected::Near(figure, tolerance) => assert_near(number(&answer, path), *figure, *tolerance),
                Expected::Exactly(value) => assert_eq!(at(&answer, path), value),
            }
        }
    }
}

#[test]
fn every_case_names_its_source_and_can_fail() {
    for Case { name, source, expect, error_field, .. } in cases() {
        assert!(!source.trim().is_empty(), "{name} has no source");
        assert!(!expect.is_empty() || error_field.is_some(), "{name} expects nothing");
        for (path, expected) in expect {
            if let Expected::Near(figure, tolerance) = expected {
                assert!(tolerance <= 0.01 || tolerance < figure.abs() / 2.0, "{name} would accept half of {path}");
            }
        }
    }
}
