//! Brings a published average forward by the yields since. Banks' average lags the bond market by about three months.

use super::Published;
use crate::calendar::{Day, Month};
use crate::math::mean;

/// The share of a rise in the ten-year yield that the average follows. It is fitted to German rates up to 2014.
const PASS_THROUGH: f64 = 0.6;
/// An average reflects the yields of this many month ends before its own month.
const LAG_MONTHS: i32 = 3;

/// By how much the average of `month` has moved by the newest of these curves, and that curve's date. `curves` holds
/// each month's last by rising date.
///
/// There is no estimate without a curve of that month or later, nor across a change from one kind of bond to another.
pub fn move_since(month: Month, curves: &[Published]) -> Option<(f64, Day)> {
    let latest = curves.last().filter(|latest| latest.date.month() >= month)?;
    let at_end_of = |month: Month| {
        let curve = curves.iter().rfind(|curve| curve.date.month() == month)?;
        (curve.spread_pct == latest.spread_pct).then(|| curve.curve.rate(10.0))
    };
    let before: Vec<f64> = (1..=LAG_MONTHS).map(|back| at_end_of(month.plus(-back))).collect::<Option<_>>()?;
    Some((PASS_THROUGH * (latest.curve.rate(10.0) - mean(&before)), latest.date))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::day;
    use crate::market::Curve;

    fn curves(yields: &[f64]) -> Vec<Published> {
        let curve = |(index, &pct): (i32, &f64)| Published {
            date: day("2026-06-30").month().plus(index).last_day(),
            curve: Curve::flat(pct / 100.0),
            spread_pct: 0.29,
        };
        (0..).zip(yields).map(curve).collect()
    }

    #[test]
    fn six_tenths_of_the_rise_over_the_three_month_ends_before() {
        let (september, mut known) = (day("2026-09-01").month(), curves(&[2.9, 3.2, 3.5, 9.0, 3.7]));
        let (rise, date) = move_since(september, &known).unwrap();
        assert!((rise - 0.003).abs() < 1e-12 && date == day("2026-10-31"));
        assert_eq!(move_since(september, &known[..3]), None);
        assert_eq!(move_since(september, &known[1..]), None);
        known[4].spread_pct = 0.0;
        assert_eq!(move_since(september, &known), None);
    }
}
