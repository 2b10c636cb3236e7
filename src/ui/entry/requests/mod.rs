//! Which field goes where in a request.

mod compare;
mod lender;
mod loan;
mod repay;
mod terms;

pub use compare::{compare, offer_count};
pub use lender::{duration, premium, surcharge};
pub use loan::repayment_field;
pub use repay::{allowance, contract_types, penalty, spare_money};
pub use terms::{has_allowance, is_switch, lenders_figures};

use super::{Draft, Entry, Form};
use crate::json::Json;
use crate::market::Series;
use crate::question::request::assumptions::MarginPct;
use crate::spelling::read_number;
use crate::ui::entry::fields::{
    ADDRESS, ASSUMPTIONS, BETA, BORROWER, COSTS_PAID, COUNTRY, DEFAULT, DISCOUNT_TO, FLOOR, FLOOR_TRIGGER,
    FORWARD_RATE, FORWARD_SURCHARGE, FORWARD_YEARS, HISTORY, HISTORY_KIND, HISTORY_MONTHS, LATER_OFFERS, LENDER,
    LENDER_ADDRESS, LENDER_NAME, LETTER_PART, LOAN_NUMBER, LONG_RUN, MARKET_RATE, MOST_PER_MONTH, NEW_LENDER,
    NOTICE_AMOUNT, NOTICE_END, OFFER, OFFER_YEARS, OUTLOOK, PAID_OFF_IN, PAID_OUT, PATHS, RATE_SWINGS, REFINANCING,
    SECOND_BORROWER, SECURITY, SELL_IN, SIGMA, STUDY_PARAMETERS, SWITCHING_COST, TAX_RELIEF, THRESHOLD,
};
use crate::ui::message::key;
use crate::valuation::Assumptions;
use loan::about_loan;

/// Without a statutory notice, the right is to leave at any time against the penalty.
fn right(draft: &mut Draft) {
    if !draft.form.country().has_statutory_notice() {
        draft.put("right.type", "callable".into());
        terms::penalty_terms(draft, "right.penalty", 0);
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
        draft.put(
            "market.history.rates_pct",
            Json::List(rates.split('_').map(|rate| read_number(rate, '.').into()).collect()),
        );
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

/// The borrower's own tax, plans and reading of offers, which every decision shares.
fn circumstances(draft: &mut Draft) {
    draft.optional("borrower.tax_relief_pct", TAX_RELIEF);
    if draft.choice(LATER_OFFERS) == "average" {
        draft.put("assumptions.margin_pct", 0.into());
    }
    if draft.choice(COSTS_PAID) == "new_loan" {
        draft.put("assumptions.costs_financed", true.into());
    }
    if draft.optional("assumptions.moving_pct", SELL_IN) {
        match draft.form.read(SELL_IN) {
            Ok(Some(Entry::Number(years @ 0.5..=100.0))) => {
                draft.put("assumptions.moving_pct", Assumptions::moving_pct_for(years).into())
            }
            Ok(_) => draft.complain(SELL_IN, key!("misread.sell_in")),
            Err(_) => {}
        }
    }
}

fn offer(draft: &mut Draft) {
    draft.optionals(&[("offer.rate_pct", OFFER), ("offer.fixed_years", OFFER_YEARS)]);
}

/// Every question that weighs a switch gets the same offer and the same penalty, so that no two views disagree.
fn about_switch<'a>(question: &'static str, form: &'a Form) -> Draft<'a> {
    let mut draft = about_loan(question, form);
    setting(&mut draft);
    circumstances(&mut draft);
    terms::penalties(&mut draft, terms::is_today(form));
    offer(&mut draft);
    terms::cause_of_switch(&mut draft);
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

/// The same, with some futures drawn for the picture.
pub fn value_with_futures(form: &Form, seed: u32) -> Draft<'_> {
    let mut draft = value(form);
    draft.put("futures_seed", seed.into());
    draft
}

/// The least that makes the core name the usual switching costs for this loan, or for the switch that is described.
pub fn usual_costs(form: &Form, for_switch: bool) -> Draft<'_> {
    let mut draft = about_loan("value", form);
    if for_switch {
        terms::cause_of_switch(&mut draft);
    }
    draft.put("simulation.paths", 100.into());
    draft
}

pub fn dates(form: &Form) -> Draft<'_> {
    about_loan("dates", form)
}

pub fn robustness(form: &Form, with_sensitivities: bool) -> Draft<'_> {
    let mut draft = about_switch("robustness", form);
    draft.put("sensitivities", with_sensitivities.into());
    draft
}

pub fn backtest(form: &Form) -> Draft<'_> {
    Draft::new("backtest", form)
}

/// `takes_offer` says that the page's offer is one for the end of the fix. Otherwise `margin_pct` is what it has shown.
pub fn follow_on(form: &Form, takes_offer: bool, margin_pct: Option<f64>) -> Draft<'_> {
    let mut draft = about_loan("follow_on", form);
    right(&mut draft);
    setting(&mut draft);
    circumstances(&mut draft);
    if let Some(margin) = margin_pct.filter(|_| !takes_offer && form.has(OFFER) && !form.has(FORWARD_RATE)) {
        draft.put("assumptions.margin_pct", MarginPct::nearest(margin).get().into());
    }
    if takes_offer {
        offer(&mut draft);
    } else {
        draft.optionals(&[("offer.rate_pct", FORWARD_RATE), ("offer.fixed_years", FORWARD_YEARS)]);
    }
    draft.optionals(&[("paid_off_in_years", PAID_OFF_IN), ("most_per_month", MOST_PER_MONTH)]);
    draft.field("forward_surcharge_pct", FORWARD_SURCHARGE);
    draft
}

pub fn document<'a>(form: &'a Form, kind: &str) -> Draft<'a> {
    let mut draft = about_loan("document", form);
    draft.put("kind", kind.into());
    draft.put("language", form.language().code().into());
    draft.optionals(&[("parties.lender", LENDER_NAME), ("parties.loan_number", LOAN_NUMBER)]);
    draft
}

/// `kind` is `letter` for the notice after ten years, or `fix_end_letter`.
pub fn letter<'a>(form: &'a Form, kind: &str) -> Draft<'a> {
    let mut draft = document(form, kind);
    if kind == "letter" {
        draft.optional("end_on", NOTICE_END);
        // The letter states this date as a fact.
        if form.is_example(PAID_OUT) && !form.is(LENDER, "same") {
            draft.complain(PAID_OUT, key!("misread.example_date"));
        }
    }
    if let Some(number) = read_number(&draft.choice(LETTER_PART), '.').filter(|_| form.part_count() > 1) {
        draft.blame("part", LETTER_PART);
        draft.put("part", (number - 1.0).into());
    }
    draft.optionals(&[
        ("parties.borrower", BORROWER),
        ("parties.second_borrower", SECOND_BORROWER),
        ("parties.address", ADDRESS),
        ("parties.lender_address", LENDER_ADDRESS),
        ("repay", NOTICE_AMOUNT),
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
