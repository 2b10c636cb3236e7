//! Portugal: 2 % during a fix and 0.5 % after it, with stamp duty on top.

use super::{Bill, Case, Cause, Charge, Costs, Country, Rule, Source, UsualLoan, UsualRepayment, note, step};
use crate::calendar::Day;

/// The duty on the fee. The figure is from accounts of the law, not from its text.
const STAMP_DUTY: f64 = 0.04;

const USUAL_LOAN: UsualLoan = UsualLoan {
    amount: 160_000.0,
    rate_pct: 3.3,
    fixed_years: 5.0,
    repayment: UsualRepayment::Annuity { years: 35.0 },
};

pub const COUNTRY: Country = Country {
    rule: Some(&RULE),
    // The new bank often pays them, according to DECO Proteste.
    switching_costs: Costs::NONE,
    ..Country::new("pt", USUAL_LOAN)
};

const RULE: Rule = Rule {
    applies_after_fix: true,
    source: Some(Source {
        citation: "Decreto-Lei 74-A/2017, art. 23",
        is_statute: true,
        text_of: Some("2017"),
        checked: "2026-12-20",
    }),
    ..Rule::new("pt", charge)
};

fn charge(case: &Case, bill: &mut Bill) -> Charge {
    if matches!(case.cause, Cause::Death | Cause::JobLoss | Cause::SaleAfterJobMove) {
        bill.note(note!("pt_waiver"));
        return Charge::NONE;
    }
    bill.note(note!("legal_cap"));
    bill.note(note!("pt_scope"));
    if case.is_after_fix() {
        bill.note(note!("after_fix"));
        if case.on < Day::of_law(2026, 1, 1) {
            bill.note(note!("pt_suspended"));
            bill.include_in_range(0.0);
        }
    }
    let fee = case.share(bill, if case.is_after_fix() { 0.005 } else { 0.02 }).cap;
    Charge::of(bill.money(step!("lenders_fee"), fee) + bill.money(step!("stamp_duty"), STAMP_DUTY * fee))
}
