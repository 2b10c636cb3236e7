//! Penalties that a contract sets, whatever the country.

use super::charge::Loss;
use super::{Bill, Case, Charge, Penalty, Rule, step};
use crate::terms::{Kind, Term};

const MONTHS: Term = Term::number("months", 0.0, 60.0).required();
const BY_YEAR: Term = Term::new("pct_by_year", Kind::PercentByYear).required();
pub const SHARE: Term = Term::percent("pct", 0.0, 25.0).required();
const RATE_THEN: Term = Term::percent("rate_then_pct", -5.0, 25.0).required();
const RATE_NOW: Term = Term::percent("rate_now_pct", -5.0, 25.0).required();
pub const MARGIN: Term = Term::percent("margin_pct", 0.0, 5.0);
/// The most that is charged, as a share of the amount that bears the penalty.
const CAP: Term = Term::percent("cap_pct", 0.0, 100.0);

pub const ALL: [&Rule; 6] = [&NONE, &MONTHS_OF_INTEREST, &STEPPED, &FIXED, &FUNDING_GAP, &YIELD_MAINTENANCE];

const fn formula(name: &'static str, terms: &'static [Term], charge: fn(&Case, &mut Bill) -> Charge) -> Rule {
    Rule { terms, allowance: Some(0.0), ..Rule::new(name, charge) }
}

pub const NONE: Rule = Rule::new("none", |case, bill| case.share(bill, 0.0));

impl Penalty {
    pub fn none() -> Self {
        Self::usual(&NONE)
    }
}

const MONTHS_OF_INTEREST: Rule = formula("months_of_interest", &[MONTHS, CAP], |case, bill| {
    let charge = case.months_of_interest(bill, case.terms().number(&MONTHS).unwrap_or(0.0));
    capped(case, bill, charge)
});

/// A share for each year of the loan. Nothing is charged after the last year listed.
const STEPPED: Rule = formula("stepped", &[BY_YEAR, CAP], |case, bill| {
    let charge = case.share(bill, *case.terms().numbers(&BY_YEAR).get(case.age() as usize / 12).unwrap_or(&0.0));
    capped(case, bill, charge)
});

pub const FIXED: Rule = formula("fixed", &[SHARE, CAP], |case, bill| {
    let charge = case.share(bill, case.terms().number(&SHARE).unwrap_or(0.0));
    capped(case, bill, charge)
});

/// The fall in the lender's funding rate, for the months left. That rate moves with the market's.
const FUNDING_GAP: Rule = formula("funding_gap", &[RATE_THEN, RATE_NOW, CAP], |case, bill| {
    let gap = fall(case, &RATE_THEN, &RATE_NOW).unwrap_or(case.rate() - case.market_rate());
    let nil_at = case.market_rate() + bill.rate(step!("funding_gap"), gap);
    let per_fall = bill.base * bill.months(step!("months_left"), case.months_left().into()) / 12.0;
    capped(case, bill, Charge::for_loss(Loss::Linear { per_fall, nil_at }))
});

/// The lender's whole loss, and a yearly margin.
pub const YIELD_MAINTENANCE: Rule = formula("yield_maintenance", &[MARGIN, CAP], |case, bill| {
    let charge = case.estimated_loss(bill, case.terms().number(&MARGIN).unwrap_or(0.0));
    let charge = capped(case, bill, charge);
    case.widen_range(bill, charge)
});

fn capped(case: &Case, bill: &mut Bill, charge: Charge) -> Charge {
    case.terms()
        .number(&CAP)
        .map_or(charge, |share| charge.capped(bill.money(step!("contract_cap"), share * bill.base)))
}

/// How far a reference rate has fallen since the fix began, where both ends are given.
pub(super) fn fall(case: &Case, then: &Term, now: &Term) -> Option<f64> {
    Some(case.own_terms().number(then)? - case.own_terms().number(now)?)
}

/// The swap rate for the whole fix, on the day it began.
pub(super) const SWAP_THEN: Term = Term::percent("swap_then_pct", -5.0, 25.0).needing("swap_now_pct");
/// Today's swap rate for the rest of the fix.
pub(super) const SWAP_NOW: Term = Term::percent("swap_now_pct", -5.0, 25.0).needing("swap_then_pct");

/// The loss from a fall in swap rates, if they are given.
pub(super) fn swap_loss(case: &Case, bill: &mut Bill) -> Option<Charge> {
    let fall = bill.rate(step!("swap_fall"), fall(case, &SWAP_THEN, &SWAP_NOW)?);
    Some(case.loss(bill, case.rate() - fall))
}
