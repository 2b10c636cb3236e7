//! Reads rate files as publishers and spreadsheets save them.
//!
//! One reader serves all of them: it finds the column of dates and the columns of numbers, and
//! treats the rows before as headings. Whatever could be read in two ways is refused.

mod column;
mod layout;
mod text;

pub use column::Column;
pub use text::decode;

use crate::calendar::Month;
use crate::spelling::Period;

/// Why a file was not read. Lines count from 1.
#[derive(Clone, Debug, PartialEq)]
pub enum Unreadable {
    NotText,
    NoRates,
    /// More columns than this.
    TooWide(usize),
    BadDate {
        line: usize,
        text: String,
    },
    BadNumber {
        line: usize,
        text: String,
    },
    AmbiguousDates {
        line: usize,
        text: String,
    },
    /// All values are so small that they may be fractions rather than percent.
    Fractions {
        line: usize,
        text: String,
    },
    Repeated {
        line: usize,
        earlier: usize,
    },
    Gap {
        line: usize,
        missing: Month,
    },
    /// One column was wanted; the names of those there are.
    WhichColumn(Vec<String>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    pub line: usize,
    pub period: Period,
    pub value: f64,
}

/// Every column of numbers in the text, each in order of time.
pub fn read(text: &str) -> Result<Vec<Column>, Unreadable> {
    layout::Layout::find(text)?.columns()
}

/// The column of this name, or else the one whose headings contain it, or the only one.
pub fn read_one(text: &str, name: Option<&str>) -> Result<Column, Unreadable> {
    let mut columns = read(text)?;
    let names = columns.iter().map(Column::name).collect();
    if let Some(name) = name {
        let is_exact = columns.iter().any(|column| column.is_named(name));
        columns.retain(|column| if is_exact { column.is_named(name) } else { column.is_headed(name) });
    }
    if columns.len() == 1 { Ok(columns.remove(0)) } else { Err(Unreadable::WhichColumn(names)) }
}

#[cfg(test)]
mod tests;
