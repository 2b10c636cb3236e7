//! The outlook, the assumptions and the borrower's circumstances in a request.

use super::market::history;
use crate::model::{Outlook, exp_vasicek};
use crate::question::request::parts::Taxpayer;
use crate::question::request::setting::SettingSpec;
use crate::question::request::terms::OutlookSpec;
use crate::question::values::Number;
use crate::ui::entry::draft::{Draft, at};
use crate::ui::entry::fields::{
    ASSUMPTIONS, BETA, COSTS_PAID, DEFAULT, DISCOUNT_TO, FLOOR, FLOOR_TRIGGER, LATER_OFFERS, LONG_RUN, MARKET_RATE,
    OUTLOOK, RATE_SWINGS, REFINANCING, SELL_IN, SIGMA, STUDY_PARAMETERS, SWITCHING_COST, TAX_RELIEF,
};
use crate::ui::entry::form::Form;
use crate::ui::message::key;
use crate::valuation::Assumptions;

/// Adds the market, the one outlook on it and the assumptions.
pub(super) fn assumptions(draft: &mut Draft, setting: &mut SettingSpec) {
    history(draft, setting);
    draft.optional(at!(setting.market.mortgage_rate_pct), MARKET_RATE);
    draft.make(at!(setting.model), |draft| Some(outlook(draft)).into());
    draft.optional(at!(setting.assumptions.switching_cost), SWITCHING_COST);
    draft.optional(at!(setting.assumptions.refinancing), REFINANCING);
    draft.optional(at!(setting.assumptions.discount_to), DISCOUNT_TO);
    draft.optional(at!(setting.assumptions.default_pct), DEFAULT);
    if !draft.form.is(OUTLOOK, "forward") {
        draft.optional(at!(setting.assumptions.floor_pct), FLOOR);
        draft.optional(at!(setting.assumptions.floor_trigger), FLOOR_TRIGGER);
    }
}

fn outlook(draft: &mut Draft) -> OutlookSpec {
    let with_swings = |outlook: Outlook| (outlook.kind, vec![(&outlook.kind.volatility, RATE_SWINGS)]);
    let (kind, parameters) = match draft.choice(OUTLOOK).as_str() {
        "history" => (
            Outlook::STUDY.kind,
            vec![(&exp_vasicek::BETA, BETA), (&exp_vasicek::SIGMA, SIGMA), (&exp_vasicek::LONG_RUN, LONG_RUN)],
        ),
        "forward" => with_swings(Outlook::FORWARD),
        _ => with_swings(Outlook::NO_TREND),
    };
    let mut given = Vec::new();
    for (term, field) in parameters {
        given.extend(draft.under(term.key, |draft| draft.entry(field, false)).map(|value| (term, value)));
    }
    OutlookSpec::new(kind, given)
}

pub(super) fn taxpayer(draft: &mut Draft) -> Taxpayer {
    let mut borrower = Taxpayer::default();
    draft.optional(at!(borrower.tax_relief_pct), TAX_RELIEF);
    borrower
}

/// Adds the borrower's own plans and reading of offers, which every decision shares.
pub(super) fn plans(draft: &mut Draft, setting: &mut SettingSpec) {
    match draft.choice(LATER_OFFERS).as_str() {
        "average" => setting.assumptions.margin_pct = Some(Number(0.0)),
        "best" => setting.assumptions.offer_is_best = Some(true),
        _ => {}
    }
    draft.field(at!(setting.assumptions.costs_financed), COSTS_PAID);
    draft.make(at!(setting.assumptions.moving_pct), |draft| {
        let years = draft.entry(SELL_IN, false)?.number()?;
        if !(0.5..=100.0).contains(&years) {
            draft.complain(SELL_IN, key!("misread.sell_in"));
            return None;
        }
        Some(Number(Assumptions::moving_pct_for(years)))
    });
}

/// Chooses Wosnitza's model and conventions. The engine's defaults for default risk, floor and threshold are his.
pub fn use_paper_conventions(form: &mut Form) {
    use_default_assumptions(form);
    form.set(OUTLOOK, "history".into());
    form.set(SWITCHING_COST, "0".into());
    form.set(REFINANCING, "curve".into());
    form.set(DISCOUNT_TO, "exercise".into());
}

pub fn use_default_assumptions(form: &mut Form) {
    for field in ASSUMPTIONS.iter().chain(&STUDY_PARAMETERS) {
        form.reset(field);
    }
}
