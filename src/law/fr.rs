//! France: the lower of six months' interest and 3 % of the balance, whether the rate is fixed or not.

use super::{Bill, Case, Cause, Charge, Costs, Country, Rule, Source, UsualLoan, UsualRepayment, note, step};
use crate::calendar::Day;

/// The waiver covers contracts made since the law of 25 June 1999 came into force, which it had by 1 July.
const WAIVER_PASSED: Day = Day::of_law(1999, 6, 25);
const WAIVER_IN_FORCE: Day = Day::of_law(1999, 7, 1);

const USUAL_LOAN: UsualLoan = UsualLoan {
    amount: 200_000.0,
    rate_pct: 3.4,
    fixed_years: 20.0,
    repayment: UsualRepayment::Annuity { years: 20.0 },
};

pub const COUNTRY: Country = Country {
    rule: Some(&RULE),
    // About 2 %, according to cnasea.fr. The new bank's own fee comes on top.
    switching_costs: Costs::share(0.02),
    // A line through MoneyVox's mean fees of 2021 for loans of EUR 100,000, 200,000 and 400,000.
    same_lender_costs: Costs { fee: 480.0, share: 0.007 },
    ..Country::new("fr", USUAL_LOAN)
};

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
        if !case.is_signed_before(WAIVER_IN_FORCE) {
            bill.note(note!("fr_waiver"));
            return Charge::NONE;
        }
        bill.note(note!("fr_no_waiver"));
        if !case.is_signed_before(WAIVER_PASSED) {
            bill.include_in_range(0.0);
        }
    }
    let interest = bill.money(step!("six_months_interest"), case.interest(bill.base, 6.0));
    let share = bill.money(step!("three_percent"), 0.03 * case.balance());
    bill.note(note!("legal_cap"));
    if case.is_after_fix() {
        bill.note(note!("after_fix"));
    }
    if case.repaid < case.balance() && case.repaid <= 0.1 * case.loan.amount.euros() {
        bill.note(note!("fr_small"));
    }
    Charge::of(interest.min(share))
}
