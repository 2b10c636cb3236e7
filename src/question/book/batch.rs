//! A stretch of a book's rows, gathered into the loans that are valued as one.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::columns::CUSTOMER;
use super::dialect::Dialect;
use super::entry::{Basis, Entry};
use super::valuation::value;
use crate::question::request::parts::MOST_PARTS;
use crate::spelling::Row;

pub struct Batch {
    /// The rows of each loan. Those of a loan in parts may lie outside the stretch.
    loans: Vec<Vec<Row>>,
    lines: RangeInclusive<usize>,
}

impl Batch {
    /// Gathers the loans of some consecutive rows. `all` is read only to find their other parts, and no more of it is
    /// kept than those.
    pub fn new(rows: Vec<Row>, all: impl Iterator<Item = Row>, dialect: &Dialect) -> Self {
        let lines = rows.first().map_or(1, |row| row.line)..=rows.last().map_or(0, |row| row.line);
        let customer = |row: &Row| Some(dialect.cell(row, CUSTOMER).to_owned()).filter(|name| !name.is_empty());
        let (mut loans, mut by_customer) = (Vec::new(), BTreeMap::<_, BTreeMap<_, Vec<Row>>>::new());
        for row in rows {
            match customer(&row).filter(|_| dialect.choices.joins_parts) {
                Some(name) => _ = by_customer.entry(name).or_default(),
                None => loans.push(vec![row]),
            }
        }
        let mut add =
            |parts: Vec<Row>| loans.extend(parts.iter().any(|row| lines.contains(&row.line)).then_some(parts));
        for row in all.take(if by_customer.is_empty() { 0 } else { usize::MAX }) {
            if let Some(by_country) = customer(&row).and_then(|name| by_customer.get_mut(&name)) {
                let parts = by_country.entry(dialect.country(&row)).or_default();
                parts.push(row);
                if parts.len() == MOST_PARTS {
                    add(std::mem::take(parts));
                }
            }
        }
        by_customer.into_values().flat_map(BTreeMap::into_values).for_each(add);
        Self { loans, lines }
    }

    /// An entry for each row of the stretch, in the file's order.
    pub fn entries(&self, dialect: &Dialect, basis: Basis) -> Vec<Entry> {
        #[cfg(feature = "cli")]
        use rayon::prelude::*;
        #[cfg(feature = "cli")]
        let loans = self.loans.par_iter();
        #[cfg(not(feature = "cli"))]
        let loans = self.loans.iter();
        let mut entries: Vec<Entry> = loans.flat_map(|rows| value(rows, dialect, basis)).collect();
        entries.retain(|entry| self.lines.contains(&entry.line));
        entries.sort_by_key(|entry| entry.line);
        entries
    }
}
