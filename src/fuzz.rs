//! What `cargo fuzz` feeds. Each function panics if a parser gives what it never should.

use crate::calendar::Day;
use crate::market::{Snapshot, reader};
use crate::question;
use crate::ui::entry::{Entry, Form, Language, all_fields, link, requests};

/// Numbers and dates as typed.
pub fn entry(text: &str) {
    for kind in all_fields().map(|field| field.kind) {
        if let Ok(Some(entry)) = kind.read(text) {
            assert!(!matches!(entry, Entry::Number(number) if !number.is_finite()));
            for language in Language::ALL {
                assert_eq!(kind.read(&kind.write(&entry, Some(language))), Ok(Some(entry.clone())));
            }
        }
    }
}

pub fn link(fragment: &str) {
    let mut form = Form::example(Day::parse("2026-12-01").unwrap(), Language::De);
    _ = link::read(fragment, &mut form);
    assert_eq!(link::read(&link::write(&form), &mut form.clone()), Ok(()));
    for draft in [requests::value, requests::compare, requests::penalty, requests::spare_money] {
        _ = draft(&form).finish().request.as_deref().map(request);
    }
}

/// Runs no more than the first task, so that a large but lawful request is not taken for a hang.
pub fn request(text: &str) {
    if let Ok(job) = question::prepare(question::ALL_QUESTIONS, text, Snapshot::bundled()) {
        let tally = question::sum_tasks(job.tasks().min(1), |task| job.run(task));
        let answer: serde_json::Value = serde_json::from_str(&job.answer(&tally)).unwrap();
        if !answer.is_null() {
            nulls::assert_finite(&answer, "");
        }
    }
}

pub fn data_file(bytes: &[u8]) {
    let Ok(text) = reader::decode(bytes) else { return };
    if let Ok(snapshot) = Snapshot::parse(&text) {
        assert_eq!(Snapshot::parse(&question::to_json(&snapshot)).as_ref(), Ok(&snapshot));
        _ = question::answer(r#"{"version": 2, "question": "calibration"}"#, &snapshot);
    }
    request(&serde_json::json!({"version": 2, "question": "curve", "text": text}).to_string());
    for column in reader::read(&text).unwrap_or_default() {
        assert!(column.observations.iter().all(|observation| observation.value.is_finite()));
        _ = column.monthly().map(|series| crate::model::ExpVasicek::fit(&series));
    }
}

/// Reads every row, and values the first.
pub fn book(text: &str) {
    let lines = || crate::spelling::lines(text).map(String::from);
    let Ok(dialect) = question::book::Dialect::survey(lines()) else { return };
    assert_eq!(question::book::Rows::new(lines()).unwrap().map(|row| dialect.read(&row)).count(), dialect.loans);
    let request = serde_json::json!({"question": "book", "as_of": "2026-12-01", "text": text, "take": 1});
    assert!(
        !question::answer(&request.to_string(), Snapshot::bundled()).unwrap().contains(r#""value":null,"action":""#)
    );
}

#[path = "../tests/answers/nulls.rs"]
mod nulls;
