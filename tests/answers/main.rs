//! The JSON interface, as a program sees it.

#[cfg(feature = "cli")]
mod advise;
mod allowance;
mod averaging;
mod balance;
mod bauspar;
#[cfg(feature = "cli")]
mod book;
#[cfg(feature = "cli")]
mod book_exports;
mod cases;
#[cfg(feature = "cli")]
mod command_line;
mod compare;
mod contracts;
mod coverage;
#[cfg(feature = "cli")]
mod data;
mod dear_offer;
mod decide;
mod documents;
#[cfg(feature = "cli")]
mod fetch;
mod follow_on;
mod law;
mod lender;
mod markets;
mod next_home;
mod notice;
mod nulls;
mod one_verdict;
mod outlook;
mod parts;
mod pay_down;
mod penalty;
mod rate_changes;
#[cfg(feature = "cli")]
mod rate_sheet;
#[cfg(feature = "cli")]
mod record;
mod refusals;
#[cfg(feature = "cli")]
mod replay;
mod schedule;
mod spare_money;
mod statement;
mod support;
mod translations;
mod united_states;
mod unused;
mod value;
mod variable;
mod verdict;
mod yardstick;
mod yields;
