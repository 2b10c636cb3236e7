//! The charts and tables behind the value.

use std::sync::Arc;

use leptos::prelude::*;

use crate::question::value::{Answer, PAPER_THRESHOLD_PCT, SavingsBar, Trigger};
use crate::ui::components::scale::{Unit, time};
use crate::ui::positional::chart::{Chart, Shape, Units, chart};
use crate::ui::positional::flow::nothing;
use crate::ui::positional::table::table;
use crate::ui::positional::text::{group, paragraph};
use crate::ui::positional::words::{
    about_euros, cents, chance, day, duration, euros, exact_percent, percent, rate_limit, short_day, t, tf,
};

pub fn outcomes(mut answer: Answer) -> AnyView {
    let Some(series) = answer.charts.take() else { return nothing() };
    group("pair", vec![savings(&answer, series.savings), thresholds(answer)])
}

/// The limit for every month, and what a rule of thumb would lose against it.
pub fn rules(answer: Answer) -> AnyView {
    let general = answer.threshold_rule;
    let limit = |rate: Option<f64>| rate.map_or_else(|| t("rule.no_rate"), rate_limit);
    let row = |month: &Trigger| {
        vec![short_day(month.from), limit(month.rate_pct), duration(month.term_months), percent(month.chance_pct, 1)]
    };
    let cost = match general.loss_against_optimal {
        ..5.0 => t("threshold.no_cost"),
        loss => tf("threshold.cost", &[&about_euros(loss)]),
    };
    let key = if general.threshold_pct == PAPER_THRESHOLD_PCT { "threshold.paper" } else { "threshold.own" };
    vec![
        table("rule.table", answer.optimal_rule.triggers.iter().map(row).collect()),
        paragraph(key, &[&exact_percent(general.threshold_pct), &cost]),
    ]
    .into_any()
}

fn savings(answer: &Answer, bars: Vec<SavingsBar>) -> AnyView {
    let width = bars.first().and_then(|bar| bar.to).unwrap_or(1.0);
    let shape = Shape::Columns(bars.iter().map(|bar| [(bar.from, 0.0), (bar.from + width, bar.chance_pct)]).collect());
    let never = 100.0 - answer.optimal_rule.exercise_chance_pct;
    let rows = move || {
        let range = |bar: &SavingsBar| {
            bar.to.map_or_else(|| tf("over", &[&euros(bar.from)]), |to| tf("range", &[&euros(bar.from), &euros(to)]))
        };
        let rows = bars.iter().map(|bar| vec![range(bar), percent(bar.chance_pct, 1)]);
        table("chart.savings", [vec![t("chart.savings.never"), percent(never, 1)]].into_iter().chain(rows).collect())
    };
    chart(Chart {
        key: "chart.savings",
        caption: tf("chart.savings.caption", &[&chance(never)]),
        units: Units { across: Unit::Euros, up: Unit::Chance },
        marks: vec![shape.named("main", String::new())],
        table: Arc::new(rows),
    })
}

fn thresholds(
    Answer { thresholds, best_threshold: best, threshold_rule: general, optimal_rule, .. }: Answer,
) -> AnyView {
    let edge = thresholds.last().map_or(0.0, |last| last.threshold_pct);
    let marks = vec![
        Shape::Line(vec![(0.0, optimal_rule.value), (edge, optimal_rule.value)])
            .named("reference", t("chart.thresholds.optimal")),
        Shape::Line(thresholds.iter().map(|rung| (rung.threshold_pct, rung.value)).collect())
            .named("main", String::new()),
        Shape::Dots(vec![(best.threshold_pct, best.value)])
            .named("main", tf("chart.thresholds.best", &[&exact_percent(best.threshold_pct)])),
        Shape::Dots(vec![(general.threshold_pct, general.value)])
            .named("signal ring", tf("chart.thresholds.general", &[&exact_percent(general.threshold_pct)])),
    ];
    let rows = move || {
        let rows = thresholds
            .iter()
            .map(|rung| vec![percent(rung.threshold_pct, 2), euros(rung.value), cents(rung.std_error)]);
        table("chart.thresholds", rows.collect())
    };
    chart(Chart {
        key: "chart.thresholds",
        caption: t("chart.thresholds.caption"),
        units: Units { across: Unit::Percent, up: Unit::Euros },
        marks,
        table: Arc::new(rows),
    })
}

pub fn balance(answer: Answer) -> AnyView {
    let balances = answer.charts.map(|series| series.balances).unwrap_or_default();
    let line: Vec<_> = balances.iter().map(|point| (time(point.date), point.balance)).collect();
    let mut marks = vec![
        Shape::Band(line.iter().map(|&(x, _)| (x, 0.0)).collect(), line.clone()).named("faint", String::new()),
        Shape::Line(line).named("main", String::new()),
    ];
    if balances
        .first()
        .zip(balances.last())
        .is_some_and(|(first, last)| (first.date..=last.date).contains(&answer.as_of))
    {
        marks.push(Shape::Dots(vec![(time(answer.as_of), answer.loan.balance)]).named("signal", t("today")));
    }
    let rows = move || {
        table("chart.balance", balances.iter().map(|point| vec![short_day(point.date), euros(point.balance)]).collect())
    };
    let caption = tf("chart.balance.caption", &[&day(answer.dates.fix_ends)]);
    chart(Chart {
        key: "chart.balance",
        caption,
        units: Units { across: Unit::Time, up: Unit::Euros },
        marks,
        table: Arc::new(rows),
    })
}
