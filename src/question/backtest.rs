//! How would each way of using the right have done on the real rates?

use serde::{Deserialize, Serialize};

use super::json::Fields;
use super::parts::in_parts;
use super::value::PAPER_THRESHOLD_PCT;
use super::{Prepared, Refusal, to_json};
use crate::calendar::Month;
use crate::contract::{Loan, Window};
use crate::engine::{Refinancing, Solution};
use crate::market::{Curve, Series, Snapshot, nominal};
use crate::math::{euros, mean, percent};
use crate::model::ExpVasicek;
use crate::model::ModelChoice;
use crate::valuation::Valuation;
use crate::valuation::{Request, Setting};

/// A month's statistics come out about five weeks after it ends.
const PUBLICATION_LAG: i32 = 2;
/// The last month in which a 15-year loan can give notice.
const LAST_NOTICE: i32 = 173;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub mean: Savings,
    /// Loans for which the optimal rule saved more, and less, than the paper's threshold.
    pub optimal_beat_threshold: usize,
    pub threshold_beat_optimal: usize,
    pub loans: Vec<Replay>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Replay {
    pub paid_out: Month,
    pub rate_pct: f64,
    pub savings: Savings,
}

/// For EUR 100,000, valued on the first day of notice.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Savings {
    pub never: f64,
    pub first_chance: f64,
    pub threshold: f64,
    pub optimal: f64,
    pub hindsight: f64,
}

impl Savings {
    fn new(of: impl Fn(usize) -> f64) -> Self {
        let [first_chance, threshold, optimal, hindsight] = [0, 1, 2, 3].map(|index| euros(of(index)));
        Self { never: 0.0, first_chance, threshold, optimal, hindsight }
    }
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    fields.only(&["question as_of assumptions"])?;
    let setting = Setting::read(fields, "", snapshot)?;
    // Before 2003 the series are estimates made afterwards.
    let first = Month::new(2003, 1)
        .into_iter()
        .chain([snapshot.de_over_10y.first, snapshot.de_1_to_5y.first, snapshot.de_5_to_10y.first])
        .max();
    let last =
        setting.as_of.month().min(snapshot.de_1_to_5y.last()).min(snapshot.de_5_to_10y.last()).plus(-LAST_NOTICE);
    let loans: Vec<(Month, f64)> = snapshot
        .de_over_10y
        .months()
        .filter(|&(month, _)| Some(month) >= first && month <= last)
        .map(|(month, rate)| (month, nominal(rate)))
        .collect();
    if loans.is_empty() {
        return Err(
            super::Reason::new("no_loans", "leaves no 15-year loan in the data whose window is over").at("as_of")
        );
    }
    let (snapshot, terms) = (snapshot.clone(), loans.clone());
    let run = move |task: usize| {
        replay(Request::new(Loan::standard(terms[task].1, terms[task].0.day(15)), setting.clone()), &snapshot)
    };
    in_parts(loans.len(), 4, run, move |parts| {
        let replay = |(&(paid_out, rate), part): (&(Month, f64), &&[f64])| Replay {
            paid_out,
            rate_pct: percent(rate),
            savings: Savings::new(|index| part[index]),
        };
        let loans: Vec<Replay> = loans.iter().zip(parts).map(replay).collect();
        to_json(&Answer {
            mean: Savings::new(|index| mean(&parts.iter().map(|part| part[index]).collect::<Vec<_>>())),
            optimal_beat_threshold: loans.iter().filter(|loan| loan.savings.optimal > loan.savings.threshold).count(),
            threshold_beat_optimal: loans.iter().filter(|loan| loan.savings.optimal < loan.savings.threshold).count(),
            loans,
        })
    })
}

fn rate_in(series: &Series, month: Month) -> f64 {
    series.at(month).map_or(f64::NAN, nominal)
}

/// The request as it could have been put in the loan's `month`, from what had been published.
fn as_known(request: &Request, month: i32, snapshot: &Snapshot) -> Request {
    let mut known = request.clone();
    known.setting.as_of = request.loan.due_date(month).plus_days(1);
    known.setting.model = ModelChoice::default();
    let (market, published) = (&mut known.setting.market, known.setting.as_of.month().plus(-PUBLICATION_LAG));
    market.history = snapshot.de_5_to_10y.window(published, ExpVasicek::CALIBRATION_MONTHS);
    market.spreads = snapshot.spreads(published, ExpVasicek::CALIBRATION_MONTHS);
    market.rate = rate_in(&snapshot.de_5_to_10y, published);
    // The snapshot has no past curves, so the mortgage rate of the day discounts.
    market.zero_curve = Curve::flat(market.rate);
    known
}

fn optimal_rule_says_go(known: &Request, offer: f64) -> Result<bool, Refusal> {
    let Ok(window) = known.window() else { return Ok(false) };
    let valuation = Valuation::new(known, window)?;
    let problem = valuation.problem()?;
    Ok(valuation
        .trigger_pct(&problem, &Solution::new(&problem), window.first)
        .is_some_and(|trigger| 100.0 * offer <= trigger))
}

/// The savings at the first chance, at the paper's threshold, under the optimal rule and with hindsight.
fn replay(request: Request, snapshot: &Snapshot) -> Vec<f64> {
    let Request { loan, schedule, setting: Setting { assumptions, .. } } = &request;
    let right = request.right();
    let window = Window {
        now: right.lockout_months,
        first: right.lockout_months,
        last: LAST_NOTICE,
        notice_months: right.notice_months,
    };
    let curve = as_known(&request, window.first, snapshot).setting.market.zero_curve;
    let refinancing = Refinancing::new(schedule, loan.rate, window, &curve);
    // The new loan runs under five years, so banks' rates for 1 to 5 years are the real offers.
    let offer = |step: usize| rate_in(&snapshot.de_1_to_5y, loan.paid_out.month().plus(window.first + step as i32));
    let saving = |step: usize, rate: f64| refinancing.saving(step, rate) - assumptions.switching_cost;
    let gains =
        (0..window.months().count()).map(|step| (step, saving(step, offer(step)))).filter(|&(_, saving)| saving > 0.0);
    let gains: Vec<(usize, f64)> = gains.collect();

    let worth = |&(step, saving): &(usize, f64)| saving * curve.discount(step as i32);
    let first_where =
        |goes: &dyn Fn(usize, f64) -> bool| gains.iter().find(|&&(step, saving)| goes(step, saving)).map_or(0.0, worth);
    let meets_threshold = |step, gain: f64| {
        gain >= PAPER_THRESHOLD_PCT / 100.0 * refinancing.balance(step)
            || saving(step, assumptions.floor_pct / 100.0) - gain < assumptions.floor_trigger
    };
    // A month whose history gives no model gives no rule either, and the borrower waits.
    let is_optimal = |step: usize, _| {
        optimal_rule_says_go(&as_known(&request, window.first + step as i32, snapshot), offer(step)).unwrap_or(false)
    };
    vec![
        first_where(&|_, _| true),
        first_where(&meets_threshold),
        first_where(&is_optimal),
        gains.iter().map(worth).fold(0.0, f64::max),
    ]
}
