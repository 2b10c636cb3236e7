//! Optimal stopping on one Gaussian factor, by backward induction and by simulation.
//! Nothing here knows of countries or of JSON.

pub mod allowance;
mod axis;
mod blur;
mod experiment;
mod grid;
mod ladder;
mod paths;
pub mod premium;
mod problem;
mod sequel;
mod simulation;
mod sobol;
mod spline;
mod spot;
mod tally;

pub use axis::{Axis, CELLS, Table};
pub use experiment::{Distribution, Experiment, Path};
pub use grid::Solution;
pub use ladder::Ladder;
pub use paths::{Sampling, sample_paths};
pub use problem::{Problem, Step};
pub use sequel::{Choices, Sequel};
pub use simulation::{Outcome, Simulation};
pub use spline::Spline;
pub use tally::{Estimate, Tally};

#[cfg(test)]
mod tests;
