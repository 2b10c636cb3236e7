//! What a contract is: the loan, its schedule, the borrower's right and its legal dates.

mod allowance;
mod loan;
mod notice;
mod right;
mod schedule;

pub use allowance::Allowance;
pub use loan::{Cents, Loan, Repayment};
pub use notice::Notice;
pub use right::{NoOption, Right, Window};
pub use schedule::Schedule;

#[cfg(test)]
pub use loan::example;
