use std::iter::successors;

use super::Process;
use crate::market::{Curve, Series, nominal};
use crate::math::mean;

/// The one-factor Hull-White model, which reprices its curve exactly. The state is the short rate
/// less today's forward rate for that month.
#[derive(Clone, Debug)]
pub struct HullWhite {
    pub curve: Curve,
    /// The yearly speed at which the state returns to nil.
    pub mean_reversion: f64,
    /// The yearly volatility of the short rate, as a fraction.
    pub volatility: f64,
}

/// The integral of `exp(-rate * t)` from 0 to `years`.
fn decay_integral(rate: f64, years: f64) -> f64 {
    if rate * years < 1e-12 { years } else { -libm::expm1(-rate * years) / rate }
}

impl HullWhite {
    /// The mean square of the rate's twelve-month changes. Averaging over banks and weeks smooths away monthly ones.
    pub(super) fn yearly_variance(history: &Series) -> Option<f64> {
        let squares: Vec<f64> = history
            .rates_pct
            .windows(13)
            .map(|year| nominal(year[12]) - nominal(year[0]))
            .map(|change| change * change)
            .collect();
        (squares.len() >= 24).then(|| mean(&squares))
    }

    /// The volatility under which the ten-year rate's change in a year has this variance.
    pub(super) fn volatility_for(variance: f64, mean_reversion: f64) -> f64 {
        let response = decay_integral(mean_reversion, 10.0) / 10.0;
        (variance / decay_integral(2.0 * mean_reversion, 1.0)).sqrt() / response
    }

    fn variance(&self, month: f64) -> f64 {
        self.volatility * self.volatility * decay_integral(2.0 * self.mean_reversion, month / 12.0)
    }

    /// By how much the log price of a bond of this term falls for each unit of the state.
    pub fn loading(&self, term: impl Into<f64>) -> f64 {
        decay_integral(self.mean_reversion, term.into() / 12.0)
    }

    /// The price in `month` of a euro due `term` months later.
    pub fn bond(&self, month: f64, term: impl Into<f64>, state: f64) -> f64 {
        let term = term.into();
        self.bonds(month, term).next().unwrap_or_default() * libm::exp(-self.loading(term) * state)
    }

    /// The prices in `month` and in state zero of the euros that are due monthly from `term` months later on.
    pub fn bonds(&self, month: f64, term: f64) -> impl Iterator<Item = f64> {
        let log_discount = |months: f64| self.curve.log_discount(months / 12.0);
        let (today, variance) = (log_discount(month), self.variance(month));
        let (monthly, decay) = (self.loading(1), self.decay(1.0));
        let loadings = successors(Some(self.loading(term)), move |loading| Some(monthly + decay * loading));
        (0..).zip(loadings).map(move |(later, loading)| {
            libm::exp(log_discount(month + term + f64::from(later)) - today - 0.5 * loading * loading * variance)
        })
    }

    /// The state's law under the forward measure of the last step. With the bond that matures then as the numéraire, a
    /// payment's value depends on the state alone and not on the path to it.
    pub fn process(&self, lead: f64, steps: usize) -> Process {
        let mean = |step: usize| -self.loading((steps - 1 - step) as i32) * self.variance(lead + step as f64);
        Process {
            lead,
            means: (0..steps).map(mean).collect(),
            ar_coefficient: self.decay(1.0),
            innovation_sd: self.variance(1.0).sqrt(),
        }
    }

    /// How much of the state is left after `months`.
    pub fn decay(&self, months: f64) -> f64 {
        libm::exp(-self.mean_reversion * months / 12.0)
    }
}
