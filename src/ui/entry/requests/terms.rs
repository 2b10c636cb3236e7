//! What the contract and the lender say about leaving early.

use crate::ui::entry::fields::{
    ALLOWANCE, ALLOWANCE_USED, ALLOWANCE_YEAR, BILL, COUNTRY, FORMULA, LEAVE_ON, LEAVING, OFFER, OFFER_FROM, REASON,
    REPAY, SHARED_ALLOWANCE, TERMS, WAIVED, YIELDS,
};
use crate::ui::entry::{Draft, Entry, Field, Form, Place};
use crate::ui::message::key;

/// Whether the penalty knows of a yearly allowance.
pub fn has_allowance(form: &Form) -> bool {
    form.penalty_rule().is_some_and(|rule| rule.allowance.is_some())
}

/// What the penalty's rule takes but does not need, with the keys.
pub fn lenders_figures(form: &Form) -> Vec<(&'static str, &'static Field)> {
    let figure = |&field: &&'static Field| match field.place {
        Some(Place::LendersFigure(key)) if form.asks(field) => Some((key, field)),
        _ => None,
    };
    LEAVING.iter().filter_map(figure).collect()
}

/// The further parts whose allowance differs from the first's.
pub(super) fn with_own_allowance(form: &Form) -> impl Iterator<Item = usize> {
    (1..form.part_count()).filter(|&part| form.has(ALLOWANCE.of(part)))
}

/// The loan's penalty, and that of each part with terms of its own. The lender's figures and the
/// yields belong to the day of repayment, so they go only into a request about that day.
pub(super) fn penalties(draft: &mut Draft, is_that_day: bool) {
    let form = draft.form;
    for part in [0].into_iter().chain(with_own_allowance(form).filter(|_| has_allowance(form))) {
        let path = if part == 0 { "penalty".into() } else { format!("parts.{part}.penalty") };
        penalty_terms(draft, &path, part);
        if is_that_day {
            figures(draft, &path);
        }
    }
    if is_that_day {
        draft.field("market.zero_curve_pct", YIELDS);
    }
    shared_allowance(draft);
}

pub(super) fn shared_allowance(draft: &mut Draft) {
    if draft.form.part_count() > 1 {
        draft.field("shared_allowance", SHARED_ALLOWANCE);
    }
}

/// The terms that hold on any day.
pub(super) fn penalty_terms(draft: &mut Draft, path: &str, part: usize) {
    let at = |key: &str| format!("{path}.{key}");
    let Some(rule) = draft.form.penalty_rule() else {
        if draft.form.read(COUNTRY).is_ok() {
            draft.complain(FORMULA, key!("misread.needs_formula"));
        }
        return;
    };
    draft.put(&at("type"), rule.name.into());
    for term in rule.terms {
        match TERMS.iter().find(|field| field.place == Some(Place::Term(term.key))) {
            Some(field) if term.is_required => draft.required(&at(term.key), field),
            Some(field) => draft.field(&at(term.key), field),
            None => {}
        }
    }
    if has_allowance(draft.form) {
        allowance_terms(draft, [&at("allowance_pct"), &at("allowance_used"), &at("year")], part);
    }
}

pub(super) fn allowance_terms(draft: &mut Draft, [pct, used, year]: [&str; 3], part: usize) {
    draft.required(pct, ALLOWANCE.of(part));
    if part == 0 {
        draft.optional(used, ALLOWANCE_USED);
    }
    draft.optional(year, ALLOWANCE_YEAR);
}

fn figures(draft: &mut Draft, path: &str) {
    for (key, field) in lenders_figures(draft.form) {
        draft.field(&format!("{path}.{key}"), field);
    }
}

/// Why the loan is repaid, and what the lender says to that.
pub(super) fn cause(draft: &mut Draft) {
    draft.optionals(&[("reason", REASON), ("lenders_bill", BILL)]);
    draft.field("waived", WAIVED);
}

/// The same for a switch today. Where another repayment is described, only the offer says whom the switch is to.
pub(super) fn cause_of_switch(draft: &mut Draft) {
    if is_switch(draft.form) {
        cause(draft);
    } else if draft.form.has(OFFER) && draft.choice(OFFER_FROM) == "same" {
        draft.put("reason", "refinancing_same_lender".into());
    }
}

pub(super) fn is_today(form: &Form) -> bool {
    !form.has(LEAVE_ON) || form.read(LEAVE_ON) == Ok(Some(Entry::Day(form.today)))
}

/// Whether the repayment that the user has described is the refinancing of the whole loan today.
pub fn is_switch(form: &Form) -> bool {
    form.is_refinancing() && is_today(form) && !form.has(REPAY)
}
