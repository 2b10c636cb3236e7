//! Models of the mortgage rate, and their calibration.

mod exp_vasicek;
mod normality;
mod process;

pub use exp_vasicek::{ExpVasicek, Fit, Unfit};
pub use normality::Test;
pub use process::Process;
