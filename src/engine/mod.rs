//! Optimal stopping on one Gaussian factor, by backward induction and by simulation.
//! Nothing here knows of countries or of JSON.

pub mod allowance;
mod axis;
mod induction;
mod interpolation;
mod kernel;
mod monte_carlo;
mod paths;
pub mod premium;
mod problem;
mod refinement;
mod repeated_option;
mod simulation;
mod sobol;
mod spline;
mod tally;
mod thresholds;

pub use axis::{Axis, CELLS, REACH, Table};
pub use induction::Solution;
pub use monte_carlo::{Distribution, MonteCarlo};
pub use paths::{Sampling, sample_paths};
pub use problem::{Problem, Step};
pub use refinement::Refinement;
pub use repeated_option::{RepeatedOption, StepPayoffs};
pub use simulation::{Outcome, Simulation};
pub use spline::Spline;
pub use tally::{Estimate, Tally};
pub use thresholds::ThresholdGrid;

#[cfg(test)]
mod tests;
