//! The conversion lattice of Kuijpers and Schotman (2006), for interest-only loans.
//!
//! Their contract with `n` allowances left is here the right to call, `n` times and at most once a
//! year, one allowance's worth of the plain loan. Their equations 8 to 11 follow by scaling.

use super::terms::{Carry, Terms, Valued, exercise_boundary};
use crate::model::Lattice;

pub fn value(terms: &Terms, lattice: &Lattice) -> Valued {
    let (width, balance) = (lattice.width, terms.months[terms.months.len() - 1].balance);
    // More allowances than years cannot be used (their equation 1).
    let years = 1 + terms.months.iter().filter(|month| month.ends_year).count();
    let count = (balance / terms.allowance).min(years as f64);
    let most = (count - 1e-9).ceil().max(1.0) as usize;

    // Per euro: the plain loan's excess, and the rights' value with this year's open or used.
    let mut plain = vec![0.0; width];
    let mut open = vec![vec![0.0; width]; most + 1];
    let mut used = open.clone();
    let (mut excess, mut boundary) = (vec![0.0; width], vec![None; terms.months.len()]);
    for (step, month) in terms.months.iter().enumerate().rev() {
        let carries: Vec<Carry> = lattice.rates[step].iter().map(|&rate| terms.carry(rate, terms.coupon)).collect();
        let back = |later: &[f64], owed: f64| -> Vec<f64> {
            carries
                .iter()
                .enumerate()
                .map(|(node, carry)| carry.discount * lattice.expect(step, node, later) + owed * carry.excess)
                .collect()
        };
        (plain, excess) = (back(&plain, 1.0), back(&excess, month.balance));
        open = open.iter().map(|later| back(later, 0.0)).collect();
        used = if month.ends_year { open.clone() } else { used.iter().map(|later| back(later, 0.0)).collect() };
        for left in (1..=most).filter(|_| month.may_repay) {
            let gains: Vec<f64> =
                (0..width).map(|node| plain[node] + used[left - 1][node] - open[left][node]).collect();
            open[left].iter_mut().zip(&gains).for_each(|(value, gain)| *value += gain.max(0.0));
            if left == most {
                boundary[step] = exercise_boundary(&gains);
            }
        }
    }

    // Cut the allowance into thin slices. Each has a whole number of calls, and this year's open or
    // used; so fractions of either are exact mixtures of the whole cases.
    let (extra, unused) = (count - (most - 1) as f64, (terms.left_this_year / terms.allowance).min(1.0));
    let root = lattice.root();
    let rights = extra.min(unused) * open[most][root]
        + (extra - unused).max(0.0) * used[most][root]
        + (unused - extra).max(0.0) * open[most - 1][root]
        + (1.0 - extra.max(unused)) * used[most - 1][root];
    Valued { excess: excess[root] - terms.allowance * rights, boundary }
}
