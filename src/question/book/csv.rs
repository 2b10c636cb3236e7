//! A book's results, in the dialect that it came in.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::dialect::Dialect;
use super::entry::Entry;
use crate::calendar::Day;
use crate::json::name_of;

const HEADINGS: &str = "id value action saving_now trigger_rate_pct first_notice first_end fix_ends balance instalment \
    follow_on_instalment error verdict verdict_amount close_call next_step next_step_on is_stale call country assumed \
    part parts link";

/// How the results of a book are written.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "BookLayout")]
pub struct Layout {
    pub separator: String,
    pub decimal_mark: String,
    /// The headings of the user's own columns, which come after all others.
    pub own_columns: Vec<String>,
}

impl Layout {
    pub fn of(dialect: &Dialect) -> Self {
        let heading = |(index, heading): (usize, &str)| match heading {
            "" => format!("column_{}", index + 1),
            _ => heading.into(),
        };
        Self {
            separator: char::from(dialect.header.separator).into(),
            decimal_mark: dialect.decimal_mark().into(),
            own_columns: dialect.mapping.own().map(heading).collect(),
        }
    }

    /// The first line, cut to `width` columns if that is given. No column of the user's takes the name of one of ours.
    pub fn headings(&self, width: Option<usize>) -> String {
        let own = |heading: &String| match HEADINGS.split(' ').any(|ours| ours.eq_ignore_ascii_case(heading)) {
            true => format!("own_{heading}"),
            false => as_text(heading),
        };
        self.join(HEADINGS.split(' ').map(String::from).chain(self.own_columns.iter().map(own)), width)
    }

    pub fn line(&self, entry: &Entry, link: Option<String>, width: Option<usize>) -> String {
        let count = |count: Option<usize>| count.map(|count| count.to_string()).unwrap_or_default();
        let number = |number: Option<f64>, decimals: usize| {
            number.map(|number| format!("{number:.decimals$}").replace('.', &self.decimal_mark)).unwrap_or_default()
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
                word(entry.call),
                entry.country.clone().unwrap_or_default(),
                entry.assumed.iter().map(name_of).collect::<Vec<_>>().join(" "),
                count(entry.part),
                count(entry.parts),
                as_text(&link.unwrap_or_default()),
            ]
            .into_iter()
            .chain(entry.own.iter().map(|cell| as_text(cell))),
            width,
        )
    }

    /// Joins cells into a line. A cell with any separator is quoted, since a spreadsheet may split at another one than
    /// ours.
    fn join(&self, cells: impl Iterator<Item = String>, width: Option<usize>) -> String {
        let separator = self.separator.as_str();
        let quote = |cell: String| {
            let is_number = !cell.contains(|symbol: char| !symbol.is_ascii_digit() && !"-,.".contains(symbol));
            let is_plain = !cell.contains(separator) && (is_number || !cell.contains(['"', '\n', ';', ',', '\t']));
            if is_plain { cell } else { format!("\"{}\"", cell.replace('"', "\"\"")) }
        };
        cells.take(width.unwrap_or(usize::MAX)).map(quote).collect::<Vec<_>>().join(separator)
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
fn as_text(cell: &str) -> String {
    if cell.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) { format!("'{cell}") } else { cell.into() }
}
