//! The loan under each of the four contract types.

use std::sync::Arc;

use leptos::prelude::*;

use crate::question::contract_types::{Answer, Contract};
use crate::ui::chart::{Chart, Shape, Unit, chart};
use crate::ui::entry::fields::*;
use crate::ui::entry::requests;
use crate::ui::input::input;
use crate::ui::query::{Query, Rank};
use crate::ui::widgets::*;
use crate::ui::words::*;

pub fn types() -> AnyView {
    let query = Query::new(Rank::Headline, requests::contract_types);
    let mut fields: Vec<AnyView> = CONTRACT_TYPES.iter().map(|field| input(field)).collect();
    fields.push(input(OUTLOOK));
    let lead = query.frame("contract_types", group("card lead", vec![query.part(side_by_side)]));
    group("view", vec![lead, card("types.terms", vec![group("fields", fields), query.part(gains)])])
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
    let value = |wanted: &str| {
        about_euros(types.iter().find(|contract| contract.name == wanted).map_or(0.0, |contract| contract.value))
    };
    vec![
        styled(
            "headline long",
            rich("types.headline", &[&value("no_penalty"), &value("fixed_penalty"), &value("yield_maintenance")]),
        ),
        table("types", types.iter().map(row).collect()),
        aside("types.note", &[]),
    ]
    .into_any()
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
        units: (Unit::Percent, Unit::Euros),
        marks,
        table: Arc::new(rows),
    })
}
