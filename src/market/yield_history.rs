//! What the snapshot tells of the yields of a past day.

use super::{Curve, Series, Snapshot};
use crate::calendar::Day;

/// The standard deviation of a year's move in yields.
pub(super) const USUAL_VOLATILITY: f64 = 0.007;

/// A term's yield in percent, by least squares on German mortgage rates; `docs/law.md` has the method.
struct Regression {
    years: f64,
    constant: f64,
    /// The coefficient of the rate for 5 to 10 years.
    level: f64,
    /// The coefficient of the rate for 1 to 5 years less that for 5 to 10.
    slope: f64,
}

const REGRESSIONS: [Regression; 4] = [
    Regression { years: 1.0, constant: -2.511, level: 1.262, slope: 2.676 },
    Regression { years: 2.0, constant: -2.475, level: 1.268, slope: 2.142 },
    Regression { years: 5.0, constant: -2.134, level: 1.261, slope: 0.88 },
    Regression { years: 10.0, constant: -1.424, level: 1.212, slope: -0.237 },
];
/// Banks' rates follow yields by about this many days.
const LAG_DAYS: i32 = 30;
/// The standard deviation of the regressions' residuals.
const RESIDUAL: f64 = 0.0025;
/// The years in which the residuals' autocorrelation falls to 1/e.
const RESIDUAL_YEARS: f64 = 0.4;

pub struct YieldHistory {
    /// Reinvestment yields by rising date. The last is the snapshot's own curve.
    curves: Vec<(Day, Curve)>,
    short_rates: Series,
    long_rates: Series,
}

pub(super) struct YieldEstimate {
    pub curve: Curve,
    /// The standard deviation of the curve's error.
    pub error: f64,
    /// Whether the day lies before all known curves.
    pub is_estimate: bool,
}

impl YieldHistory {
    pub fn new(snapshot: &Snapshot) -> Self {
        Self {
            curves: snapshot.curves().map(|known| (known.date, known.yields())).collect(),
            short_rates: snapshot.de_1_to_5y.clone(),
            long_rates: snapshot.de_5_to_10y.clone(),
        }
    }

    pub(super) fn on(&self, day: Day) -> YieldEstimate {
        let next = self.curves.partition_point(|(date, _)| *date <= day);
        match (self.curves[..next].last(), self.curves.get(next)) {
            (Some((from, earlier)), Some((to, later))) => {
                let (since, until) = (day.years_since(*from), to.years_since(day));
                let share = since / (since + until);
                YieldEstimate {
                    curve: earlier.plus(share, &later.plus(-1.0, earlier)),
                    // That of a Brownian bridge.
                    error: USUAL_VOLATILITY * (share * until).sqrt(),
                    is_estimate: false,
                }
            }
            (Some((_, newest)), None) => YieldEstimate { curve: newest.clone(), error: 0.0, is_estimate: false },
            (None, _) => self.before_first(day),
        }
    }

    /// The estimate for a day before all known curves. The regressions' error on the first known day fades with the
    /// distance from it, so the estimate meets that curve.
    fn before_first(&self, day: Day) -> YieldEstimate {
        let (first, known) = &self.curves[0];
        let correlation = libm::exp(-first.years_since(day) / RESIDUAL_YEARS);
        YieldEstimate {
            curve: self.regressed(day).plus(correlation, &known.plus(-1.0, &self.regressed(*first))),
            error: RESIDUAL * (1.0 - correlation * correlation).sqrt(),
            is_estimate: true,
        }
    }

    fn regressed(&self, day: Day) -> Curve {
        let [short, long] =
            [&self.short_rates, &self.long_rates].map(|series| series.nominal_pct_on(day.plus_days(LAG_DAYS)));
        let point = |term: &Regression| [term.years, term.constant + term.level * long + term.slope * (short - long)];
        Curve::through(REGRESSIONS.iter().map(point))
    }
}
