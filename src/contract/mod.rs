//! What a contract is: the loan, its schedule, the borrower's right and its legal dates.

mod account;
mod allowance;
mod amortisation;
mod annuity;
mod bauspar;
mod cents;
mod effective;
mod estimate;
mod loan;
mod notice;
mod own_notice;
mod rate_change;
mod repayment;
mod right;
mod schedule;
mod statement;
mod termination;

pub use allowance::Allowance;
pub use amortisation::{Amortisation, StatedBy};
pub use annuity::{annuity_share, compounded, future_value, months_to_pay_off, present_value};
pub use bauspar::Bauspar;
pub use cents::Cents;
pub use effective::{Agreed, Span, effective_rate, effective_rate_pct};
pub use loan::{Change, Due, Extra, KnownBalance, Loan, Vintage};
pub use notice::Notice;
pub use own_notice::{DAYS_IN_THE_POST, NoticeState, OwnNotice};
pub use rate_change::{RateChange, Trigger};
pub use repayment::Repayment;
pub use right::{NoOption, Right, Window};
pub use schedule::Schedule;
pub use statement::Line;
pub use termination::{FIX_END_NOTICE_MONTHS, VARIABLE_NOTICE_MONTHS};

#[cfg(test)]
pub use loan::example;
