//! The loan, which all views share.

use std::sync::Arc;

use leptos::prelude::*;

use super::entry::fields::*;
use super::entry::parts::MOST_PARTS;
use super::entry::requests::{FORMULA_FIELDS, has_allowance, penalty_kind, repayment_field};
use super::input::{self, input};
use super::query::Query;
use super::saved::saved_loans;
use super::state::state;
use super::widgets::{button, card, disclosure, fieldset, group, lazy_disclosure, live, nothing, when};
use super::words::{month, t, tf};
use crate::question::calibration;

const MORE: [&str; MOST_PARTS] = ["loan.more", "part2.more", "part3.more", "part4.more", "part5.more", "part6.more"];

fn basics(part: usize) -> AnyView {
    let repayment = Memo::new(move |_| state().form.with(|form| repayment_field(form, part)).map(|(field, _)| field));
    let mut fields: Vec<AnyView> = [AMOUNT, RATE, FIX, PAID_OUT, REPAYMENT].map(|field| input(field.of(part))).into();
    fields.push(live(move || repayment.get().map_or_else(nothing, input)));
    group("fields", fields)
}

/// Each row that is filled in brings up the next.
fn rows(name: &'static str, rows: &'static [[&'static Field; 2]], part: usize) -> AnyView {
    let is_filled = move |row: &[&'static Field; 2]| row.iter().any(|field| state().has(field.of(part)));
    let row = |(index, row): (usize, &'static [&'static Field; 2])| {
        let name = move || live(move || tf(name, &[&(index + 1).to_string()]).into_any());
        when(
            move || index == 0 || rows[index - 1..].iter().any(is_filled),
            move || fieldset(name(), row.map(|field| input(field.of(part))).into()),
        )
    };
    rows.iter().enumerate().map(row).collect::<Vec<_>>().into_any()
}

fn more(part: usize) -> AnyView {
    let (own, is_german) = (move |field: &'static Field| input(field.of(part)), || state().is_german());
    let mut fields = vec![
        own(BALANCE),
        when(move || state().has(BALANCE.of(part)), move || own(BALANCE_ON)),
        when(is_german, move || own(LENDER)),
        when(move || is_german() && state().is(LENDER.of(part), "same"), move || own(AGREED)),
    ];
    fields.extend(
        [FIX_ENDS, EFFECTIVE_RATE, RATE_KIND, SIGNED, FREE_MONTHS, COSTS, DISAGIO, FREQUENCY, DUE_DAY].map(own),
    );
    fields.extend([when(move || !state().is(FREQUENCY.of(part), "12"), move || own(DUE_MONTH)), own(RATE_AFTER)]);
    group("view", vec![group("fields", fields), rows("change", CHANGE_FIELDS, part)])
}

fn extras(part: usize) -> AnyView {
    let fields = [ALLOWANCE, YEARLY_EXTRA, AFTER_EXTRA, EXTRAS_COUNT].map(|field| input(field.of(part)));
    group("view", vec![group("fields", fields.into()), rows("extra", EXTRA_FIELDS, part)])
}

fn further_part(part: usize) -> AnyView {
    let name = live(move || tf("part", &[&(part + 1).to_string()]).into_any());
    let details =
        lazy_disclosure(MORE[part], "part.more", Arc::new(move || group("view", vec![more(part), extras(part)])));
    let remove = button("part.remove", move || state().edit(|form| form.remove_part(part)));
    view! { <fieldset class="view"><legend>{name}</legend>{vec![basics(part), details, group("actions", vec![remove])]}</fieldset> }.into_any()
}

fn terms() -> AnyView {
    let has_formula = |formula: &'static str| move || state().form.with(penalty_kind) == formula;
    let mut fields = vec![
        input(COUNTRY),
        when(|| !state().is_german(), || input(FORMULA)),
        when(has_formula("dk"), || input(DANISH_LOAN)),
    ];
    fields.extend(FORMULA_FIELDS.iter().map(|&(formula, _, field)| when(has_formula(formula), move || input(field))));
    fields.push(when(
        || state().form.with(|form| penalty_kind(form).len() > 2 && has_allowance(form)),
        || input(PENALTY_CAP),
    ));
    fields.push(when(
        || state().form.with(|form| form.is(COUNTRY, "nl") && form.part_count() > 1),
        || input(SHARED_ALLOWANCE),
    ));
    group("fields", fields)
}

pub fn loan_form(market: Query) -> AnyView {
    let form = state().form;
    let dated = move |_: &'static Field| {
        let data = market.get::<calibration::Answer>().filter(|_| !state().has(MARKET_RATE));
        data.map_or_else(
            || t("hint.market_rate"),
            |data| tf("hint.market_rate.dated", &[&month(data.market.history_last)]),
        )
    };
    // A link that uses these fields must not hide them.
    for (id, fields) in
        [("loan.more", &[BALANCE, LENDER, FORMULA][..]), ("loan.more", CONTRACT), ("loan.extras", EXTRAS)]
    {
        if form.with_untracked(|form| fields.iter().any(|field| !form.is(field, field.example))) {
            state().opened.update(|opened| opened.push(id));
        }
    }
    let count = move || form.with(|form| form.part_count());
    let mut folds = vec![
        disclosure("loan.more", "loan.more", vec![terms(), more(0)]),
        disclosure("loan.extras", "loan.extras", vec![extras(0), input(ALLOWANCE_YEAR)]),
    ];
    folds.extend((1..MOST_PARTS).map(|part| when(move || count() > part, move || further_part(part))));
    folds.push(when(move || count() < MOST_PARTS, || button("part.add", || state().edit(|form| form.add_part()))));
    folds.push(if state().is_embedded() { nothing() } else { saved_loans() });
    card(
        "loan",
        vec![
            basics(0),
            input::build(MARKET_RATE, Some((market, "market.mortgage_rate_pct")), dated),
            group("folds", folds),
        ],
    )
}
