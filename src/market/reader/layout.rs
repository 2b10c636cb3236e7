//! Finds the separator, the dates and the numbers in a table.

use super::text::split_rows;
use super::{Column, Observation, Unreadable};
use crate::spelling::{Order, Row, read_cell_date as period, read_number};

const SEPARATORS: [u8; 5] = *b";\t,| ";
/// This many rows and columns decide the layout.
const SAMPLE: (usize, usize) = (300, 64);
const MOST_COLUMNS: usize = 1000;
const MISSING: [&str; 14] = ["", ".", "-", "–", "—", "..", "...", "…", "na", "n/a", "nan", "null", "#n/a", "#nv"];

pub struct Layout {
    rows: Vec<Row>,
    dates: usize,
    long_form: Option<LongForm>,
}

/// The columns of a table with one observation a row, as in SDMX files.
struct LongForm {
    values: usize,
    /// The series' key, or the dimensions that make it up.
    key: std::ops::Range<usize>,
}

/// The first column that has one of these headings.
fn headed(row: &Row, names: &[&str]) -> Option<usize> {
    let is_named = |&column: &usize| names.contains(&&*row.cell(column).to_lowercase().replace([' ', '.'], "_"));
    (0..row.width()).find(is_named)
}

/// The rows, with columns for year, month and day joined into one date.
fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let (mut header, mut last_year) = (None, String::new());
    split_rows(text, separator).map(move |mut row| {
        let Some((year, month, day)) = header else {
            if row.line < SAMPLE.0 {
                let found = headed(&row, &["year", "jahr", "jaar"]).zip(headed(&row, &["month", "monat", "maand"]));
                header = found.map(|(year, month)| (year, month, headed(&row, &["day", "tag", "dag"])));
            }
            return row;
        };
        // Printed tables name each year once.
        if !row.cell(year).is_empty() {
            last_year = row.cell(year).into();
        }
        let date = format!("{last_year} {} {}", row.cell(month), day.map_or("", |day| row.cell(day)));
        if !is_date(row.cell(month)) && is_date(date.trim()) {
            row.set(month, date.trim().into());
            [Some(year), day].into_iter().flatten().for_each(|column| row.set(column, String::new()));
        }
        row
    })
}

fn is_date(text: &str) -> bool {
    text.len() < 40 && Order::ALL.into_iter().any(|order| period(text, order).is_some())
}

fn is_missing(text: &str) -> bool {
    MISSING.iter().any(|mark| mark.eq_ignore_ascii_case(text))
}

/// Reads a rate. Rates stay under a thousand, so a comma or a point can only be the decimal mark.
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
            let long_form = |row: &Row| {
                let (dates, values) = (headed(row, &["time_period"])?, headed(row, &["obs_value"])?);
                let key = headed(row, &["key", "series_key", "bbk_id"]).map(|key| key..key + 1);
                let has_dimensions = headed(row, &["dataflow", "structure", "freq"]).is_some();
                Some((dates, LongForm { values, key: key.unwrap_or(0..if has_dimensions { dates } else { 0 }) }))
            };
            if let Some((dates, long_form)) = sample.iter().find_map(long_form) {
                return Ok(Self { rows: rows(text, separator).collect(), dates, long_form: Some(long_form) });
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
        if data.iter().any(|row| row.width() > MOST_COLUMNS) {
            return Err(Unreadable::TooWide(MOST_COLUMNS));
        }
        let values = self.long_form.as_ref().map_or_else(|| self.number_columns(&data), |form| vec![form.values]);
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
        if let Some(LongForm { values, key }) = &self.long_form {
            let key = |row: &Row| key.clone().map(|column| row.cell(column)).collect::<Vec<_>>().join(".");
            let mut keyed: Vec<(String, &Row)> = data.into_iter().map(|row| (key(row), row)).collect();
            keyed.sort_by(|one, other| one.0.cmp(&other.0));
            for series in keyed.chunk_by(|one, next| one.0 == next.0) {
                let heading = if series[0].0.is_empty() { "OBS_VALUE" } else { &series[0].0 };
                groups.push((vec![heading.into()], *values, series.iter().map(|&(_, row)| row).collect()));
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

    /// The columns that hold mostly numbers, other than a count of the rows.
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
        (0..data.iter().map(|row| row.width()).max().unwrap_or(0)).filter(holds_rates).collect()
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

/// The line that a fault is on. Of the orders of dates tried, the one that got furthest has the telling fault.
fn line_of(fault: &Unreadable) -> usize {
    match fault {
        Unreadable::BadDate { line, .. } | Unreadable::BadNumber { line, .. } => *line,
        _ => 0,
    }
}
