//! The page. Imports run one way: `views`, `components`, `query` and the `pool`, `state` and `words`, `entry`,
//! `message`. The last two, `refusals` and the pool's scheduler build without a browser, so they are tested natively.
//! The command line takes the form and its link from `entry`.
//! The browser is reached through `dom` and `intl`, and the page's JavaScript through `host` and `lone_worker`.

#[cfg_attr(not(feature = "web"), allow(dead_code, unused_imports))]
pub mod entry;
#[cfg_attr(not(feature = "web"), allow(dead_code, unused_imports, unused_macros))]
mod message;
#[cfg(any(feature = "web", test, fuzzing))]
#[cfg_attr(not(feature = "web"), allow(dead_code))]
mod pool;
#[cfg(any(feature = "web", test, fuzzing))]
#[cfg_attr(not(feature = "web"), allow(dead_code))]
mod refusals;

#[cfg(feature = "web")]
mod components;
#[cfg(feature = "web")]
mod dom;
#[cfg(feature = "web")]
mod field_words;
#[cfg(feature = "web")]
mod host;
#[cfg(feature = "web")]
mod intl;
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
mod words;

#[cfg(feature = "web")]
pub use page::main;
