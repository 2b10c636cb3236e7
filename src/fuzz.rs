//! What `cargo fuzz` feeds. Each function panics if a parser gives what it never should, and
//! otherwise says whether the input was accepted, so that a test can show that it reaches its parser.

use serde_json::{Value, json};

use crate::calendar::Day;
use crate::json::Json;
use crate::market::{Snapshot, reader};
use crate::question::book::columns::CUSTOMER;
use crate::question::book::{Choices, Dialect, Stated};
use crate::question::{self, Progress};
use crate::ui::entry::{Entry, Form, Language, all_fields, field_by_key, link, loan_link, requests};

const TODAY: &str = "2026-12-01";

/// Reads the text as if it were typed into each field.
pub fn entry(text: &str) -> bool {
    let mut is_accepted = false;
    for kind in all_fields().map(|field| field.kind) {
        if let Ok(Some(entry)) = kind.read(text) {
            assert!(!matches!(entry, Entry::Number(number) if !number.is_finite()));
            for language in Language::ALL {
                assert_eq!(kind.read(&kind.write(&entry, Some(language))), Ok(Some(entry.clone())));
            }
            is_accepted |= matches!(entry, Entry::Number(_) | Entry::Day(_));
        }
    }
    is_accepted
}

/// Opens a link, and asks what the borrower's views would ask. It is accepted if all of them are answered.
pub fn link(fragment: &str) -> bool {
    let mut form = Form::example(Day::parse(TODAY).unwrap(), Language::De);
    let is_whole = link::read(fragment, &mut form).is_ok();
    assert_eq!(link::read(&link::write(&form), &mut form.clone()), Ok(()));
    let asks = [
        requests::value(&form, None).written(),
        requests::compare(&form).written(),
        requests::penalty(&form).written(),
        requests::spare_money(&form).written(),
    ];
    let answered = asks.map(|ask| ask.request.as_deref().is_some_and(request));
    is_whole && !answered.contains(&false)
}

/// Runs no more than the first task, so that a large but lawful request is not taken for a hang.
pub fn request(text: &str) -> bool {
    let Ok(job) = question::prepare(question::ALL_QUESTIONS, text, Snapshot::bundled()) else { return false };
    let progress = if job.tasks() > 0 { job.run(0) } else { Progress::default() };
    if let Some(answer) = job.answer(&progress) {
        nulls::assert_finite(&serde_json::from_str(&answer).unwrap(), "");
    }
    true
}

/// Reads a file as a snapshot, as a series of rates and as a yield curve.
pub fn data_file(bytes: &[u8]) -> bool {
    let Ok(text) = reader::decode(bytes) else { return false };
    [snapshot, series, curve].map(|read| read(&text)).contains(&true)
}

fn snapshot(text: &str) -> bool {
    let Ok(snapshot) = Snapshot::parse(text) else { return false };
    assert_eq!(Snapshot::parse(&crate::json::to_json(&snapshot)).as_ref(), Ok(&snapshot));
    question::answer(r#"{"version": 2, "question": "calibration"}"#, &snapshot).is_ok()
}

fn series(text: &str) -> bool {
    let mut is_accepted = false;
    for column in reader::read(text).unwrap_or_default() {
        assert!(column.observations.iter().all(|observation| observation.value.is_finite()));
        is_accepted |= column.monthly().map(|series| crate::model::ExpVasicek::fit(&series)).is_ok();
    }
    is_accepted
}

/// Asks for the file's last day, since any fixed day would be refused for nearly every file.
fn curve(text: &str) -> bool {
    let columns = reader::read(text).unwrap_or_default();
    let days = columns.iter().flat_map(|column| &column.observations).map(|observation| observation.period.last_day());
    let Some(last_day) = days.max() else { return false };
    request(&json!({"version": 2, "question": "curve", "text": text, "on": last_day}).to_string())
}

/// Reads every row of a loan book, values the first by itself and among its customer's rows, and opens its link.
pub fn book(text: &str) -> bool {
    let (lines, today) = (|| crate::spelling::lines(text).map(String::from), Day::parse(TODAY).unwrap());
    let Ok(dialect) = Dialect::survey(lines, Choices::default()) else { return false };
    assert_eq!(dialect.mapping.taken().len(), dialect.header.headings.len());
    if dialect.check().is_err() {
        return false;
    }
    let loans: Vec<_> = dialect.header.rows(lines()).map(|row| Stated::read(&row, &dialect, today)).collect();
    assert_eq!(loans.len(), dialect.loans);
    let has_customer = dialect.mapping.position(CUSTOMER).is_some();
    let request = json!({"question": "book", "as_of": TODAY, "text": text, "take": 1, "join_parts": has_customer});
    let answer: Value = serde_json::from_str(&crate::answer(&request.to_string()).unwrap()).unwrap();
    let first = &answer["entries"][0];
    assert_ne!(first["value"].is_number(), first["error"].is_object(), "{first}");
    let address = loan_link::to_loan("", &Json::of(&first["request"]), today);
    assert_eq!(link::read(&address[1..], &mut Form::example(today, Language::De)), Ok(()));
    first["value"].is_number()
}

/// Reads an `.xlsx` file, and then its sheet as a loan book.
pub fn workbook(bytes: &[u8]) -> bool {
    crate::cli::workbook::read(bytes, None).is_ok_and(|(_, text)| book(&text))
}

/// Reads what a portal gives the embed, and opens the link that this fills.
pub fn portal(text: &str) -> bool {
    let Ok(given) = Json::parse(text) else { return false };
    let filling = Json::of(&crate::ui::entry::portal::fill(&given));
    let texts = ["defaults", "loan", "offers", "fields"].into_iter().flat_map(|source| filling.at(source).entries());
    let mut form = Form::example(Day::parse(TODAY).unwrap(), Language::En);
    for (key, text) in texts.filter_map(|(key, text)| Some((key, text.text()?))) {
        form.set(field_by_key(key).unwrap(), text.into());
    }
    link(&link::write(&form)) && !filling.at("fault").is_given() && given.at("loan").is_given()
}

#[path = "../tests/answers/nulls.rs"]
mod nulls;

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    /// The files in a folder of `fuzz/seeds`, from which `scripts/fuzz` starts.
    fn seeds(target: &str) -> Vec<String> {
        let files = fs::read_dir(format!("fuzz/seeds/{target}")).unwrap();
        files.map(|file| fs::read_to_string(file.unwrap().path()).unwrap()).collect()
    }

    #[test]
    fn each_target_accepts_its_seeds_and_refuses_nonsense() {
        type Target = fn(&str) -> bool;
        let targets: [(_, Target); 6] = [
            ("entry", entry),
            ("link", link),
            ("request", request),
            ("data_file", |text| data_file(text.as_bytes())),
            ("book", book),
            ("portal", portal),
        ];
        for (name, target) in targets {
            assert!(!seeds(name).is_empty(), "{name}");
            for seed in seeds(name) {
                assert!(target(&seed), "{name} refuses {seed}");
            }
            assert!(!target("nonsense"), "{name}");
        }
    }

    #[test]
    fn a_workbook_that_is_not_compressed_reaches_the_book_so_that_changes_to_its_cells_do() {
        let seed = include_bytes!("../fuzz/seeds/workbook/uncompressed.xlsx");
        assert!(workbook(seed) && !workbook(&seed[..seed.len() / 2]));
    }

    #[test]
    fn a_data_file_reaches_each_of_its_parsers() {
        assert!(snapshot(include_str!("../data/market.json")));
        assert!(series(include_str!("../fuzz/seeds/data_file/series.csv")));
        assert!(curve(include_str!("../fuzz/seeds/data_file/zero-rates.csv")));
        assert!(curve(include_str!("../fuzz/seeds/data_file/svensson.csv")));
    }
}
