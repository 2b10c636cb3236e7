//! A verdict as a name and as a sentence.

use crate::advice::switch::Decision;
use crate::advice::verdict::{Kind, NextStep, Step, Verdict};
use crate::calendar::Day;
use crate::contract::NoticeState;
use crate::market::RateBasis;
use crate::question::dates::{Dates, NoticeStatus};
use crate::question::used::MarketUsed;
use crate::question::value::Answer;
use crate::ui::entry::Form;
use crate::ui::entry::fields::MARKET_RATE;
use crate::ui::message::{Key, Message, key, msg};
use crate::ui::words::{about_euros, day, euros, month, number, percent, t};

/// An offer this many points below the market is more likely a slip of the finger.
const SUSPECT_MARGIN_PCT: f64 = -2.0;

/// What a verdict's figures rest on, which decides how firmly it speaks.
#[derive(Clone, Copy)]
pub struct Grounds {
    /// The figures are for the user's own offer rather than the market's.
    pub holds_offer: bool,
    /// The market's rate is known: the user has given it, or ours is the country's own and fresh.
    pub knows_market: bool,
    /// The market's rate is neither the user's nor the bank's own.
    is_estimate: bool,
    today: Day,
}

impl Grounds {
    pub fn of(form: &Form, market: Option<&MarketUsed>) -> Self {
        let is_given = form.has(MARKET_RATE);
        Self {
            holds_offer: form.holds_offer(),
            knows_market: is_given || market.is_some_and(|market| !market.is_stale && !market.stands_in),
            is_estimate: !is_given && market.is_none_or(|market| market.rate_basis != RateBasis::RateSheet),
            today: form.today,
        }
    }

    /// A quoted rate, which is called an estimate where it is one.
    fn quote(self, rate: String) -> String {
        if self.is_estimate { t(msg!("rate.estimated", rate)) } else { rate }
    }

    /// Warns of an offer that is far above the market, or too far below it to be true.
    pub fn warning(self, verdict: Verdict, margin_pct: f64) -> Option<Message> {
        let is_suspect = self.knows_market && margin_pct <= SUSPECT_MARGIN_PCT;
        let suspect = is_suspect.then(|| msg!("decide.suspect", points = number(-margin_pct, 1)));
        let dear = || if self.knows_market { msg!("decide.dear") } else { msg!("decide.dear.stale") };
        suspect.or_else(|| verdict.is_offer_dear.then(dear))
    }
}

/// A verdict in two or three words.
pub fn name(verdict: Verdict) -> String {
    match verdict.is_close && verdict.kind.is_about_fix_end() {
        // Only the day of signing is close, and a bare "close call" would seem to be about leaving.
        true => t(msg!("advice.only_just", advice = kind_name(verdict.kind, false))),
        false => kind_name(verdict.kind, verdict.is_close),
    }
}

/// The name of the verdict that a one-off bargain gets, where that differs.
pub fn bargains_name(verdict: Verdict) -> Option<String> {
    let advice = kind_name(verdict.if_bargain?, false);
    Some(if verdict.is_close_if_bargain { t(msg!("advice.only_just", advice)) } else { advice })
}

/// Says what holds if a dear offer is the best to be had, where that differs.
pub fn if_best(verdict: Verdict) -> Option<Message> {
    // The usual names of these two do not read as advice on an offer.
    let kind = verdict
        .if_best
        .map(|kind| if matches!(kind, Kind::NotYet | Kind::WaitForFixEnd) { Kind::Wait } else { kind })?;
    Some(msg!("best_offer", verdict = kind_name(kind, false)))
}

/// Whether the verdict is a close call that has already said that signing now would do, as it would for a bargain.
pub fn says_enough_of_bargain(verdict: Verdict) -> bool {
    verdict.is_close && verdict.if_bargain == Some(Kind::SignForward)
}

pub fn kind_name(kind: Kind, is_close: bool) -> String {
    t(match kind {
        _ if is_close => key!("advice.close"),
        Kind::GiveNotice => key!("advice.give_notice"),
        Kind::GetOffers => key!("advice.get_offers"),
        Kind::SecureOffer | Kind::TakeOffer => key!("advice.secure_offer"),
        Kind::GetForwardOffers => key!("advice.get_forward_offers"),
        Kind::LeaveByAgreement => key!("advice.leave_by_agreement"),
        Kind::AskLender => key!("advice.ask_lender"),
        Kind::SwitchLater => key!("advice.switch_later"),
        Kind::Wait | Kind::SkipAveraging => key!("advice.wait"),
        Kind::NoSaving => key!("advice.no_saving"),
        Kind::NotYet => key!("advice.not_yet"),
        Kind::Keep => key!("advice.keep"),
        Kind::LetRunOut => key!("advice.let_run_out"),
        Kind::NoOption => key!("advice.no_option"),
        Kind::NoticeGiven => key!("advice.notice_given"),
        Kind::SettleNotice => key!("advice.settle_notice"),
        Kind::FixOver => key!("advice.fix_over"),
        Kind::KeepToFixEnd => key!("advice.keep_to_fix_end"),
        Kind::WaitForFixEnd => key!("advice.wait_for_fix_end"),
        Kind::SignForward => key!("advice.sign_forward"),
        Kind::SignForLimit => key!("advice.sign_for_limit"),
        Kind::ArrangeFollowOn => key!("advice.arrange_follow_on"),
        Kind::CheckRate => key!("advice.check_rate"),
        Kind::FixRate | Kind::FixForLimit => key!("advice.fix_rate"),
        Kind::FixLater | Kind::StayVariable => key!("advice.stay_variable"),
        Kind::AwaitAllotment => key!("advice.await_allotment"),
        Kind::CheckAllotment => key!("advice.check_allotment"),
        Kind::PayOff => key!("advice.pay_off"),
        Kind::AverageRate => key!("advice.average_rate"),
        Kind::AskForAveraging => key!("advice.ask_for_averaging"),
        Kind::AskSameLender => key!("advice.ask_same_lender"),
        Kind::AskOtherLenders => key!("advice.get_offers"),
        Kind::FindBetterOffer => key!("advice.find_better_offer"),
        Kind::Repay => key!("spare.repaying"),
        Kind::Save | Kind::SaveUntilFixEnds | Kind::SaveForNotice => key!("spare.saving"),
    })
}

/// What to do about a loan, in one sentence. The decision is needed for a verdict about a switch.
pub fn sentence(verdict: Verdict, dates: &Dates, decision: Option<&Decision>, grounds: Grounds) -> Option<Message> {
    let (amount, date) = (about_euros(verdict.amount), date(dates, verdict.on));
    let rate = decision.and_then(|decision| decision.offer_rate_pct).map(|rate| percent(rate, 2)).unwrap_or_default();
    let saving = decision.map(|decision| about_euros(decision.saving_now)).unwrap_or_default();
    Some(match (verdict.kind, verdict.is_close) {
        (Kind::NoticeGiven, _) => deadline(dates.notice_given?),
        (Kind::SettleNotice, _) => msg!("notice.settle", pay_by = day(verdict.on)),
        (Kind::CheckRate, _) => msg!("verdict.check_rate"),
        _ if asks_for_longer_term(verdict) => msg!("verdict.longer_term"),
        (kind, _) if kind.is_about_fix_end() => about_fix_end(verdict, grounds),
        (Kind::FixForLimit, _) if locks_elsewhere(verdict) => msg!("verdict.fix_for_limit.elsewhere", rate),
        (Kind::FixForLimit | Kind::FixLater | Kind::StayVariable, _) if locks_as_last_resort(verdict) => {
            msg!("verdict.fix_for_limit.last_resort", rate)
        }
        (Kind::FixRate | Kind::FixLater | Kind::StayVariable, true) => msg!("verdict.close.variable", rate),
        (Kind::FixRate, _) if grounds.holds_offer => msg!("verdict.fix_rate", rate, amount),
        (Kind::FixRate, _) => msg!("verdict.fix_rate.get_offers", rate = grounds.quote(rate), amount),
        (Kind::FixForLimit, _) => msg!("verdict.fix_for_limit", rate, amount),
        (Kind::FixLater, _) => msg!("verdict.fix_later"),
        (Kind::StayVariable, _) => msg!("verdict.stay_variable", rate, amount),
        (Kind::AverageRate | Kind::AskForAveraging, true) => msg!("verdict.close.averaging", amount),
        (Kind::SkipAveraging, _) => msg!("verdict.skip_averaging"),
        (Kind::AverageRate, _) => msg!("verdict.average_rate", amount),
        (Kind::AskForAveraging, _) => msg!("verdict.ask_for_averaging", amount),
        (Kind::AskSameLender, true) => msg!("verdict.close.same_lender", amount),
        (Kind::AskSameLender, false) => msg!("verdict.ask_same_lender", amount),
        (Kind::AskOtherLenders, false) => msg!("verdict.ask_other_lenders", amount),
        (Kind::FindBetterOffer, _) => match verdict.next_step {
            Some(step) if step.date > grounds.today => msg!("verdict.find_better_offer.later", rate, amount, date),
            _ => msg!("verdict.find_better_offer", rate, amount),
        },
        (Kind::Wait | Kind::SwitchLater, true) => msg!("verdict.close.wait", rate, saving),
        (_, true) => msg!("verdict.close", amount),
        (Kind::GiveNotice, _) => msg!("verdict.give_notice", amount),
        (Kind::GetOffers, _) => msg!("verdict.get_offers", rate = grounds.quote(rate), amount),
        (Kind::SecureOffer, _) => msg!("verdict.secure_offer", amount, date),
        (Kind::GetForwardOffers, _) => msg!("verdict.get_forward_offers", date, amount),
        (Kind::LeaveByAgreement, _) => msg!("verdict.by_agreement", amount),
        (Kind::AskLender, _) => msg!("verdict.ask_lender", amount),
        (Kind::SwitchLater, _) => match decision {
            Some(decision) if decision.action.is_switch() => msg!("verdict.start_later", amount, date),
            Some(decision) if decision.can_give_notice => msg!("verdict.lower_penalty", amount, date),
            _ => msg!("verdict.switch_later", amount, date),
        },
        (Kind::Wait, _) => msg!("verdict.wait", rate, saving),
        (Kind::NoSaving, _) => match decision.and_then(Decision::cash).filter(|cash| cash.penalty > 0.0) {
            Some(cash) => msg!("verdict.wait.penalty", rate, penalty = about_euros(cash.penalty)),
            None => msg!("verdict.wait.loss", rate),
        },
        (Kind::NotYet, _) => msg!("verdict.not_yet", date),
        (Kind::Keep, _) => msg!("verdict.keep", rate),
        (Kind::LetRunOut, _) => msg!("verdict.let_run_out", date),
        (Kind::FixOver, _) => match verdict.amount {
            0.0 => msg!("verdict.paid_off"),
            _ => msg!("verdict.fix_over", date, amount),
        },
        _ if dates.paid_off.is_some_and(|day| day <= grounds.today) => msg!("verdict.paid_off"),
        _ => msg!("verdict.no_option"),
    })
}

/// Whether the best offer passes the monthly limit, so that its lender should be asked for a longer term.
pub fn asks_for_longer_term(verdict: Verdict) -> bool {
    matches!(verdict.kind, Kind::WaitForFixEnd | Kind::FixLater | Kind::StayVariable)
        && verdict.next_step.is_some_and(|step| step.kind == Step::AskLender)
}

/// Whether it is time to lock a rate, but not with the offer in hand.
pub fn locks_elsewhere(verdict: Verdict) -> bool {
    verdict.kind.locks_rate() && verdict.if_best.is_some_and(|kind| !kind.locks_rate())
}

/// Whether it is time to lock the rate of the offer in hand, but only if no better one is found.
pub fn locks_as_last_resort(verdict: Verdict) -> bool {
    verdict.if_best.map_or(verdict.is_offer_dear && verdict.kind.locks_rate(), Kind::locks_rate)
}

fn about_fix_end(verdict: Verdict, grounds: Grounds) -> Message {
    let shops_today = verdict.next_step == Some(NextStep { kind: Step::GetOffers, date: grounds.today });
    let (amount, fix_ends) = (euros(verdict.amount), month(verdict.on.month()));
    match verdict.kind {
        _ if locks_elsewhere(verdict) => msg!("follow_on.sign.elsewhere", amount, fix_ends),
        _ if locks_as_last_resort(verdict) => msg!("follow_on.sign.last_resort", amount, fix_ends),
        Kind::KeepToFixEnd => msg!("follow_on.keep", amount, fix_ends),
        Kind::WaitForFixEnd if verdict.is_close => msg!("follow_on.wait.close", amount, fix_ends),
        Kind::WaitForFixEnd if shops_today && grounds.holds_offer => msg!("follow_on.wait.better", amount, fix_ends),
        Kind::WaitForFixEnd => msg!("follow_on.wait", amount, fix_ends),
        Kind::SignForward if verdict.is_close => msg!("follow_on.sign.close", amount, fix_ends),
        Kind::SignForward => msg!("follow_on.sign.cheap", amount, fix_ends),
        Kind::PayOff => msg!("follow_on.pay_off", amount, fix_ends),
        Kind::AwaitAllotment => msg!("bauspar.await", amount, fix_ends),
        Kind::CheckAllotment => msg!("bauspar.check", amount = about_euros(verdict.amount), fix_ends),
        Kind::SignForLimit => msg!("follow_on.sign.limit", amount, fix_ends),
        _ => msg!("follow_on.arrange", amount, fix_ends),
    }
}

/// Writes a date that follows from the payout. It is only a month where the day of the payout is not known.
pub fn date(dates: &Dates, date: Day) -> String {
    if dates.is_approximate { month(date.month()) } else { day(date) }
}

/// Says when a notice ends the loan, and by when to pay.
pub fn deadline(given: NoticeStatus) -> Message {
    let [end, pay_by] = [given.end, given.last_day_to_pay].map(day);
    match given.latest_end {
        Some(latest) => msg!("notice.roughly", earliest = end, latest = day(latest)),
        None if given.state == NoticeState::Ended => msg!("notice.ended", end, pay_by),
        None => msg!("notice.given", end, pay_by),
    }
}

/// The last day for a notice to the end of a fix that ends soon, where missing it can cost something.
pub fn last_notice(answer: &Answer) -> Option<Message> {
    let last = answer.verdict.last_notice?;
    Some(if last < answer.as_of { msg!("dates.leave_late") } else { msg!("dates.leave_at_fix_end", date = day(last)) })
}

/// The days of a notice that arrives today or, before one can, of the first that is possible.
pub fn days_of_notice(dates: &Dates) -> Vec<(Key, String)> {
    match dates.notice_today {
        Some(notice) => {
            vec![(key!("dates.end_today"), day(notice.end)), (key!("dates.pay"), day(notice.last_day_to_pay))]
        }
        None => vec![
            (key!("dates.notice"), date(dates, dates.first_notice)),
            (key!("dates.end"), date(dates, dates.first_end)),
            (key!("dates.pay"), date(dates, dates.last_day_to_pay)),
        ],
    }
}
