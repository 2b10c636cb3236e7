//! Which offer is the cheapest once the right is counted, and what does safety cost?

use leptos::prelude::*;

use super::bauspar;
use super::loan_form::{Circumstances, Country, LoanForm, PenaltyTerms, Repayment};
use super::market::MarketRate;
use super::sheet::{Inputs, Lead, OtherOutlook, Sheet, Verdict};
use super::verdict::{announce, if_bargain};
use crate::advice::offers::Offer;
use crate::question::Whole;
use crate::question::compare::Answer;
use crate::ui::components::bars::{Bar, Bars};
use crate::ui::components::button::with_way_to;
use crate::ui::components::card::{Card, Disclosure};
use crate::ui::components::input::{Fields, Fieldset, Input, input};
use crate::ui::components::output::Output;
use crate::ui::components::table::{or_dash, table_with};
use crate::ui::components::text::{advice, aside, group, heading, list, notice, paragraph};
use crate::ui::entry::fields::{
    ALLOWANCE, AMOUNT, COMPARE_FOR, OFFER_ALLOWANCE, OFFER_BAUSPAR, OFFER_COSTS, OFFER_COUNT, OFFER_DISAGIO,
    OFFER_FEES, OFFER_FIX, OFFER_LENDER, OFFER_LIST, OFFER_RATE, OFFER_SECOND_AMOUNT, OFFER_SECOND_FIX,
    OFFER_SECOND_RATE, OUTLOOK, REPAYMENT, SAVINGS_RETURN, SELL_IN, SHARED_BUDGET, SHARED_INSTALMENT, SWITCHING_COST,
};
use crate::ui::entry::requests::{self, has_allowance};
use crate::ui::entry::{Field, Form};
use crate::ui::field_words::row_name;
use crate::ui::message::{Key, key, msg};
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::wording::next_step::{Deed, Next};
use crate::ui::words::{about_euros, cents, chance, duration, euros, month, percent, t, words_for};

/// The ids of the offers' disclosures.
const MORE: [&str; OFFER_LIST.most] = ["offer1.more", "offer2.more", "offer3.more", "offer4.more"];
const BAUSPAR: [&str; OFFER_LIST.most] = ["offer1.bauspar", "offer2.bauspar", "offer3.bauspar", "offer4.bauspar"];

pub fn compare() -> impl IntoView {
    let query = Query::new(Rank::Headline, requests::compare);
    let is_new = || state().is(COMPARE_FOR, "new");
    let offer = |index| {
        view! { <Show when={move || state().form.with(requests::offer_count) > index}><OfferFields index /></Show> }
    };
    view! {
        <Sheet id="compare" query=*query>
            <Verdict slot><Output of=query show=sentence /></Verdict>
            <Lead slot><Output of=query show=next_step /><Output of=query show=safety /><OtherOutlook /></Lead>
            <Inputs slot>
                <Card title=key!("offers")>
                    <Show when=is_new><Country /></Show>
                    <Fields of=&[COMPARE_FOR]>
                        <Show when=is_new><Fields><Input field=AMOUNT hint=|| Some(t(key!("compare.amount"))) /><Repayment part=0 /></Fields></Show>
                        <Show when=move || is_new() && state().form.with(|form| has_allowance(form) && !form.country().has_statutory_notice())><Input field=ALLOWANCE /></Show>
                        <Show when=move || !is_new() || !state().is(REPAYMENT, "instalment") || state().has(SHARED_INSTALMENT)>
                            <Input field=SHARED_INSTALMENT prefill=query.figure(|whole| Some(whole.total.instalment)) />
                        </Show>
                        <Input field=OFFER_COUNT />
                    </Fields>
                    {(0..MORE.len()).map(offer).collect_view()}
                    <Disclosure title=key!("compare.more")>
                        <Fields of=&[SHARED_BUDGET]>
                            <Show when=|| state().has(SHARED_BUDGET)><Input field=SAVINGS_RETURN /></Show>
                            <MarketRate />
                            <Input field=SWITCHING_COST prefill=query.figure(|whole| Some(whole.total.switching_cost)) />
                        </Fields>
                        <Show when=is_new><PenaltyTerms /></Show>
                    </Disclosure>
                    <Show when=is_new><Circumstances /></Show>
                </Card>
                <Show when=move || !is_new()><LoanForm /></Show>
            </Inputs>
            <Card title=key!("compare.details")>
                <Output of=query show=costs />
                <Output of=query show=side_by_side />
                <Output of=query show=combinations />
                <Disclosure title=key!("how") id="compare.how"><Fields of=&[OUTLOOK] /><Output of=query show=method /></Disclosure>
            </Card>
        </Sheet>
    }
}

/// An offer's length and rate, with its other terms behind a disclosure.
#[component]
fn OfferFields(index: usize) -> impl IntoView {
    let in_row = move |column: &'static Field| column.in_row(index);
    // Terms that a link brings along must not hide.
    let figures = [OFFER_ALLOWANCE, OFFER_COSTS, OFFER_FEES, OFFER_DISAGIO].map(in_row);
    let second = [OFFER_SECOND_AMOUNT, OFFER_SECOND_RATE, OFFER_SECOND_FIX].map(in_row);
    if state().form.with_untracked(|form| figures.iter().chain(&second[..1]).any(|field| form.has(field))) {
        state().set_open(MORE[index], true);
    }
    let is_combination = move |form: &Form| OFFER_BAUSPAR.iter().any(|column| form.has(in_row(column)));
    if state().form.with_untracked(is_combination) {
        state().set_open(BAUSPAR[index], true);
    }
    view! {
        <Fieldset legend=row_name(OFFER_LIST, index)>
            <Fields>{[OFFER_FIX, OFFER_RATE].map(in_row).map(input)}</Fields>
            <Disclosure id=MORE[index] title=key!("offer.more")>
                <Fields>{figures.map(input)}{input(in_row(OFFER_LENDER))}{second.map(input)}</Fields>
            </Disclosure>
            <Show when=move || state().form.with(|form| form.country().has_statutory_notice() || is_combination(form))>
                <Disclosure id=BAUSPAR[index] title=key!("offer.bauspar")>
                    <Fields>{OFFER_BAUSPAR.iter().map(|column| input(in_row(column))).collect_view()}</Fields>
                </Disclosure>
            </Show>
        </Fieldset>
    }
}

/// Costs are shown in hundreds, and their differences are those of what is shown.
fn hundreds(cost: f64) -> f64 {
    100.0 * (cost / 100.0).round()
}

fn name(answer: &Answer, index: usize) -> String {
    let (offer, number) = (&answer.offers[index], index + 1);
    t(match offer.bauspar {
        Some(_) => msg!("offer.name.bauspar", number),
        None => msg!("offer.name", number, fix = duration(offer.fixed_months)),
    })
}

/// Names the cheapest offer, and its lead over the next.
fn sentence(Whole { total: answer, .. }: &Whole<Answer>) -> AnyView {
    let [cheapest, next] = [answer.cheapest, answer.runner_up].map(|index| name(answer, index));
    let words = match above_cheapest(answer, answer.offers[answer.runner_up].present_cost) {
        0.0 => msg!("compare.tie", cheapest, next),
        lead if answer.verdict.is_close => msg!("compare.close", cheapest, next, lead = euros(lead)),
        lead => msg!("compare.cheapest", cheapest, next, lead = euros(lead)),
    };
    announce(answer.verdict.stance(state().today()), None, words)
}

fn next_step(Whole { total: answer, .. }: &Whole<Answer>) -> Option<AnyView> {
    let words = match answer.verdict.is_close {
        true => msg!("next.haggle"),
        false => msg!("next.take_offer", offer = name(answer, answer.cheapest)),
    };
    Next::today(words, Deed::Print).view(Vec::new())
}

/// The amount by which a present cost lies above the cheapest offer's average.
fn above_cheapest(answer: &Answer, cost: f64) -> f64 {
    hundreds(cost - answer.offers[answer.cheapest].present_cost)
}

/// Says what the safest offer costs, and whether the verdict holds under every outlook for rates.
fn safety(Whole { total: answer, .. }: &Whole<Answer>) -> impl IntoView + use<> {
    let (cheapest, safest) = (&answer.offers[answer.cheapest], &answer.offers[answer.safest]);
    let [average, bad_case, cheapest_bad_case] =
        [safest.present_cost, safest.bad_case_present_cost, cheapest.bad_case_present_cost]
            .map(|cost| above_cheapest(answer, cost));
    let safest = name(answer, answer.safest);
    let trade = if answer.cheapest == answer.safest {
        msg!("compare.clear", safest)
    } else {
        msg!("compare.trade", safest, more = euros(average), less = euros(cheapest_bad_case - bad_case))
    };
    let short =
        (0..answer.offers.len()).filter(|&index| answer.offers[index].bauspar.is_some_and(|due| due.shortfall > 0.0));
    let planned_extras = state().form.with_untracked(requests::leaves_out_extras);
    let holds = (answer.same_cheapest && answer.outlooks.len() > 1).then(|| aside(msg!("compare.holds")));
    // Any other outlook than the usual one has a line of its own.
    let premise = (!answer.same_cheapest && untrack(|| state().is(OUTLOOK, OUTLOOK.example)))
        .then(|| aside(msg!("compare.premise")));
    let others = answer.outlooks.iter().filter(|other| other.cheapest != answer.cheapest).map(|other| {
        let condition = words_for(&["condition.", &other.name]);
        aside(msg!("compare.differs", condition, cheapest = name(answer, other.cheapest)))
    });
    (
        advice(trade),
        untrack(|| state().has(SELL_IN)).then(|| notice(msg!("compare.sale"))),
        planned_extras.then(|| with_way_to(SHARED_BUDGET, msg!("compare.extras"), key!("compare.extras.enter"))),
        short.map(|index| notice(msg!("compare.short", offer = name(answer, index)))).collect_view(),
        if_bargain(answer.cheapest_if_bargain.map(|index| name(answer, index))),
        holds.or(premise),
        others.collect_view(),
    )
}

fn costs(Whole { total: answer, .. }: &Whole<Answer>) -> impl IntoView + use<> {
    let bar = |(index, offer): (usize, &Offer)| {
        let [average, bad_case] =
            [offer.present_cost, offer.bad_case_present_cost].map(|cost| above_cheapest(answer, cost));
        Bar {
            name: name(answer, index),
            text: t(msg!("compare.bar", average = euros(average), bad_case = euros(bad_case))),
            to: average,
            beyond: Some(bad_case),
            is_quiet: index != answer.cheapest,
            ..Bar::default()
        }
    };
    let caption = t(msg!(
        "chart.costs.caption",
        amount = euros(answer.amount),
        instalment = cents(answer.instalment),
        start = month(answer.starts.month())
    ));
    view! { <Bars title=key!("chart.costs") caption bars=answer.offers.iter().enumerate().map(bar).collect() /> }
}

fn side_by_side(Whole { total: answer, .. }: &Whole<Answer>) -> impl IntoView + use<> {
    let row = |key: Key, cell: &dyn Fn(&Offer) -> String| {
        [t(key)].into_iter().chain(answer.offers.iter().map(cell)).collect()
    };
    let rows = vec![
        row(key!("compare.expected"), &|offer| euros(above_cheapest(answer, offer.present_cost))),
        row(key!("compare.bad_case"), &|offer| euros(above_cheapest(answer, offer.bad_case_present_cost))),
        row(key!("compare.interest"), &|offer| euros(hundreds(offer.expected_cost))),
        row(key!("loan.balance_at_end"), &|offer| euros(offer.balance_at_end)),
        row(key!("compare.chance"), &|offer| chance(offer.chance_cheapest_pct)),
        row(key!("compare.effective"), &|offer| percent(offer.effective_rate_pct, 2)),
        row(key!("loan.aprc"), &|offer| percent(offer.aprc_pct, 2)),
        row(key!("compare.option"), &|offer| about_euros(offer.option_value)),
        row(key!("compare.break_even"), &|offer| {
            or_dash(offer.break_even_rate_pct.filter(|&rate| rate > 0.0), |rate| percent(rate, 2))
        }),
    ];
    let names = (1..=answer.offers.len()).map(|number| t(msg!("offer", number)));
    let table =
        table_with(t(key!("compare.details")), [t(key!("compare.figure"))].into_iter().chain(names).collect(), rows);
    let cheapest = &answer.offers[answer.cheapest];
    let looks_better = |offer: &Offer| {
        hundreds(offer.expected_cost) < hundreds(cheapest.expected_cost)
            || offer.chance_cheapest_pct > cheapest.chance_cheapest_pct
    };
    (group("tight", table), answer.offers.iter().any(looks_better).then(|| aside(msg!("compare.other_rows"))))
}

/// What each Bauspar combination promises, and what it does not.
fn combinations(Whole { total: answer, .. }: &Whole<Answer>) -> impl IntoView + use<> {
    let combination = |(index, offer): (usize, &Offer)| {
        let (allotment, cap) = offer.bauspar.zip(offer.rate_cap)?;
        let worth = paragraph(msg!("compare.bauspar", value = about_euros(cap.value)));
        let warnings = (bauspar::shortfall(allotment), aside(msg!("bauspar.no_promise")));
        Some((heading(name(answer, index)), bauspar::rule(allotment, cap), worth, warnings))
    };
    let rise = answer.later_instalment.map(|instalment| aside(msg!("compare.rise", instalment = cents(instalment))));
    (rise, answer.offers.iter().enumerate().filter_map(combination).collect_view())
}

fn method(Whole { total: answer, .. }: &Whole<Answer>) -> AnyView {
    let [average, own] = [0.0, answer.margin_pct].map(|margin| percent(answer.mortgage_rate_pct + margin, 2));
    list(vec![
        msg!("compare.note.method", horizon = duration(answer.horizon_months)),
        msg!("compare.note.break_even"),
        msg!("compare.note.allowance"),
        msg!("compare.note.market", average, own),
    ])
}
