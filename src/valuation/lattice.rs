//! The Black-Derman-Toy lattice for a market, and the volatility that it is built with.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::market::{Curve, Market};
use crate::math::{percent, round};
use crate::model::{Lattice, NotPositive, Outlook, Swaption, Volatility};
use crate::refusal::{Reason, Refusal};

/// The yearly rate at which the volatility falls with the term, unless another is given.
const DECAY: f64 = 0.03;

pub enum VolatilitySource {
    /// As many basis points a year as history shows, at today's level of rates.
    History {
        decay: Option<f64>,
    },
    Level {
        level: f64,
        decay: Option<f64>,
    },
    Swaptions {
        quotes: Vec<Swaption>,
        decay: Option<f64>,
    },
    ByTerm(Curve),
}

/// The lattice's volatility. It is empty where the request gave the volatility term by term.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct BdtUsed {
    pub volatility_pct: Option<f64>,
    pub decay: Option<f64>,
    pub swaption_error_pct: Option<f64>,
}

impl VolatilitySource {
    pub fn calibrate(&self, market: &Market) -> Result<(Volatility, BdtUsed), Refusal> {
        let ([level, decay], error) = match self {
            Self::ByTerm(curve) => return Ok((Volatility::Given(curve.clone()), BdtUsed::default())),
            Self::Level { level, decay } => ([*level, decay.unwrap_or(DECAY)], None),
            Self::History { decay } => {
                let level = Outlook::FORWARD.fit(market)?.volatility() / market.positive_rate()?;
                ([level.min(0.5), decay.unwrap_or(DECAY)], None)
            }
            Self::Swaptions { quotes, decay } => {
                let fitted = Volatility::fit(&market.mortgage_curve(), quotes, decay.unwrap_or(DECAY));
                fitted.map(|(point, error)| (point, Some(error))).map_err(|fault| explain(fault, market))?
            }
        };
        let used = BdtUsed {
            volatility_pct: Some(percent(level)),
            decay: Some(round(decay, 6)),
            swaption_error_pct: error.map(percent),
        };
        Ok((Volatility::Decaying { level, decay }, used))
    }
}

/// The lattice on the market's mortgage curve, moved by `shift`.
pub fn fit_lattice(market: &Market, shift: f64, volatility: &Volatility, steps: usize) -> Result<Lattice, Refusal> {
    market.check_mortgage_curve()?;
    Lattice::fit(&market.mortgage_curve().shifted(shift), volatility, steps).map_err(|fault| explain(fault, market))
}

fn explain(NotPositive(month): NotPositive, market: &Market) -> Refusal {
    let field =
        if market.has_own_mortgage_curve() { "market.mortgage_zero_curve_pct" } else { "market.mortgage_rate_pct" };
    let message = "implies a rate of zero or less in month {}, and the lattice has positive rates only";
    Reason::new("forward_not_positive", message).with(&month).at(field)
}
