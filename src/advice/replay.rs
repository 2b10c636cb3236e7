//! How each way of using the right would have done on the real rates.

use super::stopping::Solved;
use crate::calendar::Month;
use crate::market::{Curve, Series, Snapshot, nominal};
use crate::model::ExpVasicek;
use crate::refusal::Refusal;
use crate::valuation::ledger::Yardstick;
use crate::valuation::{Moment, Offer, Plans, RefinancingRates, Request, Switch};

/// Wosnitza's rule of thumb is to switch once that saves this percentage of the balance.
pub const PAPER_THRESHOLD_PCT: f64 = 1.2;
/// The newest statistics are this many months old, since they come out about five weeks after a month ends.
const PUBLICATION_LAG: i32 = 2;
/// The last month in which a 15-year loan can give notice.
pub const LAST_NOTICE: i32 = 173;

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

/// The savings at the first chance, at the paper's threshold, under the optimal rule and with hindsight.
pub fn replay(request: Request, snapshot: &Snapshot) -> Vec<f64> {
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

    let worth = |&(step, saving): &(usize, f64)| saving * curve.discount(step as i32);
    let first_where =
        |goes: &dyn Fn(usize, f64) -> bool| gains.iter().find(|&&(step, saving)| goes(step, saving)).map_or(0.0, worth);
    let meets_threshold = |step, gain: f64| {
        gain >= PAPER_THRESHOLD_PCT / 100.0 * choice(step).balance()
            || saving(step, assumptions.floor_pct / 100.0) - gain < assumptions.floor_trigger
    };
    // A month whose history gives no model gives no rule either, and the borrower waits.
    let is_optimal = |step: usize, _| {
        optimal_rule_says_go(&as_known(&request, first + step as i32, snapshot), offer(step)).unwrap_or(false)
    };
    vec![
        first_where(&|_, _| true),
        first_where(&meets_threshold),
        first_where(&is_optimal),
        gains.iter().map(worth).fold(0.0, f64::max),
    ]
}
