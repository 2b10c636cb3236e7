//! A right month by month: for each step, the loan that a switch leads to, its charges and its discounting.

use std::cell::OnceCell;
use std::rc::Rc;

use super::ledger::{Charges, Yardstick};
use super::plans::{Choice, Plans};
use super::precision::Grid;
use super::timeline::{FirstSwitch, Timeline};
use super::{DiscountTo, MOST_FORWARD_MONTHS, Offer, Precision, Quotes, Request, Setting, Tenor};
use crate::calendar::Day;
use crate::contract::Window;
use crate::engine::{Step, Table};
use crate::law::Charge;
use crate::model::{Dynamics, Process};
use crate::refusal::Refusal;

/// An offer can be signed for a notice up to this many months ahead, since lenders offer forward loans.
pub const NEAR_MONTHS: i32 = 36;

/// A loan whose right can still be used, with an offer and under a model. Months count from the loan's payout.
#[derive(Clone)]
pub struct Valuation<'a> {
    pub request: &'a Request,
    pub window: Window,
    pub timeline: Timeline,
    pub offer: Offer,
    /// The rate that can be signed today: the offer's, or else the quote.
    pub rate: f64,
    /// The quotes of later months, with this borrower's margin.
    pub quotes: Quotes,
    pub first: FirstSwitch,
    /// The rule for new loans is solved at least up to this contract rate, even if no switch leads to one.
    pub highest_new_rate: f64,
    /// The setting's precision, or a coarser one during a search.
    pub precision: Precision,
    pub(super) shared: Rc<Shared>,
}

/// The parts of a valuation that are the same for every rate that may be offered.
pub(super) struct Shared {
    pub plans: Plans,
    pub highest_rate: f64,
    /// The yardsticks of the first step and of all later ones, which may fall on another day of the month.
    pub yardsticks: [Yardstick; 2],
    /// The penalty at each step.
    pub charges: OnceCell<Vec<Charge>>,
    /// What the section 489 rights of new loans add to a switch at each step.
    pub new_rights: OnceCell<Vec<f64>>,
}

impl Valuation<'_> {
    /// The fix that an offer is taken to be for. Up to three years before notice it is a forward loan, and from where
    /// no lender offers one it is a loan for today. In between it may be either, so its surcharge fades.
    pub fn offered_tenor(&self) -> Tenor {
        let ahead = self.timeline.first.wait + f64::from(self.window.notice_months);
        let [near, far] = [NEAR_MONTHS + self.window.notice_months, MOST_FORWARD_MONTHS].map(f64::from);
        let share = ((far - ahead) / (far - near)).clamp(0.0, 1.0);
        Tenor { ahead: ahead * share, length: self.term(0).into() }
    }

    /// The months that are left of the fix after a switch at a step, the running one included.
    pub fn rest(&self, step: usize) -> i32 {
        self.request.schedule.end() - self.timeline.opening(step).starts.month
    }

    /// The months that a new loan would run after a switch at a step.
    pub fn term(&self, step: usize) -> i32 {
        let starts = self.timeline.opening(step).starts;
        (self.shared.plans.new_loan_ends(starts).time() - starts.time() - 1e-9).ceil() as i32
    }

    /// The fix that a switch at a step is for.
    pub(super) fn tenor(&self, step: usize) -> Tenor {
        let early = self.timeline.opening(step).wait - self.timeline.lead() - step as f64;
        Tenor { ahead: early + f64::from(self.window.notice_months), length: self.term(step).into() }
    }

    /// The highest rate in the rest of the fix, above which no new loan saves interest.
    pub fn highest_rate(&self) -> f64 {
        self.shared.highest_rate
    }

    /// The loan's months until the first month of notice.
    pub fn wait(&self) -> i32 {
        self.window.first - self.window.now
    }

    /// The balance that a switch at a step refinances.
    pub fn balance(&self, step: usize) -> f64 {
        self.request.schedule.balance(self.timeline.opening(step).starts.month).euros()
    }

    pub(super) fn grid(&self) -> Grid {
        self.precision.grid(self.request.setting.right_repeats())
    }

    pub(super) fn yardstick(&self, step: usize) -> &Yardstick {
        &self.shared.yardsticks[step.min(1)]
    }

    pub(super) fn choice(&self, step: usize) -> Choice<'_> {
        self.shared.plans.choice(self.timeline.opening(step).starts, self.yardstick(step))
    }

    /// The penalty at a step, and what the lender's own bill adds to it.
    pub(super) fn charge(&self, step: usize) -> (Charge, f64) {
        if step == 0 {
            return (self.first.charge, self.first.excess);
        }
        let day = |step| self.timeline.opening(step).day.plus_months(self.window.notice_months);
        let all = || (0..self.timeline.steps).map(|step| self.request.later_case(day(step)).awaited_charge()).collect();
        (self.shared.charges.get_or_init(all)[step], 0.0)
    }

    /// The law of the market's state over the steps.
    pub fn process(&self) -> Result<Process, Refusal> {
        self.quotes.states(self.timeline.lead(), self.timeline.steps)
    }

    /// Whether another margin leads to the same problem as a market that has moved by as much.
    pub fn margin_acts_as_market(&self) -> bool {
        let is_additive = matches!(&self.quotes.model.dynamics, Dynamics::Forecast(forecast) if forecast.is_additive());
        is_additive && !self.penalty_follows_market()
    }

    pub fn penalty_follows_market(&self) -> bool {
        (0..self.timeline.steps).any(|step| self.charge(step).0.loss.is_some())
    }

    pub(super) fn discount(&self, step: usize) -> f64 {
        let Setting { market, assumptions, .. } = &self.request.setting;
        let years = self.timeline.opening(step).wait / 12.0;
        if assumptions.discount_to == DiscountTo::Today { market.zero_curve.discount_years(years) } else { 1.0 }
    }

    /// The chance that the borrower has neither defaulted nor moved by a step.
    pub(super) fn survival(&self, step: usize) -> f64 {
        let (setting, wait) = (&self.request.setting, self.timeline.opening(step).wait);
        setting.assumptions.survival(wait) * setting.borrower().staying(wait)
    }

    /// What a euro on a step's day of notice adds to the value.
    pub fn weight(&self, step: usize) -> f64 {
        self.discount(step) * self.survival(step)
    }

    pub(super) fn step(&self, step: usize, savings: Table, sufficient_saving: f64) -> Step {
        Step::new(savings, self.discount(step), self.survival(step), self.balance(step), sufficient_saving)
    }

    /// By how much the rate that a penalty compares with at a step lies above the market's.
    pub(super) fn lenders_margin(&self, step: usize) -> f64 {
        if !self.charge(step).0.is_bond_price() {
            return self.request.setting.lenders_margin;
        }
        // An offer under the average shows that bonds yield less. One above it may be this borrower's alone.
        (self.quotes.mark_up(Tenor::spot(self.term(step))) - self.quotes.spread(self.rest(step).into())).min(0.0)
    }

    /// The switching costs, and as much of a penalty as does not depend on rates.
    pub(super) fn flat_charges(&self, step: usize) -> Charges {
        let (charge, excess) = self.charge(step);
        let penalty = if charge.loss.is_none() { charge.cap } else { 0.0 };
        self.request.setting.charges(charge, penalty + excess)
    }

    /// What the penalty for a lender's loss takes from a saving. `carried` is what that loss costs in the new loan, so
    /// that at the lender's own rate it cancels the saving. Where a cap is less than that, the cap is paid instead.
    #[inline]
    pub(super) fn cost_of_loss(&self, charge: &Charge, loss: f64, carried: f64) -> f64 {
        charge.for_loss_of(carried) - self.yardstick(0).borrower.relief_on_charges * charge.for_loss_of(loss)
    }

    /// What a switch at a step saves after penalty and costs, by the ledger. `market` is banks' rate for the rest of
    /// the fix, and `saving` says what the switch saves if this much is added to the new loan.
    pub(super) fn net_saving(&self, step: usize, market: f64, saving: impl Fn(f64) -> f64) -> f64 {
        let ((charge, _), flat) = (self.charge(step), self.flat_charges(step));
        let (gross, outlay) = (saving(flat.lent), self.request.setting.borrower().outlay(flat));
        if charge.loss.is_none() {
            return gross - outlay;
        }
        let loss = charge.loss_at(market, |rate| self.choice(step).lenders_loss(rate));
        let carried = if charge.joins_debt() { gross - saving(flat.lent + loss) } else { loss };
        gross - outlay - self.cost_of_loss(&charge, loss, carried)
    }

    /// The day of notice for a step: the one in the month before it on which the penalty falls most, or else its own.
    pub fn best_day(&self, step: usize) -> Day {
        let own = self.timeline.opening(step).day.max(self.first.notice.received);
        let earlier =
            step.checked_sub(1).map_or(own, |step| self.timeline.opening(step).day.max(self.first.notice.received));
        let penalty = |day: Day| {
            let case = self.request.later_case(day.plus_months(self.window.notice_months));
            case.amount(case.charge())
        };
        let days = (0..=own.days_since(earlier)).map(|days| earlier.plus_days(days));
        let penalties: Vec<(Day, f64)> = days.map(|day| (day, penalty(day))).collect();
        let falls = penalties.windows(2).map(|pair| (pair[1].0, pair[0].1 - pair[1].1));
        falls.fold((own, 0.01), |best, next| if next.1 > best.1 { next } else { best }).0
    }

    /// The annuity factor of the balances after `from`: what a yearly rate of 100 % on them is worth in that month.
    /// `weight` scales each month's interest, by the months until it is paid.
    pub fn annuity(&self, from: i32, weight: impl Fn(i32) -> f64) -> f64 {
        let Request { schedule, setting, .. } = self.request;
        let interest = |month: i32| {
            schedule.balance(month - 1).euros() / 12.0
                * setting.market.zero_curve.discount(month - from)
                * weight(month - from)
        };
        (from.max(0) + 1..=schedule.end()).map(interest).sum()
    }

    /// The yearly rate on the balances still to come that is worth as much as `value`.
    pub fn as_rate(&self, value: f64) -> f64 {
        value / self.annuity(self.window.now, |_| 1.0)
    }
}
