//! What every question that weighs a switch takes, so that all of them weigh the same one.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::parts::{LoansSpec, Occasion, OfferSpec, Parts, Taxpayer};
use super::right::Topic;
use super::setting::Circumstances;
use super::terms::PenaltySpec;
use crate::law::Cause;
use crate::question::context::Context;
use crate::question::values::{Euros, Listed, Number, OneOf};
use crate::refusal::Refusal;
use crate::valuation::Leaving;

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
        let circumstances = Circumstances {
            penalty: self.penalty.as_ref(),
            leaving: Leaving { cause, waived: self.waived, bill: self.lenders_bill.map(Number::get) },
            tax_relief: self.borrower.unwrap_or_default().relief(),
        };
        let occasion = Occasion { circumstances, offer: self.offer.unwrap_or_default(), weighs_switch: true };
        self.loans.resolve_on(occasion, Topic::Call, context)
    }

    /// Whether the request says anything of a switch.
    pub fn is_described(&self) -> bool {
        let Self { loans: _, offer, penalty, reason, waived, lenders_bill, borrower } = self;
        let given = [offer.is_some(), penalty.is_some(), reason.is_some(), waived.is_some()];
        given.contains(&true) || lenders_bill.is_some() || borrower.is_some()
    }
}
