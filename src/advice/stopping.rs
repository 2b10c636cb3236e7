//! A right with its optimal rule, and what that rule says of the offer in hand.

use std::cell::OnceCell;

use crate::calendar::Day;
use crate::engine::{Problem, Solution};
use crate::math::{solve, solve_roughly};
use crate::refusal::Refusal;
use crate::valuation::{Offer, Request, Valuation};

/// No bank fixes a rate for fewer months than this.
const SHORTEST_FIX: i32 = 6;
/// A switch that unchanged rates lead to is named up to this many months ahead.
const MONTHS_IN_SIGHT: usize = 12;
/// The model cannot tell rates apart that are this close.
pub const CLOSE_RATES: f64 = 0.001;
/// The saving does not change its sign twice within this span of rates.
const SEARCH_STEP: f64 = 0.0025;
/// A gain of less than this is rounding.
const HALF_CENT: f64 = 0.005;

/// A valuation with its stopping problem, and that problem's solution.
pub struct Solved<'a> {
    pub valuation: Valuation<'a>,
    pub problem: Problem,
    pub solution: Solution,
    flip_pct: OnceCell<Option<f64>>,
}

/// What signing today and what waiting are worth, in today's money.
#[derive(Clone, Copy)]
pub struct Payoffs {
    pub saving: f64,
    /// The new loan's right. It counts for no more than the right that is given up and the cash that is saved, so
    /// nobody switches at a loss.
    pub new_right: f64,
    /// The value of waiting.
    pub continuation: f64,
}

impl Payoffs {
    /// By how much signing is ahead of waiting.
    pub fn advantage(self) -> f64 {
        self.saving + self.new_right - self.continuation - HALF_CENT
    }
}

/// A rate in percent, rounded down, so that "this rate or less" is never a loss.
pub fn limit_pct(rate: f64) -> f64 {
    (1e5 * (rate - 1e-8) + 1e-6).floor() / 1e3
}

impl<'a> Solved<'a> {
    /// Solves the request's right, unless it has no month left.
    pub fn new(request: &'a Request, offer: Offer) -> Result<Option<Self>, Refusal> {
        request.window().ok().map(|window| Self::of(Valuation::new(request, window, offer)?)).transpose()
    }

    pub fn of(valuation: Valuation<'a>) -> Result<Self, Refusal> {
        let problem = valuation.problem()?;
        Ok(Self::with(Solution::new(&problem), valuation, problem))
    }

    pub fn with(solution: Solution, valuation: Valuation<'a>, problem: Problem) -> Self {
        Self { valuation, problem, solution, flip_pct: OnceCell::new() }
    }

    /// Whether the first switch would be to a fix too short for any bank.
    pub fn should_run_out(&self) -> bool {
        self.valuation.term(0).max(self.valuation.rest(0)) < SHORTEST_FIX
    }

    pub fn payoffs(&self) -> Payoffs {
        self.payoffs_on_axis(&self.valuation)
    }

    /// The payoffs of a valuation with another margin, which is read as a move of the market along the solved grid.
    fn payoffs_on_axis(&self, other: &Valuation) -> Payoffs {
        let Self { valuation, problem, solution, .. } = self;
        let state = problem.process.means[0] + other.quotes.margin - valuation.quotes.margin;
        let position = problem.axis.position(state);
        let continuation = if valuation.timeline.starts_today() {
            solution.continuation(position)
        } else {
            solution.value_from(problem, position)
        };
        let repeated = problem.repeated_option.as_ref().map_or(0.0, |repeated_option| repeated_option.value(0, state));
        let [saving, own] = [other.first_saving(), valuation.new_right(0)].map(|amount| valuation.weight(0) * amount);
        Payoffs { saving, new_right: (repeated + own).min(continuation + saving.max(0.0)), continuation }
    }

    /// The payoffs of the same loan with another rate or margin. Where that changes the problem, it is solved again.
    fn payoffs_with(&self, other: Valuation) -> Result<Payoffs, Refusal> {
        if other.quotes.margin == self.valuation.quotes.margin || self.valuation.margin_acts_as_market() {
            return Ok(self.payoffs_on_axis(&other));
        }
        let problem = other.problem_after(Some((&self.problem, self.valuation.quotes.margin)))?;
        Ok(Solved::with(Solution::new(&problem), other, problem).payoffs())
    }

    /// By how much signing is ahead of waiting, if no better rate than today's is to be had.
    fn advantage_if_best(&self) -> Result<f64, Refusal> {
        let Valuation { offer, rate, .. } = self.valuation;
        let payoffs =
            if offer.rate.is_some() { self.payoffs_with(self.valuation.offered(rate))? } else { self.payoffs() };
        Ok(payoffs.advantage())
    }

    /// Whether the rate in hand lies so near the flip rate that the model cannot tell them apart.
    pub fn is_near_flip(&self) -> Result<bool, Refusal> {
        let signs = self.advantage_if_best()? > 0.0;
        let other = self.valuation.offered(self.valuation.rate + if signs { CLOSE_RATES } else { -CLOSE_RATES });
        Ok((self.payoffs_with(other)?.advantage() > 0.0) != signs)
    }

    /// The highest rate at which signing today beats waiting, if no better one is to be had. There is none if today's
    /// penalty rests on a stale rate.
    pub fn flip_pct(&self) -> Option<f64> {
        let setting = &self.valuation.request.setting;
        if setting.distrusts_rate() && setting.leaving.bill.is_none() && self.valuation.penalty_follows_market() {
            return None;
        }
        *self.flip_pct.get_or_init(|| self.flip().filter(|_| !self.should_run_out()).map(limit_pct))
    }

    fn flip(&self) -> Option<f64> {
        let Valuation { quotes, rate: own, .. } = &self.valuation;
        let mut trial = self.valuation.clone();
        if !trial.margin_acts_as_market() {
            trial.precision = trial.precision.for_search();
        }
        let advantage = |rate: f64| self.payoffs_with(trial.offered(rate)).map_or(-1.0, Payoffs::advantage);
        let between = |low, high| solve_roughly(low, high, trial.precision.rate_tolerance(), advantage);
        let lowest = quotes.floor.max(-0.02);
        let break_even = self.break_even(lowest.min(*own));
        let own_advantage = self.advantage_if_best().ok()?;
        let mut high = if own_advantage <= 0.0 && *own < break_even {
            (*own, own_advantage)
        } else {
            (break_even, advantage(break_even))
        };
        if high.1 > 0.0 {
            return Some(high.0);
        }
        if own_advantage > 0.0 {
            return Some(between((*own, own_advantage), high));
        }
        for fall in [0.002, 0.006, 1.0] {
            let rate = (high.0 - fall).max(lowest);
            let low = (rate, if rate < high.0 { advantage(rate) } else { return None });
            if low.1 > 0.0 {
                return Some(between(low, high));
            }
            high = low;
        }
        None
    }

    /// The rate above which a switch saves nothing, which the ledger tells without any solving. It is sought outwards
    /// from the rate in hand, since a Danish loan can gain from both a lower and a higher one.
    fn break_even(&self, lowest: f64) -> f64 {
        let own = self.valuation.rate;
        let saving = |rate: f64| self.valuation.offered(rate).first_saving() - 2.0 * HALF_CENT;
        let (saves, highest) = (saving(own) > 0.0, self.valuation.highest_rate().max(own) + 0.05);
        let mut near = own;
        loop {
            let far = if saves { near + SEARCH_STEP } else { near - SEARCH_STEP }.clamp(lowest, highest);
            if far == near {
                return far;
            }
            if (saving(far) > 0.0) != saves {
                return solve(near.min(far), near.max(far), saving);
            }
            near = far;
        }
    }

    /// The highest offered rate at which the optimal rule gives notice at a step, once the market has moved there.
    pub fn trigger_pct(&self, step: usize) -> Option<f64> {
        match step {
            0 if self.trigger_is_flip_rate() => self.flip_pct(),
            0 if self.valuation.wait() == 0 && self.should_run_out() => None,
            0 if self.valuation.timeline.opens_within_month() => self.on_opening_day_pct(),
            _ => self.boundary_pct(step),
        }
    }

    /// The trigger as it will be solved on the day on which the right opens. Until then the first step is today's
    /// choice of a forward loan, which competes with that very day.
    fn on_opening_day_pct(&self) -> Option<f64> {
        let Valuation { request, offer, quotes, timeline, .. } = &self.valuation;
        let then = request.as_of(timeline.first.day);
        Solved::of(Valuation::with_quotes(&then, then.window().ok()?, *offer, quotes)).ok()?.boundary_pct(0)
    }

    /// Whether today's trigger is the flip rate. Today's bill stands whatever is offered, so where the penalty follows
    /// the market only the margin can move. Under an outlook that is the same at every level, both come to the same.
    pub fn trigger_is_flip_rate(&self) -> bool {
        let valuation = &self.valuation;
        valuation.wait() == 0 && (valuation.penalty_follows_market() || valuation.margin_acts_as_market())
    }

    /// The quote at which the rule gives notice at a step, if the market moves there.
    pub fn boundary_pct(&self, step: usize) -> Option<f64> {
        let state = self.problem.axis.state(self.solution.rule.boundaries[step]?);
        Some(limit_pct(self.valuation.quote(step, state).min(self.valuation.highest_rate())))
    }

    /// The day within a month on which the offer, which holds for some weeks, beats both signing today and waiting. The
    /// saving on that day comes with it.
    pub fn later_start(&self) -> Option<(Day, f64)> {
        let Valuation { request, offer, quotes, rate, timeline, .. } = &self.valuation;
        let day = (timeline.steps > 1 && self.valuation.first_penalty() > 0.0).then(|| self.valuation.best_day(1))?;
        let later = request.as_of(day);
        let saving =
            Valuation::with_quotes(&later, later.window().ok()?, Offer { rate: Some(*rate), ..*offer }, quotes)
                .first_saving();
        let today = self.payoffs();
        (saving > today.saving.max(0.0) && Payoffs { saving, ..today }.advantage() > 0.0).then_some((day, saving))
    }

    /// The switch that the rule makes if rates stay as they are: on the first day of notice or, once that has come, on
    /// a day in sight that saves more than today. Gives that day, and the saving then.
    pub fn later_switch(&self) -> Option<(Day, f64)> {
        let Self { valuation, problem, solution, .. } = self;
        let position = problem.axis.position(valuation.quotes.state_today());
        let saving = |step: usize| f64::from(problem.steps[step].saving.at(position as f32));
        let stops = |&step: &usize| solution.rule.boundaries[step].is_some_and(|boundary| position <= boundary);
        let mut later = (usize::from(valuation.timeline.starts_today())..problem.steps.len()).take(MONTHS_IN_SIGHT);
        let step = if valuation.first.notice.received > valuation.request.setting.as_of {
            later.next().filter(stops).map(|_| 0)?
        } else {
            later.find(stops).filter(|&step| saving(step) > saving(0))?
        };
        (valuation.term(step).max(valuation.rest(step)) >= SHORTEST_FIX)
            .then(|| (valuation.best_day(step), saving(step)))
    }
}
