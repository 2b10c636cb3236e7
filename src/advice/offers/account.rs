//! A plan on one path of rates: the ledger of its debt, and the savings that wait to go into it.

use super::plan::{Cap, FixedPeriod, MOST_MONTHS, Plan};
use crate::contract::{Bauspar, compounded, future_value, months_to_pay_off, present_value};
use crate::law::Charge;
use crate::valuation::Tenor;
use crate::valuation::ledger::{Charges, Event, Ledger, Payments, Yardstick};

/// One path of rates. Its months count from the offers' start.
#[derive(Clone, Copy)]
pub struct RatePath<'a> {
    /// The month of the first of the states.
    pub first: i32,
    /// The market's state in each month in which a right may be used.
    pub states: &'a [f64],
    pub quote: &'a dyn Fn(i32, Tenor) -> f64,
}

impl<'a> RatePath<'a> {
    /// A path with these quotes, on which no right is used.
    pub fn without_rights(quote: &'a dyn Fn(i32, Tenor) -> f64) -> Self {
        Self { first: 0, states: &[], quote }
    }

    pub fn states_from(&self, month: i32) -> &[f64] {
        self.states.get((month - self.first) as usize..).unwrap_or_default()
    }
}

#[derive(Clone, Copy, Default)]
pub struct Cost {
    /// The yardstick's cost, less the amount.
    pub present: f64,
    /// The interest and fees less the interest on savings, not discounted.
    pub nominal: f64,
}

impl std::ops::Add for Cost {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { present: self.present + other.present, nominal: self.nominal + other.nominal }
    }
}

#[derive(Clone, Copy)]
pub struct Account<'a> {
    plan: &'a Plan,
    yardstick: &'a Yardstick,
    ledger: Ledger<'a>,
    month: i32,
    /// The savings that wait to go into the debt.
    savings: f64,
    /// The savings beyond what the debt can take, which are no part of any plan's present cost.
    surplus: f64,
    /// What the savings earn in a month.
    monthly_return: f64,
    /// All fees and penalties so far, less the interest on savings.
    charges: f64,
    /// The present cost on the day on which the debt was paid.
    paid_off_at: Option<f64>,
    /// The Bauspar contract, until it is allotted.
    bauspar: Option<Bauspar>,
    /// The Bauspar loan, until it is declined.
    cap: Option<Cap>,
}

impl Plan {
    pub fn open<'a>(&'a self, yardstick: &'a Yardstick) -> Account<'a> {
        let ledger = yardstick.open(self.need.amount, self.terms.rate, Payments::Level(self.need.instalment));
        let mut account = Account {
            plan: self,
            yardstick,
            ledger,
            month: 0,
            savings: 0.0,
            surplus: 0.0,
            monthly_return: libm::expm1(libm::log1p(self.need.savings_return) / 12.0),
            charges: 0.0,
            paid_off_at: None,
            bauspar: self.fixes[0].request.loan.bauspar,
            cap: self.cap,
        };
        account.charge(Charges { lent: self.terms.fees.euros(), paid: self.terms.costs.euros() }, Event::Borrow);
        if let Some(bauspar) = account.bauspar {
            account.ledger.book(Event::Pay(yardstick.cost_of_saving(&bauspar) / yardstick.weight(0)));
            account.charges += bauspar.net_cost().euros();
        }
        account
    }
}

/// The month of the next notice for a loan that was agreed in a month, at a rate that is not the offer's.
fn next_notice(fix: &FixedPeriod, rates: &RatePath, agreed: i32, rate: f64) -> Option<i32> {
    let repeated_option = fix.repeated_option.as_ref()?;
    let first = (agreed + repeated_option.gap as i32 - fix.first_notice).max(0) as usize;
    Some(fix.first_notice + repeated_option.next_exercise(first, rate, rates.states_from(fix.first_notice))? as i32)
}

impl Account<'_> {
    /// Runs through the offer's own fix, with the first notice in this month.
    pub fn through_first_fix(mut self, rates: &RatePath, notice: Option<i32>) -> Self {
        let fix = &self.plan.fixes[0];
        self.run_through(fix, rates, fix.ends(), None, notice);
        self
    }

    /// Goes on from the offer's own fix along a path, and gives the cost up to the end of the longest fix.
    pub fn cost(mut self, rates: &RatePath) -> Cost {
        let horizon = self.plan.need.months;
        for fix in self.plan.fixes[1..].iter().take_while(|fix| fix.starts < horizon) {
            self.renew(fix, rates, fix.ends().min(horizon));
        }
        Cost { present: self.present_cost(), nominal: self.ledger.interest() + self.charges }
    }

    /// Goes on from the offer's own fix until the debt is paid, and gives the yardstick's cost less the amount. Renewals
    /// are at the `expected` quotes, and each one's right lowers the debt at its end by what it is worth.
    pub fn cost_until_paid(mut self, expected: &[f64]) -> f64 {
        // The expected quotes hold the cap already.
        self.cap = None;
        let mut left_of_rights = 0.0;
        for (fix, &quote) in self.plan.fixes[1..].iter().zip(expected) {
            let (opening, weight) = (self.ledger.debt, self.ledger.weight());
            if opening <= 0.0 {
                break;
            }
            self.renew(fix, &RatePath::without_rights(&|_, _| quote), fix.ends().min(MOST_MONTHS));
            let scheduled = fix.request.loan.amount + fix.request.schedule.final_balance();
            let right = fix.right_value * weight * (opening + self.ledger.debt) / scheduled.euros();
            let spared = (right / self.ledger.weight()).min(self.ledger.debt);
            self.ledger.book(Event::Borrow(-spared));
            left_of_rights += right - spared * self.ledger.weight();
        }
        self.present_cost() - left_of_rights
    }

    /// Renews the debt at the path's quote, and runs through that fix up to the month `until`.
    fn renew(&mut self, fix: &FixedPeriod, rates: &RatePath, until: i32) {
        let mut rate = None;
        if self.ledger.debt > 0.0 {
            let quote = (rates.quote)(fix.starts, Tenor::spot(until - fix.starts));
            self.cap = self.cap.filter(|cap| cap.rate <= quote);
            let renewed = self.cap.map_or(quote, |cap| quote - cap.share * (quote - cap.rate));
            self.ledger.book(Event::Fix(renewed));
            self.repay_from_savings(f64::INFINITY);
            rate = Some(renewed);
        }
        self.run_through(fix, rates, until, rate, rate.and_then(|rate| next_notice(fix, rates, fix.starts, rate)));
    }

    /// Runs through a fixed-rate period up to the month `until`, from its first notice on switching wherever the
    /// optimal rule says so. `new_rate` is the loan's rate, unless that is the offer's.
    fn run_through(
        &mut self,
        fix: &FixedPeriod,
        rates: &RatePath,
        until: i32,
        mut new_rate: Option<f64>,
        mut notice: Option<i32>,
    ) {
        let notice_months = fix.request.right().notice_months;
        while let Some(month) = notice.filter(|month| month + notice_months < until) {
            self.run_until(month + notice_months, fix);
            if self.ledger.debt <= 0.0 {
                break;
            }
            let tenor = Tenor { ahead: notice_months.into(), length: (until - self.month).into() };
            new_rate = self.switch(fix, until, new_rate, (rates.quote)(month, tenor)).or(new_rate);
            notice = next_notice(fix, rates, month, self.ledger.rate);
        }
        self.run_until(until, fix);
        if let Some(bauspar) = self.bauspar.take() {
            self.ledger.book(Event::Repay(bauspar.saved_at_allotment().euros().min(self.ledger.debt)));
        }
    }

    /// What goes to the lender each month from now on. The rest of the instalment is saved for a Bauspar contract.
    fn instalment(&self) -> f64 {
        self.plan.need.instalment_after(self.month) - self.bauspar.map_or(0.0, |bauspar| bauspar.saving.euros())
    }

    /// Switches to `offer` and returns it, unless that would be at a loss. The penalty is the rule's on the scheduled
    /// balance, scaled to the debt on this path.
    fn switch(&mut self, fix: &FixedPeriod, until: i32, new_rate: Option<f64>, offer: f64) -> Option<f64> {
        let (Ledger { debt, rate, .. }, instalment) = (self.ledger, self.instalment());
        // Where the instalment never pays the debt off, `min` passes over that result.
        let months = f64::from(until - self.month).min(months_to_pay_off(debt, instalment, rate));
        let if_kept = future_value(debt, -instalment, rate / 12.0, months);
        let lost = |market: f64| present_value(if_kept, instalment, market / 12.0, months) - debt;

        let (month, setting) = (self.month - fix.starts, &self.plan.fixes[0].request.setting);
        let (charge, scale) =
            (fix.request.charge(month, new_rate), debt / fix.request.schedule.balance(month).euros().max(0.01));
        let scaled = Charge { cap: scale * charge.cap, ..charge };
        let charges = setting.charges(scaled, scale * charge.at(offer, |rate| lost(rate) / scale));
        let borrower = self.yardstick.borrower;
        let pays = offer < rate && lost(offer) * (1.0 - borrower.tax_relief) > charges.lent + borrower.outlay(charges);
        pays.then(|| {
            self.charge(charges, Event::Finance);
            self.ledger.book(Event::Fix(offer));
            offer
        })
    }

    fn charge(&mut self, charges: Charges, lend: fn(f64) -> Event) {
        self.ledger.book(lend(charges.lent));
        self.ledger.book(Event::Pay(self.yardstick.borrower.outlay(charges)));
        self.charges += charges.lent + charges.paid;
    }

    /// Runs up to `month`, repaying the yearly budget as far as the allowance or a free right goes. A renewal has the
    /// country's usual allowance.
    fn run_until(&mut self, month: i32, fix: &FixedPeriod) {
        let Plan { need, terms, .. } = self.plan;
        let allowance =
            if fix.starts == 0 { terms.allowance } else { fix.request.setting.country.usual_allowance * need.amount };
        while need.yearly_budget > 0.0 && self.month / 12 < month / 12 {
            self.pay_until(12 * (self.month / 12 + 1));
            let needed = (self.ledger.debt - self.savings).clamp(0.0, need.yearly_budget);
            self.ledger.book(Event::Pay(needed));
            (self.savings, self.surplus) = (self.savings + needed, self.surplus + need.yearly_budget - needed);
            self.repay_from_savings(if self.month >= fix.free_from { f64::INFINITY } else { allowance });
        }
        self.pay_until(month);
    }

    fn repay_from_savings(&mut self, most: f64) {
        if self.plan.need.repays_at(self.ledger.rate, &self.plan.fixes[0].request.setting) {
            let amount = most.min(self.savings).min(self.ledger.debt);
            self.ledger.book(Event::Pay(-amount));
            self.ledger.book(Event::Repay(amount));
            self.savings -= amount;
        }
    }

    fn pay_until(&mut self, month: i32) {
        if let Some((rises_after, _)) = self.plan.need.rise.filter(|&(from, _)| self.month < from && from < month) {
            self.pay_until(rises_after);
        }
        let instalment = self.instalment();
        self.ledger.book(Event::Instalment(instalment));
        self.ledger.run_until(month.into());
        self.save_until(self.ledger.month(), 0.0);
        if self.ledger.debt <= 0.0 && self.paid_off_at.is_none() {
            self.paid_off_at = Some(self.present_cost());
            self.savings += self.ledger.left_over();
        }
        // Instalments that are free once the debt is paid are saved.
        self.save_until(month, instalment);
    }

    fn save_until(&mut self, month: i32, monthly: f64) {
        let (months, rate) = ((month - self.month).max(0) as usize, self.monthly_return);
        let put_in = self.savings + self.surplus + monthly * months as f64;
        if rate != 0.0 && put_in > 0.0 {
            (self.savings, self.surplus) =
                (compounded(self.savings, 0.0, rate, months), compounded(self.surplus, monthly, rate, months));
            self.charges -= self.savings + self.surplus - put_in;
        }
        self.month = self.month.max(month);
    }

    /// The present cost so far, less the amount. Savings that are left go back to the borrower.
    fn present_cost(&self) -> f64 {
        let lent = self.plan.need.amount * self.yardstick.weight(0);
        self.paid_off_at.unwrap_or_else(|| self.ledger.cost() - self.savings * self.ledger.weight() - lent)
    }
}
