//! Belgium: three months' interest, whether the rate is fixed or not.

use super::{Bill, Case, Cause, Charge, Costs, Country, Rule, Source, UsualLoan, UsualRepayment, note};
use crate::calendar::Day;

const USUAL_LOAN: UsualLoan = UsualLoan {
    amount: 220_000.0,
    rate_pct: 3.4,
    fixed_years: 20.0,
    repayment: UsualRepayment::Annuity { years: 20.0 },
};

pub const COUNTRY: Country = Country {
    rule: Some(&RULE),
    // The bank's fee is at most EUR 350, according to Test Aankoop. The share for the release and the new deed is our guess.
    switching_costs: Costs { fee: 350.0, share: 0.025 },
    // The most that the bank may ask, according to Test Aankoop.
    same_lender_costs: Costs::fee(175.0),
    ..Country::new("be", USUAL_LOAN)
};

const RULE: Rule = Rule {
    remedies: &[note!("insurance_would_be_free")],
    applies_after_fix: true,
    source: Some(Source {
        citation: "WER art. VII.147/11-12; Wikifin",
        is_statute: false,
        text_of: Some("2024"),
        checked: "2026-12-20",
    }),
    ..Rule::new("be", charge)
};

fn charge(case: &Case, bill: &mut Bill) -> Charge {
    match case.cause {
        Cause::Insurance => {
            bill.note(note!("insurance_free"));
            return Charge::NONE;
        }
        Cause::Death => bill.note(note!("insurance_would_be_free")),
        // The reports of this change list exceptions.
        Cause::RefinancingWithSameLender if case.on >= Day::of_law(2024, 6, 10) => {
            case.usually_waive(bill, note!("be_waiver"));
        }
        _ => {}
    }
    bill.note(note!("legal_cap"));
    if case.is_after_fix() {
        bill.note(note!("after_fix"));
    }
    case.months_of_interest(bill, 3.0)
}
