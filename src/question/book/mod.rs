//! Which of these borrowers should an adviser call?

mod batch;
mod cells;
pub mod columns;
mod csv;
mod dialect;
mod entry;
mod evidence;
mod headings;
mod mapping;
mod stated;
mod table;
mod valuation;
mod words;

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::csv::Layout;
#[cfg(all(feature = "cli", any(test, fuzzing)))]
pub use stated::Stated;
#[cfg_attr(not(all(feature = "cli", feature = "web")), allow(unused_imports))]
pub use {
    batch::Batch,
    dialect::{Choices, Dialect},
    entry::{Basis, Call, Entry},
    headings::Language,
    mapping::Taken,
    stated::Assumed,
    table::MOST_TITLE_LINES,
};

use super::context::{Context, Question};
use super::job::{Prepared, ready};
use super::request::path;
use super::values::{Integer, OneOf};
use crate::calendar::Day;
use crate::law::Country;
use crate::refusal::At;
use crate::spelling::lines;

pub const MOST_ROWS: u64 = 1_000_000;

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct BookRequest {
    pub as_of: Option<Day>,
    pub text: String,
    pub skip: Option<Integer<0, MOST_ROWS>>,
    pub take: Option<Integer<0, MOST_ROWS>>,
    /// The field of some columns, or `keep`, by their headings or their numbers from 1.
    pub columns: Option<BTreeMap<String, String>>,
    /// The country of the rows that name none.
    pub country: Option<OneOf<&'static Country>>,
    /// Whether the rows of one customer are the parts of one loan.
    pub join_parts: Option<bool>,
    /// Whether to value no row, and to say how the columns are taken even if some are missing or in doubt.
    pub columns_only: Option<bool>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    /// The number of loans in the whole book.
    pub loans: usize,
    /// The headings of the columns that have no part in the figures.
    pub unused_columns: Vec<String>,
    pub entries: Vec<Entry>,
    /// These entries as `prepay book` writes them, with the headings if they are the first.
    pub csv: String,
    /// How each of the file's columns was taken.
    pub columns: Vec<Taken>,
    pub layout: Layout,
}

impl Question for BookRequest {
    type Answer = Answer;

    fn prepare(&self, context: &Context) -> Prepared<Answer> {
        let as_of = self.as_of.unwrap_or_else(Day::today);
        let basis = Basis { as_of, version: context.defaults.version_of_books, snapshot: context.snapshot };
        let (skip, mut take) =
            (self.skip.unwrap_or_default().0 as usize, self.take.unwrap_or(Integer(MOST_ROWS)).0 as usize);
        let choices = Choices {
            columns: self.columns.clone().into_iter().flatten().collect(),
            country: self.country.map(|country| country.value),
            joins_parts: self.join_parts == Some(true),
        };
        let (key, read) = (path!(Self: text), || lines(&self.text).map(String::from));
        let dialect = Dialect::survey(read, choices).at(key)?;
        match self.columns_only {
            Some(true) => take = 0,
            _ => dialect.check().at(key)?,
        }
        let rows = || dialect.header.rows(read());
        let entries = Batch::new(rows().skip(skip).take(take).collect(), rows(), &dialect).entries(&dialect, basis);

        let (layout, width) = (Layout::of(&dialect), dialect.is_plain().then(|| basis.columns()));
        let headings = (skip == 0).then(|| layout.headings(width));
        let csv = headings.into_iter().chain(entries.iter().map(|entry| layout.line(entry, None, width)));
        let csv = csv.map(|line| line + "\r\n").collect();
        let customer = dialect.mapping.position(columns::CUSTOMER).filter(|_| dialect.choices.joins_parts);
        let unused = dialect.mapping.own().filter(|&(index, heading)| !heading.is_empty() && Some(index) != customer);
        let unused_columns = unused.map(|(_, heading)| heading.into()).collect();
        ready(Answer { loans: dialect.loans, unused_columns, entries, csv, columns: dialect.mapping.taken(), layout })
    }
}
