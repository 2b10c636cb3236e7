//! The plans of each question, and the verdict.

pub mod allowance;
pub mod averaging;
pub mod bauspar;
pub mod charts;
pub mod contract_types;
mod dear_offer;
pub mod debt;
pub mod decision_total;
pub mod duration;
pub mod follow_on;
pub mod leave;
mod loan_verdict;
pub mod next_home;
pub mod offers;
pub mod outlooks;
pub mod parts;
pub mod portions;
pub mod premium;
pub mod replay;
pub mod sharing;
pub mod spare_money;
pub mod stopping;
pub mod switch;
pub mod totals;
#[cfg_attr(not(feature = "web"), allow(dead_code))]
pub mod urgency;
pub mod variable;
pub mod verdict;

/// The quantile of the bad case: one future in twenty is worse.
const BAD_CASE: f64 = 0.95;
