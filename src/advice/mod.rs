//! The decisions.

pub mod switch;
