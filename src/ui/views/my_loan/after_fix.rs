//! Everything about the end of the fix: first the instalment and the price of signing now, then the details.

use leptos::prelude::*;

use super::financing;
use super::follow_on::{
    awaits_allotment, by_part, cases, dates, forward, forward_details, lenders, same_instalment, strategies,
};
use crate::question::follow_on::FollowOnRequest;
use crate::ui::components::button::Button;
use crate::ui::components::card::Disclosure;
use crate::ui::components::input::Fields;
use crate::ui::components::output::Output;
use crate::ui::dom;
use crate::ui::entry::Form;
use crate::ui::entry::fields::{COMPARE_FOR, FORWARD_RATE, FORWARD_SURCHARGE, OFFER, SAVINGS};
use crate::ui::message::{Key, key};
use crate::ui::navigation::{Place, go, places};
use crate::ui::query::Query;
use crate::ui::state::state;

fn compare_lengths() {
    state().enter(COMPARE_FOR, "fix_end".into());
    go(Place::Compare);
    dom::reveal("views");
}

/// Leads to the offers for what is owed when the fix or a notice ends.
#[component]
pub fn CompareOffers(says: Key) -> impl IntoView {
    view! { <Show when=|| places().contains(&Place::Compare)><div class="actions"><Button says action=compare_lengths /></div></Show> }
}

#[component]
pub fn AfterFix(follow_on: Query<FollowOnRequest>) -> impl IntoView {
    view! {
        <Output of=follow_on show=financing::details />
        <Show when=move || !follow_on.holds(awaits_allotment)><Output of=follow_on show=cases /></Show>
        <Output of=follow_on show=forward />
        <Output of=follow_on show=by_part />
        <Show when=move || !follow_on.holds(awaits_allotment)><Details follow_on /></Show>
        // That view has offers of its own, and knows of no savings.
        <Show when=|| ![OFFER, FORWARD_RATE, SAVINGS].into_iter().any(|field| state().has(field))><CompareOffers says=key!("follow_on.compare") /></Show>
    }
}

#[component]
fn Details(follow_on: Query<FollowOnRequest>) -> impl IntoView {
    view! {
        <div class="folds">
            <Disclosure title=key!("forward")>
                <Output of=follow_on show=strategies />
                <Output of=follow_on show=forward_details />
                <Show when=|| state().form.with(Form::country).fix_end.is_some()><Fields of=&[FORWARD_SURCHARGE] /></Show>
            </Disclosure>
            <Disclosure title=key!("same_instalment")><Output of=follow_on show=same_instalment /></Disclosure>
            <Disclosure title=key!("lenders")>
                <Output of=follow_on show=lenders />
            </Disclosure>
            <Disclosure title=key!("deadlines")><Output of=follow_on show=dates /></Disclosure>
        </div>
    }
}
