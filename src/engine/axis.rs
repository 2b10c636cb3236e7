//! The grid of states, and functions that are tabulated on it.

use crate::model::Process;

/// The number of cells of the full axis.
pub const CELLS: usize = 1024;
pub const NODES: usize = CELLS + 1;

/// The full axis covers this many standard deviations on each side of the mean.
pub const REACH: f64 = 6.0;

/// Evenly spaced states. A *position* is a state in units of cells from the lowest node.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    low: f64,
    pub spacing: f64,
    /// The number of cells, at most [`CELLS`]. Only backward induction can work with fewer.
    pub cells: usize,
}

impl Axis {
    /// An axis that covers wherever the process goes, and the states `also`, in which a rule is wanted even if no path
    /// gets there. The first mean is a node, so that today's state needs no interpolation.
    pub fn new(process: &Process, also: [f64; 2]) -> Self {
        Self::with_cells(process, also, CELLS, REACH)
    }

    pub fn with_cells(process: &Process, also: [f64; 2], cells: usize, std_devs: f64) -> Self {
        let [mut low, mut high] = also;
        for (step, mean) in process.means.iter().enumerate() {
            let reach = std_devs * process.std_dev(step);
            (low, high) = (low.min(mean - reach), high.max(mean + reach));
        }
        let spacing = (high - low) / (cells - 1) as f64;
        let start = process.means[0];
        Self { low: start - ((start - low) / spacing).ceil() * spacing, spacing, cells }
    }

    pub fn state(self, position: f64) -> f64 {
        self.low + position * self.spacing
    }

    /// The same span in this many cells.
    pub fn coarsened(self, cells: usize) -> Self {
        Self { spacing: self.spacing * (self.cells as f64 / cells as f64), cells, ..self }
    }

    pub fn moved(self, by: f64) -> Self {
        Self { low: self.low + by, ..self }
    }

    pub fn top(self) -> f64 {
        self.state(self.cells as f64)
    }

    pub fn position(self, state: f64) -> f64 {
        (state - self.low) / self.spacing
    }

    pub fn states(self) -> impl Iterator<Item = f64> {
        (0..=self.cells).map(move |node| self.state(node as f64))
    }
}

/// A function of the state, given at the nodes and linear in between.
#[derive(Clone, Debug)]
pub struct Table(pub Box<[f32]>);

impl Table {
    #[inline]
    pub fn at(&self, position: f32) -> f32 {
        let nodes = &self.0;
        let cell = (position as usize).min(nodes.len() - 2);
        nodes[cell] + (position - cell as f32) * (nodes[cell + 1] - nodes[cell])
    }

    /// The values as an array, whose known length spares a hot loop its bounds checks.
    #[inline]
    pub fn on_full_axis(&self) -> &[f32; NODES] {
        self.0[..].try_into().expect("paths run on the full axis")
    }
}

impl FromIterator<f64> for Table {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Self(values.into_iter().map(|value| value as f32).collect())
    }
}

/// The position where the first of `margins` crosses zero, just above the highest node that `holds`.
pub fn last_crossing(nodes: usize, holds: impl Fn(usize) -> bool, margins: &[&dyn Fn(usize) -> f64]) -> Option<f64> {
    let node = (0..nodes).rev().find(|&node| holds(node))?;
    let crossings = margins.iter().filter_map(|margin| {
        let fall = margin(node) - margin((node + 1).min(nodes - 1));
        (fall > 0.0).then(|| (margin(node) / fall).clamp(0.0, 1.0))
    });
    Some(node as f64 + crossings.reduce(f64::min).unwrap_or(0.0))
}
