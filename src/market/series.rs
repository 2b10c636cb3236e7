use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::calendar::{Day, Month};

/// Rates in percent for consecutive months.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Series {
    pub first: Month,
    pub rates_pct: Vec<f64>,
}

impl Series {
    /// No model is estimated from fewer months than this.
    pub const FEWEST_MONTHS: usize = 36;
    pub const MOST_MONTHS: usize = 2400;

    pub fn last(&self) -> Month {
        self.first.plus(self.rates_pct.len() as i32 - 1)
    }

    pub fn at(&self, month: Month) -> Option<f64> {
        self.rates_pct.get(usize::try_from(month.since(self.first)).ok()?).copied()
    }

    /// The nominal rate on a day, in percent: linear between the middles of the months, and flat beyond the series.
    pub fn nominal_pct_on(&self, day: Day) -> f64 {
        let month = if day.number() < 15 { day.month().plus(-1) } else { day.month() };
        let [this, next] = [month, month.plus(1)]
            .map(|month| 100.0 * self.at(month.clamp(self.first, self.last())).map_or(0.0, nominal));
        this + (next - this) * day.years_since(month.day(15)) / month.plus(1).day(15).years_since(month.day(15))
    }

    /// The newest `months` observations that are not after `until`; fewer where there are no more.
    pub fn window(&self, until: Month, months: usize) -> Self {
        let end = (until.since(self.first) + 1).clamp(0, self.rates_pct.len() as i32) as usize;
        let start = end.saturating_sub(months);
        Self { first: self.first.plus(start as i32), rates_pct: self.rates_pct[start..end].to_vec() }
    }

    /// The series with each month replaced by the median of itself and its two neighbours, so that a single stray month
    /// drops out.
    pub fn median_filtered(&self) -> Self {
        let mut rates_pct = self.rates_pct.clone();
        for (index, three) in self.rates_pct.windows(3).enumerate() {
            rates_pct[index + 1] = three[1].clamp(three[0].min(three[2]), three[0].max(three[2]));
        }
        Self { first: self.first, rates_pct }
    }

    /// The root mean square of the nominal rate's twelve-month changes, after the median filter and without the two
    /// ends, which it cannot check. Monthly changes would understate the volatility, as the series are averages.
    pub fn yearly_volatility(&self) -> Option<f64> {
        let rates: Vec<f64> = self.median_filtered().rates_pct.windows(3).map(|three| nominal(three[1])).collect();
        let squares: Vec<f64> = rates.windows(13).map(|year| (year[12] - year[0]) * (year[12] - year[0])).collect();
        (self.rates_pct.len() >= Self::FEWEST_MONTHS).then(|| crate::math::mean(&squares).sqrt())
    }

    pub fn months(&self) -> impl Iterator<Item = (Month, f64)> {
        (0..).zip(&self.rates_pct).map(|(offset, &rate)| (self.first.plus(offset), rate))
    }
}

/// The nominal rate, as a fraction, whose monthly compounding gives this effective percentage.
pub fn nominal(effective_pct: f64) -> f64 {
    12.0 * libm::expm1(libm::log1p(effective_pct / 100.0) / 12.0)
}

/// The inverse of [`nominal`].
pub fn effective_pct(nominal: f64) -> f64 {
    100.0 * libm::expm1(12.0 * libm::log1p(nominal / 12.0))
}
