//! Luxembourg: the lender's loss, capped at six months' interest once the home has been the main one for two years.

use super::{Bill, Case, Charge, Country, Rule, Source, UsualLoan, UsualRepayment, note, step};
use crate::calendar::Day;
use crate::contract::Vintage;
use crate::terms::{Kind, Term};

/// Whether the loan bought the home, and the borrower has lived there for two years. Unless told, we take it that
/// it did, and that they have lived there since the payout.
const MAIN_HOME: Term = Term::new("main_home", Kind::Flag);
/// The cap covers this much of all that is repaid early.
const COVERED: f64 = 450_000.0;
/// The law leaves out contracts that were running on this day.
const LAW_APPLIES: Day = Day::of_law(2016, 3, 21);
/// Our guess at how long a payout may follow its contract.
const MONTHS_TO_PAYOUT: i32 = 6;

const USUAL_LOAN: UsualLoan = UsualLoan {
    amount: 600_000.0,
    rate_pct: 3.7,
    fixed_years: 20.0,
    repayment: UsualRepayment::Annuity { years: 30.0 },
};

pub const COUNTRY: Country = Country { rule: Some(&RULE), ..Country::new("lu", USUAL_LOAN) };

const RULE: Rule = Rule {
    terms: &[MAIN_HOME],
    source: Some(Source {
        citation: "Code de la consommation, L. 226-20(3), L. 226-45(1) (2016)",
        is_statute: true,
        text_of: Some("2016-12"),
        checked: "2026-12-20",
    }),
    ..Rule::new("lu", charge)
};

fn charge(case: &Case, bill: &mut Bill) -> Charge {
    let loss = case.estimated_loss(bill, 0.0);
    let vintage = case.vintage(LAW_APPLIES, MONTHS_TO_PAYOUT);
    if vintage != Vintage::Since {
        bill.note(note!("lu_old"));
        bill.is_open_ended = true;
        case.widen_range(bill, loss);
        bill.include_in_range(case.amount(loss));
    }
    if !case.terms().flag(&MAIN_HOME).unwrap_or(case.month >= 24) {
        bill.note(note!("lu_no_cap"));
        return case.widen_range(bill, loss);
    }
    let earlier = case.loan.repaid_extra(|day| day <= case.on);
    let covered = bill.base.min((COVERED - earlier).max(0.0));
    let cap = case.interest(covered, 6.0);
    let capped = case.widen_range(bill, Charge { uncapped: 1.0 - covered / bill.base.max(0.01), ..loss.capped(cap) });
    if case.market.stands_in_on(case.rates_on()) {
        bill.include_in_range(cap);
    }
    if vintage == Vintage::Before {
        // The contract may have the same cap.
        bill.include_in_range(case.amount(capped));
        return loss;
    }
    bill.note(note!("lu_cap"));
    if covered < bill.base {
        bill.money(step!("above_cap"), bill.base - covered);
    }
    bill.money(step!("legal_cap"), cap);
    capped
}
