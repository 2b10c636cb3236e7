//! A loan with an allowance as both methods see it, and what they find.

/// A step of the lattice, from the loan's side.
#[derive(Clone, Copy, Debug)]
pub struct Month {
    /// After that day's instalment, with no early repayment.
    pub balance: f64,
    /// By how much a euro repaid at the first step has lowered the balance by now.
    pub prepayment_factor: f64,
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

/// A month at one node.
pub(super) struct Carry {
    pub discount: f64,
    /// What it adds for each euro that is owed at the coupon.
    pub excess: f64,
}

impl Terms {
    pub fn with_allowance(&self, allowance: f64) -> Self {
        Self { allowance, left_this_year: allowance, ..self.clone() }
    }

    pub fn without_notice(mut self) -> Self {
        self.months.iter_mut().for_each(|month| month.may_give_notice = false);
        self
    }

    /// Repayable in full in any month.
    pub fn fully_callable(&self) -> Self {
        let months = self.months.iter().map(|&month| Month { may_give_notice: month.may_repay, ..month }).collect();
        Self { months, notice_months: 0, switching_cost: 0.0, ..self.with_allowance(0.0) }
    }

    #[inline]
    pub(super) fn carry(&self, rate: f64, coupon: f64) -> Carry {
        let savings = (rate - self.savings_gap).max(-0.05);
        let discount = 1.0 / (1.0 + savings);
        Carry { discount, excess: discount * (coupon * (1.0 - self.tax_relief) - savings) }
    }
}

/// Where `gain`, which falls from node to node, turns from positive to negative.
pub(super) fn exercise_boundary(gains: &[f64]) -> Option<f64> {
    let node = gains.iter().rposition(|&gain| gain > 0.0)?;
    Some(node as f64 + gains.get(node + 1).map_or(0.0, |next| gains[node] / (gains[node] - next)))
}
