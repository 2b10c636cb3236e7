//! With this offer in hand: give notice now, or wait?

use super::json::Fields;
use super::{Prepared, Refusal, ready};
pub use crate::advice::switch::*;
use crate::engine::Solution;
use crate::market::Snapshot;
use crate::math::percent;
use crate::valuation::Valuation;
use crate::valuation::{DiscountTo, Request};

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let mut request = Request::read(fields, "offer", snapshot)?;
    // A decision weighs euros of one day.
    request.setting.assumptions.discount_to = DiscountTo::Today;
    let offer = read_offer(fields)?;
    match request.window() {
        Ok(window) => {
            let valuation = Valuation::new(&request, window)?;
            let problem = valuation.problem()?;
            ready(&decide(
                &valuation,
                &problem,
                &Solution::new(&problem),
                offer.map_or_else(|| market_offer(&valuation), Ok)?,
            ))
        }
        Err(why) => ready(&Answer {
            action: Action::Keep,
            offer_rate_pct: offer.map(percent),
            saving_now: 0.0,
            value_of_waiting: 0.0,
            flip_rate_pct: None,
            can_give_notice: false,
            notice: None,
            amount: 0.0,
            term_months: 0,
            no_option: Some(why),
        }),
    }
}

pub(super) fn read_offer(fields: &Fields) -> Result<Option<f64>, Refusal> {
    fields.at("offer").object_of("rate_pct")?.at("rate_pct").optional(|field| Ok(field.number(0.0..=25.0)? / 100.0))
}
