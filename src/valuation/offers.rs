//! The rates that a borrower is offered, by month, term and state.

use std::ops::RangeInclusive;

use super::Setting;
use crate::math::{bisect, normal_cdf, normal_quantile};
use crate::model::{Dynamics, Model, Process};
use crate::refusal::Refusal;

/// Beyond the last month of the longest loan that starts latest.
const MOST_MONTHS: i32 = 1100;

#[derive(Clone)]
pub struct Offers {
    pub model: Model,
    pub floor: f64,
    today: f64,
    /// By term in months.
    spreads: Vec<f64>,
    /// Under an implied model, by month: the discount factor, and the sum of those so far.
    discounts: Vec<Discount>,
}

#[derive(Clone, Copy)]
struct Discount {
    factor: f64,
    sum: f64,
}

impl Offers {
    pub fn new(setting: &Setting) -> Result<Self, Refusal> {
        let (market, model) = (&setting.market, setting.outlook.fit(&setting.market)?);
        let (mut today, mut discounts, mut sum) = (market.rate, Vec::new(), 0.0);
        match &model.dynamics {
            Dynamics::Forecast(_) => today = market.positive_rate()?,
            Dynamics::Implied(model) => discounts.extend((0..=MOST_MONTHS).map(|month| {
                let factor = model.curve.discount(month);
                sum += factor;
                Discount { factor, sum }
            })),
        }
        let spreads = (0..=MOST_MONTHS).map(|term| market.spread(term.into())).collect();
        Ok(Self { model, today, floor: setting.assumptions.floor_pct / 100.0, spreads, discounts })
    }

    pub fn spread(&self, term: i32) -> f64 {
        self.spreads[term.clamp(0, MOST_MONTHS) as usize]
    }

    /// For a fix of `term` months that is agreed `month` months from today.
    pub fn rate(&self, month: i32, term: i32, state: f64) -> f64 {
        match &self.model.dynamics {
            Dynamics::Forecast(forecast) => (forecast.rate(state) + self.spread(term)).max(self.floor),
            Dynamics::Implied(model) => {
                let term = term.clamp(1, MOST_MONTHS / 2);
                let month = month.clamp(0, MOST_MONTHS - term);
                let [start, end] = [month, month + term].map(|month| self.discounts[month as usize]);
                let forward = 12.0 * (start.factor - end.factor) / (end.sum - start.sum);
                forward + state * model.loading(term) * 12.0 / f64::from(term)
            }
        }
    }

    /// The state in these months from today.
    pub fn states(&self, months: RangeInclusive<i32>) -> Result<Process, Refusal> {
        match &self.model.dynamics {
            Dynamics::Forecast(forecast) => forecast.process(self.today, months),
            Dynamics::Implied(model) => Ok(model.process(months)),
        }
    }

    /// The rate, for a fix agreed in `month`, that this share of all futures stays under.
    pub fn quantiles(&self, month: i32, term: i32) -> Result<impl Fn(f64) -> f64, Refusal> {
        let process = self.states(month..=month)?;
        let (mean, deviation) = (process.means[0], process.deviation(0));
        Ok(move |level| self.rate(month, term, mean + normal_quantile(level) * deviation))
    }

    /// The state in which that rate is offered.
    pub fn state_for(&self, month: i32, term: i32, rate: f64) -> f64 {
        bisect(-20.0, 2.0, |state| self.rate(month, term, state) > rate)
    }

    /// The chance that the rate then lies above this one.
    pub fn chance_above(&self, month: i32, term: i32, rate: f64) -> Result<f64, Refusal> {
        let process = self.states(month..=month)?;
        let (gap, deviation) = (process.means[0] - self.state_for(month, term, rate), process.deviation(0));
        Ok(if deviation > 0.0 { normal_cdf(gap / deviation) } else { f64::from(u8::from(gap > 1e-9)) })
    }

    /// The mean over all futures of something that depends on that rate.
    pub fn expect(&self, month: i32, term: i32, of: impl Fn(f64) -> f64) -> Result<f64, Refusal> {
        const SLICES: u32 = 400;
        let quantile = self.quantiles(month, term)?;
        let sum: f64 = (0..SLICES).map(|slice| of(quantile((f64::from(slice) + 0.5) / f64::from(SLICES)))).sum();
        Ok(sum / f64::from(SLICES))
    }
}
