//! `r' = r + s e / √12` for the market's mortgage rate: no trend, and no level to return to.

use std::sync::Arc;

use super::Process;
use super::kind::{Dynamics, Forecast, Kind, too_short};
use crate::market::Market;
use crate::math::round;
use crate::refusal::Refusal;
use crate::terms::{Term, Terms};

const MOST_VOLATILITY: f64 = 0.03;
/// The standard deviation `s` of a year's change.
pub const VOLATILITY: Term = Term::percent("volatility_pct", 0.0, 100.0 * MOST_VOLATILITY);

pub const KIND: Kind = Kind { name: "random_walk", terms: &[VOLATILITY], volatility: VOLATILITY, fit };

fn fit(given: &Terms, market: &Market) -> Result<(Terms, Dynamics), Refusal> {
    let estimate = || market.volatility().map(|volatility| round(volatility.min(MOST_VOLATILITY), 6));
    let volatility = given.number(&VOLATILITY).or_else(estimate).ok_or_else(|| too_short(&market.whole_history))?;
    Ok((Terms::NONE.with_number(&VOLATILITY, volatility), Dynamics::Forecast(Arc::new(RandomWalk { volatility }))))
}

struct RandomWalk {
    volatility: f64,
}

impl Forecast for RandomWalk {
    fn process(&self, today: f64, lead: f64, steps: usize) -> Result<Process, Refusal> {
        Ok(Process {
            lead,
            means: vec![today; steps],
            ar_coefficient: 1.0,
            innovation_sd: self.volatility / 12_f64.sqrt(),
        })
    }

    fn rate(&self, state: f64) -> f64 {
        state
    }

    fn state(&self, rate: f64) -> f64 {
        rate
    }

    fn expected(&self, rate: f64, _: f64) -> f64 {
        rate
    }

    fn is_additive(&self) -> bool {
        true
    }

    fn span(&self, rate: f64) -> [f64; 2] {
        [rate.min(0.0) - 0.01, rate + 0.04]
    }
}
