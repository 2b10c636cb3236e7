//! A zero curve from publishers' columns: six Svensson parameters, or zero rates by term.

use super::Curve;
use super::reader::Column;
use super::svensson::Svensson;
use crate::calendar::Day;
use crate::spelling::Period;

/// Mortgage Pfandbriefe of 9 to 10 years lay this far above the federal curve from 1997 to 2020.
const PFANDBRIEF_SPREAD_PCT: f64 = 0.29;

pub struct Published {
    pub date: Day,
    pub curve: Curve,
    /// To be added for it to stand in for Pfandbrief yields.
    pub spread_pct: f64,
}

pub fn is_curve_part(column: &Column) -> bool {
    Svensson::is_parameter(column) || term(column).is_some()
}

impl Published {
    /// The newest curve that the columns give whole.
    pub fn newest(columns: &[&Column]) -> Result<Self, String> {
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
        Ok(Self {
            date: period.last_day(),
            curve,
            spread_pct: if is_pfandbrief(&columns[0]) { 0.0 } else { PFANDBRIEF_SPREAD_PCT },
        })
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
