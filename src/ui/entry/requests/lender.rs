//! The requests about penalty-free loans and the lender's risk.

use super::repay::allowance_right;
use super::{about_loan, history, right};
use crate::json::Json;
use crate::ui::entry::fields::{
    CIR_SIGMA, DIFFERENTIAL, EQUITY, FREE_SURCHARGE, KAPPA, LENDERS_RIGHT, MARKET_RATE, PREMIUM, RATE_FLOOR,
    RELUCTANCE, RELUCTANCE_SD, SCENARIO, SHORT_FUNDING, SWITCHING_COST, TAX_RELIEF, TERM_DISCOUNTS, THETA,
};
use crate::ui::entry::{Draft, Form};

fn about_premium<'a>(question: &'static str, form: &'a Form) -> Draft<'a> {
    let mut draft = about_loan(question, form);
    history(&mut draft);
    draft.optionals(&[
        ("model.scenario", SCENARIO),
        ("rate_floor_pct", RATE_FLOOR),
        ("assumptions.switching_cost", SWITCHING_COST),
        ("borrower.tax_relief_pct", TAX_RELIEF),
    ]);
    draft
}

pub fn surcharge(form: &Form) -> Draft<'_> {
    let mut draft = about_premium("premium", form);
    right(&mut draft);
    draft.basis_points("premium_bp", FREE_SURCHARGE);
    // The borrower's figures come from the grid alone.
    draft.put("behaviour.differential_bp", 0.into());
    draft.put("simulation.paths", 1024.into());
    draft
}

pub fn premium<'a>(question: &'static str, form: &'a Form) -> Draft<'a> {
    let mut draft = about_premium(question, form);
    draft.optionals(&[
        ("premium_bp", PREMIUM),
        ("model.theta_pct", THETA),
        ("model.kappa_monthly", KAPPA),
        ("model.sigma_monthly", CIR_SIGMA),
        ("behaviour.differential_bp", DIFFERENTIAL),
        ("behaviour.mean_bp", RELUCTANCE),
        ("behaviour.sd_bp", RELUCTANCE_SD),
    ]);
    if draft.choice(TERM_DISCOUNTS) == "thesis" {
        let by_years = "[[10, 100], [15, 60], [20, 30], [25, 15], [30, 5]]";
        draft.put("market.term_discount_bp", Json::parse(by_years).unwrap_or(Json::Null));
    }
    draft
}

pub fn duration(form: &Form) -> Draft<'_> {
    let mut draft = about_loan("duration", form);
    history(&mut draft);
    draft.optionals(&[
        ("market.mortgage_rate_pct", MARKET_RATE),
        ("equity_pct", EQUITY),
        ("short_funding_years", SHORT_FUNDING),
    ]);
    match draft.choice(LENDERS_RIGHT).as_str() {
        "allowance" => allowance_right(&mut draft),
        "free" => draft.put("right.type", "callable".into()),
        _ => right(&mut draft),
    }
    draft
}
