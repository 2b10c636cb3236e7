//! The link that opens a request's loan on the page, with no example beside it.

use super::fields::{AGREED, ALLOWANCE, COUNTRY, FIGURES, INITIAL, INSTALMENT, LENDER, PART_COUNT, REPAYMENT, TERM};
use super::keys::fields_of_part;
use super::{Entry, Field, Form, Language, Place, link};
use crate::calendar::Day;
use crate::contract::StatedBy;
use crate::json::Json;
use crate::math::round;
use crate::question::request::later::TAG;
use crate::question::request::loan::LoanSpec;
use crate::question::request::parts::LoansSpec;
use crate::question::request::path;
use crate::question::request::repayment::RepaymentSpec;
use crate::question::request::right::PENALTY;
use crate::question::request::terms::PenaltyAllowance;

/// The address of the page with a request's `country`, its `loan` or `parts`, and its penalty's allowance.
pub fn to_loan(page: &str, request: &Json, today: Day) -> String {
    let mut form = Form::example(today, Language::En);
    form.set(FIGURES, "own".into());
    put(&mut form, COUNTRY, request.at(COUNTRY.name));
    let parts = match request.at(path!(LoansSpec: parts)).items() {
        [] => std::slice::from_ref(request.at(path!(LoansSpec: loan))),
        parts => parts,
    };
    if parts.len() > 1 {
        form.set(PART_COUNT, parts.len().to_string());
    }
    for (part, loan) in parts.iter().enumerate() {
        fill(&mut form, part, loan);
        let penalty = if part == 0 { request } else { loan }.at(PENALTY);
        put(&mut form, ALLOWANCE.of(part), penalty.at(path!(PenaltyAllowance: allowance_pct)));
    }
    // A request that names no allowance gets its rule's, where the page would ask for one.
    let usual = form.country().rule.and_then(|rule| rule.allowance).filter(|_| !form.country().has_statutory_notice());
    if !form.has(ALLOWANCE) {
        put(&mut form, ALLOWANCE, &usual.map(|share| round(100.0 * share, 6)).into());
    }
    format!("{page}#{}", link::write(&form))
}

fn fill(form: &mut Form, part: usize, loan: &Json) {
    let repayment = loan.at(path!(LoanSpec: repayment));
    let kind = repayment.at(TAG).text().unwrap_or_default();
    for field in fields_of_part(part) {
        match (field.place, kind == "bauspar") {
            (Some(Place::Loan(key)), _) => put(form, field, loan.at(key)),
            (Some(Place::Repayment(key)), false) | (Some(Place::Bauspar(key)), true) => {
                put(form, field, repayment.at(key))
            }
            _ => {}
        }
    }
    // The form names an annuity by its figure, and states a linear loan by its term.
    let figure = [INSTALMENT, TERM].into_iter().find(|figure| form.has(figure.of(part))).unwrap_or(INITIAL);
    form.set(REPAYMENT.of(part), if kind == "annuity" { figure.name } else { kind }.into());
    if let Some(initial_pct) = repayment.at(RepaymentSpec::INITIAL).number().filter(|_| kind == "linear") {
        put(form, TERM.of(part), &round(StatedBy::linear_term_years(initial_pct), 6).into());
        form.reset(INITIAL.of(part));
    }
    if form.has(AGREED.of(part)) {
        form.set(LENDER.of(part), "same".into());
    }
}

fn put(form: &mut Form, field: &'static Field, value: &Json) {
    let text = match value {
        Json::Flag(true) => field.true_option.map(String::from),
        Json::Text(text) => Some(text.clone()),
        _ => value.number().map(|number| field.kind.write(&Entry::Number(number), None)),
    };
    if let Some(text) = text {
        form.set(field, text);
    }
}
