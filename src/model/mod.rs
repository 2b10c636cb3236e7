//! Models of the mortgage rate, and their calibration.

mod bdt;
mod cir_vasicek;
pub mod exp_vasicek;
pub mod forward_rates;
mod hull_white;
mod kind;
mod normality;
mod outlook;
mod process;
pub mod random_walk;

pub use bdt::{Lattice, NotPositive, Swaption, Volatility};
pub use cir_vasicek::CirVasicek;
pub use exp_vasicek::{ExpVasicek, Fit, calibrate};
pub use hull_white::HullWhite;
pub use kind::{Dynamics, Forecast, Kind};
pub use normality::Test;
pub use outlook::{KINDS, Model, Outlook};
pub use process::Process;
