//! The decisions.

pub mod contract_types;
pub mod leave;
pub mod offers;
mod other_length;
pub mod outlooks;
pub mod replay;
pub mod switch;
