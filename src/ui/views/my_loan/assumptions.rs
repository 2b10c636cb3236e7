//! What the figure rests on, in words, and the fields that change it.

use leptos::prelude::*;

use crate::question::value::Answer;
use crate::ui::entry::fields::*;
use crate::ui::entry::requests::{use_default_assumptions, use_paper_conventions};
use crate::ui::input::{input, prefilled};
use crate::ui::query::Query;
use crate::ui::state::state;
use crate::ui::widgets::*;
use crate::ui::words::*;
use crate::valuation::{DiscountTo, RefinancingRates};

/// `is_near` says that the switching costs are asked for beside the offer instead.
pub fn assumptions(value: Query, market: Query, is_near: impl Fn() -> bool + Send + Sync + 'static) -> AnyView {
    let main = vec![
        when(|| state().is(OUTLOOK, "history"), move || prefilled(LONG_RUN, market, "fit.model.long_run_pct")),
        when(|| !state().is(OUTLOOK, "history"), move || prefilled(RATE_SWINGS, value, "model.volatility_pct")),
        when(move || !is_near(), move || prefilled(SWITCHING_COST, value, "assumptions.switching_cost")),
    ];
    let presets = vec![
        button("preset.paper", || state().edit(use_paper_conventions)),
        button("preset.default", || state().edit(use_default_assumptions)),
    ];
    let more = vec![
        input(REFINANCING),
        input(DISCOUNT_TO),
        prefilled(DEFAULT, value, "assumptions.default_pct"),
        prefilled(THRESHOLD, value, "threshold_rule.threshold_pct"),
        when(|| !state().is(OUTLOOK, "forward"), move || prefilled(FLOOR, value, "assumptions.floor_pct")),
        when(|| !state().is(OUTLOOK, "forward"), move || prefilled(FLOOR_TRIGGER, value, "assumptions.floor_trigger")),
        input(PATHS),
    ];
    let details =
        disclosure("assumptions.more", "assumptions.more", vec![group("fields", more), live(move || method(value))]);
    card(
        "assumptions",
        vec![
            live(move || outlook(value)),
            value.part(in_words),
            group("fields", main),
            group("actions", presets),
            details,
        ],
    )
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

fn in_words(answer: Answer) -> AnyView {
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
        rich("assume.borrower", &[&exact_percent(assumed.default_pct)]),
        rich(if assumed.discount_to == DiscountTo::Today { "assume.today" } else { "assume.exercise" }, &[]),
    ];
    let check = [
        &number(answer.simulation.paths as f64, 0),
        &euros(answer.optimal_rule.simulated_value),
        &cents(answer.optimal_rule.std_error),
        &euros(answer.optimal_rule.value),
    ];
    let check =
        if answer.dates.no_option.is_none() { aside("simulation", &check.map(String::as_str)) } else { nothing() };
    vec![list(items), check].into_any()
}

fn method(value: Query) -> AnyView {
    let parameters =
        ["model.alpha", "model.beta", "model.sigma"].map(|path| value.number(path).map(|value| number(value, 4)));
    let study = match &parameters {
        [Some(alpha), Some(beta), Some(sigma)] => aside("method.study", &[alpha, beta, sigma]),
        _ => nothing(),
    };
    vec![study, aside("method", &[])].into_any()
}
