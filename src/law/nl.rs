//! The Netherlands: no more than the lender's loss, after the year's allowance.

use super::{Bill, Case, Cause, Charge, Costs, Country, Rule, Source, UsualLoan, UsualRepayment, note};
use crate::terms::{Kind, Term};

const LENDER_RATES: Term = Term::new("lender_rates_pct", Kind::RatesByTerm);
const ALLOWANCE: f64 = 0.1;

const USUAL_LOAN: UsualLoan = UsualLoan {
    amount: 350_000.0,
    rate_pct: 4.2,
    fixed_years: 20.0,
    repayment: UsualRepayment::Annuity { years: 30.0 },
};

pub const COUNTRY: Country = Country {
    rule: Some(&RULE),
    language: Some("nl"),
    usual_allowance: ALLOWANCE,
    shares_allowance: true,
    // The middle of homefinance.nl's EUR 3,450 to 5,345.
    switching_costs: Costs::fee(4400.0),
    // WestlandUtrecht Bank's fee.
    same_lender_costs: Costs::fee(225.0),
    keeps_term: true,
    deducts_charges: true,
    // What is borrowed for them is no home-acquisition debt, and belongs in box 3.
    deducts_interest_on_charges: false,
    has_rate_averaging: true,
    // By most contracts, according to RegioBank.
    lets_movers_keep_rate: true,
    ..Country::new("nl", USUAL_LOAN)
};

const RULE: Rule = Rule {
    terms: &[LENDER_RATES],
    allowance: Some(ALLOWANCE),
    source: Some(Source {
        citation: "BGfo art. 81c(2); AFM, 20-03-2017; Obvion, Florius, Rabobank",
        is_statute: false,
        text_of: Some("2017-03"),
        checked: "2026-12-20",
    }),
    ..Rule::new("nl", charge)
};

fn charge(case: &Case, bill: &mut Bill) -> Charge {
    if case.cause.is_sale() || matches!(case.cause, Cause::Death | Cause::Insurance) {
        case.usually_waive(bill, note!("nl_waiver"));
    }
    match case.lenders_rate(case.months_left()) {
        Some(rate) => case.loss(bill, rate),
        None => {
            let charge = case.estimated_loss(bill, 0.0);
            case.widen_range(bill, charge)
        }
    }
}

impl Case<'_> {
    /// The lender's rate for a fix of this many months, where its rates are given.
    pub fn lenders_rate(&self, months: i32) -> Option<f64> {
        Some(higher_neighbour(self.own_terms().pairs(&LENDER_RATES)?, f64::from(months) / 12.0))
    }
}

/// The lender's rate for this term, or where it offers none, the higher of the two next to it.
fn higher_neighbour(rates: &[[f64; 2]], years: f64) -> f64 {
    let shorter = rates.iter().rev().find(|[term, _]| *term <= years + 1e-9);
    let longer = rates.iter().find(|[term, _]| *term >= years - 1e-9);
    shorter.into_iter().chain(longer).map(|[_, pct]| pct / 100.0).fold(f64::NEG_INFINITY, f64::max)
}
