use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Where the gap between the ten-year rate and the rate for the remaining term comes from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum RefinancingRates {
    Spreads,
    Curve,
}

/// The day to which a later saving is discounted: today, or only the day on which the right is used.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum DiscountTo {
    Today,
    Exercise,
}

/// What a valuation assumes about the borrower and about switching.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Assumptions {
    pub refinancing: RefinancingRates,
    /// The yearly chance that the borrower defaults.
    pub default_pct: f64,
    /// The lowest rate that a new loan can have.
    pub floor_pct: f64,
    /// The threshold rule also switches once a fall to the floor would add less than this amount.
    pub floor_trigger: f64,
    /// What a switch costs besides any penalty.
    pub switching_cost: f64,
    pub discount_to: DiscountTo,
    /// By how many points the borrower's offers lie above the market's. Unless it is given, an offer in hand shows it.
    pub margin_pct: Option<f64>,
    /// Whether the offer in hand is the best that the borrower can get, however far it lies above the market.
    pub offer_is_best: bool,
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

    /// These assumptions for an average borrower, who never moves and pays the costs from the pocket.
    pub fn impersonal(self) -> Self {
        Self { margin_pct: None, offer_is_best: false, moving_pct: 0.0, costs_financed: false, ..self }
    }

    /// The `moving_pct` of someone who stays this many years on average.
    #[cfg(feature = "form")]
    pub fn moving_pct_for(years: f64) -> f64 {
        crate::math::percent(-libm::expm1(-1.0 / years))
    }
}
