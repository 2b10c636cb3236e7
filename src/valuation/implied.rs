//! The market's valuation: the saving is what the remaining payments are worth on the simulated
//! curve, less the balance.

use super::{DiscountTo, Valuation};
use crate::engine::{Axis, Problem, Step};
use crate::math::solve;
use crate::model::{HullWhite, Process};

#[derive(Clone, Copy)]
struct Flow {
    /// Months from the day of notice.
    term: i32,
    amount: f64,
}

/// What a notice in `month` spares: the payments, less the balance.
fn spared(valuation: &Valuation, month: i32) -> Vec<Flow> {
    let (schedule, switch) = (&valuation.request.schedule, month + valuation.window.notice_months);
    let payments = schedule.rows.iter().filter(|row| row.month > switch).map(|row| (row.month, row.flow()));
    let balances =
        [(switch, -schedule.balance(switch).euros()), (schedule.end(), schedule.balance(schedule.end()).euros())];
    balances.into_iter().chain(payments).map(|(due, amount)| Flow { term: due - month, amount }).collect()
}

/// The worth of `flows` on the day of the switch, at one nominal rate.
fn at_yield(flows: &[Flow], rate: f64) -> f64 {
    let decay = libm::log1p(rate / 12.0);
    flows.iter().map(|&Flow { term, amount }| amount * libm::exp(-decay * f64::from(term - flows[0].term))).sum()
}

pub fn problem(valuation: &Valuation, model: &HullWhite, process: Process) -> Problem {
    let (window, assumptions) = (valuation.window, &valuation.request.setting.assumptions);
    let reach = 0.02 + 4.0 * process.deviation(process.means.len() - 1);
    let off_par = 2.0 * (valuation.request.loan.rate - model.curve.rate(10.0));
    let axis = Axis::new(&process, [off_par.min(0.0) - reach, off_par.max(0.0) + reach]);
    // A bond's price is its price in state zero times a factor that depends on its term alone.
    let factors = |term| {
        let loading = model.loading(term);
        axis.states().map(|state| libm::exp(-(loading * state).clamp(-25.0, 25.0))).collect()
    };
    let factors: Vec<Vec<f64>> = (0..=valuation.request.schedule.end() - window.first).map(factors).collect();

    let steps = window.months().map(|month| {
        let wait = month - window.now;
        let mut savings = vec![0.0; factors[0].len()];
        for Flow { term, amount } in spared(valuation, month) {
            let worth = amount * model.bond(wait, term, 0.0);
            savings.iter_mut().zip(&factors[term as usize]).for_each(|(saving, factor)| *saving += worth * factor);
        }
        let switch = month + window.notice_months;
        let charge = valuation.request.charge(switch, None);
        let annuity = if charge.loss.is_some() { valuation.annuity(switch, |_| 1.0) } else { 1.0 };
        let share = if month == window.first { valuation.refinancing.share_left() } else { 1.0 };
        let net = |saving: f64| {
            share * saving
                - charge.on_saving(share * saving, valuation.request.loan.rate, annuity)
                - assumptions.switching_cost
        };
        let savings: Vec<f64> = savings.into_iter().map(net).collect();
        let (survival, left) = (assumptions.survival(wait), window.last - month);
        let from = if assumptions.discount_to == DiscountTo::Today { 1.0 } else { model.curve.discount(wait) };
        let weight = survival * model.curve.discount(wait + left) / model.bond(wait, left, 0.0) / from;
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
    let steps = steps.collect();
    Problem::new(process, axis, steps)
}

/// The one rate at which the remaining payments are worth what they are on the curve.
pub fn offer(valuation: &Valuation, model: &HullWhite, month: i32, state: f64) -> f64 {
    let (flows, wait) = (spared(valuation, month), month - valuation.window.now);
    let on_curve: f64 = flows.iter().map(|&Flow { term, amount }| amount * model.bond(wait, term, state)).sum();
    let at_switch = on_curve / model.bond(wait, flows[0].term, state);
    solve(-0.5, 1.0, |rate| at_yield(&flows, rate) - at_switch)
}

/// The saving, before costs, of a notice in the window's first month at this offered rate.
pub fn first_saving(valuation: &Valuation, model: &HullWhite, rate: f64) -> f64 {
    let window = valuation.window;
    let discount = if window.notice_months == 0 {
        1.0
    } else {
        let state = solve(-1.0, 1.0, |state| offer(valuation, model, window.first, state) - rate);
        model.bond(window.first - window.now, window.notice_months, state)
    };
    at_yield(&spared(valuation, window.first), rate) * discount * valuation.refinancing.share_left()
}

/// Euros for each unit of worth, were today's state this one.
pub fn unit(valuation: &Valuation, model: &HullWhite, state: f64) -> f64 {
    let term = valuation.window.last - valuation.window.now;
    model.bond(0, term, state) / model.bond(0, term, 0.0)
}
