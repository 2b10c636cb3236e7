//! The loan's dates: a timeline, and the deadlines of a notice.

use leptos::prelude::*;

use crate::calendar::Day;
use crate::contract::NoOption;
use crate::question::Whole;
use crate::question::dates;
use crate::question::follow_on::FollowOnRequest;
use crate::question::schedule::ScheduleRequest;
use crate::question::value::{Answer, ValueRequest};
use crate::ui::components::button::with_way_to;
use crate::ui::components::card::Card;
use crate::ui::components::output::{Dimmed, Output};
use crate::ui::components::table::facts;
use crate::ui::components::text::{aside, styled};
use crate::ui::components::timeline::{Milestone, Timeline};
use crate::ui::entry::Entry;
use crate::ui::entry::Form;
use crate::ui::entry::fields::{AGREED, FIX, FIX_ENDS, LENDER, NOTICE_RECEIVED, PAID_OUT};
use crate::ui::message::{Message, key, msg};
use crate::ui::query::Query;
use crate::ui::state::state;
use crate::ui::wording::target::right_matters;
use crate::ui::wording::verdict::{date, days_of_notice};
use crate::ui::words::{day, language};
use crate::valuation::NEAR_MONTHS;

#[component]
pub fn Dates(
    value: Query<ValueRequest>,
    schedule: Query<ScheduleRequest>,
    follow_on: Query<FollowOnRequest>,
) -> impl IntoView {
    let line = move || {
        // The timeline's words follow the language.
        language();
        // A follow-on loan has its own repayment, and may start with savings.
        let planned = follow_on.get().filter(|whole| !follow_on.status().is_stale() && whole.parts.is_empty());
        let scheduled = || Some(schedule.get()?.total.whole_term?.paid_off);
        let paid_off = planned.and_then(|whole| whole.total.figures.paid_off).or_else(scheduled);
        let part = |whole: &Whole<Answer>| super::lead::leading_part(whole).map(|part| styled("aside", part));
        value.get().map(|whole| view! { {part(&whole)}<Timeline milestones=milestones(&whole.total, paid_off) /> })
    };
    view! { <Card title=key!("timeline")><Dimmed by=*value>{line}</Dimmed><Output of=value show=deadlines /></Card> }
}

fn milestones(Answer { as_of, dates, .. }: &Answer, paid_off: Option<Day>) -> Vec<Milestone> {
    if let Some(given) = dates.notice_given {
        let mut both = [(key!("today"), *as_of), (key!("timeline.ends"), given.end)];
        both.sort_by_key(|&(_, day)| day);
        return both
            .into_iter()
            .zip(["fixed", ""])
            .map(|((says, day), stretch)| Milestone { says, day, stretch })
            .collect();
    }
    let has_option = dates.no_option.is_none();
    let is_locked = has_option && dates.first_notice > *as_of;
    let is_variable = dates.no_option == Some(NoOption::Variable);
    let today = match has_option && !is_locked {
        _ if is_variable || dates.fix_ends < *as_of => "loose",
        true => "open",
        false => "fixed",
    };
    let all = [
        (key!("today"), Some(*as_of), today),
        (key!("timeline.notice"), is_locked.then_some(dates.first_notice), "open"),
        (key!("timeline.fix_ends"), (dates.paid_off.is_none() && !is_variable).then_some(dates.fix_ends), "loose"),
        (key!("timeline.paid_off"), dates.paid_off.or(paid_off), ""),
    ];
    all.into_iter()
        .filter_map(|(says, day, stretch)| Some(Milestone { says, day: day.filter(|day| day >= as_of)?, stretch }))
        .collect()
}

/// Leads to the field for a notice, since whoever has given one has other deadlines.
pub fn ask_for_notice(part: usize) -> AnyView {
    with_way_to(NOTICE_RECEIVED.of(part), msg!("notice.ask"), key!("notice.enter"))
}

/// Leads to a day of this part that was entered only as a month.
pub fn ask_for_day(part: usize) -> Option<AnyView> {
    let start = if untrack(|| state().is(LENDER.of(part), "same")) { AGREED } else { PAID_OUT };
    let is_month =
        |&field: &_| state().form.with_untracked(|form| matches!(form.read(field), Ok(Some(Entry::Month(_)))));
    let end = state().form.with_untracked(|form| match form.has(FIX_ENDS.of(part)) {
        _ if form.states_end_of_fix(part) => FIX,
        true => FIX_ENDS,
        false => PAID_OUT,
    });
    let rough = [start, end].map(|field| field.of(part)).into_iter().find(is_month);
    rough.map(|field| with_way_to(field, msg!("dates.approximate"), key!("dates.add_day")))
}

/// Says why a loan has no right left to use.
fn why_none(dates: &dates::Dates, today: Day) -> Option<Message> {
    let [fix_ends, paid_off] = [dates.fix_ends, dates.paid_off.unwrap_or(dates.fix_ends)].map(|day| date(dates, day));
    match dates.no_option? {
        NoOption::FixTooShort => (dates.fix_ends >= today).then(|| msg!("none.fix_too_short", fix_ends)),
        NoOption::NoticeGiven | NoOption::Variable => None,
        NoOption::PaidOffFirst => Some(msg!("none.paid_off", paid_off)),
        NoOption::TooLate => (dates.fix_ends >= today).then(|| msg!("none.too_late", fix_ends)),
    }
}

/// The days of a notice, once it is near enough to be planned.
fn deadlines(whole: &Whole<Answer>) -> Vec<Option<AnyView>> {
    let (Answer { as_of, dates, .. }, part) = (&whole.total, whole.act_first.unwrap_or_default());
    if let Some(given) = dates.notice_given {
        let [ends, pay] = if given.latest_end.is_some() {
            [key!("dates.ends.earliest"), key!("dates.pay.safe")]
        } else {
            [key!("dates.ends"), key!("dates.pay")]
        };
        let days = [(key!("dates.received"), given.received), (ends, given.end), (pay, given.last_day_to_pay)];
        let days = facts(days.map(|(key, when)| (key, day(when))));
        return vec![Some(days), given.latest_end.and_then(|_| ask_for_day(part)), Some(aside(msg!("notice.confirm")))];
    }
    if dates.no_option.is_some() {
        return vec![why_none(dates, *as_of).map(aside)];
    }
    if dates.first_notice > as_of.plus_months(NEAR_MONTHS)
        || dates.first_end == dates.first_notice
        || !untrack(|| state().form.with(Form::country).has_statutory_notice())
    {
        return Vec::new();
    }
    // The verdict has said when a notice that is unlikely to pay could be given.
    if !right_matters(&whole.total, state().form.with_untracked(Form::country)) {
        return vec![Some(ask_for_notice(part))];
    }
    let exact_day = dates.notice_today.is_none().then(|| ask_for_day(part)).flatten();
    vec![Some(facts(days_of_notice(dates))), exact_day, Some(ask_for_notice(part))]
}
