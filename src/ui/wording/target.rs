//! The rate at which switching pays, which a borrower can watch for.

use super::verdict::date;
use crate::advice::switch::Action;
use crate::advice::verdict::{Kind, least_gain};
use crate::calendar::Day;
use crate::law::Country;
use crate::question::dates::Dates;
use crate::question::value::Answer;
use crate::ui::message::{Message, msg};
use crate::ui::words::{duration, rate_limit};

/// The loans that a target rate is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Start {
    /// A switch in this month.
    Now,
    /// A forward loan that is signed today.
    Forward,
    /// A switch in the first month that allows one.
    From(Day),
}

#[derive(Clone, Copy)]
pub struct Target {
    /// The highest offer at which to switch.
    pub rate_pct: f64,
    /// The length of the new fix.
    pub months: i32,
    pub start: Start,
}

/// Whether the right is worth enough to be spoken of, and watched.
pub fn right_matters(answer: &Answer, country: &Country) -> bool {
    let value = answer.decision.as_ref().map_or(answer.optimal_rule.value, |decision| decision.value);
    value >= least_gain(0, country)
}

/// What the right is worth: with the borrower's offer or the lender's agreement where the verdict rests on either.
pub fn worth(answer: &Answer, holds_offer: bool) -> f64 {
    let decision = answer.decision.as_ref();
    let with_offer = decision.filter(|decision| holds_offer || decision.action.is_switch() && decision.needs_agreement);
    let value = with_offer.map_or(answer.optimal_rule.value, |decision| decision.value);
    // Whoever weighs rate averaging may also switch later with their own lender, which costs less.
    let averaging = decision.and_then(|decision| decision.averaging);
    averaging.map_or(value, |averaging| value.max(averaging.value_of_waiting))
}

impl Target {
    /// The target for the next decision, if switching then pays at any likely rate.
    pub fn of(answer: &Answer) -> Option<Self> {
        let (decision, first) = (answer.decision.as_ref()?, answer.optimal_rule.triggers.first()?);
        let today = |start| Some(Self { rate_pct: decision.flip_rate_pct?, months: decision.term_months, start });
        match decision.action {
            _ if decision.can_give_notice => today(Start::Now),
            Action::SecureOffer => today(Start::Forward),
            _ => Some(Self { rate_pct: first.rate_pct?, months: first.term_months, start: Start::From(first.from) }),
        }
    }

    /// Says what the target means: from when, and for which fix, switching pays at it.
    pub fn sentence(self, dates: &Dates) -> Message {
        let (rate, fix) = (rate_limit(self.rate_pct), duration(self.months));
        match self.start {
            Start::Now => msg!("rule.today", rate, fix),
            Start::Forward => msg!("rule.forward", rate, fix),
            Start::From(day) => msg!("rule.later", rate, fix, date = date(dates, day)),
        }
    }
}

/// Says at which offered rate switching pays.
pub fn rule(answer: &Answer) -> Option<Message> {
    let decision = answer.decision.as_ref().filter(|_| !answer.optimal_rule.triggers.is_empty())?;
    let waits_for_day = decision.can_give_notice && answer.verdict.kind == Kind::SwitchLater;
    // The rule would seem to endorse an offer that the verdict passes over.
    let is_met = decision.offer_rate_pct <= Target::of(answer).map(|target| target.rate_pct);
    let passes_over_offer = answer.verdict.kind == Kind::FindBetterOffer && is_met;
    if answer.verdict.kind.stays_with_lender() || passes_over_offer || waits_for_day && !decision.let_run_out {
        return None;
    }
    Some(match Target::of(answer) {
        _ if decision.let_run_out => msg!("rule.let_run_out"),
        None if answer.verdict.kind == Kind::CheckRate => msg!("rule.needs_rate"),
        None => msg!("rule.never"),
        Some(target) => target.sentence(&answer.dates),
    })
}
