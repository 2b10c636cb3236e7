//! The market's valuation: the saving is what the remaining payments are worth on the simulated
//! curve, less the balance.

use std::ops::RangeInclusive;

use super::{Pricing, Valuation};
use crate::engine::{Axis, Problem, Step};
use crate::math::bisect;
use crate::model::{HullWhite, Process};
use crate::refusal::Refusal;
use crate::valuation::DiscountTo;

/// What a notice in `month` spares, by months from that day: the payments, less the balance.
fn spared(valuation: &Valuation, month: i32) -> Vec<(i32, f64)> {
    let (schedule, switch) = (&valuation.request.schedule, month + valuation.window.notice_months);
    let payments = schedule.rows.iter().filter(|row| row.month > switch).map(|row| (row.month, row.payment().euros()));
    let balances =
        [(switch, -schedule.balance(switch).euros()), (schedule.end(), schedule.balance(schedule.end()).euros())];
    balances.into_iter().chain(payments).map(|(due, amount)| (due - month, amount)).collect()
}

/// The worth of `flows` on the day of the switch, at one nominal rate.
fn at_yield(flows: &[(i32, f64)], rate: f64) -> f64 {
    let decay = libm::log1p(rate / 12.0);
    flows.iter().map(|&(term, amount)| amount * libm::exp(-decay * f64::from(term - flows[0].0))).sum()
}

impl Pricing for HullWhite {
    fn process(&self, months: RangeInclusive<i32>) -> Result<Process, Refusal> {
        Ok(HullWhite::process(self, months))
    }

    fn problem(&self, valuation: &Valuation, process: Process) -> Problem {
        let (window, assumptions) = (valuation.window, &valuation.request.setting.assumptions);
        let reach = 0.02 + 4.0 * process.deviation(process.means.len() - 1);
        let off_par = 2.0 * (valuation.request.loan.rate - self.curve.rate(10.0));
        let axis = Axis::new(&process, [off_par.min(0.0) - reach, off_par.max(0.0) + reach]);
        // A bond's price is its price in state zero times a factor that depends on its term alone.
        let factors = |term| {
            let loading = self.loading(term);
            axis.states().map(|state| libm::exp(-(loading * state).clamp(-25.0, 25.0))).collect()
        };
        let factors: Vec<Vec<f64>> = (0..=valuation.request.schedule.end() - window.first).map(factors).collect();

        let steps = window.months().map(|month| {
            let wait = month - window.now;
            let mut savings = vec![0.0; factors[0].len()];
            for (term, amount) in spared(valuation, month) {
                let worth = amount * self.bond(wait, term, 0.0);
                savings.iter_mut().zip(&factors[term as usize]).for_each(|(saving, factor)| *saving += worth * factor);
            }
            let savings: Vec<f64> = savings.into_iter().map(valuation.net(month)).collect();
            let (survival, left) = (assumptions.survival(wait), window.last - month);
            let from = if assumptions.discount_to == DiscountTo::Today { 1.0 } else { self.curve.discount(wait) };
            let weight = survival * self.curve.discount(wait + left) / self.bond(wait, left, 0.0) / from;
            Step {
                worth: savings
                    .iter()
                    .zip(&factors[left as usize])
                    .map(|(saving, factor)| saving * weight / factor)
                    .collect(),
                saving: savings.into_iter().collect(),
                survival,
                balance: valuation.refinancing.balance((month - window.first) as usize),
                enough: f64::INFINITY,
            }
        });
        Problem { steps: steps.collect(), process, axis }
    }

    /// The one rate at which the remaining payments are worth what they are on the curve.
    fn offer(&self, valuation: &Valuation, month: i32, state: f64) -> f64 {
        let (flows, wait) = (spared(valuation, month), month - valuation.window.now);
        let on_curve: f64 = flows.iter().map(|&(term, amount)| amount * self.bond(wait, term, state)).sum();
        let at_switch = on_curve / self.bond(wait, flows[0].0, state);
        crate::math::solve(-0.5, 1.0, |rate| at_yield(&flows, rate) - at_switch)
    }

    fn first_saving(&self, valuation: &Valuation, rate: f64) -> f64 {
        let window = valuation.window;
        let state = bisect(-1.0, 1.0, |state| self.offer(valuation, window.first, state) > rate);
        at_yield(&spared(valuation, window.first), rate)
            * self.bond(window.first - window.now, window.notice_months, state)
    }

    fn unit(&self, valuation: &Valuation, state: f64) -> f64 {
        let term = valuation.window.last - valuation.window.now;
        self.bond(0, term, state) / self.bond(0, term, 0.0)
    }
}
