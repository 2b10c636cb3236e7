//! A very smooth function on the full axis, from its values at every eighth node. Polynomials through eight of those
//! give a sum of exponentials to about twelve digits.

use super::axis::{Axis, CELLS};

const STRIDE: usize = 8;
const POINTS: usize = 8;
/// This many coarse nodes lie under the axis, so that each polynomial is read in its middle.
const BELOW: usize = POINTS / 2 - 1;

pub struct Refinement {
    /// The states at which the function is needed.
    pub states: Vec<f64>,
    /// By coarse node, its Lagrange weights for the nodes of the middle cell.
    weights: [[f64; STRIDE]; POINTS],
}

impl Refinement {
    pub fn new(axis: Axis) -> Self {
        let state = |node: usize| axis.state((node as f64 - BELOW as f64) * STRIDE as f64);
        let weight = |point: usize, node: usize| -> f64 {
            let position = BELOW as f64 + node as f64 / STRIDE as f64;
            let others = (0..POINTS).filter(|&other| other != point);
            others.map(|other| (position - other as f64) / (point as f64 - other as f64)).product()
        };
        Self {
            states: (0..CELLS / STRIDE + POINTS).map(state).collect(),
            weights: std::array::from_fn(|point| std::array::from_fn(|node| weight(point, node))),
        }
    }

    /// The function at each node of the full axis, from its values at `states`.
    pub fn refine(&self, values: &[f64]) -> Vec<f64> {
        let mut refined = Vec::with_capacity(CELLS + STRIDE);
        for around in values.windows(POINTS) {
            let mut cell = [0.0; STRIDE];
            for (value, weights) in around.iter().zip(&self.weights) {
                cell.iter_mut().zip(weights).for_each(|(sum, weight)| *sum += weight * value);
            }
            refined.extend(cell);
        }
        refined.truncate(CELLS + 1);
        refined
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Process;

    #[test]
    fn a_long_bonds_price_is_refined_to_twelve_digits() {
        let process = Process { lead: 0.0, means: vec![0.0], ar_coefficient: 1.0, innovation_sd: 0.0 };
        let axis = Axis::new(&process, [-0.2, 0.2]);
        let (refinement, price) = (Refinement::new(axis), |state: f64| libm::exp(-20.0 * state));
        let refined = refinement.refine(&refinement.states.iter().copied().map(price).collect::<Vec<_>>());
        assert_eq!(refined.len(), CELLS + 1);
        for (found, state) in refined.into_iter().zip(axis.states()) {
            assert!((found / price(state) - 1.0).abs() < 1e-12, "{state}");
        }
    }
}
