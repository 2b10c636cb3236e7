//! The loan under each of the four contract types.

use std::sync::Arc;

use leptos::prelude::*;

use crate::question::contract_types::{Answer, Contract};
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::scale::Unit;
use crate::ui::entry::fields::{CONTRACT_TYPES, OUTLOOK};
use crate::ui::entry::requests;
use crate::ui::positional::card::Card;
use crate::ui::positional::chart::{Chart, Shape, Units, chart};
use crate::ui::positional::output::Output;
use crate::ui::positional::sheet::{Sheet, always};
use crate::ui::positional::table::{table, table_with};
use crate::ui::positional::text::{SmallPrint, aside, headline, rich};
use crate::ui::positional::words::{about_euros, basis_points, euros, percent, rate_limit, short_month, t};
use crate::ui::query::{Query, Rank};
use crate::ui::views::loan_form::{LoanForm, MarketRate, SwitchingCost};

pub fn types() -> AnyView {
    let query = Query::new(Rank::Headline, requests::contract_types);
    let verdict = view! { <Output of=query show=sentence /> };
    let lead = view! { <Input field=OUTLOOK /> };
    let inputs = view! {
        <Card title="types.terms"><Fields of=CONTRACT_TYPES><MarketRate /><SwitchingCost /></Fields></Card>
        <LoanForm />
    };
    view! {
        <Sheet id="contract_types" query=always(query) verdict=verdict.into_any() lead=lead.into_any() inputs=inputs.into_any()>
            <Card title="types"><Output of=query show=side_by_side /><Output of=query show=gains /></Card>
            <Card title="three_prices"><SmallPrint says="three_prices.why" /></Card>
        </Sheet>
    }
    .into_any()
}

fn name(contract: &Contract) -> String {
    t(&format!("type.{}", contract.name))
}

fn side_by_side(Answer { types, .. }: Answer) -> AnyView {
    let limit = |rate: Option<f64>| rate.map_or("–".into(), rate_limit);
    let row = |contract: &Contract| {
        let from = contract.from.map_or("–".into(), |from| short_month(from.month()));
        vec![
            name(contract),
            about_euros(contract.value),
            basis_points(contract.mark_up_bp),
            limit(contract.break_even_rate_pct),
            limit(contract.trigger_rate_pct),
            from,
        ]
    };
    vec![table("types", types.iter().map(row).collect()), aside("types.note", &[])].into_any()
}

fn sentence(Answer { types, .. }: Answer) -> AnyView {
    let value = |wanted: &str| {
        about_euros(types.iter().find(|contract| contract.name == wanted).map_or(0.0, |contract| contract.value))
    };
    headline(rich("types.headline", &[&value("no_penalty"), &value("fixed_penalty"), &value("yield_maintenance")]))
}

fn gains(Answer { types, rates_pct }: Answer) -> AnyView {
    let line = |(contract, style): (&Contract, &'static str)| {
        Shape::Line(rates_pct.iter().copied().zip(contract.gains.iter().copied()).collect())
            .named(style, name(contract))
    };
    let marks = types.iter().zip(["reference", "other", "signal", "main"]).map(line).collect();
    let rows = move || {
        let row = |(index, &rate): (usize, &f64)| {
            [percent(rate, 2)].into_iter().chain(types.iter().map(|contract| euros(contract.gains[index]))).collect()
        };
        table_with(
            t("chart.gains"),
            [t("field.offer")].into_iter().chain(types.iter().map(name)).collect(),
            rates_pct.iter().enumerate().map(row).collect(),
        )
    };
    chart(Chart {
        key: "chart.gains",
        caption: t("chart.gains.caption"),
        units: Units { across: Unit::Percent, up: Unit::Euros },
        marks,
        table: Arc::new(rows),
    })
}
