//! What does leaving early cost, and how do I best use my allowance?

mod allowance;
mod penalty;
mod surcharge;
mod types;

use leptos::prelude::*;

use super::topics;
use crate::ui::entry::fields::REPAY_TOPIC;
use crate::ui::query::Query;

pub fn repay(market: Query) -> AnyView {
    topics(
        REPAY_TOPIC,
        Box::new(move |topic| match topic {
            "allowance" => allowance::allowance(),
            "free" => surcharge::surcharge(),
            "types" => types::types(market),
            _ => penalty::penalty(),
        }),
    )
}
