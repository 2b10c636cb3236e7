//! A loan with an allowance as both methods see it, and what they find.

/// One month of the loan, which is one step of the lattice.
#[derive(Clone, Copy, Debug)]
pub struct Month {
    /// The balance after this month's instalment, with no early repayment.
    pub balance: f64,
    /// By how much a euro repaid at the first step has lowered the balance by this month.
    pub prepayment_factor: f64,
    pub may_repay: bool,
    /// Whether the next step belongs to a new year.
    pub ends_year: bool,
    /// Whether notice on the whole loan may be given.
    pub may_give_notice: bool,
}

#[derive(Clone, Debug)]
pub struct Terms {
    /// The months from today until the fix ends.
    pub months: Vec<Month>,
    /// The loan's monthly rate.
    pub coupon: f64,
    /// The euros that may be repaid in a year.
    pub allowance: f64,
    /// What is left of the allowance in the first year.
    pub left_this_year: f64,
    pub notice_months: usize,
    pub switching_cost: f64,
    /// The share of interest that tax relief gives back.
    pub tax_relief: f64,
    /// By how much the monthly return on savings lies under the lattice's rate.
    pub savings_gap: f64,
}

#[derive(Clone, Debug)]
pub struct Valued {
    /// What the loan's payments are worth beyond its balance, for a borrower who repays optimally.
    pub excess: f64,
    /// The node at or below which to repay at each step, for a borrower who has repaid nothing yet. It is fractional
    /// where the decision turns between two nodes.
    pub boundary: Vec<Option<f64>>,
}

/// What one month at one node does to the excess.
pub(super) struct Carry {
    pub discount: f64,
    /// The excess that the month adds for each euro that is owed at the coupon.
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

    /// These terms for a loan that can be repaid in full in any month, free of charge.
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

/// The fractional node at which the gain, which falls from node to node, turns from positive to negative.
pub(super) fn exercise_boundary(gains: &[f64]) -> Option<f64> {
    let node = gains.iter().rposition(|&gain| gain > 0.0)?;
    Some(node as f64 + gains.get(node + 1).map_or(0.0, |next| gains[node] / (gains[node] - next)))
}
