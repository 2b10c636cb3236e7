//! What comes after the fix, and should it be signed now?

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::context::{Context, Question};
use super::dates::Dates;
use super::job::{Prepared, simulating};
use super::request::loan::LoanSpec;
use super::request::parts::{LoansSpec, Occasion, OfferSpec, Taxpayer};
use super::request::repayment::TermYears;
use super::request::right::Topic;
use super::request::setting::SettingSpec;
use super::request::{path, paths};
use super::values::{Number, SomeEuros};
use super::whole::Whole;
use crate::advice::follow_on::{Figures, FollowOn, Wishes, takes_offers};
use crate::advice::parts::{share_costs_at_fix_end, share_limit};
use crate::json::flattened;
use crate::valuation::Request;

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct FollowOnRequest {
    #[serde(rename = "..")]
    #[schemars(flatten)]
    pub loans: LoansSpec,
    pub offer: Option<OfferSpec>,
    pub paid_off_in_years: Option<TermYears>,
    pub most_per_month: Option<SomeEuros>,
    pub forward_surcharge_pct: Option<Number<0, 1, 10>>,
    pub borrower: Option<Taxpayer>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    #[serde(flatten, deserialize_with = "flattened")]
    pub figures: Figures,
    pub dates: Dates,
}

impl Question for FollowOnRequest {
    type Answer = Whole<Answer>;

    fn prepare(&self, context: &Context) -> Prepared<Self::Answer> {
        let circumstances = self.borrower.unwrap_or_default().circumstances();
        let occasion = Occasion { offer: self.offer.unwrap_or_default(), ..circumstances.into() };
        let mut parts = self.loans.resolve_on(occasion, Topic::Call, context)?;
        context.ignore(paths!(SettingSpec: assumptions.discount_to, assumptions.floor_trigger));
        context.ignore(paths!(LoansSpec: shared_allowance));
        context.ignore(paths!(SettingSpec: assumptions.moving_pct));
        parts.requests.iter_mut().for_each(|part| part.setting.assumptions.moving_pct = 0.0);
        if !parts.any(|part| part.loan.fix_ends() < part.setting.as_of) {
            context.ignore_in_loan(paths!(LoanSpec: rate_after_fix_pct));
        }
        if self.most_per_month.is_none() {
            context.ignore(paths!(SettingSpec: simulation));
        }
        if !parts.any(takes_offers) {
            context.ignore_under(path!(Self: offer), paths!(OfferSpec: rate_pct));
        }
        let wishes = Wishes {
            paid_off_in: self.paid_off_in_years.map(TermYears::months),
            most_per_month: self.most_per_month.map(Number::get),
            surcharge: self.forward_surcharge_pct.map(Number::fraction),
            ..Wishes::default()
        };
        let first = share_costs_at_fix_end(&mut parts.requests);
        let limits = share_limit(&parts.requests, wishes);
        let one = |index: usize, part: &Request| {
            let wishes = Wishes { offer: parts.offers[index], most_per_month: limits[index], ..wishes };
            let dates = Dates::new(part);
            simulating(FollowOn::new(part, wishes)?, FollowOn::tasks, FollowOn::run, move |follow_on, tally| Answer {
                figures: follow_on.figures(tally),
                dates: dates.clone(),
            })
        };
        parts.answer(first, one, |parts| Answer {
            figures: Figures::total(&parts.of(|part| &part.figures)),
            dates: parts.lead.dates.clone(),
        })
    }
}
