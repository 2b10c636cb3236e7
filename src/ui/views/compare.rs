//! Which offer is the cheapest once the right is counted, and what does safety cost?

use leptos::prelude::*;

use super::loan_form::{Circumstances, LoanForm, MarketRate, PenaltyTerms, Repayment};
use super::sheet::{Sheet, always};
use super::verdict::if_bargain;
use crate::question::compare::{Answer, Offer};
use crate::ui::components::bars::{Bar, Bars};
use crate::ui::components::card::{Card, Disclosure};
use crate::ui::components::flow::When;
use crate::ui::components::input::{Fields, Fieldset, Input, input};
use crate::ui::components::output::Output;
use crate::ui::components::table::table_with;
use crate::ui::components::text::{aside, group, headline, list, rich, styled};
use crate::ui::entry::fields::{
    ALLOWANCE, AMOUNT, COMPARE_FOR, COUNTRY, OFFER_COUNT, OFFER_DETAIL_FIELDS, OFFER_FIELDS, OUTLOOK, REPAYMENT,
    SAVINGS_RETURN, SHARED_BUDGET, SHARED_INSTALMENT, SWITCHING_COST,
};
use crate::ui::entry::requests::{self, has_allowance};
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::words::{about_euros, cents, chance, duration, euros, month, percent, t, tf};

/// The disclosures of the offers.
const MORE: [&str; 4] = ["offer1.more", "offer2.more", "offer3.more", "offer4.more"];

pub fn compare() -> AnyView {
    let query = Query::new(Rank::Headline, requests::compare);
    let is_new = || state().is(COMPARE_FOR, "new");
    let offer = |index| {
        view! { <When holds={move || state().form.with(requests::offer_count) > index}><OfferFields index /></When> }
            .into_any()
    };
    let inputs = view! {
        <Card title="offers">
            <Fields of=&[COMPARE_FOR]>
                <When holds=is_new><Fields of=&[AMOUNT, COUNTRY]><Repayment part=0 /></Fields></When>
                <When holds=move || is_new() && !state().is_german() && state().form.with(has_allowance)><Input field=ALLOWANCE /></When>
                <When holds=move || !is_new() || !state().is(REPAYMENT, "instalment") || state().has(SHARED_INSTALMENT)>
                    <Input field=SHARED_INSTALMENT prefill=query.figure("instalment") />
                </When>
                <Input field=OFFER_COUNT />
            </Fields>
            {(0..MORE.len()).map(offer).collect::<Vec<_>>()}
            <Disclosure title="compare.more">
                <Fields of=&[SHARED_BUDGET]>
                    <When holds=|| state().has(SHARED_BUDGET)><Input field=SAVINGS_RETURN /></When>
                    <MarketRate />
                    <Input field=SWITCHING_COST prefill=query.figure("switching_cost") />
                </Fields>
                <When holds=is_new><PenaltyTerms /></When>
            </Disclosure>
            <When holds=is_new><Circumstances /></When>
        </Card>
        <When holds=move || !is_new()><LoanForm /></When>
    };
    let (verdict, lead) =
        (view! { <Output of=query show=sentence /> }, view! { <Output of=query show=safety /><Input field=OUTLOOK /> });
    view! {
        <Sheet id="compare" query=always(query) verdict=verdict.into_any() lead=lead.into_any() inputs=inputs.into_any()>
            <Card title="compare.details">
                <Output of=query show=costs />
                <Output of=query show=side_by_side />
                <Disclosure title="how" id="compare.how"><Output of=query show=method /></Disclosure>
            </Card>
        </Sheet>
    }
    .into_any()
}

/// An offer's length and rate, with its other terms behind a disclosure.
#[component]
fn OfferFields(index: usize) -> impl IntoView {
    let ([fix, rate, fees, allowance], [costs, disagio, lender, second @ ..]) =
        (OFFER_FIELDS[index], OFFER_DETAIL_FIELDS[index]);
    // Terms that a link brings along must not hide.
    if state()
        .form
        .with_untracked(|form| [fees, allowance, costs, disagio, second[0]].iter().any(|field| form.has(field)))
    {
        state().set_open(MORE[index], true);
    }
    view! {
        <Fieldset says="offer" number=index + 1>
            <Fields>{vec![input(fix), input(rate)]}</Fields>
            <Disclosure id=MORE[index] title="offer.more">
                <Fields>
                    {Vec::from([allowance, costs, fees, disagio].map(input))}
                    <When holds=|| state().is(COMPARE_FOR, "fix_end")><Input field=lender /></When>
                    {Vec::from(second.map(input))}
                </Fields>
            </Disclosure>
        </Fieldset>
    }
}

/// Costs are shown in hundreds, and their differences are those of what is shown.
fn hundreds(cost: f64) -> f64 {
    100.0 * (cost / 100.0).round()
}

fn name(answer: &Answer, index: usize) -> String {
    tf("offer.name", &[&(index + 1).to_string(), &duration(answer.offers[index].fixed_months)])
}

/// The cheapest, and its lead over the next.
fn sentence(answer: Answer) -> AnyView {
    let key = if answer.verdict.is_close { "compare.close" } else { "compare.cheapest" };
    let lead = above_cheapest(&answer, answer.offers[answer.runner_up].present_cost);
    headline(rich(
        if lead == 0.0 { "compare.tie" } else { key },
        &[&name(&answer, answer.cheapest), &name(&answer, answer.runner_up), &euros(lead)],
    ))
}

/// By how much a present cost lies above the cheapest offer's average.
fn above_cheapest(answer: &Answer, cost: f64) -> f64 {
    hundreds(cost - answer.offers[answer.cheapest].present_cost)
}

/// What safety costs, and whether the verdict holds whatever one expects of rates.
fn safety(answer: Answer) -> AnyView {
    let (cheapest, safest) = (&answer.offers[answer.cheapest], &answer.offers[answer.safest]);
    let [average, bad_case, cheapest_bad_case] =
        [safest.present_cost, safest.bad_case_present_cost, cheapest.bad_case_present_cost]
            .map(|cost| above_cheapest(&answer, cost));
    let trade = [average, cheapest_bad_case - bad_case].map(euros);
    let key = if answer.cheapest == answer.safest { "compare.clear" } else { "compare.trade" };
    let mut parts = vec![styled("rule", rich(key, &[&name(&answer, answer.safest), &trade[0], &trade[1]]))];
    parts.push(if_bargain(answer.cheapest_if_bargain.map(|index| name(&answer, index))));
    if answer.same_cheapest && answer.outlooks.len() > 1 {
        parts.push(aside("compare.holds", &[]));
    }
    let others = answer.outlooks.iter().filter(|verdict| verdict.cheapest != answer.cheapest);
    parts.extend(others.map(|verdict| {
        aside("compare.differs", &[&t(&format!("option.outlook.{}", verdict.name)), &name(&answer, verdict.cheapest)])
    }));
    parts.into_any()
}

fn costs(answer: Answer) -> AnyView {
    let bar = |(index, offer): (usize, &Offer)| {
        let [average, bad_case] =
            [offer.present_cost, offer.bad_case_present_cost].map(|cost| above_cheapest(&answer, cost));
        Bar {
            name: name(&answer, index),
            text: tf("compare.bar", &[&euros(average), &euros(bad_case)]),
            to: average,
            beyond: Some(bad_case),
            is_quiet: index != answer.cheapest,
            ..Bar::default()
        }
    };
    let caption =
        tf("chart.costs.caption", &[&euros(answer.amount), &cents(answer.instalment), &month(answer.starts.month())]);
    view! { <Bars title="chart.costs" caption bars=answer.offers.iter().enumerate().map(bar).collect() /> }.into_any()
}

fn side_by_side(answer: Answer) -> AnyView {
    let row = |key: &str, cell: &dyn Fn(&Offer) -> String| {
        [t(key)].into_iter().chain(answer.offers.iter().map(cell)).collect()
    };
    let rows = vec![
        row("compare.expected", &|offer| euros(above_cheapest(&answer, offer.present_cost))),
        row("compare.bad_case", &|offer| euros(above_cheapest(&answer, offer.bad_case_present_cost))),
        row("compare.interest", &|offer| euros(hundreds(offer.expected_cost))),
        row("loan.balance_at_end", &|offer| euros(offer.balance_at_end)),
        row("compare.chance", &|offer| chance(offer.chance_cheapest_pct)),
        row("compare.effective", &|offer| percent(offer.effective_rate_pct, 2)),
        row("loan.aprc", &|offer| percent(offer.aprc_pct, 2)),
        row("compare.option", &|offer| about_euros(offer.option_value)),
        row("compare.net", &|offer| percent(offer.rate_net_of_option_pct, 2)),
        row("compare.break_even", &|offer| offer.break_even_rate_pct.map_or("–".into(), |rate| percent(rate, 2))),
    ];
    let names = (1..=answer.offers.len()).map(|number| tf("offer", &[&number.to_string()]));
    group(
        "tight",
        vec![table_with(t("compare.details"), [t("compare.figure")].into_iter().chain(names).collect(), rows)],
    )
}

fn method(answer: Answer) -> AnyView {
    let notes = ["compare.note.method", "compare.note.break_even", "compare.note.allowance", "compare.note.market"];
    let values = [
        percent(answer.mortgage_rate_pct, 2),
        percent(answer.mortgage_rate_pct + answer.margin_pct, 2),
        duration(answer.horizon_months),
    ];
    list(notes.map(|key| rich(key, &values.each_ref().map(String::as_str))).into())
}
