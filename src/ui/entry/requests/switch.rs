//! The requests that weigh a switch to a new loan, now or at the end of the fix.

use super::loan::{OwnTerms, loans};
use super::setting::{assumptions, plans, taxpayer};
use super::terms::{averaging, is_switch, is_today, penalty, right, yields};
use crate::question::follow_on::{FollowOnRequest, RivalSpec};
use crate::question::request::assumptions::MarginPct;
use crate::question::request::parts::OfferSpec;
use crate::question::request::switch::SwitchSpec;
use crate::question::robustness::RobustnessRequest;
use crate::question::value::ValueRequest;
use crate::question::values::{Integer, List, OneOf};
use crate::ui::entry::ask::Ask;
use crate::ui::entry::draft::{Draft, at};
use crate::ui::entry::field::Field;
use crate::ui::entry::fields::{
    BILL, FORWARD_RATE, FORWARD_SURCHARGE, FORWARD_YEARS, MOST_PER_MONTH, NEW_INITIAL, OFFER, OFFER_FROM, OFFER_YEARS,
    PAID_OFF_IN, PATHS, POINTS, RATE_AFTER, RATE_KIND, REASON, RIVAL_LENDER, RIVAL_LIST, RIVAL_RATE, RIVAL_YEARS,
    SAVINGS, SAVINGS_RETURN, SAVINGS_TAX, THRESHOLD, WAIVED,
};
use crate::ui::entry::form::Form;

/// The fields of a switch. Every question that weighs one gets the same offer and the same penalty, so that no two
/// views disagree.
pub(super) fn switch<const ANY_CAUSE: bool>(draft: &mut Draft) -> SwitchSpec<ANY_CAUSE> {
    let is_that_day = is_today(draft.form);
    let mut switch = SwitchSpec { loans: loans(draft, OwnTerms::Switch { is_that_day }), ..SwitchSpec::default() };
    assumptions(draft, &mut switch.loans.setting);
    draft.make(at!(switch.borrower), |draft| Some(taxpayer(draft)));
    plans(draft, &mut switch.loans.setting);
    draft.make(at!(switch.penalty), |draft| penalty(draft, 0, is_that_day));
    yields(draft, &mut switch.loans.setting, is_that_day);
    draft.make(at!(switch.offer), |draft| offer(draft, OFFER, OFFER_YEARS));
    cause_of_switch(draft, &mut switch);
    let form = draft.form;
    if form.part_count() == 1 {
        draft.make(at!(switch.averaging), |draft| averaging(draft, 0));
    }
    if (0..form.part_count()).any(|part| form.is(RATE_KIND.of(part), "variable") || form.has(RATE_AFTER.of(part))) {
        draft.optional(at!(switch.most_per_month), MOST_PER_MONTH);
    }
    switch
}

fn offer(draft: &mut Draft, rate: &'static Field, years: &'static Field) -> Option<OfferSpec> {
    let mut offer = OfferSpec::default();
    draft.optional(at!(offer.rate_pct), rate);
    draft.optional(at!(offer.fixed_years), years);
    if rate == OFFER {
        draft.field(at!(offer.points), POINTS);
    }
    Some(offer)
}

/// Adds why the loan is repaid, and what the lender says to that.
pub(super) fn cause<const ANY_CAUSE: bool>(draft: &mut Draft, switch: &mut SwitchSpec<ANY_CAUSE>) {
    draft.optional(at!(switch.reason), REASON);
    draft.optional(at!(switch.lenders_bill), BILL);
    draft.field(at!(switch.waived), WAIVED);
}

/// Adds the cause of a switch today. Where another repayment is described, only the offer says whom the switch is to.
fn cause_of_switch<const ANY_CAUSE: bool>(draft: &mut Draft, switch: &mut SwitchSpec<ANY_CAUSE>) {
    if is_switch(draft.form) {
        cause(draft, switch);
    } else if draft.form.has(OFFER) && draft.choice(OFFER_FROM) == "same" {
        switch.reason = OneOf::named("refinancing_same_lender");
    }
}

/// The request for the value, with some futures drawn for the picture from this seed.
pub fn value(form: &Form, futures_seed: Option<u32>) -> Ask<ValueRequest> {
    let mut draft = Draft::new(form);
    let mut request = ValueRequest { switch: switch(&mut draft), charts: Some(true), ..ValueRequest::default() };
    draft.optional(at!(request.threshold_pct), THRESHOLD);
    request.switch.loans.setting.simulation.paths = draft.choice(PATHS).parse().ok().map(Integer);
    request.futures_seed = futures_seed.map(|seed| Integer(seed.into())).into();
    draft.finish(request)
}

/// The request for how a saved loan stands today. The rates that were typed for it are those of another day.
#[cfg(feature = "web")]
pub fn watch(saved: &Form) -> Ask<ValueRequest> {
    let mut form = saved.clone();
    form.forget_rates_of_the_day();
    form.set(PATHS, "32768".into());
    value(&form, None)
}

/// The least that makes the core name the usual switching costs for this loan, or for the switch that is described.
pub fn usual_costs(form: &Form, for_switch: bool) -> Ask<ValueRequest> {
    let mut draft = Draft::new(form);
    let mut switch = SwitchSpec { loans: loans(&mut draft, OwnTerms::None), ..SwitchSpec::default() };
    if for_switch {
        cause_of_switch(&mut draft, &mut switch);
    }
    switch.loans.setting.simulation.paths = Some(Integer(100));
    draft.finish(ValueRequest { switch, ..ValueRequest::default() })
}

pub fn robustness(form: &Form, with_sensitivities: bool) -> Ask<RobustnessRequest> {
    let mut draft = Draft::new(form);
    let switch = switch(&mut draft);
    draft.finish(RobustnessRequest { switch, sensitivities: Some(with_sensitivities) })
}

/// The request for the loan after the fix. `takes_offer` says that the page's offer is one for the end of the fix.
/// `margin_pct` is the margin that this offer has shown, where the request cannot read that from it.
pub fn follow_on(form: &Form, takes_offer: bool, margin_pct: Option<f64>) -> Ask<FollowOnRequest> {
    let mut draft = Draft::new(form);
    let mut request = FollowOnRequest { loans: loans(&mut draft, OwnTerms::None), ..FollowOnRequest::default() };
    right(&mut draft, &mut request.loans.setting);
    assumptions(&mut draft, &mut request.loans.setting);
    draft.make(at!(request.borrower), |draft| Some(taxpayer(draft)));
    plans(&mut draft, &mut request.loans.setting);
    if let Some(margin) = margin_pct.filter(|_| form.has(OFFER) && !form.has(FORWARD_RATE)) {
        request.loans.setting.assumptions.margin_pct = Some(MarginPct::nearest(margin));
    }
    let (rate, years) = if takes_offer { (OFFER, OFFER_YEARS) } else { (FORWARD_RATE, FORWARD_YEARS) };
    if takes_offer && form.filled_rows(RIVAL_LIST, 0).next().is_some() {
        draft.make(at!(request.offers), |draft| Some(List(rivals(draft))));
    } else {
        draft.make(at!(request.offer), |draft| offer(draft, rate, years));
    }
    draft.optional(at!(request.initial_pct), NEW_INITIAL);
    draft.optional(at!(request.savings), SAVINGS);
    if form.has(SAVINGS) {
        draft.required(at!(request.savings_return_pct), SAVINGS_RETURN);
        draft.optional(at!(request.savings_tax_pct), SAVINGS_TAX);
    }
    draft.optional(at!(request.paid_off_in_years), PAID_OFF_IN);
    draft.optional(at!(request.most_per_month), MOST_PER_MONTH);
    draft.field(at!(request.forward_surcharge_pct), FORWARD_SURCHARGE);
    draft.finish(request)
}

/// The page's one offer, if it has a rate, and the further ones.
fn rivals(draft: &mut Draft) -> Vec<RivalSpec> {
    let (form, mut rivals) = (draft.form, Vec::new());
    if form.has(OFFER) {
        rivals.push(draft.under(0, |draft| {
            let mut first = RivalSpec { same_lender: Some(draft.choice(OFFER_FROM) == "same"), ..RivalSpec::default() };
            draft.required(at!(first.rate_pct), OFFER);
            draft.optional(at!(first.fixed_years), OFFER_YEARS);
            first
        }));
    }
    for row in form.filled_rows(RIVAL_LIST, 0) {
        rivals.push(draft.under(rivals.len(), |draft| {
            let mut rival = RivalSpec::default();
            draft.field(at!(rival.rate_pct), RIVAL_RATE.in_row(row));
            draft.field(at!(rival.fixed_years), RIVAL_YEARS.in_row(row));
            draft.field(at!(rival.same_lender), RIVAL_LENDER.in_row(row));
            rival
        }));
    }
    rivals
}
