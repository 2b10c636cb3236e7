//! How a book spells numbers and dates, and a cell as a request's value.

use super::columns::{Column, FREQUENCY, Kind};
use super::headings::{Unit, without_units};
use super::words::{flag, translate};
use crate::calendar::DayOrMonth;
use crate::json::Json;
use crate::refusal::Reason;
use crate::spelling::{Order, read_cell_date, read_exponent, read_number};

const MARKS: [char; 2] = ['.', ','];
/// A percentage under this, without its sign, may be a spreadsheet's fraction.
const LEAST_PLAIN_PCT: f64 = 0.2;

/// A cell's number without its currency or percent sign, and with a bookkeeper's trailing minus put first.
fn without_unit(cell: &str) -> String {
    let cell = cell.trim_start_matches("EUR").trim_end_matches("EUR").trim_end_matches("p.a.");
    let cell =
        cell.trim_matches(|symbol: char| symbol.is_whitespace() || "€%$".contains(symbol)).trim_end_matches(",-");
    match (cell.strip_suffix('-'), cell.strip_prefix("-€")) {
        (Some(size), _) | (_, Some(size)) => format!("-{size}"),
        _ => cell.into(),
    }
}

/// A cell's number under either decimal mark.
fn readings(number: &str) -> [Option<f64>; 2] {
    MARKS.map(|mark| read_number(number, mark).or_else(|| read_exponent(number)))
}

/// A cell as a number under a thousand, or a whole one.
pub fn small_in(cell: &str) -> Option<f64> {
    readings(&without_unit(cell))[usize::from(cell.contains(','))]
}

/// A cell as a sum of money. That has no three decimals, so a mark before three digits groups thousands.
pub fn sum_in(cell: &str) -> Option<f64> {
    readings(&without_unit(cell)).into_iter().flatten().max_by(|one, other| one.abs().total_cmp(&other.abs()))
}

/// A cell as a date in any order, unless it is written as a number.
pub fn day_in(cell: &str) -> Option<DayOrMonth> {
    let is_compact = cell.len() == 8 && cell.bytes().all(|byte| byte.is_ascii_digit());
    let is_month = cell.len() == 7 && cell.find('.') == Some(2);
    let could_be = is_compact || is_month || sum_in(cell).is_none();
    Order::ALL.into_iter().filter(|_| could_be).find_map(|order| read_cell_date(cell, order))
}

/// A length that names its unit, such as `15 Jahre`, in months.
pub fn months_in(cell: &str) -> Option<f64> {
    let (number, unit) = cell.split_at(cell.find(char::is_alphabetic)?);
    match without_units(unit) {
        (rest, units) if rest.is_empty() && units == [Unit::Years] => Some(12.0 * small_in(number)?),
        (rest, units) if rest.is_empty() && units == [Unit::Months] => small_in(number),
        _ => None,
    }
}

/// How many cells show each decimal mark, and can be read in each order of day, month and year.
#[derive(Clone, Default)]
pub struct Spelling {
    marks: [usize; 2],
    orders: [usize; 3],
}

impl Spelling {
    pub fn count(&mut self, kind: Kind, cell: &str) {
        match kind {
            Kind::Money | Kind::Small => {
                let number = without_unit(cell);
                let readings = readings(&number);
                for (index, mark) in MARKS.into_iter().enumerate() {
                    let is_sure =
                        if kind == Kind::Money { readings[1 - index].is_none() } else { number.contains(mark) };
                    self.marks[index] += usize::from(is_sure && readings[index].is_some());
                }
            }
            Kind::Date => {
                for (votes, order) in self.orders.iter_mut().zip(Order::ALL) {
                    *votes += usize::from(read_cell_date(cell, order).is_some());
                }
            }
            Kind::Word | Kind::Flag => {}
        }
    }

    /// The decimal mark that most cells show, if any do.
    pub fn decimal_mark(&self) -> Option<char> {
        (self.marks[0] != self.marks[1]).then(|| MARKS[usize::from(self.marks[1] > self.marks[0])])
    }

    /// The orders under which most dates can be read.
    fn orders(&self) -> Vec<Order> {
        let most = self.orders.into_iter().max();
        Order::ALL
            .into_iter()
            .zip(self.orders)
            .filter(|&(_, votes)| Some(votes) == most)
            .map(|(order, _)| order)
            .collect()
    }

    /// Puts the day first where no date shows the order, as German and Dutch always do.
    pub fn prefer_day_first(&mut self) {
        self.orders[0] += usize::from(self.orders().contains(&Order::Day));
    }

    pub fn value(&self, column: &Column, cell: &str) -> Result<Json, Reason> {
        let refuse = |code, message| {
            Reason::new(code, message).with(&format!("\"{}\"", cell.chars().take(40).collect::<String>()))
        };
        let no_number = || refuse("book_number", "{} is not a number");
        let word = translate(&column.field, cell);
        match column.kind {
            Kind::Word => {
                Ok(Json::Text(word.map_or_else(|| cell.to_lowercase().replace([' ', '-'], "_"), String::from)))
            }
            Kind::Flag => flag(word.unwrap_or(cell))
                .map(Json::Flag)
                .ok_or_else(|| refuse("book_flag", "{} is neither yes nor no")),
            Kind::Small => {
                let length = || match months_in(cell)? {
                    months if Unit::Years.suits(column) => Some(months / 12.0),
                    months => Unit::Months.suits(column).then_some(months),
                };
                let cell = word.filter(|_| column.field == FREQUENCY).unwrap_or(cell);
                let value = small_in(cell).or_else(length).ok_or_else(no_number)?;
                if Unit::Percent.suits(column) && !cell.contains('%') && value > 0.0 && value < LEAST_PLAIN_PCT {
                    return Err(refuse(
                        "book_fraction",
                        "{} could be a fraction or percent; write it in percent, with a % sign",
                    ));
                }
                Ok(Json::Number(value))
            }
            Kind::Money => match readings(&without_unit(cell)) {
                [Some(one), Some(other)]
                    if one != other && self.decimal_mark().is_some_and(|mark| cell.contains(mark)) =>
                {
                    Err(refuse(
                        "book_thousands",
                        "{} could have decimals or thousands; write it without a mark, or with cents",
                    ))
                }
                _ => sum_in(cell).map(Json::Number).ok_or_else(no_number),
            },
            Kind::Date => {
                let readings =
                    |orders: &[Order]| orders.iter().filter_map(|&order| read_cell_date(cell, order)).collect();
                let mut found: Vec<DayOrMonth> = readings(&self.orders());
                if found.is_empty() {
                    found = readings(&Order::ALL);
                }
                found.dedup();
                match found[..] {
                    [DayOrMonth::Day(day)] => Ok(Json::Text(day.to_string())),
                    [DayOrMonth::Month(month)] => Ok(Json::Text(month.to_string())),
                    [] => Err(refuse("book_date", "{} is not a date")),
                    _ => Err(refuse(
                        "book_order",
                        "in {} day and month could be either way round; write it as 2016-01-31",
                    )),
                }
            }
        }
    }
}
