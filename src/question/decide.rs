//! With this offer in hand: give notice now, or wait?

use super::json::Fields;
use super::parts::Parts;
use super::request::{SWITCH_KEYS, Topic};
use super::{Prepared, ready};
use crate::advice::switch::decide;
use crate::market::Snapshot;

/// A decision takes no paths, follows no threshold, and weighs today's euros.
pub(super) const UNUSED: &str = "simulation assumptions.floor_trigger assumptions.discount_to";

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let parts = Parts::read(Topic::Call, fields, SWITCH_KEYS, snapshot)?;
    fields.ignore(UNUSED);
    parts.answer(parts.act_first, &|index, part| ready(&decide(part, parts.offers[index])?), |totals| {
        totals.decision("")
    })
}
