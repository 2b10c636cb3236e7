use super::{Cents, Loan};
use crate::calendar::Day;

/// A share of the original amount that may be repaid each year without a penalty.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Allowance {
    pub share: f64,
    /// Whether years count from the payout rather than from January.
    pub by_contract_year: bool,
    /// What the borrower says is used of the current year's allowance. Unless given, the extra repayments show it.
    pub used: Option<f64>,
}

impl Allowance {
    /// A whole year's allowance, in euros.
    pub fn yearly(self, loan: &Loan) -> f64 {
        Cents::from_euros(self.share * loan.amount.euros()).euros()
    }

    /// The number of the calendar or contract year that `day` lies in.
    pub fn year(self, loan: &Loan, day: Day) -> i32 {
        if self.by_contract_year { loan.age(day).div_euclid(12) } else { day.month().year() }
    }

    /// The last day of the year that `day` lies in.
    pub fn year_ends(self, loan: &Loan, day: Day) -> Day {
        if self.by_contract_year {
            loan.due_date(12 * (self.year(loan, day) + 1)).plus_days(-1)
        } else {
            day.year_end()
        }
    }

    /// What is left of the allowance on `day`, for a borrower asking on `today`.
    pub fn left(self, loan: &Loan, today: Day, day: Day) -> f64 {
        (self.yearly(loan) - self.used_by(loan, today, day)).max(0.0)
    }

    /// What has been repaid in the year of `day` up to that day, for a borrower asking on `today`.
    pub fn used_by(self, loan: &Loan, today: Day, day: Day) -> f64 {
        let year = self.year(loan, day);
        let listed = || loan.repaid_extra(|paid| paid <= day && self.year(loan, paid) == year);
        self.used.filter(|_| self.year(loan, today) == year).unwrap_or_else(listed)
    }
}
