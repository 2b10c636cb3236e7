//! The JSON interface, as a program sees it.
#![cfg(not(target_arch = "wasm32"))]

mod cases;
#[cfg(feature = "cli")]
mod command_line;
#[cfg(feature = "cli")]
mod data;
mod refusals;
mod schedule;
mod support;
mod translations;
mod value;
