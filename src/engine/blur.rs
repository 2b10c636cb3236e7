//! Expectations and interpolation on evenly spaced nodes.

use wide::f64x2;

/// The expectation after a normal shock. Holds the weights from the centre outwards.
pub struct Blur(Vec<f64>);

impl Blur {
    /// `deviation` is in cells.
    pub fn new(deviation: f64) -> Self {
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

    pub fn at(&self, values: &[f64], node: usize) -> f64 {
        let last = values.len() - 1;
        let both_sides = |cells: usize| values[node.saturating_sub(cells).min(last)] + values[(node + cells).min(last)];
        self.0
            .iter()
            .enumerate()
            .map(|(cells, weight)| weight * both_sides(cells) / if cells == 0 { 2.0 } else { 1.0 })
            .sum()
    }

    /// `at` for all nodes, eight at a time.
    pub fn apply(&self, values: &[f64]) -> Vec<f64> {
        const BATCH: usize = 8;
        let (reach, nodes, last) = (self.0.len() - 1, values.len(), values.len() - 1);
        let padded: Vec<f64> =
            (0..nodes + BATCH + 2 * reach).map(|at| values[at.saturating_sub(reach).min(last)]).collect();
        let mut blurred = Vec::with_capacity(nodes + BATCH);
        for node in (0..nodes).step_by(BATCH) {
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
        blurred.truncate(nodes);
        blurred
    }
}

/// Lagrange interpolation through the four nodes around `position`; flat beyond the axis.
#[inline(always)]
pub fn cubic(values: &[f64], position: f64) -> f64 {
    let last = values.len() - 1;
    let position = position.clamp(0.0, last as f64);
    let node = (position as usize).clamp(1, last - 2);
    let t = position - node as f64;
    let [a, b, c, d] = [values[node - 1], values[node], values[node + 1], values[node + 2]];
    b + t * ((c - b) + (t - 1.0) * (0.5 * (a + c - 2.0 * b) + (t + 1.0) * (d - a + 3.0 * (b - c)) * (1.0 / 6.0)))
}
