//! The core's verdicts, in the words that every view uses. Nothing here chooses one.

use leptos::prelude::*;

use super::decision::{date, holds_offer};
use super::market::quote;
use super::notice::deadline;
use crate::advice::switch::Decision;
use crate::advice::urgency::Stance;
use crate::advice::verdict::{Kind, Verdict};
use crate::question::Whole;
use crate::question::dates::Dates;
use crate::ui::components::button::{with_action, with_way_to};
use crate::ui::components::text::{headline_about, styled};
use crate::ui::entry::Entry;
use crate::ui::entry::fields::{LATER_OFFERS, RATE};
use crate::ui::field_words::part_name;
use crate::ui::message::{Key, Message, key, msg};
use crate::ui::state::state;
use crate::ui::words::{about_euros, day, euros, exact_percent, month, percent, t};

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
        Kind::Repay => key!("spare.repaying"),
        Kind::Save | Kind::SaveUntilFixEnds | Kind::SaveForNotice => key!("spare.saving"),
    })
}

/// What to do about a loan, in one sentence. The decision is needed for a verdict about a switch.
pub fn sentence(verdict: Verdict, dates: &Dates, decision: Option<&Decision>) -> Option<Message> {
    let (amount, date) = (about_euros(verdict.amount), date(dates, verdict.on));
    let rate = decision.and_then(|decision| decision.offer_rate_pct).map(|rate| percent(rate, 2)).unwrap_or_default();
    let saving = decision.map(|decision| about_euros(decision.saving_now)).unwrap_or_default();
    Some(match (verdict.kind, verdict.is_close) {
        (Kind::NoticeGiven, _) => deadline(dates.notice_given?),
        (Kind::SettleNotice, _) => msg!("notice.settle", pay_by = day(verdict.on)),
        (Kind::CheckRate, _) => msg!("verdict.check_rate"),
        (kind, _) if kind.is_about_fix_end() => about_fix_end(verdict),
        (Kind::FixRate | Kind::FixLater | Kind::StayVariable, true) => msg!("verdict.close.variable", rate),
        (Kind::FixRate, _) if holds_offer() => msg!("verdict.fix_rate", rate, amount),
        (Kind::FixRate, _) => msg!("verdict.fix_rate.get_offers", rate = quote(rate), amount),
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
        (Kind::Wait | Kind::SwitchLater, true) => msg!("verdict.close.wait", rate, saving),
        (_, true) => msg!("verdict.close", amount),
        (Kind::GiveNotice, _) => msg!("verdict.give_notice", amount),
        (Kind::GetOffers, _) => msg!("verdict.get_offers", rate = quote(rate), amount),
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
        (Kind::NoSaving, _) => msg!("verdict.wait.loss", rate),
        (Kind::NotYet, _) => msg!("verdict.not_yet", date),
        (Kind::Keep, _) => msg!("verdict.keep", rate),
        (Kind::LetRunOut, _) => msg!("verdict.let_run_out", date),
        (Kind::FixOver, _) => match verdict.amount {
            0.0 => msg!("verdict.paid_off"),
            _ => msg!("verdict.fix_over", date, amount),
        },
        _ => msg!("verdict.no_option"),
    })
}

fn about_fix_end(verdict: Verdict) -> Message {
    let (amount, fix_ends) = (euros(verdict.amount), month(verdict.on.month()));
    match verdict.kind {
        Kind::KeepToFixEnd => msg!("follow_on.keep", amount, fix_ends),
        Kind::WaitForFixEnd if verdict.is_close => msg!("follow_on.wait.close", amount, fix_ends),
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

/// A view's answer under a word on what it asks of the borrower. The worked example asks nothing of anyone.
pub fn announce(stance: Stance, part: Option<String>, sentence: Message) -> AnyView {
    announce_as(stance, None, part, sentence)
}

/// The same, with another word than the stance's usual one where that is given.
pub fn announce_as(stance: Stance, word: Option<Key>, part: Option<String>, sentence: Message) -> AnyView {
    let (class, usual) = match stance {
        Stance::Act => ("stance act", key!("stance.act")),
        Stance::Wait => ("stance wait", key!("stance.wait")),
        Stance::Close => ("stance close", key!("stance.close")),
        Stance::Open => ("stance open", key!("stance.open")),
    };
    ((!state().is_example.get()).then(|| styled(class, t(word.unwrap_or(usual)))), headline_about(part, sentence))
        .into_any()
}

/// The names of the parts that a loan's verdict is about, unless that is all of them. Parts that are switched or
/// renewed together share a verdict.
pub fn parts_meant<A>(whole: &Whole<A>, verdict_of: fn(&A) -> Verdict, name: fn(usize) -> String) -> Option<String> {
    let (first, leading) = (whole.act_first.filter(|_| whole.parts.len() > 1)?, verdict_of(&whole.total));
    let goes_along = |other: Verdict| other.kind == leading.kind && other.on.month() == leading.on.month();
    let mut meant: Vec<_> =
        whole.each_part().filter(|(_, part)| goes_along(verdict_of(part))).map(|(index, _)| index).collect();
    if meant.is_empty() {
        meant.push(first);
    }
    (meant.len() < whole.parts.len()).then(|| meant.into_iter().map(name).collect::<Vec<_>>().join(", "))
}

/// A part's name with its rate, by which borrowers tell their parts apart.
pub fn part_with_rate(index: usize) -> String {
    match state().form.with_untracked(|form| form.read(RATE.of(index))) {
        Ok(Some(Entry::Number(rate))) => format!("{} ({})", part_name(index), exact_percent(rate)),
        _ => part_name(index),
    }
}

/// Says what holds if the offer is a one-off bargain, and offers to count it as one.
pub fn if_bargain(then: Option<String>) -> Option<AnyView> {
    let Some(verdict) = then else {
        let is_chosen = state().form.with_untracked(|form| form.is(LATER_OFFERS, "average"));
        return is_chosen.then(|| with_way_to(LATER_OFFERS, msg!("bargain.chosen"), key!("bargain.change")));
    };
    let choose = || {
        state().enter(LATER_OFFERS, "average".into());
        state().set_open("circumstances", true);
    };
    Some(with_action(msg!("bargain", verdict), key!("bargain.choose"), choose))
}
