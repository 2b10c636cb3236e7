//! Wosnitza's valuation: a forecast of the ten-year rate, and today's curve for discounting.

use super::plans::Switch;
use super::{Tenor, Valuation};
use crate::engine::{Axis, Problem, Spline, Table};
use crate::law::Charge;
use crate::model::{Forecast, Process};

/// Savings are tabulated up to this far above the loan's rate and today's. Nobody switches beyond that.
const HEADROOM: f64 = 0.015;

/// The stopping problem for a single switch, under a forecast.
pub fn problem(valuation: &Valuation, forecast: &dyn Forecast, process: Process) -> Problem {
    let (quotes, setting) = (&valuation.quotes, &valuation.request.setting);
    // The rule must be found around the contract rate, however far off today's rate is.
    let [low, high] = forecast.span(valuation.highest_rate().max(0.001) - quotes.mark_up(valuation.tenor(0)).min(0.0));
    let grid = valuation.grid();
    let beyond = grid.headroom() * process.std_dev(process.means.len() - 1);
    let axis = Axis::with_cells(&process, [low, high + beyond], grid.cells, grid.reach);
    let ten_year_rates: Vec<f64> = axis.states().map(|state| forecast.rate(state)).collect();

    let steps = (0..valuation.timeline.steps).map(|step| {
        let savings = Savings::new(valuation, forecast, step, ten_year_rates[0]);
        let trigger = setting.assumptions.floor_trigger;
        let sufficient_saving =
            if trigger > 0.0 { f64::from(savings.tabulate(&[savings.at_floor]).0[0]) - trigger } else { f64::INFINITY };
        valuation.step(step, savings.tabulate(&ten_year_rates), sufficient_saving)
    });
    let steps = steps.collect();
    Problem::new(process, axis, steps)
}

/// What a switch at one step saves, by the ten-year rate. The ledger runs at a few rates, between which its results
/// are smooth. A penalty's caps and its floor at nil are not, so they are applied afterwards.
struct Savings<'a> {
    valuation: &'a Valuation<'a>,
    /// The ten-year rate at which the quote reaches the floor.
    at_floor: f64,
    /// The saving after those charges that join the debt and do not depend on rates.
    gross: Spline,
    /// The cost of the charges that are paid from the pocket and do not depend on rates.
    flat_cost: f64,
    charge: Charge,
    loss: Option<LendersLoss>,
}

/// The loss that a penalty makes good, by the ten-year rate.
struct LendersLoss {
    amount: Spline,
    /// What that amount takes from the saving. That is the amount itself, unless it joins the debt.
    carried: Spline,
}

impl<'a> Savings<'a> {
    fn new(valuation: &'a Valuation<'a>, forecast: &dyn Forecast, step: usize, lowest_rate: f64) -> Self {
        let (quotes, setting) = (&valuation.quotes, &valuation.request.setting);
        let (choice, (charge, _), flat) =
            (valuation.choice(step), valuation.charge(step), valuation.flat_charges(step));
        let (tenor, renewal) = (valuation.tenor(step), choice.renewal());
        let (mark_up, renewal_mark_up) = (quotes.mark_up(tenor), quotes.mark_up(Tenor::spot(renewal.length)));
        let at_floor = (quotes.floor - mark_up).max(lowest_rate);
        let rates = at_floor..=(valuation.highest_rate() - mark_up).max(setting.market.rate).max(at_floor) + HEADROOM;
        let knots = Spline::knots(&rates, valuation.grid().knots);

        let switch_at = |&rate: &f64| {
            let expected =
                if renewal.length > 0.0 { forecast.expected(rate, tenor.ahead + renewal.after) } else { rate };
            Switch {
                rate: quotes.at(rate, mark_up),
                renewal_rate: quotes.at(expected, renewal_mark_up),
                lent: flat.lent,
            }
        };
        let mut switches: Vec<Switch> = knots.iter().map(switch_at).collect();
        let gross = choice.savings(&switches);

        let loss = charge.loss.map(|_| {
            // The lender's rate for the rest of the fix lies this far above the ten-year rate.
            let spread = quotes.spread(valuation.rest(step).into()) + valuation.lenders_margin(step);
            let lenders_rates: Vec<f64> = knots.iter().map(|rate| rate + spread).collect();
            let amounts = charge.losses_at(&lenders_rates, |rates| choice.lenders_losses(rates));
            let carried = if charge.joins_debt() {
                switches.iter_mut().zip(&amounts).for_each(|(switch, amount)| switch.lent += amount);
                gross.iter().zip(choice.savings(&switches)).map(|(gross, net)| gross - net).collect()
            } else {
                amounts.clone()
            };
            LendersLoss { amount: Spline::through(&knots, amounts), carried: Spline::through(&knots, carried) }
        });
        let (gross, flat_cost) = (Spline::through(&knots, gross), setting.borrower().outlay(flat));
        Self { valuation, at_floor, gross, flat_cost, charge, loss }
    }

    /// The savings at these rising ten-year rates.
    fn tabulate(&self, rates: &[f64]) -> Table {
        let Self { valuation, gross, flat_cost, charge, .. } = self;
        match &self.loss {
            None => Spline::tabulate([gross], rates, |[gross]| gross - flat_cost),
            Some(LendersLoss { amount, carried }) => {
                Spline::tabulate([gross, amount, carried], rates, |[gross, loss, carried]| {
                    gross - flat_cost - valuation.cost_of_loss(charge, loss, carried)
                })
            }
        }
    }
}
