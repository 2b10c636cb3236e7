//! Brings a snapshot up to date from publishers' downloads.

use super::reader::Column;
use super::svensson::Svensson;
use super::{Curve, Series, Snapshot};
use crate::spelling::Period;

/// Mortgage Pfandbriefe of 9 to 10 years lay this far above the federal curve from 1997 to 2020.
const PFANDBRIEF_SPREAD_PCT: f64 = 0.29;

impl Snapshot {
    /// The series that a column is for, by its key or by a heading of the series' own name.
    pub fn series_for(&mut self, column: &Column) -> Option<(&'static str, &mut Series)> {
        let is_for = |name: &str| {
            let (country, fixation) = name.split_once('_').unwrap_or_default();
            let (letter, bundesbank_code) = match fixation {
                "1_to_5y" => ('I', "SUD117"),
                "5_to_10y" => ('O', "SUD118"),
                _ => ('P', "SUD119"),
            };
            let key = format!(".M.{}.B.A2C.{letter}.R.A.2250.EUR.N", country.to_uppercase());
            column.name() == name
                || column
                    .key()
                    .is_some_and(|found| found.ends_with(&key) || (country == "de" && found.ends_with(bundesbank_code)))
        };
        self.all_series().into_iter().find(|(name, _)| is_for(name))
    }

    pub fn is_curve_part(column: &Column) -> bool {
        Svensson::is_parameter(column) || term(column).is_some()
    }

    /// Takes the newest curve that the columns give whole: six Svensson parameters, or zero rates by term.
    pub fn update_curve(&mut self, columns: &[&Column]) -> Result<(), String> {
        let newest = if columns.iter().any(|column| Svensson::is_parameter(column)) {
            Svensson::find(columns)?.latest(|_| true)
        } else {
            by_term(columns)
        };
        let (period, curve) = newest.ok_or("a curve needs the six Svensson parameters or zero rates for at least three different terms, all on one date")?;
        let is_pfandbrief = |column: &&Column| column.is_headed(".S122.");
        if columns.iter().any(is_pfandbrief) != columns.iter().all(is_pfandbrief) {
            return Err("the files mix the Pfandbrief curve with another".into());
        }
        self.curve_date = match period {
            Period::Day(day) => day,
            Period::Month(month) => month.last_day(),
        };
        self.curve_pct = curve;
        self.curve_spread_pct = if is_pfandbrief(&columns[0]) { 0.0 } else { PFANDBRIEF_SPREAD_PCT };
        Ok(())
    }
}

/// The years of a zero rate, from a key with `.ZST.ZI.` and `.R10XX.` or from a heading like `10y`.
fn term(column: &Column) -> Option<f64> {
    let from_key = |key: &str| key.split('.').find_map(|part| part.strip_prefix('R')?.strip_suffix("XX")?.parse().ok());
    column
        .key()
        .filter(|key| key.contains(".ZST.ZI."))
        .map_or_else(|| column.name().strip_suffix('y')?.parse().ok(), from_key)
}

fn by_term(columns: &[&Column]) -> Option<(Period, Curve)> {
    let mut periods = columns.get(2)?.observations.iter().rev().map(|observation| observation.period);
    periods.find_map(|period| {
        let mut points: Vec<[f64; 2]> =
            columns.iter().map(|column| Some([term(column)?, column.at(period)?])).collect::<Option<_>>()?;
        points.sort_by(|one, other| one[0].total_cmp(&other[0]));
        Some((period, Curve::try_from(points).ok()?))
    })
}

impl Series {
    /// This series with `newer`'s months replacing or extending its own; `None` if that leaves a gap.
    pub fn merged(&self, newer: &Self) -> Option<Self> {
        let (first, last) = (self.first.min(newer.first), self.last().max(newer.last()));
        let rates =
            (0..=last.since(first)).map(|offset| first.plus(offset)).map(|month| newer.at(month).or(self.at(month)));
        Some(Self { first, rates_pct: rates.collect::<Option<_>>()? })
    }
}
