//! The premium that pays a lender for a loan that can be refinanced free of charge (Caspari 2018).
//!
//! All cash flows are discounted at the rate of the regular loan, so that this loan's profit is nil.

mod hedge;
mod optimal;
mod product;
mod scenario;
mod simulation;

pub use optimal::{Grid, Restriction};
pub use product::{Product, Shape};
pub use scenario::{Behaviour, Pilot, Scenario};
pub use simulation::Plan;
