//! A book's results, in the dialect that it came in.

use super::dialect::Dialect;
use super::entry::{Basis, Entry};
use crate::calendar::Day;
use crate::json::name_of;

const HEADINGS: &str = "id value action saving_now trigger_rate_pct first_notice first_end fix_ends balance instalment \
    follow_on_instalment error verdict verdict_amount close_call next_step next_step_on is_stale";

impl Dialect {
    pub fn headings(&self, basis: Basis) -> String {
        self.join(HEADINGS.split(' ').take(basis.columns()).map(String::from))
    }

    pub fn line(&self, entry: &Entry, basis: Basis) -> String {
        let number = |number: Option<f64>, decimals: usize| {
            number
                .map(|number| format!("{number:.decimals$}").replace('.', &self.decimal_mark().to_string()))
                .unwrap_or_default()
        };
        let day = |day: Option<Day>| day.map(|day| day.to_string()).unwrap_or_default();
        let (verdict, next_step) = (entry.verdict, entry.verdict.and_then(|verdict| verdict.next_step));
        self.join(
            [
                as_text(&entry.id),
                number(entry.value, 2),
                word(entry.action),
                number(entry.saving_now, 2),
                number(entry.trigger_rate_pct, 3),
                day(entry.first_notice),
                day(entry.first_end),
                day(entry.fix_ends),
                number(entry.balance, 2),
                number(entry.instalment, 2),
                number(entry.follow_on_instalment, 2),
                entry.error.as_ref().map(|error| format!("line {}, {error}", entry.line)).unwrap_or_default(),
                word(verdict.map(|verdict| verdict.kind)),
                number(verdict.map(|verdict| verdict.amount), 2),
                flag(verdict.map(|verdict| verdict.is_close)),
                word(next_step.map(|step| step.kind)),
                day(next_step.map(|step| step.date)),
                flag(entry.is_stale),
            ]
            .into_iter()
            .take(basis.columns()),
        )
    }

    /// Joins cells into a line. A cell with any separator is quoted, since a spreadsheet may split at another one than
    /// ours.
    fn join(&self, cells: impl Iterator<Item = String>) -> String {
        let separator = char::from(self.header.separator);
        let quote = |cell: String| {
            let is_number = !cell.contains(|symbol: char| !symbol.is_ascii_digit() && !"-,.".contains(symbol));
            let is_plain = !cell.contains(separator) && (is_number || !cell.contains(['"', '\n', ';', ',', '\t']));
            if is_plain { cell } else { format!("\"{}\"", cell.replace('"', "\"\"")) }
        };
        cells.map(quote).collect::<Vec<_>>().join(&separator.to_string())
    }
}

fn flag(holds: Option<bool>) -> String {
    word(holds.map(|holds| if holds { "yes" } else { "no" }))
}

/// A choice as JSON names it.
fn word(choice: Option<impl serde::Serialize>) -> String {
    choice.as_ref().map(name_of).unwrap_or_default()
}

/// Marks a cell as text with an apostrophe where a spreadsheet would read it as a formula.
fn as_text(id: &str) -> String {
    if id.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) { format!("'{id}") } else { id.into() }
}
