//! How well would each outlook have forecast the ten-year rate, from earlier data alone?

use serde::Serialize;

use super::estimate;
use crate::advice::outlooks::scenarios;
use crate::calendar::Month;
use crate::json::to_json;
use crate::market::svensson::Svensson;
use crate::market::{Series, Snapshot, nominal};
use crate::math::{mean, percent, round};
use crate::model::{ExpVasicek, Outlook};
use crate::question::Context;
use crate::question::request::setting::SettingSpec;
use crate::refusal::{Reason, Refusal};
use crate::valuation::Quotes;

const HORIZON_YEARS: [i32; 3] = [1, 5, 10];
/// The score is integrated over this many quantiles.
const LEVELS: u32 = 200;

#[derive(Serialize)]
struct Answer {
    first: Month,
    last: Month,
    scores: Vec<Score>,
    estimates: Vec<estimate::Score>,
}

#[derive(Serialize)]
struct Score {
    outlook: &'static str,
    years: i32,
    forecasts: usize,
    /// The share of outcomes that lay inside the 90 % band.
    coverage_pct: f64,
    /// The continuous ranked probability score, in points. Lower is better.
    crps: f64,
}

/// One forecast against what came.
struct Outcome {
    outlook: &'static str,
    years: i32,
    is_covered: bool,
    crps: f64,
}

/// Scores each outlook. Forecasts start once the study's window is full. Forward rates are scored in the months that
/// `curves` cover.
pub fn score(series: &Series, curves: Option<&Svensson>, snapshot: &Snapshot) -> Result<String, Refusal> {
    let window = ExpVasicek::CALIBRATION_MONTHS;
    if series.rates_pct.len() < window + 12 {
        let reason = Reason::new("history_short", "has {} months, and scoring needs at least {}");
        return Err(reason.with(&series.rates_pct.len()).with(&(window + 12)).at("series"));
    }
    let mut spec = <SettingSpec>::default();
    spec.market.refinancing_spread_pct = Some(vec![[1.0, 0.0]].into());
    let mut setting = spec.resolve(&Context::of_version(2, snapshot))?;
    let mut outcomes = Vec::new();
    for (month, rate) in series.months().skip(window - 1) {
        let curve = curves.and_then(|curves| curves.latest(|period| period.month() == month));
        let market = &mut setting.market;
        (market.history, market.whole_history) = (series.window(month, window), series.window(month, usize::MAX));
        (market.rate, market.zero_curve) =
            (nominal(rate), curve.clone().map_or(market.zero_curve.clone(), |(_, curve)| curve));
        for scenario in scenarios(&setting, &setting.outlook.fit(&setting.market)?) {
            let can_tell = curve.is_some() || !scenario.setting.outlook.is(&Outlook::FORWARD);
            let Some(quotes) = Quotes::new(&scenario.setting).ok().filter(|_| can_tell) else { continue };
            for years in HORIZON_YEARS {
                if let (Some(came), Ok(quantile)) =
                    (series.at(month.plus(12 * years)), quotes.quantiles(12 * years, 120))
                {
                    let is_covered = (quantile(0.05)..=quantile(0.95)).contains(&nominal(came));
                    outcomes.push(Outcome {
                        outlook: scenario.name,
                        years,
                        is_covered,
                        crps: crps(&quantile, nominal(came)),
                    });
                }
            }
        }
    }
    outcomes.sort_by_key(|outcome| (outcome.outlook, outcome.years));
    let groups = outcomes.chunk_by(|one, next| (one.outlook, one.years) == (next.outlook, next.years));
    let scores = groups.map(|group| Score {
        outlook: group[0].outlook,
        years: group[0].years,
        forecasts: group.len(),
        coverage_pct: round(
            100.0 * group.iter().filter(|outcome| outcome.is_covered).count() as f64 / group.len() as f64,
            1,
        ),
        crps: percent(mean(&group.iter().map(|outcome| outcome.crps).collect::<Vec<_>>())),
    });
    let estimates = estimate::score(series, curves, snapshot);
    Ok(to_json(&Answer { first: series.first, last: series.last(), scores: scores.collect(), estimates }))
}

/// Twice the quantile loss, averaged over all levels.
fn crps(quantile: &impl Fn(f64) -> f64, outcome: f64) -> f64 {
    let loss = |slice: u32| {
        let level = (f64::from(slice) + 0.5) / f64::from(LEVELS);
        let error = outcome - quantile(level);
        2.0 * error * if error > 0.0 { level } else { level - 1.0 }
    };
    (0..LEVELS).map(loss).sum::<f64>() / f64::from(LEVELS)
}

#[cfg(test)]
mod tests {
    use crate::math::{normal_cdf, normal_quantile};

    #[test]
    fn the_score_of_a_normal_forecast_has_its_closed_form() {
        for outcome in [0.0, 0.7, -3.0_f64] {
            let density = (-0.5 * outcome * outcome).exp() / std::f64::consts::TAU.sqrt();
            let wanted =
                outcome * (2.0 * normal_cdf(outcome) - 1.0) + 2.0 * density - 1.0 / std::f64::consts::PI.sqrt();
            assert!((super::crps(&normal_quantile, outcome) - wanted).abs() < 2e-3, "{outcome}");
        }
    }
}
