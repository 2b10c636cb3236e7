//! Optimal stopping on one Gaussian factor, by backward induction and by simulation.
//! Nothing here knows of countries or of JSON.

pub mod allowance;
mod blur;
mod course;
mod grid;
mod ladder;
mod paths;
pub mod premium;
mod problem;
mod race;
mod refinancing;
mod sequel;
mod simulation;
mod sobol;
mod spot;
mod tally;
mod watch;

pub use course::{Course, Leg, Runner, Switch};
pub use grid::Solution;
pub use ladder::Ladder;
pub use paths::{Sampling, sample_paths};
pub use problem::{Axis, CELLS, Problem, Step, Table};
pub use race::{Race, Standing, Team};
pub use refinancing::Refinancing;
pub use sequel::{Choices, Sequel};
pub use simulation::{Outcome, Simulation};
pub use tally::{Estimate, Tally};
pub use watch::Watch;

#[cfg(test)]
mod tests;
