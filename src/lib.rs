//! What the right to repay a mortgage early is worth, and when to use it.
//!
//! The library's interface is one function, [`answer`], which takes and gives the JSON that
//! `docs/json.md` describes.

mod advice;
mod calendar;
#[cfg(feature = "cli")]
mod cli;
mod contract;
mod engine;
#[cfg(all(feature = "cli", any(fuzzing, test)))]
pub mod fuzz;
mod json;
mod law;
mod market;
mod math;
mod messages;
mod model;
#[cfg(any(feature = "worker", test))]
#[cfg_attr(not(feature = "worker"), allow(dead_code))]
mod orders;
mod question;
mod refusal;
mod spelling;
#[cfg(feature = "cli")]
mod studies;
mod terms;
#[cfg(feature = "form")]
mod ui;
mod valuation;
#[cfg(feature = "worker")]
mod worker;

pub use refusal::Refusal;

/// Answers a JSON request with JSON, taking what it leaves out from the bundled market data.
///
/// # Errors
///
/// A request that is malformed or beyond a limit is refused at once, naming the field.
///
/// ```
/// let request = r#"{"version": 2, "question": "dates", "loan": {
///     "amount": 100000, "rate_pct": 3, "paid_out": "2007-11-15", "fixed_years": 15,
///     "repayment": {"type": "annuity", "initial_pct": 2}}}"#;
/// assert!(prepay::answer(request)?.contains(r#""first_notice":"2017-11-16""#));
///
/// let refusal = prepay::answer(&request.replace("100000", "-5")).unwrap_err();
/// assert_eq!(refusal.field(), "loan.amount");
/// # Ok::<(), prepay::Refusal>(())
/// ```
pub fn answer(request: &str) -> Result<String, Refusal> {
    question::answer(request, market::Snapshot::bundled())
}

/// Entry points of this package's own programs. They are no part of the library's interface.
#[doc(hidden)]
pub mod programs {
    #[cfg(feature = "cli")]
    pub use crate::cli::main as cli;
    #[cfg(feature = "web")]
    pub use crate::ui::main as app;
    #[cfg(feature = "worker")]
    pub use crate::worker::Engine;
}

/// Settings under which a property test tries the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config { cases, rng_seed: RngSeed::Fixed(489), failure_persistence: None, ..Config::default() }
}
