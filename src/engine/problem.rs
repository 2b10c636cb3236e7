//! The stopping problem as tables, which is all that the two engines see of a loan.

use std::sync::Arc;

use super::Sequel;
use crate::model::Process;

pub const CELLS: usize = 1024;
pub const NODES: usize = CELLS + 1;

/// Standard deviations that the axis covers on each side of the mean.
const REACH: f64 = 6.0;

/// Evenly spaced states. A *position* is a state in units of cells from the lowest node.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    low: f64,
    pub spacing: f64,
    /// At most [`CELLS`]. Only the grid can work with fewer.
    pub cells: usize,
}

impl Axis {
    /// Covers wherever the process goes, and the states `also`, in which a rule is wanted even
    /// if no path gets there. The first mean is a node, so that today's state needs no interpolation.
    pub fn new(process: &Process, also: [f64; 2]) -> Self {
        Self::with_cells(process, also, CELLS)
    }

    pub fn with_cells(process: &Process, also: [f64; 2], cells: usize) -> Self {
        let [mut low, mut high] = also;
        for (step, mean) in process.means.iter().enumerate() {
            let reach = REACH * process.deviation(step);
            (low, high) = (low.min(mean - reach), high.max(mean + reach));
        }
        let spacing = (high - low) / (cells - 1) as f64;
        let start = process.means[0];
        Self { low: start - ((start - low) / spacing).ceil() * spacing, spacing, cells }
    }

    pub fn state(self, position: f64) -> f64 {
        self.low + position * self.spacing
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

    /// The values for a hot loop, to which a known length spares the checks.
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

/// A month in which the right can be used.
#[derive(Clone, Debug)]
pub struct Step {
    /// What using it saves, in that month's money. It must not rise with the state.
    pub saving: Table,
    /// The saving's contribution to the value: discounted, and weighted by `survival`.
    pub worth: Table,
    /// The chance that the borrower gets this far.
    pub survival: f64,
    /// The balance that thresholds are shares of.
    pub balance: f64,
    /// Above this saving so little more can be gained that every threshold counts as met.
    pub enough: f64,
}

impl Step {
    /// A step whose discount factor is the same in every state.
    pub fn new(saving: Table, discount: f64, survival: f64, balance: f64, enough: f64) -> Self {
        let worth = saving.0.iter().map(|&saving| f64::from(saving) * discount * survival).collect();
        Self { saving, worth, survival, balance, enough }
    }

    /// Adds to the worth what using the right gains in every state.
    pub fn add_worth(&mut self, more: f64) {
        if more != 0.0 {
            self.worth.0.iter_mut().for_each(|worth| *worth += more as f32);
        }
    }

    /// The worth of another amount that depends on the saving.
    pub fn weigh(&self, amount: impl Fn(f64) -> f64) -> Table {
        // Where the saving is nil it does not show the weight, and the last one seen serves.
        let mut weight = self.survival;
        let nodes = self.saving.0.iter().zip(self.worth.0.iter()).map(|(&saving, &worth)| {
            weight = if saving == 0.0 { weight } else { f64::from(worth / saving) };
            weight * amount(saving.into())
        });
        nodes.collect()
    }
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub process: Process,
    pub axis: Axis,
    pub steps: Vec<Step>,
    /// The right of the loans that follow, where it is counted. It is part of each step's worth.
    pub sequel: Option<Arc<Sequel>>,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// For each step, the position at or below which the right is used, if there is one.
    pub boundaries: Vec<Option<f64>>,
}

impl Problem {
    pub fn new(process: Process, axis: Axis, steps: Vec<Step>) -> Self {
        Self { process, axis, steps, sequel: None }
    }

    /// Adds to each step what the new loan's right is worth.
    pub fn with_sequel(mut self, sequel: Sequel) -> Self {
        for (index, step) in self.steps.iter_mut().enumerate() {
            // Where the switch saves nothing, nobody makes it.
            let reach = step.saving.0.iter().rposition(|&saving| saving > 0.0).map_or(0, |last| last + 2);
            for (worth, state) in step.worth.0.iter_mut().zip(self.axis.states()).take(reach) {
                *worth += sequel.worth(index, state) as f32;
            }
        }
        Self { sequel: Some(Arc::new(sequel)), ..self }
    }

    /// Use the right once it saves `share` of the balance, or `enough`; never at a loss.
    pub fn threshold_rule(&self, share: f64) -> Rule {
        let boundary = |step: &Step| {
            let wanted = (share * step.balance).min(step.enough).max(f64::MIN_POSITIVE);
            let margin = |node: usize| f64::from(step.saving.0[node]) - wanted;
            last_crossing(step.saving.0.len(), |node| margin(node) >= 0.0, &[&margin])
        };
        Rule { boundaries: self.steps.iter().map(boundary).collect() }
    }

    /// The largest share of the balance that a rule ever waits for.
    pub fn highest_share(&self, rule: &Rule) -> f64 {
        let shares = self
            .steps
            .iter()
            .zip(&rule.boundaries)
            .filter_map(|(step, boundary)| Some(f64::from(step.saving.at((*boundary)? as f32)) / step.balance));
        shares.fold(0.0, f64::max)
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
