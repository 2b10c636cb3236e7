//! Studies over many months of history, which only the command line runs.

mod estimate;
pub mod replay;
pub mod score;
pub mod threshold;
