//! The loan that each country starts from. These are our guesses at what is usual there.

use super::Field;
use super::fields::{ALLOWANCE, AMOUNT, FIX, RATE, REPAYMENT, TERM};

const COLUMNS: [&Field; 6] = [AMOUNT, RATE, FIX, REPAYMENT, TERM, ALLOWANCE];

/// Elsewhere each field has its own example.
const USUAL_LOANS: [(&str, [&str; 6]); 11] = [
    ("de", ["300000", "4.05", "15", "initial", "", "5"]),
    ("nl", ["350000", "4.2", "20", "term", "30", "10"]),
    ("fr", ["200000", "3.4", "20", "term", "20", "0"]),
    ("be", ["220000", "3.4", "20", "term", "20", "0"]),
    ("es", ["160000", "3", "25", "term", "25", "0"]),
    ("pt", ["160000", "3.3", "5", "term", "35", "0"]),
    ("at", ["250000", "3.7", "20", "term", "30", "0"]),
    ("it", ["140000", "3.3", "25", "term", "25", "0"]),
    ("dk", ["2000000", "4", "30", "term", "30", "0"]),
    ("lu", ["600000", "3.7", "20", "term", "30", "0"]),
    ("se", ["2500000", "3.3", "3", "linear", "50", "0"]),
];

/// A field's example as a link spells it. `country` is asked only for a field that depends on it.
pub fn example(field: &'static Field, country: impl Fn() -> String) -> &'static str {
    let usual = |column: usize| {
        let country = country();
        USUAL_LOANS.iter().find(|(code, _)| *code == country).map(|(_, loan)| loan[column])
    };
    COLUMNS.iter().position(|column| *column == field).and_then(usual).unwrap_or(field.example)
}
