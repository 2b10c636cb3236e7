//! Models of the mortgage rate, and their calibration.

mod exp_vasicek;
mod hull_white;
mod normality;
mod process;

pub use exp_vasicek::{ExpVasicek, Fit, Unfit};
pub use hull_white::HullWhite;
pub use normality::Test;
pub use process::Process;
