//! An outlook on rates: which model, with which parameters. A model is one file that declares a
//! [`Kind`], and an entry in [`KINDS`].

use std::sync::Arc;

use super::{HullWhite, Process, exp_vasicek, hull_white, random_walk};
use crate::market::{Market, Series};
use crate::refusal::{Reason, Refusal};
use crate::terms::{Term, Terms};

pub const KINDS: &[&Kind] = &[&random_walk::KIND, &exp_vasicek::KIND, &hull_white::KIND];

pub struct Kind {
    pub name: &'static str,
    pub terms: &'static [Term],
    /// The term that says how wild the market is.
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
    Forecast(Arc<dyn Forecast>),
    /// What today's curve implies.
    Implied(HullWhite),
}

/// A model and the parameters that are set. The others are calibrated.
#[derive(Clone)]
pub struct Outlook {
    pub kind: &'static Kind,
    pub terms: Terms,
}

/// An outlook with all its parameters.
#[derive(Clone)]
pub struct Model {
    pub kind: &'static Kind,
    pub parameters: Terms,
    pub dynamics: Dynamics,
}

impl Outlook {
    pub const NO_TREND: Self = Self { kind: &random_walk::KIND, terms: Terms::NONE };
    pub const STUDY: Self = Self { kind: &exp_vasicek::KIND, terms: Terms::NONE };
    pub const FORWARD: Self = Self { kind: &hull_white::KIND, terms: Terms::NONE };

    pub fn fit(&self, market: &Market) -> Result<Model, Refusal> {
        let (parameters, dynamics) = (self.kind.fit)(&self.terms, market)?;
        Ok(Model { kind: self.kind, parameters, dynamics })
    }

    pub fn is(&self, other: &Self) -> bool {
        self.kind.name == other.kind.name
    }

    pub fn with_volatility(&self, volatility: f64) -> Self {
        Self { kind: self.kind, terms: self.terms.clone().with_number(&self.kind.volatility, volatility) }
    }
}

impl Model {
    pub fn volatility(&self) -> f64 {
        self.parameters.number(&self.kind.volatility).unwrap_or(0.0)
    }

    /// The level that rates are drawn to, where there is one.
    pub fn long_run(&self) -> Option<f64> {
        self.parameters.number(&exp_vasicek::LONG_RUN)
    }
}

pub(super) fn too_short(history: &Series) -> Refusal {
    Reason::new("history_short", "has {} months, and the calibration needs at least {}")
        .with(&history.rates_pct.len())
        .with(&Series::FEWEST_MONTHS)
        .at("market.history")
}
