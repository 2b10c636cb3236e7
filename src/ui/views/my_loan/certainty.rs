//! How sure the figure is: other views of the future, other inputs, and the past.

use std::sync::Arc;

use leptos::prelude::*;

use super::charts;
use crate::question::backtest::{self, Savings};
use crate::question::robustness::{Answer, Scenario, Sensitivity};
use crate::ui::components::scale::{Unit, time};
use crate::ui::entry::requests;
use crate::ui::positional::bars::{Bar, Bars};
use crate::ui::positional::card::Disclosure;
use crate::ui::positional::chart::{Chart, Shape, Units, chart};
use crate::ui::positional::flow::{When, nothing};
use crate::ui::positional::output::{Output, Question};
use crate::ui::positional::table::table;
use crate::ui::positional::text::{aside, notice, paragraph};
use crate::ui::positional::words::{about_euros, euros, month, percent, rate_limit, short_month, t, tf};
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::views::decision::{action_name, holds_offer};

fn worth(scenario: &Scenario) -> f64 {
    if holds_offer() { scenario.value_with_offer } else { scenario.value }
}

/// The line beside the value.
pub fn range(answer: Answer) -> AnyView {
    let values = || answer.scenarios.iter().map(worth);
    let (Some(low), Some(high)) = (values().reduce(f64::min), values().reduce(f64::max)) else { return nothing() };
    let [low, high] = [low, high].map(about_euros);
    let verdict = t(if answer.same_action { "range.same" } else { "range.differs" });
    aside(if low == high { "range.none" } else { "range.line" }, &[&low, &high, &verdict])
}

/// All that puts the value to the test, each behind its own disclosure.
#[component]
pub fn Certainty(value: Query, robustness: Query) -> impl IntoView {
    let replay = || {
        let query = Query::new(Rank::Detail, requests::backtest);
        view! { <Question id="backtest" of=query><Output of=query show=past /></Question> }
    };
    view! {
        <div class="folds">
            <Disclosure title="sure"><Question id="robustness" of=robustness><Output of=robustness show=scenarios /></Question></Disclosure>
            <Disclosure title="rule.table" lazy=true><Output of=value show=charts::rules /></Disclosure>
            <Disclosure title="outcomes" lazy=true><Output of=value show=charts::outcomes /></Disclosure>
            <When holds=|| state().is_german()><Disclosure title="past" lazy=true>{replay()}</Disclosure></When>
        </div>
    }
}

fn scenarios(answer: Answer) -> AnyView {
    let rows = answer.scenarios.iter().map(|scenario| {
        let limit = scenario.first_trigger_pct.map_or("–".into(), rate_limit);
        vec![
            t(&format!("scenario.{}", scenario.name)),
            about_euros(worth(scenario)),
            limit,
            action_name(scenario.action),
        ]
    });
    let name = |Sensitivity { input, settings, .. }: &Sensitivity| {
        let [low, high] =
            settings.map(|setting| if input == "switching_cost" { euros(setting) } else { percent(setting, 1) });
        tf(&format!("input.{input}"), &[&low, &high])
    };
    let bar = |input: &Sensitivity| Bar {
        name: name(input),
        from: input.values[0],
        to: input.values[1],
        mark: Some(answer.value),
        text: tf("range", &input.values.map(about_euros).each_ref().map(String::as_str)),
        ..Bar::default()
    };
    let (caption, bars) =
        (tf("chart.inputs.caption", &[&about_euros(answer.value)]), answer.sensitivities.iter().map(bar).collect());
    // They are asked for once this part is opened.
    let inputs = if answer.sensitivities.is_empty() {
        nothing()
    } else {
        view! { <Bars title="chart.inputs" caption bars /> }.into_any()
    };
    vec![table("scenarios", rows.collect()), aside("scenarios.note", &[]), inputs].into_any()
}

fn past(backtest::Answer { mean, loans, optimal_beat_threshold, threshold_beat_optimal }: backtest::Answer) -> AnyView {
    let (Some(first), Some(last)) = (loans.first(), loans.last()) else { return nothing() };
    let each =
        |savings: Savings| [savings.never, savings.first_chance, savings.threshold, savings.optimal, savings.hindsight];
    let names = ["past.never", "past.first_chance", "past.threshold", "past.optimal", "past.hindsight"];
    let means = names.into_iter().zip(each(mean)).map(|(name, saving)| vec![t(name), euros(saving)]);
    let line = |index: usize| {
        Shape::Line(loans.iter().map(|loan| (time(loan.paid_out.day(15)), each(loan.savings)[index])).collect())
    };
    let marks =
        [(4, "reference"), (2, "signal"), (3, "main")].map(|(index, style)| line(index).named(style, t(names[index])));
    let intro = paragraph("past.intro", &[&loans.len().to_string(), &month(first.paid_out), &month(last.paid_out)]);
    let rows = move || {
        let row = |loan: &backtest::Replay| {
            [&[short_month(loan.paid_out), percent(loan.rate_pct, 2)][..], &each(loan.savings).map(euros)[1..]].concat()
        };
        table("chart.past", loans.iter().map(row).collect())
    };
    vec![
        intro,
        table("past.means", means.collect()),
        paragraph(
            if optimal_beat_threshold + threshold_beat_optimal == 0 { "past.score.same" } else { "past.score" },
            &[&optimal_beat_threshold.to_string(), &threshold_beat_optimal.to_string()],
        ),
        notice("past.warning", &[]),
        chart(Chart {
            key: "chart.past",
            caption: t("chart.past.caption"),
            units: Units { across: Unit::Time, up: Unit::Euros },
            marks: marks.into(),
            table: Arc::new(rows),
        }),
    ]
    .into_any()
}
