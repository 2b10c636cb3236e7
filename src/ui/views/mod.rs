//! The borrower's questions, one module each.

mod my_loan;

pub use my_loan::my_loan;
