//! A country's usual loan and offers, as the examples of the fields that state them. Each is spelled as in a link.

use super::Field;
use super::fields::{FIX, PAID_OUT, RATE};
use crate::calendar::Day;
use crate::law::{Country, UsualRepayment};

/// What differs in the example of a fix that is ending: ten cheap years, of which nine months are left.
pub fn ending_fix(field: &Field, today: Day) -> Option<String> {
    let figures =
        [(RATE, "1.6".into()), (FIX, "10".into()), (PAID_OUT, today.month().plus(9 - 120).day(1).to_string())];
    figures.into_iter().find(|(known, _)| *known == field).map(|(_, text)| text)
}

pub fn amount(country: &Country, _row: usize) -> String {
    country.usual_loan.amount.to_string()
}

pub fn rate(country: &Country, _row: usize) -> String {
    country.usual_loan.rate_pct.to_string()
}

pub fn fix(country: &Country, _row: usize) -> String {
    country.usual_loan.fixed_years.to_string()
}

pub fn repayment(country: &Country, _row: usize) -> String {
    match country.usual_loan.repayment {
        UsualRepayment::Initial => "initial".into(),
        UsualRepayment::Annuity { .. } => "term".into(),
        UsualRepayment::Linear { .. } => "linear".into(),
    }
}

pub fn term(country: &Country, _row: usize) -> String {
    match country.usual_loan.repayment {
        UsualRepayment::Initial => String::new(),
        UsualRepayment::Annuity { years } | UsualRepayment::Linear { years } => years.to_string(),
    }
}

/// The example for the allowance. It is nil where the country's rule for the penalty knows of none.
pub fn allowance(country: &Country, _row: usize) -> String {
    let has_allowance = country.rule.is_some_and(|rule| rule.allowance.is_some());
    if has_allowance { 100.0 * country.usual_allowance } else { 0.0 }.to_string()
}

pub fn offer_fix(country: &Country, row: usize) -> String {
    country.usual_offers.get(row).map(|[years, _]| years.to_string()).unwrap_or_default()
}

pub fn offer_rate(country: &Country, row: usize) -> String {
    country.usual_offers.get(row).map(|[_, pct]| pct.to_string()).unwrap_or_default()
}
