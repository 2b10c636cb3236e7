//! Backward induction: the optimal rule and its value.

use wide::f64x2;

use super::problem::{CELLS, NODES, Problem, Rule, last_crossing};

#[derive(Clone, Debug)]
pub struct Solution {
    pub value: f64,
    pub rule: Rule,
    /// At each node, what the right is worth if it is not used at the first step.
    waiting: Vec<f64>,
}

impl Solution {
    pub fn new(problem: &Problem) -> Self {
        let Problem { process, axis, steps } = problem;
        let monthly = Blur::new(process.shock / axis.spacing);
        let mut values = vec![0.0; NODES];
        let mut waiting = vec![0.0; NODES];
        let mut boundaries = vec![None; steps.len()];
        for (index, step) in steps.iter().enumerate().rev() {
            if let Some(&next) = process.means.get(index + 1) {
                let blurred = monthly.apply(&values);
                let (from, to) = (axis.position(process.means[index]), axis.position(next));
                for (node, value) in waiting.iter_mut().enumerate() {
                    *value = cubic(&blurred, to + process.persistence * (node as f64 - from)).max(0.0);
                }
            }
            let worth = |node: usize| f64::from(step.worth.0[node]);
            let margin = |node: usize| worth(node) - waiting[node];
            boundaries[index] = last_crossing(|node| worth(node) > 0.0 && margin(node) >= 0.0, margin);
            for (node, value) in values.iter_mut().enumerate() {
                *value = worth(node).max(waiting[node]);
            }
        }
        let start = axis.position(process.means[0]).round() as usize;
        let value = Blur::new(process.deviation(0) / axis.spacing).at(&values, start);
        Self { value, rule: Rule(boundaries), waiting }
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
