//! A loan with a yearly allowance for repaying early, on a lattice.
//!
//! Both methods work with the *excess*: what the loan's payments are worth beyond its balance.
//! Repaying at par removes excess, so the borrower minimises it.

mod conversion;
mod programme;

use crate::model::Lattice;

/// A step of the lattice, from the loan's side.
#[derive(Clone, Copy, Debug)]
pub struct Month {
    /// After that day's instalment, with no early repayment.
    pub balance: f64,
    /// By how much a euro repaid at the first step has lowered the balance by now.
    pub effect: f64,
    pub may_repay: bool,
    /// Whether the next step belongs to a new year.
    pub ends_year: bool,
    /// Whether notice on the whole loan may be given.
    pub may_give_notice: bool,
}

#[derive(Clone, Debug)]
pub struct Terms {
    /// Until the fix ends.
    pub months: Vec<Month>,
    /// Monthly.
    pub coupon: f64,
    /// What may be repaid in a year, and what is left of that in the first.
    pub allowance: f64,
    pub left_this_year: f64,
    pub notice_months: usize,
    pub switching_cost: f64,
    /// The share of interest that tax relief gives back.
    pub tax_relief: f64,
    /// By how much the return on savings lies under the lattice's rate, monthly.
    pub savings_gap: f64,
}

#[derive(Clone, Debug)]
pub struct Valued {
    pub excess: f64,
    /// For a borrower who has repaid nothing yet: at each step, the node at or below which to repay.
    /// It is fractional where the decision turns between two nodes.
    pub boundary: Vec<Option<f64>>,
}

/// Cells for the balance in the dynamic programme. `docs/validation.md` shows the convergence.
pub const BALANCE_CELLS: usize = 100;

impl Terms {
    /// Exact where the conversion lattice applies, and by dynamic programming elsewhere.
    pub fn value(&self, lattice: &Lattice, cells: usize) -> Valued {
        if self.is_exact() { conversion::value(self, lattice) } else { programme::value(self, lattice, cells) }
    }

    /// An interest-only loan with no other right.
    pub fn is_exact(&self) -> bool {
        let last = self.months[self.months.len() - 1].balance;
        self.allowance > 0.0
            && self.months.iter().all(|month| {
                !month.may_give_notice
                    && month.effect == 1.0
                    && (month.balance == last || (month.balance == 0.0 && !month.may_repay))
            })
    }

    #[inline]
    fn carry(&self, rate: f64, coupon: f64) -> Carry {
        let savings = (rate - self.savings_gap).max(-0.05);
        let discount = 1.0 / (1.0 + savings);
        Carry { discount, excess: discount * (coupon * (1.0 - self.tax_relief) - savings) }
    }
}

/// A month at one node.
struct Carry {
    discount: f64,
    /// What it adds for each euro that is owed at the coupon.
    excess: f64,
}

/// Where `gain`, which falls from node to node, turns from positive to negative.
fn turning_point(gains: &[f64]) -> Option<f64> {
    let node = gains.iter().rposition(|&gain| gain > 0.0)?;
    Some(node as f64 + gains.get(node + 1).map_or(0.0, |next| gains[node] / (gains[node] - next)))
}

#[cfg(test)]
mod tests;
