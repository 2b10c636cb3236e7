//! The core's verdicts, in the words that every view uses. Nothing here chooses one.

use leptos::prelude::*;

use super::decision::date;
use crate::advice::switch::Decision;
use crate::advice::verdict::{Kind, NextStep, Verdict};
use crate::json::to_json;
use crate::question::dates::Dates;
use crate::ui::entry::fields::LATER_OFFERS;
use crate::ui::positional::button::{named_button, with_way_to};
use crate::ui::positional::flow::nothing;
use crate::ui::positional::text::{aside, label, rich, styled};
use crate::ui::positional::words::{about_euros, day, euros, month, percent, t};
use crate::ui::state::state;

/// The sentence under `stem` for a choice, by its name in JSON.
fn words_for(stem: &str, choice: &impl serde::Serialize) -> String {
    t(&format!("{stem}.{}", to_json(choice).trim_matches('"')))
}

/// A verdict in two or three words.
pub fn name(verdict: Verdict) -> String {
    kind_name(verdict.kind, verdict.is_close)
}

/// The name of the verdict that a one-off bargain gets, where that differs.
pub fn bargains_name(verdict: Verdict) -> Option<String> {
    verdict.if_bargain.map(|kind| kind_name(kind, verdict.is_close_if_bargain))
}

fn kind_name(kind: Kind, is_close: bool) -> String {
    if is_close { t("advice.close") } else { words_for("advice", &kind) }
}

/// What to do about a loan, in one sentence. The decision is needed for a verdict about a switch.
pub fn sentence(verdict: Verdict, dates: &Dates, decision: Option<&Decision>) -> AnyView {
    let key = match (verdict.kind, verdict.is_close) {
        (Kind::NoticeGiven, _) => return dates.notice_given.map_or_else(nothing, super::notice::deadline),
        (Kind::SettleNotice, _) => return rich("notice.settle", &[&day(verdict.on)]),
        (kind, _) if kind.is_about_fix_end() => return about_fix_end(verdict, dates),
        (Kind::Wait | Kind::SwitchLater, true) => "verdict.close.wait",
        (_, true) => "verdict.close",
        (Kind::GiveNotice, _) => "verdict.give_notice",
        (Kind::GetOffers, _) => "verdict.get_offers",
        (Kind::SecureOffer, _) => "verdict.secure_offer",
        (Kind::GetForwardOffers, _) => "verdict.get_forward_offers",
        (Kind::LeaveByAgreement, _) => "verdict.by_agreement",
        (Kind::AskLender, _) => "verdict.ask_lender",
        (Kind::SwitchLater, _) if decision.is_some_and(|decision| decision.action.is_switch()) => "verdict.start_later",
        (Kind::SwitchLater, _) if decision.is_some_and(|decision| decision.can_give_notice) => "verdict.lower_penalty",
        (Kind::SwitchLater, _) => "verdict.switch_later",
        (Kind::Wait, _) => "verdict.wait",
        (Kind::NoSaving, _) => "verdict.wait.loss",
        (Kind::NotYet, _) => "verdict.not_yet",
        (Kind::Keep, _) => "verdict.keep",
        (Kind::LetRunOut, _) => "verdict.let_run_out",
        (Kind::FixOver, _) => "verdict.fix_over",
        _ => "verdict.no_option",
    };
    let offer = decision.and_then(|decision| decision.offer_rate_pct).map(|rate| percent(rate, 2)).unwrap_or_default();
    let saving = decision.map(|decision| about_euros(decision.saving_now)).unwrap_or_default();
    rich(key, &[&about_euros(verdict.amount), &date(dates, verdict.on), &saving, &offer])
}

fn about_fix_end(verdict: Verdict, dates: &Dates) -> AnyView {
    let key = match verdict.kind {
        Kind::KeepToFixEnd if dates.forward_offers_from.is_some() => "follow_on.keep",
        Kind::KeepToFixEnd => "follow_on.keep.to_end",
        Kind::WaitForFixEnd => "follow_on.wait",
        Kind::SignForward if verdict.is_close => "follow_on.sign.close",
        Kind::SignForward => "follow_on.sign.cheap",
        Kind::SignForLimit => "follow_on.sign.limit",
        _ => "follow_on.arrange",
    };
    let opens = dates.forward_offers_from.map(|day| month(day.month())).unwrap_or_default();
    rich(key, &[&euros(verdict.amount), &month(verdict.on.month()), &opens])
}

/// The next step with its date. A notice's sentence names its own.
pub fn next_step(verdict: Verdict) -> AnyView {
    let is_named = matches!(verdict.kind, Kind::NoticeGiven | Kind::SettleNotice | Kind::SaveForNotice);
    let Some(NextStep { kind, date }) = verdict.next_step.filter(|_| !is_named) else { return nothing() };
    let is_today = date <= state().form.with_untracked(|form| form.today);
    aside(if is_today { "next.today" } else { "next.later" }, &[&words_for("next", &kind), &day(date)])
}

/// Says what holds if the offer is a one-off bargain, and offers to count it as one.
pub fn if_bargain(then: Option<String>) -> AnyView {
    let Some(then) = then else {
        let is_chosen = state().form.with_untracked(|form| form.is(LATER_OFFERS, "average"));
        return if is_chosen {
            with_way_to(LATER_OFFERS, rich("bargain.chosen", &[]), "bargain.change")
        } else {
            nothing()
        };
    };
    let choose = Box::new(|| {
        state().enter(LATER_OFFERS, "average".into());
        state().set_open("circumstances", true);
    });
    styled(
        "aside inline-action",
        vec![rich("bargain", &[&then]), named_button(label("bargain.choose"), choose)].into_any(),
    )
}

/// What goes with a loan's verdict: the other reading of its offer, and the next step.
pub fn footing(verdict: Verdict) -> AnyView {
    vec![if_bargain(bargains_name(verdict)), next_step(verdict)].into_any()
}
