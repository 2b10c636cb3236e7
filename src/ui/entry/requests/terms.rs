//! What the contract and the lender say about leaving early.

use crate::json::Json;
use crate::question::request::later::Tagged;
use crate::question::request::parts::AveragingSpec;
use crate::question::request::right::{AllowanceSpec, CallableSpec, RightSpec};
use crate::question::request::setting::SettingSpec;
use crate::question::request::terms::{PenaltyAllowance, PenaltySpec};
use crate::terms::Term;
use crate::ui::entry::draft::{Draft, at};
use crate::ui::entry::field::{Field, Place};
use crate::ui::entry::fields::{
    ALLOWANCE, ALLOWANCE_USED, ALLOWANCE_YEAR, AVERAGED_RATE, AVERAGED_YEARS, AVERAGING, COUNTRY, FORMULA, LEAVE_ON,
    LEAVING, REPAY, TERMS, YIELDS,
};
use crate::ui::entry::form::Form;
use crate::ui::entry::read::Entry;
use crate::ui::message::key;

/// Whether the penalty knows of a yearly allowance.
pub fn has_allowance(form: &Form) -> bool {
    form.penalty_rule().is_some_and(|rule| rule.allowance.is_some())
}

/// The fields for what the penalty's rule takes from the lender, but does not need.
pub fn lenders_figures(form: &Form) -> Vec<&'static Field> {
    let is_figure = |field: &&Field| matches!(field.place, Some(Place::LendersFigure(_))) && form.asks(field);
    LEAVING.iter().copied().filter(is_figure).collect()
}

/// Whether the repayment that the user has described takes place today.
pub(super) fn is_today(form: &Form) -> bool {
    !form.has(LEAVE_ON) || form.read(LEAVE_ON) == Ok(Some(Entry::Day(form.today)))
}

/// Whether the repayment that the user has described is the refinancing of the whole loan today.
pub fn is_switch(form: &Form) -> bool {
    form.is_refinancing() && is_today(form) && !form.has(REPAY)
}

/// The penalty of one part of the loan. The lender's figures belong to the day of repayment, so they go only into a
/// request about that day.
pub(super) fn penalty(draft: &mut Draft, part: usize, is_that_day: bool) -> Option<PenaltySpec> {
    let form = draft.form;
    let Some(rule) = form.penalty_rule() else {
        if form.read(COUNTRY).is_ok() {
            draft.complain(FORMULA, key!("misread.needs_formula"));
        }
        return None;
    };
    let mut terms = Vec::new();
    let mut read = |draft: &mut Draft, fields: &[&'static Field]| {
        for term in rule.terms {
            terms.extend(term_value(draft, term, fields).map(|value| (term, value)));
        }
    };
    read(draft, TERMS);
    let mut allowance = PenaltyAllowance::default();
    if has_allowance(form) {
        // A free notice does not rest on the allowance, so a user is not asked for one.
        if form.is_own() && form.country().has_statutory_notice() {
            draft.optional(at!(allowance.allowance_pct), ALLOWANCE.of(part));
        } else {
            draft.required(at!(allowance.allowance_pct), ALLOWANCE.of(part));
        }
        if part == 0 {
            draft.optional(at!(allowance.allowance_used), ALLOWANCE_USED);
        }
        draft.optional(at!(allowance.year), ALLOWANCE_YEAR);
    }
    if is_that_day {
        read(draft, &lenders_figures(form));
    }
    Some(PenaltySpec::new(rule, &allowance, terms))
}

/// Asks for the allowance in any country, for a question whose answer rests on it.
pub(super) fn insist_on_allowance(draft: &mut Draft) {
    if has_allowance(draft.form) && !draft.form.has(ALLOWANCE) {
        draft.complain(ALLOWANCE, key!("misread.empty"));
    }
}

/// The value of a rule's term, if one of these fields gives it.
fn term_value(draft: &mut Draft, term: &Term, fields: &[&'static Field]) -> Option<Json> {
    let field = fields.iter().find(|field| field.place.is_some_and(|place| place.key() == term.key))?;
    if term.is_required { draft.under(term.key, |draft| draft.entry(field, true)) } else { draft.placed(field) }
}

/// The lender's offer to average the rate of one part, if the user has asked about averaging.
pub(super) fn averaging(draft: &mut Draft, part: usize) -> Option<AveragingSpec> {
    (draft.form.asks(AVERAGING) && draft.choice(AVERAGING) == "yes").then(|| {
        let mut quote = AveragingSpec::default();
        draft.optional(at!(quote.rate_pct), AVERAGED_RATE.of(part));
        draft.optional(at!(quote.fixed_years), AVERAGED_YEARS.of(part));
        quote
    })
}

/// Adds the yields of the day of repayment, where the request is about that day and the country's rule reads them.
pub(super) fn yields(draft: &mut Draft, setting: &mut SettingSpec, is_that_day: bool) {
    if is_that_day {
        draft.field(at!(setting.market.zero_curve_pct), YIELDS);
    }
}

/// Adds the right to leave at any time against the penalty, in a country without a statutory notice.
pub(super) fn right<Model>(draft: &mut Draft, setting: &mut SettingSpec<Model>) {
    if !draft.form.country().has_statutory_notice() {
        draft.make(at!(setting.right), |draft| {
            let mut right = CallableSpec::default();
            draft.make(at!(right.penalty), |draft| penalty(draft, 0, false));
            RightSpec::Callable(right).into()
        });
    }
}

/// The right of one part of the loan to repay a share of it each year.
pub(super) fn allowance_right(draft: &mut Draft, part: usize) -> Tagged<RightSpec> {
    let with_de_489 = Some(draft.form.country().has_statutory_notice());
    let mut right = AllowanceSpec { with_de_489, ..AllowanceSpec::default() };
    draft.required(at!(right.pct), ALLOWANCE.of(part));
    if part == 0 {
        draft.optional(at!(right.used), ALLOWANCE_USED);
    }
    draft.optional(at!(right.year), ALLOWANCE_YEAR);
    RightSpec::YearlyAllowance(right).into()
}
