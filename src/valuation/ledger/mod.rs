//! The one yardstick: what a plan costs.
//!
//! A plan's cost is the present value of all that the borrower pays, less tax relief on interest as it is paid. The
//! debt that is left at the horizon counts in full. Time runs in months from the due date on which the ledger opens.

mod batch;

use crate::contract::{Bauspar, Schedule, compounded, months_to_pay_off};
use crate::market::Curve;

/// Beyond this many months, the curve is taken after tax.
const UNTAXED_MONTHS: f64 = 120.0;

/// What a borrower's own circumstances add to the cost of any plan.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Borrower {
    /// The share of interest that the tax office gives back.
    pub tax_relief: f64,
    /// The share of a penalty and of the costs of financing that the tax office gives back.
    pub relief_on_charges: f64,
    /// Whether the interest on charges that a switch adds to the debt earns no relief.
    pub taxes_financed_charges: bool,
    /// The yearly chance of selling the home, which repays the debt.
    pub moving: f64,
}

/// Penalties and costs, by who puts up the money.
#[derive(Clone, Copy, Debug, Default)]
pub struct Charges {
    /// This sum is added to the debt.
    pub lent: f64,
    /// This sum comes from the borrower's pocket.
    pub paid: f64,
}

impl Borrower {
    /// The chance of not having moved within `months`.
    pub fn staying(self, months: f64) -> f64 {
        if self.moving > 0.0 { libm::pow(1.0 - self.moving, months / 12.0) } else { 1.0 }
    }

    /// What charges take from the pocket on their day, after tax.
    pub fn outlay(self, Charges { lent, paid }: Charges) -> f64 {
        paid - self.relief_on_charges * (lent + paid)
    }
}

/// The discounting of one borrower: what a euro on each due date is worth to them.
pub struct Yardstick {
    pub borrower: Borrower,
    /// By month, the discount factor times the chance of not having moved.
    weights: Vec<f64>,
    /// By month, the sum of the weights so far.
    sums: Vec<f64>,
    /// The monthly chance of moving.
    moving: f64,
}

impl Yardstick {
    /// The yardstick of a ledger that opens `lead` months after the day that values are for, and can run for `months`.
    ///
    /// A debt that costs less after tax than the curve pays would seem a gain, the more so the longer it runs. Over
    /// decades that would make the higher rate the better one, so the curve's later years are taken after tax.
    pub fn new(curve: &Curve, borrower: Borrower, lead: f64, months: i32) -> Self {
        let before_tax = |months: f64| curve.discount_years(months / 12.0);
        let discount = |months: f64| {
            let is_taxed = borrower.tax_relief > 0.0 && months > UNTAXED_MONTHS;
            let relief = || libm::pow(before_tax(UNTAXED_MONTHS) / before_tax(months), borrower.tax_relief);
            before_tax(months) * if is_taxed { relief() } else { 1.0 }
        };
        Self::with_discount(discount, borrower, lead, months)
    }

    /// The yardstick of someone who saves whatever a plan spares, at this yearly return after tax.
    pub fn of_saver(savings_return: f64, borrower: Borrower, months: i32) -> Self {
        Self::with_discount(|months| libm::pow(1.0 + savings_return, -months / 12.0), borrower, 0.0, months)
    }

    fn with_discount(discount: impl Fn(f64) -> f64, borrower: Borrower, lead: f64, months: i32) -> Self {
        let weight = |months: f64| discount(months) * borrower.staying(months);
        let weights: Vec<f64> = (0..=months.max(0) + 1).map(|month| weight(lead + f64::from(month))).collect();
        let sums = weights.iter().scan(0.0, |sum, weight| {
            *sum += weight;
            Some(*sum)
        });
        Self { borrower, sums: sums.collect(), weights, moving: 1.0 - borrower.staying(1.0) }
    }

    /// What a euro is worth that falls due in this month if the borrower has not moved.
    pub fn weight(&self, month: usize) -> f64 {
        self.weights[month]
    }

    /// The cost of paying a loan by its schedule, from the month in which the ledger opens up to the month `until`.
    pub fn cost_of_schedule(&self, schedule: &Schedule, opens: i32, until: i32) -> f64 {
        let payments = schedule.payments(opens..=until);
        let changes: Vec<_> = rate_changes(schedule, opens).collect();
        let ledger =
            self.open(schedule.balance(opens).euros(), schedule.rate_after(opens), Payments::Listed(&payments));
        ledger.follow(&changes, payments.len() as f64).cost()
    }

    /// What paying into a Bauspar contract costs, less what the savings are worth on allotment or to whoever moves
    /// before it. The contract begins as the ledger opens.
    pub fn cost_of_saving(&self, bauspar: &Bauspar) -> f64 {
        let paid = |month: i32| {
            let net = bauspar.saving.euros() - self.moving * bauspar.saved(month).euros();
            self.weights[month as usize] / (1.0 - self.moving) * net
        };
        let returned = self.weights[bauspar.allotted_in as usize] * bauspar.saved_at_allotment().euros();
        (1..=bauspar.allotted_in).map(paid).sum::<f64>() - returned
    }

    pub fn open<'a>(&'a self, debt: f64, rate: f64, payments: Payments<'a>) -> Ledger<'a> {
        let relief = self.borrower.tax_relief;
        Ledger { yardstick: self, payments, debt, rate, relief, month: 0, passed: 0.0, books: Books::default() }
    }
}

/// What the borrower pays at each month's end, for as long as there is a debt.
#[derive(Clone, Copy)]
pub enum Payments<'a> {
    Level(f64),
    Listed(&'a [f64]),
}

impl Payments<'_> {
    /// What is due at the end of the month that follows this one.
    #[inline(always)]
    fn due_after(self, month: usize) -> f64 {
        match self {
            Self::Level(instalment) => instalment,
            Self::Listed(payments) => payments[month],
        }
    }
}

/// Something that a plan does to a debt, besides the monthly payments.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// A new rate applies from now on: a switch, or a renewal.
    Fix(f64),
    /// A sum is added to the debt.
    Borrow(f64),
    /// The penalty or the costs of a switch are added to the debt, and are repaid in step with the rest of it.
    Finance(f64),
    /// A sum is repaid from the pocket.
    Repay(f64),
    /// A sum leaves the pocket and does not touch the debt.
    Pay(f64),
    /// Each month's payment is this sum from now on.
    Instalment(f64),
}

/// A schedule's changes of rate, as the events of a ledger that opens in a month.
pub fn rate_changes(schedule: &Schedule, opens: i32) -> impl Iterator<Item = (f64, Event)> {
    schedule.rate_changes_after(opens).map(move |(month, rate)| (f64::from(month - opens), Event::Fix(rate)))
}

/// A ledger's running totals.
#[derive(Clone, Copy, Default)]
struct Books {
    /// The present value of what has been paid.
    paid: f64,
    /// All interest so far, before tax and not discounted.
    interest: f64,
    /// The interest of the running month.
    accrued: f64,
    /// What was not needed of the last payment.
    left_over: f64,
}

/// A debt on its way through a plan. It stops in the month in which it is paid off.
#[derive(Clone, Copy)]
pub struct Ledger<'a> {
    yardstick: &'a Yardstick,
    payments: Payments<'a>,
    pub debt: f64,
    pub rate: f64,
    /// The share of this debt's interest that the tax office gives back.
    relief: f64,
    month: usize,
    /// The share of the running month that has passed.
    passed: f64,
    books: Books,
}

impl Ledger<'_> {
    /// Runs through a plan, whose events are in the order of their times, up to the horizon.
    pub fn follow(mut self, plan: &[(f64, Event)], horizon: f64) -> Self {
        for &(time, event) in plan.iter().filter(|(time, _)| *time <= horizon) {
            self.run_until(time);
            self.book(event);
        }
        self.run_until(horizon);
        self
    }

    pub fn book(&mut self, event: Event) {
        match event {
            Event::Fix(rate) => self.rate = rate,
            Event::Borrow(amount) => self.debt += amount,
            Event::Finance(amount) => {
                if self.yardstick.borrower.taxes_financed_charges && self.debt + amount > 0.0 {
                    self.relief *= self.debt / (self.debt + amount);
                }
                self.debt += amount;
            }
            Event::Repay(amount) => {
                self.debt -= amount;
                self.book(Event::Pay(amount));
            }
            Event::Pay(amount) => self.books.paid += amount * self.weight(),
            Event::Instalment(amount) => self.payments = Payments::Level(amount),
        }
    }

    pub fn run_until(&mut self, time: f64) {
        if time == self.month as f64 + self.passed {
            return;
        }
        let month = time as usize;
        if self.passed > 0.0 && self.month < month && self.debt > 0.0 {
            self.close_month();
        }
        match self.closed_form_instalment() {
            Some(instalment) => self.skip_to(month, instalment),
            None => {
                while self.month < month && self.debt > 0.0 {
                    self.close_month();
                }
            }
        }
        if self.debt > 0.0 {
            self.accrue_until(time - month as f64);
        }
    }

    #[inline(always)]
    fn accrue_until(&mut self, passed: f64) {
        self.books.accrued += self.debt * (self.rate * (passed - self.passed) * (1.0 / 12.0));
        self.passed = passed;
    }

    /// Charges a month's interest and makes its payment, which defines the ledger. Whoever moves in a month repays the
    /// debt at its end.
    #[inline(always)]
    fn close_month(&mut self) {
        let Yardstick { weights, moving, .. } = self.yardstick;
        self.accrue_until(1.0);
        let interest = std::mem::take(&mut self.books.accrued);
        let due = self.payments.due_after(self.month);
        let owed = self.debt + interest;
        let paid = if due < owed { due } else { owed };
        (self.debt, self.month, self.passed) = (owed - paid, self.month + 1, 0.0);
        let weight = weights[self.month] / (1.0 - moving);
        self.books.paid += weight * (paid - self.relief * interest + moving * self.debt);
        self.books.interest += interest;
        self.books.left_over = due - paid;
    }

    /// The level instalment, where only the payments count and not how the debt stands between them. That holds
    /// without tax and moving.
    fn closed_form_instalment(&self) -> Option<f64> {
        let Payments::Level(instalment) = self.payments else { return None };
        (self.yardstick.borrower.tax_relief == 0.0 && self.yardstick.moving == 0.0).then_some(instalment)
    }

    /// Closes all months up to `month` at once, by the annuity formula.
    fn skip_to(&mut self, month: usize, instalment: f64) {
        if month <= self.month || self.debt <= 0.0 {
            return;
        }
        let left_after = |months: usize| compounded(self.debt, -instalment, self.rate / 12.0, months);
        let mut months = month - self.month;
        let mut left = left_after(months);
        if left < 0.0 {
            months = (months_to_pay_off(self.debt, instalment, self.rate).ceil() as usize).clamp(1, months);
            left = left_after(months).min(0.0);
        }
        let (Yardstick { weights, sums, .. }, last) = (self.yardstick, self.month + months);
        self.books.left_over = (-left).max(0.0);
        self.books.paid += instalment * (sums[last] - sums[self.month]) - self.books.left_over * weights[last];
        self.books.interest += instalment * months as f64 + left - self.debt;
        (self.debt, self.month) = (left.max(0.0), last);
    }

    /// The last month that has been closed.
    pub fn month(&self) -> i32 {
        self.month as i32
    }

    /// What a euro paid now is worth. Nobody moves within a month.
    pub fn weight(&self) -> f64 {
        let Yardstick { weights, moving, .. } = self.yardstick;
        let [opening, closing] = [weights[self.month], weights[self.month + 1] / (1.0 - moving)];
        opening + self.passed * (closing - opening)
    }

    /// The plan's cost, if its horizon is now.
    pub fn cost(&self) -> f64 {
        let owed = self.debt + self.books.accrued * (1.0 - self.relief);
        self.books.paid + owed * self.weight()
    }

    /// All interest so far, before tax and not discounted.
    pub fn interest(&self) -> f64 {
        self.books.interest
    }

    /// What was not needed of the payment that paid off the debt.
    pub fn left_over(&self) -> f64 {
        self.books.left_over
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn curve() -> Curve {
        Curve::try_from(vec![[1.0, 2.0], [20.0, 4.0]]).unwrap()
    }

    #[test]
    fn a_loan_at_the_curves_rate_costs_its_amount_whenever_it_ends() {
        let curve = Curve::flat(1.003_f64.powi(12) - 1.0);
        for (moving, horizon) in [(0.0, 60.0), (0.0, 400.0), (0.2, 120.0)] {
            let yardstick = Yardstick::new(&curve, Borrower { moving, ..Borrower::default() }, 0.0, 400);
            let cost = yardstick.open(1e5, 0.036, Payments::Level(600.0)).follow(&[], horizon).cost();
            assert!((cost - 1e5).abs() < 1e-6, "{moving}, {horizon}: {cost}");
        }
    }

    #[test]
    fn tax_relief_and_moving_on_an_interest_only_loan_are_geometric_sums() {
        let borrower = Borrower { tax_relief: 0.4, moving: 1.0 - 0.99_f64.powi(12), ..Borrower::default() };
        let yardstick = Yardstick::new(&Curve::flat(0.0), borrower, 0.0, 100);
        let cost = yardstick.open(1e5, 0.048, Payments::Level(400.0)).follow(&[], 100.0).cost();
        assert!((cost - 1e5 - 0.6 * 400.0 * (1.0 - 0.99_f64.powi(100)) / 0.01).abs() < 1e-6, "{cost}");
    }

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn the_closed_form_equals_the_plain_ledger(
            instalment in 100.0..3000.0, rates in [0.0..0.09, -0.01..0.09, 0.0..0.09], lent in -3e4..3e4,
            mut times in [0.0..300.0_f64, 0.0..300.0, 0.0..300.0],
        ) {
            times.sort_by(f64::total_cmp);
            let yardstick = Yardstick::new(&curve(), Borrower::default(), 0.4, 300);
            let plan = [(0.0, Event::Borrow(lent)), (times[0], Event::Fix(rates[1])), (times[1], Event::Fix(rates[2]))];
            let listed = [instalment; 300];
            let [quick, plain] = [Payments::Level(instalment), Payments::Listed(&listed)]
                .map(|payments| yardstick.open(1e5, rates[0], payments).follow(&plan, times[2]));
            for figure in [Ledger::cost, Ledger::interest, Ledger::left_over] {
                assert!((figure(&quick) - figure(&plain)).abs() < 1e-4, "{} against {}", figure(&quick), figure(&plain));
            }
            assert_eq!(quick.month(), plain.month());
        }

        #[test]
        fn the_cost_has_no_step_at_a_due_date(month in 1..200, tax_relief in 0.0..0.5, moving in 0.0..0.3) {
            let yardstick = Yardstick::new(&curve(), Borrower { tax_relief, moving, ..Borrower::default() }, 0.0, 300);
            let cost = |switch: f64, horizon: f64| {
                yardstick.open(1e5, 0.05, Payments::Level(500.0)).follow(&[(switch, Event::Fix(0.03))], horizon).cost()
            };
            let month = f64::from(month);
            assert!((cost(month - 1e-7, 250.0) - cost(month, 250.0)).abs() < 0.01);
            assert!((cost(0.0, month - 1e-7) - cost(0.0, month)).abs() < 0.01);
        }
    }
}
