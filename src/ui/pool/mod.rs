//! The pool of Web Workers. The main thread only hands out tasks and adds up their results.

mod scheduler;
#[cfg(feature = "web")]
mod workers;

#[cfg(feature = "web")]
pub use scheduler::BACKGROUND;
#[cfg(feature = "web")]
pub use workers::{Deferred, News, Ticket, submit, submit_after};
