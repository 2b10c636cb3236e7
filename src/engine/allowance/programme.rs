//! Dynamic programming over the rate and the balance, for any kind of loan.
//!
//! The second axis is the sum repaid early, valued at the first step. It changes only when the
//! borrower repays, so nothing is interpolated in between. One payment a year is made, of any size.

use super::terms::{Carry, Month, Terms, Valued, exercise_boundary};
use crate::math::at_most;
use crate::model::Lattice;

/// The excess at one step, by node and then by column, with this year's allowance still open and with it used.
struct Layer {
    open: Vec<f64>,
    used: Vec<f64>,
}

struct Programme<'a> {
    terms: &'a Terms,
    lattice: &'a Lattice,
    columns: usize,
    /// The euros repaid from one column to the next.
    spacing: f64,
}

pub fn value(terms: &Terms, lattice: &Lattice, cells: usize) -> Valued {
    let years =
        terms.months.iter().enumerate().filter(|(step, month)| month.ends_year || step + 1 == terms.months.len());
    let can_be_repaid: f64 = years.map(|(_, month)| terms.allowance / month.prepayment_factor.min(1.0)).sum();
    let owed = terms.months.iter().map(|month| month.balance / month.prepayment_factor).fold(0.0, f64::max);
    let (columns, reach) = if terms.allowance > 0.0 { (cells + 1, can_be_repaid.min(owed)) } else { (1, 1.0) };
    let programme = Programme { terms, lattice, columns, spacing: reach / cells as f64 };

    let layer = || Layer { open: vec![0.0; lattice.width * columns], used: vec![0.0; lattice.width * columns] };
    let (mut loan, mut scratch) = (layer(), Vec::new());
    // After notice, a loan at the market's rate with the same allowance takes over. Only where
    // savings earn less than that loan costs does it have any excess.
    let first_notice = terms.months.iter().position(|month| month.may_give_notice).unwrap_or(usize::MAX);
    let has_excess = terms.savings_gap != 0.0 || terms.tax_relief != 0.0;
    let mut successor = layer();
    // What the contract rate costs beyond the market's in each month of the notice period, per euro.
    let mut overlap = vec![vec![0.0; lattice.width]; terms.notice_months];
    let first_year_ends = terms.months.iter().position(|month| month.ends_year).unwrap_or(usize::MAX);
    let mut boundary = vec![None; terms.months.len()];

    for (step, month) in terms.months.iter().enumerate().rev() {
        let allowance = if step <= first_year_ends { terms.left_this_year } else { terms.allowance };
        programme.roll_back(step, &mut loan, &mut scratch, |_| terms.coupon);
        if step >= first_notice {
            if has_excess {
                programme.roll_back(step, &mut successor, &mut scratch, |rate| rate);
            }
            overlap = programme.overlap(step, &overlap);
            if month.may_give_notice {
                programme.give_notice(step, &mut loan, &successor, &overlap);
            }
            if has_excess {
                programme.repay(month, allowance, &mut successor);
            }
        }
        boundary[step] = programme.repay(month, allowance, &mut loan);
    }
    Valued { excess: loan.open[lattice.root() * columns], boundary }
}

impl Programme<'_> {
    fn balances(&self, step: usize) -> Vec<f64> {
        let month = &self.terms.months[step];
        (0..self.columns)
            .map(|column| (month.balance - column as f64 * self.spacing * month.prepayment_factor).max(0.0))
            .collect()
    }

    fn row<'a>(&self, values: &'a [f64], node: usize) -> &'a [f64] {
        &values[node * self.columns..][..self.columns]
    }

    #[inline(never)]
    fn roll_back(&self, step: usize, layer: &mut Layer, scratch: &mut Vec<f64>, coupon: impl Fn(f64) -> f64) {
        let balances = self.balances(step);
        let mut back = |values: &mut Vec<f64>| {
            scratch.clear();
            for (node, &rate) in self.lattice.rates[step].iter().enumerate() {
                let Carry { discount, excess: carry } = self.terms.carry(rate, coupon(rate));
                let [down, up] = self.lattice.next(step, node).map(|next| self.row(values, next));
                scratch.extend(
                    down.iter()
                        .zip(up)
                        .zip(&balances)
                        .map(|((down, up), owed)| 0.5 * discount * (down + up) + owed * carry),
                );
            }
            std::mem::swap(values, scratch);
        };
        back(&mut layer.open);
        if self.terms.months[step].ends_year { layer.used.clone_from(&layer.open) } else { back(&mut layer.used) }
    }

    /// What the contract rate costs beyond the market's for each euro, by month of the notice period and by node.
    fn overlap(&self, step: usize, later: &[Vec<f64>]) -> Vec<Vec<f64>> {
        let in_month = |month: usize| {
            let at_node = |(node, &rate): (usize, &f64)| {
                let (own, market) = (self.terms.carry(rate, self.terms.coupon), self.terms.carry(rate, rate));
                if month == 0 {
                    own.excess - market.excess
                } else {
                    own.discount * self.lattice.expect(step, node, &later[month - 1])
                }
            };
            self.lattice.rates[step].iter().enumerate().map(at_node).collect()
        };
        (0..later.len()).map(in_month).collect()
    }

    /// Gives notice wherever that lowers the excess. Repayments within the notice period are taken to save only the
    /// market's rate.
    #[inline(never)]
    fn give_notice(&self, step: usize, loan: &mut Layer, successor: &Layer, overlap: &[Vec<f64>]) {
        let balances: Vec<Vec<f64>> =
            (step..self.terms.months.len()).take(overlap.len()).map(|step| self.balances(step)).collect();
        let mut costs = vec![0.0; self.columns];
        for node in 0..self.lattice.width {
            costs.fill(self.terms.switching_cost);
            for (month, balances) in overlap.iter().zip(&balances) {
                costs.iter_mut().zip(balances).for_each(|(cost, owed)| *cost += month[node] * owed);
            }
            for (staying, leaving) in [(&mut loan.open, &successor.open), (&mut loan.used, &successor.used)] {
                for ((value, after), cost) in
                    staying[node * self.columns..].iter_mut().zip(self.row(leaving, node)).zip(&costs)
                {
                    *value = at_most(*value, after + cost);
                }
            }
        }
    }

    /// Uses the allowance wherever that lowers the excess. Returns the boundary for a borrower who has repaid nothing
    /// yet.
    #[inline(never)]
    fn repay(&self, month: &Month, allowance: f64, layer: &mut Layer) -> Option<f64> {
        if !month.may_repay || allowance <= 0.0 || self.columns == 1 {
            return None;
        }
        let last = self.columns - 1;
        let reach = (allowance / month.prepayment_factor / self.spacing).min(last as f64);
        let (whole, part) = (reach as usize, reach.fract());
        let mut gains = Vec::with_capacity(self.lattice.width);
        for (open, used) in layer.open.chunks_mut(self.columns).zip(layer.used.chunks(self.columns)) {
            let after_all = |column: usize| {
                let (near, far) = (used[(column + whole).min(last)], used[(column + whole + 1).min(last)]);
                near + part * (far - near)
            };
            gains.push(open[0] - after_all(0));
            // The excess has one trough along the balance. Where that is within reach, repay just so far.
            let (trough, least) = used
                .iter()
                .enumerate()
                .fold((0, used[0]), |best, (column, &value)| if value < best.1 { (column, value) } else { best });
            let within_reach = trough.saturating_sub(whole);
            for (column, value) in open[..within_reach].iter_mut().enumerate() {
                *value = at_most(*value, after_all(column));
            }
            open[within_reach..trough].iter_mut().for_each(|value| *value = at_most(*value, least));
        }
        exercise_boundary(&gains)
    }
}
