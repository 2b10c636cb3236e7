//! How fine the grids of a valuation are.

use crate::engine::{CELLS, REACH};

/// The standard deviations on each side of the mean that a coarse grid covers for a right that may repeat.
const NARROW_REACH: f64 = 3.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Precision {
    /// The only one on which paths can run.
    Full,
    /// For valuing many loans, each to 0.2 % or EUR 2.
    Rough,
    /// For a right that is only a small part of another's value, and for the trials of a search among many loans.
    Sketch,
}

pub(super) struct Grid {
    /// The number of cells on the axis of the market's state.
    pub cells: usize,
    /// The axis covers this many standard deviations on each side of the mean.
    pub reach: f64,
    /// The number of rates at which the ledger runs in each month. The most give a saving to a few euros.
    pub knots: usize,
    /// The number of cells on the axis of the repeated refinancing option.
    pub repeated_cells: usize,
}

impl Grid {
    /// By how many standard deviations the axis reaches above the states around the contract rate.
    pub fn headroom(&self) -> f64 {
        self.reach - NARROW_REACH
    }
}

impl Precision {
    /// The grid for a right that may repeat. Such a right is used after small moves of the market, so a coarse grid
    /// spends its cells near the mean.
    pub(super) fn grid(self, repeats: bool) -> Grid {
        let (cells, reach, knots) = match (self, repeats) {
            (Self::Full, _) => (CELLS, REACH, 25),
            (Self::Rough, false) => (256, REACH, 25),
            (Self::Sketch, false) => (128, REACH, 7),
            (Self::Rough, true) => (256, NARROW_REACH, 13),
            (Self::Sketch, true) => (256, NARROW_REACH, 7),
        };
        let repeated_cells = if self == Self::Full { 256 } else { 128 };
        Grid { cells, reach, knots, repeated_cells }
    }

    /// The precision of a search that solves the problem anew at each rate that it tries.
    pub fn for_search(self) -> Self {
        if self == Self::Full { self } else { Self::Sketch }
    }

    /// To within how much a search finds a rate.
    pub fn rate_tolerance(self) -> f64 {
        if self == Self::Sketch { 5e-5 } else { 4e-6 }
    }
}
