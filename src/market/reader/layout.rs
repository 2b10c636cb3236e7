//! Finds the separator, the dates and the numbers in a table.

use super::text::{Row, rows};
use super::{Column, Observation, Unreadable};
use crate::calendar::Month;
use crate::spelling::{Order, Period, read_date, read_number};

const SEPARATORS: [u8; 5] = *b";\t,| ";
/// Rows and columns that decide the layout.
const SAMPLE: (usize, usize) = (300, 64);
const MISSING: [&str; 14] = ["", ".", "-", "–", "—", "..", "...", "…", "na", "n/a", "nan", "null", "#n/a", "#nv"];

pub struct Layout {
    rows: Vec<Row>,
    dates: usize,
    /// In the ECB's `csvdata`: the columns of the value and of the series' key.
    long_form: Option<(usize, Option<usize>)>,
}

fn period(text: &str, order: Order) -> Option<Period> {
    // A spreadsheet's day count, where a cell has lost its date format.
    let serial = text.parse::<i32>().ok().filter(|days| text.len() == 5 && (20_000..70_000).contains(days));
    let Some(days) = serial else { return read_date(text, order) };
    // Four years have 1461 days until 2100, and day 1462 is the first of 1904.
    Some(Period::Day(Month::new(1904 + (days - 1462) / 1461 * 4, 1)?.day(1).plus_days((days - 1462) % 1461)))
}

fn is_date(text: &str) -> bool {
    text.len() < 40 && Order::ALL.into_iter().any(|order| period(text, order).is_some())
}

fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(text))
}

/// Rates stay under a thousand, so a comma or a point can only be the decimal mark.
fn number(text: &str) -> Option<f64> {
    let text = text.trim_end_matches('%');
    let (digits, exponent) = text
        .split_once(['E', 'e'])
        .map_or(Some((text, 0)), |(digits, exponent)| Some((digits, exponent.parse::<i8>().ok()?)))?;
    let value = read_number(digits, if digits.contains(',') { ',' } else { '.' })? * libm::pow(10.0, exponent.into());
    (value.abs() < 1000.0).then(|| crate::math::round(value, 9))
}

impl Layout {
    pub fn find(text: &str) -> Result<Self, Unreadable> {
        let mut best: Option<(usize, u8, usize)> = None;
        for separator in SEPARATORS {
            let sample: Vec<Row> = rows(text, separator).take(SAMPLE.0).filter(|row| row.width() > 1).collect();
            let header = sample
                .iter()
                .find(|row| (0..row.width()).any(|column| row.cell(column).eq_ignore_ascii_case("OBS_VALUE")));
            let headed = |name: &str| {
                header.and_then(|row| (0..row.width()).find(|&column| row.cell(column).eq_ignore_ascii_case(name)))
            };
            if let (Some(dates), Some(values)) = (headed("TIME_PERIOD"), headed("OBS_VALUE")) {
                return Ok(Self {
                    rows: rows(text, separator).collect(),
                    dates,
                    long_form: Some((values, headed("KEY"))),
                });
            }
            for column in 0..sample.iter().map(Row::width).max().unwrap_or(0).min(SAMPLE.1) {
                // `5.2000` is a rate before it is May 2000, so such cells count for less.
                let weight = |row: &Row| {
                    if is_date(row.cell(column)) { 2 - usize::from(number(row.cell(column)).is_some()) } else { 0 }
                };
                let score: usize = sample.iter().map(weight).sum();
                if score > best.map_or(0, |(score, ..)| score) {
                    best = Some((score, separator, column));
                }
            }
        }
        let (_, separator, dates) = best.ok_or(Unreadable::NoRates)?;
        Ok(Self { rows: rows(text, separator).collect(), dates, long_form: None })
    }

    pub fn columns(&self) -> Result<Vec<Column>, Unreadable> {
        let (data, others): (Vec<&Row>, Vec<&Row>) = self.rows.iter().partition(|row| is_date(row.cell(self.dates)));
        let first_line = data.first().ok_or(Unreadable::NoRates)?.line;
        let values = self.long_form.map_or_else(|| self.number_columns(&data), |(values, _)| vec![values]);
        // Titles, notes and totals may stand anywhere. A rate beside a spoilt date is none of them.
        let is_spoilt = |row: &&&Row| {
            let (date, within) = (row.cell(self.dates), (first_line..data[data.len() - 1].line).contains(&row.line));
            let is_datelike = date.starts_with(|symbol: char| symbol.is_ascii_digit() || symbol == '#')
                || date.ends_with(|symbol: char| symbol.is_ascii_digit());
            let has_rate = values.iter().any(|&column| number(row.cell(column)).is_some());
            if has_rate {
                within || is_datelike
            } else {
                row.line > first_line && date.split(SEPARATORS.map(char::from)).next().is_some_and(is_date)
            }
        };
        if let Some(row) = others.iter().find(is_spoilt) {
            return Err(Unreadable::BadDate { line: row.line, text: row.cell(self.dates).into() });
        }

        let mut groups: Vec<(Vec<String>, usize, Vec<&Row>)> = Vec::new();
        if let Some((values, key)) = self.long_form {
            for row in data {
                let key = key.map_or("OBS_VALUE", |key| row.cell(key));
                match groups.iter_mut().rev().take(SAMPLE.1).find(|(headings, ..)| headings[0] == key) {
                    Some((.., rows)) => rows.push(row),
                    None => groups.push((vec![key.into()], values, vec![row])),
                }
            }
        } else {
            let headings = |column| {
                others
                    .iter()
                    .filter(|row| row.line < first_line && !row.cell(column).is_empty())
                    .map(|row| row.cell(column).into())
                    .collect()
            };
            groups.extend(values.iter().map(|&column| (headings(column), column, data.clone())));
        }
        let columns: Vec<Column> = groups
            .into_iter()
            .map(|(headings, column, rows)| self.column(headings, column, &rows))
            .collect::<Result<_, _>>()?;
        if columns.is_empty() { Err(Unreadable::NoRates) } else { Ok(columns) }
    }

    /// Columns that hold mostly numbers, other than a count of the rows.
    fn number_columns(&self, data: &[&Row]) -> Vec<usize> {
        let holds_rates = |&column: &usize| {
            let cells: Vec<&str> = data.iter().map(|row| row.cell(column)).filter(|cell| !is_missing(cell)).collect();
            let counts =
                |start: usize| cells.len() > 2 && (start..).zip(&cells).all(|(index, cell)| cell.parse() == Ok(index));
            column != self.dates
                && !counts(0)
                && !counts(1)
                && 2 * cells.iter().filter(|cell| number(cell).is_some()).count() > cells.len()
        };
        (0..data.iter().map(|row| row.width()).max().unwrap_or(0).min(SAMPLE.1)).filter(holds_rates).collect()
    }

    fn column(&self, headings: Vec<String>, column: usize, rows: &[&Row]) -> Result<Column, Unreadable> {
        let rows: Vec<&Row> = rows.iter().copied().filter(|row| !is_missing(row.cell(column))).collect();
        let first = rows.first().ok_or(Unreadable::NoRates)?;
        let in_order = |order| {
            let observe = |row: &&Row| {
                let (line, date, value) = (row.line, row.cell(self.dates), row.cell(column));
                Ok(Observation {
                    line,
                    period: period(date, order).ok_or_else(|| Unreadable::BadDate { line, text: date.into() })?,
                    value: number(value).ok_or_else(|| Unreadable::BadNumber { line, text: value.into() })?,
                })
            };
            rows.iter()
                .map(observe)
                .collect::<Result<Vec<_>, _>>()
                .map(|found| Column::new(headings.clone(), column, found))
        };
        let attempts = Order::ALL.map(in_order);
        let mut readings: Vec<&Column> = attempts.iter().flatten().collect();
        readings.dedup();
        // `01/02/2003, 01/03/2003, ...` over several years only makes a series as months.
        if readings.len() > 1 && readings.iter().any(|reading| reading.monthly().is_ok()) {
            readings.retain(|reading| reading.monthly().is_ok());
        } else {
            // Read the other way round, such a series falls into Januaries alone.
            let months = |reading: &Column| reading.month_ends().len();
            let most = readings.iter().map(|reading| months(reading)).max().unwrap_or(0);
            readings.retain(|reading| 3 * months(reading) > most);
        }
        let found = match readings[..] {
            [only] => only.clone(),
            [] => {
                return Err(attempts
                    .into_iter()
                    .filter_map(Result::err)
                    .max_by_key(line_of)
                    .unwrap_or(Unreadable::NoRates));
            }
            _ => return Err(Unreadable::AmbiguousDates { line: first.line, text: first.cell(self.dates).into() }),
        };
        let is_tiny = found.observations.iter().all(|observation| observation.value.abs() < 0.2);
        if is_tiny && !first.cell(column).ends_with('%') && found.key().is_none() {
            return Err(Unreadable::Fractions { line: first.line, text: first.cell(column).into() });
        }
        Ok(found)
    }
}

/// The order that got furthest through the file has the telling complaint.
fn line_of(fault: &Unreadable) -> usize {
    match fault {
        Unreadable::BadDate { line, .. } | Unreadable::BadNumber { line, .. } => *line,
        _ => 0,
    }
}
