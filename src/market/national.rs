//! What the snapshot holds of a country beside the German and Dutch series, and a bank's own rates.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Curve, Published, Series, effective_pct};
use crate::calendar::Day;

/// How a series states its rates.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RateKind {
    Effective,
    Nominal,
}

impl RateKind {
    /// A series of this kind as effective rates.
    pub fn effective(self, mut series: Series) -> Series {
        if self == Self::Nominal {
            series.rates_pct.iter_mut().for_each(|rate| *rate = effective_pct(*rate / 100.0));
        }
        series
    }
}

/// One country's market.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct National {
    /// The standard deviation of a year's change in points, for as long as the average's history is too short to tell.
    pub volatility_pct: f64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub average: Option<Average>,
    /// Rates by length of fix, less the average. Without them the German ones apply.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spreads_pct: Option<Curve>,
    /// The zero curve of a country outside the euro area.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub curve: Option<Published>,
}

/// The average rate of a country's new mortgages, as it is published.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Average {
    pub source: String,
    pub kind: RateKind,
    /// The length of fix that the average is taken to be for.
    pub fixed_years: f64,
    pub series: Series,
}

/// A bank's own nominal rates by length of fix.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RateSheet {
    pub date: Day,
    pub rates_pct: Curve,
}

impl National {
    /// Names the first field that is beyond its limits.
    pub(super) fn check(&self) -> Result<(), &'static str> {
        let is_wild = |spreads: &Curve| spreads.points().iter().any(|[_, pct]| pct.abs() > 5.0);
        if !(0.0..=3.0).contains(&self.volatility_pct) {
            Err("volatility_pct must lie between 0 and 3")
        } else if self.average.as_ref().is_some_and(|average| !(1.0..=40.0).contains(&average.fixed_years)) {
            Err("average.fixed_years must lie between 1 and 40")
        } else if self.spreads_pct.as_ref().is_some_and(is_wild) {
            Err("spreads_pct must lie between -5 and 5")
        } else if self.curve.as_ref().is_some_and(|curve| curve.spread_pct.abs() > 5.0) {
            Err("curve.spread_pct must lie between -5 and 5")
        } else {
            Ok(())
        }
    }
}

impl RateSheet {
    pub(super) fn check(&self) -> Result<(), &'static str> {
        let is_sound = |&[years, pct]: &[f64; 2]| years > 0.0 && years <= 40.0 && (0.1..=25.0).contains(&pct);
        let all = self.rates_pct.points().iter().all(is_sound);
        all.then_some(()).ok_or("rates_pct must be for fixes of up to 40 years, and lie between 0.1 and 25")
    }
}
