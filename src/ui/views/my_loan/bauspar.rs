//! The card about a loan's Bauspar contracts.

use leptos::prelude::*;

use crate::advice::follow_on::Figures;
use crate::question::Whole;
use crate::question::follow_on::{Answer, FollowOnRequest};
use crate::question::schedule::{self, ScheduleRequest};
use crate::ui::components::button::with_way_to;
use crate::ui::components::card::{Card, Disclosure};
use crate::ui::components::output::Output;
use crate::ui::components::table::{facts, or_dash};
use crate::ui::components::text::{KeyFigure, aside, heading, paragraph};
use crate::ui::entry::Form;
use crate::ui::entry::fields::{BAUSPAR_MINIMUM, REPAYMENT};
use crate::ui::field_words::named_parts;
use crate::ui::message::{key, msg};
use crate::ui::query::Query;
use crate::ui::state::state;
use crate::ui::views::bauspar::{rule, shortfall};
use crate::ui::words::{about_euros, chance, euros, month, percent};

/// What the right to the Bauspar loan is worth, and the rule for using it.
pub fn lead(figures: &Figures) -> Option<impl IntoView + use<>> {
    let (allotment, cap) = figures.bauspar.zip(figures.rate_cap)?;
    Some(view! {
        <KeyFigure says=key!("bauspar.value") test_id="bauspar-value" value=cap.value text=about_euros(cap.value) />
        {aside(msg!("bauspar.meaning"))}
        {rule(allotment, cap)}
    })
}

/// `leads` says that the verdict is about the end of the fix, and so has the value and the rule of its own part.
#[component]
pub fn Bauspar(
    follow_on: Query<FollowOnRequest>,
    schedule: Query<ScheduleRequest>,
    #[prop(into)] leads: Signal<bool>,
) -> impl IntoView {
    view! {
        <Card title=key!("bauspar")>
            <Show when=move || !leads.get()><Output of=follow_on show=|whole| contracts(whole, false) /></Show>
            <Show when=move || leads.get()><Output of=follow_on show=|whole| contracts(whole, true) /></Show>
            {|| with_way_to(BAUSPAR_MINIMUM.of(first_contract()), msg!("bauspar.no_promise"), key!("bauspar.add_terms"))}
            <Disclosure title=key!("bauspar.figures")><Output of=follow_on show=figures /><Output of=schedule show=effective_rate /></Disclosure>
        </Card>
    }
}

/// The index of the first part that has a Bauspar contract.
fn first_contract() -> usize {
    let first = |form: &Form| (0..form.part_count()).find(|&part| form.is(REPAYMENT.of(part), "bauspar"));
    state().form.with(first).unwrap_or_default()
}

fn contracts(whole: &Whole<Answer>, leads: bool) -> impl IntoView + use<> {
    let contract = |(name, Answer { figures, .. }): (Option<String>, &Answer)| {
        let allotment = figures.bauspar?;
        let is_told = leads && whole.total.figures.bauspar == Some(allotment);
        Some((name.map(heading), (!is_told).then(|| lead(figures)), shortfall(allotment)))
    };
    named_parts(whole).into_iter().filter_map(contract).collect_view()
}

fn figures(whole: &Whole<Answer>) -> impl IntoView + use<> {
    let contract = |(name, Answer { figures, .. }): (Option<String>, &Answer)| {
        let (allotment, cap) = figures.bauspar.zip(figures.rate_cap)?;
        let sums = facts([
            (key!("bauspar.payment"), euros(figures.instalment_now)),
            (key!("bauspar.instalment"), euros(allotment.instalment)),
            (key!("bauspar.saved_today"), euros(allotment.saved_today.max(0.0))),
            (key!("timeline.paid_off"), or_dash(allotment.paid_off, |day| month(day.month()))),
        ]);
        Some((name.map(heading), sums, paragraph(msg!("bauspar.chance", chance = chance(cap.chance_taken_pct)))))
    };
    named_parts(whole).into_iter().filter_map(contract).collect_view()
}

fn effective_rate(whole: &Whole<schedule::Answer>) -> AnyView {
    let combination = whole.each_part().map(|(_, part)| part).find(|part| part.bauspar.is_some());
    paragraph(msg!("bauspar.effective", rate = percent(combination.unwrap_or(&whole.total).aprc_pct, 2)))
}
