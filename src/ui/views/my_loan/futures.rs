//! The simulation made visible: sampled futures over the fan of all of them.

use std::sync::Arc;

use leptos::prelude::*;

use crate::question::value::{Answer, Future, RateFan};
use crate::ui::components::scale::{Unit, time};
use crate::ui::positional::button::Button;
use crate::ui::positional::chart::{Chart, Point, Shape, Units, chart};
use crate::ui::positional::flow::nothing;
use crate::ui::positional::output::Output;
use crate::ui::positional::table::table;
use crate::ui::positional::text::label;
use crate::ui::positional::words::{chance, limit_as_shown, percent, rate_limit, short_month, t, tf};
use crate::ui::query::Query;

/// The picture, and a button that draws other futures by changing `seed`.
#[component]
pub fn Futures(value: Query, seed: RwSignal<u32>) -> impl IntoView {
    let redraw = move || seed.update(|seed| *seed = getrandom::u32().unwrap_or(seed.wrapping_add(1)));
    view! {
        <h2 class="unseen">{label("charts")}</h2>
        <Output of=value show=of_first_part />
        <div class="actions"><Button says="futures.redraw" action=redraw /></div>
    }
}

/// A future is followed until the rule gives notice.
fn thread(future: &Future, fan: &[RateFan]) -> Vec<Point> {
    let before = |point: &(&RateFan, &f64)| future.notice.is_none_or(|notice| point.0.date < notice.date);
    let points = fan.iter().zip(&future.rates_pct).take_while(before).map(|(point, &rate)| (time(point.date), rate));
    points.chain(future.notice.map(|notice| (time(notice.date), notice.rate_pct))).collect()
}

/// The whole loan's rate is a mean, but the target rate is one part's.
fn of_first_part(value: Query) -> AnyView {
    let part = value.parts().into_iter().find(|&(index, _)| index == super::lead::first_part(value));
    part.map(|(_, part)| part).or_else(|| value.get()).map_or_else(nothing, picture)
}

fn picture(Answer { charts, optimal_rule, loan, .. }: Answer) -> AnyView {
    let Some(charts) = charts.filter(|charts| !charts.rates.is_empty()) else { return nothing() };
    let (fan, futures, triggers) = (charts.rates, charts.futures, optimal_rule.triggers);
    let quantile = |index: usize| fan.iter().map(|point| (time(point.date), point.quantiles_pct[index])).collect();
    let limits =
        triggers.iter().filter_map(|month| Some((time(month.from), limit_as_shown(month.rate_pct?)))).collect();
    let threads = |gives_notice: bool| {
        Shape::Threads(
            futures
                .iter()
                .filter(|future| future.notice.is_some() == gives_notice)
                .map(|future| thread(future, &fan))
                .collect(),
        )
    };
    let notices: Vec<Point> =
        futures.iter().filter_map(|future| future.notice).map(|notice| (time(notice.date), notice.rate_pct)).collect();
    let caption = tf(
        "chart.rates.caption",
        &[&futures.len().to_string(), &notices.len().to_string(), &chance(optimal_rule.exercise_chance_pct)],
    );
    let marks = vec![
        Shape::Band(quantile(0), quantile(4)).named("faint", t("chart.rates.outer")),
        Shape::Band(quantile(1), quantile(3)).named("faint", String::new()),
        threads(false).named("reference", String::new()),
        threads(true).named("main", String::new()),
        Shape::Line(fan.iter().map(|point| (time(point.date), loan.rate_pct)).collect())
            .named("other", t("chart.rates.contract")),
        Shape::Line(limits).named("signal", t("chart.rates.trigger")),
        Shape::Dots(notices).named("main small", t("chart.rates.notice")),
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
        caption,
        units: Units { across: Unit::Time, up: Unit::Percent },
        marks,
        table: Arc::new(rows),
    })
}
