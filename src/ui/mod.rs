//! The page. Imports run one way: `views`, `components`, `query` and the `pool`, `state`, `wording`, `words`, `entry`,
//! `message`. The last four build without a browser, and the command line takes its form and its sentences from them.
//! The browser is reached through `dom` and `words::browser`, and the page's JavaScript through `host` and `lone_worker`.

#[cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]
pub mod entry;
#[cfg_attr(not(feature = "web"), allow(dead_code))]
pub mod message;
#[cfg_attr(not(feature = "web"), allow(dead_code))]
pub mod wording;
#[cfg_attr(not(feature = "web"), allow(dead_code))]
pub mod words;

// The scheduler is tested natively.
#[cfg(any(feature = "web", test))]
#[cfg_attr(not(feature = "web"), allow(dead_code))]
mod pool;

#[cfg(feature = "web")]
mod components;
#[cfg(feature = "web")]
mod dom;
#[cfg(feature = "web")]
mod field_words;
#[cfg(feature = "web")]
mod host;
#[cfg(feature = "web")]
mod lone_worker;
#[cfg(feature = "web")]
mod navigation;
#[cfg(feature = "web")]
mod page;
#[cfg(feature = "web")]
mod query;
#[cfg(feature = "web")]
mod state;
#[cfg(feature = "web")]
mod views;

#[cfg(feature = "web")]
pub use page::main;
