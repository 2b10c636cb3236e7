//! What a country's file declares.

use super::formulas;
use super::rule::{Cause, Penalty, Rule};
use crate::calendar::Day;
use crate::contract::{Loan, Notice, Right, VARIABLE_NOTICE_MONTHS};

pub struct Country {
    /// The country's name in requests and links.
    pub code: &'static str,
    /// The code of its language, where the page speaks it. The page in that language opens on this country.
    pub language: Option<&'static str>,
    /// The currency's code in ISO 4217, where it is known.
    pub currency: Option<&'static str>,
    /// What a typed amount may carry, in lower case. A field for money shows the first.
    pub currency_signs: &'static [&'static str],
    /// Roughly how much of its currency a euro buys, for telling small sums from large ones.
    pub per_euro: f64,
    /// The right to repay in full. Without a lock-out it costs the penalty; after one it is free.
    pub right: Right,
    /// The penalty that its law sets. Without one, the contract's formula applies.
    pub rule: Option<&'static Rule>,
    /// The price of leaving before a contract's own right to repay allows it.
    pub buy_out: &'static Rule,
    /// The loan that the page opens with.
    pub usual_loan: UsualLoan,
    /// The years of fix and the rates in percent of the two offers that are compared as an example.
    pub usual_offers: [[f64; 2]; 2],
    /// The yearly allowance that contracts usually grant, where they grant one.
    pub usual_allowance: f64,
    /// Whether lenders may let the parts of a loan share one allowance.
    pub shares_allowance: bool,
    /// Whether its law treats a subsidised loan differently.
    pub has_subsidised_loans: bool,
    /// What it usually costs to change lender.
    pub switching_costs: Costs,
    /// What it usually costs to get a new rate from the same lender.
    pub same_lender_costs: Costs,
    /// The months that a new loan can run, rising, where lenders offer only standard terms and repayment starts afresh.
    pub standard_terms: &'static [i32],
    /// Whether lenders there sell a lower rate for points.
    pub has_points: bool,
    /// Whether an extra repayment usually lowers the instalment, rather than shortening the term.
    pub keeps_term: bool,
    /// Whether someone who deducts interest from tax also deducts a penalty and the costs of financing.
    pub deducts_charges: bool,
    /// Whether they also deduct the interest on a penalty and on costs that a switch adds to the loan.
    pub deducts_interest_on_charges: bool,
    /// What its law and its lenders provide for the end of a fix.
    pub fix_end: Option<FixEnd>,
    /// Whether its lenders spread a penalty over a new fix as a surcharge on the rate.
    pub has_rate_averaging: bool,
    /// Whether someone who moves house can usually keep the loan's rate for the next home.
    pub lets_movers_keep_rate: bool,
}

impl Country {
    /// A country with all that holds unless its file says otherwise.
    pub(super) const fn new(code: &'static str, usual_loan: UsualLoan) -> Self {
        Self {
            code,
            language: None,
            currency: Some("EUR"),
            currency_signs: &["€", "eur", "euro", "euros"],
            per_euro: 1.0,
            right: Right::AT_ONCE,
            rule: None,
            buy_out: &formulas::YIELD_MAINTENANCE,
            usual_loan,
            usual_offers: [[10.0, 3.84], [15.0, 4.05]],
            usual_allowance: 0.05,
            shares_allowance: false,
            has_subsidised_loans: false,
            switching_costs: Costs::USUAL_SWITCH,
            // Our guess at a fee for changing the contract.
            same_lender_costs: Costs::share(0.001),
            standard_terms: &[],
            has_points: false,
            keeps_term: false,
            deducts_charges: false,
            deducts_interest_on_charges: true,
            fix_end: None,
            has_rate_averaging: false,
            lets_movers_keep_rate: false,
        }
    }

    pub fn is(&self, other: &Self) -> bool {
        self.code == other.code
    }

    /// Whether a new loan with a fix of this many months is paid off within it, as where lenders offer standard terms.
    pub fn is_also_term(&self, fixed_months: i32) -> bool {
        self.standard_terms.first().is_some_and(|&shortest| fixed_months >= shortest)
    }

    /// Whether its law gives a right of notice that is free of charge, whatever the contract says.
    pub fn has_statutory_notice(&self) -> bool {
        self.rule.is_some_and(|rule| rule.buys_out.is_some())
    }

    /// The right of a loan whose request names none. A penalty that is stated implies the right that goes with it.
    pub fn usual_right(&self, stated: Option<&Penalty>) -> Right {
        stated.map_or(self.right, |penalty| penalty.rule.buys_out.unwrap_or(Right::AT_ONCE))
    }

    /// Whether a loan's own notice and its subsidy count, as they do wherever a statutory notice is in play.
    pub fn counts_notice(&self, call: Option<Right>, penalty: &Penalty) -> bool {
        self.has_statutory_notice() || call.is_some_and(Right::is_section_489) || penalty.rule.buys_out.is_some()
    }

    /// The months of notice that its law asks for leaving a loan at a variable rate.
    pub fn variable_notice_months(&self, loan: &Loan) -> i32 {
        if self.fix_end.is_some_and(|rules| !(rules.is_free_after)(loan)) { VARIABLE_NOTICE_MONTHS } else { 0 }
    }

    /// What a switch usually costs for a loan of this original amount. Staying is never taken to be the dearer.
    pub fn usual_costs(&self, amount: f64, cause: Cause) -> f64 {
        let moving = self.switching_costs.on(amount);
        if cause == Cause::RefinancingWithSameLender { self.same_lender_costs.on(amount).min(moving) } else { moving }
    }
}

/// Our guess at a loan that is typical of a country.
#[derive(Clone, Copy)]
pub struct UsualLoan {
    pub amount: f64,
    pub rate_pct: f64,
    pub fixed_years: f64,
    pub repayment: UsualRepayment,
}

impl UsualLoan {
    /// Whether its rate is fixed until it is paid off.
    pub fn is_fixed_throughout(self) -> bool {
        self.repayment == UsualRepayment::Annuity { years: self.fixed_years }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum UsualRepayment {
    /// An annuity that is stated by its initial rate of repayment.
    Initial,
    Annuity {
        years: f64,
    },
    Linear {
        years: f64,
    },
}

/// What happens as a fix runs out. The months are counted back from its end.
#[derive(Clone, Copy)]
pub struct FixEnd {
    /// Lenders offer forward loans from this many months ahead.
    pub forward_months: i32,
    /// What they add to a forward loan's rate for each month ahead.
    pub forward_surcharge: f64,
    /// By this many months ahead, the lender must have said whether it offers a new fix.
    pub lender_writes_months: i32,
    pub notice_months: i32,
    /// Whether a loan can surely be repaid without notice once its fix has ended.
    pub is_free_after: fn(&Loan) -> bool,
}

impl FixEnd {
    pub fn forward_offers_from(self, loan: &Loan) -> Day {
        loan.fix_ends().plus_months(-self.forward_months)
    }

    /// The day by which the lender must write. It has no such duty for a subsidised loan.
    pub fn lender_writes_by(self, loan: &Loan) -> Option<Day> {
        (!loan.is_subsidised).then(|| loan.fix_ends().plus_months(-self.lender_writes_months))
    }

    /// The last day on which a notice can arrive and end the loan with its fix. Where only the month
    /// of that end is known, it holds for any day of that month.
    pub fn last_notice(self, loan: &Loan) -> Day {
        Notice::last_arrival(loan.earliest_fix_end(), self.notice_months)
    }
}

#[derive(Clone, Copy)]
pub struct Costs {
    pub fee: f64,
    /// The share of the original amount that comes on top of the fee.
    pub share: f64,
}

impl Costs {
    pub const NONE: Self = Self::fee(0.0);
    /// Our guess, for want of a source: a new mortgage deed, a valuation and the new lender's fee.
    pub const USUAL_SWITCH: Self = Self::share(0.01);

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
