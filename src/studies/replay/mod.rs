//! Follows the product's own verdict month by month through a series of rates, beside simpler rules and hindsight.

mod mortgage;
mod rules;

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use serde::Serialize;

use crate::calendar::Month;
use crate::market::{CALIBRATION_MONTHS, Series, Snapshot, nominal};
use crate::math::{euros, mean, round};
use crate::refusal::{Reason, Refusal};
use mortgage::{Outcome, STAY_MONTHS, follow, hindsight};
use rules::{RULES, Scene};

/// A new borrower starts after this many months.
const SPACING_MONTHS: usize = 6;

#[derive(Serialize)]
pub struct Answer {
    first_loan: Month,
    last_loan: Month,
    borrowers: usize,
    /// Hindsight comes first.
    rules: Vec<Score>,
}

/// What a rule saved the borrowers against never refinancing.
#[derive(Serialize)]
struct Score {
    name: &'static str,
    mean_saving: f64,
    /// That mean as a share of hindsight's, where hindsight saved anything.
    share_pct: Option<f64>,
    worst_saving: f64,
    mean_refinancings: f64,
}

/// Replays a series of effective rates. `progress` gets the number of borrowers that are done, and of all.
pub fn replay(series: &Series, snapshot: &Snapshot, progress: impl Fn(usize, usize) + Sync) -> Result<Answer, Refusal> {
    let rates: Vec<f64> = series.rates_pct.iter().map(|&rate| nominal(rate)).collect();
    if rates.len() <= CALIBRATION_MONTHS + STAY_MONTHS {
        let reason = Reason::new("history_short", "has {} months, and a replay needs at least {}");
        return Err(reason.with(&rates.len()).with(&(CALIBRATION_MONTHS + STAY_MONTHS + 1)).at("series"));
    }
    if let Some((month, _)) = series.months().skip(CALIBRATION_MONTHS).find(|&(_, rate)| rate < 0.1) {
        return Err(Reason::new("data", "is under 0.1 in {}, which no mortgage rate is").with(&month).at("series"));
    }
    let starts: Vec<usize> = (CALIBRATION_MONTHS..rates.len() - STAY_MONTHS).step_by(SPACING_MONTHS).collect();
    let done = AtomicUsize::new(0);
    let borrower = |&start: &usize| {
        let (own, first) = (&rates[start..=start + STAY_MONTHS], series.first.plus(start as i32));
        let mut outcomes = vec![hindsight(own)];
        for (_, rule) in RULES {
            outcomes.push(follow(own, |mortgage, month| {
                rule.refinances(&Scene { mortgage, month, rate: own[month], first, series, snapshot })
            })?);
        }
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, starts.len());
        Ok(outcomes)
    };
    let borrowers: Vec<Vec<Outcome>> = starts.par_iter().map(borrower).collect::<Result<_, Refusal>>()?;

    let each = |rule: usize, of: fn(&Outcome) -> f64| borrowers.iter().map(|all| of(&all[rule])).collect::<Vec<_>>();
    let savings = |rule: usize| each(rule, |outcome| outcome.saving);
    let best = mean(&savings(0));
    let score = |(rule, name)| Score {
        name,
        mean_saving: euros(mean(&savings(rule))),
        share_pct: (euros(best) > 0.0).then(|| round(100.0 * mean(&savings(rule)) / best, 1)),
        worst_saving: euros(savings(rule).into_iter().fold(f64::INFINITY, f64::min)),
        mean_refinancings: round(mean(&each(rule, |outcome| outcome.refinancings.into())), 2),
    };
    Ok(Answer {
        first_loan: series.first.plus(starts[0] as i32),
        last_loan: series.first.plus(starts[starts.len() - 1] as i32),
        borrowers: starts.len(),
        rules: ["hindsight"].into_iter().chain(RULES.map(|(name, _)| name)).enumerate().map(score).collect(),
    })
}
