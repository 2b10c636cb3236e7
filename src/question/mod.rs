//! Requests and answers, one module a question.

pub mod allowance;
pub mod backtest;
pub mod book;
pub mod calibration;
pub mod compare;
mod context;
pub mod contract_types;
pub mod curve;
pub mod dates;
pub mod decide;
pub mod document;
pub mod duration;
pub mod follow_on;
mod job;
pub mod penalty;
pub mod premium;
pub mod request;
pub mod robustness;
pub mod schedule;
#[cfg(feature = "cli")]
pub mod schema;
pub mod series;
pub mod spare_money;
mod table;
pub mod used;
pub mod value;
pub mod values;
mod version;
mod whole;
#[cfg(feature = "form")]
mod write;

#[cfg(feature = "form")]
pub use write::write;
// Each program uses only some of these.
#[cfg_attr(not(all(feature = "cli", feature = "web")), allow(unused_imports))]
pub use {
    context::{Context, Question},
    job::{Job, Progress, sum_tasks},
    table::{ALL_QUESTIONS, FIRST_QUESTIONS, Questions, answer, finish, prepare},
    version::LATEST_VERSION,
    whole::Whole,
};
