//! Every language has every sentence that the page asks for.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

fn files(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}

fn words(path: &Path) -> BTreeMap<String, String> {
    serde_json::from_str(&fs::read_to_string(path).unwrap()).unwrap()
}

#[test]
fn languages_have_the_same_keys_values_and_columns() {
    let shape = |path: &Path| -> Vec<_> {
        let values =
            |text: &str| text.split('{').skip(1).filter_map(|rest| rest.chars().next()).collect::<BTreeSet<_>>();
        words(path)
            .into_iter()
            .map(|(key, text)| (key, values(&text), text.matches('|').count(), text.matches('*').count() % 2))
            .collect()
    };
    let english = shape(Path::new("www/i18n/en.json"));
    for path in files(Path::new("www/i18n")) {
        let other = shape(&path);
        assert_eq!(english.iter().zip(&other).find(|(one, other)| one != other), None, "{path:?}");
        assert_eq!(english.len(), other.len(), "{path:?}");
    }
}

#[test]
fn keys_in_the_source_are_translated() {
    let english = words(Path::new("www/i18n/en.json"));
    let calls =
        ["t", "tf", "rich", "paragraph", "aside", "notice", "headline", "card", "button", "label", "table", "Invalid"];
    let mut checked = 0;
    for path in files(Path::new("src/ui")) {
        let source = fs::read_to_string(&path).unwrap();
        for (at, _) in source.match_indices("(\"") {
            let call = source[..at].rsplit(|symbol: char| !symbol.is_alphanumeric() && symbol != '_').next().unwrap();
            let key = source[at + 2..].split('"').next().unwrap();
            if calls.contains(&call) {
                assert!(english.contains_key(key), "{key} in {path:?}");
                checked += 1;
            }
        }
    }
    assert!(checked > 50);
}
