//! A zero curve from publishers' columns: six Svensson parameters, or zero rates by term.

use serde::{Deserialize, Serialize};

use super::Curve;
use super::reader::Column;
use super::svensson::Svensson;
use crate::calendar::{Day, DayOrMonth};
use crate::math::round;

/// Mortgage Pfandbriefe of 9 to 10 years lay this far above the federal curve from 1997 to 2020.
const PFANDBRIEF_SPREAD_PCT: f64 = 0.29;

/// A zero curve as it was published for a day.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Published {
    pub date: Day,
    #[serde(rename = "curve_pct")]
    pub curve: Curve,
    /// The points to add for the curve to stand in for Pfandbrief yields.
    pub spread_pct: f64,
}

pub fn is_curve_part(column: &Column) -> bool {
    Svensson::is_parameter(column) || term(column).is_some()
}

/// Whether the columns are rates by term that name no publisher's series, and so may be yields or a bank's offers.
#[cfg(feature = "cli")]
pub fn is_unnamed_table(columns: &[&Column]) -> bool {
    columns.iter().all(|column| column.key().is_none() && !Svensson::is_parameter(column))
}

#[cfg(feature = "cli")]
impl Curve {
    /// Whether the columns are for this curve's terms and no others.
    pub fn has_terms_of(&self, columns: &[&Column]) -> bool {
        let is_there = |[years, _]: &[f64; 2]| columns.iter().any(|column| term(column) == Some(*years));
        columns.len() == self.points().len() && self.points().iter().all(is_there)
    }
}

#[cfg(feature = "cli")]
impl super::RateSheet {
    /// The newest row of a table of rates by term. A term that is empty in that row is not on offer.
    pub fn newest(columns: &[&Column]) -> Result<Self, String> {
        let periods = columns.iter().flat_map(|column| &column.observations).map(|observation| observation.period);
        let period = periods.max().ok_or("a rate sheet needs a date, and columns headed like 5y, 10y and 15y")?;
        let mut points: Vec<_> =
            columns.iter().filter_map(|column| Some([term(column)?, column.at(period)?])).collect();
        points.sort_by(|one, other| one[0].total_cmp(&other[0]));
        let rates_pct =
            Curve::try_from(points).map_err(|_| "a rate sheet needs each term once, with a rate in percent")?;
        let date = if let DayOrMonth::Day(day) = period { day } else { period.month().day(1) };
        Ok(Self { date, rates_pct })
    }

    /// The terms that head a column of `text` and have no rate here. The reader knows no column without a number.
    pub fn lacking<'a>(&self, text: &'a str) -> impl Iterator<Item = &'a str> {
        let is_lacking = |years: f64| self.rates_pct.points().iter().all(|[known, _]| *known != years);
        let cells = text.split([',', ';', '\t', '|', '"', '\r', '\n']).map(str::trim);
        cells.filter(move |cell| spelled_term(cell).is_some_and(is_lacking))
    }
}

impl Published {
    /// The yields that a lender reinvests at.
    pub fn yields(&self) -> Curve {
        self.curve.shifted(self.spread_pct / 100.0)
    }

    /// The newest curve that the columns give whole.
    pub fn newest(columns: &[&Column]) -> Result<Self, String> {
        Self::newest_among(columns, |_| true)
    }

    /// The newest curve that the columns give whole, among the periods that `accepts` lets pass.
    pub fn newest_among(columns: &[&Column], accepts: impl Fn(DayOrMonth) -> bool) -> Result<Self, String> {
        let newest = if columns.iter().any(|column| Svensson::is_parameter(column)) {
            Svensson::find(columns)?.latest(accepts)
        } else {
            by_term(columns, accepts)
        };
        let (period, curve) = newest.ok_or("a curve needs the six Svensson parameters or zero rates for at least three different terms, all on one date")?;
        let is_pfandbrief = |column: &&Column| column.is_headed(".S122.");
        if columns.iter().any(is_pfandbrief) != columns.iter().all(is_pfandbrief) {
            return Err("the files mix the Pfandbrief curve with another".into());
        }
        Ok(Self {
            date: period.last_day(),
            curve,
            spread_pct: if is_pfandbrief(&columns[0]) { 0.0 } else { PFANDBRIEF_SPREAD_PCT },
        })
    }
}

/// The years of a zero rate: from the Bundesbank's `R10XX` or `R005X`, the ECB's `SR_1Y6M`, or a heading like `10y`.
fn term(column: &Column) -> Option<f64> {
    let bundesbank = |part: &str| {
        let digits = part.strip_prefix('R')?.strip_suffix('X')?.replace('X', "0");
        Some(f64::from(digits.parse::<u16>().ok().filter(|_| digits.len() == 3)?) / 10.0)
    };
    match column.key() {
        Some(key) if key.contains(".ZST.ZI.") => key.split('.').find_map(bundesbank),
        Some(key) => spelled_term(key.split_once(".SV_C_YM.SR_")?.1),
        None => column.headings().find_map(spelled_term),
    }
}

fn spelled_term(text: &str) -> Option<f64> {
    let (text, mut years) = (text.to_lowercase().replace(' ', "").replace(',', "."), 0.0);
    for part in text.split_inclusive(char::is_alphabetic) {
        let units = [('y', 1.0), ('j', 1.0), ('m', 12.0), ('w', 52.0)];
        years +=
            units.iter().find_map(|&(unit, in_year)| Some(part.strip_suffix(unit)?.parse::<f64>().ok()? / in_year))?;
    }
    (years > 0.0).then(|| round(years, 4))
}

fn by_term(columns: &[&Column], accepts: impl Fn(DayOrMonth) -> bool) -> Option<(DayOrMonth, Curve)> {
    let periods = columns.get(2)?.observations.iter().rev().map(|observation| observation.period);
    periods.filter(|&period| accepts(period)).find_map(|period| {
        let mut points: Vec<[f64; 2]> = columns
            .iter()
            .map(|column| Some([term(column)?, round(column.annually_compounded(column.at(period)?), 4)]))
            .collect::<Option<_>>()?;
        points.sort_by(|one, other| one[0].total_cmp(&other[0]));
        Some((period, Curve::try_from(points).ok()?))
    })
}
