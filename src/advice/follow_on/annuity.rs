//! The follow-on loan: what the borrower wants of it, and its instalment as a function of its rate.

use crate::contract::{Loan, Schedule, annuity_share, months_to_pay_off};
use crate::math::solve;
use crate::valuation::{Offer, Request};

/// Unless an offer says otherwise, the new rate is fixed for this many months.
const USUAL_FIX: i32 = 120;
/// A loan that takes more months than this counts as never paid off.
const MOST_MONTHS: f64 = 1200.0;

/// What the borrower says about the follow-on loan.
#[derive(Clone, Copy, Default)]
pub struct Wishes {
    /// The forward loan that the borrower has been offered.
    pub offer: Offer,
    /// The months from the end of the fix until the loan is to be paid off. Unless given, the pay-off day stays.
    pub paid_off_in: Option<i32>,
    /// The highest monthly instalment that the borrower can afford.
    pub most_per_month: Option<f64>,
    /// What a forward loan adds to its rate for each month ahead.
    pub surcharge: Option<f64>,
}

#[derive(Clone, Copy)]
pub struct Annuity {
    pub amount: f64,
    /// The months until the loan is paid off, or `None` for an interest-only loan.
    pub months: Option<i32>,
    pub fixed_months: i32,
}

impl Annuity {
    /// What is left of a loan when its fix or its notice ends, or today if that is later.
    pub fn after(Request { loan, whole_term, setting, .. }: &Request, wishes: Wishes) -> Self {
        let start = loan.bound_months(setting.as_of).max(loan.age(setting.as_of));
        // The day to keep is the one on which the loan would be paid off at its present rate, by its instalments alone.
        let rate_after_fix = loan.rate_after_fix.filter(|_| loan.fix_ends() < setting.as_of);
        let unchanged = Loan { rate_after_fix, ..loan.without_extras_after(loan.fix_ends()) };
        let unchanged = Schedule::whole_term(&unchanged, setting.as_of);
        Self {
            amount: whole_term.balance(start).euros(),
            months: wishes.paid_off_in.or(unchanged.paid_off_in().map(|month| (month - start).max(1))),
            fixed_months: wishes.offer.months.unwrap_or(USUAL_FIX),
        }
    }

    pub fn instalment(&self, rate: f64) -> f64 {
        self.amount * self.months.map_or(rate / 12.0, |months| annuity_share(rate, months))
    }

    /// The rate at which the instalment reaches this amount, unless even a rate of nil passes it.
    pub fn rate_for(&self, instalment: f64) -> Option<f64> {
        (self.instalment(0.0) <= instalment).then(|| solve(0.0, 1.0, |rate| self.instalment(rate) - instalment))
    }

    /// The whole months in which another instalment would pay the loan off, if it ever does.
    pub fn months_at(&self, rate: f64, instalment: f64) -> Option<i32> {
        let months = months_to_pay_off(self.amount, instalment, rate);
        (months <= MOST_MONTHS).then(|| (months - 1e-4).ceil() as i32)
    }
}
