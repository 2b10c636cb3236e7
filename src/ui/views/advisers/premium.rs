//! The fair premium for a penalty-free loan, and the lender's downside.

use leptos::prelude::*;

use crate::advice::premium::{Bar, Boundary, Figures, sensitivity};
use crate::question::Whole;
use crate::ui::components::card::{Card, Disclosure};
use crate::ui::components::chart::{Chart, Shape};
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::output::{Output, Question};
use crate::ui::components::scale::Unit;
use crate::ui::components::table::{facts, or_dash, table, table_with};
use crate::ui::components::text::{SmallPrint, aside, group, headline, paragraph};
use crate::ui::entry::fields::{
    CIR_SIGMA, DIFFERENTIAL, KAPPA, PREMIUM, RATE_FLOOR, RELUCTANCE, RELUCTANCE_SD, SCENARIO, TERM_DISCOUNTS, THETA,
};
use crate::ui::entry::requests;
use crate::ui::message::{Key, key, msg};
use crate::ui::query::{Query, Rank};
use crate::ui::views::loan_form::{LoanForm, SwitchingCost};
use crate::ui::views::sheet::{Inputs, Lead, Sheet, Verdict};
use crate::ui::words::{basis_points, chance, number, percent, t, words_for};

pub fn premium() -> impl IntoView {
    let query = Query::new(Rank::Headline, requests::premium);
    view! {
        <Sheet id="premium" query=*query>
            <Verdict slot><Output of=query show=sentence /></Verdict>
            <Lead slot><Output of=query show=summary /></Lead>
            <Inputs slot>
                <Card title=key!("premium.inputs")>
                    <Fields of=&[SCENARIO, PREMIUM] />
                    <Disclosure title=key!("premium.parameters")>
                        <Fields>
                            <Input field=THETA prefill=query.figure(|whole| Some(whole.total.model.theta_pct)) />
                            <Input field=KAPPA prefill=query.figure(|whole| Some(whole.total.model.kappa_monthly)) />
                            <Input field=CIR_SIGMA prefill=query.figure(|whole| Some(whole.total.model.sigma_monthly)) />
                            <Input field=DIFFERENTIAL prefill=query.figure(|whole| Some(whole.total.differential_bp)) />
                            <Fields of=&[RELUCTANCE, RELUCTANCE_SD, RATE_FLOOR, TERM_DISCOUNTS]><SwitchingCost /></Fields>
                        </Fields>
                        <Output of=query show=estimate />
                    </Disclosure>
                </Card>
                <LoanForm />
            </Inputs>
            <Card title=key!("charts")>
                <Output of=query show=charts />
                <Disclosure title=key!("premium.what_if") lazy=true><WhatIf /></Disclosure>
            </Card>
            <Card title=key!("three_prices")><SmallPrint says=key!("three_prices.why") /></Card>
        </Sheet>
    }
}

#[component]
fn WhatIf() -> impl IntoView {
    let query = Query::new(Rank::Detail, requests::premium_sensitivity);
    view! { <Question id="premium_sensitivity" of=*query><Output of=query show=sensitivities /></Question> }
}

fn sentence(Whole { total: answer, .. }: &Whole<Figures>) -> AnyView {
    headline(msg!("premium.headline", premium = number(answer.fair_premium_bp, 1)))
}

fn summary(Whole { total: answer, .. }: &Whole<Figures>) -> impl IntoView + use<> {
    let figures = [
        (key!("premium.shortfall"), percent(answer.expected_shortfall_pct, 1)),
        (key!("premium.profit"), percent(answer.expected_profit_pct, 2)),
        (key!("premium.years"), number(answer.years_to_refinance, 1)),
        (key!("premium.chance"), chance(answer.refinancing_chance_pct)),
    ];
    let [premium, more] = [answer.optimal_premium_bp, answer.underpricing_bp].map(basis_points);
    let basis = msg!("premium.basis", paths = number(answer.paths as f64, 0), error = number(answer.std_error_bp, 2));
    (aside(basis), facts(figures), paragraph(msg!("premium.optimal", premium, more)))
}

fn estimate(Whole { total: answer, .. }: &Whole<Figures>) -> Option<AnyView> {
    let model = answer.estimate?;
    let (kappa, theta, sigma) =
        (number(model.kappa_monthly, 5), percent(model.theta_pct, 1), number(model.sigma_monthly, 5));
    Some(aside(if answer.estimate_is_usable {
        msg!("estimate.usable", kappa, theta, sigma)
    } else if model.kappa_monthly <= 0.0 {
        msg!("estimate.negative", kappa)
    } else {
        msg!("estimate.implausible", kappa, theta, sigma)
    }))
}

/// A histogram of chances whose bins are one unit wide.
#[component]
fn Histogram(title: Key, columns: Key, caption: String, across: Unit, bars: Vec<Bar>) -> impl IntoView {
    let visible = bars.iter().filter(|bar| bar.chance_pct >= 0.005);
    let shape = Shape::Columns(visible.map(|bar| [(bar.from, 0.0), (bar.from + 1.0, bar.chance_pct)]).collect());
    let row = |bar: &Bar| {
        vec![t(msg!("range", low = number(bar.from, 0), high = number(bar.from + 1.0, 0))), percent(bar.chance_pct, 2)]
    };
    let marks = vec![shape.named("main", String::new())];
    view! { <Chart title caption across up=Unit::Percent marks>{table(title, columns, bars.iter().map(row))}</Chart> }
}

fn charts(Whole { total: answer, .. }: &Whole<Figures>) -> impl IntoView + use<> {
    let boundary = answer.boundary.clone();
    let line = |rate: fn(&Boundary) -> Option<f64>| {
        Shape::Line(boundary.iter().filter_map(|month| Some((month.month as f64 / 12.0, rate(month)?))).collect())
    };
    let marks = vec![
        line(|month| month.ellipse_pct).named("reference", t(key!("chart.boundary.ellipse"))),
        line(|month| month.optimal_pct).named("main", t(key!("chart.boundary.optimal"))),
    ];
    let rows = move || {
        let rate = |rate: Option<f64>| or_dash(rate, |rate| percent(rate, 2));
        table(
            key!("chart.boundary"),
            key!("chart.boundary.columns"),
            boundary
                .iter()
                .map(|month| vec![month.month.to_string(), rate(month.ellipse_pct), rate(month.optimal_pct)]),
        )
    };
    let never = t(msg!("chart.years.caption", chance = chance(100.0 - answer.refinancing_chance_pct)));
    let (profits, years) = (answer.profit_histogram.clone(), answer.year_histogram.clone());
    view! {
        <div class="pair">
            <Histogram title=key!("chart.profit") columns=key!("chart.profit.columns") caption=t(key!("chart.profit.caption")) across=Unit::Percent bars=profits />
            <Histogram title=key!("chart.years") columns=key!("chart.years.columns") caption=never across=Unit::Number bars=years />
        </div>
        <Chart title=key!("chart.boundary") caption=t(key!("chart.boundary.caption")) across=Unit::Number up=Unit::Percent marks>{rows()}</Chart>
    }
}

fn sensitivities(Whole { total: answer, .. }: &Whole<sensitivity::Figures>) -> AnyView {
    let one = |input: &sensitivity::Input| {
        let row = |point: &sensitivity::Point| {
            vec![
                number(point.setting, 4),
                basis_points(point.fair_premium_bp),
                percent(point.expected_profit_pct, 1),
                percent(point.expected_shortfall_pct, 1),
            ]
        };
        let name = words_for(&["input.", &input.name, ".short"]);
        table_with(
            name.clone(),
            [name].into_iter().chain(t(key!("premium.what_if.columns")).split('|').map(String::from)).collect(),
            input.points.iter().map(row).collect(),
        )
    };
    let intro = aside(msg!(
        "premium.what_if.note",
        premium = basis_points(answer.premium_bp),
        differential = basis_points(answer.differential_bp)
    ));
    group("stack", (intro, group("pair", answer.inputs.iter().map(one).collect_view())))
}
