use super::loan::MOST_EUROS;
use crate::question::Refusal;
use crate::question::json::Field;
use crate::valuation::{Assumptions, DiscountTo, RefinancingRates};

pub const MARGINS_PCT: std::ops::RangeInclusive<f64> = -5.0..=10.0;
pub const MOVING_PCT: std::ops::RangeInclusive<f64> = 0.0..=90.0;
/// The assumptions about one borrower's own offers and plans, which the papers' models leave out.
pub const PERSONAL: &str = "assumptions.margin_pct assumptions.moving_pct assumptions.costs_financed";

pub fn read_assumptions(field: &Field, usual_cost: f64) -> Result<Assumptions, Refusal> {
    let fields = field.object_of(
        "refinancing default_pct floor_pct floor_trigger switching_cost discount_to margin_pct moving_pct costs_financed",
    )?;
    Ok(Assumptions {
        refinancing: fields
            .at("refinancing")
            .choice_or_first(&[("spreads", RefinancingRates::Spreads), ("curve", RefinancingRates::Curve)])?,
        default_pct: fields.at("default_pct").number_or(0.5, 0.0..=50.0)?,
        floor_pct: fields.at("floor_pct").number_or(0.1, -5.0..=25.0)?,
        floor_trigger: fields.at("floor_trigger").number_or(250.0, 0.0..=MOST_EUROS)?,
        switching_cost: fields.at("switching_cost").number_or(usual_cost, 0.0..=MOST_EUROS)?,
        discount_to: fields
            .at("discount_to")
            .choice_or_first(&[("today", DiscountTo::Today), ("exercise", DiscountTo::Exercise)])?,
        margin_pct: fields.at("margin_pct").optional(|field| field.number(MARGINS_PCT))?,
        moving_pct: fields.at("moving_pct").number_or(0.0, MOVING_PCT)?,
        costs_financed: fields.at("costs_financed").flag_or(false)?,
    })
}
