//! What does the rate history say?

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::context::{Context, Question};
use super::job::{Prepared, ready};
use super::request::paths;
use super::request::setting::SettingSpec;
use super::used::{MarketUsed, VasicekUsed};
use crate::calendar::Month;
use crate::market::Series;
use crate::math::{percent, round};
use crate::model::{Fit, Outlook, Test, calibrate};
use crate::refusal::Refusal;

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct CalibrationRequest {
    #[serde(rename = "..")]
    #[schemars(flatten)]
    pub setting: SettingSpec,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    pub market: MarketUsed,
    /// The yearly volatility of the random walk, which is estimated from `volatility_since` on.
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
    pub fn new(fit: &Fit) -> Self {
        Self {
            model: VasicekUsed::new(fit.model),
            r_squared: round(fit.r_squared, 6),
            anderson_darling: Test::anderson_darling(&fit.residuals),
            kolmogorov_smirnov: Test::kolmogorov_smirnov(&fit.residuals),
        }
    }
}

impl Question for CalibrationRequest {
    type Answer = Answer;

    fn prepare(&self, context: &Context) -> Prepared<Answer> {
        let setting = self.setting.resolve(context)?;
        context.ignore(paths!(SettingSpec: right, model, assumptions, simulation));
        context.ignore(paths!(SettingSpec: market.refinancing_spread_pct, market.mortgage_zero_curve_pct));
        let market = &setting.market;
        let fit = calibrate(&market.history);
        ready(Answer {
            market: MarketUsed::new(&setting),
            volatility_pct: Outlook::NO_TREND.fit(market).ok().map(|model| percent(model.volatility())),
            volatility_since: market.whole_history.first,
            fit: fit.as_ref().ok().map(Regression::new),
            unfit: fit.err(),
            history: setting.market.history,
        })
    }
}
