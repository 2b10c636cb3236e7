//! How much closer does bringing an average forward by yields come to the averages that followed?

use serde::Serialize;

use crate::calendar::Month;
use crate::market::svensson::Svensson;
use crate::market::{Published, Series, Snapshot, estimate, nominal};
use crate::math::{mean, percent};

/// The estimate's slope was fitted to the years before this one.
const FIRST_YEAR: i32 = 2015;

/// The root mean square errors, in points, for an average this many months after the last one known.
#[derive(Serialize)]
pub struct Score {
    months_ahead: i32,
    months: usize,
    published_error: f64,
    estimate_error: f64,
}

/// Scores the estimate on the snapshot's curves, unless others are given. It knows the yields up to the month's start.
pub fn score(series: &Series, curves: Option<&Svensson>, snapshot: &Snapshot) -> Vec<Score> {
    let month_end = |curves: &Svensson, month: Month| {
        let (period, curve) = curves.latest(|period| period.month() == month)?;
        Some(Published { date: period.last_day(), curve, spread_pct: 0.0 })
    };
    let curves: Vec<Published> = match curves {
        Some(curves) => series.months().filter_map(|(month, _)| month_end(curves, month)).collect(),
        None => snapshot.curves().collect(),
    };
    let score = |months_ahead: i32| {
        let errors = |(month, came): (Month, f64)| {
            let (last, known) = (month.plus(-months_ahead), curves.partition_point(|curve| curve.date.month() < month));
            let (rise, date) = estimate::move_since(last, &curves[..known])?;
            let error = nominal(came) - nominal(series.at(last)?);
            (month.year() >= FIRST_YEAR && date.month() == month.plus(-1)).then_some((error, error - rise))
        };
        let (published, estimated): (Vec<f64>, Vec<f64>) = series.months().filter_map(errors).unzip();
        let size = |errors: &[f64]| percent(mean(&errors.iter().map(|error| error * error).collect::<Vec<_>>()).sqrt());
        let months = published.len();
        (months > 0).then(|| Score {
            months_ahead,
            months,
            published_error: size(&published),
            estimate_error: size(&estimated),
        })
    };
    (1..=4).filter_map(score).collect()
}
