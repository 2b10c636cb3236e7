//! The yields at which a lender reinvests on a given day, and how well they are known.

use super::{Curve, Market};
use crate::calendar::Day;

/// A snapshot older than this no longer passes for today's market.
pub const FRESH_MONTHS: i32 = 4;

/// Nine outcomes in ten lie within this many standard deviations.
const BAND: f64 = 1.645;
/// Where a history is too short to tell how much rates move in a year.
const USUAL_YEARLY_MOVE: f64 = 0.007;

/// By how many points the German ten-year mortgage rate lay above the yield of a term, 2010 to 2025.
struct Gap {
    years: f64,
    least: f64,
    median: f64,
    most: f64,
}

const GAPS: [Gap; 3] = [
    Gap { years: 0.5, least: -0.5, median: 1.95, most: 3.6 },
    Gap { years: 4.0, least: 0.45, median: 1.7, most: 2.6 },
    Gap { years: 10.0, least: 0.15, median: 1.0, most: 1.65 },
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Basis {
    Given,
    Snapshot,
    /// The snapshot's curve, moved as far as the typed market rate lies from the snapshot's.
    Moved,
    /// From the mortgage rate of a month before the snapshot's curve.
    Estimated,
}

pub struct Yields {
    pub basis: Basis,
    pub curve: Curve,
    /// The ends of what the curve may have been, or may become.
    pub lowest: Curve,
    pub highest: Curve,
}

impl Market {
    pub fn yields(&self, on: Day) -> Yields {
        let (day, drift) = (on.min(self.as_of), self.drift(on));
        let (basis, [curve, lowest, highest]) = match self.curve_date {
            Some(published) if day.month() < published.month() => {
                let under = |gap: fn(&Gap) -> f64| {
                    Curve::through(GAPS.iter().map(|point| [point.years, -gap(point)])).shifted(self.rate_on(day))
                };
                (Basis::Estimated, [under(|gap| gap.median), under(|gap| gap.most), under(|gap| gap.least)])
            }
            published => {
                let moved = self.typed_move.filter(|_| published.is_some());
                let basis = match (published, moved) {
                    (None, _) => Basis::Given,
                    (_, None) => Basis::Snapshot,
                    _ => Basis::Moved,
                };
                (basis, [(); 3].map(|()| self.published_curve.shifted(moved.unwrap_or(0.0))))
            }
        };
        Yields { basis, curve, lowest: lowest.shifted(-drift), highest: highest.shifted(drift) }
    }

    /// How far rates may move, nine times in ten, from the last that is known of them until `on`.
    pub fn drift(&self, on: Day) -> f64 {
        let is_stale = |day: &Day| self.typed_move.is_none() && self.as_of > day.plus_months(FRESH_MONTHS);
        let years = on.years_since(self.curve_date.filter(is_stale).unwrap_or(self.as_of));
        if years <= 0.0 {
            return 0.0;
        }
        BAND * self.whole_history.yearly_move().unwrap_or(USUAL_YEARLY_MOVE) * years.sqrt()
    }
}
