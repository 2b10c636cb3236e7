//! The offer, and why it is or is not worth taking.

use leptos::prelude::*;

use super::verdict::holds_offer;
use crate::advice::switch::{Action, Cash, Decision};
use crate::question::value::Answer;
use crate::ui::entry::fields::{OFFER, OFFER_YEARS, SWITCHING_COST};
use crate::ui::input::{input, prefilled};
use crate::ui::query::Query;
use crate::ui::widgets::{aside, card, facts, group, nothing, notice, paragraph, when};
use crate::ui::words::{about_euros, cents, day, duration, euros};

/// An offer this many points from the flip rate is within what the model can tell apart.
const CLOSE_PCT: f64 = 0.1;

pub fn decision(value: Query, is_for_fix_end: impl Fn() -> bool + Send + Sync + 'static) -> AnyView {
    let fields = vec![input(OFFER), input(OFFER_YEARS), prefilled(SWITCHING_COST, value, "assumptions.switching_cost")];
    let reasons = when(
        move || !is_for_fix_end(),
        move || value.part(|answer: Answer| answer.decision.as_ref().map_or_else(nothing, reasons)),
    );
    card("decide", vec![group("fields", fields), reasons])
}

/// The figures behind a decision, and what the borrower must know before acting on it.
pub fn reasons(decision: &Decision) -> AnyView {
    let Some(cash) = decision.cash().filter(|_| !decision.let_run_out) else { return nothing() };
    let is_close = (decision.flip_rate_pct).is_some_and(|flip| {
        (cash.offer_rate_pct - flip).abs() < CLOSE_PCT && cash.saving_now > 0.0 && !decision.needs_agreement
    });
    let mut parts = vec![sums(decision, cash)];
    let mut say = |holds: bool, key, amount: f64| {
        if holds {
            parts.push(paragraph(key, &[&about_euros(amount.abs())]));
        }
    };
    say(is_close, "decide.close", 0.0);
    say(decision.value_of_new_right >= 10.0, "decide.new_right", decision.value_of_new_right);
    say(decision.value_of_new_right <= -10.0, "decide.later_right", decision.value_of_new_right);
    say(cash.from_other_length >= 10.0, "decide.other_length.gain", cash.from_other_length);
    say(cash.from_other_length <= -10.0, "decide.other_length.loss", cash.from_other_length);
    say(decision.needs_agreement && !decision.action.is_switch(), "decide.needs_agreement", 0.0);
    if let Some(today) = decision.by_agreement.filter(|_| decision.agreement_pays && !decision.needs_agreement) {
        say(true, "decide.agreement_pays", today.saving_now);
    }
    if let Some(dates) = decision.notice.filter(|_| !decision.needs_agreement) {
        let terms = [euros(decision.amount), day(dates.end), duration(decision.term_months)];
        let key = if decision.can_give_notice { "decide.terms" } else { "decide.terms.forward" };
        parts.push(aside(key, &terms.each_ref().map(String::as_str)));
        if !holds_offer() && !decision.can_give_notice {
            parts.push(aside("decide.no_surcharge", &[]));
        }
        if decision.action.is_switch() && dates.end != dates.received {
            parts.push(notice("decide.lapse", &[&day(dates.received), &day(dates.end), &day(dates.last_day_to_pay)]));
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
    if decision.action != Action::Keep {
        figures.push(("decide.waiting", about_euros(decision.value_of_waiting)));
    }
    figures.extend(
        decision
            .new_instalment
            .filter(|_| !decision.needs_agreement)
            .map(|instalment| ("decide.instalment", cents(instalment))),
    );
    facts(figures)
}
