//! The assumptions behind the right's value, and the fields that change them.

use leptos::prelude::*;

use crate::model::{ExpVasicek, exp_vasicek, forward_rates, random_walk};
use crate::question::Whole;
use crate::question::value::{Answer, ValueRequest};
use crate::ui::components::button::Button;
use crate::ui::components::card::Disclosure;
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::output::Output;
use crate::ui::components::table::or_dash;
use crate::ui::components::text::{aside, list, paragraph};
use crate::ui::entry::fields::{
    DEFAULT, DISCOUNT_TO, FLOOR, FLOOR_TRIGGER, LONG_RUN, OUTLOOK, PATHS, RATE_SWINGS, REFINANCING, THRESHOLD,
};
use crate::ui::entry::requests::{use_default_assumptions, use_paper_conventions};
use crate::ui::message::{Message, key, msg};
use crate::ui::query::{Query, market};
use crate::ui::state::state;
use crate::ui::views::market::origin;
use crate::ui::words::{cents, euros, exact_percent, month, number, percent};
use crate::valuation::{DiscountTo, RefinancingRates};

#[component]
pub fn Assumptions(value: Query<ValueRequest>) -> impl IntoView {
    view! {
        <Output of=value show=in_words />
        <Output of=value show=check />
        <Fields>
            <Show when=|| state().is(OUTLOOK, "history")><Input field=LONG_RUN prefill=market().figure(|data| data.fit?.model.long_run_pct) /></Show>
            <Show when=|| !state().is(OUTLOOK, "history")><Input field=RATE_SWINGS prefill=value.figure(|whole| whole.total.model.parameter(&random_walk::VOLATILITY)) /></Show>
        </Fields>
        <div class="actions">
            <Button says=key!("preset.paper") action=|| state().edit(use_paper_conventions) />
            <Button says=key!("preset.default") action=|| state().edit(use_default_assumptions) />
        </div>
        <Disclosure title=key!("assumptions.more")>
            <Fields of=&[REFINANCING, DISCOUNT_TO]>
                <Input field=DEFAULT prefill=value.figure(|whole| Some(whole.total.assumptions.default_pct)) />
                <Input field=THRESHOLD prefill=value.figure(|whole| Some(whole.total.threshold_rule.threshold_pct)) />
                <Show when=|| !state().is(OUTLOOK, "forward")>
                    <Input field=FLOOR prefill=value.figure(|whole| Some(whole.total.assumptions.floor_pct)) />
                    <Input field=FLOOR_TRIGGER prefill=value.figure(|whole| Some(whole.total.assumptions.floor_trigger)) />
                </Show>
                <Input field=PATHS />
            </Fields>
            <Output of=value show=method />
        </Disclosure>
    }
}

/// Says how the model expects rates to move.
fn outlook(Answer { model, market, .. }: &Answer) -> Message {
    let (rate, years) = (percent(market.mortgage_rate_pct, 2), market.fixed_months / 12);
    let Some(beta) = model.parameter(&exp_vasicek::BETA) else {
        let swings = number(model.parameter(&random_walk::VOLATILITY).unwrap_or_default(), 2);
        let is_forward = model.r#type == forward_rates::KIND.name;
        return if is_forward {
            msg!("assume.forward", years, rate, swings)
        } else {
            msg!("assume.no_trend", years, rate, swings)
        };
    };
    let level = or_dash(model.parameter(&exp_vasicek::LONG_RUN), |level| percent(level, 1));
    let half_life = number(ExpVasicek::half_life(beta), 0);
    if state().has(LONG_RUN) {
        return msg!("assume.rates.own", years, rate, level, half_life);
    }
    msg!(
        "assume.rates",
        years,
        rate,
        level,
        half_life,
        first = month(market.history_first),
        last = month(market.history_last)
    )
}

pub fn in_words(Whole { total: answer, .. }: &Whole<Answer>) -> impl IntoView + use<> {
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
    let origin = origin(&answer.market).into_iter().map(paragraph).collect_view();
    (paragraph(outlook(answer)), origin, answer.dates.no_option.is_none().then(|| list(about_switching)))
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

fn method(whole: &Whole<Answer>) -> impl IntoView + use<> {
    let parameters = [exp_vasicek::ALPHA, exp_vasicek::BETA, exp_vasicek::SIGMA]
        .map(|term| whole.total.model.parameter(&term).map(|value| number(value, 4)));
    let study = match &parameters {
        [Some(alpha), Some(beta), Some(sigma)] => Some(aside(msg!("method.study", alpha, beta, sigma))),
        _ => None,
    };
    (study, aside(msg!("method")), aside(msg!("method.credit")))
}
