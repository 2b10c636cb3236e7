//! A loan with a yearly allowance for repaying early, on a lattice.
//!
//! Both methods work with the *excess*: what the loan's payments are worth beyond its balance.
//! Repaying at par removes excess, so the borrower minimises it.

mod conversion;
mod programme;
mod terms;

pub use terms::{Month, Terms, Valued};

use crate::model::Lattice;

/// The usual number of cells for the balance in the dynamic programme. `docs/validation.md` shows the convergence.
pub const BALANCE_CELLS: usize = 100;

impl Terms {
    /// Values the loan: exactly where the conversion lattice applies, and by dynamic programming elsewhere.
    pub fn value(&self, lattice: &Lattice, cells: usize) -> Valued {
        if self.is_exact() { conversion::value(self, lattice) } else { programme::value(self, lattice, cells) }
    }

    /// Whether the conversion lattice applies, which takes an interest-only loan with no right but its allowance.
    pub fn is_exact(&self) -> bool {
        let last = self.months[self.months.len() - 1].balance;
        self.allowance > 0.0
            && self.months.iter().all(|month| {
                !month.may_give_notice
                    && month.prepayment_factor == 1.0
                    && (month.balance == last || (month.balance == 0.0 && !month.may_repay))
            })
    }
}

#[cfg(test)]
mod tests;
