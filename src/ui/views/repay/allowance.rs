//! The yearly allowance: its worth, and when to use it.

use std::sync::Arc;

use leptos::prelude::*;

use crate::question::allowance::{Advice, Answer};
use crate::ui::chart::{Chart, Shape, Unit, chart, time};
use crate::ui::entry::fields::*;
use crate::ui::entry::requests;
use crate::ui::input::{input, prefilled};
use crate::ui::query::{Query, Rank};
use crate::ui::widgets::*;
use crate::ui::words::*;

pub fn allowance() -> AnyView {
    let query = Query::new(Rank::Headline, requests::allowance);
    let own = vec![
        input(BUDGET),
        input(SAVINGS_RETURN),
        input(ALLOWANCE_USED),
        input(ALLOWANCE_SURCHARGE),
        input(TAX_RELIEF),
    ];
    let model = vec![
        prefilled(VOLATILITY, query, "model.volatility_pct"),
        prefilled(DECAY, query, "model.decay"),
        input(COMMISSION),
        input(SWAPTIONS),
    ];
    let market = disclosure("allowance.market", "allowance.market", vec![query.part(market), group("fields", model)]);
    group(
        "view",
        vec![
            query.frame("allowance", group("card lead", vec![query.part(worth)])),
            card("allowance.own", vec![group("fields", own)]),
            card("allowance.when", vec![query.part(boundary), market]),
        ],
    )
}

fn worth(answer: Answer) -> AnyView {
    let terms = [
        exact_percent(answer.allowance_pct),
        euros(answer.yearly_amount),
        number(answer.value_bp / 100.0, 2),
        number(answer.value_bp, 0),
    ];
    let change = button("allowance.change", || crate::ui::views::reveal(ALLOWANCE));
    let basis = styled(
        "aside inline-action",
        vec![rich("allowance.terms", &terms.each_ref().map(String::as_str)), change].into_any(),
    );
    let last = answer.boundary.iter().find(|limit| limit.date == answer.year_ends).and_then(|limit| limit.rate_pct);
    let key = match answer.advice {
        Advice::Now => "allowance.now",
        Advice::AtYearEnd => "allowance.year_end",
        Advice::NotThisYear => "allowance.not_this_year",
        Advice::NothingLeft => "allowance.nothing_left",
    };
    let advice = rich(
        key,
        &[
            &month(answer.year_ends.month()),
            &percent(answer.savings_return_pct, 2),
            &last.map_or("–".into(), rate_limit),
        ],
    );
    let surcharge = answer.surcharge_is_fair.map_or_else(nothing, |is_fair| {
        paragraph(if is_fair { "allowance.fair" } else { "allowance.dear" }, &[&terms[2]])
    });
    let together = answer.with_de_489.map_or_else(nothing, |parts| {
        paragraph(
            "allowance.together",
            &[parts.both, parts.allowance_alone, parts.notice_alone].map(about_euros).each_ref().map(String::as_str),
        )
    });
    vec![
        headline("allowance.worth", &[&about_euros(answer.value)]),
        basis,
        styled("rule", advice),
        surcharge,
        together,
        aside("allowance.assumes", &[&euros(answer.usable_amount), &percent(answer.savings_return_pct, 2)]),
    ]
    .into_any()
}

fn boundary(Answer { boundary, savings_return_pct, .. }: Answer) -> AnyView {
    let line: Vec<_> = boundary.iter().filter_map(|limit| Some((time(limit.date), limit.rate_pct?))).collect();
    let today = [boundary.first(), boundary.last()]
        .into_iter()
        .flatten()
        .map(|limit| (time(limit.date), savings_return_pct))
        .collect();
    let marks = vec![
        Shape::Line(line).named("main", t("chart.allowance.limit")),
        Shape::Line(today).named("reference", t("chart.allowance.today")),
    ];
    let rows = move || {
        table(
            "chart.allowance",
            boundary
                .iter()
                .map(|limit| vec![short_day(limit.date), limit.rate_pct.map_or("–".into(), rate_limit)])
                .collect(),
        )
    };
    chart(Chart {
        key: "chart.allowance",
        caption: t("chart.allowance.caption"),
        units: (Unit::Time, Unit::Percent),
        marks,
        table: Arc::new(rows),
    })
}

fn market(answer: Answer) -> AnyView {
    let figures = vec![
        ("allowance.market_value", about_euros(answer.market_value)),
        ("allowance.spread", basis_points(answer.allowance_spread_bp)),
        ("allowance.fair_rate", percent(answer.fair_rate_pct, 2)),
        ("allowance.non_callable", percent(answer.non_callable_rate_pct, 2)),
        ("allowance.fully_callable", percent(answer.fully_callable_rate_pct, 2)),
        ("allowance.share", percent(answer.share_of_full_option_pct, 0)),
    ];
    let prices = answer.price_by_steps.iter().map(|price| {
        vec![price.steps.to_string(), percent(100.0 / f64::from(price.steps), 0), percent(price.price_pct, 2)]
    });
    let fit =
        answer.model.swaption_error_pct.map_or_else(nothing, |error| aside("allowance.fit", &[&number(error, 2)]));
    vec![aside("allowance.method", &[]), facts(figures), table("allowance.prices", prices.collect()), fit].into_any()
}
