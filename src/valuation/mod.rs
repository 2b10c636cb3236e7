//! Turns a loan, a market and a model into the engines' stopping problem.

pub mod allowance;
mod assumptions;
mod historical;
mod implied;
mod request;

use std::ops::RangeInclusive;

use crate::contract::Window;
use crate::engine::{Problem, Refinancing, Solution};
use crate::law::Charge;
use crate::math::bisect;
use crate::model::Model;
use crate::model::Process;
use crate::refusal::Refusal;
pub use assumptions::{Assumptions, DiscountTo, RefinancingRates};
pub use historical::Offers;
pub use request::{MOST_MONTHS_AHEAD, Request, Setting, check_near};

/// What a valuation needs of a model. Months count from the loan's payout.
trait Pricing: Sync {
    /// The state in these months from today.
    fn process(&self, months: RangeInclusive<i32>) -> Result<Process, Refusal>;

    fn problem(&self, valuation: &Valuation, process: Process) -> Problem;

    /// The rate of the new loan that a notice in `month` leads to. It rises with the state.
    fn offer(&self, valuation: &Valuation, month: i32, state: f64) -> f64;

    /// The saving, before costs, of a notice in the window's first month at this offered rate.
    fn first_saving(&self, valuation: &Valuation, rate: f64) -> f64;

    /// Euros for each unit of worth, were today's state this one.
    fn unit(&self, _valuation: &Valuation, _state: f64) -> f64 {
        1.0
    }
}

/// A loan whose right can still be used, under a model.
pub struct Valuation<'a> {
    pub request: &'a Request,
    pub window: Window,
    pub refinancing: Refinancing,
    pricing: Box<dyn Pricing>,
}

impl<'a> Valuation<'a> {
    pub fn new(request: &'a Request, window: Window) -> Result<Self, Refusal> {
        let Request { loan, schedule, setting } = request;
        check_near(loan, setting.as_of)?;
        let pricing: Box<dyn Pricing> = match setting.model.resolve(&setting.market)? {
            Model::ExpVasicek(model) => Box::new(Offers::under(model, setting)?),
            Model::HullWhite(model) => Box::new(model),
        };
        Ok(Self {
            request,
            window,
            refinancing: Refinancing::new(schedule, loan.rate, window, &setting.market.zero_curve),
            pricing,
        })
    }

    /// The months that a new loan would run after notice in `month`.
    pub fn term(&self, month: i32) -> i32 {
        self.request.schedule.end() - self.window.notice_months - month
    }

    /// The state from `first` to the window's last month.
    pub fn process(&self, first: i32) -> Result<Process, Refusal> {
        self.pricing.process(first - self.window.now..=self.window.last - self.window.now)
    }

    pub fn problem(&self) -> Result<Problem, Refusal> {
        Ok(self.pricing.problem(self, self.process(self.window.first)?))
    }

    pub fn offer(&self, month: i32, state: f64) -> f64 {
        self.pricing.offer(self, month, state)
    }

    /// The saving, after costs, of a notice in the window's first month at this offered rate.
    pub fn first_saving(&self, rate: f64) -> f64 {
        self.net(self.window.first)(self.pricing.first_saving(self, rate))
    }

    /// The penalty that a notice in `month` leads to.
    pub fn charge(&self, month: i32) -> Charge {
        let (Request { loan, schedule, setting }, switch) = (self.request, month + self.window.notice_months);
        setting.penalty.charge(loan, schedule, switch, || self.annuity(switch, |_| 1.0))
    }

    /// From the interest that a notice in `month` saves to what is left after penalty and costs.
    fn net(&self, month: i32) -> impl Fn(f64) -> f64 + use<> {
        let (charge, cost) = (self.charge(month), self.request.setting.assumptions.switching_cost);
        move |saving| saving - charge.on(saving) - cost
    }

    /// What the right is worth to someone who could give notice today at this offered rate, and does not.
    pub fn waiting(&self, problem: &Problem, solution: &Solution, rate: f64) -> f64 {
        let state =
            bisect(problem.axis.state(0.0), problem.axis.top(), |state| self.offer(self.window.first, state) > rate);
        solution.waiting(problem.axis.position(state)) * self.pricing.unit(self, state)
    }

    /// The highest offered rate at which the optimal rule gives notice in `month`. It is rounded
    /// down and kept under the contract rate, so that "this rate or less" is never a loss.
    pub fn trigger_pct(&self, problem: &Problem, solution: &Solution, month: i32) -> Option<f64> {
        let position = solution.rule.0[(month - self.window.first) as usize]?;
        Some(self.limit_pct(self.offer(month, problem.axis.state(position))))
    }

    pub fn limit_pct(&self, rate: f64) -> f64 {
        (1e5 * rate.min(self.request.loan.rate - 1e-8) + 1e-6).floor() / 1e3
    }

    /// What a yearly rate of 100 % on the balances after `from` is worth then, each month's
    /// interest weighted by the months until it is paid.
    pub fn annuity(&self, from: i32, weight: impl Fn(i32) -> f64) -> f64 {
        let Request { schedule, setting, .. } = self.request;
        let interest = |month: i32| {
            schedule.balance(month - 1).euros() / 12.0
                * setting.market.zero_curve.discount(month - from)
                * weight(month - from)
        };
        (from.max(0) + 1..=schedule.end()).map(interest).sum()
    }

    /// A value as the yearly rate on the balances still to come that is worth as much.
    pub fn as_rate(&self, value: f64) -> f64 {
        value / self.annuity(self.window.now, |_| 1.0)
    }
}
