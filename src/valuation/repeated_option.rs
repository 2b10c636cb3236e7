//! The repeated refinancing option: the right of the loans that follow a switch, where they have the same right as the
//! first.
//!
//! A later switch saves what switching straight to its rate would, less what the running loan's rate would. So a fall
//! in rates is worth the same in one step as in several, before costs. These loans run to the end of the old fix. Their
//! lenders are those who quote to this borrower, so a penalty compares with the quote, margin and all.

use super::ledger::{Borrower, Charges, Yardstick};
use super::plans::Switch;
use super::{Tenor, Valuation};
use crate::engine::{Problem, RepeatedOption, Spline, StepPayoffs};
use crate::model::Forecast;

/// Contract rates reach this far above the highest that a switch can lead to.
const HEADROOM: f64 = 0.0025;

pub fn solve(valuation: &Valuation, forecast: &dyn Forecast, problem: &Problem) -> RepeatedOption {
    let Valuation { request, window, quotes, timeline, shared, .. } = valuation;
    let (setting, borrower) = (&request.setting, request.setting.borrower());
    let highest =
        [valuation.highest_rate(), valuation.rate, valuation.highest_new_rate].into_iter().fold(quotes.floor, f64::max);
    let contract_rates = quotes.floor..=highest + HEADROOM;
    // A lender's loss knows nothing of the borrower's tax or plans to move.
    let lead = f64::from(window.notice_months) - timeline.opening(1).starts.fraction;
    let lenders = Yardstick::new(&setting.market.zero_curve, Borrower::default(), lead, shared.plans.months());
    let cost = borrower.outlay(Charges { lent: 0.0, paid: setting.assumptions.switching_cost });

    let knots = Spline::knots(&contract_rates, valuation.grid().knots);
    let switches: Vec<Switch> = knots.iter().copied().map(Switch::to).collect();

    let payoffs = |step: usize, states: &[f64], rates: &[f64]| {
        let (date, rest) = (timeline.opening(step), valuation.rest(step));
        let mark_up = quotes.mark_up(Tenor { length: rest.into(), ..valuation.tenor(step) });
        let offers: Vec<f64> = states.iter().map(|&state| quotes.at(forecast.rate(state), mark_up)).collect();
        let reach = |rate: f64| (offers.partition_point(|&offer| offer < rate) + 1).min(offers.len());
        // All states under the floor have one offer, which is worked out for the last of them alone.
        let level = offers.partition_point(|&offer| offer == offers[0]) - 1;

        let case = request.later_case(date.day.plus_months(window.notice_months));
        let charge = |rate: f64| case.for_new_loan(Some(rate)).charge().financed(rate, rate, rest);
        // What a lender compares with does not depend on the loan's own rate.
        let any_charge = charge(rates[0]);
        let saving_by = |yardstick: &Yardstick| {
            Spline::through(&knots, shared.plans.choice_within_fix(date.starts, yardstick).savings(&switches))
        };
        let own = saving_by(valuation.yardstick(step));
        let differs = any_charge.is_for_interest() && (step == 0 || borrower != Borrower::default());
        let lenders = differs.then(|| saving_by(&lenders));
        let lenders = lenders.as_ref().unwrap_or(&own);

        let gap = any_charge.comparison_gap();
        let within = offers.iter().take(reach(*contract_rates.end())).skip(level);
        let by_offer: Vec<_> = within.map(|&offer| (offer, own.at(offer), lenders.at(offer + gap))).collect();
        let of_loan = |&rate: &f64| {
            let (charge, had, lent_at) = (charge(rate), own.at(rate), lenders.at(rate));
            let net = |&(offer, direct, lent_again): &(f64, f64, f64)| {
                let penalty = charge.at(offer, |_| lent_again - lent_at);
                direct - had - penalty * (1.0 - borrower.relief_on_charges) - cost
            };
            // Against a penalty that does not follow rates, the lowest offer saves most.
            if by_offer.first().is_none_or(|lowest| charge.loss.is_none() && net(lowest) <= 0.0) {
                return Vec::new();
            }
            let mut savings = Vec::with_capacity(offers.len());
            savings.resize(level, net(&by_offer[0]));
            savings.extend(by_offer.iter().take(reach(rate).saturating_sub(level)).map(net));
            savings
        };
        StepPayoffs { savings: rates.iter().map(of_loan).collect(), weight: valuation.weight(step), offers }
    };
    let right = request.right();
    let gap = (right.lockout_months + right.notice_months).max(1) as usize;
    RepeatedOption::solve(
        &problem.process,
        problem.axis,
        contract_rates.clone(),
        valuation.grid().repeated_cells,
        gap,
        payoffs,
    )
}
