//! Backward induction: the optimal rule and its value.

use wide::f64x2;

use super::problem::{CELLS, NODES, Problem, Rule, Table, last_crossing};

#[derive(Clone, Debug)]
pub struct Solution {
    pub value: f64,
    pub rule: Rule,
    /// At each node, what the right is worth if it is not used at the first step.
    waiting: Vec<f64>,
}

impl Solution {
    pub fn new(problem: &Problem) -> Self {
        Self::with_income(problem, &[])
    }

    /// `income` holds, for each step or for none, the worth of letting that step pass.
    pub fn with_income(Problem { process, axis, steps }: &Problem, income: &[Table]) -> Self {
        let monthly = Blur::new(process.shock / axis.spacing);
        let expect = |index: usize, values: &[f64]| {
            let blurred = monthly.apply(values);
            let [from, to] = [index, index + 1].map(|step| axis.position(process.means[step]));
            (0..NODES).map(|node| cubic(&blurred, to + process.persistence * (node as f64 - from))).collect()
        };
        let start = axis.position(process.means[0]).round() as usize;
        let worths: Vec<&Table> = steps.iter().map(|step| &step.worth).collect();
        Self::induce(&worths, income, &expect, &|values| {
            Blur::new(process.deviation(0) / axis.spacing).at(values, start)
        })
    }

    /// The induction itself, under any law: `expect` takes the values after a step back to it, and
    /// `today` takes those of the first step back to today.
    pub fn induce(
        worths: &[&Table],
        income: &[Table],
        expect: &dyn Fn(usize, &[f64]) -> Vec<f64>,
        today: &dyn Fn(&[f64]) -> f64,
    ) -> Self {
        let mut values = vec![0.0; NODES];
        let mut waiting = vec![0.0; NODES];
        let mut boundaries = vec![None; worths.len()];
        for (index, worth) in worths.iter().enumerate().rev() {
            if index + 1 < worths.len() {
                waiting = expect(index, &values);
            }
            match income.get(index) {
                Some(income) => {
                    waiting.iter_mut().zip(income.0.iter()).for_each(|(value, &more)| *value += f64::from(more))
                }
                // A right is never worth less than nothing, whatever interpolation makes of it.
                None => waiting.iter_mut().for_each(|value| *value = value.max(0.0)),
            }
            let worth = |node: usize| f64::from(worth.0[node]);
            let margin = |node: usize| worth(node) - waiting[node];
            boundaries[index] = last_crossing(|node| worth(node) > 0.0 && margin(node) >= 0.0, margin);
            for (node, value) in values.iter_mut().enumerate() {
                // Nobody switches at a loss.
                *value = if worth(node) > 0.0 && margin(node) > 0.0 { worth(node) } else { waiting[node] };
            }
        }
        Self { value: today(&values), rule: Rule(boundaries), waiting }
    }

    /// What the right is worth at a position of the first step, to someone who lets that step pass.
    pub fn waiting(&self, position: f64) -> f64 {
        cubic(&self.waiting, position).max(0.0)
    }
}

/// The expectation after a normal shock. Holds the weights from the centre outwards.
struct Blur(Vec<f64>);

impl Blur {
    /// `deviation` is in cells.
    fn new(deviation: f64) -> Self {
        // A bell this narrow falls between the nodes; three weights still match its variance.
        if deviation < 0.8 {
            let variance = deviation * deviation;
            return Self(vec![1.0 - variance, 0.5 * variance]);
        }
        let density = |cells: usize| libm::exp(-0.5 * (cells * cells) as f64 / (deviation * deviation));
        let weights: Vec<f64> = (0..=(5.5 * deviation).ceil() as usize).map(density).collect();
        let total = 2.0 * weights.iter().sum::<f64>() - weights[0];
        Self(weights.iter().map(|weight| weight / total).collect())
    }

    fn at(&self, values: &[f64], node: usize) -> f64 {
        let both_sides =
            |cells: usize| values[node.saturating_sub(cells).min(CELLS)] + values[(node + cells).min(CELLS)];
        self.0
            .iter()
            .enumerate()
            .map(|(cells, weight)| weight * both_sides(cells) / if cells == 0 { 2.0 } else { 1.0 })
            .sum()
    }

    /// `at` for all nodes, eight at a time.
    fn apply(&self, values: &[f64]) -> Vec<f64> {
        const BATCH: usize = 8;
        let reach = self.0.len() - 1;
        let padded: Vec<f64> =
            (0..NODES + BATCH + 2 * reach).map(|at| values[at.saturating_sub(reach).min(CELLS)]).collect();
        let mut blurred = Vec::with_capacity(NODES + BATCH);
        for node in (0..NODES).step_by(BATCH) {
            let pairs = |window: &[f64]| [0, 2, 4, 6].map(|at| f64x2::from_array([window[at], window[at + 1]]));
            let mut sums = pairs(&padded[node + reach..][..BATCH]).map(|pair| pair * self.0[0]);
            let below = padded[node..node + reach + BATCH - 1].windows(BATCH).rev();
            let above = padded[node + reach + 1..].windows(BATCH);
            for ((weight, below), above) in self.0[1..].iter().zip(below).zip(above) {
                let (below, above) = (pairs(below), pairs(above));
                for lane in 0..sums.len() {
                    sums[lane] += (below[lane] + above[lane]) * *weight;
                }
            }
            blurred.extend(sums.iter().flat_map(|sum| sum.to_array()));
        }
        blurred.truncate(NODES);
        blurred
    }
}

/// Lagrange interpolation through the four nodes around `position`; flat beyond the axis.
fn cubic(values: &[f64], position: f64) -> f64 {
    let position = position.clamp(0.0, CELLS as f64);
    let node = (position as usize).clamp(1, CELLS - 2);
    let t = position - node as f64;
    let [a, b, c, d] = [values[node - 1], values[node], values[node + 1], values[node + 2]];
    b + t * ((c - b) + (t - 1.0) * (0.5 * (a + c - 2.0 * b) + (t + 1.0) * (d - a + 3.0 * (b - c)) * (1.0 / 6.0)))
}
