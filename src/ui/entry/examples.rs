//! The loan that the page opens with in each country.

use super::Field;
use super::fields::{ALLOWANCE, AMOUNT, FIX, RATE, REPAYMENT, TERM};
use crate::law::{Country, UsualRepayment};

/// A field's example as a link spells it. `country` is asked only for a field that depends on it.
pub fn example(field: &'static Field, country: impl Fn() -> &'static Country) -> String {
    let repayment = || match country().usual_loan.repayment {
        UsualRepayment::Initial => ("initial", String::new()),
        UsualRepayment::Annuity { years } => ("term", years.to_string()),
        UsualRepayment::Linear { years } => ("linear", years.to_string()),
    };
    match field {
        AMOUNT => country().usual_loan.amount.to_string(),
        RATE => country().usual_loan.rate_pct.to_string(),
        FIX => country().usual_loan.fixed_years.to_string(),
        REPAYMENT => repayment().0.into(),
        TERM => repayment().1,
        ALLOWANCE if country().rule.is_some_and(|rule| rule.allowance.is_some()) => {
            (100.0 * country().usual_allowance).to_string()
        }
        _ => field.example.into(),
    }
}
