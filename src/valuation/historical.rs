//! Wosnitza's valuation: a forecast of the ten-year rate, and today's curve for discounting.

use super::{DiscountTo, Request, Valuation};
use crate::engine::{Axis, CELLS, Choices, Problem, Sequel, Step};
use crate::math::at_least;
use crate::model::{Forecast, Process};

const ROUGH_CELLS: usize = 256;

pub fn problem(valuation: &Valuation, forecast: &dyn Forecast, process: Process, repeats: bool) -> Problem {
    let Valuation { request, window, refinancing, offers, .. } = valuation;
    let Request { loan, setting, .. } = request;
    let assumptions = &setting.assumptions;
    // The rule must be found around the contract rate, however far off today's rate is.
    let [low, high] = forecast.span(loan.rate.max(0.001) - offers.spread(valuation.term(window.first)).min(0.0));
    let cells = if setting.is_rough && !repeats { ROUGH_CELLS } else { CELLS };
    let axis = Axis::with_cells(&process, [low, high + 3.0 * process.deviation(process.means.len() - 1)], cells);
    let ten_year_rates: Vec<f64> = axis.states().map(|state| forecast.rate(state)).collect();
    // The saving is almost linear in the rate, so it needs fewer cells.
    let savings: Vec<_> = refinancing.tabulate(offers.floor, cells / 4).collect();

    let steps = window.months().zip(&savings).map(|(month, tabulated)| {
        // The table is exact only under the contract rate. A loan bought back under par can pay above it.
        let is_exact = month == window.first && valuation.first_month.penalty < 0.0;
        let gross =
            |rate: f64| if is_exact && rate > loan.rate { refinancing.saving(0, rate) } else { tabulated(rate) };
        let (term, is_today) = (valuation.term(month), month == window.now);
        let (charge, spread) = (
            request.charge(month + window.notice_months, None).financed(loan.rate, loan.rate, term),
            offers.spread(term),
        );
        let saving = |rate: f64| {
            let rate = at_least(rate, offers.floor);
            let penalty = if is_today { valuation.first_month.weighed(rate, gross) } else { charge.at(rate, gross) };
            gross(rate) - penalty - assumptions.switching_cost
        };
        let enough = if assumptions.floor_trigger > 0.0 {
            saving(offers.floor) - assumptions.floor_trigger
        } else {
            f64::INFINITY
        };
        // The commonest step by far gets a loop without the choices.
        let savings = if charge.loss.is_none() && month > window.first {
            let net =
                |rate: &f64| tabulated(at_least(rate + spread, offers.floor)) - charge.cap - assumptions.switching_cost;
            ten_year_rates.iter().map(net).collect()
        } else {
            ten_year_rates.iter().map(|rate| saving(rate + spread)).collect()
        };
        Step::new(
            savings,
            discount(valuation, month),
            assumptions.survival(month - window.now),
            refinancing.balance((month - window.first) as usize),
            enough,
        )
    });
    let steps = steps.collect();
    let problem = Problem::new(process, axis, steps);
    if !repeats {
        return problem;
    }
    let sequel = sequel(valuation, forecast, &problem, &savings);
    problem.with_sequel(sequel)
}

fn discount(Valuation { request, window, .. }: &Valuation, month: i32) -> f64 {
    let setting = &request.setting;
    if setting.assumptions.discount_to == DiscountTo::Today {
        setting.market.zero_curve.discount(month - window.now)
    } else {
        1.0
    }
}

/// A later switch saves what switching straight to its rate would, less what the running loan's
/// rate would. So a fall in rates is worth the same in one step as in several, before costs.
fn sequel(
    valuation: &Valuation,
    forecast: &dyn Forecast,
    problem: &Problem,
    savings: &[impl Fn(f64) -> f64],
) -> Sequel {
    let Valuation { request, window, offers, .. } = valuation;
    let assumptions = &request.setting.assumptions;
    let choices = |step: usize, states: &[f64], rates: &[f64]| {
        let (month, gross) = (window.first + step as i32, &savings[step]);
        let (spread, case) = (offers.spread(valuation.term(month)), request.later_case(month + window.notice_months));
        let offered: Vec<f64> = states.iter().map(|&state| (forecast.rate(state) + spread).max(offers.floor)).collect();
        let direct: Vec<f64> = offered.iter().map(|&offer| gross(offer)).collect();
        let of_loan = |&rate: &f64| {
            let (charge, had) =
                (case.for_new_loan(Some(rate)).charge().financed(rate, rate, valuation.term(month)), gross(rate));
            let reach = offered.partition_point(|&offer| offer < rate) + 1;
            let net = |(&offer, direct): (&f64, &f64)| {
                direct - had - charge.at(offer, |rate| gross(rate) - had) - assumptions.switching_cost
            };
            offered.iter().zip(&direct).take(reach).map(net).collect()
        };
        let weight = discount(valuation, month) * assumptions.survival(month - window.now);
        Choices { savings: rates.iter().map(of_loan).collect(), offers: offered, weight }
    };
    let right = request.right();
    let gap = (right.lockout_months + right.notice_months).max(1) as usize;
    let highest =
        request.loan.rate.max(valuation.first_month.market_rate).max(valuation.highest_new_rate).max(offers.floor);
    Sequel::solve(&problem.process, problem.axis, offers.floor..=highest + 0.0025, gap, &choices)
}
