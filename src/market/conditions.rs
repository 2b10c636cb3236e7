//! The market on the day of a question.

use super::yield_history::{USUAL_VOLATILITY, YieldEstimate};
use super::{Basis, Curve, Curves, Series, Yields, nominal};
use crate::calendar::Day;
use crate::math::{round, solve};
use crate::refusal::{Reason, Refusal};

/// A snapshot that is older than this many months no longer passes for today's market.
pub const FRESH_MONTHS: i32 = 4;

/// Nine outcomes in ten lie within this many standard deviations.
const BAND: f64 = 1.645;

/// The market as a request gives it, filled up from the snapshot.
#[derive(Clone)]
pub struct Market {
    pub as_of: Day,
    /// Today's nominal ten-year mortgage rate, as a fraction.
    pub rate: f64,
    /// By how much a typed rate lies above the history's last.
    pub typed_move: Option<f64>,
    /// The curve that discounts savings.
    pub zero_curve: Curve,
    /// Whether `zero_curve` is the day's reinvestment yields, which move with the rate.
    pub discounts_at_yields: bool,
    pub curves: Curves,
    /// Mortgage rates by term, less the ten-year rate.
    pub spreads: Curve,
    pub given_mortgage_curve: Option<Curve>,
    /// The effective ten-year rates of the calibration window.
    pub history: Series,
    /// The effective ten-year rates of all months up to today, unless the request has set a window.
    pub whole_history: Series,
    /// The name of the bundled series that the history comes from, if any.
    pub series: Option<&'static str>,
    /// Whether the history is another country's.
    pub is_borrowed: bool,
}

impl Market {
    /// A series' last rate, as a borrower would be quoted it.
    pub fn quoted(history: &Series) -> f64 {
        history.rates_pct.last().map_or(0.0, |&rate| round(100.0 * nominal(rate), 2) / 100.0)
    }

    /// Whether another country's rate stands in for today's, because none was typed.
    pub fn stands_in(&self) -> bool {
        self.is_borrowed && self.typed_move.is_none()
    }

    /// The ten-year rate on a past day, and today's for any other.
    pub fn rate_on(&self, day: Day) -> f64 {
        if day >= self.as_of {
            return self.rate;
        }
        round(self.whole_history.median_filtered().nominal_pct_on(day), 2) / 100.0
            + self.typed_move_by(day).unwrap_or(0.0)
    }

    pub fn spread(&self, term_months: f64) -> f64 {
        self.spreads.rate(term_months / 12.0)
    }

    /// Sets today's rate as if it had been typed.
    pub fn set_rate(&mut self, rate: f64) {
        (self.rate, self.typed_move) = (rate, Some(rate - Self::quoted(&self.history)));
        self.follow_yields();
    }

    /// Takes the gaps between terms from the zero curve, as Wosnitza does, rather than from banks' rates.
    pub fn take_spreads_from_curve(&mut self) {
        self.spreads = self.zero_curve.shifted(-self.zero_curve.rate(10.0));
    }

    /// Sets the discount curve to today's reinvestment yields, where it is meant to follow them.
    pub fn follow_yields(&mut self) {
        if self.discounts_at_yields {
            self.zero_curve = self.yields(self.as_of).curve;
        }
    }

    pub fn positive_rate(&self) -> Result<f64, Refusal> {
        let refusal = || {
            Reason::new("needs_rate", "is required, because the history ends at zero or less")
                .at("market.mortgage_rate_pct")
        };
        if self.rate > 0.0 { Ok(self.rate) } else { Err(refusal()) }
    }

    pub fn shift_mortgage_curve(&mut self, by: f64) {
        self.given_mortgage_curve = Some(self.mortgage_curve().shifted(by));
    }

    pub fn has_own_mortgage_curve(&self) -> bool {
        self.given_mortgage_curve.is_some()
    }

    /// The curve on which mortgages are priced. Unless given, it is the zero curve plus the margin
    /// that makes a ten-year interest-only loan at today's rate worth its amount.
    pub fn mortgage_curve(&self) -> Curve {
        self.given_mortgage_curve.clone().unwrap_or_else(|| {
            let excess = |margin| {
                let curve = self.zero_curve.shifted(margin);
                (1..=120).map(|month| self.rate / 12.0 * curve.discount(month)).sum::<f64>() + curve.discount(120) - 1.0
            };
            self.zero_curve.shifted(solve(-0.4, 0.4, excess))
        })
    }

    /// The yields at which a lender reinvests on a day, with their range.
    pub fn yields(&self, on: Day) -> Yields {
        let day = on.min(self.as_of);
        let (basis, curve, error) = match &self.curves {
            Curves::Given(curve) => (Basis::Given, curve.shifted(0.0), 0.0),
            Curves::Published { history, newest } => {
                let YieldEstimate { curve, error, is_estimate } = history.on(day);
                let moved = self.typed_move_by(day);
                let basis = match moved {
                    _ if is_estimate => Basis::Estimated,
                    Some(_) => Basis::Moved,
                    None if day <= *newest => Basis::Past,
                    None => Basis::Snapshot,
                };
                (basis, curve.shifted(moved.unwrap_or(0.0)), error)
            }
        };
        let reach = libm::hypot(BAND * error, self.drift(on));
        Yields { basis, lowest: curve.shifted(-reach), highest: curve.shifted(reach), curve }
    }

    /// How much of a typed rate's move had come about by a day. The rate is taken to have moved evenly since the newest
    /// curve, or else within the last month.
    fn typed_move_by(&self, day: Day) -> Option<f64> {
        let month_ago = self.as_of.plus_months(-1);
        let from = self.curve_date().map_or(month_ago, |newest| newest.min(month_ago));
        let share = day.min(self.as_of).years_since(from) / self.as_of.years_since(from);
        self.typed_move.filter(|_| share > 0.0).map(|moved| share * moved)
    }

    /// The newest curve's date, where the curves are the snapshot's.
    pub fn curve_date(&self) -> Option<Day> {
        if let Curves::Published { newest, .. } = self.curves { Some(newest) } else { None }
    }

    /// How far rates may move, nine times in ten, from the last that is known of them until `on`.
    pub fn drift(&self, on: Day) -> f64 {
        let is_stale = |day: &Day| self.typed_move.is_none() && self.as_of > day.plus_months(FRESH_MONTHS);
        let years = on.years_since(self.curve_date().filter(is_stale).unwrap_or(self.as_of));
        if years <= 0.0 {
            return 0.0;
        }
        BAND * self.whole_history.yearly_volatility().unwrap_or(USUAL_VOLATILITY) * years.sqrt()
    }
}
