//! The repeated refinancing option: the right of the loan that replaces this one, of the loan that replaces that, and
//! so on. It is valued by backward induction over the market's state and the contract rate.

use super::axis::{Axis, CELLS, last_crossing};
use super::interpolation::cubic;
use super::kernel::TransitionKernel;
use crate::model::Process;

/// The induction runs on every fourth node of the problem's axis.
const STRIDE: usize = 4;
const NODES: usize = CELLS / STRIDE + 1;
/// The number of contract rates, between which values are interpolated by cubics.
const RATES: usize = 25;

/// What switching at one step pays, for each loan that may be running then.
pub struct StepPayoffs {
    /// The rate of a new loan in each state.
    pub offers: Vec<f64>,
    /// By contract rate, then by state: what switching saves after penalty and costs. It may stop
    /// short at the first state in which the offer is no lower.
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
    /// By step and contract rate: the state at or below which the loan is replaced.
    limits: Vec<[f64; RATES]>,
}

impl RepeatedOption {
    /// Solves for contract rates that span `rates`. `payoffs` is given a step, the states and the contract rates.
    pub fn solve(
        process: &Process,
        axis: Axis,
        rates: std::ops::RangeInclusive<f64>,
        gap: usize,
        payoffs: impl Fn(usize, &[f64], &[f64]) -> StepPayoffs,
    ) -> Self {
        let steps = process.means.len();
        let mut option = Self {
            gap,
            axis,
            lowest_rate: *rates.start(),
            rate_spacing: (rates.end() - rates.start()) / (RATES - 1) as f64,
            new_loan_values: vec![vec![0.0; NODES]; steps],
            limits: vec![[f64::MIN; RATES]; steps],
        };
        let rates: Vec<f64> = (0..RATES).map(|index| option.lowest_rate + index as f64 * option.rate_spacing).collect();
        let state = |node: f64| axis.state(node * STRIDE as f64);
        let states: Vec<f64> = (0..NODES).map(|node| state(node as f64)).collect();
        let kernel = |months: usize| {
            TransitionKernel::new(
                process.innovation_sd * process.variance_factor(months as i32).sqrt() / (axis.spacing * STRIDE as f64),
            )
        };
        let (monthly, across_gap) = (kernel(1), kernel(gap));
        let expect = |kernel: &TransitionKernel, from: usize, to: usize, layers: &[Vec<f64>]| -> Vec<Vec<f64>> {
            let [start, end] = [from, to].map(|step| axis.position(process.means[step]) / STRIDE as f64);
            let decay = process.decay((to - from) as i32);
            let back = |layer: &Vec<f64>| {
                let expected = kernel.apply(layer);
                if decay == 1.0 && start == end {
                    return expected;
                }
                (0..NODES).map(|node| cubic(&expected, end + decay * (node as f64 - start))).collect()
            };
            layers.iter().map(back).collect()
        };

        // What the rights are worth to a loan that has just been agreed, for the steps still to be solved.
        let mut locked = std::collections::VecDeque::new();
        let mut values = vec![vec![0.0; NODES]; RATES];
        for step in (0..steps).rev() {
            if step + 1 < steps {
                values = expect(&monthly, step, step + 1, &values);
            }
            let StepPayoffs { offers, savings, weight } = payoffs(step, &states, &rates);
            let unlocked = if gap > 1 && step + gap < steps { locked.pop_front() } else { None };
            if let Some(layers) = unlocked.as_ref().or((gap == 1).then_some(&values)) {
                option.new_loan_values[step] = option.along_offers(layers, &offers);
            }
            for (index, (layer, savings)) in values.iter_mut().zip(&savings).enumerate() {
                let limit = exercise(layer, savings, weight, &option.new_loan_values[step]);
                option.limits[step][index] = limit.map_or(f64::MIN, state);
            }
            if gap > 1 && step >= gap {
                locked.push_back(expect(&across_gap, step - gap, step, &values));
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
        cubic(&self.new_loan_values[step], self.axis.position(state) / STRIDE as f64).max(0.0)
    }

    /// This option with each value in a state that is higher by `by`. It has no exercise rule.
    pub fn moved(&self, by: f64) -> Self {
        Self { axis: self.axis.moved(by), new_loan_values: self.new_loan_values.clone(), limits: Vec::new(), ..*self }
    }

    /// The first step from `first` on at which a loan at this rate is replaced.
    #[inline]
    pub fn next_exercise(&self, first: usize, rate: f64, state: impl Fn(usize) -> f64) -> Option<usize> {
        let position = self.rate_position(rate);
        let cell = (position as usize).min(RATES - 2);
        let share = position - cell as f64;
        (first..self.limits.len()).find(|&step| {
            let limits = &self.limits[step];
            state(step) <= limits[cell] * (1.0 - share) + limits[cell + 1] * share
        })
    }
}

/// Raises `values` from the continuation value to that of the better choice. Returns the position of the boundary.
fn exercise(values: &mut [f64], savings: &[f64], weight: f64, next_right: &[f64]) -> Option<f64> {
    let margins: Vec<f64> = savings
        .iter()
        .zip(next_right)
        .zip(&*values)
        .map(|((saving, right), continuation)| weight * saving + right - continuation)
        .collect();
    let holds = |node: usize| savings[node] > 0.0 && margins[node] >= 0.0;
    for node in (0..savings.len()).filter(|&node| holds(node)) {
        values[node] += margins[node];
    }
    last_crossing(savings.len(), holds, &[&|node| margins[node], &|node| savings[node]])
}
