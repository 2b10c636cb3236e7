//! All that is known of a book before its first loan is valued.

use super::cells::{Spelling, sum_in};
use super::columns::{COUNTRY, CUSTOMER, Column, ID, Kind};
use super::headings::Language;
use super::mapping::Mapping;
use super::table::Header;
use super::words::is_blank;
use crate::json::Json;
use crate::law::{self, COUNTRIES, Country};
use crate::refusal::{At, Reason, Refusal};
use crate::spelling::Row;

/// What the user says of a book.
#[derive(Clone, Default)]
pub struct Choices {
    /// Each heading, or column's number, with its field.
    pub columns: Vec<(String, String)>,
    /// The country of the rows that name none.
    pub country: Option<&'static Country>,
    /// Whether the rows of one customer are the parts of one loan.
    pub joins_parts: bool,
}

/// A cell's column, with its value for a request or the reason why it has none.
pub type Value = (&'static Column, Result<Json, Reason>);

pub struct Dialect {
    pub header: Header,
    pub mapping: Mapping,
    pub choices: Choices,
    pub loans: usize,
    spelling: Spelling,
    /// For each column, whether it books debts as negative sums throughout.
    is_negated: Vec<bool>,
}

impl Dialect {
    /// Looks through the whole book twice: for what its columns hold, and then for how they spell it. Call
    /// [`check`](Self::check) before reading loans.
    pub fn survey<Lines>(lines: impl Fn() -> Lines, choices: Choices) -> Result<Self, Reason>
    where
        Lines: Iterator<Item = String>,
    {
        let header = Header::find(lines())?;
        let mapping = Mapping::new(&header, &choices.columns, header.rows(lines()))?;
        let (mut loans, mut spelling, mut is_negated) = (0, Spelling::default(), vec![false; header.headings.len()]);
        for (index, column) in mapping.fields() {
            is_negated[index] = column.kind == Kind::Money && mapping.heading_of(column.fills()).is_some();
        }
        for row in header.rows(lines()) {
            loans += 1;
            for (index, column) in mapping.fields() {
                spelling.count(column.kind, row.cell(index));
                is_negated[index] = is_negated[index] && sum_in(row.cell(index)).is_none_or(|sum| sum <= 0.0);
            }
        }
        if mapping.language() != Language::English {
            spelling.prefer_day_first();
        }
        Ok(Self { header, mapping, choices, loans, spelling, is_negated })
    }

    pub fn check(&self) -> Result<(), Reason> {
        self.mapping.check()?;
        if self.choices.joins_parts && self.mapping.position(CUSTOMER).is_none() {
            return Err(Reason::new("book_no_column", "has no column for {}").with(&CUSTOMER));
        }
        if self.loans == 0 { Err(Reason::new("book_empty", "has a header but no loans")) } else { Ok(()) }
    }

    pub fn decimal_mark(&self) -> char {
        self.spelling.decimal_mark().unwrap_or(if self.header.separator == b';' { ',' } else { '.' })
    }

    /// The country of a row that names none: the user's, or else the Netherlands under Dutch headings, or else Germany.
    pub fn usual_country(&self) -> &'static Country {
        let dutch = law::country("nl").filter(|_| self.mapping.language() == Language::Dutch);
        self.choices.country.or(dutch).unwrap_or(COUNTRIES[0])
    }

    /// Whether the book needs nothing beyond a request's own names.
    pub fn is_plain(&self) -> bool {
        let Choices { columns, country, joins_parts } = &self.choices;
        self.header.is_in_own_names && columns.is_empty() && country.is_none() && !joins_parts
    }

    /// A row's cell for a field, which is empty where the book has no such column.
    pub fn cell<'a>(&self, row: &'a Row, field: &str) -> &'a str {
        Some(self.mapping.position(field).map_or("", |index| row.cell(index)))
            .filter(|cell| !is_blank(cell))
            .unwrap_or("")
    }

    /// The code of a row's country, or what stands in its place.
    pub fn country(&self, row: &Row) -> String {
        let stated = Column::named(COUNTRY).zip(Some(self.cell(row, COUNTRY)).filter(|cell| !cell.is_empty()));
        let stated = stated.and_then(|(column, cell)| self.spelling.value(column, cell).ok());
        stated.as_ref().and_then(Json::text).unwrap_or(self.usual_country().code).into()
    }

    /// The filled cells that state a row's loan.
    pub fn values(&self, row: &Row) -> Result<Vec<Value>, Refusal> {
        let width = self.header.headings.len();
        if (width..row.width()).any(|column| !row.cell(column).is_empty()) {
            let message = "has {} cells under {} headings; put cells that hold the separator in quotes";
            return Err(Reason::new("book_cells", message).with(&row.width()).with(&width)).at("row");
        }
        let of_loan = |(_, column): &(usize, &Column)| ![ID, CUSTOMER, COUNTRY].contains(&column.field.as_str());
        let is_short = self.mapping.fields().any(|(index, column)| index >= row.width() && column.field != CUSTOMER);
        if is_short && row.cell(row.width().saturating_sub(1)).contains(char::from(self.header.separator)) {
            return Err(Reason::new("book_quote", "has a quotation that does not end").at("row"));
        }
        let value = |(index, column): (usize, &'static Column)| {
            let turned =
                |value: Json| value.number().filter(|_| self.is_negated[index]).map_or(value, |sum| sum.abs().into());
            (column, self.spelling.value(column, row.cell(index)).map(turned))
        };
        Ok(self.mapping.fields().filter(of_loan).filter(|&(index, _)| !is_blank(row.cell(index))).map(value).collect())
    }
}
