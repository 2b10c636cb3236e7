//! Which of these borrowers should an adviser call?

mod columns;
mod csv;
mod dialect;
mod entry;
mod table;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use dialect::Dialect;
pub use entry::{Basis, Entry};
pub use table::Rows;

use super::context::{Context, Question};
use super::job::{Prepared, ready};
use super::request::path;
use super::values::Integer;
use crate::calendar::Day;
use crate::refusal::At;
use crate::spelling::lines;

pub const MOST_ROWS: u64 = 1_000_000;

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct BookRequest {
    pub as_of: Option<Day>,
    pub text: String,
    pub skip: Option<Integer<0, MOST_ROWS>>,
    pub take: Option<Integer<0, MOST_ROWS>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    /// The number of loans in the whole book.
    pub loans: usize,
    pub unused_columns: Vec<String>,
    pub entries: Vec<Entry>,
    /// These entries as `prepay book` writes them, with the headings if they are the first.
    pub csv: String,
}

impl Question for BookRequest {
    type Answer = Answer;

    fn prepare(&self, context: &Context) -> Prepared<Answer> {
        let as_of = self.as_of.unwrap_or_else(Day::today);
        let basis = Basis { as_of, version: context.defaults.version_of_books, snapshot: context.snapshot };
        let (skip, take) =
            (self.skip.unwrap_or_default().0 as usize, self.take.unwrap_or(Integer(MOST_ROWS)).0 as usize);
        let (key, read) = (path!(Self: text), || lines(&self.text).map(String::from));
        let dialect = Dialect::survey(read()).at(key)?;
        let rows = Rows::new(read()).at(key)?.skip(skip).take(take);
        let entries: Vec<Entry> = rows.map(|row| Entry::new(&row, &dialect, basis)).collect();
        let csv = (skip == 0)
            .then(|| dialect.headings(basis))
            .into_iter()
            .chain(entries.iter().map(|entry| dialect.line(entry, basis)));
        let csv = csv.map(|line| line + "\r\n").collect();
        ready(Answer { loans: dialect.loans, unused_columns: dialect.header.unused, entries, csv })
    }
}
