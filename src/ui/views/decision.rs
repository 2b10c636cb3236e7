//! Whether to switch, in the words that every view uses.

use leptos::prelude::*;

use super::variable;
use crate::advice::switch::{Action, Cash, Decision};
use crate::advice::totals::Answers;
use crate::advice::verdict::{Kind, Verdict};
use crate::question::Whole;
use crate::ui::components::button::with_way_to;
use crate::ui::components::table::facts;
use crate::ui::components::text::{aside, notice, paragraph};
use crate::ui::entry::fields::{ALLOWANCE, BILL, TAX_RELIEF, WAIVED};
use crate::ui::entry::requests::is_switch;
use crate::ui::entry::{Entry, Form};
use crate::ui::field_words::part_name;
use crate::ui::message::{Message, key, msg};
use crate::ui::query::market;
use crate::ui::state::state;
use crate::ui::wording;
use crate::ui::words::{about_euros, day, duration, euros, exact_percent, roughly, t};

/// The page explains an offer that is longer or shorter than the fix once that makes up this share of the saving.
const NOTABLE_SHARE: f64 = 0.1;

/// Whether the figures speak of the user's own offer rather than the market's.
pub fn holds_offer() -> bool {
    state().form.with_untracked(Form::holds_offer)
}

pub fn action_name(action: Action) -> String {
    t(match action {
        Action::GiveNotice => key!("action.give_notice"),
        Action::SecureOffer => key!("action.secure_offer"),
        Action::Wait => key!("action.wait"),
        Action::Keep => key!("action.keep"),
        Action::NoticeGiven => key!("action.notice_given"),
    })
}

/// Says how far the offer lies from the market's average, where that is the country's own.
pub fn margin(margin_pct: f64) -> Option<AnyView> {
    let stands_in = market().get().is_some_and(|data| data.market.stands_in);
    wording::market::margin(margin_pct).filter(|_| !stands_in).map(aside)
}

/// The names of the parts whose figures a decision adds up, for a loan in several.
pub fn parts_moving<A>(whole: &Whole<A>, decision_of: fn(&A) -> Option<&Decision>) -> Option<String> {
    let parts: Vec<_> = whole.each_part().filter_map(|(index, part)| Some((index, decision_of(part)?))).collect();
    let lead = parts.iter().find(|&&(index, _)| Some(index) == whole.act_first).filter(|_| parts.len() > 1)?;
    let moving = Answers::new(lead, parts.iter().map(|part| (part, 1.0)).collect()).in_decision(|part| part.1);
    Some(moving.each().map(|&(index, _)| part_name(index)).collect::<Vec<_>>().join(", "))
}

/// The figures behind a verdict on a switch, with the parts that they are for. They are said to be the offer's where
/// the verdict speaks of the market's rate.
pub fn reasons_for(verdict: Verdict, decision: &Decision, part: Option<String>) -> Option<impl IntoView + use<>> {
    let whose = match (part, verdict.kind == Kind::FindBetterOffer) {
        (Some(part), true) => Some(msg!("decide.of_part.offer", part)),
        (Some(part), false) => Some(msg!("decide.of_part", part)),
        (None, is_of_offer) => is_of_offer.then(|| msg!("decide.of_offer")),
    };
    Some((whose.map(paragraph), reasons(decision)?))
}

/// The figures behind a decision, and what the borrower must know before acting on it.
pub fn reasons(decision: &Decision) -> Option<Vec<AnyView>> {
    let cash = decision.cash().filter(|_| !decision.let_run_out)?;
    if let Some(figures) = decision.variable {
        return Some(variable::reasons(decision, cash, figures));
    }
    let mut parts: Vec<_> = supposing(decision).map(paragraph).into_iter().chain([sums(decision, cash)]).collect();
    let is_agreed = state().form.with_untracked(|form| is_switch(form) && (form.has(BILL) || form.is(WAIVED, "yes")));
    let mut say = |holds: bool, message| parts.extend(holds.then(|| paragraph(message)));
    let of_term = if shortens_term(decision) { msg!("decide.short_term") } else { msg!("decide.new_term") };
    say(decision.instalment_over_new_term.is_some() && cash.saving_now > 0.0, of_term);
    say(decision.value_of_new_right <= -10.0, msg!("decide.later_right"));
    say(state().form.with_untracked(|form| form.has(TAX_RELIEF)), msg!("decide.after_tax"));
    let notable = (NOTABLE_SHARE * cash.saving_now.abs()).max(100.0);
    let amount = about_euros(cash.from_other_length.abs());
    say(cash.from_other_length >= notable, msg!("decide.other_length.gain", amount));
    say(cash.from_other_length <= -notable, msg!("decide.other_length.loss", amount));
    say(decision.needs_agreement && !decision.action.is_switch() && !is_agreed, msg!("decide.needs_agreement"));
    if let Some(today) = decision.by_agreement.filter(|_| decision.agreement_pays && !decision.needs_agreement) {
        parts.push(paragraph(msg!("decide.agreement_pays", saving = about_euros(today.saving_now.abs()))));
    }
    parts.extend(margin(decision.margin_pct));
    if decision.needs_agreement || decision.agreement_pays {
        let allowance = state().form.with_untracked(|form| form.read(ALLOWANCE));
        let words = match allowance {
            Ok(Some(Entry::Number(pct))) if pct > 0.0 => msg!("decide.allowance", allowance = exact_percent(pct)),
            _ => msg!("decide.allowance.none"),
        };
        parts.push(with_way_to(ALLOWANCE, words, key!("allowance.change")));
    }
    if is_agreed {
        parts.push(with_way_to(BILL, msg!("decide.lenders_terms"), key!("decide.see_terms")));
    }
    let is_for_another_day =
        cash.saving_now <= 0.0 || !decision.action.is_switch() || decision.can_give_notice && decision.later.is_some();
    if let Some(dates) = decision.notice.filter(|_| !decision.needs_agreement && !is_for_another_day) {
        let (amount, start, fix) =
            (euros(decision.amount + decision.added_to_loan), day(dates.end), duration(decision.term_months));
        parts.push(aside(if decision.can_give_notice {
            msg!("decide.terms", amount, start, fix)
        } else {
            msg!("decide.terms.forward", amount, start, fix)
        }));
        if dates.end != dates.received {
            parts.push(notice(msg!("decide.lapse", date = day(dates.last_day_to_pay))));
        }
    }
    if is_forward(decision) && !holds_offer() {
        parts.push(aside(msg!("decide.surcharge")));
    }
    Some(parts)
}

/// Whether the figures are those of a forward loan that is signed today, for a notice that opens later.
fn is_forward(decision: &Decision) -> bool {
    decision.notice.is_some() && !decision.can_give_notice && !decision.needs_agreement
}

/// Says which switch the figures are for, where the verdict is about another.
fn supposing(decision: &Decision) -> Option<Message> {
    match decision.action.is_switch() {
        false if is_forward(decision) => Some(msg!("decide.supposing.forward")),
        false if decision.later.is_some() => Some(msg!("decide.supposing")),
        _ => None,
    }
}

/// Whether a new standard term ends before the old loan would, and so allows no payment for the old end.
fn shortens_term(decision: &Decision) -> bool {
    decision
        .instalment_over_new_term
        .zip(decision.new_instalment)
        .is_some_and(|(required, same_end)| required > same_end)
}

fn sums(decision: &Decision, cash: Cash) -> AnyView {
    let mut figures = Vec::new();
    if cash.penalty != 0.0 {
        // The interest takes up the rounding, so that the rows add up.
        let interest = roughly(cash.saving_now) + cash.penalty.round() + cash.costs.round();
        let of_interest = if interest < 0.0 { key!("decide.more_interest") } else { key!("decide.interest") };
        let of_penalty = if cash.penalty < 0.0 { key!("decide.bond_gain") } else { key!("step.penalty") };
        figures.extend([(of_interest, euros(interest.abs())), (of_penalty, euros(cash.penalty.abs()))]);
        figures.extend((cash.costs > 0.0).then(|| (key!("field.switching_cost"), euros(cash.costs))));
    }
    let name = if cash.saving_now < 0.0 { key!("decide.loss") } else { key!("decide.saving") };
    figures.push((name, about_euros(cash.saving_now.abs())));
    if decision.value_of_new_right.abs() >= 10.0 {
        let (saving, in_all) = (roughly(cash.saving_now), roughly(cash.saving_now + decision.value_of_new_right));
        // The sum is what waiting is set against, so the right takes up the rounding.
        let has_sum = saving > 0.0 && in_all != saving;
        let right = if has_sum { in_all - saving } else { roughly(decision.value_of_new_right) };
        figures.push((key!("decide.new_right.value"), euros(right)));
        figures.extend(has_sum.then(|| (key!("decide.switching"), euros(in_all))));
    }
    if decision.action != Action::Keep {
        // Whoever should switch today would mostly do so a month later, which is why the two figures lie close.
        let name = if decision.action.is_switch() { key!("decide.waiting.month") } else { key!("decide.waiting") };
        figures.push((name, about_euros(decision.value_of_waiting)));
    }
    figures.extend(cash.payback_months.map(|months| (key!("decide.payback"), duration(months))));
    figures.extend(
        decision.instalment_over_new_term.map(|instalment| (key!("decide.instalment.new_term"), euros(instalment))),
    );
    figures.extend(
        decision
            .new_instalment
            .filter(|_| !decision.needs_agreement && !shortens_term(decision))
            .map(|instalment| (key!("decide.instalment"), euros(instalment))),
    );
    facts(figures)
}
