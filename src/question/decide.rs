//! With this offer in hand: give notice now, or wait?

use super::json::Fields;
use super::request::{SWITCH_KEYS, read_offer};
use super::{Prepared, ready};
use crate::advice::switch::decide;
use crate::market::Snapshot;
use crate::valuation::Request;

/// A decision takes no paths, follows no threshold, and weighs today's euros.
pub(super) const UNUSED: &str = "simulation assumptions.floor_trigger assumptions.discount_to";

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let request = Request::read(fields, SWITCH_KEYS, snapshot)?;
    fields.ignore(UNUSED);
    ready(&decide(&request, read_offer(fields)?)?)
}
