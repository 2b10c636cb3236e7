//! Sweden: the fall in swap rates for fixes since July 2025; before, the loan's rate against bond yields plus a point.

use super::formulas::{SWAP_NOW, SWAP_THEN, swap_loss};
use super::{Bill, Case, Cause, Charge, Costs, Country, Rule, Source, UsualLoan, UsualRepayment, note, step};
use crate::calendar::Day;
use crate::terms::Term;

/// The yield of mortgage bonds for the remaining term, or of government bonds for a fix from before July 2014.
const BOND_YIELD: Term = Term::percent("bond_yield_pct", -5.0, 25.0);

const USUAL_LOAN: UsualLoan = UsualLoan {
    amount: 2_500_000.0,
    rate_pct: 3.3,
    fixed_years: 3.0,
    repayment: UsualRepayment::Linear { years: 50.0 },
};

pub const COUNTRY: Country = Country {
    rule: Some(&RULE),
    currency: Some("SEK"),
    currency_signs: &["kr", "kr.", "sek"],
    per_euro: 11.0,
    // Usually nil, according to bolåneräntor.com.
    switching_costs: Costs::NONE,
    ..Country::new("se", USUAL_LOAN)
};

const RULE: Rule = Rule {
    terms: &[SWAP_THEN, SWAP_NOW, BOND_YIELD],
    source: Some(Source {
        citation: "Konsumentkreditlagen (2010:1846), 36 §, SFS 2025:365; Finance Sweden",
        is_statute: true,
        text_of: Some("2025-07"),
        checked: "2026-12-20",
    }),
    ..Rule::new("se", charge)
};

fn charge(case: &Case, bill: &mut Bill) -> Charge {
    if case.cause == Cause::Insurance {
        bill.note(note!("insurance_free"));
        return Charge::NONE;
    }
    bill.note(note!("legal_cap"));
    if case.new_rate.is_none() && case.loan.paid_out < Day::of_law(2025, 7, 1) {
        return under_older_law(case, bill);
    }
    bill.note(note!("se_swap"));
    swap_loss(case, bill).unwrap_or_else(|| {
        // No mortgage rate tells how far swap rates have fallen.
        bill.note(note!("se_no_swap_rates"));
        bill.include_in_range(0.0);
        let charge = case.estimated_loss(bill, 0.0);
        case.allow_for_stand_in(bill, charge);
        charge
    })
}

fn under_older_law(case: &Case, bill: &mut Bill) -> Charge {
    bill.note(note!("se_old"));
    let Some(rate) = case.terms().number(&BOND_YIELD) else {
        let charge = case.estimated_loss(bill, 0.0);
        return case.widen_range(bill, charge);
    };
    let rate = bill.rate(step!("bond_yield"), rate) + 0.01;
    case.loss(bill, rate)
}
