//! Plain Monte Carlo: the means of whatever a caller works out on each path.

use std::ops::Range;

use super::paths::{Paths, Row, Sampling, lane, members};
use super::tally::Tally;
use crate::model::Process;

pub struct MonteCarlo {
    means: Vec<f64>,
    paths: Paths,
}

impl MonteCarlo {
    pub fn new(process: Process, sampling: Sampling) -> Self {
        Self { paths: Paths::new(&process, 1.0, sampling), means: process.means }
    }

    pub fn tasks(&self) -> usize {
        self.paths.tasks()
    }

    /// Runs one task's paths. `outcome` is given the market's state at each step of a path, and adds what that leads to, to
    /// the totals of `width` quantities.
    pub fn run(&self, task: usize, width: usize, outcome: impl Fn(&[f64], &mut [f64])) -> Tally {
        let (mut tally, mut states) = (Tally::default(), Vec::new());
        for chunk in self.paths.chunks_of(task) {
            let mut totals = vec![0.0; width];
            let paths = self.paths.visit(chunk, |rows: &[Row], counted| {
                for path in members(counted) {
                    states.clear();
                    states.extend(self.means.iter().zip(rows).map(|(mean, row)| mean + f64::from(lane(row, path))));
                    outcome(&states, &mut totals);
                }
            });
            tally.record(paths, &totals);
        }
        tally
    }
}

/// A quantity's mean, and a histogram from which its quantiles are read.
pub struct Distribution {
    /// The place in a tally where its totals begin: the sum, then a count and a sum for each bin.
    pub offset: usize,
    /// The range that the bins span. One more bin takes everything above it.
    pub span: Range<f64>,
}

impl Distribution {
    const BINS: usize = 512;
    /// The number of a tally's quantities that one distribution takes.
    pub const WIDTH: usize = 1 + 2 * (Self::BINS + 1);
    /// Values this close count as equal.
    pub const TIE: f64 = 0.005;

    pub fn record(&self, value: f64, totals: &mut [f64]) {
        let Range { start, end } = self.span;
        let bin = if value >= end - Self::TIE {
            Self::BINS
        } else {
            ((Self::BINS as f64 * (value - start) / (end - start).max(Self::TIE)) as usize).min(Self::BINS - 1)
        };
        totals[self.offset] += value;
        totals[self.offset + 1 + 2 * bin] += 1.0;
        totals[self.offset + 2 + 2 * bin] += value;
    }

    /// The mean of the bin in which this share of all paths is reached.
    pub fn quantile(&self, tally: &Tally, level: f64) -> f64 {
        let mut share = 0.0;
        let bin = (0..=Self::BINS).map(|bin| self.offset + 1 + 2 * bin).find(|&count| {
            share += tally.mean(count);
            share >= level
        });
        bin.map_or(0.0, |count| tally.mean(count + 1) / tally.mean(count))
    }
}
