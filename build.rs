//! Checks that the languages in `www/i18n` agree, and lists their messages for `src/ui/message.rs`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::{env, fs};

const FOLDER: &str = "www/i18n";

/// What every translation of a message must have in common.
#[derive(Debug, PartialEq)]
struct Shape {
    value_names: BTreeSet<String>,
    columns: usize,
}

fn read(file: &Path) -> BTreeMap<String, Shape> {
    let text = fs::read_to_string(file).unwrap_or_else(|error| panic!("{file:?}: {error}"));
    let sentences: BTreeMap<String, String> =
        serde_json::from_str(&text).unwrap_or_else(|error| panic!("{file:?}: {error}"));
    let shape = |(key, sentence): (String, String)| {
        assert!(sentence.matches('*').count() % 2 == 0, "{file:?}: {key} has a * that is not closed");
        let name = |rest: &str| match rest.split_once('}') {
            Some((name, _)) => name.to_owned(),
            None => panic!("{file:?}: {key} has a {{ that is not closed"),
        };
        let value_names = sentence.split('{').skip(1).map(name).collect();
        (key, Shape { value_names, columns: sentence.split('|').count() })
    };
    sentences.into_iter().map(shape).collect()
}

fn main() {
    println!("cargo::rerun-if-changed={FOLDER}");
    let english = read(&Path::new(FOLDER).join("en.json"));
    let files = fs::read_dir(FOLDER).expect("the translations are there").flatten().map(|entry| entry.path());
    for file in files.filter(|file| file.extension().is_some_and(|extension| extension == "json")) {
        let other = read(&file);
        // A country's own words may be English alone.
        let is_shared = |key: &&String| key.split_once('@').is_none_or(|(_, place)| place == "abroad");
        for key in english.keys().filter(is_shared).chain(other.keys()) {
            assert_eq!(other.get(key), english.get(key), "{file:?} and en.json differ in {key}");
        }
    }

    let mut rows = String::new();
    for (key, shape) in &english {
        match key.split_once('@') {
            Some((usual, _)) => assert_eq!(english.get(usual), Some(shape), "{key} does not fit {usual}"),
            None => rows += &format!("({key:?}, &{:?}),\n", Vec::from_iter(&shape.value_names)),
        }
    }
    let file = Path::new(&env::var("OUT_DIR").expect("Cargo sets it")).join("messages.rs");
    fs::write(file, format!("&[\n{rows}]")).expect("the build folder is writable");
}
