//! Expectations after a normal innovation, on evenly spaced nodes.

use wide::bytemuck::cast;
use wide::f64x2;

/// This many nodes are worked out together.
const BATCH: usize = 8;
/// Values that differ by less than this count as level.
const LEVEL: f64 = 1e-12;

/// The chances of moving by 0, 1, 2, … cells to either side.
pub struct TransitionKernel(Vec<f64>);

impl TransitionKernel {
    /// The kernel of a normal innovation whose standard deviation is given in cells.
    pub fn new(std_dev: f64) -> Self {
        // A bell this narrow falls between the nodes; three weights still match its variance.
        if std_dev < 0.8 {
            let variance = std_dev * std_dev;
            return Self(vec![1.0 - variance, 0.5 * variance]);
        }
        let density = |cells: usize| libm::exp(-0.5 * (cells * cells) as f64 / (std_dev * std_dev));
        let weights: Vec<f64> = (0..=(5.5 * std_dev).ceil() as usize).map(density).collect();
        let total = 2.0 * weights.iter().sum::<f64>() - weights[0];
        Self(weights.iter().map(|weight| weight / total).collect())
    }

    /// The expectation of `values` from one node.
    pub fn at(&self, values: &[f64], node: usize) -> f64 {
        let last = values.len() - 1;
        let both_sides = |cells: usize| values[node.saturating_sub(cells).min(last)] + values[(node + cells).min(last)];
        self.0
            .iter()
            .enumerate()
            .map(|(cells, weight)| weight * both_sides(cells) / if cells == 0 { 2.0 } else { 1.0 })
            .sum()
    }

    /// The expectation of `values` from every node.
    pub fn apply(&self, values: &[f64]) -> Vec<f64> {
        let mut expected = values.to_vec();
        self.apply_in_place(&mut expected, &mut Vec::new());
        expected
    }

    /// Replaces `values` with their expectations, working in `padded`. The level stretches at both ends stay as they are.
    pub fn apply_in_place(&self, values: &mut [f64], padded: &mut Vec<f64>) {
        let (reach, nodes) = (self.0.len() - 1, values.len());
        let [lowest, highest] = [values[0], values[nodes - 1]];
        let Some(first) = values.iter().position(|value| (value - lowest).abs() > LEVEL) else { return };
        let last = values.iter().rposition(|value| (value - highest).abs() > LEVEL).unwrap_or(0);
        padded.clear();
        padded.resize(reach, lowest);
        padded.extend_from_slice(values);
        padded.resize(nodes + BATCH + 2 * reach, highest);
        for node in (first.saturating_sub(reach)..nodes.min(last + reach + 1)).step_by(BATCH) {
            let expected = convolve_batch(&self.0, &padded[node..node + 2 * reach + BATCH]);
            match values[node..].first_chunk_mut() {
                Some(batch) => *batch = expected,
                None => values[node..].copy_from_slice(&expected[..nodes - node]),
            }
        }
    }
}

/// The expectations from one batch of nodes. The sums are spelled out, since a build that inlines little would call
/// each iterator and closure, and take five times as long.
#[expect(clippy::needless_range_loop)]
fn convolve_batch(weights: &[f64], around: &[f64]) -> [f64; BATCH] {
    #[inline(always)]
    fn pairs(values: &[f64], from: usize) -> [f64x2; 4] {
        let &[a, b, c, d, e, f, g, h] = &values[from..from + BATCH] else { unreachable!() };
        cast([a, b, c, d, e, f, g, h])
    }
    let reach = weights.len() - 1;
    let (centre, weight) = (pairs(around, reach), cast::<_, f64x2>([weights[0]; 2]));
    let mut sums = [centre[0] * weight, centre[1] * weight, centre[2] * weight, centre[3] * weight];
    for cells in 1..weights.len() {
        let (below, above) = (pairs(around, reach - cells), pairs(around, reach + cells));
        let weight: f64x2 = cast([weights[cells], weights[cells]]);
        sums = [
            sums[0] + (below[0] + above[0]) * weight,
            sums[1] + (below[1] + above[1]) * weight,
            sums[2] + (below[2] + above[2]) * weight,
            sums[3] + (below[3] + above[3]) * weight,
        ];
    }
    cast(sums)
}
