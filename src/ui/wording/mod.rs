//! The core's answers as sentences, the same for every view and for the command line. Nothing here chooses a verdict.

pub mod market;
pub mod next_step;
pub mod refusals;
pub mod target;
pub mod verdict;
