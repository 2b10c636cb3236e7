//! Studies over many months of history, which only the command line runs.

pub mod score;
pub mod threshold;
