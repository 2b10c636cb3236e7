//! How each way of using the right would have done on the real rates.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::stopping::Solved;
use crate::calendar::Month;
use crate::market::{Curve, Series, Snapshot, nominal};
use crate::math::{euros, mean};
use crate::model::ExpVasicek;
use crate::refusal::Refusal;
use crate::valuation::ledger::Yardstick;
use crate::valuation::{Moment, Offer, Plans, RefinancingRates, Request, Switch};

/// Wosnitza's rule of thumb is to switch once that saves this percentage of the balance.
pub const PAPER_THRESHOLD_PCT: f64 = 1.2;
/// The newest statistics are this many months old, since they come out about five weeks after a month ends.
const PUBLICATION_LAG: i32 = 2;
/// The last month in which a 15-year loan can give notice.
const LAST_NOTICE: i32 = 173;

/// What each way of using the right saves on EUR 100,000, valued on the first day of notice.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Savings {
    pub never: f64,
    pub first_chance: f64,
    pub threshold: f64,
    pub optimal: f64,
    pub hindsight: f64,
}

impl Savings {
    /// The mean over some loans, to the cent.
    pub fn mean(loans: &[Self]) -> Self {
        let mean = |way: fn(&Self) -> f64| euros(mean(&loans.iter().map(way).collect::<Vec<_>>()));
        Self {
            never: mean(|loan| loan.never),
            first_chance: mean(|loan| loan.first_chance),
            threshold: mean(|loan| loan.threshold),
            optimal: mean(|loan| loan.optimal),
            hindsight: mean(|loan| loan.hindsight),
        }
    }
}

/// The month and the rate of each 15-year loan in the data whose window is over by the month `today`.
pub fn loans_to_replay(today: Month, snapshot: &Snapshot) -> Vec<(Month, f64)> {
    let Snapshot { de_1_to_5y, de_5_to_10y, de_over_10y, .. } = snapshot;
    // Before 2003 the series are estimates made afterwards.
    let first = Month::new(2003, 1).into_iter().chain([de_over_10y.first, de_1_to_5y.first, de_5_to_10y.first]).max();
    let last = today.min(de_1_to_5y.last()).min(de_5_to_10y.last()).plus(-LAST_NOTICE);
    let months = de_over_10y.months().filter(|&(month, _)| Some(month) >= first && month <= last);
    months.map(|(month, rate)| (month, nominal(rate))).collect()
}

fn rate_in(series: &Series, month: Month) -> f64 {
    series.at(month).map_or(f64::NAN, nominal)
}

/// The request as it could have been put in the loan's `month`, from what had been published.
fn as_known(request: &Request, month: i32, snapshot: &Snapshot) -> Request {
    let mut known = request.clone();
    known.setting.as_of = request.loan.due_date(month).plus_days(1);
    let (market, published) = (&mut known.setting.market, known.setting.as_of.month().plus(-PUBLICATION_LAG));
    market.as_of = known.setting.as_of;
    market.whole_history = snapshot.de_5_to_10y.window(published, usize::MAX);
    market.history = snapshot.de_5_to_10y.window(published, ExpVasicek::CALIBRATION_MONTHS);
    market.spreads = snapshot.spreads(published, ExpVasicek::CALIBRATION_MONTHS);
    market.rate = rate_in(&snapshot.de_5_to_10y, published);
    // The snapshot has no curves that old, so the mortgage rate of the day discounts.
    market.zero_curve = Curve::flat(market.rate);
    if request.setting.assumptions.refinancing == RefinancingRates::Curve {
        market.take_spreads_from_curve();
    }
    known
}

fn optimal_rule_says_go(known: &Request, offer: f64) -> Result<bool, Refusal> {
    let trigger = Solved::new(known, Offer::default())?.and_then(|solved| solved.boundary_pct(0));
    Ok(trigger.is_some_and(|trigger| 100.0 * offer <= trigger))
}

pub fn replay(request: Request, snapshot: &Snapshot) -> Savings {
    let (Request { loan, setting, .. }, right) = (&request, request.right());
    let (assumptions, first) = (&setting.assumptions, right.lockout_months);
    let curve = as_known(&request, first, snapshot).setting.market.zero_curve;
    let starts = Moment { month: first + right.notice_months, fraction: 0.0 };
    let plans = Plans::new(&request, starts, None);
    let yardstick = Yardstick::new(&curve, setting.borrower(), right.notice_months.into(), plans.months());
    let choice = |step: usize| plans.choice(starts.plus(step as i32), &yardstick);
    // The new loan runs under five years, so banks' rates for 1 to 5 years are the real offers.
    let offer = |step: usize| rate_in(&snapshot.de_1_to_5y, loan.paid_out.month().plus(first + step as i32));
    let saving = |step: usize, rate: f64| choice(step).saving(Switch::to(rate)) - assumptions.switching_cost;
    let gains = (0..=(LAST_NOTICE - first) as usize)
        .map(|step| (step, saving(step, offer(step))))
        .filter(|&(_, saving)| saving > 0.0);
    let gains: Vec<(usize, f64)> = gains.collect();

    let present_value = |&(step, saving): &(usize, f64)| saving * curve.discount(step as i32);
    let first_where = |goes: &dyn Fn(usize, f64) -> bool| {
        gains.iter().find(|&&(step, saving)| goes(step, saving)).map_or(0.0, present_value)
    };
    let meets_threshold = |step, gain: f64| {
        gain >= PAPER_THRESHOLD_PCT / 100.0 * choice(step).balance()
            || saving(step, assumptions.floor_pct / 100.0) - gain < assumptions.floor_trigger
    };
    // A month whose history gives no model gives no rule either, and the borrower waits.
    let is_optimal = |step: usize, _| {
        optimal_rule_says_go(&as_known(&request, first + step as i32, snapshot), offer(step)).unwrap_or(false)
    };
    Savings {
        never: 0.0,
        first_chance: first_where(&|_, _| true),
        threshold: first_where(&meets_threshold),
        optimal: first_where(&is_optimal),
        hindsight: gains.iter().map(present_value).fold(0.0, f64::max),
    }
}
