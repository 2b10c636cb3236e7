//! What a column's cells show of its meaning, where its heading has several.

use super::cells::{day_in, months_in, small_in, sum_in};
use super::columns::*;
use super::headings::Unit;
use super::words::{flag, translate};
use crate::question::values::RatePct;
use crate::spelling::{Order, read_cell_date};

/// A length of more than this is in months.
const MOST_YEARS: f64 = 50.0;
const MOST_MONTHS: f64 = 1200.0;
/// A month's instalment is hardly ever more than the first of these shares of the amount, nor a year's less than the
/// second.
const MOST_MONTHLY_SHARE: f64 = 0.015;
const LEAST_YEARLY_SHARE: f64 = 0.025;

/// What a cell is held against.
pub struct Beside<'a> {
    /// All the meanings of its heading.
    pub meanings: &'a [&'static Column],
    pub amount: Option<f64>,
    pub balance: Option<f64>,
    /// The mark that groups the thousands of those sums.
    pub thousands: Option<char>,
}

/// A cell's first mark, if three digits follow it.
pub fn grouping_mark(cell: &str) -> Option<char> {
    let mut rest = cell[cell.find(['.', ','])?..].chars();
    rest.next().filter(|_| rest.take_while(char::is_ascii_digit).count() == 3)
}

/// Whether a cell speaks for this meaning. One that suits two alike, as `24` does years and months, speaks for neither.
pub fn speaks_for(column: &Column, cell: &str, Beside { meanings, amount, balance, thousands }: &Beside) -> bool {
    let may_be = |field: &str| meanings.iter().any(|other| other.field == field);
    let (small, has_sign) = (small_in(cell).filter(|_| day_in(cell).is_none()), cell.contains('%'));
    let most_pct = if may_be(ALLOWANCE_PCT) { 100.0 } else { *RatePct::RANGE.end() };
    // `1.650` could be a percentage or a sum, unless the row's amount shows which mark groups thousands.
    let is_grouped = grouping_mark(cell).zip(*thousands).map(|(own, usual)| own == usual);
    let is_money = is_grouped == Some(true) || cell.contains('€') || cell.contains("EUR");
    let is_pct = has_sign || !is_money && small.is_some_and(|size| size.abs() <= most_pct);
    let sum =
        sum_in(cell).map(f64::abs).filter(|&sum| sum > most_pct && !has_sign && !(is_pct && is_grouped == Some(false)));
    match column.field.as_str() {
        ID => (sum.is_none() || cell.bytes().all(|byte| byte.is_ascii_digit())) && translate(REPAYMENT, cell).is_none(),
        AMOUNT => sum.is_some_and(|sum| sum >= 1000.0),
        INSTALMENT if may_be(YEARLY_INSTALMENT) => {
            sum.zip(amount.or(*balance)).is_some_and(|(sum, owed)| sum <= MOST_MONTHLY_SHARE * owed)
        }
        YEARLY_INSTALMENT if may_be(INSTALMENT) => {
            sum.zip(*amount).is_some_and(|(sum, amount)| sum >= LEAST_YEARLY_SHARE * amount)
        }
        _ if Unit::Percent.suits(column) => is_pct,
        _ if Unit::Years.suits(column) => {
            months_in(cell).is_some() || small.is_some_and(|size| size <= MOST_YEARS && size % 12.0 != 0.0)
        }
        _ if Unit::Months.suits(column) => small.is_some_and(|size| size > MOST_YEARS && size <= MOST_MONTHS),
        field => match column.kind {
            Kind::Money => sum.is_some(),
            // Beside a length, a spreadsheet's count of days is a date too.
            Kind::Date if meanings.len() > 1 => read_cell_date(cell, Order::Day).or(day_in(cell)).is_some(),
            Kind::Date => day_in(cell).is_some(),
            Kind::Flag => translate(field, cell).is_some() || field != VARIABLE && flag(cell).is_some(),
            Kind::Small | Kind::Word => translate(field, cell).is_some(),
        },
    }
}
