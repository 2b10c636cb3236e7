//! What the figure rests on, in words, and the fields that change it.

use leptos::prelude::*;

use crate::question::value::Answer;
use crate::ui::components::input::{Fields, Input};
use crate::ui::entry::fields::{
    DEFAULT, DISCOUNT_TO, FLOOR, FLOOR_TRIGGER, LONG_RUN, OUTLOOK, PATHS, RATE_SWINGS, REFINANCING, THRESHOLD,
};
use crate::ui::entry::requests::{use_default_assumptions, use_paper_conventions};
use crate::ui::positional::button::Button;
use crate::ui::positional::card::Disclosure;
use crate::ui::positional::flow::{When, nothing};
use crate::ui::positional::output::Output;
use crate::ui::positional::text::{aside, list, paragraph, rich};
use crate::ui::positional::words::{cents, euros, exact_percent, month, number, percent};
use crate::ui::query::{Query, market};
use crate::ui::state::state;
use crate::valuation::{DiscountTo, RefinancingRates};

#[component]
pub fn Assumptions(value: Query) -> impl IntoView {
    view! {
        <Output of=value show=in_words />
        <Output of=value show=check />
        <Fields>
            <When holds=|| state().is(OUTLOOK, "history")><Input field=LONG_RUN prefill=market().figure("fit.model.long_run_pct") /></When>
            <When holds=|| !state().is(OUTLOOK, "history")><Input field=RATE_SWINGS prefill=value.figure("model.volatility_pct") /></When>
        </Fields>
        <div class="actions">
            <Button says="preset.paper" action=|| state().edit(use_paper_conventions) />
            <Button says="preset.default" action=|| state().edit(use_default_assumptions) />
        </div>
        <Disclosure title="assumptions.more">
            <Fields of=&[REFINANCING, DISCOUNT_TO]>
                <Input field=DEFAULT prefill=value.figure("assumptions.default_pct") />
                <Input field=THRESHOLD prefill=value.figure("threshold_rule.threshold_pct") />
                <When holds=|| !state().is(OUTLOOK, "forward")>
                    <Input field=FLOOR prefill=value.figure("assumptions.floor_pct") />
                    <Input field=FLOOR_TRIGGER prefill=value.figure("assumptions.floor_trigger") />
                </When>
                <Input field=PATHS />
            </Fields>
            <Output of=value show=method />
        </Disclosure>
    }
}

fn outlook(value: Query) -> AnyView {
    let Some(Answer { market, .. }) = value.get() else { return nothing() };
    let today = percent(market.mortgage_rate_pct, 2);
    let Some(beta) = value.number("model.beta") else {
        let swings = number(value.number("model.volatility_pct").unwrap_or_default(), 2);
        let is_forward = value.number("model.mean_reversion").is_some();
        return paragraph(if is_forward { "assume.forward" } else { "assume.no_trend" }, &[&today, &swings]);
    };
    let level = value.number("model.long_run_pct").map_or("–".into(), |level| percent(level, 1));
    let half_life = number(std::f64::consts::LN_2 / beta.max(1e-3), 0);
    let key = if state().has(LONG_RUN) { "assume.rates.own" } else { "assume.rates" };
    paragraph(key, &[&today, &level, &half_life, &month(market.history_first), &month(market.history_last)])
}

pub fn in_words(value: Query) -> AnyView {
    let Some(answer) = value.get::<Answer>() else { return nothing() };
    let assumed = &answer.assumptions;
    let items = vec![
        rich(
            if assumed.refinancing == RefinancingRates::Spreads { "assume.spreads" } else { "assume.curve" },
            &[&exact_percent(assumed.floor_pct)],
        ),
        rich(
            if assumed.switching_cost > 0.0 { "assume.cost" } else { "assume.no_cost" },
            &[&euros(assumed.switching_cost)],
        ),
        rich(
            if assumed.moving_pct > 0.0 { "assume.mover" } else { "assume.borrower" },
            &[&exact_percent(assumed.default_pct), &percent(assumed.moving_pct, 0)],
        ),
        rich(if assumed.discount_to == DiscountTo::Today { "assume.today" } else { "assume.exercise" }, &[]),
    ];
    // The rest is about the right to switch.
    vec![outlook(value), if answer.dates.no_option.is_none() { list(items) } else { nothing() }].into_any()
}

fn check(answer: Answer) -> AnyView {
    if answer.dates.no_option.is_some() {
        return nothing();
    }
    let check = [
        &number(answer.simulation.paths as f64, 0),
        &euros(answer.optimal_rule.simulated_value),
        &cents(answer.optimal_rule.std_error),
        &euros(answer.optimal_rule.value),
    ];
    let as_rate = match answer.optimal_rule.value_as_rate_pct {
        ..0.005 => paragraph("value.as_rate.tiny", &[]),
        points => paragraph("value.as_rate", &[&number(points, 2)]),
    };
    vec![as_rate, aside("simulation", &check.map(String::as_str))].into_any()
}

fn method(value: Query) -> AnyView {
    let parameters =
        ["model.alpha", "model.beta", "model.sigma"].map(|path| value.number(path).map(|value| number(value, 4)));
    let study = match &parameters {
        [Some(alpha), Some(beta), Some(sigma)] => aside("method.study", &[alpha, beta, sigma]),
        _ => nothing(),
    };
    vec![study, aside("method", &[]), aside("method.credit", &[])].into_any()
}
