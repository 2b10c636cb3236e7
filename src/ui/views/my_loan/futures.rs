//! The target rate over time against where rates may go: plain, and with some sampled paths drawn over it.

use leptos::prelude::*;

use crate::advice::charts::{Future, RateFan};
use crate::question::Whole;
use crate::question::value::{Answer, ValueRequest};
use crate::ui::components::button::Button;
use crate::ui::components::chart::{Chart, Point, Shape};
use crate::ui::components::output::Output;
use crate::ui::components::scale::{Unit, time};
use crate::ui::components::table::{or_dash, table};
use crate::ui::components::text::label;
use crate::ui::message::{key, msg};
use crate::ui::query::Query;
use crate::ui::words::{chance, limit_as_shown, percent, rate_limit, short_month, t};

/// The picture that a borrower sees first.
#[component]
pub fn TargetChart(value: Query<ValueRequest>) -> impl IntoView {
    view! { <h2 class="unseen">{label(key!("charts"))}</h2><Output of=value show=|whole| picture(whole, false) /> }
}

/// The picture with its paths, and a button that draws other futures by changing `seed`.
#[component]
pub fn Futures(value: Query<ValueRequest>, seed: RwSignal<u32>) -> impl IntoView {
    let redraw = move || seed.update(|seed| *seed = getrandom::u32().unwrap_or(seed.wrapping_add(1)));
    view! {
        <Output of=value show=|whole| picture(whole, true) />
        <div class="actions"><Button says=key!("futures.redraw") action=redraw /></div>
    }
}

/// The points of one simulated path, up to the month in which the rule gives notice.
fn path(future: &Future, fan: &[RateFan]) -> Vec<Point> {
    let before = |point: &(&RateFan, &f64)| future.notice.is_none_or(|notice| point.0.date < notice.date);
    let points = fan.iter().zip(&future.rates_pct).take_while(before).map(|(point, &rate)| (time(point.date), rate));
    points.chain(future.notice.map(|notice| (time(notice.date), notice.rate_pct))).collect()
}

/// The fan chart of rates. It is of the part to act on first, since the whole loan's rate is a mean and the target rate one part's.
fn picture(whole: &Whole<Answer>, has_paths: bool) -> Option<impl IntoView + use<>> {
    let first = whole.each_part().find(|&(index, _)| Some(index) == whole.act_first);
    let Answer { charts, optimal_rule, loan, .. } = first.map_or(&whole.total, |(_, part)| part);
    let charts = charts.as_ref().filter(|charts| !charts.rates.is_empty())?;
    let (fan, futures, triggers) = (charts.rates.clone(), &charts.futures, optimal_rule.triggers.clone());
    let quantile = |index: usize| fan.iter().map(|point| (time(point.date), point.quantiles_pct[index])).collect();
    let limits =
        triggers.iter().filter_map(|month| Some((time(month.from), limit_as_shown(month.rate_pct?)))).collect();
    let paths = |gives_notice: bool| {
        Shape::Paths(
            futures
                .iter()
                .filter(|future| future.notice.is_some() == gives_notice)
                .map(|future| path(future, &fan))
                .collect(),
        )
    };
    let notices: Vec<Point> =
        futures.iter().filter_map(|future| future.notice).map(|notice| (time(notice.date), notice.rate_pct)).collect();
    let (chance, today) = (chance(optimal_rule.exercise_chance_pct), (time(fan[0].date), fan[0].quantiles_pct[2]));
    let band = Shape::Band(quantile(0), quantile(4)).named("faint", t(key!("chart.rates.outer")));
    let target = Shape::Line(limits).named("signal", t(key!("chart.rates.trigger")));
    let (title, caption, marks) = if has_paths {
        let caption = msg!("chart.rates.caption", futures = futures.len(), switches = notices.len(), chance);
        let own_rate = Shape::Line(fan.iter().map(|point| (time(point.date), loan.rate_pct)).collect());
        let marks = vec![
            band,
            Shape::Band(quantile(1), quantile(3)).named("faint", String::new()),
            paths(false).named("reference", String::new()),
            paths(true).named("main", String::new()),
            own_rate.named("other", t(key!("chart.rates.contract"))),
            target,
            Shape::Dots(notices).named("main small", t(key!("chart.rates.notice"))),
        ];
        (key!("chart.rates"), caption, marks)
    } else {
        let marks = vec![
            band,
            Shape::Line(quantile(2)).named("main", t(key!("chart.target.middle"))),
            target,
            Shape::Dots(vec![today]).named("main", t(msg!("chart.target.today", rate = percent(today.1, 2)))),
        ];
        (key!("chart.target"), msg!("chart.target.caption", chance), marks)
    };
    let rows = move || {
        let rows = fan.iter().map(|point| {
            let limit = triggers
                .iter()
                .rev()
                .find(|month| month.from.month() == point.date.month())
                .and_then(|month| month.rate_pct);
            let quantiles = point.quantiles_pct.map(|rate| percent(rate, 2));
            [&[short_month(point.date.month())][..], &quantiles, &[or_dash(limit, rate_limit)]].concat()
        });
        table(title, key!("chart.rates.columns"), rows)
    };
    let caption = super::lead::leading_part(whole).map(|part| format!("{part}: ")).unwrap_or_default() + &t(caption);
    Some(view! { <Chart title caption across=Unit::Time up=Unit::Percent marks>{rows()}</Chart> })
}
