//! What replacing a loan by one at another rate saves.
//!
//! The new loan takes over the balance and is served with the old loan's payments. The saving
//! is the present value of the payments that are no longer needed. While neither loan is paid
//! off within the fix, that is the difference of their balances at its end.

use std::cell::Cell;

use crate::contract::{Schedule, Window};
use crate::market::Curve;
use crate::math::at_least;

pub struct Refinancing {
    notice: usize,
    contract_rate: f64,
    /// From the first possible switch on.
    balances: Vec<f64>,
    /// `payments[k]` leads to `balances[k]`; the last also settles the final balance.
    payments: Vec<f64>,
    /// By months from the notice.
    discounts: Vec<f64>,
    /// The share of a month by which the first switch lies after its due date.
    late: f64,
}

impl Refinancing {
    pub fn new(schedule: &Schedule, contract_rate: f64, window: Window, curve: &Curve) -> Self {
        let months = window.first + window.notice_months..=schedule.end();
        let mut balances: Vec<f64> = months.map(|month| schedule.balance(month).euros()).collect();
        let last = balances.len() - 1;
        balances[last] = 0.0;
        // Unrounded interest, so that refinancing at the contract rate saves exactly nothing.
        let paid = balances.windows(2).map(|pair| pair[0] * (1.0 + contract_rate / 12.0) - pair[1]);
        Self {
            notice: window.notice_months as usize,
            contract_rate,
            payments: std::iter::once(0.0).chain(paid).collect(),
            discounts: (0..=last as i32 + window.notice_months).map(|months| curve.discount(months)).collect(),
            balances,
            late: 0.0,
        }
    }

    /// For a first switch between two due dates, which saves only the days that are left of that month.
    pub fn starting_late(self, late: f64) -> Self {
        Self { late, ..self }
    }

    /// The share of the first step's saving that is left for starting late.
    pub fn share_left(&self) -> f64 {
        let loan = self.at_rate(self.contract_rate - 0.01);
        self.savings(0)(&loan) / self.saving_with(0, &self.tails(0), &loan).max(f64::MIN_POSITIVE)
    }

    /// The balance that is refinanced after notice at a step.
    pub fn balance(&self, step: usize) -> f64 {
        self.balances[step]
    }

    /// For each payment, what all later ones are worth on the day of a notice at `step`.
    fn tails(&self, step: usize) -> Vec<f64> {
        let mut tails = vec![0.0; self.payments.len()];
        for month in (step + 1..tails.len()).rev() {
            tails[month - 1] = tails[month] + self.payments[month] * self.discounts[month - step + self.notice];
        }
        tails
    }

    fn at_rate(&self, rate: f64) -> NewLoan {
        let (mut growth, mut paid) = (1.0 / (1.0 + rate / 12.0), 0.0);
        let months = self.payments.iter().map(|payment| {
            growth *= 1.0 + rate / 12.0;
            paid += payment / growth;
            Progress { growth, paid }
        });
        NewLoan { months: months.collect(), settled: Cell::new(0) }
    }

    fn saving_with(&self, step: usize, tails: &[f64], NewLoan { months, settled }: &NewLoan) -> f64 {
        let owed = months[step].paid + self.balances[step] / months[step].growth;
        let last = months.len() - 1;
        let settled = if months[last - 1].paid < owed {
            last
        } else {
            // The next step's answer is close to this one's.
            let mut month = settled.get().max(step + 1);
            while month > step + 1 && months[month - 1].paid >= owed {
                month -= 1;
            }
            while months[month].paid < owed {
                month += 1;
            }
            settled.set(month);
            month
        };
        let surplus = (months[settled].paid - owed) * months[settled].growth;
        surplus * self.discounts[settled - step + self.notice] + tails[settled]
    }

    fn savings(&self, step: usize) -> impl Fn(&NewLoan) -> f64 {
        let (tails, later) = (self.tails(step), (step == 0 && self.late > 0.0).then(|| self.tails(1)));
        move |loan| {
            let saving = self.saving_with(step, &tails, loan);
            later.as_ref().map_or(saving, |later| saving + self.late * (self.saving_with(1, later, loan) - saving))
        }
    }

    /// The saving of a notice at `step`, valued on that day.
    pub fn saving(&self, step: usize, rate: f64) -> f64 {
        self.savings(step)(&self.at_rate(rate))
    }

    /// For each step, the saving as a quick function of rates from `lowest` up. Above the contract
    /// rate, where nobody refinances, it goes on in a straight line.
    pub fn tabulate(&self, lowest: f64, cells: usize) -> impl Iterator<Item = impl Fn(f64) -> f64 + use<>> {
        let lowest = lowest.min(self.contract_rate - 1e-4);
        let spacing = (self.contract_rate - lowest) / cells as f64;
        let loans: Vec<NewLoan> = (0..cells).map(|node| self.at_rate(lowest + spacing * node as f64)).collect();
        let (per_rate, last) = (1.0 / spacing, (cells - 1) as f64);
        (0..self.balances.len() - 1).map(move |step| {
            let savings: Vec<f64> = loans.iter().map(self.savings(step)).chain([0.0]).collect();
            let contract_rate = self.contract_rate;
            move |rate: f64| {
                let position = cells as f64 + (rate - contract_rate) * per_rate;
                // Converting is slow in WebAssembly, and most rates asked for lie in or above the last cell.
                let (cell, start) =
                    if position < last { (position as usize, position.floor()) } else { (cells - 1, last) };
                savings[cell] + (position - at_least(start, 0.0)) * (savings[cell + 1] - savings[cell])
            }
        })
    }
}

/// The payments seen at one rate. It is the same for every month of switching.
struct NewLoan {
    months: Vec<Progress>,
    /// The month in which it was last found to be paid off.
    settled: Cell<usize>,
}

struct Progress {
    /// What one euro of debt has grown to.
    growth: f64,
    /// The payments so far, discounted at that rate.
    paid: f64,
}
