//! Turns a loan, a right, a market and a model into the engines' stopping problem.

pub mod allowance;
mod assumptions;
mod historical;
mod implied;
mod offers;
mod request;

pub use assumptions::{Assumptions, DiscountTo, RefinancingRates};
pub use offers::Offers;
pub use request::{Leaving, MOST_MONTHS_AHEAD, Request, Rights, Setting};

use crate::contract::{Notice, Window};
use crate::engine::{Problem, Refinancing};
use crate::law::Charge;
use crate::math::euros;
use crate::model::{Dynamics, Process};
use crate::refusal::Refusal;

/// A loan whose right can still be used, under a model. Months count from the loan's payout.
pub struct Valuation<'a> {
    pub request: &'a Request,
    pub window: Window,
    pub refinancing: Refinancing,
    pub offers: Offers,
    pub first_month: FirstMonth,
    /// The rule for new loans is wanted up to this rate, even if no switch leads to one.
    pub highest_new_rate: f64,
}

/// The earliest switch, and its bill at today's rates.
pub struct FirstMonth {
    pub notice: Notice,
    /// The lender's, where it is known.
    pub penalty: f64,
    /// Banks' rate today for the rest of the fix.
    pub market_rate: f64,
    charge: Charge,
    term: i32,
    /// By how much the lender's bill exceeds the rule's amount.
    excess: f64,
}

impl FirstMonth {
    pub fn depends_on_rates(&self) -> bool {
        self.charge.loss.is_some()
    }

    /// The penalty as it is set against the saving from an offer. It is today's bill, whatever is offered.
    fn weighed(&self, offer: f64, saving: impl FnOnce(f64) -> f64) -> f64 {
        self.charge.financed(offer, self.market_rate, self.term).at(self.market_rate, saving) + self.excess
    }
}

impl<'a> Valuation<'a> {
    pub fn new(request: &'a Request, window: Window) -> Result<Self, Refusal> {
        request.check_near()?;
        Ok(Self::with_offers(request, window, Offers::new(&request.setting)?))
    }

    /// For another right in the setting that `offers` were fitted to.
    pub fn with_offers(request: &'a Request, window: Window, offers: Offers) -> Self {
        let Request { loan, schedule, setting, .. } = request;
        let notice = request.right().next_notice(loan, setting.as_of);
        let (switch, is_today) = (window.first + window.notice_months, notice.received == setting.as_of);
        let late = f64::from(loan.age(notice.end) - switch) + loan.month_passed(notice.end);
        let on = if is_today { notice.end } else { loan.due_date(switch) };
        let case = request
            .case(&setting.rights.penalty, on.clamp(loan.due_date(switch), loan.due_date(switch + 1).plus_days(-1)));
        let charge = case.charge();
        let amount = case.amount(charge);
        // After a free notice, a lender's bill can only be for leaving sooner.
        let billed = setting
            .leaving
            .bill
            .filter(|_| window.first == window.now && setting.rights.call.is_some_and(|right| !right.is_section_489()));
        let penalty =
            billed.unwrap_or_else(|| if window.first == window.now { case.bill().amount } else { euros(amount) });
        Self {
            request,
            window,
            refinancing: Refinancing::new(schedule, loan.rate, window, &setting.market.zero_curve)
                .starting_late(if is_today { late.clamp(0.0, 1.0) } else { 0.0 }),
            offers,
            first_month: FirstMonth {
                notice,
                penalty,
                market_rate: case.market_rate(),
                charge,
                term: schedule.end() - switch,
                excess: penalty - euros(amount),
            },
            highest_new_rate: 0.0,
        }
    }

    /// The months that a new loan would run after notice in `month`.
    pub fn term(&self, month: i32) -> i32 {
        self.request.schedule.end() - self.window.notice_months - month
    }

    /// Until the first month of notice.
    pub fn wait(&self) -> i32 {
        self.window.first - self.window.now
    }

    /// The state from `first` to the window's last month.
    pub fn process(&self, first: i32) -> Result<Process, Refusal> {
        self.offers.states(first - self.window.now..=self.window.last - self.window.now)
    }

    pub fn problem(&self) -> Result<Problem, Refusal> {
        self.pose(self.request.setting.right_repeats())
    }

    /// The problem without the new loan's right.
    pub fn single_use(&self) -> Result<Problem, Refusal> {
        self.pose(false)
    }

    fn pose(&self, repeats: bool) -> Result<Problem, Refusal> {
        let process = self.process(self.window.first)?;
        Ok(match &self.offers.model.dynamics {
            Dynamics::Forecast(forecast) => historical::problem(self, &**forecast, process, repeats),
            // A new loan is worth par with its right, so that right adds nothing.
            Dynamics::Implied(model) => implied::problem(self, model, process),
        })
    }

    /// The rate of the new loan that a notice in `month` leads to. It rises with the state.
    pub fn offer(&self, month: i32, state: f64) -> f64 {
        match &self.offers.model.dynamics {
            Dynamics::Forecast(_) => self.offers.rate(month - self.window.now, self.term(month), state),
            Dynamics::Implied(model) => implied::offer(self, model, month, state),
        }
    }

    /// Euros for each unit of worth, were today's state this one.
    pub fn unit(&self, state: f64) -> f64 {
        match &self.offers.model.dynamics {
            Dynamics::Forecast(_) => 1.0,
            Dynamics::Implied(model) => implied::unit(self, model, state),
        }
    }

    /// By the offered rate: the saving, after penalty and costs, of a notice in the window's first month.
    pub fn first_saving(&self) -> impl Fn(f64) -> f64 {
        let gross = move |rate| match &self.offers.model.dynamics {
            Dynamics::Forecast(_) => self.refinancing.saving(0, rate),
            Dynamics::Implied(model) => implied::first_saving(self, model, rate),
        };
        let cost = self.request.setting.assumptions.switching_cost;
        move |rate| gross(rate) - self.first_month.weighed(rate, gross) - cost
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
