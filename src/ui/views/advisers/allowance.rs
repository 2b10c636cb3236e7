//! The yearly allowance: its worth, and when to use it.

use std::sync::Arc;

use leptos::prelude::*;

use crate::question::allowance::{Advice, Answer};
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::scale::{Unit, time};
use crate::ui::entry::fields::{
    ALLOWANCE_SURCHARGE, ALLOWANCE_USED, BUDGET, COMMISSION, DECAY, SAVINGS_RETURN, SWAPTIONS, VOLATILITY,
};
use crate::ui::entry::requests;
use crate::ui::positional::card::{Card, Disclosure};
use crate::ui::positional::chart::{Chart, Shape, Units, chart};
use crate::ui::positional::flow::nothing;
use crate::ui::positional::output::Output;
use crate::ui::positional::sheet::{Sheet, always};
use crate::ui::positional::table::{facts, table};
use crate::ui::positional::text::{aside, headline, paragraph, rich, styled};
use crate::ui::positional::words::{
    about_euros, basis_points, euros, exact_percent, limit_as_shown, month, number, percent, rate_limit, short_day, t,
};
use crate::ui::query::{Query, Rank};
use crate::ui::views::loan_form::{LoanForm, MarketRate, SwitchingCost};

pub fn allowance() -> AnyView {
    let query = Query::new(Rank::Headline, requests::allowance);
    let verdict = view! { <Output of=query show=sentence /> };
    let lead = view! { <Output of=query show=worth /> };
    let inputs = view! {
        <Card title="allowance.own">
            <Fields of=&[BUDGET, SAVINGS_RETURN, ALLOWANCE_USED, ALLOWANCE_SURCHARGE]><SwitchingCost /><MarketRate /></Fields>
        </Card>
        <LoanForm needs_allowance=true />
    };
    view! {
        <Sheet id="allowance" query=always(query) verdict=verdict.into_any() lead=lead.into_any() inputs=inputs.into_any()>
            <Card title="allowance.when">
                <Output of=query show=boundary />
                <Disclosure title="allowance.market">
                    <Output of=query show=prices />
                    <Fields of=&[COMMISSION, SWAPTIONS]>
                        <Input field=VOLATILITY prefill=query.figure("model.volatility_pct") />
                        <Input field=DECAY prefill=query.figure("model.decay") />
                    </Fields>
                </Disclosure>
            </Card>
        </Sheet>
    }
    .into_any()
}

fn sentence(answer: Answer) -> AnyView {
    headline(rich("allowance.worth", &[&about_euros(answer.value)]))
}

fn worth(answer: Answer) -> AnyView {
    let terms = [
        exact_percent(answer.allowance_pct),
        euros(answer.yearly_amount),
        number(answer.value_bp / 100.0, 2),
        number(answer.value_bp, 0),
    ];
    let basis = aside("allowance.terms", &terms.each_ref().map(String::as_str));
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
        basis,
        styled("rule", advice),
        surcharge,
        together,
        aside("allowance.assumes", &[&euros(answer.usable_amount), &percent(answer.savings_return_pct, 2)]),
    ]
    .into_any()
}

fn boundary(Answer { boundary, savings_return_pct, .. }: Answer) -> AnyView {
    let line: Vec<_> =
        boundary.iter().filter_map(|limit| Some((time(limit.date), limit_as_shown(limit.rate_pct?)))).collect();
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
        units: Units { across: Unit::Time, up: Unit::Percent },
        marks,
        table: Arc::new(rows),
    })
}

fn prices(answer: Answer) -> AnyView {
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
