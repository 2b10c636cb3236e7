//! What does leaving early cost, and how do I best use my allowance?

mod allowance;
mod bill;
mod penalty;
mod spare;
mod surcharge;
mod types;
mod yields;

use leptos::prelude::*;

use super::topics;
use crate::ui::entry::fields::REPAY_TOPIC;

pub fn repay() -> AnyView {
    topics(
        REPAY_TOPIC,
        Box::new(move |topic| match topic {
            "allowance" => allowance::allowance(),
            "spare" => spare::spare(),
            "free" => surcharge::surcharge(),
            "types" => types::types(),
            _ => penalty::penalty(),
        }),
    )
}
