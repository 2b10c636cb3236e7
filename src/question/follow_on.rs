//! What comes after the fix, and should it be signed now?

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::dates::Dates;
use super::json::{Fields, Json};
use super::parts::Parts;
use super::request::loan::MOST_EUROS;
use super::request::{Topic, only_tax_of_borrower};
use super::totals::Totals;
use super::{Job, Prepared, to_json};
use crate::advice::follow_on::{Figures, FollowOn, Wishes, takes_offers};
use crate::advice::parts::{share_costs_at_fix_end, share_limit};
use crate::engine::Tally;
use crate::market::Snapshot;
use crate::valuation::Request;

/// The answer holds this beside the [`Figures`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Context {
    pub dates: Dates,
}

#[derive(Serialize, JsonSchema)]
pub(super) struct Answer<'a> {
    #[serde(flatten)]
    figures: Figures,
    #[serde(flatten)]
    context: &'a Context,
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let mut parts = Parts::read(
        Topic::Call,
        fields,
        "offer paid_off_in_years most_per_month forward_surcharge_pct borrower",
        snapshot,
    )?;
    only_tax_of_borrower(fields)?;
    fields.ignore("assumptions.discount_to assumptions.floor_trigger shared_allowance");
    fields.ignore("assumptions.moving_pct");
    parts.requests.iter_mut().for_each(|part| part.setting.assumptions.moving_pct = 0.0);
    if !parts.any(|part| part.loan.fix_ends() < part.setting.as_of) {
        fields.ignore("loan.rate_after_fix_pct");
    }
    let wishes = Wishes {
        paid_off_in: fields.at("paid_off_in_years").optional(|field| field.years_as_months(100.0))?,
        most_per_month: fields.at("most_per_month").optional(|field| field.number(1.0..=MOST_EUROS))?,
        surcharge: fields.at("forward_surcharge_pct").optional(|field| Ok(field.number(0.0..=0.1)? / 100.0))?,
        ..Wishes::default()
    };
    if wishes.most_per_month.is_none() {
        fields.ignore("simulation");
    }
    if !parts.any(takes_offers) {
        fields.ignore("offer.rate_pct");
    }
    let first = share_costs_at_fix_end(&mut parts.requests);
    let limits = share_limit(&parts.requests, wishes);
    let one = |index: usize, part: &Request| -> Prepared {
        let follow_on =
            FollowOn::new(part, Wishes { offer: parts.offers[index], most_per_month: limits[index], ..wishes })?;
        Ok(Box::new(FollowOnJob { follow_on, context: Context { dates: Dates::new(part) } }))
    };
    parts.answer(first, &one, add_up)
}

fn add_up(totals: &mut Totals) {
    totals.verdict("");
    totals.sum("amount instalment_now limit.most_per_month");
    totals.sum_under(
        "waiting.",
        "good_case_instalment middle_instalment bad_case_instalment expected_instalment",
        &|_| true,
    );
    // Only the parts whose fix ends in the same month are signed together.
    let month = |answer: &Json| to_json(answer.at("starts")).get(..8).map(String::from);
    let first = month(&totals.whole);
    let together = |part: &Json| month(part) == first;
    totals.sum_under(
        "forward.",
        "instalment cost_per_month cost present_cost bad_case_saving_per_month bad_case_saving",
        &together,
    );
    totals.sum_under("lenders.", "same.right_value new.right_value new.costs same_lender_gains", &together);
    for way in ["sign_now", "wait", "rule"] {
        totals.sum_under(
            &format!("strategies.{way}."),
            "expected_cost present_cost std_error expected_instalment",
            &together,
        );
    }
}

struct FollowOnJob {
    follow_on: FollowOn,
    context: Context,
}

impl Job for FollowOnJob {
    fn tasks(&self) -> usize {
        self.follow_on.tasks()
    }

    fn run(&self, task: usize) -> Tally {
        self.follow_on.run(task)
    }

    fn answer(&self, tally: &Tally) -> String {
        to_json(&Answer { figures: self.follow_on.figures(tally), context: &self.context })
    }
}
