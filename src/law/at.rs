//! Austria: 1 % during a fix, or 0.5 % in the contract's last year, with EUR 10,000 free in twelve months.

use super::{Bill, Case, Cause, Charge, Country, Rule, Source};
use crate::terms::Term;

const EXEMPTION: f64 = 10_000.0;
/// In the twelve months up to today, where the loan's extra repayments do not show it.
const REPAID: Term = Term::number("repaid_in_twelve_months", 0.0, 1e9);

pub const COUNTRY: Country = Country { code: "at", rule: Some(&RULE), ..Country::USUAL };

const RULE: Rule = Rule {
    terms: &[REPAID],
    source: Some(Source { citation: "HIKrG § 20", is_statute: true, text_of: Some("2021-01"), checked: "2026-12-20" }),
    ..Rule::new("at", charge)
};

fn charge(case: &Case, bill: &mut Bill) -> Charge {
    if case.cause == Cause::Insurance {
        bill.note("insurance_free");
        return Charge::NONE;
    }
    let since = case.on.plus_months(-12);
    let listed = || case.loan.repaid_extra(|day| day > since && day <= case.on);
    let stated = case.own_terms().number(&REPAID).filter(|_| case.market.as_of > since);
    case.exempt(
        bill,
        EXEMPTION
            - stated
                .map_or_else(listed, |stated| {
                    stated + case.loan.repaid_extra(|day| day >= case.market.as_of && day <= case.on)
                })
                .min(EXEMPTION),
    );

    let months = case.months_of_contract_left();
    let balances: f64 = (case.month..case.month + months).map(|month| case.whole_term.balance(month).euros()).sum();
    let band: f64 = if months <= 12 { 0.005 } else { 0.01 };
    let share = band.min(case.interest(balances, 1.0) / case.balance());
    bill.note("legal_cap");
    bill.note("at_exemption");
    // The exemption is worded as a threshold, so above it a lender may charge on the whole sum.
    if bill.base > 0.0 {
        bill.admit(share * case.repaid);
    }
    case.share(bill, share)
}
