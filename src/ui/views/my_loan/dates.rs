//! The loan's dates: a timeline, and the deadlines of a notice.

use leptos::prelude::*;

use crate::calendar::Day;
use crate::question::value::Answer;
use crate::ui::entry::Entry;
use crate::ui::entry::fields::{AGREED, FIX_ENDS, LENDER, NOTICE_RECEIVED, PAID_OUT};
use crate::ui::positional::button::with_way_to;
use crate::ui::positional::card::Card;
use crate::ui::positional::flow::{live, nothing};
use crate::ui::positional::output::Output;
use crate::ui::positional::table::facts;
use crate::ui::positional::text::{aside, rich, styled};
use crate::ui::positional::timeline::{Milestone, Timeline};
use crate::ui::positional::words::{day, language};
use crate::ui::query::Query;
use crate::ui::state::state;
use crate::ui::views::decision::date;
use crate::valuation::NEAR_MONTHS;

#[component]
pub fn Dates(value: Query, schedule: Query) -> impl IntoView {
    let line = live(move || {
        // The timeline's words follow the language.
        language();
        let paid_off = schedule.text("whole_term.paid_off").and_then(|text| Day::parse(&text));
        value
            .get()
            .map_or_else(nothing, |answer| view! { <Timeline milestones=milestones(&answer, paid_off) /> }.into_any())
    });
    view! {
        <Card title="timeline">
            <div class="answer" inert=move || value.status().is_stale()>{line}</div>
            <Output of=value show=deadlines />
        </Card>
    }
}

fn milestones(Answer { as_of, dates, .. }: &Answer, paid_off: Option<Day>) -> Vec<Milestone> {
    if let Some(given) = dates.notice_given {
        let mut both = [("today", *as_of), ("timeline.ends", given.end)];
        both.sort_by_key(|&(_, day)| day);
        return both
            .into_iter()
            .zip(["fixed", ""])
            .map(|((says, day), stretch)| Milestone { says, day, stretch })
            .collect();
    }
    let has_option = dates.no_option.is_none();
    let is_locked = has_option && dates.first_notice > *as_of;
    let all = [
        ("today", Some(*as_of), if has_option && !is_locked { "open" } else { "fixed" }),
        ("timeline.notice", is_locked.then_some(dates.first_notice), "open"),
        ("timeline.fix_ends", dates.paid_off.is_none().then_some(dates.fix_ends), "loose"),
        ("timeline.paid_off", dates.paid_off.or(paid_off), ""),
    ];
    all.into_iter()
        .filter_map(|(says, day, stretch)| Some(Milestone { says, day: day.filter(|day| day >= as_of)?, stretch }))
        .collect()
}

/// Whoever has given notice has other deadlines than those that count from today.
pub fn ask_for_notice(part: usize) -> AnyView {
    with_way_to(NOTICE_RECEIVED.of(part), rich("notice.ask", &[]), "notice.enter")
}

/// Leads to a day of this part that was entered only as a month.
pub fn ask_for_day(part: usize) -> AnyView {
    let start = if untrack(|| state().is(LENDER.of(part), "same")) { AGREED } else { PAID_OUT };
    let is_month =
        |&field: &_| state().form.with_untracked(|form| matches!(form.read(field), Ok(Some(Entry::Month(_)))));
    let end = if untrack(|| state().has(FIX_ENDS.of(part))) { FIX_ENDS } else { PAID_OUT };
    let rough = [start, end].map(|field| field.of(part)).into_iter().find(is_month);
    rough.map_or_else(nothing, |field| with_way_to(field, rich("dates.approximate", &[]), "dates.add_day"))
}

/// The days themselves, once a notice is near enough to be planned.
fn deadlines(value: Query) -> AnyView {
    let Some(Answer { as_of, dates, .. }) = value.get() else { return nothing() };
    let part = super::lead::first_part(value);
    if let Some(given) = dates.notice_given {
        let [ends, pay] = if given.latest_end.is_some() {
            ["dates.ends.earliest", "dates.pay.safe"]
        } else {
            ["dates.ends", "dates.pay"]
        };
        let days = [("dates.received", given.received), (ends, given.end), (pay, given.last_day_to_pay)];
        return vec![
            facts(days.map(|(key, when)| (key, day(when))).into()),
            given.latest_end.map_or_else(nothing, |_| ask_for_day(part)),
            aside("notice.confirm", &[]),
        ]
        .into_any();
    }
    if dates.no_option.is_some() {
        return super::lead::why_none(&dates, as_of).map_or_else(nothing, |words| styled("aside", words));
    }
    if dates.first_notice > as_of.plus_months(NEAR_MONTHS) || !untrack(|| state().is_german()) {
        return nothing();
    }
    if let Some(notice) = dates.notice_today {
        let days = facts(vec![("dates.end_today", day(notice.end)), ("dates.pay", day(notice.last_day_to_pay))]);
        return vec![days, ask_for_notice(part)].into_any();
    }
    let known =
        [("dates.notice", dates.first_notice), ("dates.end", dates.first_end), ("dates.pay", dates.last_day_to_pay)];
    vec![facts(known.map(|(key, day)| (key, date(&dates, day))).into()), ask_for_day(part), ask_for_notice(part)]
        .into_any()
}
