//! The decisions.

pub mod contract_types;
pub mod entrants;
pub mod follow_on;
pub mod leave;
pub mod offers;
mod other_length;
pub mod outlooks;
pub mod parts;
pub mod portions;
pub mod replay;
pub mod spare_money;
pub mod switch;
