//! With this offer in hand: give notice now, or wait?

use schemars::JsonSchema;
use serde::Serialize;

use super::json::Fields;
use super::parts::Parts;
use super::request::{SWITCH_KEYS, Topic};
use super::{Prepared, ready};
use crate::advice::switch::{Decision, decide};
use crate::advice::verdict::Verdict;
use crate::market::Snapshot;
use crate::valuation::Request;

/// A decision takes no paths, follows no threshold, and weighs today's euros.
pub(super) const UNUSED: &str = "simulation assumptions.floor_trigger assumptions.discount_to";

#[derive(Serialize, JsonSchema)]
pub(super) struct Answer {
    verdict: Verdict,
    #[serde(flatten)]
    decision: Decision,
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let parts = Parts::read(Topic::Call, fields, SWITCH_KEYS, snapshot)?;
    fields.ignore(UNUSED);
    let one = |index: usize, part: &Request| {
        let decision = decide(part, parts.offers[index])?;
        ready(&Answer { verdict: Verdict::on_loan(part, parts.offers[index], &decision)?, decision })
    };
    parts.answer(parts.act_first, &one, |totals| {
        totals.decision("");
        totals.verdict("");
    })
}
