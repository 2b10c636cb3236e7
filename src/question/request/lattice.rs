//! The `bdt` model of a request.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::later::TAG;
use super::path::{path, paths};
use crate::market::Curve;
use crate::model::Swaption;
use crate::question::values::{ByTerm, List, Number, SharePct, Years, needs_one_of};
use crate::refusal::{At, Reason, Refusal};
use crate::valuation::lattice::VolatilitySource;

/// The Black-Derman-Toy lattice. Its volatility is a level, a curve, or fitted to swaptions.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Lattice")]
pub struct LatticeSpec {
    pub r#type: Option<LatticeKind>,
    pub volatility_pct: Option<SharePct>,
    pub decay: Option<Number<0, 1>>,
    pub volatilities_pct: Option<ByTerm>,
    pub swaptions: Option<List<SwaptionSpec, 1, 30>>,
}

#[derive(Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum LatticeKind {
    Bdt,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct SwaptionSpec {
    pub expiry_years: Years<20>,
    pub tenor_years: Years<30>,
    pub volatility_pct: Number<1, 1000, 10>,
}

impl LatticeSpec {
    pub fn resolve(&self) -> Result<VolatilitySource, Refusal> {
        let decay = self.decay.map(Number::get);
        let swaption = |quote: &SwaptionSpec| Swaption {
            expiry: quote.expiry_years.months() as usize,
            tenor: quote.tenor_years.months() as usize,
            volatility: quote.volatility_pct.fraction(),
        };
        match (self.volatility_pct, &self.volatilities_pct, &self.swaptions) {
            (None, None, None) => Ok(VolatilitySource::History { decay }),
            (Some(level), None, None) => Ok(VolatilitySource::Level { level: level.fraction(), decay }),
            (None, None, Some(List(quotes))) => {
                Ok(VolatilitySource::Swaptions { quotes: quotes.iter().map(swaption).collect(), decay })
            }
            (None, Some(_), None) if decay.is_some() => {
                Err(Reason::unknown(&[TAG, path!(Self: volatilities_pct)]).at(path!(Self: decay)))
            }
            (None, Some(by_term), None) => {
                let shape = "[years, percent] pairs by rising term, with percent from 0 to 100";
                let curve = by_term.read(shape, |points| Curve::within(points, SharePct::RANGE));
                curve.map(VolatilitySource::ByTerm).at(path!(Self: volatilities_pct))
            }
            _ => Err(needs_one_of(paths!(Self: volatility_pct, volatilities_pct, swaptions)).at("")),
        }
    }
}
