//! The requests about repaying early.

use super::terms::{self, allowance_terms, is_switch};
use super::{about_loan, about_switch, history, setting};
use crate::ui::entry::fields::{
    ALLOWANCE_SURCHARGE, BILL, BILLED_ON, BUDGET, COMMISSION, DECAY, EXCLUSION, LEAVE_ON, MARKET_RATE, MOVING, REPAY,
    SAVINGS_RETURN, SAVINGS_TAX, SPARE, SPARE_OFTEN, SWAPTIONS, SWITCHING_COST, TAX_RELIEF, TYPES_MARGIN,
    TYPES_PENALTY, VOLATILITY,
};
use crate::ui::entry::{Draft, Form};

pub fn penalty(form: &Form) -> Draft<'_> {
    let mut draft = if is_switch(form) { about_switch("penalty", form) } else { about_repayment(form) };
    if form.has(BILL) {
        draft.optional("billed_on", BILLED_ON);
    }
    draft
}

fn about_repayment(form: &Form) -> Draft<'_> {
    let mut draft = about_loan("penalty", form);
    history(&mut draft);
    terms::penalties(&mut draft, true);
    terms::cause(&mut draft);
    draft.optionals(&[("market.mortgage_rate_pct", MARKET_RATE), ("on", LEAVE_ON), ("repay", REPAY)]);
    draft
}

pub fn spare_money(form: &Form) -> Draft<'_> {
    let mut draft = about_loan("spare_money", form);
    setting(&mut draft);
    terms::penalties(&mut draft, terms::is_today(form));
    draft.required("amount", SPARE);
    draft.required("savings_return_pct", SAVINGS_RETURN);
    let is_yearly = draft.choice(SPARE_OFTEN) == "yearly";
    draft.put("every_year", is_yearly.into());
    draft.optionals(&[("savings_tax_pct", SAVINGS_TAX), ("borrower.tax_relief_pct", TAX_RELIEF)]);
    draft
}

pub(super) fn allowance_right(draft: &mut Draft) {
    for part in [0].into_iter().chain(terms::with_own_allowance(draft.form)) {
        let at = |key: &str| if part == 0 { format!("right.{key}") } else { format!("parts.{part}.right.{key}") };
        draft.put(&at("type"), "yearly_allowance".into());
        draft.put(&at("with_de_489"), draft.form.country().has_statutory_notice().into());
        allowance_terms(draft, [&at("pct"), &at("used"), &at("year")], part);
    }
    terms::shared_allowance(draft);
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
