//! How sure the right's value is: other outlooks for rates, other inputs, and a backtest.

use leptos::prelude::*;

use super::charts;
use super::futures::Futures;
use crate::advice::replay::Savings;
use crate::question::Whole;
use crate::question::backtest;
use crate::question::robustness::{Answer, RobustnessRequest, Scenario, Sensitivity};
use crate::question::value::ValueRequest;
use crate::ui::components::bars::{Bar, Bars};
use crate::ui::components::card::Disclosure;
use crate::ui::components::chart::{Chart, Shape};
use crate::ui::components::output::{Output, Question};
use crate::ui::components::scale::{Unit, time};
use crate::ui::components::table::{or_dash, table};
use crate::ui::components::text::{aside, notice, paragraph, styled};
use crate::ui::entry::Form;
use crate::ui::entry::requests;
use crate::ui::message::{Message, key, msg};
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::views::decision::{action_name, holds_offer};
use crate::ui::words::{about_euros, euros, month, percent, rate_limit, short_month, t, words_for};

fn worth(scenario: &Scenario) -> f64 {
    if holds_offer() { scenario.value_with_offer } else { scenario.value }
}

/// The line beside the value, which gives its range over the scenarios.
pub fn range(Whole { total: answer, .. }: &Whole<Answer>) -> Option<AnyView> {
    let values = || answer.scenarios.iter().map(worth);
    let [low, high] = [values().reduce(f64::min)?, values().reduce(f64::max)?].map(about_euros);
    let verdict = t(match answer.scenarios.iter().find(|scenario| scenario.action != answer.action) {
        _ if answer.same_action => msg!("range.same"),
        Some(other) => {
            msg!("range.other", condition = words_for(&["condition.", &other.name]), advice = action_name(other.action))
        }
        None => msg!("range.differs"),
    });
    // The verdict for a switch names its saving, which a range of the right's value would seem to be about.
    if answer.action.is_switch() {
        return Some(styled("aside", if answer.same_action { t(key!("range.holds")) } else { verdict }));
    }
    Some(aside(if low == high { msg!("range.none", verdict) } else { msg!("range.line", low, high, verdict) }))
}

/// The scenarios, the sampled futures, the triggers, the outcomes and the backtest, each behind its own disclosure.
#[component]
pub fn Certainty(
    value: Query<ValueRequest>,
    robustness: Query<RobustnessRequest>,
    seed: RwSignal<u32>,
) -> impl IntoView {
    view! {
        <div class="folds">
            <Disclosure title=key!("sure")><Question id="robustness" of=*robustness><Output of=robustness show=scenarios /></Question></Disclosure>
            <Disclosure title=key!("futures") lazy=true><Futures value seed /></Disclosure>
            <Disclosure title=key!("rule.table") lazy=true><Output of=value show=charts::rules /></Disclosure>
            <Disclosure title=key!("outcomes") lazy=true><Output of=value show=charts::outcomes /></Disclosure>
            <Show when=|| state().form.with(Form::country).has_statutory_notice()><Disclosure title=key!("past") lazy=true><Backtest /></Disclosure></Show>
        </div>
    }
}

fn scenarios(Whole { total: answer, .. }: &Whole<Answer>) -> impl IntoView + use<> {
    let rows = answer.scenarios.iter().map(|scenario| {
        let limit = or_dash(scenario.first_trigger_pct, rate_limit);
        vec![
            words_for(&["scenario.", &scenario.name]),
            about_euros(worth(scenario)),
            limit,
            action_name(scenario.action),
        ]
    });
    let name = |Sensitivity { input, settings, .. }: &Sensitivity| {
        let [low, high] =
            settings.map(|setting| if input == "switching_cost" { euros(setting) } else { percent(setting, 1) });
        Message::find(&["input.", input], vec![("low", low), ("high", high)]).map_or_else(|| input.clone(), t)
    };
    let bar = |input: &Sensitivity| Bar {
        name: name(input),
        from: input.values[0],
        to: input.values[1],
        mark: Some(answer.value),
        text: t(msg!("range", low = about_euros(input.values[0]), high = about_euros(input.values[1]))),
        ..Bar::default()
    };
    let caption = t(msg!("chart.inputs.caption", value = about_euros(answer.value)));
    // The sensitivities are asked for only once their disclosure is open.
    let bars: Vec<_> = answer.sensitivities.iter().map(bar).collect();
    let inputs = (!bars.is_empty()).then(|| view! { <Bars title=key!("chart.inputs") caption bars /> });
    (table(key!("scenarios"), key!("scenarios.columns"), rows), aside(msg!("scenarios.note")), inputs)
}

/// Shows how each rule for switching would have done on past rates.
#[component]
fn Backtest() -> impl IntoView {
    let query = Query::new(Rank::Detail, requests::backtest);
    view! { <Question id="backtest" of=*query><Output of=query show=past /></Question> }
}

fn past(answer: &backtest::Answer) -> Option<impl IntoView + use<>> {
    let loans = answer.loans.clone();
    let (first, last) = (month(loans.first()?.paid_out), month(loans.last()?.paid_out));
    let each =
        |savings: Savings| [savings.never, savings.first_chance, savings.threshold, savings.optimal, savings.hindsight];
    let names = [
        key!("past.never"),
        key!("past.first_chance"),
        key!("past.threshold"),
        key!("past.optimal"),
        key!("past.hindsight"),
    ];
    let means = names.into_iter().zip(each(answer.mean)).map(|(name, saving)| vec![t(name), euros(saving)]);
    let line = |index: usize| {
        Shape::Line(loans.iter().map(|loan| (time(loan.paid_out.day(15)), each(loan.savings)[index])).collect())
    };
    let marks =
        [(4, "reference"), (2, "signal"), (3, "main")].map(|(index, style)| line(index).named(style, t(names[index])));
    let intro = paragraph(msg!("past.intro", count = loans.len(), first, last));
    let rows = move || {
        let row = |loan: &backtest::Replay| {
            [&[short_month(loan.paid_out), percent(loan.rate_pct, 2)][..], &each(loan.savings).map(euros)[1..]].concat()
        };
        table(key!("chart.past"), key!("chart.past.columns"), loans.iter().map(row))
    };
    let score = match (answer.optimal_beat_threshold, answer.threshold_beat_optimal) {
        (0, 0) => msg!("past.score.same"),
        (better, worse) => msg!("past.score", better, worse),
    };
    Some(view! {
        {intro}
        {table(key!("past.means"), key!("past.means.columns"), means)}
        {paragraph(score)}
        {notice(msg!("past.warning"))}
        <Chart title=key!("chart.past") caption=t(key!("chart.past.caption")) across=Unit::Time up=Unit::Euros marks=marks.into()>{rows()}</Chart>
    })
}
