//! The loan that follows the fix: what it will cost, and whether to sign it now.

mod annuity;
mod answer;
mod budget;
mod pay_down;
mod rate_lock;
mod rivals;
mod settled;
mod total;

pub use annuity::{Annuity, USUAL_FIX, Wishes, rate_for};
pub use answer::*;
pub use budget::Budget;
pub use pay_down::*;
pub use rate_lock::{is_due, takes_offers, trigger_under};
#[cfg(feature = "web")]
pub use rivals::FollowOnOffer;
pub use rivals::Rival;
pub use settled::Settled;

use super::BAD_CASE;
use super::bauspar::{Allotment, RateCap};
use super::dear_offer::Price;
use super::stopping::Solved;
use super::variable;
use super::verdict::{Kind, Step, Verdict, is_small, rests_on_stale_rate};
use crate::calendar::Day;
use crate::contract::{Cents, Loan, Repayment};
use crate::engine::{MonteCarlo, Tally};
use crate::math::{euros, percent, round};
use crate::model::Outlook;
use crate::refusal::Refusal;
use crate::valuation::{DiscountTo, MOST_MONTHS_AHEAD, Offer, Request, Setting, Tenor};
use rate_lock::{ARRANGE_MONTHS, RateLock, months_ahead};

pub struct FollowOn {
    figures: Figures,
    lock: RateLock,
    /// The paths from the first month in which a loan is on offer, where there is a limit and time for rates to move.
    monte_carlo: Option<MonteCarlo>,
}

/// The places of the quantities that are tallied for each strategy.
const INTEREST: usize = 0;
const RATE: usize = 1;
const INSTALMENT: usize = 2;
const OVER: usize = 3;
const EARLY: usize = 4;
const WIDTH: usize = 5;

impl RateLock {
    /// The rates of the good, the middle and the bad case.
    fn cases(&self) -> Result<[f64; 3], Refusal> {
        let quantile = self.quotes.quantiles(self.ahead, self.loan.fixed_months)?;
        Ok([1.0 - BAD_CASE, 0.5, BAD_CASE].map(|level| self.loan.capped(quantile(level))))
    }

    fn mean_of(&self, of: impl Fn(f64) -> f64) -> Result<f64, Refusal> {
        self.quotes.mean_of(self.ahead, self.loan.fixed_months, |rate| of(self.loan.capped(rate)))
    }

    fn chance_above_pct(&self, rate: f64) -> Result<f64, Refusal> {
        if self.loan.capped(rate) < rate {
            return Ok(0.0);
        }
        self.quotes.chance_above(self.ahead, self.loan.fixed_months, rate).map(percent)
    }

    fn spot_rate(&self) -> f64 {
        self.quotes.today(Tenor::spot(self.loan.fixed_months))
    }

    fn waiting(&self) -> Result<Waiting, Refusal> {
        let ([good, middle, bad], instalment) = (self.cases()?, |rate| euros(self.loan.instalment(rate)));
        Ok(Waiting {
            good_case_rate_pct: percent(good),
            middle_rate_pct: percent(middle),
            bad_case_rate_pct: percent(bad),
            good_case_instalment: instalment(good),
            middle_instalment: instalment(middle),
            bad_case_instalment: instalment(bad),
            expected_instalment: euros(self.mean_of(|rate| self.loan.instalment(rate))?),
        })
    }

    fn cost_of_signing(&self, rate: f64) -> f64 {
        self.present_cost(rate) - self.present_cost(self.expected_rate)
    }

    fn forward(&self, rate: f64, is_estimate: bool) -> Result<Forward, Refusal> {
        let (loan, [.., bad_case], rise) = (self.loan, self.cases()?, percent(rate - self.spot_rate()));
        Ok(Forward {
            rate_pct: percent(rate),
            is_estimate,
            surcharge_pct: rise,
            instalment: euros(loan.instalment(rate)),
            cost_per_month: euros(loan.instalment(rate) - self.mean_of(|rate| loan.instalment(rate))?),
            cost: euros(self.interest(rate) - self.mean_of(|rate| self.interest(rate))?),
            present_cost: euros(self.cost_of_signing(rate)),
            bad_case_saving_per_month: euros(loan.instalment(bad_case) - loan.instalment(rate)),
            bad_case_saving: euros(self.interest(bad_case) - self.interest(rate)),
            chance_cheaper_pct: self.chance_above_pct(rate)?,
            break_even_rate_pct: percent(rate),
            break_even_rise_pct: rise,
        })
    }

    /// Whether there is a limit, and the rate that can be settled today passes it.
    fn passes_limit(&self) -> bool {
        self.most_per_month.is_some() && Some(self.rate_today()) > self.limit_rate
    }

    /// Where today's rate passes the limit, the term that would meet it, if any would.
    fn months_needed(&self) -> Option<i32> {
        self.loan.months_at(self.rate_today(), self.most_per_month?).filter(|_| self.passes_limit())
    }

    fn limit(&self, most_per_month: f64) -> Result<Limit, Refusal> {
        Ok(Limit {
            most_per_month,
            rate_pct: self.limit_rate.map(percent),
            chance_over_pct: self.limit_rate.map_or(Ok(100.0), |rate| self.chance_above_pct(rate))?,
            trigger_rate_pct: self.trigger_rate.map(percent),
            is_passed: self.passes_limit(),
            months_needed: self.months_needed(),
        })
    }

    /// What signing in a month and a state leads to.
    fn outcome(&self, month: i32, state: f64) -> [f64; WIDTH] {
        let rate = self.offer(month, state);
        let [is_over, is_early] =
            [Some(rate) > self.limit_rate, month < self.ahead].map(|holds| u8::from(holds).into());
        [self.interest(rate), rate, self.loan.instalment(rate), is_over, is_early]
    }

    fn first_month(&self) -> i32 {
        self.opens.unwrap_or(self.ahead)
    }

    fn action_today(&self) -> Action {
        if self.loan.amount == 0.0 { Action::Nothing } else { self.action(0, self.quotes.state_today()) }
    }

    fn verdict(&self, request: &Request, wishes: Wishes) -> Result<Verdict, Refusal> {
        let (today, starts) = (request.setting.as_of, request.follow_on_starts());
        let about = |kind| Verdict::new(kind, euros(self.loan.amount + wishes.paid_down), starts).near_fix_end(request);
        let (signing, arranging) = (Step::towards_signing(wishes.offer), arrange_by(starts).max(today));
        let is_capped = !matches!(self.action_today(), Action::Nothing | Action::SignForward);
        if let Some(allotment) = Allotment::new(request).filter(|_| is_capped) {
            return Ok(allotment.verdict(today).near_fix_end(request));
        }
        if variable::is_open(request) && self.loan.amount > 0.0 {
            let request = request.under(Setting { most_per_month: wishes.most_per_month, ..request.setting.clone() });
            return Verdict::on_loan(&request, wishes.offer, &variable::decide(&request, wishes.offer)?);
        }
        let price = Price::of(self.offer_margin.filter(|_| self.loan.amount > 0.0).map(percent), &request.setting);
        let (passes_limit, has_best) = (self.passes_limit(), request.setting.holds_best(wishes.offer));
        let verdict = match (self.action_today(), self.forward_rate) {
            (Action::Nothing, _) if wishes.paid_down > 0.0 => about(Kind::PayOff).then(Step::Repay, starts),
            (Action::Nothing, _) => Verdict::new(Kind::NoOption, 0.0, starts),
            (Action::Arrange, _) if has_best => about(Kind::ArrangeFollowOn).then(signing, today),
            (Action::Arrange, _) => about(Kind::ArrangeFollowOn).then(Step::GetOffers, today),
            (Action::SignForward, Some(rate)) if self.is_cheap(0, self.quotes.state_today()) => {
                let is_close = is_small(-self.cost_of_signing(rate), self.loan.fixed_months, &request.setting);
                about(Kind::SignForward)
                    .then(signing, today)
                    .close_if(is_close && self.trigger_rate.is_none_or(|trigger| rate < trigger), today)
            }
            (Action::SignForward, _) => about(Kind::SignForLimit).then(signing, today),
            (Action::Wait, rate) => {
                // An offer that is dear or passes the limit is no way to certainty, however little more it costs.
                let in_hand = rate.filter(|_| wishes.offer.rate.is_some() && !price.is_dear() && !passes_limit);
                let costs_little =
                    |rate| is_small(self.cost_of_signing(rate), self.loan.fixed_months, &request.setting);
                let waiting = Verdict { is_close: in_hand.is_some_and(costs_little), ..about(Kind::WaitForFixEnd) };
                if passes_limit && price != Price::Fair {
                    waiting.then(Step::GetOffers, today)
                } else if has_best && self.months_needed().is_some() {
                    waiting.then(Step::AskLender, today)
                } else if self.trigger_rate.is_some() && !waiting.is_close {
                    waiting.then(Step::CheckRates, today.plus_months(1))
                } else {
                    waiting.then(Step::GetOffers, arranging)
                }
            }
            (Action::Keep, _) => match request.setting.country.fix_end {
                Some(usual) => about(Kind::KeepToFixEnd)
                    .then(Step::CheckRates, starts.plus_months(-usual.forward_months).max(today)),
                None => about(Kind::KeepToFixEnd).then(Step::GetOffers, arranging),
            },
        };
        // Without a limit or a trend, waiting only spares the surcharge, which it does at any level of rates.
        let turns_on_rate = match self.action_today() {
            Action::SignForward => true,
            Action::Wait => self.trigger_rate.is_some() || !request.setting.outlook.is(&Outlook::NO_TREND),
            _ => false,
        };
        if turns_on_rate && rests_on_stale_rate(&request.setting, wishes.offer) {
            return Ok(verdict.ask_for_rate(&request.setting));
        }
        let judge = |other: &Request| self::verdict(other, wishes);
        if price == Price::Fair {
            return verdict.or_as_bargain(request, self.quotes.margin < 0.0, judge);
        }
        let at_market = self::verdict(request, Wishes { offer: Offer { rate: None, ..wishes.offer }, ..wishes })?;
        verdict.in_step_with(at_market, today).or_if_best(verdict.kind, price, request, judge)
    }
}

/// The day by which to arrange a follow-on loan that starts on `starts`.
pub fn arrange_by(starts: Day) -> Day {
    starts.plus_months(-ARRANGE_MONTHS)
}

/// The verdict alone, which needs no paths.
pub fn verdict(request: &Request, wishes: Wishes) -> Result<Verdict, Refusal> {
    RateLock::new(request, wishes)?.verdict(request, wishes)
}

/// The follow-on loan's instalment in the middle case, for a loan that outlasts its fix.
pub fn middle_instalment(request: &Request) -> Result<Option<f64>, Refusal> {
    if request.loan.is_variable {
        return Ok(None);
    }
    let lock = RateLock::new(request, Wishes::default())?;
    let [_, middle, _] = lock.cases()?;
    Ok((lock.loan.amount > 0.0).then(|| euros(lock.loan.instalment(middle))))
}

impl Strategy {
    fn new(lock: &RateLock, mean: impl Fn(usize) -> f64, std_error: f64) -> Self {
        Self {
            expected_cost: euros(mean(INTEREST)),
            std_error: round(std_error, 3),
            present_cost: euros(lock.present_cost(mean(RATE))),
            expected_instalment: euros(mean(INSTALMENT)),
            chance_over_pct: percent(mean(OVER)),
            chance_signing_early_pct: percent(mean(EARLY)),
        }
    }
}

impl FollowOn {
    pub fn new(request: &Request, Settled { wishes, pay_down, offers, cheapest }: Settled) -> Result<Self, Refusal> {
        let (Request { loan, setting, .. }, lock) = (request, RateLock::new(request, wishes)?);
        let (now, annuity) = (loan.age(setting.as_of), lock.loan);
        let (start, verdict) = (now + months_ahead(request), lock.verdict(request, wishes)?);
        let verdict = if offers.len() > 1 { verdict.after_shopping() } else { verdict };
        let starts = request.follow_on_starts();
        let mut figures = Figures {
            action: lock.action_today(),
            verdict,
            switch_first: switch_first(request, &lock),
            margin_pct: percent(lock.quotes.margin),
            amount: euros(annuity.amount + wishes.paid_down),
            starts,
            months_ahead: start - now,
            instalment_now: request.instalment_while_bound().euros(),
            fixed_months: annuity.fixed_months,
            paid_off: if wishes.paid_down > 0.0 { Some(starts) } else { request.paid_off() },
            paid_off_in_months: None,
            waiting: None,
            same_instalment: None,
            forward: None,
            limit: None,
            strategies: None,
            lenders: None,
            pay_down,
            offers,
            cheapest,
            bauspar: Allotment::new(request),
            rate_cap: RateCap::new(request, &lock.quotes)?,
        };
        if annuity.amount == 0.0 {
            return Ok(Self { figures, lock, monte_carlo: None });
        }

        let (after, rates) = (|months: i32| loan.due_date(start + months), lock.cases()?);
        let [good_case_paid_off, middle_paid_off, bad_case_paid_off] =
            rates.map(|rate| annuity.months_at(rate, figures.instalment_now).map(after));
        let covers_interest_up_to_pct = percent(12.0 * figures.instalment_now / annuity.amount);
        let months = annuity.months(lock.planned_rate());
        (figures.paid_off, figures.paid_off_in_months) = (months.map(after), months);
        figures.waiting = Some(lock.waiting()?);
        figures.forward = lock.forward_rate.map(|rate| lock.forward(rate, wishes.offer.rate.is_none())).transpose()?;
        figures.limit = lock.most_per_month.map(|most| lock.limit(most)).transpose()?;
        // A Bauspar contract sets the instalment and the lender, and leaves no rule to simulate.
        if annuity.bauspar.is_some() {
            return Ok(Self { figures, lock, monte_carlo: None });
        }
        figures.same_instalment =
            Some(SameInstalment { good_case_paid_off, middle_paid_off, bad_case_paid_off, covers_interest_up_to_pct });
        figures.lenders = Some(lenders(request, &figures, &lock, lock.forward_rate.unwrap_or(rates[1]))?);

        let first = lock.first_month();
        let process = lock.quotes.states(first, (lock.ahead - first + 1) as usize)?;
        let monte_carlo =
            (figures.limit.is_some() && lock.ahead > 0).then(|| MonteCarlo::new(process, setting.sampling));
        Ok(Self { figures, lock, monte_carlo })
    }

    pub fn tasks(&self) -> usize {
        self.monte_carlo.as_ref().map_or(0, MonteCarlo::tasks)
    }

    /// Tallies two strategies on a task's paths: waiting to the end, and following each month's advice.
    pub fn run(&self, task: usize) -> Tally {
        let (Some(monte_carlo), lock) = (&self.monte_carlo, &self.lock) else { return Tally::default() };
        monte_carlo.run(task, 2 * WIDTH, |path, totals| {
            let (first, last) = (lock.first_month(), lock.ahead);
            let state = |month: i32| path[(month - first) as usize];
            let signs = (first..last).find(|&month| lock.action(month, state(month)) == Action::SignForward);
            let waiting = lock.outcome(last, state(last));
            let following = signs.map_or(waiting, |month| lock.outcome(month, state(month)));
            totals.iter_mut().zip(waiting.iter().chain(&following)).for_each(|(total, own)| *total += own);
        })
    }

    pub fn figures(&self, tally: &Tally) -> Figures {
        let way = |offset: usize| {
            Strategy::new(
                &self.lock,
                |quantity| tally.mean(offset + quantity),
                tally.estimate(offset + INTEREST).std_error,
            )
        };
        let now = self.lock.forward_rate.map(|_| self.lock.outcome(0, self.lock.quotes.state_today()));
        let sign_now = now.map(|outcome| Strategy::new(&self.lock, |quantity| outcome[quantity], 0.0));
        let strategies = Strategies { paths: tally.paths(), sign_now, wait: way(0), rule: way(WIDTH) };
        Figures { strategies: (tally.paths() > 0).then_some(strategies), ..self.figures.clone() }
    }
}

/// The verdict on a switch before the fix ends, at the market's rate unless the borrower can do no better than the offer.
fn switch_first(request: &Request, lock: &RateLock) -> Option<Verdict> {
    let mut setting = request.setting.clone();
    if setting.assumptions.offer_is_best {
        setting.assumptions.margin_pct = Some(100.0 * lock.quotes.margin);
    }
    // A loan that starts too far ahead for a switch to be valued still has a follow-on loan.
    Verdict::on_early_switch(&request.under(setting)).unwrap_or_default()
}

/// Values the follow-on loan at this rate from the present lender and from a new one.
fn lenders(request: &Request, figures: &Figures, lock: &RateLock, rate: f64) -> Result<Lenders, Refusal> {
    let (mut setting, annuity, rate) = (request.setting.clone(), lock.loan, rate.max(0.0));
    (setting.assumptions.discount_to, setting.assumptions.margin_pct) =
        (DiscountTo::Today, Some(100.0 * lock.quotes.margin));
    let instalment = Cents::from_euros(annuity.instalment(rate));
    let loan = Loan::new(
        Cents::from_euros(annuity.amount),
        rate,
        figures.starts,
        annuity.fixed_months,
        Repayment::Annuity { instalment },
    );
    // Only section 489 has a clock that the choice of lender moves.
    let has_clock = request.right().is_section_489() && figures.months_ahead < MOST_MONTHS_AHEAD;
    let lender = |agreed_with_same_lender, costs| {
        let request = Request::new(Loan { agreed_with_same_lender, ..loan.clone() }, setting.clone());
        let solved = if has_clock { Solved::new(&request, Offer::default())? } else { None };
        let first_notice = solved.as_ref().map(|solved| solved.valuation.first.notice.received);
        Ok::<_, Refusal>(Lender {
            costs,
            first_notice,
            right_value: solved.map_or(0.0, |solved| euros(solved.solution.value)),
        })
    };
    let agreed = setting.as_of.plus_months(lock.opens.unwrap_or(0)).min(figures.starts);
    let (same, new) = (lender(Some(agreed), 0.0)?, lender(None, euros(setting.assumptions.switching_cost))?);
    let gains = new.costs + same.right_value - new.right_value;
    let per_point = (lock.interest(rate + 0.001) - lock.interest(rate)) / 0.001;
    Ok(Lenders { same, new, same_lender_gains: euros(gains), break_even_discount_pct: percent(gains / per_point) })
}
