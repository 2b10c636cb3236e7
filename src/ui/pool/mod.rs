//! The pool of Web Workers. The main thread only hands out tasks and adds up their tallies.

mod scheduler;
#[cfg(feature = "web")]
mod workers;

#[cfg(feature = "web")]
pub use workers::{News, Ticket, submit};
