//! What a rate model declares and implements, so that any valuation can run on it.

use std::sync::Arc;

use super::{HullWhite, Process};
use crate::market::{Market, Series};
use crate::refusal::{Reason, Refusal};
use crate::terms::{Term, Terms};

/// A kind of rate model, as requests name it.
pub struct Kind {
    pub name: &'static str,
    pub terms: &'static [Term],
    /// The parameter that sets the model's volatility.
    pub volatility: Term,
    /// Calibrates what is not given, and returns all parameters.
    pub fit: fn(&Terms, &Market) -> Fitted,
}

pub type Fitted = Result<(Terms, Dynamics), Refusal>;

/// A forecast of the ten-year mortgage rate, as a rising function of one Gaussian state.
pub trait Forecast: Send + Sync {
    /// The state at `steps` times a month apart, the first of them `lead` months after a day with this rate.
    fn process(&self, today: f64, lead: f64, steps: usize) -> Result<Process, Refusal>;

    fn rate(&self, state: f64) -> f64;

    fn state(&self, rate: f64) -> f64;

    /// The mean of the rate, this many months after a day with this rate.
    fn expected(&self, rate: f64, months: f64) -> f64;

    /// Whether the state is the rate itself, and moves in the same way at every level.
    fn is_additive(&self) -> bool {
        false
    }

    /// The states between which the rule for a loan at this rate lies.
    fn span(&self, rate: f64) -> [f64; 2];
}

#[derive(Clone)]
pub enum Dynamics {
    /// Rates follow a forecast, and today's curve only discounts.
    Forecast(Arc<dyn Forecast>),
    /// Rates follow what today's curve implies.
    Implied(HullWhite),
}

pub(super) fn too_short(history: &Series) -> Refusal {
    Reason::new("history_short", "has {} months, and the calibration needs at least {}")
        .with(&history.rates_pct.len())
        .with(&Series::FEWEST_MONTHS)
        .at("market.history")
}
