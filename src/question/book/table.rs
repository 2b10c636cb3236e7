//! Finds a book's header, and hands out its rows one by one.

use std::collections::VecDeque;

use super::columns::{Column, REPAYMENT};
use crate::question::request::loan::LoanSpec;
use crate::question::request::repayment::RepaymentSpec;
use crate::question::request::{path, paths};
use crate::refusal::Reason;
use crate::spelling::{Row, Splitter};

const SEPARATORS: [u8; 4] = *b";\t,|";
/// Up to this many lines of titles may stand above the header.
const MOST_TITLE_LINES: usize = 50;
const MOST_LINES_IN_A_ROW: usize = 20;

#[derive(Clone)]
pub struct Header {
    pub separator: u8,
    /// For each column, the field that it holds.
    pub fields: Vec<Option<&'static Column>>,
    /// The headings of the columns that hold no field.
    pub unused: Vec<String>,
}

impl Header {
    fn of(row: &Row, separator: u8) -> Self {
        let headings = || (0..row.width()).map(|column| row.cell(column));
        Self {
            separator,
            fields: headings().map(Column::headed).collect(),
            unused: headings()
                .filter(|name| !name.is_empty() && Column::headed(name).is_none())
                .map(String::from)
                .collect(),
        }
    }

    pub fn column(&self, field: &str) -> Option<usize> {
        self.fields.iter().position(|known| known.is_some_and(|known| known.field == field))
    }

    fn check(&self) -> Result<(), Reason> {
        for (column, field) in self.fields.iter().enumerate() {
            if let Some(field) = field.map(|known| &known.field).filter(|field| self.column(field) != Some(column)) {
                return Err(Reason::new("book_column_twice", "has the column {} twice").with(&field));
            }
        }
        let needed: [&[&str]; 5] = [
            paths!(LoanSpec: amount),
            paths!(LoanSpec: rate_pct, effective_rate_pct),
            paths!(LoanSpec: paid_out),
            paths!(LoanSpec: fixed_years, fix_ends),
            &[RepaymentSpec::INITIAL, RepaymentSpec::INSTALMENT, RepaymentSpec::TERM, REPAYMENT],
        ];
        let missing = needed.iter().find(|any| any.iter().all(|field| self.column(field).is_none()));
        missing.map_or(Ok(()), |any| Err(Reason::new("book_no_column", "has no column headed {}").with(&any[0])))
    }
}

pub struct Rows<Lines> {
    pub header: Header,
    splitter: Splitter,
    lines: Lines,
    /// Lines that were read to see whether a quotation ends in them.
    ahead: VecDeque<String>,
    line: usize,
}

impl<Lines: Iterator<Item = String>> Rows<Lines> {
    pub fn new(mut lines: Lines) -> Result<Self, Reason> {
        let mut splitters = SEPARATORS.map(|separator| (separator, Splitter::new(separator)));
        for (line, text) in (1..).zip(lines.by_ref().take(MOST_TITLE_LINES)) {
            let headers =
                splitters.iter_mut().map(|(separator, splitter)| Header::of(&splitter.row(line, &text), *separator));
            let known = |header: &Header| header.fields.iter().flatten().count();
            if let Some(header) = headers.max_by_key(known).filter(|header| known(header) >= 3) {
                header.check()?;
                return Ok(Self {
                    splitter: Splitter::new(header.separator),
                    header,
                    lines,
                    ahead: VecDeque::new(),
                    line,
                });
            }
        }
        Err(Reason::new("book_no_header", "has no line with headings such as {}")
            .with(&"id, amount, rate_pct, paid_out, fixed_years, initial_pct"))
    }

    /// Adds the further lines of a quoted cell. A line that could be a row itself is never one, so that
    /// a stray quote spoils no other row.
    fn complete(&mut self, text: &mut String) {
        let (separator, width) = (char::from(self.header.separator), self.header.fields.len());
        let has_odd_quotes = |line: &str| line.matches('"').count() % 2 == 1;
        if !has_odd_quotes(text) {
            return;
        }
        self.ahead.extend(self.lines.by_ref().take(MOST_LINES_IN_A_ROW - self.ahead.len()));
        let is_row = |line: &String| text.contains(separator) && line.matches(separator).count() + 1 >= width;
        let closing = self.ahead.iter().take_while(|line| !is_row(line)).position(|line| has_odd_quotes(line));
        for line in self.ahead.drain(..closing.map_or(0, |index| index + 1)) {
            *text += &format!("\n{line}");
            self.line += 1;
        }
    }
}

impl<Lines: Iterator<Item = String>> Iterator for Rows<Lines> {
    type Item = Row;

    /// Passes over empty rows, and the header where it is repeated.
    fn next(&mut self) -> Option<Row> {
        loop {
            let mut text = self.ahead.pop_front().or_else(|| self.lines.next())?;
            self.line += 1;
            let line = self.line;
            self.complete(&mut text);
            let row = self.splitter.row(line, &text);
            let is_header = self
                .header
                .column(path!(LoanSpec: amount))
                .and_then(|column| Column::headed(row.cell(column)))
                .is_some();
            if !is_header && (0..row.width()).any(|column| !row.cell(column).is_empty()) {
                return Some(row);
            }
        }
    }
}
