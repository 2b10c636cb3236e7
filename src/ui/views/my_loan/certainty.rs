//! How sure the figure is: other views of the future, other inputs, and the past.

use std::sync::Arc;

use leptos::prelude::*;

use super::verdict::{action_name, holds_offer};
use crate::question::backtest::{self, Savings};
use crate::question::robustness::{Answer, Scenario, Sensitivity};
use crate::ui::bars::{Bar, bars};
use crate::ui::chart::{Chart, Shape, Unit, chart, time};
use crate::ui::entry::requests;
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::widgets::*;
use crate::ui::words::*;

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

pub fn certainty(robustness: Query) -> AnyView {
    let past = || Query::new(Rank::Detail, requests::backtest).show("backtest", past);
    card(
        "sure",
        vec![
            robustness.show("robustness", scenarios),
            when(|| state().is_german(), move || lazy_disclosure("past", "past", Arc::new(past))),
        ],
    )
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
        span: input.values,
        mark: answer.value,
        text: tf("range", &input.values.map(about_euros).each_ref().map(String::as_str)),
    };
    vec![
        table("scenarios", rows.collect()),
        aside("scenarios.note", &[]),
        bars(
            "chart.inputs",
            tf("chart.inputs.caption", &[&about_euros(answer.value)]),
            answer.sensitivities.iter().map(bar).collect(),
        ),
    ]
    .into_any()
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
            units: (Unit::Time, Unit::Euros),
            marks: marks.into(),
            table: Arc::new(rows),
        }),
    ]
    .into_any()
}
