//! A country with no verified rule here, such as Ireland or the UK. The contract's formula applies.

use super::{Country, UsualLoan, UsualRepayment};

const USUAL_LOAN: UsualLoan =
    UsualLoan { amount: 300_000.0, rate_pct: 4.05, fixed_years: 15.0, repayment: UsualRepayment::Initial };

pub const COUNTRY: Country = Country { currency: None, currency_signs: &[], ..Country::new("other", USUAL_LOAN) };
