//! What a lender or an adviser wants to know.

mod duration;
mod history;
mod premium;

use leptos::prelude::*;

use super::topics;
use crate::ui::entry::fields::ADVISER_TOPIC;
use crate::ui::query::Query;

pub fn advisers(market: Query) -> AnyView {
    topics(
        ADVISER_TOPIC,
        Box::new(move |topic| match topic {
            "duration" => duration::duration_gap(),
            "history" => history::history(market),
            _ => premium::premium(),
        }),
    )
}
