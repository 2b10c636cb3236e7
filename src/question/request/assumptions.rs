//! What a request assumes about costs, risks and the borrower's later offers.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::question::values::{Euros, Number};
use crate::valuation::{Assumptions, DiscountTo, RefinancingRates};

pub type MarginPct = Number<-5, 10>;

/// What is assumed about costs, risks and the borrower's later offers.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Assumptions")]
pub struct AssumptionsSpec {
    pub refinancing: Option<RefinancingRates>,
    pub default_pct: Option<Number<0, 50>>,
    pub floor_pct: Option<Number<-5, 25>>,
    pub floor_trigger: Option<Euros>,
    pub switching_cost: Option<Euros>,
    pub discount_to: Option<DiscountTo>,
    pub margin_pct: Option<MarginPct>,
    pub offer_is_best: Option<bool>,
    pub moving_pct: Option<Number<0, 90>>,
    pub costs_financed: Option<bool>,
}

impl AssumptionsSpec {
    pub fn resolve(&self, usual_cost: f64) -> Assumptions {
        Assumptions {
            refinancing: self.refinancing.unwrap_or(RefinancingRates::Spreads),
            default_pct: self.default_pct.map_or(0.5, Number::get),
            floor_pct: self.floor_pct.map_or(0.1, Number::get),
            floor_trigger: self.floor_trigger.map_or(250.0, Number::get),
            switching_cost: self.switching_cost.map_or(usual_cost, Number::get),
            discount_to: self.discount_to.unwrap_or(DiscountTo::Today),
            margin_pct: self.margin_pct.map(Number::get),
            offer_is_best: self.offer_is_best.unwrap_or(false),
            moving_pct: self.moving_pct.map_or(0.0, Number::get),
            costs_financed: self.costs_financed.unwrap_or(false),
        }
    }
}
