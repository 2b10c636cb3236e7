//! The market as a request gives it, filled up from the snapshot.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::path::path;
use crate::calendar::{Day, Month};
use crate::law::Country;
use crate::market::{Curves, Market, Series, Snapshot, effective_pct};
use crate::model::ExpVasicek;
use crate::question::values::{ByTerm, Integer, List, Number};
use crate::refusal::{At, Refusal};

const MOST_MONTHS: usize = 2400;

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

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RateKind {
    Effective,
    Nominal,
}

impl MarketSpec {
    pub fn resolve(&self, as_of: Day, country: &Country, snapshot: &Snapshot) -> Result<Market, Refusal> {
        let curve = |given: &Option<ByTerm>, key| given.as_ref().map(ByTerm::curve).transpose().at(key);
        let window = self.history_months.map(|months| months.0 as usize);
        let months = window.unwrap_or(ExpVasicek::CALIBRATION_MONTHS);
        let own = self.history.as_ref().map(HistorySpec::series);
        let (name, bundled) = snapshot.ten_year_rates(country.series);
        let series = own.as_ref().unwrap_or(bundled);
        // Nothing newer than the day asked about counts, unless that leaves too little to calibrate on.
        let until = as_of.month().max(series.first.plus(Series::FEWEST_MONTHS as i32 - 1));
        let history = series.window(until, months);
        let given_curve = curve(&self.zero_curve_pct, path!(Self: zero_curve_pct))?;
        let spreads = curve(&self.refinancing_spread_pct, path!(Self: refinancing_spread_pct))?;
        let mut market = Market {
            as_of,
            rate: Market::quoted(&history),
            typed_move: None,
            zero_curve: given_curve.clone().unwrap_or_else(|| snapshot.newest_curve().yields()),
            discounts_at_yields: false,
            curves: given_curve.map_or_else(|| Curves::of(snapshot), Curves::Given),
            spreads: spreads.unwrap_or_else(|| snapshot.spreads(until, months)),
            given_mortgage_curve: curve(&self.mortgage_zero_curve_pct, path!(Self: mortgage_zero_curve_pct))?,
            whole_history: series.window(until, window.unwrap_or(MOST_MONTHS)),
            history,
            series: own.is_none().then_some(name),
            is_borrowed: own.is_none() && country.series.is_none(),
        };
        if let Some(rate) = self.mortgage_rate_pct {
            market.set_rate(rate.fraction());
        }
        Ok(market)
    }
}

impl HistorySpec {
    fn series(&self) -> Series {
        let is_nominal = self.kind == Some(RateKind::Nominal);
        let rates = self.rates_pct.0.iter();
        let rates_pct =
            rates.map(|rate| if is_nominal { effective_pct(rate.fraction()) } else { rate.get() }).collect();
        Series { first: self.first, rates_pct }
    }
}
