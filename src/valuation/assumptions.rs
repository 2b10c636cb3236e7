use serde::{Deserialize, Serialize};

/// Where the gap between the ten-year rate and the rate for the remaining term comes from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum RefinancingRates {
    Spreads,
    Curve,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum DiscountTo {
    Today,
    Exercise,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Assumptions {
    pub refinancing: RefinancingRates,
    pub default_pct: f64,
    pub floor_pct: f64,
    pub floor_trigger: f64,
    pub switching_cost: f64,
    pub discount_to: DiscountTo,
}

impl Assumptions {
    /// The chance of not defaulting within `months`.
    pub fn survival(&self, months: i32) -> f64 {
        libm::pow(1.0 - self.default_pct / 100.0, f64::from(months) / 12.0)
    }
}
