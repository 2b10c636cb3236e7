//! Models of the mortgage rate, and their calibration.

mod exp_vasicek;
mod process;

pub use exp_vasicek::{ExpVasicek, Fit, Unfit};
pub use process::Process;
