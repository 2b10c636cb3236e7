//! A country's market rate on a day, and what is known of where it comes from.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Series, nominal};
use crate::calendar::{Day, Month};
use crate::math::round;

/// Data that is older than this many months no longer passes for the market.
pub const FRESH_MONTHS: i32 = 4;

/// What a market rate rests on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RateBasis {
    /// The rate is the request's own.
    Given,
    /// The country has no rate, so the borrower's offer is taken for the market's.
    Offer,
    /// The rate is that of a bank's rate sheet.
    RateSheet,
    /// The rate is the last published average, brought forward by the yields since.
    Estimate,
    /// The rate is the last published average.
    Published,
    /// The country has no rate for the day, and another stands in.
    StandIn,
}

/// The market rate that the data gives, whatever a request puts in its place.
#[derive(Clone)]
pub struct Benchmark {
    pub basis: RateBasis,
    /// The nominal rate, as a fraction.
    pub rate: f64,
    /// The day that the rate is for. A month's average counts as that of its middle.
    pub date: Day,
    /// The length of fix that the rate is for. Spreads are counted from it.
    pub fixed_months: i32,
    /// The effective averages up to the day of the question.
    pub averages: Series,
    /// The name and the publisher of those averages, unless they are the request's own.
    pub origin: Option<(String, String)>,
}

impl Benchmark {
    /// The last of these averages.
    pub fn published(averages: Series, fixed_months: i32, origin: Option<(String, String)>) -> Self {
        let (rate, date) = (quoted(&averages), averages.last().day(15));
        Self { basis: RateBasis::Published, rate, date, fixed_months, averages, origin }
    }

    /// The last average, as a borrower would be quoted it.
    pub fn published_rate(&self) -> f64 {
        quoted(&self.averages)
    }

    /// The last month of which mortgage rates themselves are known. Yields alone do not keep a rate fresh.
    pub fn month(&self) -> Month {
        if self.basis == RateBasis::RateSheet { self.date.month() } else { self.averages.last() }
    }

    /// How far the rate had come from the last average by a day. It is taken to have moved evenly.
    pub(super) fn move_by(&self, day: Day) -> f64 {
        let from = self.averages.last().day(15).min(self.date.plus_days(-1));
        (day.years_since(from) / self.date.years_since(from)).clamp(0.0, 1.0) * (self.rate - self.published_rate())
    }
}

pub fn is_stale(month: Month, as_of: Day) -> bool {
    as_of.month().since(month) > FRESH_MONTHS
}

/// A rate to a hundredth of a point, as banks quote it.
pub(super) fn as_quoted(rate: f64) -> f64 {
    round(100.0 * rate, 2) / 100.0
}

fn quoted(averages: &Series) -> f64 {
    averages.rates_pct.last().map_or(0.0, |&rate| as_quoted(nominal(rate)))
}
