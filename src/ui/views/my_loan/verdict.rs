//! The decision in words: what to do, what the right is worth, and the rule for using it.

use leptos::prelude::*;

use crate::advice::switch::{Action, Decision};
use crate::calendar::Day;
use crate::contract::NoOption;
use crate::question::dates::Dates;
use crate::question::value::Answer;
use crate::ui::entry::fields::{OFFER, OFFER_YEARS};
use crate::ui::query::Query;
use crate::ui::state::state;
use crate::ui::widgets::{aside, facts, nothing, paragraph, rich, styled, table};
use crate::ui::words::{about_euros, chance, day, duration, month, number, percent, rate_limit, t, tf};
use crate::valuation::DiscountTo;

/// A right worth less than this is no reason to act.
const NEGLIGIBLE: f64 = 250.0;
/// From about this far ahead, the end of the fix can be planned for.
const PLANNING_MONTHS: i32 = 60;

/// Which questions a loan raises.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Situation {
    pub has_option: bool,
    pub outlasts_fix: bool,
    /// The next decision is the follow-on loan, rather than a switch.
    pub follow_on_leads: bool,
}

impl Situation {
    pub fn of(Answer { dates, decision, optimal_rule, loan, as_of, .. }: &Answer) -> Self {
        let outlasts_fix = loan.balance_at_end > 0.0 && dates.fix_ends >= *as_of;
        let is_ending = optimal_rule.value < NEGLIGIBLE && dates.fix_ends <= as_of.plus_months(PLANNING_MONTHS);
        let stays = |decision: &Decision| {
            !decision.agreement_pays
                && (decision.action == Action::Keep || decision.action == Action::Wait && is_ending)
        };
        Self {
            has_option: dates.no_option.is_none(),
            outlasts_fix,
            follow_on_leads: outlasts_fix && decision.as_ref().is_some_and(stays),
        }
    }
}

/// Each part's value and advice, and which to turn to first.
pub fn by_part(value: Query) -> AnyView {
    let [Some(act), Some(repay)] =
        ["act_first", "repay_first"].map(|path| value.number(path).map(|index| number(index + 1.0, 0)))
    else {
        return nothing();
    };
    let row = |(index, part): (usize, Answer)| {
        let first = part.optimal_rule.triggers.first();
        vec![
            tf("part", &[&(index + 1).to_string()]),
            part.decision.as_ref().map(|decision| action_name(decision.action)).unwrap_or_default(),
            about_euros(
                part.decision
                    .as_ref()
                    .filter(|_| holds_offer())
                    .map_or(part.optimal_rule.value, |decision| decision.value),
            ),
            first.and_then(|first| first.rate_pct).map_or("–".into(), rate_limit),
            first.map_or("–".into(), |first| date(&part.dates, first.from)),
            date(&part.dates, part.dates.fix_ends),
        ]
    };
    vec![paragraph("parts.first", &[&act, &repay]), table("parts.table", value.parts().into_iter().map(row).collect())]
        .into_any()
}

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
    })
}

/// A date that follows from the payout, no more exactly than that is known.
pub fn date(dates: &Dates, date: Day) -> String {
    if dates.is_approximate { month(date.month()) } else { day(date) }
}

pub fn sentence(answer: Answer) -> AnyView {
    let Some(decision) = &answer.decision else { return nothing() };
    view! { <p class="headline" data-testid="verdict">{advice(decision, &answer.dates, answer.as_of)}</p> }.into_any()
}

/// What to do and when, in one sentence. Every view that speaks of switching says this one.
pub fn advice(decision: &Decision, dates: &Dates, today: Day) -> AnyView {
    let key = match decision.action {
        Action::GiveNotice if decision.needs_agreement => "verdict.by_agreement",
        Action::GiveNotice if holds_offer() => "verdict.give_notice",
        Action::GiveNotice => "verdict.get_offers",
        Action::SecureOffer if holds_offer() => "verdict.secure_offer",
        Action::SecureOffer => "verdict.get_forward_offers",
        _ if dates.fix_ends < today => "verdict.fix_over",
        _ if decision.let_run_out => "verdict.let_run_out",
        _ if decision.agreement_pays => "verdict.ask_lender",
        Action::Keep if decision.no_option.is_some() => "verdict.no_option",
        Action::Keep => "verdict.keep",
        Action::Wait if !decision.can_give_notice => "verdict.not_yet",
        Action::Wait if decision.saving_now > 0.0 => "verdict.wait",
        Action::Wait => "verdict.wait.loss",
    };
    let offer = decision.offer_rate_pct.map(|rate| percent(rate, 2)).unwrap_or_default();
    let values =
        [about_euros(decision.saving_now), date(dates, dates.first_notice), date(dates, dates.fix_ends), offer];
    rich(key, &values.each_ref().map(String::as_str))
}

pub fn worth(answer: Answer) -> AnyView {
    let with_offer = answer
        .decision
        .as_ref()
        .filter(|decision| holds_offer() || decision.action.is_switch() && decision.needs_agreement);
    let value = with_offer.map_or(answer.optimal_rule.value, |decision| decision.value);
    let name = match (with_offer, answer.assumptions.discount_to) {
        (Some(_), _) => "value.with_offer",
        (None, DiscountTo::Today) => "value",
        (None, DiscountTo::Exercise) => "value.exercise",
    };
    let figure = view! { <strong data-testid="option-value" data-value=value>{about_euros(value)}</strong> }.into_any();
    let as_rate = match answer.optimal_rule.value_as_rate_pct {
        _ if answer.dates.no_option.is_some() || with_offer.is_some() => nothing(),
        ..0.005 => aside("value.as_rate.tiny", &[]),
        points => aside("value.as_rate", &[&number(points, 2)]),
    };
    vec![styled("figure", vec![t(name).into_any(), figure].into_any()), as_rate].into_any()
}

/// The rate at which to switch, or why there is none.
pub fn rule(answer: Answer) -> AnyView {
    let (dates, first) = (&answer.dates, answer.optimal_rule.triggers.first());
    let [fix_ends, first_end] = [dates.fix_ends, dates.first_end].map(|day| date(dates, day));
    let text = match (dates.no_option, answer.decision.as_ref().zip(first)) {
        (Some(NoOption::FixTooShort), _) => rich("none.fix_too_short", &[&fix_ends, &first_end]),
        (Some(NoOption::PaidOffFirst), _) => {
            rich("none.paid_off", &[&date(dates, dates.paid_off.unwrap_or(dates.fix_ends))])
        }
        (Some(NoOption::TooLate), _) if dates.fix_ends < answer.as_of => return nothing(),
        (Some(NoOption::TooLate), _) | (_, None) => rich("none.too_late", &[&fix_ends]),
        (None, Some((decision, _))) if decision.let_run_out => rich("rule.let_run_out", &[]),
        (None, Some((decision, first))) => {
            let (key, limit, months) = match decision.action {
                _ if decision.can_give_notice => ("rule.today", decision.flip_rate_pct, decision.term_months),
                Action::SecureOffer => ("rule.forward", decision.flip_rate_pct, decision.term_months),
                _ => ("rule.later", first.rate_pct, first.term_months),
            };
            limit.map_or_else(|| rich("rule.never", &[]), |limit| rich(key, &[&rate_limit(limit), &duration(months)]))
        }
    };
    styled("rule", text)
}

pub fn dates(answer: Answer) -> AnyView {
    let dates = &answer.dates;
    if dates.no_option.is_some() {
        return nothing();
    }
    let mut known = match dates.notice_today {
        _ if !state().form.with_untracked(|form| form.is(crate::ui::entry::fields::COUNTRY, "de")) => {
            vec![("dates.fix_ends", date(dates, dates.fix_ends))]
        }
        Some(notice) => vec![
            ("dates.since", date(dates, dates.first_notice)),
            ("dates.end_today", day(notice.end)),
            ("dates.pay", day(notice.last_day_to_pay)),
        ],
        None => vec![
            ("dates.notice", date(dates, dates.first_notice)),
            ("dates.end", date(dates, dates.first_end)),
            ("dates.pay", date(dates, dates.last_day_to_pay)),
        ],
    };
    known.push(("chance", chance(answer.optimal_rule.exercise_chance_pct)));
    vec![facts(known), paragraph("estimate", &[])].into_any()
}
