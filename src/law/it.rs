//! Italy: no penalty, but for contracts made before 2 February 2007.

use super::{Bill, Case, Charge, Costs, Country, Rule, Source, UsualLoan, UsualRepayment, note};
use crate::calendar::Day;

const USUAL_LOAN: UsualLoan = UsualLoan {
    amount: 140_000.0,
    rate_pct: 3.3,
    fixed_years: 25.0,
    repayment: UsualRepayment::Annuity { years: 25.0 },
};

pub const COUNTRY: Country = Country {
    rule: Some(&RULE),
    // A move to another bank is free of charges under art. 120-quater TUB, according to notaiofabiocosenza.it.
    switching_costs: Costs::NONE,
    same_lender_costs: Costs::NONE,
    ..Country::new("it", USUAL_LOAN)
};

const RULE: Rule = Rule {
    applies_after_fix: true,
    source: Some(Source {
        citation: "TUB art. 120-ter; Accordo ABI-consumatori, 2.5.2007; giuricivile.it, economia.leonardo.it",
        is_statute: false,
        text_of: Some("2007-05"),
        checked: "2026-12-20",
    }),
    ..Rule::new("it", charge)
};

fn charge(case: &Case, bill: &mut Bill) -> Charge {
    if !case.is_signed_before(Day::of_law(2007, 2, 2)) {
        bill.note(note!("it_scope"));
        return case.share(bill, 0.0);
    }
    bill.note(note!("it_old"));
    bill.include_in_range(0.0);
    let share = match case.months_of_contract_left() {
        ..=24 => 0.0,
        25..=36 => 0.002,
        _ if case.is_after_fix() || case.is_signed_before(Day::of_law(2001, 1, 1)) => 0.005,
        left if left > case.month => 0.019,
        _ => 0.015,
    };
    case.share(bill, share)
}
