//! The outlook that today's curve implies: the Hull-White model, with its parameters and their defaults.

use super::HullWhite;
use super::kind::{Dynamics, Kind, too_short};
use crate::market::Market;
use crate::refusal::Refusal;
use crate::terms::{Term, Terms};

const MOST_VOLATILITY: f64 = 0.03;
const MEAN_REVERSION: Term = Term::number("mean_reversion", 0.0, 1.0);
const VOLATILITY: Term = Term::percent("volatility_pct", 0.0, 100.0 * MOST_VOLATILITY);

pub const KIND: Kind = Kind { name: "hull_white", terms: &[MEAN_REVERSION, VOLATILITY], volatility: VOLATILITY, fit };

fn fit(given: &Terms, market: &Market) -> Result<(Terms, Dynamics), Refusal> {
    let mean_reversion = given.number(&MEAN_REVERSION).unwrap_or(0.03);
    let estimate = || {
        let variance = market.stated_volatility.map(|stated| stated * stated);
        let variance = variance.or_else(|| HullWhite::yearly_variance(&market.history))?;
        Some(HullWhite::volatility_for(variance, mean_reversion).min(MOST_VOLATILITY))
    };
    let volatility = given.number(&VOLATILITY).or_else(estimate).ok_or_else(|| too_short(&market.history))?;
    let parameters = Terms::NONE.with_number(&MEAN_REVERSION, mean_reversion).with_number(&VOLATILITY, volatility);
    Ok((parameters, Dynamics::Implied(HullWhite { curve: market.mortgage_curve(), mean_reversion, volatility })))
}
