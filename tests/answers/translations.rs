//! The names that answers and refusals carry as text have their sentences. The compiler checks all other messages.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;

use crate::support::{ask, base, items, with};

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn words(path: &Path) -> BTreeMap<String, String> {
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

/// The texts in quotes that directly follow `opening` in the files under `folder`.
fn quoted_after(opening: &str, folder: &str) -> BTreeSet<String> {
    let sources = files(Path::new(folder)).into_iter().map(|path| fs::read_to_string(path).unwrap());
    let quoted = |rest: &str| Some(rest.trim_start().strip_prefix('"')?.split('"').next()?.to_owned());
    sources.flat_map(|source| source.split(opening).skip(1).filter_map(quoted).collect::<Vec<_>>()).collect()
}

fn assert_translated(stem: &str, names: BTreeSet<String>, fewest: usize) {
    let english = words(Path::new("www/i18n/en.json"));
    assert!(names.len() >= fewest, "only {names:?}");
    let missing: Vec<_> = names.iter().filter(|name| !english.contains_key(&format!("{stem}.{name}"))).collect();
    assert!(missing.is_empty(), "no {stem} sentence for {missing:?}");
}

#[test]
fn every_scenario_input_and_contract_type_is_translated() {
    let answer = |question, changes| ask(&with(with(base(question), json!({"version": 3})), changes));
    let names = |answer: &_, list, key: &str, ending: &str| {
        items(answer, list).iter().map(|item| format!("{}{ending}", item[key].as_str().unwrap())).collect()
    };
    for model in ["random_walk", "exp_vasicek", "hull_white"] {
        let robustness = answer("robustness", json!({"model": {"type": model}, "sensitivities": true}));
        assert_translated("scenario", names(&robustness, "scenarios", "name", ""), 5);
        assert_translated("condition", names(&robustness, "scenarios", "name", ""), 5);
        assert_translated("input", names(&robustness, "sensitivities", "input", ""), 4);
    }
    assert_translated("type", names(&answer("contract_types", json!({})), "types", "name", ""), 4);
    let premium = answer("premium_sensitivity", json!({"model": null, "simulation.paths": 1024}));
    assert_translated("input", names(&premium, "inputs", "name", ".short"), 6);
}

#[test]
fn every_refusal_that_the_page_can_meet_is_translated() {
    // The page writes well-formed requests, and asks none of the command line's own questions.
    let unreachable =
        ["data", "loan_twice", "no_loans", "not_json", "one_of", "pairs", "repay_twice", "study", "twice", "unknown"];
    let mut codes = quoted_after("Reason::new(", "src");
    // It chooses a book's columns by their numbers, and their fields from a list.
    let mistyped = ["book_no_field", "book_no_heading"];
    codes.retain(|code| !unreachable.contains(&code.as_str()) && !mistyped.contains(&code.as_str()));
    assert_translated("refusal", codes, 20);
}
