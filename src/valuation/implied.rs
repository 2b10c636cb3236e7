//! The market's valuation: the saving is what the remaining payments are worth on the simulated curve, less the
//! balance. The borrower's margin moves that curve. On it a fix of any length is worth par, so the length is no gain.

use super::ledger::Borrower;
use super::plans::Switch;
use super::{DiscountTo, Tenor, Valuation};
use crate::engine::{Axis, Problem, Refinement, Step};
use crate::math::solve;
use crate::model::{HullWhite, Process};

#[derive(Clone, Copy)]
struct Flow {
    /// The months from the day of notice to the payment.
    term: f64,
    amount: f64,
}

/// The cash flows that a notice at a step spares: each month's balance with its interest, less that balance a month
/// before. Tax relief, the chance of moving and a start between due dates each scale them down.
fn spared(valuation: &Valuation, step: usize, borrower: Borrower) -> Vec<Flow> {
    let (request, starts) = (valuation.request, valuation.timeline.opening(step).starts);
    let (notice, staying) = (valuation.window.notice_months, borrower.staying(1.0));
    let (mut share, mut returned) = ((1.0 - borrower.tax_relief) * borrower.staying(notice.into()), 0.0);
    let flows = (0..=valuation.rest(step)).map(|month| {
        let balance = request.schedule.balance(starts.month + month).euros();
        let counts = if month == valuation.rest(step) {
            0.0
        } else if month == 0 {
            1.0 - starts.fraction
        } else {
            1.0
        };
        let lent = share * counts * balance;
        let amount = returned - lent;
        (share, returned) = (share * staying, lent * (1.0 + request.schedule.rate_after(starts.month + month) / 12.0));
        Flow { term: f64::from(notice + month) - starts.fraction, amount }
    });
    flows.collect()
}

/// The present value of `flows` on the day of the first, at one nominal rate.
fn at_yield(flows: &[Flow], rate: f64) -> f64 {
    let discount = 1.0 / (1.0 + rate / 12.0);
    flows.iter().rev().fold(0.0, |later, flow| later * discount + flow.amount)
}

/// The model on a curve whose nominal rates are higher by a margin.
fn with_margin(valuation: &Valuation, model: &HullWhite, margin: f64) -> HullWhite {
    let yearly = 1.0 + model.curve.rate(f64::from(valuation.rest(0)) / 24.0);
    let monthly = libm::pow(yearly, 1.0 / 12.0) + margin / 12.0;
    HullWhite { curve: model.curve.shifted(libm::pow(monthly, 12.0) - yearly), ..model.clone() }
}

/// The stopping problem for a single switch, under the Hull-White model.
pub fn problem(valuation: &Valuation, model: &HullWhite, process: Process) -> Problem {
    let (market, model, request) = (model, with_margin(valuation, model, valuation.quotes.margin), valuation.request);
    let (setting, borrower, last) = (&request.setting, request.setting.borrower(), process.means.len() - 1);
    let reach = 0.02 + 4.0 * process.std_dev(last);
    let rate = request.rate();
    let off_par = 2.0 * (rate - model.curve.rate(10.0));
    let axis = Axis::new(&process, [off_par.min(0.0) - reach, off_par.max(0.0) + reach]);
    let refinement = Refinement::new(axis);
    // A bond's price is its price in state zero times a factor that depends on its term alone.
    let factors = |term: f64| -> Vec<f64> {
        let loading = model.loading(term);
        refinement.states.iter().map(|state| libm::exp(-(loading * state).clamp(-25.0, 25.0))).collect()
    };
    // Only a first step that is today has other terms than the second, and then the state is nil.
    let first_term = f64::from(valuation.window.notice_months) - valuation.timeline.opening(1).starts.fraction;
    let by_flow: Vec<_> = (0..=valuation.rest(0) + 1).map(|month| factors(first_term + f64::from(month))).collect();

    let steps = (0..=last).map(|step| {
        let wait = process.lead + step as f64;
        let on_curve = |model: &HullWhite, borrower| {
            let flows = spared(valuation, step, borrower);
            let mut savings = vec![0.0; refinement.states.len()];
            for ((flow, price), factors) in flows.iter().zip(model.bonds(wait, flows[0].term)).zip(&by_flow) {
                let present_value = flow.amount * price;
                savings.iter_mut().zip(factors).for_each(|(saving, factor)| *saving += present_value * factor);
            }
            refinement.refine(&savings)
        };
        let (mut savings, (charge, _), flat) =
            (on_curve(&model, borrower), valuation.charge(step), valuation.flat_charges(step));
        savings.iter_mut().for_each(|saving| *saving -= flat.lent + borrower.outlay(flat));
        if charge.loss.is_some() {
            // The lender's loss is the saving without the borrower's tax, moving and margin.
            let losses = on_curve(&with_margin(valuation, market, valuation.lenders_margin(step)), Borrower::default());
            let annuity = valuation.annuity(valuation.timeline.opening(step).starts.month, |_| 1.0);
            for (saving, loss) in savings.iter_mut().zip(losses) {
                *saving -= charge.on_saving(loss, rate, annuity) * (1.0 - borrower.relief_on_charges);
            }
        }
        let (survival, left) = (valuation.survival(step), last - step);
        let discount = |months: f64| model.curve.discount_years(months / 12.0);
        let from = if setting.assumptions.discount_to == DiscountTo::Today { 1.0 } else { discount(wait) };
        let weight = survival * discount(wait + left as f64) / model.bond(wait, left as f64, 0.0) / from;
        Step {
            exercise_value: savings
                .iter()
                .zip(refinement.refine(&factors(left as f64)))
                .map(|(saving, factor)| saving * weight / factor)
                .collect(),
            saving: savings.into_iter().collect(),
            survival,
            balance: valuation.balance(step),
            sufficient_saving: f64::INFINITY,
        }
    });
    let steps = steps.collect();
    Problem::new(process, axis, steps)
}

/// By how much the curve's rate for the new loan's length lies above that for the rest of the fix.
pub fn for_length(valuation: &Valuation, step: usize) -> f64 {
    let starts = valuation.wait() + step as i32 + valuation.window.notice_months;
    let rate = |length: i32| valuation.quotes.rate(starts, Tenor::spot(length), 0.0);
    rate(valuation.term(step)) - rate(valuation.rest(step))
}

/// The market's rate for a new loan: the one at which the remaining payments are worth what they are on the curve.
pub fn market_rate(valuation: &Valuation, model: &HullWhite, step: usize, state: f64) -> f64 {
    let (flows, wait) = (spared(valuation, step, Borrower::default()), valuation.timeline.opening(step).wait);
    let on_curve: f64 = flows.iter().map(|&Flow { term, amount }| amount * model.bond(wait, term, state)).sum();
    let at_switch = on_curve / model.bond(wait, flows[0].term, state);
    solve(-0.5, 1.0, |rate| at_yield(&flows, rate) - at_switch) + for_length(valuation, step)
}

/// What the first switch saves on the day of notice, after the charges that are `lent`.
pub fn first_saving(valuation: &Valuation, model: &HullWhite, lent: f64) -> f64 {
    let (quote, date) = (valuation.quote_today(&valuation.quotes), valuation.timeline.first);
    let rate = quote - for_length(valuation, 0);
    let at_due_date = at_yield(&spared(valuation, 0, valuation.request.setting.borrower()), rate);
    let at_switch = at_due_date * (1.0 + rate / 12.0) / (1.0 + (1.0 - date.starts.fraction) * rate / 12.0);
    let to_notice =
        with_margin(valuation, model, valuation.quotes.margin).bond(date.wait, valuation.window.notice_months, 0.0);
    // The curve knows nothing of an offer that is a one-off, so the ledger says what that adds.
    let choice = valuation.choice(0);
    let one_off =
        choice.saving(Switch { rate: valuation.rate, ..Switch::to(quote) }) - choice.saving(Switch::to(quote));
    (at_switch - lent) * to_notice + one_off
}
