//! Which field goes where in a request.

mod lender;
mod repay;
mod terms;

pub use lender::{duration, premium, surcharge};
pub use repay::{allowance, contract_types, penalty};
pub use terms::{FORMULA_FIELDS, has_allowance, is_switch, lenders_figures, penalty_kind};

use super::fields::*;
use super::{Draft, Form};
use crate::market::Series;
use crate::spelling::read_number;

/// The field that says how fast the loan is repaid, and its place in `loan.repayment`.
pub fn repayment_field(form: &Form) -> Option<(&'static Field, &'static str)> {
    match form.text(REPAYMENT).as_str() {
        "instalment" => Some((INSTALMENT, "instalment")),
        "term" | "linear" => Some((TERM, "term_years")),
        "interest_only" => None,
        _ => Some((INITIAL, "initial_pct")),
    }
}

fn loan(draft: &mut Draft) {
    draft.required("loan.amount", AMOUNT);
    draft.required("loan.rate_pct", RATE);
    draft.required("loan.fixed_years", FIX);
    draft.required("loan.paid_out", PAID_OUT);
    let repayment = draft.choice(REPAYMENT);
    let kind = if ["linear", "interest_only"].contains(&repayment.as_str()) { &repayment } else { "annuity" };
    draft.put("loan.repayment.type", kind.into());
    if let Some((field, key)) = repayment_field(draft.form) {
        draft.required(&format!("loan.repayment.{key}"), field);
    }
    if draft.optional("loan.current_balance", BALANCE) {
        draft.optional("loan.balance_on", BALANCE_ON);
    }
    if draft.form.is(COUNTRY, "de") && draft.choice(LENDER) == "same" {
        draft.required("loan.agreed_with_same_lender", AGREED);
    }
    draft.optional("loan.signed", SIGNED);
    draft.optional("loan.yearly_extra", YEARLY_EXTRA);
    if draft.choice(AFTER_EXTRA) != "usual" {
        draft.optional("loan.after_extra", AFTER_EXTRA);
    }
    let form = draft.form;
    for (index, [date, amount]) in
        EXTRA_FIELDS.iter().filter(|pair| pair.iter().any(|field| !form.text(field).trim().is_empty())).enumerate()
    {
        draft.required(&format!("loan.extra_repayments.{index}.date"), date);
        draft.required(&format!("loan.extra_repayments.{index}.amount"), amount);
    }
}

/// Outside Germany, the right is to leave at any time against the penalty.
fn right(draft: &mut Draft) {
    if !draft.form.is(COUNTRY, "de") {
        draft.put("right.type", "callable".into());
        terms::penalty_terms(draft, "right.penalty");
    }
}

pub fn use_history(form: &mut Form, series: &Series) {
    // Fifty years are more than any calibration wants, and keep the link short enough to send.
    let series = series.window(series.last(), 600);
    form.set(HISTORY, series.rates_pct.iter().fold(series.first.to_string(), |text, rate| format!("{text}_{rate}")));
}

fn history(draft: &mut Draft) {
    if let Some((first, rates)) = draft.form.text(HISTORY).split_once('_') {
        draft.put("market.history.first", first.into());
        draft.put("market.history.rates_pct", rates.split('_').map(|rate| read_number(rate, '.')).collect());
        draft.optional("market.history.kind", HISTORY_KIND);
    }
    draft.optional("market.history_months", HISTORY_MONTHS);
}

/// The market, and the one outlook on it.
fn outlook(draft: &mut Draft) {
    history(draft);
    draft.optional("market.mortgage_rate_pct", MARKET_RATE);
    match draft.choice(OUTLOOK).as_str() {
        "history" => {
            draft.put("model.type", "exp_vasicek".into());
            draft.optionals(&[("model.beta", BETA), ("model.sigma", SIGMA), ("model.long_run_pct", LONG_RUN)]);
        }
        other => {
            draft.put("model.type", if other == "forward" { "hull_white" } else { "random_walk" }.into());
            draft.optional("model.volatility_pct", RATE_SWINGS);
        }
    }
}

fn setting(draft: &mut Draft) {
    outlook(draft);
    draft.optionals(&[
        ("assumptions.switching_cost", SWITCHING_COST),
        ("assumptions.refinancing", REFINANCING),
        ("assumptions.discount_to", DISCOUNT_TO),
        ("assumptions.default_pct", DEFAULT),
    ]);
    if !draft.form.is(OUTLOOK, "forward") {
        draft.optionals(&[("assumptions.floor_pct", FLOOR), ("assumptions.floor_trigger", FLOOR_TRIGGER)]);
    }
}

fn about_loan<'a>(question: &str, form: &'a Form) -> Draft<'a> {
    let mut draft = Draft::new(question, form);
    draft.required("country", COUNTRY);
    loan(&mut draft);
    draft
}

fn offer(draft: &mut Draft) {
    draft.optionals(&[("offer.rate_pct", OFFER), ("offer.fixed_years", OFFER_YEARS)]);
}

/// Every question that weighs a switch gets the same offer and the same penalty, so that no two views disagree.
fn about_switch<'a>(question: &str, form: &'a Form) -> Draft<'a> {
    let mut draft = about_loan(question, form);
    setting(&mut draft);
    terms::penalty_terms(&mut draft, "penalty");
    offer(&mut draft);
    if is_switch(form) {
        terms::cause(&mut draft);
    }
    if terms::is_today(form) {
        terms::figures_of_the_day(&mut draft);
    }
    draft
}

pub fn value(form: &Form) -> Draft<'_> {
    let mut draft = about_switch("value", form);
    draft.optional("threshold_pct", THRESHOLD);
    let paths = read_number(&draft.choice(PATHS), '.');
    draft.put("simulation.paths", paths.into());
    draft.put("charts", true.into());
    draft
}

pub fn robustness(form: &Form) -> Draft<'_> {
    about_switch("robustness", form)
}

pub fn backtest(form: &Form) -> Draft<'_> {
    Draft::new("backtest", form)
}

pub fn offer_count(form: &Form) -> usize {
    form.text(OFFER_COUNT).parse().unwrap_or(2)
}

pub fn compare(form: &Form) -> Draft<'_> {
    let mut draft = about_loan("compare", form);
    right(&mut draft);
    setting(&mut draft);
    draft.choice(OFFER_COUNT);
    draft.optionals(&[("instalment", SHARED_INSTALMENT), ("borrower.yearly_budget", SHARED_BUDGET)]);
    if !form.is(SHARED_BUDGET, "") {
        draft.optional("borrower.savings_return_pct", SAVINGS_RETURN);
    }
    for (index, [fix, rate, fees, allowance]) in OFFER_FIELDS.iter().enumerate().take(offer_count(form)) {
        draft.required(&format!("offers.{index}.fixed_years"), fix);
        draft.required(&format!("offers.{index}.rate_pct"), rate);
        draft.optional(&format!("offers.{index}.fees"), fees);
        draft.optional(&format!("offers.{index}.allowance_pct"), allowance);
    }
    draft
}

pub fn document<'a>(form: &'a Form, kind: &str) -> Draft<'a> {
    let mut draft = about_loan("document", form);
    draft.put("kind", kind.into());
    draft.put("language", form.language().code().into());
    draft.optionals(&[("parties.lender", LENDER_NAME), ("parties.loan_number", LOAN_NUMBER)]);
    draft
}

pub fn letter(form: &Form) -> Draft<'_> {
    let mut draft = document(form, "letter");
    // The letter states this date as a fact.
    if form.typed(PAID_OUT).is_none() && !form.is(LENDER, "same") {
        draft.complain(PAID_OUT, "misread.example_date");
    }
    draft.optionals(&[
        ("parties.borrower", BORROWER),
        ("parties.second_borrower", SECOND_BORROWER),
        ("parties.address", ADDRESS),
        ("parties.lender_address", LENDER_ADDRESS),
        ("repay", NOTICE_AMOUNT),
        ("end_on", NOTICE_END),
        ("security", SECURITY),
    ]);
    if form.is(SECURITY, "assign") {
        draft.optional("parties.new_lender", NEW_LENDER);
    }
    draft
}

pub fn schedule(form: &Form) -> Draft<'_> {
    about_loan("schedule", form)
}

pub fn calibration(form: &Form) -> Draft<'_> {
    let mut draft = Draft::new("calibration", form);
    draft.required("country", COUNTRY);
    history(&mut draft);
    draft
}

/// Wosnitza's model and conventions. The engine's defaults for default risk, floor and threshold are his.
pub fn use_paper_conventions(form: &mut Form) {
    use_default_assumptions(form);
    form.set(OUTLOOK, "history".into());
    form.set(SWITCHING_COST, "0".into());
    form.set(REFINANCING, "curve".into());
    form.set(DISCOUNT_TO, "exercise".into());
}

pub fn use_default_assumptions(form: &mut Form) {
    for field in ASSUMPTIONS.iter().chain(&STUDY_PARAMETERS) {
        form.reset(field);
    }
}
