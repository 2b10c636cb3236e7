//! What does the rate history say?

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::json::Fields;
use super::value::{MarketUsed, VasicekUsed};
use super::{Prepared, Refusal, ready};
use crate::calendar::Month;
use crate::market::{Series, Snapshot};
use crate::math::{percent, round};
use crate::model::calibrate;
use crate::model::{Fit, Outlook, Test};
use crate::valuation::Setting;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    pub market: MarketUsed,
    /// Of the random walk, and the first month that it is estimated from.
    pub volatility_pct: Option<f64>,
    pub volatility_since: Month,
    pub fit: Option<Regression>,
    /// Why there is no fit.
    pub unfit: Option<Refusal>,
    pub history: Series,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Regression {
    pub model: VasicekUsed,
    pub r_squared: f64,
    pub anderson_darling: Test,
    pub kolmogorov_smirnov: Test,
}

impl Regression {
    pub(super) fn new(fit: &Fit) -> Self {
        Self {
            model: VasicekUsed::new(fit.model),
            r_squared: round(fit.r_squared, 6),
            anderson_darling: Test::anderson_darling(&fit.residuals),
            kolmogorov_smirnov: Test::kolmogorov_smirnov(&fit.residuals),
        }
    }
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let setting = Setting::read(fields, "", snapshot)?;
    fields.ignore("right model assumptions simulation market.refinancing_spread_pct market.mortgage_zero_curve_pct");
    let market = &setting.market;
    let fit = calibrate(&market.history);
    ready(&Answer {
        market: MarketUsed::new(&setting),
        volatility_pct: Outlook::NO_TREND.fit(market).ok().map(|model| percent(model.volatility())),
        volatility_since: market.whole_history.first,
        fit: fit.as_ref().ok().map(Regression::new),
        unfit: fit.err(),
        history: setting.market.history,
    })
}
