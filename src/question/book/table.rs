//! Finds a book's header, and hands out its rows one by one.

use std::cmp::Reverse;

use super::cells::day_in;
use super::columns::*;
use super::headings::{Meanings, without_units};
use super::words::is_total;
use crate::refusal::Reason;
use crate::spelling::{Records, Row};

const SEPARATORS: [u8; 4] = *b";\t,|";
/// Up to this many lines of titles may stand above the header.
pub const MOST_TITLE_LINES: usize = 50;
/// A line with this many known headings is a header.
const FEWEST_KNOWN: usize = 3;
/// No loan can be stated in fewer columns.
const FEWEST_COLUMNS: usize = 5;
/// A line of more cells than a spreadsheet has columns is no header.
const MOST_COLUMNS: usize = 16_384;

/// A book needs one column of each of these groups.
pub const NEEDED: [&[&str]; 5] = [
    &[AMOUNT, BALANCE],
    &[RATE, EFFECTIVE_RATE],
    &[PAID_OUT],
    &[FIXED_YEARS, FIX_ENDS, VARIABLE],
    &[INITIAL, INSTALMENT, TERM_YEARS, REPAYMENT],
];

#[derive(Clone)]
pub struct Header {
    pub separator: u8,
    pub headings: Vec<String>,
    /// Whether a request's own names state the whole loan. No other heading is then taken for a figure, so that a
    /// column which a program has always put beside them cannot change its results.
    pub is_in_own_names: bool,
    /// The number of headings that have a meaning.
    known: usize,
    /// The columns that may hold the day of the payout, which every loan has.
    starts: Vec<usize>,
    last_line: usize,
}

impl Header {
    /// The line with most known headings. Where none has enough, it is the first that is all words.
    pub fn find(lines: impl Iterator<Item = String>) -> Result<Self, Reason> {
        let (lines, mut headers) = (Vec::from_iter(lines.take(MOST_TITLE_LINES)), Vec::new());
        for (start, line) in lines.iter().enumerate() {
            for separator in SEPARATORS.into_iter().filter(|&separator| line.contains([separator.into(), '"'])) {
                let mut records = Records::new(lines[start..].iter().cloned(), start, separator, FEWEST_COLUMNS);
                headers.extend(records.next().and_then(|row| Self::of(&row, separator, records.line)));
            }
            if let Some(header) = headers.pop_if(|header| header.is_in_own_names) {
                return Ok(header);
            }
        }
        let merit = |header: &Self| {
            let known = if header.is_recognised() { header.known } else { 0 };
            Reverse((header.is_in_own_names, known))
        };
        headers.into_iter().min_by_key(merit).ok_or_else(Self::missing)
    }

    /// The header that a row would be, if it could be one.
    fn of(row: &Row, separator: u8, last_line: usize) -> Option<Self> {
        let is_word = |cell: &&str| cell.starts_with(char::is_alphabetic);
        if row.width() > MOST_COLUMNS || row.cells().filter(is_word).count() < FEWEST_KNOWN {
            return None;
        }
        let headings: Vec<_> = row.cells().map(|cell| cell.replace('\n', " ")).collect();
        let meanings: Vec<_> = headings.iter().map(|heading| Meanings::of(heading).columns).collect();
        let own: Vec<_> = headings.iter().filter_map(|heading| Column::headed(heading)).collect();
        let has =
            |field: &&str| ![BALANCE, VARIABLE].contains(field) && own.iter().any(|column| column.field == *field);
        let header = Self {
            separator,
            is_in_own_names: NEEDED.iter().all(|any| any.iter().any(has)),
            known: meanings.iter().filter(|columns| !columns.is_empty()).count(),
            starts: (0..meanings.len())
                .filter(|&index| meanings[index].iter().any(|column| column.field == PAID_OUT))
                .collect(),
            headings,
            last_line,
        };
        let has_figures = row.cells().any(|cell| cell.starts_with(|first: char| first.is_ascii_digit()));
        (header.is_recognised() || !has_figures && row.cells().filter(is_word).count() >= FEWEST_COLUMNS)
            .then_some(header)
    }

    pub fn is_recognised(&self) -> bool {
        self.known >= FEWEST_KNOWN
    }

    pub fn missing() -> Reason {
        Reason::new("book_no_header", "has no line with headings such as {}")
            .with(&"id, amount, rate_pct, paid_out, fixed_years, initial_pct")
    }

    /// The rows under it, without empty ones, units, totals, and the header where it is repeated.
    pub fn rows(&self, lines: impl Iterator<Item = String>) -> impl Iterator<Item = Row> {
        Records::new(lines.skip(self.last_line), self.last_line, self.separator, self.headings.len())
            .filter(|row| self.is_loan(row))
    }

    fn is_loan(&self, row: &Row) -> bool {
        let repeats = |(cell, heading): &(&str, &String)| !cell.is_empty() && cell.eq_ignore_ascii_case(heading);
        let has_start =
            self.starts.iter().any(|&index| row.cell(index).contains(|symbol: char| symbol.is_ascii_digit()));
        let is_units = || row.cells().all(|cell| without_units(cell).0.is_empty());
        let is_totals = || row.cells().any(is_total) && row.cells().all(|cell| day_in(cell).is_none());
        (has_start || !is_units() && !is_totals())
            && row.cells().zip(&self.headings).filter(repeats).count() < FEWEST_KNOWN
    }
}
