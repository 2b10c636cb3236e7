//! The sections that requests share. Tests hold their keys, choices and limits against the reader's.

use serde_json::{Value, json};

use super::shapes::*;
use crate::law::{Rule, rules};
use crate::model::{CirVasicek, KINDS};
use crate::question::request::loan::{AMOUNTS, MOST_EUROS, MOST_FIXED_YEARS, RATES_PCT};
use crate::question::request::{MARGINS_PCT, MOST_SEED, MOVING_PCT, PATHS};

pub fn euros() -> Value {
    number(0.0..=MOST_EUROS)
}

pub fn rate() -> Value {
    number(RATES_PCT)
}

pub fn percent() -> Value {
    number(0.0..=100.0)
}

pub fn loan() -> Entries {
    entries! {
        "amount!": number(AMOUNTS), "rate_pct": rate(), "effective_rate_pct": rate(), "paid_out!": day_or_month(),
        "fixed_years": years(MOST_FIXED_YEARS), "fix_ends": day_or_month(), "repayment!": named("Repayment"),
        "interest_only_months": whole(0..=1200),
        "instalment_changes": list(object(entries! {"date!": day(), "instalment!": euros()}), 0..=100),
        "due_day": whole(1..=31), "due_month": whole(1..=12), "instalments_a_year": json!({"type": "integer", "enum": [12, 4, 2, 1]}),
        "costs": euros(), "disagio_pct": number(0.0..=20.0), "rate_after_fix_pct": rate(),
        "agreed_with_same_lender": day_or_month(), "signed": day(), "subsidised": flag(),
        "notice_received": day(), "notice_for": day(), "notice_confirmed": flag(), "current_balance": euros(), "balance_on": day(),
        "extra_repayments": list(object(entries! {"date!": day(), "amount!": euros()}), 0..=500), "yearly_extra": euros(),
        "extras_count_from": choice(["due_date", "day"]), "after_extra": choice(["keep_instalment", "keep_term"]),
    }
}

fn repayment() -> Value {
    let paces = [("initial_pct", percent()), ("instalment", euros()), ("term_years", years(100.0))];
    let kind = |(name, keys): (&str, &str)| {
        let own =
            paces.iter().filter(|(key, _)| keys.contains(key)).map(|(key, schema)| (key.to_string(), schema.clone()));
        object(entries! {"type!": choice([name])}.into_iter().chain(own).collect())
    };
    either(
        [
            ("annuity", "initial_pct instalment term_years"),
            ("linear", "initial_pct term_years"),
            ("interest_only", ""),
            ("savings", "instalment term_years"),
        ]
        .map(kind),
    )
}

fn year() -> Value {
    choice(["calendar", "contract"])
}

fn right() -> Value {
    either([
        object(entries! {"type": choice(["de_489"])}),
        object(
            entries! {"type": choice(["callable"]), "lockout_months": whole(0..=480), "notice_months": whole(0..=24), "penalty": named("Penalty")},
        ),
        object(
            entries! {"type": choice(["yearly_allowance"]), "pct": percent(), "used": euros(), "year": year(), "with_de_489": flag()},
        ),
    ])
}

fn penalty(rule: &Rule) -> Value {
    let allowance =
        rule.allowance.map(|_| entries! {"allowance_pct": percent(), "allowance_used": euros(), "year": year()});
    object([entries! {"type": choice([rule.name])}, declared(rule.terms), allowance.unwrap_or_default()].concat())
}

fn market() -> Value {
    let history = entries! {"first!": month(), "rates_pct!": list(number(-10.0..=25.0), 1..=2400), "kind": choice(["effective", "nominal"])};
    object(entries! {
        "mortgage_rate_pct": number(0.01..=25.0), "zero_curve_pct": by_term(), "refinancing_spread_pct": by_term(),
        "history": object(history), "history_months": whole(36..=2400), "mortgage_zero_curve_pct": by_term(), "term_discount_bp": by_term(),
    })
}

fn lattice() -> Value {
    let swaption =
        entries! {"expiry_years!": years(20.0), "tenor_years!": years(30.0), "volatility_pct!": number(0.1..=100.0)};
    object(entries! {
        "type": choice(["bdt"]), "volatility_pct": percent(), "decay": number(0.0..=1.0), "volatilities_pct": by_term(),
        "swaptions": list(object(swaption), 1..=30),
    })
}

fn premium_model() -> Value {
    object(entries! {
        "type": choice(["cir_vasicek"]), "scenario": choice(CirVasicek::SCENARIOS.iter().map(|(name, _)| *name).chain(["estimated"])),
        "kappa_monthly": number(0.0..=0.5), "theta_pct": number(-2.0..=25.0), "sigma_monthly": number(0.0..=0.03), "zeta_pct": number(0.0..=25.0),
    })
}

fn loan_offer() -> Value {
    let terms = || {
        entries! {
            "rate_pct!": rate(), "fixed_years!": years(MOST_FIXED_YEARS), "fees": euros(), "costs": euros(),
            "disagio_pct": number(0.0..=20.0), "allowance_pct": percent(), "same_lender": flag(),
        }
    };
    let part = object([terms(), entries! {"amount": number(1.0..=MOST_EUROS)}].concat());
    either([object(terms()), object(entries! {"parts!": list(part, 1..=6)})])
}

pub fn all() -> Vec<(&'static str, Value)> {
    let assumptions = entries! {
        "refinancing": choice(["spreads", "curve"]), "default_pct": number(0.0..=50.0), "floor_pct": number(-5.0..=25.0),
        "floor_trigger": euros(), "switching_cost": euros(), "discount_to": choice(["today", "exercise"]),
        "margin_pct": number(MARGINS_PCT), "moving_pct": number(MOVING_PCT), "costs_financed": flag(),
    };
    vec![
        ("Loan", object(loan())),
        ("Repayment", repayment()),
        ("Right", right()),
        ("Penalty", either(rules().map(penalty))),
        ("Offer", object(entries! {"rate_pct": rate(), "fixed_years": years(MOST_FIXED_YEARS)})),
        ("LoanOffer", loan_offer()),
        ("Market", market()),
        (
            "Outlook",
            either(
                KINDS
                    .iter()
                    .map(|kind| object([entries! {"type": choice([kind.name])}, declared(kind.terms)].concat())),
            ),
        ),
        ("Lattice", lattice()),
        ("PremiumModel", premium_model()),
        ("Assumptions", object(assumptions)),
        ("Simulation", object(entries! {"paths": whole(PATHS), "seed": whole(0..=MOST_SEED)})),
    ]
}
