//! Models of the mortgage rate, and their calibration.

mod bdt;
mod choice;
mod cir_vasicek;
mod exp_vasicek;
mod hull_white;
mod normality;
mod process;

pub use bdt::{Lattice, NotPositive, Swaption, Volatility};
pub use choice::{MOST_VOLATILITY_PCT, Model, ModelChoice, VasicekChoice, calibrate};
pub use cir_vasicek::CirVasicek;
pub use exp_vasicek::{ExpVasicek, Fit, Unfit};
pub use hull_white::HullWhite;
pub use normality::Test;
pub use process::Process;
