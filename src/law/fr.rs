//! France: the lower of six months' interest and 3 % of the balance, whether the rate is fixed or not.

use super::{Bill, Case, Cause, Charge, Country, Rule, Source};

pub const COUNTRY: Country = Country { code: "fr", rule: Some(&RULE), ..Country::USUAL };

const RULE: Rule = Rule {
    applies_after_fix: true,
    source: Some(Source {
        citation: "Code de la consommation, L313-47, L313-48, R313-25",
        is_statute: true,
        text_of: Some("2026-04"),
        checked: "2026-12-20",
    }),
    ..Rule::new("fr", charge)
};

fn charge(case: &Case, bill: &mut Bill) -> Charge {
    if matches!(case.cause, Cause::SaleAfterJobMove | Cause::Death | Cause::JobLoss) {
        bill.note("fr_waiver");
        // The waiver covers contracts made since the law of 1999.
        if !case.is_signed_before(2000, 1, 1) {
            return Charge::NONE;
        }
        bill.admit(0.0);
    }
    let interest = bill.money("six_months_interest", case.interest(bill.base, 6.0));
    let share = bill.money("three_percent", 0.03 * case.balance());
    bill.note("legal_cap");
    if case.is_after_fix() {
        bill.note("after_fix");
    }
    if case.repaid < case.balance() && case.repaid <= 0.1 * case.loan.amount.euros() {
        bill.note("fr_small");
    }
    Charge::of(interest.min(share))
}
