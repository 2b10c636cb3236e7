//! What released links mean. `tests/fixtures/links.txt` holds one link a line, and `links.record.txt`
//! what each must give: the link that is written back, and every request of the page or what stands in its way.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::LazyLock;

use serde_json::Value;

use super::{Ask, Form, Language, Misread, link, requests};
use crate::calendar::day;
use crate::question::document::Kind;

const LINKS: &str = include_str!("../../../tests/fixtures/links.txt");
const RECORD: &str = include_str!("../../../tests/fixtures/links.record.txt");

/// The page's questions. The record names them by the letters from `a` on.
fn asks(form: &Form) -> Vec<Ask> {
    vec![
        requests::dates(form).written(),
        requests::schedule(form).written(),
        requests::document(form, Kind::Calendar).written(),
        requests::letter(form, Kind::Letter).written(),
        requests::letter(form, Kind::FixEndLetter).written(),
        requests::usual_costs(form, false).written(),
        requests::usual_costs(form, true).written(),
        requests::value(form, Some(7)).written(),
        requests::robustness(form, true).written(),
        requests::penalty(form).written(),
        requests::spare_money(form).written(),
        requests::contract_types(form).written(),
        requests::follow_on(form, false, Some(0.25)).written(),
        requests::follow_on(form, true, None).written(),
        requests::compare(form).written(),
        requests::allowance(form).written(),
        requests::duration(form).written(),
        requests::surcharge(form).written(),
        requests::premium(form).written(),
        requests::premium_sensitivity(form).written(),
        requests::calibration(form).written(),
        requests::backtest(form).written(),
    ]
}

/// Lists the values in `value` by their paths, each with the field that a refusal of it is shown at.
fn flatten(value: &Value, path: &str, ask: &Ask, facts: &mut Vec<String>) {
    let inner: Vec<(String, &Value)> = match value {
        Value::Object(entries) => entries.iter().map(|(key, value)| (key.clone(), value)).collect(),
        Value::Array(items) if items.iter().any(Value::is_object) => {
            items.iter().enumerate().map(|(index, item)| (index.to_string(), item)).collect()
        }
        Value::Null => return,
        _ => {
            let source = ask.source(path).map(|field| format!(" @{}", field.key)).unwrap_or_default();
            return facts.push(format!("{path}={}{source}", plain(value)));
        }
    };
    for (key, value) in inner {
        flatten(value, format!("{path}.{key}").trim_start_matches('.'), ask, facts);
    }
}

/// A value without quotes, in which `3` and `3.0` look alike.
fn plain(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("[{}]", items.iter().map(plain).collect::<Vec<_>>().join(",")),
        Value::String(text) => text.clone(),
        _ => value.as_f64().map_or_else(|| value.to_string(), |number| number.to_string()),
    }
}

/// Whether the record knows of a field. One that was added later is no change to what a link means, until it
/// alters a request.
fn is_recorded(key: &str) -> bool {
    static WORDS: LazyLock<BTreeSet<&str>> = LazyLock::new(|| RECORD.split([' ', '\n', '&', '=', '@']).collect());
    WORDS.contains(key)
}

fn facts(ask: &Ask) -> Vec<String> {
    let misread = |(field, misread): &(&super::Field, Misread)| match misread {
        Misread::Invalid(key) => format!("{}: {}", field.key, key.name()),
        Misread::Ambiguous(_) => format!("{}: ambiguous", field.key),
    };
    let mut facts: Vec<String> = ask.misreads.iter().map(misread).collect();
    // The page tells of the first misread, and prints the fields that a request is made from.
    facts.extend(facts.first().map(|first| format!("first {first}")));
    facts.extend(ask.refusal.iter().map(|refusal| format!("refused {}", refusal.field())));
    facts.extend(ask.fields().filter(|field| is_recorded(field.key)).map(|field| format!("@{}", field.key)));
    if let Some(request) = &ask.request {
        flatten(&serde_json::from_str(request).unwrap(), "", ask, &mut facts);
    }
    facts.sort();
    facts.dedup();
    facts
}

/// Every fact about a link's requests, with the letters of the questions that it holds for.
fn open(fragment: &str) -> (String, BTreeMap<String, String>) {
    let mut form = Form::example(day("2027-05-20"), Language::De);
    let outcome = link::read(fragment, &mut form);
    let mut holders = BTreeMap::<String, String>::new();
    for (ask, letter) in asks(&form).iter().zip('a'..) {
        facts(ask).into_iter().for_each(|fact| holders.entry(fact).or_default().push(letter));
    }
    let written = link::write(&form);
    let pairs: Vec<&str> = written.split('&').filter(|pair| pair.split('=').next().is_some_and(is_recorded)).collect();
    (format!("{outcome:?} {}", pairs.join("&")), holders)
}

/// A link's paragraph in the record. What it shares with the first link is only counted.
fn paragraph(fragment: &str) -> String {
    let (written, holders) = open(fragment);
    let usual = if fragment.is_empty() { BTreeMap::new() } else { open("").1 };
    let (shared, own): (Vec<_>, Vec<_>) = holders.iter().partition(|&(fact, letters)| usual.get(fact) == Some(letters));
    let mut groups = BTreeMap::<&str, Vec<&str>>::new();
    own.into_iter().for_each(|(fact, letters)| groups.entry(letters).or_default().push(fact));
    let lines: String = groups.iter().map(|(letters, facts)| format!("{letters}: {}\n", facts.join(" | "))).collect();
    format!("{written}\n{lines}{} as in the first", shared.len())
}

#[test]
fn links_mean_what_they_did() {
    let record: Vec<&str> = RECORD.trim_end().split("\n\n").collect();
    assert_eq!(record.len(), LINKS.lines().count());
    for (fragment, recorded) in LINKS.lines().zip(record) {
        let now = paragraph(fragment);
        let [before, now] = [recorded, &now].map(|text| text.lines().collect::<BTreeSet<_>>());
        let (lost, new): (Vec<_>, Vec<_>) = (before.difference(&now).collect(), now.difference(&before).collect());
        assert!(before == now, "{fragment}\nlost {lost:#?}\nnew {new:#?}");
    }
}
