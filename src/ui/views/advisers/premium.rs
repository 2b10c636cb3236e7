//! The fair premium for a penalty-free loan, and the lender's downside.

use std::sync::Arc;

use leptos::prelude::*;

use crate::question::premium::{Answer, Bar, Boundary, sensitivity};
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::scale::Unit;
use crate::ui::entry::fields::{
    CIR_SIGMA, DIFFERENTIAL, KAPPA, PREMIUM, RATE_FLOOR, RELUCTANCE, RELUCTANCE_SD, SCENARIO, TERM_DISCOUNTS, THETA,
};
use crate::ui::entry::requests;
use crate::ui::positional::card::{Card, Disclosure};
use crate::ui::positional::chart::{Chart, Shape, Units, chart};
use crate::ui::positional::flow::nothing;
use crate::ui::positional::output::{Output, Question};
use crate::ui::positional::sheet::{Sheet, always};
use crate::ui::positional::table::{facts, table, table_with};
use crate::ui::positional::text::{SmallPrint, aside, group, headline, paragraph, rich};
use crate::ui::positional::words::{basis_points, chance, number, percent, t, tf};
use crate::ui::query::{Query, Rank};
use crate::ui::views::loan_form::{LoanForm, SwitchingCost};

pub fn premium() -> AnyView {
    let query = Query::new(Rank::Headline, |form| requests::premium("premium", form));
    let verdict = view! { <Output of=query show=sentence /> };
    let lead = view! { <Output of=query show=summary /> };
    let inputs = view! {
        <Card title="premium.inputs">
            <Fields of=&[SCENARIO, PREMIUM] />
            <Disclosure title="premium.parameters">
                <Fields>
                    <Input field=THETA prefill=query.figure("model.theta_pct") />
                    <Input field=KAPPA prefill=query.figure("model.kappa_monthly") />
                    <Input field=CIR_SIGMA prefill=query.figure("model.sigma_monthly") />
                    <Input field=DIFFERENTIAL prefill=query.figure("differential_bp") />
                    <Fields of=&[RELUCTANCE, RELUCTANCE_SD, RATE_FLOOR, TERM_DISCOUNTS]><SwitchingCost /></Fields>
                </Fields>
                <Output of=query show=estimate />
            </Disclosure>
        </Card>
        <LoanForm />
    };
    view! {
        <Sheet id="premium" query=always(query) verdict=verdict.into_any() lead=lead.into_any() inputs=inputs.into_any()>
            <Card title="charts">
                <Output of=query show=charts />
                <Disclosure title="premium.what_if" lazy=true><WhatIf /></Disclosure>
            </Card>
            <Card title="three_prices"><SmallPrint says="three_prices.why" /></Card>
        </Sheet>
    }
    .into_any()
}

#[component]
fn WhatIf() -> impl IntoView {
    let query = Query::new(Rank::Detail, |form| requests::premium("premium_sensitivity", form));
    view! { <Question id="premium_sensitivity" of=query><Output of=query show=sensitivities /></Question> }
}

fn sentence(answer: Answer) -> AnyView {
    headline(rich("premium.headline", &[&number(answer.fair_premium_bp, 1)]))
}

fn summary(answer: Answer) -> AnyView {
    let figures = vec![
        ("premium.shortfall", percent(answer.expected_shortfall_pct, 1)),
        ("premium.profit", percent(answer.expected_profit_pct, 2)),
        ("premium.years", number(answer.years_to_refinance, 1)),
        ("premium.chance", chance(answer.refinancing_chance_pct)),
    ];
    vec![
        aside("premium.basis", &[&number(answer.paths as f64, 0), &number(answer.std_error_bp, 2)]),
        facts(figures),
        paragraph(
            "premium.optimal",
            &[&basis_points(answer.optimal_premium_bp), &basis_points(answer.underpricing_bp)],
        ),
    ]
    .into_any()
}

fn estimate(answer: Answer) -> AnyView {
    answer.estimate.map_or_else(nothing, |model| {
        let key = if answer.estimate_is_usable {
            "estimate.usable"
        } else if model.kappa_monthly <= 0.0 {
            "estimate.negative"
        } else {
            "estimate.implausible"
        };
        aside(key, &[&number(model.kappa_monthly, 5), &percent(model.theta_pct, 1), &number(model.sigma_monthly, 5)])
    })
}

fn histogram(key: &'static str, caption: String, unit: Unit, bars: Vec<Bar>) -> AnyView {
    let shape = Shape::Columns(
        bars.iter()
            .filter(|bar| bar.chance_pct >= 0.005)
            .map(|bar| [(bar.from, 0.0), (bar.from + 1.0, bar.chance_pct)])
            .collect(),
    );
    let rows = move || {
        table(
            key,
            bars.iter()
                .map(|bar| {
                    vec![tf("range", &[&number(bar.from, 0), &number(bar.from + 1.0, 0)]), percent(bar.chance_pct, 2)]
                })
                .collect(),
        )
    };
    chart(Chart {
        key,
        caption,
        units: Units { across: unit, up: Unit::Percent },
        marks: vec![shape.named("main", String::new())],
        table: Arc::new(rows),
    })
}

fn charts(Answer { profit_histogram, year_histogram, boundary, refinancing_chance_pct, .. }: Answer) -> AnyView {
    let line = |rate: fn(&Boundary) -> Option<f64>| {
        Shape::Line(boundary.iter().filter_map(|month| Some((month.month as f64 / 12.0, rate(month)?))).collect())
    };
    let marks = vec![
        line(|month| month.ellipse_pct).named("reference", t("chart.boundary.ellipse")),
        line(|month| month.optimal_pct).named("main", t("chart.boundary.optimal")),
    ];
    let rows = move || {
        let rate = |rate: Option<f64>| rate.map_or("–".into(), |rate| percent(rate, 2));
        table(
            "chart.boundary",
            boundary
                .iter()
                .map(|month| vec![month.month.to_string(), rate(month.ellipse_pct), rate(month.optimal_pct)])
                .collect(),
        )
    };
    let pair = vec![
        histogram("chart.profit", t("chart.profit.caption"), Unit::Percent, profit_histogram),
        histogram(
            "chart.years",
            tf("chart.years.caption", &[&chance(100.0 - refinancing_chance_pct)]),
            Unit::Number,
            year_histogram,
        ),
    ];
    let boundary = chart(Chart {
        key: "chart.boundary",
        caption: t("chart.boundary.caption"),
        units: Units { across: Unit::Number, up: Unit::Percent },
        marks,
        table: Arc::new(rows),
    });
    vec![group("pair", pair), boundary].into_any()
}

fn sensitivities(answer: sensitivity::Answer) -> AnyView {
    let one = |input: &sensitivity::Input| {
        let row = |point: &sensitivity::Point| {
            vec![
                number(point.setting, 4),
                basis_points(point.fair_premium_bp),
                percent(point.expected_profit_pct, 1),
                percent(point.expected_shortfall_pct, 1),
            ]
        };
        let name = t(&format!("input.{}.short", input.name));
        table_with(
            name.clone(),
            [name].into_iter().chain(t("premium.what_if.columns").split('|').map(String::from)).collect(),
            input.points.iter().map(row).collect(),
        )
    };
    let intro =
        aside("premium.what_if.note", &[&basis_points(answer.premium_bp), &basis_points(answer.differential_bp)]);
    group("stack", vec![intro, group("pair", answer.inputs.iter().map(one).collect())])
}
