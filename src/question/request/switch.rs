//! What every question that weighs a switch takes, so that all of them weigh the same one.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::parts::{AveragingSpec, LoansSpec, Occasion, OfferSpec, Parts, Taxpayer};
use super::paths;
use super::right::Topic;
use super::setting::Circumstances;
use super::terms::PenaltySpec;
use crate::advice::parts::share_variable_limit;
use crate::law::Cause;
use crate::question::context::Context;
use crate::question::values::{Euros, Listed, Number, OneOf, SomeEuros};
use crate::refusal::Refusal;
use crate::valuation::{Leaving, Request};

/// The fields of a question that weighs a switch. `ANY_CAUSE` says whether it takes other reasons for leaving than a
/// refinancing.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct SwitchSpec<const ANY_CAUSE: bool = false> {
    #[serde(rename = "..")]
    #[schemars(flatten)]
    pub loans: LoansSpec,
    pub offer: Option<OfferSpec>,
    pub penalty: Option<PenaltySpec>,
    pub reason: Option<OneOf<CauseSpec<ANY_CAUSE>>>,
    pub waived: Option<bool>,
    pub lenders_bill: Option<Euros>,
    pub borrower: Option<Taxpayer>,
    pub most_per_month: Option<SomeEuros>,
    pub averaging: Option<AveragingSpec>,
}

#[derive(Clone, Copy)]
pub struct CauseSpec<const ANY_CAUSE: bool>(Cause);

impl<const ANY_CAUSE: bool> Listed for CauseSpec<ANY_CAUSE> {
    fn all() -> Vec<(&'static str, Self)> {
        let causes = [
            ("refinancing", Cause::Refinancing),
            ("refinancing_same_lender", Cause::RefinancingWithSameLender),
            ("own_money", Cause::OwnMoney),
            ("sale", Cause::Sale),
            ("sale_after_job_move", Cause::SaleAfterJobMove),
            ("death", Cause::Death),
            ("job_loss", Cause::JobLoss),
            ("insurance", Cause::Insurance),
        ];
        let taken = causes.into_iter().filter(|(_, cause)| ANY_CAUSE || cause.is_refinancing());
        taken.map(|(name, cause)| (name, Self(cause))).collect()
    }
}

impl<const ANY_CAUSE: bool> SwitchSpec<ANY_CAUSE> {
    pub fn resolve(&self, context: &Context) -> Result<Parts, Refusal> {
        let cause = self.reason.unwrap_or_default().value.0;
        let averaging = self.averaging.map(AveragingSpec::resolve);
        let circumstances = Circumstances {
            penalty: self.penalty.as_ref(),
            leaving: Leaving {
                cause,
                waived: self.waived,
                bill: self.lenders_bill.map(Number::get),
                averaging,
                ..Leaving::default()
            },
            tax_relief: self.borrower.unwrap_or_default().relief(),
        };
        let occasion = Occasion { circumstances, offer: self.offer.unwrap_or_default(), weighs_switch: true };
        let mut parts = self.loans.resolve_on(occasion, Topic::Call, context)?;
        parts.check_amounts(|part| part.setting.rights.penalty.allowance)?;
        match self.most_per_month.filter(|_| parts.any(Request::floats)) {
            Some(most) => share_variable_limit(&mut parts.requests, most.get()),
            None => context.ignore(paths!(Self: most_per_month)),
        }
        if !parts.setting().country.has_rate_averaging || parts.requests.iter().all(Request::floats) {
            context.ignore(paths!(Self: averaging));
        }
        Ok(parts)
    }

    /// Whether the request says anything of a switch.
    pub fn is_described(&self) -> bool {
        let Self { loans: _, offer, penalty, reason, waived, lenders_bill, borrower, most_per_month, averaging } = self;
        let given = [offer.is_some(), penalty.is_some(), reason.is_some(), waived.is_some(), averaging.is_some()];
        given.contains(&true) || lenders_bill.is_some() || borrower.is_some() || most_per_month.is_some()
    }
}
