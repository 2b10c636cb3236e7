//! The loan, which all views share.

use leptos::prelude::*;

use super::entry::fields::*;
use super::entry::requests::{FORMULA_FIELDS, penalty_kind, repayment_field};
use super::input::{self, input, inputs};
use super::query::Query;
use super::saved::saved_loans;
use super::state::state;
use super::widgets::{card, disclosure, fieldset, group, live, named_disclosure, nothing, when};
use super::words::{lookup, month, t, tf};
use crate::question::calibration;

pub fn loan_form(market: Query) -> AnyView {
    let form = state().form;
    let repayment = Memo::new(move |_| form.with(repayment_field).map(|(field, _)| field));
    let dated = move |_: &Field| {
        let is_own = form.with(|form| form.typed(MARKET_RATE).is_some_and(|text| !text.trim().is_empty()));
        let data = market.get::<calibration::Answer>().filter(|_| !is_own);
        data.map_or_else(
            || t("hint.market_rate"),
            |data| tf("hint.market_rate.dated", &[&month(data.market.history_last)]),
        )
    };
    let basics = vec![
        input(AMOUNT),
        input(RATE),
        input(FIX),
        input(PAID_OUT),
        live(move || repayment.get().map_or_else(nothing, input)),
        input::build(MARKET_RATE, Some((market, "market.mortgage_rate_pct")), dated),
    ];
    let is_german = || state().is_german();
    let has_formula = |formula: &'static str| move || state().form.with(penalty_kind) == formula;
    let mut more = vec![
        input(COUNTRY),
        input(REPAYMENT),
        input(BALANCE),
        when(|| !state().is(BALANCE, ""), || input(BALANCE_ON)),
        when(is_german, || input(LENDER)),
        when(move || is_german() && state().is(LENDER, "same"), || input(AGREED)),
        when(move || !is_german(), || input(FORMULA)),
        when(has_formula("dk"), || input(DANISH_LOAN)),
    ];
    more.extend(FORMULA_FIELDS.iter().map(|&(formula, _, field)| when(has_formula(formula), move || input(field))));
    more.push(when(
        || {
            state()
                .form
                .with(|form| penalty_kind(form).len() > 2 && !form.is(FORMULA, "none") && !form.is(FORMULA, "law"))
        },
        || input(PENALTY_CAP),
    ));
    more.push(input(SIGNED));
    // Each extra repayment that is filled in brings up the next.
    let is_filled = |pair: &[&'static Field; 2]| pair.iter().any(|field| !state().is(field, ""));
    let extra = |(index, pair): (usize, &'static [&'static Field; 2])| {
        let name = move || live(move || tf("extra", &[&(index + 1).to_string()]).into_any());
        when(
            move || index == 0 || EXTRA_FIELDS[index - 1..].iter().any(is_filled),
            move || fieldset(name(), pair.map(input).into()),
        )
    };
    let extras = [inputs(&[ALLOWANCE, YEARLY_EXTRA, ALLOWANCE_YEAR, AFTER_EXTRA])]
        .into_iter()
        .chain(EXTRA_FIELDS.iter().enumerate().map(extra));
    // A link that uses these fields must not hide them.
    for (id, fields) in [("loan.more", &[BALANCE, LENDER, REPAYMENT, FORMULA][..]), ("loan.extras", EXTRAS)] {
        if form.with_untracked(|form| fields.iter().any(|field| !form.is(field, field.example))) {
            state().opened.update(|opened| opened.push(id));
        }
    }
    let with_country = move || {
        tf(
            "loan.more",
            &[&lookup(&format!("option.country.{}", form.with(|form| form.text(COUNTRY)))).unwrap_or_default()],
        )
        .into_any()
    };
    let saved = if state().is_embedded() { nothing() } else { saved_loans() };
    card(
        "loan",
        vec![
            group("fields", basics),
            group(
                "folds",
                vec![
                    named_disclosure("loan.more", live(with_country), vec![group("fields", more)]),
                    disclosure("loan.extras", "loan.extras", extras.collect()),
                    saved,
                ],
            ),
        ],
    )
}
