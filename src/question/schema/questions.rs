//! Each question's own fields, and the type of its answer.

use serde_json::{Value, json};

use super::derived;
use super::sections::{euros, loan};
use super::shapes::*;
use crate::advice::spare_money;
use crate::law::COUNTRIES;
use crate::market::Series;
use crate::question::request::loan::MOST_EUROS;
use crate::question::request::{CAUSES, LATEST_VERSION, MOST_SEED};
use crate::question::{
    allowance, backtest, book, calibration, compare, contract_types, curve, dates, decide, document, duration,
    follow_on, penalty, premium, robustness, schedule, value,
};

pub struct Question {
    pub name: &'static str,
    pub request: Value,
    pub answer: fn() -> Value,
}

fn question<Answer: schemars::JsonSchema>(name: &'static str, own: Entries) -> Question {
    let common = entries! {"question!": choice([name]), "version": whole(1..=LATEST_VERSION), "id": json!({"type": ["string", "number"]})};
    Question { name, request: object([common, own].concat()), answer: derived::<Answer> }
}

fn setting(model: Value) -> Entries {
    entries! {
        "as_of": day(), "country": choice(COUNTRIES.iter().map(|country| country.code)), "right": named("Right"), "market": named("Market"),
        "model": model, "assumptions": named("Assumptions"), "simulation": named("Simulation"),
    }
}

/// A part may have its own right, and its own of some of the question's fields.
fn of_loan_under(model: Value, own: Entries) -> Entries {
    let inherited = own.iter().filter(|(key, _)| ["penalty", "offer", "repay"].contains(&&**key)).cloned();
    let part = object(loan().into_iter().chain(inherited).chain(entries! {"right": named("Right")}).collect());
    [setting(model), entries! {"loan": named("Loan"), "parts": list(part, 1..=6), "shared_allowance": flag()}, own]
        .concat()
}

fn of_loan(own: Entries) -> Entries {
    of_loan_under(named("Outlook"), own)
}

/// `causes` is how many of the reasons for leaving the question takes.
fn of_switch(causes: usize, own: Entries) -> Entries {
    let switch = entries! {
        "offer": named("Offer"), "penalty": named("Penalty"), "reason": choice(CAUSES[..causes].iter().map(|(name, _)| *name)),
        "waived": flag(), "lenders_bill": euros(), "borrower": taxpayer(),
    };
    of_loan([switch, own].concat())
}

fn tax() -> Value {
    number(0.0..=70.0)
}

fn taxpayer() -> Value {
    object(entries! {"tax_relief_pct": tax()})
}

fn of_premium() -> Entries {
    let behaviour = entries! {"differential_bp": number(0.0..=1000.0), "mean_bp": number(-1000.0..=1000.0), "sd_bp": number(0.0..=1000.0)};
    let own = entries! {
        "premium_bp": number(0.0..=1000.0), "behaviour": object(behaviour), "borrower": taxpayer(),
        "rate_floor_pct": number(-5.0..=25.0),
    };
    of_loan_under(named("PremiumModel"), own)
}

fn of_document() -> Entries {
    let parties = "borrower second_borrower address lender lender_address loan_number new_lender".split(' ');
    of_loan(entries! {
        "kind!": choice(["letter", "fix_end_letter", "calendar", "schedule"]), "language": choice(["de", "en", "nl"]),
        "parties": object(parties.map(|key| (key.into(), text())).collect()), "part": whole(0..=5),
        "repay": number(0.01..=MOST_EUROS), "end_on": day(), "security": choice(["open", "assign", "release"]),
    })
}

pub fn all() -> Vec<Question> {
    let (sum, savings) = (|| number(1.0..=MOST_EUROS), || number(-2.0..=25.0));
    let found = object(entries! {"name!": text(), "date!": day(), "value!": number(-1e6..=1e6)});
    let value =
        entries! {"threshold_pct": number(0.0..=1000.0), "charts": flag(), "futures_seed": whole(0..=MOST_SEED)};
    let compare = entries! {
        "offers!": list(named("LoanOffer"), 2..=4), "instalment": euros(), "starts": choice(["today", "fix_end"]),
        "borrower": object(entries! {"yearly_budget": euros(), "savings_return_pct": number(-10.0..=30.0), "tax_relief_pct": tax()}),
    };
    let follow_on = entries! {
        "offer": named("Offer"), "paid_off_in_years": years(100.0), "most_per_month": sum(), "forward_surcharge_pct": number(0.0..=0.1),
        "borrower": taxpayer(),
    };
    let spare_money = entries! {
        "amount!": sum(), "every_year": flag(), "savings_return_pct": savings(), "savings_tax_pct": tax(), "tax_relief_pct": tax(),
        "penalty": named("Penalty"), "borrower": taxpayer(),
    };
    let allowance = entries! {
        "borrower": object(entries! {"yearly_budget": euros(), "savings_return_pct": savings(), "tax_relief_pct": tax()}),
        "commission_pct": number(0.0..=5.0), "surcharge_bp": number(0.0..=500.0), "balance_cells": whole(10..=1000),
    };
    let contract_types = entries! {
        "margin_pct": number(0.0..=5.0), "fixed_penalty_pct": number(0.0..=25.0), "exclusion_years": number(0.0..=40.0), "moving_pct": number(0.0..=30.0),
    };
    let duration = entries! {"equity_pct": number(1.0..=100.0), "short_funding_years": number(0.0..=40.0)};
    let book = entries! {"text!": text(), "as_of": day(), "skip": whole(0..=book::MOST_ROWS), "take": whole(0..=book::MOST_ROWS)};
    vec![
        question::<value::Answer>("value", of_switch(2, value)),
        question::<dates::Dates>("dates", of_loan(Vec::new())),
        question::<schedule::Answer>("schedule", of_loan(Vec::new())),
        question::<calibration::Answer>("calibration", setting(named("Outlook"))),
        question::<decide::Answer>("decide", of_switch(2, Vec::new())),
        question::<compare::Answer>("compare", of_loan(compare)),
        question::<follow_on::Answer>("follow_on", of_loan(follow_on)),
        question::<spare_money::Figures>("spare_money", of_loan(spare_money)),
        question::<robustness::Answer>("robustness", of_switch(2, entries! {"sensitivities": flag()})),
        question::<backtest::Answer>("backtest", entries! {"as_of": day(), "assumptions": named("Assumptions")}),
        question::<document::Answer>("document", of_document()),
        question::<allowance::Answer>("allowance", of_loan_under(named("Lattice"), allowance)),
        question::<penalty::Answer>(
            "penalty",
            of_switch(CAUSES.len(), entries! {"repay": euros(), "on": day(), "billed_on": day()}),
        ),
        question::<contract_types::Answer>("contract_types", of_loan(contract_types)),
        question::<premium::Answer>("premium", of_premium()),
        question::<premium::sensitivity::Answer>("premium_sensitivity", of_premium()),
        question::<duration::Answer>("duration", of_loan_under(either([named("Outlook"), named("Lattice")]), duration)),
        question::<Series>("series", entries! {"text!": text(), "column": text()}),
        question::<curve::Answer>("curve", entries! {"text!": text(), "on!": day(), "found": list(found, 0..=600)}),
        question::<book::Answer>("book", book),
    ]
}
