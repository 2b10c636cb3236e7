//! The charts and tables behind the value.

use leptos::prelude::*;

use crate::advice::charts::SavingsBar;
use crate::advice::replay::PAPER_THRESHOLD_PCT;
use crate::question::Whole;
use crate::question::value::{Answer, Trigger};
use crate::ui::components::chart::{Chart, Shape};
use crate::ui::components::scale::{Unit, time};
use crate::ui::components::table::table;
use crate::ui::components::text::{group, paragraph};
use crate::ui::message::{key, msg};
use crate::ui::words::{
    about_euros, cents, chance, day, duration, euros, exact_percent, percent, rate_limit, short_day, t,
};

pub fn outcomes(Whole { total: answer, .. }: &Whole<Answer>) -> Option<AnyView> {
    Some(group("pair", (savings(answer, answer.charts.as_ref()?.savings.clone()), thresholds(answer))))
}

/// The trigger rate for every month, and what a rule of thumb would lose against those.
pub fn rules(Whole { total: answer, .. }: &Whole<Answer>) -> impl IntoView + use<> {
    let general = answer.threshold_rule;
    let limit = |rate: Option<f64>| rate.map_or_else(|| t(key!("rule.no_rate")), rate_limit);
    let row = |month: &Trigger| {
        vec![short_day(month.from), limit(month.rate_pct), duration(month.term_months), percent(month.chance_pct, 1)]
    };
    let outcome = match general.loss_against_optimal {
        ..5.0 => t(key!("threshold.no_cost")),
        loss => t(msg!("threshold.cost", loss = about_euros(loss))),
    };
    let share = exact_percent(general.threshold_pct);
    let rule_of_thumb = if general.threshold_pct == PAPER_THRESHOLD_PCT {
        msg!("threshold.paper", share, outcome)
    } else {
        msg!("threshold.own", share, outcome)
    };
    let limits = table(key!("rule.table"), key!("rule.table.columns"), answer.optimal_rule.triggers.iter().map(row));
    (limits, paragraph(rule_of_thumb))
}

fn savings(answer: &Answer, bars: Vec<SavingsBar>) -> impl IntoView + use<> {
    let width = bars.first().and_then(|bar| bar.to).unwrap_or(1.0);
    let shape = Shape::Columns(bars.iter().map(|bar| [(bar.from, 0.0), (bar.from + width, bar.chance_pct)]).collect());
    let never = 100.0 - answer.optimal_rule.exercise_chance_pct;
    let rows = move || {
        let range = |bar: &SavingsBar| {
            bar.to.map_or_else(
                || t(msg!("over", limit = euros(bar.from))),
                |to| t(msg!("range", low = euros(bar.from), high = euros(to))),
            )
        };
        let rows = bars.iter().map(|bar| vec![range(bar), percent(bar.chance_pct, 1)]);
        table(
            key!("chart.savings"),
            key!("chart.savings.columns"),
            [vec![t(key!("chart.savings.never")), percent(never, 1)]].into_iter().chain(rows),
        )
    };
    let caption = t(msg!("chart.savings.caption", chance = chance(never)));
    let marks = vec![shape.named("main", String::new())];
    view! { <Chart title=key!("chart.savings") caption across=Unit::Euros up=Unit::Chance marks>{rows()}</Chart> }
}

fn thresholds(answer: &Answer) -> impl IntoView + use<> {
    let Answer { best_threshold: best, threshold_rule: general, optimal_rule, .. } = answer;
    let thresholds = answer.thresholds.clone();
    let edge = thresholds.last().map_or(0.0, |last| last.threshold_pct);
    let marks = vec![
        Shape::Line(vec![(0.0, optimal_rule.value), (edge, optimal_rule.value)])
            .named("reference", t(key!("chart.thresholds.optimal"))),
        Shape::Line(thresholds.iter().map(|point| (point.threshold_pct, point.value)).collect())
            .named("main", String::new()),
        Shape::Dots(vec![(best.threshold_pct, best.value)])
            .named("main", t(msg!("chart.thresholds.best", share = exact_percent(best.threshold_pct)))),
        Shape::Dots(vec![(general.threshold_pct, general.value)])
            .named("signal ring", t(msg!("chart.thresholds.general", share = exact_percent(general.threshold_pct)))),
    ];
    let rows = move || {
        let rows = thresholds
            .iter()
            .map(|point| vec![percent(point.threshold_pct, 2), euros(point.value), cents(point.std_error)]);
        table(key!("chart.thresholds"), key!("chart.thresholds.columns"), rows)
    };
    view! { <Chart title=key!("chart.thresholds") caption=t(key!("chart.thresholds.caption")) across=Unit::Percent up=Unit::Euros marks>{rows()}</Chart> }
}

pub fn balance(Whole { total: answer, parts, .. }: &Whole<Answer>) -> impl IntoView + use<> {
    let balances = answer.charts.as_ref().map(|series| series.balances.clone()).unwrap_or_default();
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
        marks.push(Shape::Dots(vec![(time(answer.as_of), answer.loan.balance)]).named("signal", t(key!("today"))));
    }
    let rows = move || {
        table(
            key!("chart.balance"),
            key!("chart.balance.columns"),
            balances.iter().map(|point| vec![short_day(point.date), euros(point.balance)]),
        )
    };
    let caption = if parts.len() > 1 {
        t(key!("chart.balance.caption_parts"))
    } else {
        t(msg!("chart.balance.caption", fix_ends = day(answer.dates.fix_ends)))
    };
    view! { <Chart title=key!("chart.balance") caption across=Unit::Time up=Unit::Euros marks>{rows()}</Chart> }
}
