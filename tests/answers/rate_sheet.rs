//! A bank's own rates in the snapshot.

use std::path::Path;

use serde_json::{Value, json};

use crate::data::{folder, run, snapshot, update};
use crate::support::*;

const SHEET: &str = "date,5y,10y,15y,20y\n2026-11-23,3.55,3.70,3.95,4.15\n";
const AS_SHEET: [&str; 2] = ["--as", "rate-sheet"];

fn answer(folder: &Path, question: &str, changes: Value) -> Value {
    let loan =
        json!({"version": 3, "market": null, "model": null, "loan.paid_out": "2016-03-01", "loan.fixed_years": 20});
    run(folder, &["run", "-"], &with(with(base(question), loan), changes).to_string())
}

fn complaint(answer: &Value) -> &str {
    answer["error"]["message"].as_str().unwrap_or_else(|| panic!("{answer}"))
}

#[test]
fn a_table_by_term_is_refused_until_its_kind_is_named() {
    let folder = folder("sheet-unnamed");
    let before = snapshot(&folder);
    assert!(complaint(&update(&folder, SHEET, &[])).contains("--as rate-sheet"));
    assert_eq!(update(&folder, SHEET, &["--as", "curve", "--country", "us"])["error"]["field"], "--country");
    assert_eq!(snapshot(&folder), before);
}

#[test]
fn the_sheet_is_the_quote_for_each_length_in_its_own_country() {
    let folder = folder("sheet-quote");
    update(&folder, SHEET, &AS_SHEET);
    for (years, rate) in [(5.0, 3.55), (10.0, 3.7), (12.5, 3.825), (15.0, 3.95), (20.0, 4.15)] {
        let decision = answer(&folder, "decide", json!({"offer.fixed_years": years}));
        assert_near(number(&decision, "offer_rate_pct"), rate, 1e-9);
    }
    let market = |changes| answer(&folder, "value", changes)["market"].take();
    assert_eq!([&market(json!({}))["rate_basis"], &market(json!({}))["rate_date"]], ["rate_sheet", "2026-11-23"]);
    assert_ne!(market(json!({"country": "nl"}))["rate_basis"], "rate_sheet");
    assert_ne!(market(json!({"as_of": "2026-11-01"}))["rate_basis"], "rate_sheet");
    assert_eq!(market(json!({"as_of": "2027-03-31"}))["is_stale"], false);
    assert_eq!(market(json!({"as_of": "2027-04-01"}))["is_stale"], true);
}

#[test]
fn a_sheet_gives_a_country_without_a_rate_one() {
    let folder = folder("sheet-sweden");
    update(&folder, SHEET, &["--as", "rate-sheet", "--country", "se"]);
    assert_eq!(answer(&folder, "value", json!({"country": "se"}))["market"]["mortgage_rate_pct"], 3.7);
}

#[test]
fn a_sheet_leaves_the_yields_of_a_penalty_alone() {
    let folder = folder("sheet-penalty");
    let sale = json!({"loan.paid_out": "2023-11-01", "reason": "sale", "simulation": null});
    let before = number(&answer(&folder, "penalty", sale.clone()), "amount");
    update(&folder, SHEET, &AS_SHEET);
    assert!(before > 1000.0);
    assert_eq!(number(&answer(&folder, "penalty", sale), "amount"), before);
}

#[test]
fn a_term_without_a_number_is_named() {
    let folder = folder("sheet-gaps");
    assert_eq!(update(&folder, SHEET, &AS_SHEET)["rate_sheet"]["without_rate"], json!([]));
    for cell in ["", "n/a", "from 3.95"] {
        let report = update(&folder, &SHEET.replace("3.95", cell), &AS_SHEET);
        assert_eq!(report["rate_sheet"]["without_rate"], json!(["15y"]), "{cell}");
    }
}

#[test]
fn a_doubtful_sheet_needs_force() {
    for (text, doubt) in [
        (SHEET.replace("2026", "2099"), "in the future"),
        (SHEET.replace("3.95", "9.35"), "lies far from"),
        (SHEET.replace("11-23", "10-23"), "older than"),
    ] {
        let folder = folder("sheet-doubts");
        update(&folder, SHEET, &AS_SHEET);
        assert!(complaint(&update(&folder, &text, &AS_SHEET)).contains(doubt), "{doubt}");
        assert_eq!(update(&folder, &text, &["--as", "rate-sheet", "--force"])["rate_sheet"]["country"], "de");
    }
}
