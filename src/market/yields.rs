//! The yields at which a lender reinvests on a given day, and how well they are known.

use std::sync::Arc;

use super::yield_history::YieldHistory;
use super::{Curve, Snapshot};
use crate::calendar::Day;

/// What a day's yields rest on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Basis {
    /// The yields are the request's own curve.
    Given,
    /// The yields are the snapshot's newest curve, for a later day.
    Snapshot,
    /// The yields come from the snapshot's curves around the day.
    Past,
    /// The yields are the snapshot's curve, moved as far as the typed market rate lies from the snapshot's.
    Moved,
    /// The yields come from a regression on mortgage rates, for a day before the snapshot's first curve.
    Estimated,
}

/// Where a day's yields come from.
#[derive(Clone)]
pub enum Curves {
    /// The request's own curve, which holds for whichever day is asked about.
    Given(Curve),
    Published {
        history: Arc<YieldHistory>,
        newest: Day,
    },
    /// The one curve that the snapshot has of a country outside the euro area.
    Own {
        curve: Curve,
        date: Day,
    },
}

impl Curves {
    pub fn of(snapshot: &Snapshot) -> Self {
        Self::Published { history: Arc::new(YieldHistory::new(snapshot)), newest: snapshot.curve_date }
    }
}

pub struct Yields {
    pub basis: Basis,
    pub curve: Curve,
    /// The lower end of what the curve may have been, or may become. `highest` is the upper end.
    pub lowest: Curve,
    pub highest: Curve,
}
