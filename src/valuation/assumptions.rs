use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Where the gap between the ten-year rate and the rate for the remaining term comes from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RefinancingRates {
    Spreads,
    Curve,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum DiscountTo {
    Today,
    Exercise,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Assumptions {
    pub refinancing: RefinancingRates,
    pub default_pct: f64,
    pub floor_pct: f64,
    pub floor_trigger: f64,
    pub switching_cost: f64,
    pub discount_to: DiscountTo,
    /// By how much the borrower's offers lie above the market's. Unless it is given, an offer in hand shows it.
    pub margin_pct: Option<f64>,
    /// The yearly chance of selling the home.
    pub moving_pct: f64,
    /// Whether the switching costs are added to the new loan.
    pub costs_financed: bool,
}

impl Assumptions {
    /// The chance of not defaulting within `months`.
    pub fn survival(&self, months: f64) -> f64 {
        libm::pow(1.0 - self.default_pct / 100.0, months / 12.0)
    }

    pub fn margin(&self) -> Option<f64> {
        self.margin_pct.map(|pct| pct / 100.0)
    }

    /// The same for an average borrower who stays, and pays the costs from the pocket.
    pub fn impersonal(self) -> Self {
        Self { margin_pct: None, moving_pct: 0.0, costs_financed: false, ..self }
    }

    /// The `moving_pct` of someone who stays this many years on average.
    #[cfg(any(feature = "web", test, fuzzing))]
    pub fn moving_pct_for(years: f64) -> f64 {
        crate::math::percent(-libm::expm1(-1.0 / years))
    }
}
