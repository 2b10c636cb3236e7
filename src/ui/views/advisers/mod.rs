//! What a lender or an adviser wants to know. Each topic names its own model.

mod allowance;
mod duration;
mod history;
mod premium;
mod surcharge;
mod types;

use leptos::prelude::*;

pub fn topic(name: &str) -> AnyView {
    match name {
        "allowance" => allowance::allowance(),
        "free" => surcharge::surcharge(),
        "types" => types::types(),
        "duration" => duration::duration_gap(),
        "history" => history::history(),
        "book" => view! { <prepay-book></prepay-book> }.into_any(),
        _ => premium::premium(),
    }
}
