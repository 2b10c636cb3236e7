//! The requests about penalty-free loans and the lender's risk.

use super::loan::{OwnTerms, loans};
use super::market::history;
use super::repay::lattice;
use super::setting::taxpayer;
use super::terms::{allowance_right, right};
use crate::advice::premium::THESIS_TERM_DISCOUNTS_BP;
use crate::json::Json;
use crate::question::duration::DurationRequest;
use crate::question::premium::{ModelSpec, PremiumRequest, PremiumSensitivityRequest};
use crate::question::request::path;
use crate::question::request::right::{CallableSpec, RightSpec};
use crate::question::request::setting::SettingSpec;
use crate::question::values::{Integer, Number};
use crate::ui::entry::ask::Ask;
use crate::ui::entry::draft::{Draft, at};
use crate::ui::entry::fields::{
    CIR_SIGMA, DIFFERENTIAL, EQUITY, FREE_SURCHARGE, KAPPA, LENDERS_RIGHT, MARKET_RATE, PREMIUM, RATE_FLOOR,
    RELUCTANCE, RELUCTANCE_SD, SCENARIO, SHORT_FUNDING, SWITCHING_COST, TERM_DISCOUNTS, THETA,
};
use crate::ui::entry::form::Form;

/// What the borrower's and the lender's view of a premium share. `parameters` adds to the model what a view asks for.
fn about_premium(draft: &mut Draft, parameters: fn(&mut Draft, &mut ModelSpec)) -> PremiumRequest {
    let mut request = PremiumRequest { loans: loans(draft, OwnTerms::None), ..PremiumRequest::default() };
    let setting = &mut request.loans.setting;
    history(draft, setting);
    draft.make(at!(setting.model), |draft| {
        let mut model = ModelSpec::default();
        draft.optional(at!(model.scenario), SCENARIO);
        parameters(draft, &mut model);
        Some(model).into()
    });
    draft.optional(at!(request.rate_floor_pct), RATE_FLOOR);
    draft.optional(at!(setting.assumptions.switching_cost), SWITCHING_COST);
    draft.make(at!(request.borrower), |draft| Some(taxpayer(draft)));
    request
}

/// The request for what a penalty-free loan is worth to the borrower.
pub fn surcharge(form: &Form) -> Ask<PremiumRequest> {
    let mut draft = Draft::new(form);
    let mut request = about_premium(&mut draft, |_, _| {});
    right(&mut draft, &mut request.loans.setting);
    draft.basis_points(at!(request.premium_bp), FREE_SURCHARGE);
    // The borrower's figures come from the grid alone.
    request.behaviour.differential_bp = Some(Number(0.0));
    request.loans.setting.simulation.paths = Some(Integer(1024));
    draft.finish(request)
}

/// The request for what the lender must charge for a penalty-free loan.
pub fn premium(form: &Form) -> Ask<PremiumRequest> {
    let mut draft = Draft::new(form);
    let mut request = about_premium(&mut draft, |draft, model| {
        draft.optional(at!(model.theta_pct), THETA);
        draft.optional(at!(model.kappa_monthly), KAPPA);
        draft.optional(at!(model.sigma_monthly), CIR_SIGMA);
    });
    draft.optional(at!(request.premium_bp), PREMIUM);
    draft.optional(at!(request.behaviour.differential_bp), DIFFERENTIAL);
    draft.optional(at!(request.behaviour.mean_bp), RELUCTANCE);
    draft.optional(at!(request.behaviour.sd_bp), RELUCTANCE_SD);
    if draft.choice(TERM_DISCOUNTS) == "thesis" {
        request.loans.setting.market.term_discount_bp = Some(THESIS_TERM_DISCOUNTS_BP.to_vec().into());
    }
    draft.finish(request)
}

pub fn premium_sensitivity(form: &Form) -> Ask<PremiumSensitivityRequest> {
    premium(form).map(|premium| PremiumSensitivityRequest { premium })
}

pub fn duration(form: &Form) -> Ask<DurationRequest> {
    let (mut draft, has_allowance) = (Draft::new(form), form.is(LENDERS_RIGHT, "allowance"));
    let loans = loans(&mut draft, if has_allowance { OwnTerms::AllowanceRight } else { OwnTerms::None });
    let mut request = DurationRequest { loans, ..DurationRequest::default() };
    let setting = &mut request.loans.setting;
    history(&mut draft, setting);
    draft.optional(at!(setting.market.mortgage_rate_pct), MARKET_RATE);
    draft.optional(at!(request.equity_pct), EQUITY);
    draft.optional(at!(request.short_funding_years), SHORT_FUNDING);
    match draft.choice(LENDERS_RIGHT).as_str() {
        "allowance" => {
            draft.make(at!(setting.right), |draft| allowance_right(draft, 0));
            setting.model.json = Json::of(&draft.under(path!(SettingSpec: model), lattice));
        }
        "free" => setting.right = RightSpec::Callable(CallableSpec::default()).into(),
        _ => right(&mut draft, setting),
    }
    draft.finish(request)
}
