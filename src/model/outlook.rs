//! An outlook on rates: which model, with which parameters. A model is one file that declares a
//! [`Kind`], and an entry in [`KINDS`].

use super::kind::{Dynamics, Kind};
use super::{exp_vasicek, forward_rates, random_walk};
use crate::market::Market;
use crate::refusal::Refusal;
use crate::terms::Terms;

pub const KINDS: &[&Kind] = &[&random_walk::KIND, &exp_vasicek::KIND, &forward_rates::KIND];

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
    pub const FORWARD: Self = Self { kind: &forward_rates::KIND, terms: Terms::NONE };

    pub fn fit(&self, market: &Market) -> Result<Model, Refusal> {
        let (parameters, dynamics) = (self.kind.fit)(&self.terms, market)?;
        Ok(Model { kind: self.kind, parameters, dynamics })
    }

    pub fn is(&self, other: &Self) -> bool {
        self.kind.name == other.kind.name
    }

    /// The study's model, drawn to this level. Where this outlook is that model, its other parameters stay.
    pub fn with_long_run(&self, rate: f64) -> Self {
        let terms = if self.is(&Self::STUDY) { self.terms.clone() } else { Terms::NONE };
        Self {
            kind: &exp_vasicek::KIND,
            terms: terms.without(&exp_vasicek::ALPHA).with_number(&exp_vasicek::LONG_RUN, rate),
        }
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
