//! Whether to switch, in the words that every view uses.

use leptos::prelude::*;

use crate::advice::switch::{Action, Cash, Decision};
use crate::calendar::Day;
use crate::question::dates::Dates;
use crate::ui::entry::fields::{ALLOWANCE, BILL, OFFER, OFFER_YEARS, TAX_RELIEF, WAIVED};
use crate::ui::entry::requests::is_switch;
use crate::ui::positional::button::with_way_to;
use crate::ui::positional::flow::nothing;
use crate::ui::positional::table::facts;
use crate::ui::positional::text::{aside, notice, paragraph, rich};
use crate::ui::positional::words::{about_euros, day, duration, euros, month, number, t};
use crate::ui::state::state;

/// An offer's other length is spoken of where it makes up this much of the saving.
const NOTABLE_SHARE: f64 = 0.1;

/// Whether the figures speak of the user's own offer rather than the market's.
pub fn holds_offer() -> bool {
    state().form.with_untracked(|form| form.has(OFFER) || form.has(OFFER_YEARS))
}

pub fn action_name(action: Action) -> String {
    t(match action {
        Action::GiveNotice => "action.give_notice",
        Action::SecureOffer => "action.secure_offer",
        Action::Wait => "action.wait",
        Action::Keep => "action.keep",
        Action::NoticeGiven => "action.notice_given",
    })
}

/// A date that follows from the payout, no more exactly than that is known.
pub fn date(dates: &Dates, date: Day) -> String {
    if dates.is_approximate { month(date.month()) } else { day(date) }
}

/// How far the offer lies from the average, which later offers are taken to do too.
pub fn margin(margin_pct: f64) -> AnyView {
    let key = if margin_pct > 0.0 { "decide.margin.above" } else { "decide.margin.below" };
    if margin_pct.abs() >= 0.005 { aside(key, &[&number(margin_pct.abs(), 2)]) } else { nothing() }
}

/// The figures behind a decision, and what the borrower must know before acting on it.
pub fn reasons(decision: &Decision) -> AnyView {
    let Some(cash) = decision.cash().filter(|_| !decision.let_run_out) else { return nothing() };
    let mut parts = vec![sums(decision, cash)];
    let mut say = |holds: bool, key, amount: f64| {
        if holds {
            parts.push(paragraph(key, &[&about_euros(amount.abs())]));
        }
    };
    say(decision.action.is_switch() && cash.saving_now < decision.value_of_waiting, "decide.new_right", 0.0);
    say(decision.value_of_new_right <= -10.0, "decide.later_right", 0.0);
    say(state().form.with_untracked(|form| form.has(TAX_RELIEF)), "decide.after_tax", 0.0);
    let notable = (NOTABLE_SHARE * cash.saving_now.abs()).max(100.0);
    say(cash.from_other_length >= notable, "decide.other_length.gain", cash.from_other_length);
    say(cash.from_other_length <= -notable, "decide.other_length.loss", cash.from_other_length);
    say(decision.needs_agreement && !decision.action.is_switch(), "decide.needs_agreement", 0.0);
    if let Some(today) = decision.by_agreement.filter(|_| decision.agreement_pays && !decision.needs_agreement) {
        say(true, "decide.agreement_pays", today.saving_now);
    }
    parts.push(margin(decision.margin_pct));
    if decision.needs_agreement || decision.agreement_pays {
        let allowance = state().form.with_untracked(|form| form.text(ALLOWANCE));
        parts.push(with_way_to(ALLOWANCE, rich("decide.allowance", &[&allowance]), "allowance.change"));
    }
    if untrack(|| state().form.with(|form| is_switch(form) && (form.has(BILL) || form.is(WAIVED, "yes")))) {
        parts.push(with_way_to(BILL, rich("decide.lenders_terms", &[]), "decide.see_terms"));
    }
    let is_for_another_day = cash.saving_now <= 0.0 || decision.can_give_notice && decision.later.is_some();
    if let Some(dates) = decision.notice.filter(|_| !decision.needs_agreement && !is_for_another_day) {
        let terms = [euros(decision.amount + decision.added_to_loan), day(dates.end), duration(decision.term_months)];
        let key = if decision.can_give_notice { "decide.terms" } else { "decide.terms.forward" };
        parts.push(aside(key, &terms.each_ref().map(String::as_str)));
        if !holds_offer() && !decision.can_give_notice {
            parts.push(aside("decide.surcharge", &[]));
        }
        if decision.action.is_switch() && dates.end != dates.received {
            parts.push(notice("decide.lapse", &[&day(dates.last_day_to_pay)]));
        }
    }
    parts.into_any()
}

fn sums(decision: &Decision, cash: Cash) -> AnyView {
    let mut figures = Vec::new();
    if cash.penalty != 0.0 {
        figures.extend([("decide.interest", about_euros(cash.interest_saved)), ("step.penalty", euros(cash.penalty))]);
    }
    let name = if cash.saving_now < 0.0 { "decide.loss" } else { "decide.saving" };
    figures.push((name, about_euros(cash.saving_now.abs())));
    figures.extend(cash.payback_months.map(|months| ("decide.payback", duration(months))));
    if decision.value_of_new_right.abs() >= 10.0 {
        figures.push(("decide.new_right.value", about_euros(decision.value_of_new_right)));
    }
    if decision.action != Action::Keep {
        figures.push(("decide.waiting", about_euros(decision.value_of_waiting)));
    }
    figures.extend(
        decision
            .new_instalment
            .filter(|_| !decision.needs_agreement)
            .map(|instalment| ("decide.instalment", euros(instalment))),
    );
    facts(figures)
}
