//! Results of simulation in a form that adds up, so that memory does not grow with the paths.

/// Sums over chunks of paths. A job's tally is the sum of its tasks' tallies, added in task order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tally(pub Vec<f64>);

/// A mean over paths, with its standard error.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Estimate {
    pub mean: f64,
    pub std_error: f64,
}

/// The counts of chunks and paths come first, then two sums for each quantity.
const HEADER: usize = 2;

impl Tally {
    pub fn add(&mut self, other: &[f64]) {
        self.0.resize(self.0.len().max(other.len()), 0.0);
        for (sum, part) in self.0.iter_mut().zip(other) {
            *sum += part;
        }
    }

    /// Takes in one chunk's totals, one for each quantity.
    pub fn record(&mut self, paths: usize, totals: &[f64]) {
        let paths = paths as f64;
        self.0.resize(HEADER + 2 * totals.len(), 0.0);
        self.0[0] += 1.0;
        self.0[1] += paths;
        for (sums, total) in self.0[HEADER..].chunks_exact_mut(2).zip(totals) {
            sums[0] += total;
            sums[1] += total * total / paths;
        }
    }

    pub fn paths(&self) -> usize {
        self.0.get(1).map_or(0, |&paths| paths as usize)
    }

    /// A quantity's mean. Its error is that of the chunks' means, since only chunks are independent of each other.
    pub fn estimate(&self, quantity: usize) -> Estimate {
        let Some(&[sum, squares]) = self.0.get(HEADER + 2 * quantity..HEADER + 2 * quantity + 2) else {
            return Estimate::default();
        };
        let (chunks, paths) = (self.0[0], self.0[1]);
        let variance = (squares - sum * sum / paths).max(0.0) / (chunks - 1.0).max(1.0) / paths;
        Estimate { mean: sum / paths, std_error: variance.sqrt() }
    }

    pub fn mean(&self, quantity: usize) -> f64 {
        self.estimate(quantity).mean
    }
}
