//! How fast a contract says that its loan is repaid, and the instalment and the nominal rate that follow.

use super::{Agreed, Cents, Loan, Repayment, Span, effective_rate_pct};
use crate::math::{round, solve};

/// How many points a stated effective rate may be off. It is rounded, and may be that of the whole term.
const EFFECTIVE_SLACK: f64 = 0.015;

#[derive(Clone, Copy)]
pub struct Amortisation {
    /// Whether the instalment is level, rather than the principal in it.
    pub is_annuity: bool,
    pub stated_by: StatedBy,
}

/// The one figure by which a contract states how fast the loan is repaid.
#[derive(Clone, Copy)]
pub enum StatedBy {
    /// The share of the amount that is repaid a year at first.
    InitialShare(f64),
    Instalment(Cents),
    /// The months until the loan is paid off.
    Term(i32),
}

impl StatedBy {
    /// The years that a linear loan runs if it repays this percentage of its amount each year.
    #[cfg(feature = "form")]
    pub fn linear_term_years(initial_pct: f64) -> f64 {
        100.0 / initial_pct
    }
}

impl Amortisation {
    /// The loan at this nominal rate, with the instalment that goes with it.
    pub fn at_rate(self, loan: &Loan, rate: f64) -> Loan {
        let (amount, period) = (loan.amount, loan.due.period);
        let repayment = match self.stated_by {
            StatedBy::InitialShare(share) if self.is_annuity => {
                Repayment::Annuity { instalment: amount.times(period).monthly(rate + share) }
            }
            StatedBy::InitialShare(share) => Repayment::Linear { principal: amount.times(period).monthly(share) },
            StatedBy::Instalment(instalment) => Repayment::Annuity { instalment },
            StatedBy::Term(months) if self.is_annuity => {
                Repayment::annuity_over(amount, rate, months - loan.interest_only_months, period)
            }
            StatedBy::Term(months) => {
                let count = (months - loan.interest_only_months) / period;
                Repayment::Linear { principal: Cents::from_euros(amount.euros() / f64::from(count)) }
            }
        };
        Loan { rate, repayment, ..loan.clone() }
    }

    /// The nominal rate at which the loan has this effective one. The error is the higher effective rate, in
    /// percent, that the costs alone come to.
    pub fn nominal_rate(self, loan: &Loan, effective: f64) -> Result<f64, f64> {
        let excess = |rate| Agreed::new(&self.at_rate(loan, rate), Span::Fix).excess(effective);
        if excess(0.0) > 0.005 {
            return Err(effective_rate_pct([&self.at_rate(loan, 0.0)], Span::Fix));
        }
        Ok(round(solve(0.0, effective, excess), 7))
    }

    /// The loan's effective rate in percent, unless the stated one agrees with some way of working it out.
    pub fn contradiction(self, loan: &Loan, stated_pct: f64) -> Option<f64> {
        let loan = &self.at_rate(loan, loan.rate);
        // The rate after the fix may be the borrower's own guess, which the contract's figure knows nothing of.
        let unchanged = &Loan { rate_after_fix: None, ..loan.clone() };
        // The contract for an advance may state that loan's own rate.
        let advance = &Loan { bauspar: None, ..loan.clone() };
        let found = [(loan, Span::Fix), (loan, Span::WholeTerm), (unchanged, Span::WholeTerm), (advance, Span::Fix)]
            .map(|(loan, span)| effective_rate_pct([loan], span));
        found.iter().all(|pct| (pct - stated_pct).abs() > EFFECTIVE_SLACK).then_some(found[0])
    }
}
