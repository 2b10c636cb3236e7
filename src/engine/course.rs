//! What one way of financing a debt costs on one path of rates.

use std::sync::Arc;

use super::Sequel;

/// One way: a fix, perhaps cut short, then renewals at the rates of the day.
#[derive(Clone)]
pub struct Runner {
    pub course: Course,
    /// With fees.
    pub debt: f64,
    /// What is deducted from the payout, and so paid from the borrower's pocket.
    pub outlay: f64,
    pub rate: f64,
    pub notice_months: i32,
    /// The first month of notice, and from then on the state at or below which it is given.
    pub first_notice: i32,
    pub boundaries: Vec<Option<f64>>,
    /// The first fix, then each renewal up to the horizon.
    pub legs: Vec<Leg>,
    /// What is repaid extra every twelfth month, out of the budget.
    pub yearly_extra: f64,
}

/// The months up to the end of one fix. A loan that replaces another runs to the same end.
#[derive(Clone)]
pub struct Leg {
    pub ends: i32,
    /// From this month on, any sum can be repaid free of charge.
    pub free_from: i32,
    /// When a new loan is replaced in its turn, if it can be, and the month of that rule's first step.
    pub sequel: Option<Arc<Sequel>>,
    pub sequel_starts: i32,
    pub penalty: Arc<dyn Fn(&Switch) -> f64 + Send + Sync>,
}

/// A loan being replaced.
pub struct Switch<'a> {
    pub month: i32,
    /// Its rate, unless it is the first loan.
    pub new_rate: Option<f64>,
    pub debt: f64,
    pub offer: f64,
    /// The interest that the lender loses if it lends the debt again at a rate.
    pub lost: &'a dyn Fn(f64) -> f64,
}

/// The money that a runner has to do with.
#[derive(Clone, Copy, Debug)]
pub struct Course {
    pub amount: f64,
    pub instalment: f64,
    pub switching_cost: f64,
    /// Spare money each year. What cannot be repaid is saved until it can.
    pub yearly_budget: f64,
    /// Also on the instalments that are free once the debt is paid.
    pub savings_return: f64,
}

/// A debt being paid down.
#[derive(Clone, Copy)]
struct Account {
    month: i32,
    debt: f64,
    paid: f64,
    savings: f64,
}

/// What `start` becomes in `months` at a monthly rate, with `added` at each month's end.
fn grown(start: f64, added: f64, monthly: f64, months: f64) -> f64 {
    let gain = libm::expm1(months * libm::log1p(monthly));
    start * (1.0 + gain) + added * if monthly == 0.0 { months } else { gain / monthly }
}

impl Course {
    fn pay_until(&self, account: &mut Account, month: i32, rate: f64) {
        let (months, monthly, instalment) = (f64::from(month - account.month), rate / 12.0, self.instalment);
        let on_savings = || libm::expm1(libm::log1p(self.savings_return) / 12.0);
        if account.savings > 0.0 {
            account.savings = grown(account.savings, 0.0, on_savings(), months);
        }
        let left = grown(account.debt, -instalment, monthly, months);
        if left < 0.0 {
            let plain = account.debt / instalment;
            let needed =
                if monthly == 0.0 { plain } else { -libm::log1p(-plain * monthly) / libm::log1p(monthly) }.ceil();
            let overpaid = -grown(account.debt, -instalment, monthly, needed);
            account.savings += grown(overpaid, instalment, on_savings(), months - needed);
        }
        (account.month, account.debt, account.paid) = (month, left.max(0.0), account.paid + months * instalment);
    }

    fn run_until(&self, account: &mut Account, month: i32, rate: f64, runner: &Runner, leg: &Leg) {
        while self.yearly_budget > 0.0 && account.month / 12 < month / 12 {
            self.pay_until(account, 12 * (account.month / 12 + 1), rate);
            let extra = runner.yearly_extra.min(account.debt);
            (account.debt, account.savings) = (account.debt - extra, account.savings + self.yearly_budget - extra);
            account.paid += self.yearly_budget;
            if account.month >= leg.free_from {
                self.put_savings_in(account, rate);
            }
        }
        self.pay_until(account, month, rate);
    }

    fn put_savings_in(&self, account: &mut Account, rate: f64) {
        let used = if rate > self.savings_return { account.savings.min(account.debt) } else { 0.0 };
        (account.debt, account.savings) = (account.debt - used, account.savings - used);
    }

    /// What the instalments up to `ends` and the balance then are worth at `market`, less the debt.
    fn lost(&self, account: Account, ends: i32, rate: f64, market: f64) -> f64 {
        let (monthly, plain) = (rate / 12.0, account.debt / self.instalment);
        let to_pay_off = if monthly == 0.0 { plain } else { -libm::log1p(-plain * monthly) / libm::log1p(monthly) };
        // Where the instalment never pays it off, that is not a number, and `min` passes it over.
        let months = f64::from(ends - account.month).min(to_pay_off);
        let left = |rate: f64| grown(account.debt, -self.instalment, rate / 12.0, months);
        (left(rate) - left(market)) / grown(1.0, 0.0, market / 12.0, months)
    }

    /// Interest and fees up to the horizon, less interest on savings. `notice` is the month in which
    /// the first loan is left, `state(month)` the market's state and `offer(month, term)` its rate.
    pub(super) fn cost(
        &self,
        runner: &Runner,
        notice: Option<i32>,
        state: impl Fn(i32) -> f64,
        offer: impl Fn(i32, i32) -> f64,
    ) -> f64 {
        let mut account = Account { month: 0, debt: runner.debt, paid: runner.outlay, savings: 0.0 };
        let (mut new_rate, mut notice) = (None, notice);
        for (index, leg) in runner.legs.iter().enumerate() {
            let next_notice = |agreed: i32, rate: f64| {
                let sequel = leg.sequel.as_ref()?;
                let first = (agreed + sequel.gap as i32 - leg.sequel_starts).max(0) as usize;
                let step = sequel.next_use(first, rate, |step| state(leg.sequel_starts + step as i32))?;
                Some(leg.sequel_starts + step as i32)
            };
            if index > 0 {
                let rate = offer(account.month, leg.ends - account.month);
                self.put_savings_in(&mut account, rate);
                (new_rate, notice) = (Some(rate), next_notice(account.month, rate));
            }
            while let Some(month) = notice {
                let rate = new_rate.unwrap_or(runner.rate);
                self.run_until(&mut account, month + runner.notice_months, rate, runner, leg);
                let offer = offer(month, leg.ends - account.month);
                if account.debt <= 0.0 {
                    break;
                }
                if offer < rate {
                    let lost = |market| self.lost(account, leg.ends, rate, market);
                    let switch = Switch { month: account.month, new_rate, debt: account.debt, offer, lost: &lost };
                    account.debt += self.switching_cost + (leg.penalty)(&switch);
                    new_rate = Some(offer);
                }
                notice = next_notice(month, offer.min(rate));
            }
            self.run_until(&mut account, leg.ends, new_rate.unwrap_or(runner.rate), runner, leg);
        }
        account.paid + account.debt - account.savings - self.amount
    }
}

impl Runner {
    /// The same, keeping every loan to the end of its fix. None if it does so already.
    pub fn keeping(&self) -> Option<Self> {
        let legs = self.legs.iter().map(|leg| Leg { sequel: None, ..leg.clone() }).collect();
        let switches = !self.boundaries.is_empty() || self.legs.iter().any(|leg| leg.sequel.is_some());
        switches.then(|| Self { boundaries: Vec::new(), legs, ..self.clone() })
    }

    /// The same, giving notice whenever a dearer loan with the same fix would. None if `rival` is no such loan.
    pub fn copying(&self, rival: &Self) -> Option<Self> {
        let terms = |runner: &Self| (runner.first_notice, runner.legs[0].ends, runner.yearly_extra);
        let is_alike = terms(self) == terms(rival);
        let months = self.boundaries.len().min(rival.boundaries.len());
        (is_alike && rival.rate > self.rate && months > 0).then(|| {
            let mut copy = Self { boundaries: rival.boundaries[..months].to_vec(), ..self.clone() };
            // A loan that is paid off sooner has no penalty to state for the rival's last months.
            if months == rival.boundaries.len() {
                copy.legs[0].sequel = rival.legs[0].sequel.clone();
            }
            copy
        })
    }

    /// With no right used, and every renewal at this rate.
    pub fn plain_cost(&self, renewal_rate: f64) -> f64 {
        self.course.cost(self, None, |_| f64::INFINITY, |_, _| renewal_rate)
    }
}
