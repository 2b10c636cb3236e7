//! The card for what the borrower is offered, and what they can put in.

use leptos::prelude::*;

use super::averaging::Quotes;
use super::financing::Wishes;
use crate::question::value::ValueRequest;
use crate::ui::components::card::{Card, Disclosure};
use crate::ui::components::input::{Fields, Input, input};
use crate::ui::entry::Form;
use crate::ui::entry::fields::{
    AVERAGING, MOST_PER_MONTH, NEW_INITIAL, OFFER, OFFER_FROM, OFFER_YEARS, PAID_OFF_IN, POINTS, RIVAL_LIST,
    SWITCHING_COST,
};
use crate::ui::message::key;
use crate::ui::query::Query;
use crate::ui::state::state;
use crate::ui::views::loan_form::{Rows, SwitchingCost};
use crate::ui::views::market::MarketRate;

pub fn asks_about_averaging() -> bool {
    state().form.with(|form| form.asks(AVERAGING) && form.is(AVERAGING, "yes"))
}

/// One card for both cases, so that a field keeps the focus when an offer turns the verdict from one to the other.
#[component]
pub fn Offers(
    value: Query<ValueRequest>,
    /// Whether the offers are for the end of the fix, rather than for a switch.
    #[prop(into)]
    is_ending: Signal<bool>,
    /// Whether a rival's offer is asked for before there is a first one.
    invites_rival: bool,
    #[prop(into)] has_variable_part: Signal<bool>,
) -> impl IntoView {
    // The answer's costs hold any points, which have a field of their own.
    let shows_usual_costs =
        Memo::new(move |_| state().form.with(Form::country).has_points || value.status().lacks_rate());
    let has_offers = || state().form.with(|form| form.has(OFFER) || form.filled_rows(RIVAL_LIST, 0).next().is_some());
    let is_switch = move || !is_ending.get();
    view! {
        <Card title=if invites_rival { key!("decide.fix_end") } else { key!("decide") }>
            <Fields of=&[OFFER, OFFER_YEARS, POINTS]>
                <Show when=move || invites_rival || state().has(OFFER)><Input field=OFFER_FROM /></Show>
                {input(AVERAGING)}
            </Fields>
            <Show when=asks_about_averaging><Quotes /></Show>
            <Show when=move || is_ending.get() && (invites_rival || has_offers())><Rows list=RIVAL_LIST part=0 /></Show>
            <Fields>
                <Show when=move || is_ending.get()><Wishes /></Show>
                <Show when=move || has_variable_part.get() && is_switch()><Input field=MOST_PER_MONTH /></Show>
                <MarketRate />
                <Show when=move || !shows_usual_costs.get() && is_switch()>
                    <Input field=SWITCHING_COST prefill=value.figure(|whole| Some(whole.total.assumptions.switching_cost)) />
                </Show>
                <Show when=move || shows_usual_costs.get() && is_switch()><SwitchingCost for_switch=true /></Show>
                <Show when=move || is_ending.get()><SwitchingCost /></Show>
            </Fields>
            <Show when=move || is_ending.get()>
                <Disclosure title=key!("follow_on.repayment")><Fields of=&[PAID_OFF_IN, NEW_INITIAL] /></Disclosure>
            </Show>
        </Card>
    }
}
