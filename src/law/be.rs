//! Belgium: three months' interest, whether the rate is fixed or not.

use super::{Bill, Case, Cause, Charge, Country, Rule, Source};

pub const COUNTRY: Country = Country { code: "be", rule: Some(&RULE), ..Country::USUAL };

const RULE: Rule = Rule {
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
            bill.note("insurance_free");
            return Charge::NONE;
        }
        Cause::Death => bill.note("insurance_would_be_free"),
        // The reports of this change list exceptions.
        Cause::RefinancingWithSameLender if !case.on.is_before(2024, 6, 10) => {
            bill.note("be_waiver");
            bill.is_usually_waived = true;
        }
        _ => {}
    }
    bill.note("legal_cap");
    if case.is_after_fix() {
        bill.note("after_fix");
    }
    case.months_of_interest(bill, 3.0)
}
