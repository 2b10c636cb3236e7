//! What a country's file declares.

use super::{Bill, Case, Cause, Charge, formulas};
use crate::calendar::Day;
use crate::contract::{Allowance, Loan, Notice, Right};
use crate::terms::{Term, Terms};

pub struct Country {
    pub code: &'static str,
    /// As in ISO 4217; none where it is not known.
    pub currency: Option<&'static str>,
    /// Roughly how much of that currency a euro buys, for telling small sums from large ones.
    pub per_euro: f64,
    /// The right to repay in full. Without a lock-out it costs the penalty; after one it is free.
    pub right: Right,
    pub rule: Option<&'static Rule>,
    /// The yearly allowance that contracts usually grant.
    pub usual_allowance: f64,
    /// Of changing lender, and of a new rate from the same one.
    pub switching_costs: Costs,
    pub same_lender_costs: Costs,
    /// The snapshot's series of its mortgage rates. The German one stands in where there is none.
    pub series: Option<&'static str>,
    /// Whether an extra repayment usually lowers the instalment, rather than shortening the term.
    pub keeps_term: bool,
    /// Whether someone who deducts interest from tax also deducts a penalty and the costs of financing.
    pub deducts_charges: bool,
    /// What its law and its lenders provide for the end of a fix.
    pub fix_end: Option<FixEnd>,
}

/// In months before the fix ends.
#[derive(Clone, Copy)]
pub struct FixEnd {
    /// Lenders offer forward loans from then on, at this surcharge for each month ahead.
    pub forward_months: i32,
    pub forward_surcharge: f64,
    /// The lender must have said whether it offers a new fix.
    pub lender_writes_months: i32,
    pub notice_months: i32,
}

impl FixEnd {
    /// The last day on which a notice can arrive and end the loan with its fix. Where only the month
    /// of that end is known, it holds for any day of that month.
    pub fn last_notice(self, loan: &Loan) -> Day {
        Notice::last_arrival(loan.earliest_fix_end(), self.notice_months)
    }
}

impl Country {
    /// What holds unless a country's file says otherwise.
    pub(super) const USUAL: Self = Self {
        code: "",
        currency: Some("EUR"),
        per_euro: 1.0,
        right: Right::AT_ONCE,
        rule: None,
        usual_allowance: 0.05,
        // Our guess, for want of a source: a new mortgage deed, a valuation and the new lender's fee.
        switching_costs: Costs::share(0.01),
        // Our guess at a fee for changing the contract.
        same_lender_costs: Costs::share(0.001),
        series: None,
        keeps_term: false,
        deducts_charges: false,
        fix_end: None,
    };

    pub fn is(&self, other: &Self) -> bool {
        self.code == other.code
    }

    /// What a switch usually costs for a loan of this original amount. Staying is never taken to be the dearer.
    pub fn usual_costs(&self, amount: f64, cause: Cause) -> f64 {
        let moving = self.switching_costs.on(amount);
        if cause == Cause::RefinancingWithSameLender { self.same_lender_costs.on(amount).min(moving) } else { moving }
    }
}

#[derive(Clone, Copy)]
pub struct Costs {
    pub fee: f64,
    /// Of the original amount.
    pub share: f64,
}

impl Costs {
    pub const NONE: Self = Self::fee(0.0);

    pub const fn fee(fee: f64) -> Self {
        Self { fee, share: 0.0 }
    }

    pub const fn share(share: f64) -> Self {
        Self { fee: 0.0, share }
    }

    fn on(self, amount: f64) -> f64 {
        (self.fee + self.share * amount).round()
    }
}

/// A way to work out a penalty.
pub struct Rule {
    /// Its `type` in a request.
    pub name: &'static str,
    pub terms: &'static [Term],
    /// The yearly allowance unless one is given; none where the rule knows of no allowance.
    pub allowance: Option<f64>,
    /// A formula from the contract is no claim about the law, and has none.
    pub source: Option<Source>,
    pub applies_after_fix: bool,
    pub applies_before_payout: bool,
    /// Gives the charge, and writes what leads to it into the bill.
    pub charge: fn(&Case, &mut Bill) -> Charge,
    /// Writes into the bill until when a penalty can be claimed back, where that is known.
    pub limitation: Option<fn(&Case, &mut Bill)>,
}

impl Rule {
    pub(super) const fn new(name: &'static str, charge: fn(&Case, &mut Bill) -> Charge) -> Self {
        Self {
            name,
            terms: &[],
            allowance: None,
            source: None,
            applies_after_fix: false,
            applies_before_payout: false,
            charge,
            limitation: None,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Source {
    pub citation: &'static str,
    /// Whether the statute's own text was read, rather than accounts of it.
    pub is_statute: bool,
    /// The year or month of the newest text that was read, where it is dated.
    pub text_of: Option<&'static str>,
    /// When the rule was last set against it.
    pub checked: &'static str,
}

/// A rule with the figures of one contract.
#[derive(Clone)]
pub struct Penalty {
    pub rule: &'static Rule,
    pub terms: Terms,
    pub allowance: Allowance,
    /// Of sums that arise once for a loan, the share that falls on this part of it.
    pub part_of_loan: f64,
}

impl Penalty {
    pub fn none() -> Self {
        Self::usual(&formulas::NONE)
    }

    pub fn usual(rule: &'static Rule) -> Self {
        let allowance = Allowance { share: rule.allowance.unwrap_or(0.0), ..Allowance::default() };
        Self { rule, terms: Terms::NONE, allowance, part_of_loan: 1.0 }
    }

    pub fn with(self, term: &Term, number: f64) -> Self {
        Self { terms: self.terms.with_number(term, number), ..self }
    }
}
