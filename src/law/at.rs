//! Austria: 1 % during a fix, or 0.5 % in the contract's last year, with EUR 10,000 free in twelve months.

use super::{Bill, Case, Cause, Charge, Costs, Country, Rule, Source, UsualLoan, UsualRepayment, note};
use crate::calendar::Day;
use crate::terms::{Kind, Term};

/// The law covers contracts from this day on. We have not read the earlier one.
const LAW_APPLIES: Day = Day::of_law(2016, 3, 21);
const EXEMPTION: f64 = 10_000.0;
/// What was repaid early in the twelve months up to today, where the loan's extra repayments do not show it.
const REPAID: Term = Term::number("repaid_in_twelve_months", 0.0, 1e9);
/// Whether the contract's notice period is kept, or it sets none. If it is not kept, every exemption falls.
const NOTICE_KEPT: Term = Term::new("notice_kept", Kind::Flag);

const USUAL_LOAN: UsualLoan = UsualLoan {
    amount: 250_000.0,
    rate_pct: 3.7,
    fixed_years: 20.0,
    repayment: UsualRepayment::Annuity { years: 30.0 },
};

pub const COUNTRY: Country = Country {
    rule: Some(&RULE),
    // The register's 1.44 %, with the middles of a fee of 1 to 3 % and a valuation of EUR 300 to 750 (Geld-Magazin, 2019).
    switching_costs: Costs { fee: 525.0, share: 0.0344 },
    ..Country::new("at", USUAL_LOAN)
};

const RULE: Rule = Rule {
    terms: &[REPAID, NOTICE_KEPT],
    applies_after_fix: true,
    source: Some(Source {
        citation: "HIKrG §§ 20, 31",
        is_statute: true,
        text_of: Some("2021-01"),
        checked: "2026-12-20",
    }),
    ..Rule::new("at", charge)
};

fn charge(case: &Case, bill: &mut Bill) -> Charge {
    let share = legal_share(case);
    if case.is_signed_before(LAW_APPLIES) {
        bill.note(note!("at_old"));
        bill.is_open_ended = true;
    }
    match case.own_terms().flag(&NOTICE_KEPT) {
        Some(true) => {}
        Some(false) => {
            bill.note(note!("legal_cap"));
            bill.note(note!("at_notice_not_kept"));
            return case.share(bill, share);
        }
        None => {
            bill.note(note!("at_notice"));
            bill.include_in_range(share * case.repaid);
        }
    }
    if case.is_after_fix() {
        return case.fix_is_over(bill);
    }
    if case.cause == Cause::Insurance {
        bill.note(note!("insurance_free"));
        return Charge::NONE;
    }
    case.exempt(bill, (EXEMPTION - repaid_in_twelve_months(case)).max(0.0));
    bill.note(note!("legal_cap"));
    bill.note(note!("at_exemption"));
    // The exemption is worded as a threshold, so above it a lender may charge on the whole sum.
    if bill.base > 0.0 {
        bill.include_in_range(share * case.repaid);
    }
    case.share(bill, share)
}

/// The share that the law allows, which is no more than the interest to the contract's end. An interest-only loan that
/// has outlived its fix shows no end.
fn legal_share(case: &Case) -> f64 {
    if case.is_after_fix() && !case.whole_term.is_paid_off() {
        return 0.01;
    }
    let months = case.months_of_contract_left();
    let balances: f64 = (case.month..case.month + months).map(|month| case.whole_term.balance(month).euros()).sum();
    let band: f64 = if months <= 12 { 0.005 } else { 0.01 };
    band.min(case.interest(balances, 1.0) / case.balance())
}

fn repaid_in_twelve_months(case: &Case) -> f64 {
    let (since, today) = (case.on.plus_months(-12), case.market.as_of);
    match case.own_terms().number(&REPAID).filter(|_| today > since) {
        Some(stated) => stated + case.loan.repaid_extra(|day| day >= today && day <= case.on),
        None => case.loan.repaid_extra(|day| day > since && day <= case.on),
    }
}
