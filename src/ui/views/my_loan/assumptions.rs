//! The assumptions behind the right's value, and the fields that change them.

use leptos::prelude::*;

use crate::model::ExpVasicek;
use crate::question::Whole;
use crate::question::used::MarketUsed;
use crate::question::value::Answer;
use crate::ui::components::button::Button;
use crate::ui::components::card::Disclosure;
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::output::{Dimmed, Output};
use crate::ui::components::table::or_dash;
use crate::ui::components::text::{aside, list, paragraph};
use crate::ui::entry::fields::{
    DEFAULT, DISCOUNT_TO, FLOOR, FLOOR_TRIGGER, LONG_RUN, OUTLOOK, PATHS, RATE_SWINGS, REFINANCING, THRESHOLD,
};
use crate::ui::entry::requests::{use_default_assumptions, use_paper_conventions};
use crate::ui::message::{Message, key, msg};
use crate::ui::query::{Query, market};
use crate::ui::state::state;
use crate::ui::words::{cents, euros, exact_percent, month, number, percent};
use crate::valuation::{DiscountTo, RefinancingRates};

#[component]
pub fn Assumptions(value: Query) -> impl IntoView {
    view! {
        <Dimmed by=value>{move || in_words(value)}</Dimmed>
        <Output of=value show=check />
        <Fields>
            <Show when=|| state().is(OUTLOOK, "history")><Input field=LONG_RUN prefill=market().figure("fit.model.long_run_pct") /></Show>
            <Show when=|| !state().is(OUTLOOK, "history")><Input field=RATE_SWINGS prefill=value.figure("model.volatility_pct") /></Show>
        </Fields>
        <div class="actions">
            <Button says=key!("preset.paper") action=|| state().edit(use_paper_conventions) />
            <Button says=key!("preset.default") action=|| state().edit(use_default_assumptions) />
        </div>
        <Disclosure title=key!("assumptions.more")>
            <Fields of=&[REFINANCING, DISCOUNT_TO]>
                <Input field=DEFAULT prefill=value.figure("assumptions.default_pct") />
                <Input field=THRESHOLD prefill=value.figure("threshold_rule.threshold_pct") />
                <Show when=|| !state().is(OUTLOOK, "forward")>
                    <Input field=FLOOR prefill=value.figure("assumptions.floor_pct") />
                    <Input field=FLOOR_TRIGGER prefill=value.figure("assumptions.floor_trigger") />
                </Show>
                <Input field=PATHS />
            </Fields>
            <Dimmed by=value>{move || method(value)}</Dimmed>
        </Disclosure>
    }
}

/// Says how the model expects rates to move.
fn outlook(value: Query, market: &MarketUsed) -> Message {
    let rate = percent(market.mortgage_rate_pct, 2);
    let Some(beta) = value.number("model.beta") else {
        let swings = number(value.number("model.volatility_pct").unwrap_or_default(), 2);
        let is_forward = value.number("model.mean_reversion").is_some();
        return if is_forward { msg!("assume.forward", rate, swings) } else { msg!("assume.no_trend", rate, swings) };
    };
    let level = or_dash(value.number("model.long_run_pct"), |level| percent(level, 1));
    let half_life = number(ExpVasicek::half_life(beta), 0);
    if state().has(LONG_RUN) {
        return msg!("assume.rates.own", rate, level, half_life);
    }
    msg!("assume.rates", rate, level, half_life, first = month(market.history_first), last = month(market.history_last))
}

pub fn in_words(value: Query) -> Option<impl IntoView> {
    let answer = value.get::<Answer>()?;
    let assumed = &answer.assumptions;
    let [floor, default] = [assumed.floor_pct, assumed.default_pct].map(exact_percent);
    let about_switching = vec![
        match assumed.refinancing {
            RefinancingRates::Spreads => msg!("assume.spreads", floor),
            _ => msg!("assume.curve", floor),
        },
        match assumed.switching_cost {
            ..=0.0 => msg!("assume.no_cost"),
            cost => msg!("assume.cost", cost = euros(cost)),
        },
        match assumed.moving_pct {
            ..=0.0 => msg!("assume.borrower", default),
            moving => msg!("assume.mover", default, moving = percent(moving, 0)),
        },
        match assumed.discount_to {
            DiscountTo::Today => msg!("assume.today"),
            DiscountTo::Exercise => msg!("assume.exercise"),
        },
    ];
    Some((paragraph(outlook(value, &answer.market)), answer.dates.no_option.is_none().then(|| list(about_switching))))
}

/// The value as a cut in the rate, and the simulation's check of it.
fn check(Whole { total: answer, .. }: &Whole<Answer>) -> Option<impl IntoView + use<>> {
    let rule = &answer.optimal_rule;
    let as_rate = match rule.value_as_rate_pct {
        ..0.005 => msg!("value.as_rate.tiny"),
        points => msg!("value.as_rate", points = number(points, 2)),
    };
    let check = msg!(
        "simulation",
        paths = number(answer.simulation.paths as f64, 0),
        simulated = euros(rule.simulated_value),
        error = cents(rule.std_error),
        value = euros(rule.value),
    );
    answer.dates.no_option.is_none().then(|| (paragraph(as_rate), aside(check)))
}

fn method(value: Query) -> impl IntoView {
    let parameters =
        ["model.alpha", "model.beta", "model.sigma"].map(|path| value.number(path).map(|value| number(value, 4)));
    let study = match &parameters {
        [Some(alpha), Some(beta), Some(sigma)] => Some(aside(msg!("method.study", alpha, beta, sigma))),
        _ => None,
    };
    (study, aside(msg!("method")), aside(msg!("method.credit")))
}
