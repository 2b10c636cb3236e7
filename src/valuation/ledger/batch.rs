//! Many plans through one ledger at once. Each month of one plan has to wait for the last, but the months of
//! different plans can be worked out side by side.

use wide::bytemuck::cast;
use wide::f64x2;

use super::{Event, Ledger, Yardstick};

/// The debts of two plans, with their monthly rates, their tax relief and the present value of what has been paid.
struct Pair {
    debt: f64x2,
    rate: f64x2,
    relief: f64x2,
    paid: f64x2,
}

impl Ledger<'_> {
    /// What each of these plans costs up to the horizon. They must differ only in the rates and sums of their events,
    /// and keep the payments as they are.
    pub fn costs_of<const EVENTS: usize>(
        &self,
        plans: impl Iterator<Item = [(f64, Event); EVENTS]>,
        horizon: f64,
    ) -> Vec<f64> {
        if self.closed_form_instalment().is_some() {
            return plans.map(|plan| self.follow(&plan, horizon).cost()).collect();
        }
        let plans: Vec<_> = plans.collect();
        let mut ledgers = vec![*self; plans.len()];
        for (index, &(time, _)) in plans[0].iter().enumerate().filter(|(_, (time, _))| *time <= horizon) {
            run_all_until(&mut ledgers, time);
            ledgers.iter_mut().zip(&plans).for_each(|(ledger, plan)| ledger.book(plan[index].1));
        }
        run_all_until(&mut ledgers, horizon);
        ledgers.iter().map(Ledger::cost).collect()
    }
}

/// Runs ledgers that stand at one time up to another. Of their books, it keeps only what their cost needs.
fn run_all_until(ledgers: &mut [Ledger], time: f64) {
    let mut open: Vec<&mut Ledger> = ledgers.iter_mut().filter(|ledger| ledger.debt > 0.0).collect();
    let Some(&&mut Ledger { yardstick, payments, month, .. }) = open.first() else { return };
    let whole_months = month + 1..time as usize;
    if !whole_months.is_empty() {
        open.iter_mut().for_each(|ledger| ledger.close_month());
        let pair = |two: &[&mut Ledger]| {
            let of = |figure: fn(&Ledger) -> f64| cast([figure(two[0]), figure(two[two.len() - 1])]);
            Pair {
                debt: of(|one| one.debt),
                rate: of(|one| one.rate / 12.0),
                relief: of(|one| one.relief),
                paid: of(|one| one.books.paid),
            }
        };
        let mut pairs: Vec<Pair> = open.chunks(2).map(pair).collect();
        for month in whole_months.clone() {
            close_month(&mut pairs, yardstick, month, payments.due_after(month));
        }
        for (index, ledger) in open.iter_mut().enumerate() {
            let Pair { debt, paid, .. } = pairs[index / 2];
            (ledger.debt, ledger.books.paid) = (debt.to_array()[index % 2], paid.to_array()[index % 2]);
            ledger.month = whole_months.end;
        }
    }
    open.iter_mut().for_each(|ledger| ledger.run_until(time));
}

/// Does for each pair what `Ledger::close_month` does. A debt that is paid off stays nil and costs nothing more.
#[inline(always)]
fn close_month(pairs: &mut [Pair], Yardstick { weights, moving, .. }: &Yardstick, month: usize, due: f64) {
    let weight = weights[month + 1] / (1.0 - moving);
    let [due, weight, moving] = [due, weight, *moving].map(f64x2::splat);
    for pair in pairs {
        let interest = pair.debt * pair.rate;
        let owed = pair.debt + interest;
        let paid = due.fast_min(owed);
        pair.debt = owed - paid;
        pair.paid += weight * (paid - pair.relief * interest + moving * pair.debt);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::super::{Borrower, Payments};
    use super::*;
    use crate::market::Curve;

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn plans_cost_together_what_each_does_alone(
            payments in prop::collection::vec(0.0..1500.0, 300), tax_relief in 0.0..0.5, moving in 0.0..0.2,
            terms in prop::collection::vec((-3e4..3e4, -0.01..0.09, 0.0..0.09), 1..8),
            times in [0.0..300.0_f64, 0.0..300.0, 0.0..300.0], on_due_dates: bool, taxes_financed_charges: bool,
        ) {
            let [one, other, horizon] = times.map(|time| if on_due_dates { time.floor() } else { time });
            let curve = Curve::try_from(vec![[1.0, 2.0], [20.0, 4.0]]).unwrap();
            let yardstick = Yardstick::new(&curve, Borrower { tax_relief, moving, taxes_financed_charges, ..Borrower::default() }, 0.4, 300);
            let ledger = yardstick.open(1e5, 0.04, Payments::Listed(&payments));
            let plans = terms.iter().map(|&(lent, rate, renewal)| {
                [(0.3, Event::Finance(lent)), (one.min(other) + 1.0, Event::Fix(rate)), (one.max(other) + 1.0, Event::Fix(renewal))]
            });
            for (together, plan) in ledger.costs_of(plans.clone(), horizon).into_iter().zip(plans) {
                let alone = ledger.follow(&plan, horizon).cost();
                assert!((together - alone).abs() < 1e-6, "{together} against {alone}");
            }
        }
    }
}
