//! The JSON interface, as a program sees it.

mod allowance;
mod balance;
#[cfg(feature = "cli")]
mod book;
mod cases;
#[cfg(feature = "cli")]
mod command_line;
mod compare;
mod contracts;
mod coverage;
#[cfg(feature = "cli")]
mod data;
mod decide;
mod documents;
#[cfg(feature = "cli")]
mod fetch;
mod follow_on;
mod law;
mod lender;
mod markets;
mod notice;
mod nulls;
mod one_verdict;
mod outlook;
mod parts;
mod penalty;
#[cfg(feature = "cli")]
mod rate_sheet;
#[cfg(feature = "cli")]
mod record;
mod refusals;
#[cfg(feature = "cli")]
mod replay;
mod schedule;
mod spare_money;
mod support;
mod translations;
mod united_states;
mod unused;
mod value;
mod verdict;
mod yardstick;
mod yields;
