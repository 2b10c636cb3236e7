//! The loan under each of the four contract types.

use leptos::prelude::*;

use crate::question::Whole;
use crate::question::contract_types::{Answer, Contract};
use crate::ui::components::card::Card;
use crate::ui::components::chart::{Chart, Shape};
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::output::Output;
use crate::ui::components::scale::Unit;
use crate::ui::components::table::{or_dash, table, table_with};
use crate::ui::components::text::{SmallPrint, aside, headline};
use crate::ui::entry::fields::{CONTRACT_TYPES, OUTLOOK};
use crate::ui::entry::requests;
use crate::ui::message::{key, msg};
use crate::ui::query::{Query, Rank};
use crate::ui::views::loan_form::{LoanForm, SwitchingCost};
use crate::ui::views::market::MarketRate;
use crate::ui::views::sheet::{Inputs, Lead, Sheet, Verdict};
use crate::ui::words::{about_euros, basis_points, euros, percent, rate_limit, short_month, t, words_for};

pub fn types() -> impl IntoView {
    let query = Query::new(Rank::Headline, requests::contract_types);
    view! {
        <Sheet id="contract_types" query=*query>
            <Verdict slot><Output of=query show=sentence /></Verdict>
            <Lead slot><Input field=OUTLOOK /></Lead>
            <Inputs slot>
                <Card title=key!("types.terms")><Fields of=CONTRACT_TYPES><MarketRate /><SwitchingCost /></Fields></Card>
                <LoanForm />
            </Inputs>
            <Card title=key!("types")><Output of=query show=side_by_side /><Output of=query show=gains /></Card>
            <Card title=key!("three_prices")><SmallPrint says=key!("three_prices.why") /></Card>
        </Sheet>
    }
}

fn name(contract: &Contract) -> String {
    words_for(&["type.", &contract.name])
}

fn side_by_side(whole: &Whole<Answer>) -> impl IntoView + use<> {
    let Answer { types, .. } = &whole.total;
    let limit = |rate: Option<f64>| or_dash(rate, rate_limit);
    let row = |contract: &Contract| {
        let from = or_dash(contract.from, |from| short_month(from.month()));
        vec![
            name(contract),
            about_euros(contract.value),
            basis_points(contract.mark_up_bp),
            limit(contract.break_even_rate_pct),
            limit(contract.trigger_rate_pct),
            from,
        ]
    };
    (table(key!("types"), key!("types.columns"), types.iter().map(row)), aside(msg!("types.note")))
}

fn sentence(whole: &Whole<Answer>) -> AnyView {
    let Answer { types, .. } = &whole.total;
    let value = |wanted: &str| {
        about_euros(types.iter().find(|contract| contract.name == wanted).map_or(0.0, |contract| contract.value))
    };
    headline(msg!(
        "types.headline",
        free = value("no_penalty"),
        fixed = value("fixed_penalty"),
        full = value("yield_maintenance")
    ))
}

fn gains(Whole { total: answer, .. }: &Whole<Answer>) -> impl IntoView + use<> {
    let (types, rates_pct) = (answer.types.clone(), answer.rates_pct.clone());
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
            t(key!("chart.gains")),
            [t(key!("field.offer"))].into_iter().chain(types.iter().map(name)).collect(),
            rates_pct.iter().enumerate().map(row).collect(),
        )
    };
    view! { <Chart title=key!("chart.gains") caption=t(key!("chart.gains.caption")) across=Unit::Percent up=Unit::Euros marks>{rows()}</Chart> }
}
