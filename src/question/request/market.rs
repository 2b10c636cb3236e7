//! The market as a request gives it, filled up from the snapshot.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::path::path;
use crate::calendar::{Day, Month};
use crate::law::Country;
use crate::market::{Curves, Lookup, Market, RateKind, Series};
use crate::question::context::Context;
use crate::question::values::{ByTerm, Integer, List, Number};
use crate::refusal::{At, Refusal};

const MOST_MONTHS: usize = Series::MOST_MONTHS;

/// Today's market. What is left out comes from the snapshot.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Market")]
pub struct MarketSpec {
    pub mortgage_rate_pct: Option<Number<1, 2500, 100>>,
    pub zero_curve_pct: Option<ByTerm>,
    pub refinancing_spread_pct: Option<ByTerm>,
    pub history: Option<HistorySpec>,
    pub history_months: Option<Integer<{ Series::FEWEST_MONTHS as u64 }, { MOST_MONTHS as u64 }>>,
    pub mortgage_zero_curve_pct: Option<ByTerm>,
    pub term_discount_bp: Option<ByTerm>,
}

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct HistorySpec {
    pub first: Month,
    pub rates_pct: List<Number<-10, 25>, 1, MOST_MONTHS>,
    pub kind: Option<RateKind>,
}

impl MarketSpec {
    pub fn resolve(&self, as_of: Day, country: &Country, context: &Context) -> Result<Market, Refusal> {
        let curve = |given: &Option<ByTerm>, key| given.as_ref().map(ByTerm::curve).transpose().at(key);
        let lookup = Lookup {
            country: country.code,
            as_of,
            own_history: self.history.as_ref().map(HistorySpec::series),
            window: self.history_months.map(|months| months.0 as usize),
            reading: context.defaults.reading,
        };
        let mut market = lookup.market(context.snapshot);
        if let Some(given) = curve(&self.zero_curve_pct, path!(Self: zero_curve_pct))? {
            (market.zero_curve, market.curves) = (given.clone(), Curves::Given(given));
        }
        if let Some(given) = curve(&self.refinancing_spread_pct, path!(Self: refinancing_spread_pct))? {
            market.spreads = given;
        }
        market.given_mortgage_curve = curve(&self.mortgage_zero_curve_pct, path!(Self: mortgage_zero_curve_pct))?;
        if let Some(rate) = self.mortgage_rate_pct {
            market.set_rate(rate.fraction());
        }
        Ok(market)
    }
}

impl HistorySpec {
    fn series(&self) -> Series {
        let series = Series { first: self.first, rates_pct: self.rates_pct.0.iter().map(|rate| rate.get()).collect() };
        self.kind.unwrap_or(RateKind::Effective).effective(series)
    }
}
