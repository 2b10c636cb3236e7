//! The United States: a 30-year fix that may be repaid at any time, and is refinanced into a new term.

use super::{Bill, Case, Charge, Costs, Country, Rule, Source, UsualLoan, UsualRepayment, note};

const USUAL_LOAN: UsualLoan = UsualLoan {
    amount: 400_000.0,
    rate_pct: 7.25,
    fixed_years: 30.0,
    repayment: UsualRepayment::Annuity { years: 30.0 },
};

/// LodeStar's average for a refinance, with any lender. Consumer guides say 2 to 6 %.
const CLOSING_COSTS: Costs = Costs::share(0.0072);

pub const COUNTRY: Country = Country {
    rule: Some(&RULE),
    currency: Some("USD"),
    currency_signs: &["$", "us$", "usd", "dollar", "dollars"],
    usual_offers: [[30.0, 7.25], [15.0, 6.55]],
    usual_allowance: 0.0,
    switching_costs: CLOSING_COSTS,
    same_lender_costs: CLOSING_COSTS,
    standard_terms: &[180, 360],
    has_points: true,
    ..Country::new("us", USUAL_LOAN)
};

const RULE: Rule = Rule {
    applies_after_fix: true,
    source: Some(Source {
        citation: "Regulation Z, 12 CFR 1026.43(g); nolo.com, legalclarity.org",
        is_statute: false,
        text_of: None,
        checked: "2026-12-24",
    }),
    ..Rule::new("us", charge)
};

/// The law allows a penalty on some loans in their first three years, but Fannie Mae and Freddie Mac buy none that has one.
fn charge(case: &Case, bill: &mut Bill) -> Charge {
    bill.note(note!("us_free"));
    case.share(bill, 0.0)
}
