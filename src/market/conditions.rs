//! The market on the day of a question.

use super::benchmark::{FRESH_MONTHS, is_stale};
use super::yield_history::{USUAL_VOLATILITY, YieldEstimate};
use super::{Basis, Benchmark, Curve, Curves, RateBasis, Series, Yields};
use crate::calendar::Day;
use crate::math::{round, solve};
use crate::refusal::{Reason, Refusal};

/// Nine outcomes in ten lie within this many standard deviations.
const BAND: f64 = 1.645;
/// The lowest market rate that a request may give.
const LOWEST_RATE: f64 = 0.0001;

/// The market as a request gives it, filled up from the snapshot.
#[derive(Clone)]
pub struct Market {
    pub as_of: Day,
    /// The nominal mortgage rate for the benchmark's length of fix, as a fraction.
    pub rate: f64,
    pub benchmark: Benchmark,
    /// By how much a typed rate lies above the benchmark's.
    pub typed_move: Option<f64>,
    /// Whether the borrower's offer was taken as if it were a typed rate.
    pub is_rate_of_offer: bool,
    /// The curve that discounts savings.
    pub zero_curve: Curve,
    /// Whether `zero_curve` is the day's reinvestment yields, which move with the rate.
    pub discounts_at_yields: bool,
    pub curves: Curves,
    /// Mortgage rates by term, less `rate`.
    pub spreads: Curve,
    pub given_mortgage_curve: Option<Curve>,
    /// The effective rates of the calibration window.
    pub history: Series,
    /// The effective rates of all months up to today, unless the request has set a window.
    pub whole_history: Series,
    /// Whether those two histories are Germany's, in another country.
    pub history_stands_in: bool,
    /// The standard deviation of a year's change, where it is not to be estimated from the history.
    pub stated_volatility: Option<f64>,
    /// Whether a right may be valued at a rate that only stands in for the country's.
    pub accepts_stand_in: bool,
}

impl Market {
    /// The code of the refusal that asks for a market rate or an offer.
    pub const NO_RATE: &str = "no_market_rate";

    pub fn basis(&self) -> RateBasis {
        match self.typed_move {
            None => self.benchmark.basis,
            Some(_) if self.is_rate_of_offer => RateBasis::Offer,
            Some(_) => RateBasis::Given,
        }
    }

    /// Whether another rate stands in for today's, because the country has none and none was typed.
    pub fn stands_in(&self) -> bool {
        self.basis() == RateBasis::StandIn
    }

    /// Whether another rate stands in for the country's on this day.
    pub fn stands_in_on(&self, day: Day) -> bool {
        self.stands_in() || self.typed_move.is_none() && self.is_before_averages(day)
    }

    fn is_before_averages(&self, day: Day) -> bool {
        self.history_stands_in && day < self.as_of && day.month() < self.benchmark.averages.first
    }

    /// Whether nothing can be valued until a rate is given.
    pub fn lacks_rate(&self) -> bool {
        self.stands_in() && !self.accepts_stand_in
    }

    /// Whether the rate comes from data that is too old to act on.
    pub fn is_stale(&self) -> bool {
        self.typed_move.is_none() && is_stale(self.benchmark.month(), self.as_of)
    }

    /// The standard deviation of a year's change in the rate.
    pub fn volatility(&self) -> Option<f64> {
        self.stated_volatility.or_else(|| self.whole_history.yearly_volatility())
    }

    /// The rate on a past day, and today's for any other.
    pub fn rate_on(&self, day: Day) -> f64 {
        if day >= self.as_of {
            return self.rate;
        }
        let is_own = self.history_stands_in && !self.is_before_averages(day);
        let averages = if is_own { &self.benchmark.averages } else { &self.whole_history };
        round(averages.median_filtered().nominal_pct_on(day), 2) / 100.0
            + self.benchmark.move_by(day)
            + self.typed_move_by(day).unwrap_or(0.0)
    }

    pub fn spread(&self, term_months: f64) -> f64 {
        self.spreads.rate(term_months / 12.0)
    }

    /// Sets today's rate as if it had been typed.
    pub fn set_rate(&mut self, rate: f64) {
        (self.rate, self.typed_move) = (rate, Some(rate - self.benchmark.rate));
        self.follow_yields();
    }

    /// Where the country has no rate, takes the best of these offers for the market's. Each is a rate and its months.
    pub fn take_rate_from(&mut self, offers: impl Iterator<Item = (f64, i32)>) {
        let lowest = offers.map(|(rate, months)| rate - self.spread(months.into())).reduce(f64::min);
        if let Some(rate) = lowest.filter(|_| self.lacks_rate()) {
            self.set_rate(rate.max(LOWEST_RATE));
            self.is_rate_of_offer = true;
        }
    }

    /// Takes the gaps between terms from the zero curve, as Wosnitza does, rather than from banks' rates.
    pub fn take_spreads_from_curve(&mut self) {
        self.spreads = self.zero_curve.relative_to(f64::from(self.benchmark.fixed_months) / 12.0);
    }

    /// Sets the discount curve to today's reinvestment yields, where it is meant to follow them.
    pub fn follow_yields(&mut self) {
        if self.discounts_at_yields {
            self.zero_curve = self.yields(self.as_of).curve;
        }
    }

    fn check_rate(&self) -> Result<(), Refusal> {
        let message =
            "is required, because there is no market rate for this country and day; an offer's rate serves too";
        if self.lacks_rate() { Err(Reason::new(Self::NO_RATE, message).at("market.mortgage_rate_pct")) } else { Ok(()) }
    }

    /// Refuses a market whose mortgage curve would rest on another country's rate.
    pub fn check_mortgage_curve(&self) -> Result<(), Refusal> {
        if self.has_own_mortgage_curve() { Ok(()) } else { self.check_rate() }
    }

    pub fn positive_rate(&self) -> Result<f64, Refusal> {
        self.check_rate()?;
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
    /// that makes an interest-only loan of the benchmark's length at today's rate worth its amount.
    pub fn mortgage_curve(&self) -> Curve {
        self.given_mortgage_curve.clone().unwrap_or_else(|| {
            let excess = |margin| {
                let (curve, end) = (self.zero_curve.shifted(margin), self.benchmark.fixed_months);
                (1..=end).map(|month| self.rate / 12.0 * curve.discount(month)).sum::<f64>() + curve.discount(end) - 1.0
            };
            self.zero_curve.shifted(solve(-0.4, 0.4, excess))
        })
    }

    /// The yields at which a lender reinvests on a day, with their range.
    pub fn yields(&self, on: Day) -> Yields {
        let day = on.min(self.as_of);
        let (basis, curve, error) = match &self.curves {
            Curves::Given(curve) => (Basis::Given, curve.shifted(0.0), 0.0),
            Curves::Own { curve, .. } => match self.typed_move_by(day) {
                Some(moved) => (Basis::Moved, curve.shifted(moved), 0.0),
                None => (Basis::Snapshot, curve.clone(), 0.0),
            },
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
        match self.curves {
            Curves::Published { newest: date, .. } | Curves::Own { date, .. } => Some(date),
            Curves::Given(_) => None,
        }
    }

    /// How far rates may move, nine times in ten, from the last that is known of them until `on`.
    pub fn drift(&self, on: Day) -> f64 {
        let is_old = |day: &Day| self.typed_move.is_none() && self.as_of > day.plus_months(FRESH_MONTHS);
        let known = if let Curves::Own { .. } = self.curves { Some(self.benchmark.date) } else { self.curve_date() };
        let years = on.years_since(known.filter(is_old).unwrap_or(self.as_of));
        if years <= 0.0 {
            return 0.0;
        }
        BAND * self.volatility().unwrap_or(USUAL_VOLATILITY) * years.sqrt()
    }
}
