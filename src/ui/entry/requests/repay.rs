//! The requests of "Repay early", and the terms that they share with other views.

use super::{about_loan, history, setting};
use crate::ui::entry::fields::*;
use crate::ui::entry::{Draft, Form};

/// The penalty's type: the contract's formula, or else the country's rule.
pub fn penalty_kind(form: &Form) -> String {
    form.text(if form.is(FORMULA, "law") || form.is(COUNTRY, "de") { COUNTRY } else { FORMULA })
}

/// The figures that each formula takes, with their keys.
pub const FORMULA_FIELDS: &[(&str, &str, &Field)] = &[
    ("months_of_interest", "months", PENALTY_MONTHS),
    ("stepped", "pct_by_year", PENALTY_STEPS),
    ("fixed", "pct", PENALTY_PCT),
    ("funding_gap", "rate_then_pct", FUNDING_THEN),
    ("funding_gap", "rate_now_pct", FUNDING_NOW),
];

pub(super) fn penalty_terms(draft: &mut Draft, path: &str) {
    let (kind, at) = (penalty_kind(draft.form), |key: &str| format!("{path}.{key}"));
    if kind == "other" {
        return draft.complain(FORMULA, "misread.needs_formula");
    }
    draft.put(&at("type"), kind.as_str().into());
    for (_, key, field) in FORMULA_FIELDS.iter().filter(|(formula, ..)| *formula == kind) {
        draft.required(&at(key), field);
    }
    if kind == "dk" {
        let is_callable = draft.choice(DANISH_LOAN) == "callable";
        draft.put(&at("callable"), is_callable.into());
    } else if ["de", "nl"].contains(&kind.as_str()) || (kind.len() > 2 && kind != "none") {
        allowance_terms(draft, [&at("allowance_pct"), &at("allowance_used"), &at("year")]);
    }
}

fn allowance_terms(draft: &mut Draft, [pct, used, year]: [&str; 3]) {
    draft.required(pct, ALLOWANCE);
    draft.optional(used, ALLOWANCE_USED);
    draft.optional(year, ALLOWANCE_YEAR);
}

pub fn penalty(form: &Form) -> Draft<'_> {
    let mut draft = about_loan("penalty", form);
    setting(&mut draft);
    penalty_terms(&mut draft, "penalty");
    draft.optionals(&[
        ("reason", REASON),
        ("on", LEAVE_ON),
        ("repay", REPAY),
        ("lenders_bill", BILL),
        ("offer.rate_pct", NEW_RATE),
    ]);
    let is_waived = draft.choice(WAIVED) == "yes";
    draft.put("waived", is_waived.into());
    draft.optionals(match penalty_kind(form).as_str() {
        "de" => &[
            ("penalty.method", METHOD),
            ("penalty.risk_cost_pct", RISK_COST),
            ("penalty.admin_cost_yearly", ADMIN_COST),
            ("penalty.margin_pct", MARGIN),
            ("penalty.fee", FEE),
        ],
        "nl" => &[("penalty.lender_rates_pct", LENDER_RATES)],
        "dk" => &[("penalty.bond_price_pct", BOND_PRICE)],
        _ => &[],
    });
    draft
}

pub(super) fn allowance_right(draft: &mut Draft) {
    draft.put("right.type", "yearly_allowance".into());
    draft.put("right.with_de_489", draft.form.is(COUNTRY, "de").into());
    allowance_terms(draft, ["right.pct", "right.used", "right.year"]);
    draft.optional("model.decay", DECAY);
    // Quotes, where there are any, decide the volatility.
    if !draft.records("model.swaptions", SWAPTIONS, &["expiry_years", "tenor_years", "volatility_pct"]) {
        draft.optional("model.volatility_pct", VOLATILITY);
    }
}

pub fn allowance(form: &Form) -> Draft<'_> {
    let mut draft = about_loan("allowance", form);
    history(&mut draft);
    allowance_right(&mut draft);
    draft.optionals(&[
        ("market.mortgage_rate_pct", MARKET_RATE),
        ("assumptions.switching_cost", SWITCHING_COST),
        ("borrower.yearly_budget", BUDGET),
        ("borrower.savings_return_pct", SAVINGS_RETURN),
        ("borrower.tax_relief_pct", TAX_RELIEF),
        ("commission_pct", COMMISSION),
    ]);
    draft.basis_points("surcharge_bp", ALLOWANCE_SURCHARGE);
    draft
}

pub fn contract_types(form: &Form) -> Draft<'_> {
    let mut draft = about_loan("contract_types", form);
    setting(&mut draft);
    draft.optionals(&[
        ("margin_pct", TYPES_MARGIN),
        ("fixed_penalty_pct", TYPES_PENALTY),
        ("exclusion_years", EXCLUSION),
        ("moving_pct", MOVING),
    ]);
    draft
}
