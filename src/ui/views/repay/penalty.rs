//! The penalty, step by step, and whether refinancing pays after it.

use leptos::prelude::*;

use crate::calendar::Day;
use crate::question::penalty::{Action, Bill, Context};
use crate::ui::entry::fields::*;
use crate::ui::entry::requests::{self, penalty_kind};
use crate::ui::input::{input, inputs, prefilled};
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::widgets::*;
use crate::ui::words::*;

pub fn penalty() -> AnyView {
    let query = Query::new(Rank::Headline, requests::penalty);
    let only_for = |kind: &'static str, fields: &'static [&'static Field]| {
        when(move || state().form.with(penalty_kind) == kind, move || inputs(fields))
    };
    let main = vec![input(REASON), input(LEAVE_ON), prefilled(REPAY, query, "repaid"), input(BILL)];
    let more = vec![
        inputs(&[WAIVED, ALLOWANCE_USED]),
        only_for("de", &[METHOD, RISK_COST, ADMIN_COST, MARGIN, FEE]),
        only_for("nl", &[LENDER_RATES]),
        only_for("dk", &[BOND_PRICE]),
    ];
    let refinance = move || {
        let fields = vec![prefilled(NEW_RATE, query, "refinancing.offer_rate_pct"), input(SWITCHING_COST)];
        card("refinance", vec![group("fields", fields), query.part(refinancing)])
    };
    // The card stays while a figure in it is being corrected.
    let asks_refinancing = move || query.number("refinancing.offer_rate_pct").is_some() || !state().is(NEW_RATE, "");
    group(
        "view",
        vec![
            query.frame("penalty", group("card lead", vec![query.part(amount), query.part(against_bill)])),
            card("leaving", vec![group("fields", main), disclosure("leaving.more", "leaving.more", more)]),
            card("steps", vec![query.part(steps), query.part(source)]),
            when(asks_refinancing, refinance),
        ],
    )
}

fn amount(bill: Bill) -> AnyView {
    let is_range = bill.high - bill.low >= 1.0;
    let (key, figure) = match bill.amount {
        ..0.0 => ("penalty.gain", euros(-bill.amount)),
        0.0 => ("penalty.none", String::new()),
        _ if is_range => ("penalty.about", about_euros(bill.amount)),
        _ => ("penalty.exact", cents(bill.amount)),
    };
    let range = if is_range { aside("penalty.range", &[&euros(bill.low), &euros(bill.high)]) } else { nothing() };
    let is_warning = |note: &&String| ["de_no_right", "de_too_early"].contains(&note.as_str());
    let warnings = bill.notes.iter().filter(is_warning).map(|note| notice(&format!("law.{note}"), &[]));
    let notes = bill
        .notes
        .iter()
        .filter(|note| !is_warning(note))
        .map(|note| rich(&format!("law.{note}"), &[]))
        .collect::<Vec<_>>();
    let notes = if notes.is_empty() { nothing() } else { list(notes) };
    [headline(key, &[&figure]), range].into_iter().chain(warnings).chain([notes]).collect::<Vec<_>>().into_any()
}

fn against_bill(context: Context) -> AnyView {
    context.bill_difference.map_or_else(nothing, |difference| {
        let key = match difference {
            ..-1.0 => "bill.lower",
            1.0.. => "bill.higher",
            _ => "bill.same",
        };
        styled("rule", rich(key, &[&cents(difference.abs())]))
    })
}

fn steps(bill: Bill) -> AnyView {
    let rows = bill.steps.iter().map(|step| {
        let value = match step.unit.as_str() {
            "eur" => cents(step.value),
            "pct" => exact_percent(step.value),
            _ => number(step.value, 1),
        };
        vec![t(&format!("step.{}", step.name)), value]
    });
    let billed = state().form.with_untracked(|form| form.read(BILL));
    let billed = if let Ok(Some(crate::ui::entry::Entry::Number(amount))) = billed {
        Some(vec![t("field.bill"), cents(amount)])
    } else {
        None
    };
    let horizon = bill.horizon.map_or_else(nothing, |horizon| aside("steps.horizon", &[&day(horizon)]));
    let other = bill.other_method.map_or_else(nothing, |amount| aside("steps.other_method", &[&about_euros(amount)]));
    vec![table("steps", rows.chain(billed).collect()), horizon, other].into_any()
}

fn source(context: Context) -> AnyView {
    context.source.map_or_else(
        || aside("source.contract", &[]),
        |source| {
            aside(
                &format!("source.{}", source.basis),
                &[&source.citation, &Day::parse(&source.checked).map(day).unwrap_or_default()],
            )
        },
    )
}

fn refinancing(context: Context) -> AnyView {
    let Some(now) = context.refinancing else { return aside("refinance.only_today", &[]) };
    let key = match now.action {
        Action::Refinance => "refinance.go",
        Action::Wait if now.saving_now > 0.0 => "refinance.wait",
        Action::Wait => "refinance.loss",
        Action::Keep => "refinance.keep",
    };
    let figures = vec![
        ("refinance.interest", about_euros(now.interest_saved)),
        ("step.penalty", about_euros(now.penalty)),
        ("refinance.net", about_euros(now.saving_now)),
        ("decide.waiting", about_euros(now.value_of_waiting)),
    ];
    vec![
        styled("headline long", rich(key, &[&about_euros(now.saving_now.abs()), &about_euros(now.value_of_waiting)])),
        facts(figures),
    ]
    .into_any()
}
