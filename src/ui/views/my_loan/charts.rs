use std::sync::Arc;

use leptos::prelude::*;

use crate::question::value::{Answer, Charts, PAPER_THRESHOLD_PCT, SavingsBar};
use crate::ui::chart::{Chart, Shape, Unit, chart, time};
use crate::ui::widgets::{card, group, lazy_disclosure, nothing, paragraph, table};
use crate::ui::words::*;

pub fn charts(mut answer: Answer) -> AnyView {
    match answer.charts.take().filter(|_| answer.dates.no_option.is_none()) {
        Some(series) => card(
            "charts",
            vec![
                rates(&answer, &series),
                rules(&answer),
                group("pair", vec![savings(&answer, series.savings), thresholds(answer)]),
            ],
        ),
        None => nothing(),
    }
}

fn rates(answer: &Answer, series: &Charts) -> AnyView {
    let (fan, triggers) = (series.rates.clone(), answer.optimal_rule.triggers.clone());
    let quantile = |index: usize| fan.iter().map(|point| (time(point.date), point.quantiles_pct[index])).collect();
    let limits = triggers.iter().filter_map(|month| Some((time(month.from), month.rate_pct?))).collect();
    let marks = vec![
        Shape::Band(quantile(0), quantile(4)).named("faint", t("chart.rates.outer")),
        Shape::Band(quantile(1), quantile(3)).named("soft", t("chart.rates.inner")),
        Shape::Line(quantile(2)).named("main", t("chart.rates.median")),
        Shape::Line(fan.iter().map(|point| (time(point.date), answer.loan.rate_pct)).collect())
            .named("reference", t("chart.rates.contract")),
        Shape::Line(limits).named("signal", t("chart.rates.trigger")),
    ];
    let rows = move || {
        let rows = fan.iter().map(|point| {
            let limit = triggers
                .iter()
                .rev()
                .find(|month| month.from.month() == point.date.month())
                .and_then(|month| month.rate_pct);
            let quantiles = point.quantiles_pct.map(|rate| percent(rate, 2));
            [&[short_month(point.date.month())][..], &quantiles, &[limit.map_or("–".into(), rate_limit)]].concat()
        });
        table("chart.rates", rows.collect())
    };
    chart(Chart {
        key: "chart.rates",
        caption: t("chart.rates.caption"),
        units: (Unit::Time, Unit::Percent),
        marks,
        table: Arc::new(rows),
    })
}

/// The limit for every month, and what a rule of thumb would lose against it.
fn rules(answer: &Answer) -> AnyView {
    let (triggers, general) = (answer.optimal_rule.triggers.clone(), answer.threshold_rule);
    let by_month = move || {
        let limit = |rate: Option<f64>| rate.map_or_else(|| t("rule.no_rate"), rate_limit);
        let rows = triggers.iter().map(|month| {
            vec![
                short_day(month.from),
                limit(month.rate_pct),
                duration(month.term_months),
                percent(month.chance_pct, 1),
            ]
        });
        table("rule.table", rows.collect())
    };
    let cost = match general.loss_against_optimal {
        ..5.0 => t("threshold.no_cost"),
        loss => tf("threshold.cost", &[&about_euros(loss)]),
    };
    let key = if general.threshold_pct == PAPER_THRESHOLD_PCT { "threshold.paper" } else { "threshold.own" };
    vec![
        lazy_disclosure("rule.table", "rule.table", Arc::new(by_month)),
        paragraph(key, &[&exact_percent(general.threshold_pct), &cost]),
    ]
    .into_any()
}

fn savings(answer: &Answer, bars: Vec<SavingsBar>) -> AnyView {
    let width = bars.first().and_then(|bar| bar.to).unwrap_or(1.0);
    let shape = Shape::Bars(bars.iter().map(|bar| [(bar.from, 0.0), (bar.from + width, bar.chance_pct)]).collect());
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
        units: (Unit::Euros, Unit::Percent),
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
        Shape::Dot((best.threshold_pct, best.value))
            .named("main", tf("chart.thresholds.best", &[&exact_percent(best.threshold_pct)])),
        Shape::Dot((general.threshold_pct, general.value))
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
        units: (Unit::Percent, Unit::Euros),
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
        marks.push(Shape::Dot((time(answer.as_of), answer.loan.balance)).named("signal", t("today")));
    }
    let rows = move || {
        table("chart.balance", balances.iter().map(|point| vec![short_day(point.date), cents(point.balance)]).collect())
    };
    let caption = tf("chart.balance.caption", &[&day(answer.dates.fix_ends)]);
    chart(Chart { key: "chart.balance", caption, units: (Unit::Time, Unit::Euros), marks, table: Arc::new(rows) })
        .into_any()
}
