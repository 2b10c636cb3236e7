//! The quote, the ledger, and a right to repay as the engines' stopping problem.

pub mod allowance;
mod assumptions;
mod first_switch;
mod historical;
mod implied;
pub mod lattice;
pub mod ledger;
mod new_right;
mod plans;
mod precision;
mod pricing;
mod problem;
mod quote;
mod repeated_option;
mod request;
mod rights;
mod steps;
#[cfg(test)]
mod tests;
mod timeline;

pub use assumptions::{Assumptions, DiscountTo, RefinancingRates};
pub use plans::{Moment, Plans, Switch};
pub use precision::Precision;
pub use quote::{MOST_FORWARD_MONTHS, Quotes, Tenor};
pub use request::{Conventions, Leaving, MOST_MONTHS_AHEAD, Offer, Request, Rights, Setting};
pub use steps::{NEAR_MONTHS, Valuation};
