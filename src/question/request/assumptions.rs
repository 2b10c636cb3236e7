use serde::{Deserialize, Serialize};

use super::loan::MOST_EUROS;
use crate::question::Refusal;
use crate::question::json::Field;

/// Where the gap between the ten-year rate and the rate for the remaining term comes from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum RefinancingRates {
    Spreads,
    Curve,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DiscountTo {
    Today,
    Exercise,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Assumptions {
    pub refinancing: RefinancingRates,
    pub default_pct: f64,
    pub floor_pct: f64,
    pub floor_trigger: f64,
    pub switching_cost: f64,
    pub discount_to: DiscountTo,
}

impl Assumptions {
    pub fn read(field: &Field) -> Result<Self, Refusal> {
        let fields = field.object_of("refinancing default_pct floor_pct floor_trigger switching_cost discount_to")?;
        Ok(Self {
            refinancing: fields
                .at("refinancing")
                .choice_or_first(&[("spreads", RefinancingRates::Spreads), ("curve", RefinancingRates::Curve)])?,
            default_pct: fields.at("default_pct").number_or(0.5, 0.0..=50.0)?,
            floor_pct: fields.at("floor_pct").number_or(0.1, -5.0..=25.0)?,
            floor_trigger: fields.at("floor_trigger").number_or(250.0, 0.0..=MOST_EUROS)?,
            switching_cost: fields.at("switching_cost").number_or(0.0, 0.0..=MOST_EUROS)?,
            discount_to: fields
                .at("discount_to")
                .choice_or_first(&[("today", DiscountTo::Today), ("exercise", DiscountTo::Exercise)])?,
        })
    }

    /// The chance of not defaulting within `months`.
    pub fn survival(&self, months: i32) -> f64 {
        libm::pow(1.0 - self.default_pct / 100.0, f64::from(months) / 12.0)
    }
}
