//! The requests about repaying early.

use super::loan::{OwnTerms, loans};
use super::market::history;
use super::setting::{assumptions, taxpayer};
use super::switch::{cause, switch};
use super::terms::{self, allowance_right, insist_on_allowance, is_switch, is_today, yields};
use crate::question::allowance::AllowanceRequest;
use crate::question::contract_types::ContractTypesRequest;
use crate::question::penalty::PenaltyRequest;
use crate::question::request::lattice::{LatticeSpec, SwaptionSpec};
use crate::question::request::parts::{OfferSpec, Saver};
use crate::question::request::switch::SwitchSpec;
use crate::question::spare_money::SpareMoneyRequest;
use crate::question::values::{List, Number, Years};
use crate::ui::entry::ask::Ask;
use crate::ui::entry::draft::{Draft, at};
use crate::ui::entry::fields::{
    ALLOWANCE_SURCHARGE, BILLED_ON, BUDGET, BUYS_AGAIN, COMMISSION, DECAY, EXCLUSION, LEAVE_ON, MARKET_RATE, MOVING,
    NEW_RATE, REPAY, SAVINGS_RETURN, SAVINGS_TAX, SPARE, SPARE_OFTEN, SWAPTIONS, SWITCHING_COST, TYPES_MARGIN,
    TYPES_PENALTY, VOLATILITY,
};
use crate::ui::entry::form::Form;

pub fn penalty(form: &Form) -> Ask<PenaltyRequest> {
    let mut draft = Draft::new(form);
    let mut request = PenaltyRequest::default();
    if is_switch(form) {
        request.switch = switch(&mut draft);
    } else {
        request.switch = repayment(&mut draft);
        draft.optional(at!(request.on), LEAVE_ON);
        draft.optional(at!(request.repay), REPAY);
        request.buys_again = is_move(form).then_some(true);
    }
    insist_on_allowance(&mut draft);
    draft.field(at!(request.billed_on), BILLED_ON);
    draft.finish(request)
}

/// Whether the user sells, and asks about keeping the loan for the next home.
pub fn is_move(form: &Form) -> bool {
    form.is_sale() && form.asks(BUYS_AGAIN) && form.is(BUYS_AGAIN, "yes")
}

/// A repayment that is no switch. It has an offer and an outlook only for someone who buys again.
fn repayment(draft: &mut Draft) -> SwitchSpec<true> {
    let loans = loans(draft, OwnTerms::Penalty { is_that_day: true });
    let mut leaving = SwitchSpec { loans, ..SwitchSpec::default() };
    if is_move(draft.form) {
        draft.choice(BUYS_AGAIN);
        assumptions(draft, &mut leaving.loans.setting);
        draft.make(at!(leaving.borrower), |draft| Some(taxpayer(draft)));
        draft.make(at!(leaving.offer), |draft| {
            let mut offer = OfferSpec::default();
            draft.optional(at!(offer.rate_pct), NEW_RATE);
            Some(offer)
        });
    } else {
        history(draft, &mut leaving.loans.setting);
    }
    draft.make(at!(leaving.penalty), |draft| terms::penalty(draft, 0, true));
    yields(draft, &mut leaving.loans.setting, true);
    cause(draft, &mut leaving);
    let setting = &mut leaving.loans.setting;
    draft.optional(at!(setting.market.mortgage_rate_pct), MARKET_RATE);
    leaving
}

pub fn spare_money(form: &Form) -> Ask<SpareMoneyRequest> {
    let (mut draft, is_that_day) = (Draft::new(form), is_today(form));
    let loans = loans(&mut draft, OwnTerms::Penalty { is_that_day });
    let mut request = SpareMoneyRequest { loans, ..SpareMoneyRequest::default() };
    assumptions(&mut draft, &mut request.loans.setting);
    draft.make(at!(request.penalty), |draft| terms::penalty(draft, 0, is_that_day));
    yields(&mut draft, &mut request.loans.setting, is_that_day);
    insist_on_allowance(&mut draft);
    draft.required(at!(request.amount), SPARE);
    draft.required(at!(request.savings_return_pct), SAVINGS_RETURN);
    draft.field(at!(request.every_year), SPARE_OFTEN);
    draft.optional(at!(request.savings_tax_pct), SAVINGS_TAX);
    draft.make(at!(request.borrower), |draft| Some(taxpayer(draft)));
    draft.finish(request)
}

/// The model that an allowance is valued on. Quotes of swaptions, where there are any, decide its volatility.
pub(super) fn lattice(draft: &mut Draft) -> LatticeSpec {
    let mut model = LatticeSpec::default();
    draft.optional(at!(model.decay), DECAY);
    draft.make(at!(model.swaptions), |draft| {
        let rows: Vec<[f64; 3]> = draft.entry(SWAPTIONS, false)?.read().ok()?;
        let quote = |[expiry, tenor, volatility]: [f64; 3]| SwaptionSpec {
            expiry_years: Years(expiry),
            tenor_years: Years(tenor),
            volatility_pct: Number(volatility),
        };
        Some(List(rows.into_iter().map(quote).collect()))
    });
    if !draft.form.has(SWAPTIONS) {
        draft.optional(at!(model.volatility_pct), VOLATILITY);
    }
    model
}

pub fn allowance(form: &Form) -> Ask<AllowanceRequest> {
    let mut draft = Draft::new(form);
    let loans = loans(&mut draft, OwnTerms::AllowanceRight);
    let mut request = AllowanceRequest { loans, ..AllowanceRequest::default() };
    let setting = &mut request.loans.setting;
    history(&mut draft, setting);
    draft.make(at!(setting.right), |draft| allowance_right(draft, 0));
    draft.make(at!(setting.model), |draft| Some(lattice(draft)).into());
    draft.optional(at!(setting.market.mortgage_rate_pct), MARKET_RATE);
    draft.optional(at!(setting.assumptions.switching_cost), SWITCHING_COST);
    draft.make(at!(request.borrower), |draft| {
        let mut borrower = Saver::default();
        draft.optional(at!(borrower.yearly_budget), BUDGET);
        draft.optional(at!(borrower.savings_return_pct), SAVINGS_RETURN);
        Some(Saver { taxpayer: taxpayer(draft), ..borrower })
    });
    draft.optional(at!(request.commission_pct), COMMISSION);
    draft.basis_points(at!(request.surcharge_bp), ALLOWANCE_SURCHARGE);
    draft.finish(request)
}

pub fn contract_types(form: &Form) -> Ask<ContractTypesRequest> {
    let mut draft = Draft::new(form);
    let loans = loans(&mut draft, OwnTerms::None);
    let mut request = ContractTypesRequest { loans, ..ContractTypesRequest::default() };
    assumptions(&mut draft, &mut request.loans.setting);
    draft.optional(at!(request.margin_pct), TYPES_MARGIN);
    draft.optional(at!(request.fixed_penalty_pct), TYPES_PENALTY);
    draft.optional(at!(request.exclusion_years), EXCLUSION);
    draft.optional(at!(request.moving_pct), MOVING);
    draft.finish(request)
}
