//! The loan, which all views share.

use leptos::prelude::*;

use super::entry::fields::*;
use super::entry::requests::repayment_field;
use super::input::{self, input};
use super::query::Query;
use super::saved::saved_loans;
use super::state::state;
use super::widgets::{card, disclosure, group, live, nothing, when};
use super::words::{month, t, tf};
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
    let more = vec![
        input(REPAYMENT),
        input(BALANCE),
        when(|| !state().is(BALANCE, ""), || input(BALANCE_ON)),
        input(LENDER),
        when(|| state().is(LENDER, "same"), || input(AGREED)),
    ];
    // A link that uses these fields must not hide them.
    if form.with_untracked(|form| {
        !form.is(BALANCE, "") || !form.is(LENDER, LENDER.example) || !form.is(REPAYMENT, REPAYMENT.example)
    }) {
        state().opened.update(|opened| opened.push("loan.more"));
    }
    let saved = if state().is_embedded() { nothing() } else { saved_loans() };
    card(
        "loan",
        vec![
            group("fields", basics),
            group("folds", vec![disclosure("loan.more", "loan.more", vec![group("fields", more)]), saved]),
        ],
    )
}
