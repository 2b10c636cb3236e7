//! The repeated refinancing option: the right of the loan that replaces this one, of the loan that replaces that, and
//! so on. It is valued by backward induction over the market's state and the contract rate.

use super::axis::{Axis, last_crossing};
use super::interpolation::{CubicStencil, cubic};
use super::kernel::TransitionKernel;
use crate::math::at_least;
use crate::model::Process;

/// The number of contract rates, between which values are interpolated by cubics.
const RATES: usize = 25;

/// What switching at one step pays, for each loan that may be running then.
pub struct StepPayoffs {
    /// The rate of a new loan in each state.
    pub offers: Vec<f64>,
    /// By contract rate, then by state: what switching saves after penalty and costs. It may stop
    /// short from the first state on that saves nothing.
    pub savings: Vec<Vec<f64>>,
    /// The factor that turns this step's money into a contribution to today's value.
    pub weight: f64,
}

#[derive(Clone, Debug)]
pub struct RepeatedOption {
    /// The months from one notice to the next that is possible.
    pub gap: usize,
    axis: Axis,
    lowest_rate: f64,
    rate_spacing: f64,
    /// By step and node: the value of the right of a loan that is agreed then, at that state's offer.
    new_loan_values: Vec<Vec<f64>>,
    /// By contract rate and step: the state at or below which the loan is replaced.
    limits: Vec<Vec<f64>>,
}

impl RepeatedOption {
    /// Solves for contract rates that span `rates`, on `axis` coarsened to this many `cells`. `payoffs` is given a step,
    /// the states and the contract rates.
    pub fn solve(
        process: &Process,
        axis: Axis,
        rates: std::ops::RangeInclusive<f64>,
        cells: usize,
        gap: usize,
        payoffs: impl Fn(usize, &[f64], &[f64]) -> StepPayoffs,
    ) -> Self {
        let (steps, nodes, axis) = (process.means.len(), cells + 1, axis.coarsened(cells));
        let mut option = Self {
            gap,
            axis,
            lowest_rate: *rates.start(),
            rate_spacing: (rates.end() - rates.start()) / (RATES - 1) as f64,
            new_loan_values: vec![vec![0.0; nodes]; steps],
            limits: vec![vec![f64::MIN; steps]; RATES],
        };
        let rates: Vec<f64> = (0..RATES).map(|index| option.lowest_rate + index as f64 * option.rate_spacing).collect();
        let states: Vec<f64> = axis.states().collect();
        let kernel = |months: usize| {
            TransitionKernel::new(process.innovation_sd * process.variance_factor(months as i32).sqrt() / axis.spacing)
        };
        let (monthly, across_gap) = (kernel(1), kernel(gap));
        let mut scratch = Vec::new();
        let mut expect = |kernel: &TransitionKernel, from: usize, to: usize, layers: &mut [Vec<f64>]| {
            layers.iter_mut().for_each(|layer| kernel.apply_in_place(layer, &mut scratch));
            let [start, end] = [from, to].map(|step| axis.position(process.means[step]));
            let decay = process.decay((to - from) as i32);
            // A random walk's mean stays on its node.
            if decay == 1.0 && start == end {
                return;
            }
            let mean = |node: usize| CubicStencil::new(nodes, end + decay * (node as f64 - start));
            let means: Vec<CubicStencil> = (0..nodes).map(mean).collect();
            for layer in layers {
                scratch.clear();
                scratch.extend(means.iter().map(|mean| mean.read(layer)));
                layer.copy_from_slice(&scratch);
            }
        };

        // What the rights are worth to a loan that has just been agreed, for the steps still to be solved.
        let mut locked = std::collections::VecDeque::new();
        let mut values = vec![vec![0.0; nodes]; RATES];
        // The loans at lower rates than this one are never replaced in the steps solved so far, and are worth nil.
        let mut lowest_replaced = RATES;
        for step in (0..steps).rev() {
            if step + 1 < steps {
                expect(&monthly, step, step + 1, &mut values[lowest_replaced..]);
            }
            let StepPayoffs { offers, savings, weight } = payoffs(step, &states, &rates);
            let unlocked = if gap > 1 && step + gap < steps { locked.pop_front() } else { None };
            if let Some(layers) = unlocked.as_ref().or((gap == 1).then_some(&values)) {
                option.new_loan_values[step] = option.along_offers(layers, &offers);
            }
            for (index, (layer, savings)) in values.iter_mut().zip(&savings).enumerate() {
                let limit = exercise(layer, savings, weight, &option.new_loan_values[step]);
                if let Some(position) = limit {
                    (option.limits[index][step], lowest_replaced) = (axis.state(position), lowest_replaced.min(index));
                }
            }
            if gap > 1 && step >= gap {
                let mut layers = values.clone();
                expect(&across_gap, step - gap, step, &mut layers[lowest_replaced..]);
                locked.push_back(layers);
            }
        }
        option
    }

    fn rate_position(&self, rate: f64) -> f64 {
        ((rate - self.lowest_rate) / self.rate_spacing).clamp(0.0, (RATES - 1) as f64)
    }

    /// Each state's value for a loan at that state's offer.
    fn along_offers(&self, layers: &[Vec<f64>], offers: &[f64]) -> Vec<f64> {
        let at_node = |(node, &offer): (usize, &f64)| {
            let position = self.rate_position(offer);
            let first = (position as usize).clamp(1, RATES - 3) - 1;
            cubic(&[0, 1, 2, 3].map(|index| layers[first + index][node]), position - first as f64).max(0.0)
        };
        offers.iter().enumerate().map(at_node).collect()
    }

    /// What the right of a loan agreed at a step adds to today's value, in a state.
    pub fn value(&self, step: usize, state: f64) -> f64 {
        at_least(cubic(&self.new_loan_values[step], self.axis.position(state)), 0.0)
    }

    /// The state under which a new loan's right is worth nothing at a step, since no later rate can be lower.
    pub fn lowest_state_of_value(&self, step: usize) -> f64 {
        match self.new_loan_values[step].iter().position(|&value| value > 0.0).unwrap_or(self.axis.cells) {
            0..=3 => f64::NEG_INFINITY,
            node => self.axis.state((node - 2) as f64),
        }
    }

    /// This option with each value in a state that is higher by `by`. It has no exercise rule.
    pub fn moved(&self, by: f64) -> Self {
        Self { axis: self.axis.moved(by), new_loan_values: self.new_loan_values.clone(), limits: Vec::new(), ..*self }
    }

    /// The first step from `first` on at which a loan at this rate is replaced, on a path with these states by step.
    #[inline]
    pub fn next_exercise(&self, first: usize, rate: f64, states: &[f64]) -> Option<usize> {
        let position = self.rate_position(rate);
        let cell = (position as usize).min(RATES - 2);
        let share = position - cell as f64;
        let limits = self.limits[cell].get(first..)?.iter().zip(&self.limits[cell + 1][first..]);
        let is_reached = |((low, high), state): ((&f64, &f64), &f64)| *state <= low * (1.0 - share) + high * share;
        Some(first + limits.zip(states.get(first..)?).position(is_reached)?)
    }
}

/// Raises `values` from the continuation value to that of the better choice. Returns the position of the boundary.
fn exercise(values: &mut [f64], savings: &[f64], weight: f64, next_right: &[f64]) -> Option<f64> {
    let margin = |node: usize| weight * savings[node] + next_right[node] - values[node];
    let holds = |node: usize| savings[node] > 0.0 && margin(node) >= 0.0;
    let boundary = last_crossing(savings.len(), holds, &[&margin, &|node| savings[node]])?;
    for ((value, &saving), right) in values.iter_mut().zip(savings).zip(next_right) {
        let exercised = if saving > 0.0 { weight * saving + right } else { *value };
        *value = at_least(exercised, *value);
    }
    Some(boundary)
}
