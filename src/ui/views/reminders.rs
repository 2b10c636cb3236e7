//! Files to take along: the calendar with its reminders, and the schedule.

use leptos::prelude::*;

use crate::question::Whole;
use crate::question::document::{self, DocumentRequest, Line, Link, Reminder};
use crate::question::follow_on::Answer as FollowOn;
use crate::question::value::Answer;
use crate::question::values::List;
use crate::ui::components::button::Button;
use crate::ui::components::text::styled;
use crate::ui::entry::{Ask, Form, requests};
use crate::ui::field_words::named_parts;
use crate::ui::message::{Key, key, msg};
use crate::ui::query::ask_once;
use crate::ui::state::state;
use crate::ui::wording::next_step::Next;
use crate::ui::wording::target::{Start, Target, right_matters};
use crate::ui::words::{day, duration, rate_limit, t};
use crate::ui::{dom, host};

/// The reminders for a loan: to watch rates, and of each part's next step unless watching is that step.
/// The answer about the `follow_on` loan, where there is one, has the last word on a fix that is ending.
pub fn for_loan(whole: &Whole<Answer>, follow_on: Option<&Whole<FollowOn>>) -> Vec<Reminder> {
    let (mut reminders, follow_ons) = (to_watch_rates(whole), follow_on.map(named_parts).unwrap_or_default());
    for (part, answer) in named_parts(whole) {
        let planned = follow_ons.iter().find(|(name, _)| *name == part && answer.verdict.kind.is_about_fix_end());
        let verdict = planned.map_or(answer.verdict, |(_, planned)| planned.figures.verdict);
        let ahead = Next::of(verdict, 0).filter(|next| !next.has_come());
        reminders.extend(ahead.and_then(|next| next.reminder_beside(&reminders)).map(|step| of_part(step, part)));
    }
    reminders
}

fn of_part(reminder: Reminder, part: Option<String>) -> Reminder {
    let Some(part) = part else { return reminder };
    Reminder { summary: Line(format!("{} ({part})", &*reminder.summary)), ..reminder }
}

/// A monthly reminder with the target rate, for each part whose right is worth watching and for as long as it is open.
fn to_watch_rates(whole: &Whole<Answer>) -> Vec<Reminder> {
    let (today, country) = state().form.with_untracked(|form| (form.today, form.country()));
    let reminder = |(part, answer): (Option<String>, &Answer)| {
        let target = Target::of(answer).filter(|_| right_matters(answer, country) && !answer.is_switching())?;
        let (rate, fix) = (rate_limit(target.rate_pct), duration(target.months));
        let reminder = Reminder {
            on: if let Start::From(first) = target.start { first } else { today.plus_months(1) },
            monthly_until: Some(answer.optimal_rule.triggers.last()?.from),
            summary: Line(t(msg!("reminder.watch", rate))),
            description: Line(t(msg!("reminder.watch.why", rate, fix, date = day(today)))),
        };
        Some(of_part(reminder, part))
    };
    named_parts(whole).into_iter().filter_map(reminder).collect()
}

/// A button that saves the loan's dates and these reminders, each with the link back to the page.
#[component]
pub fn CalendarButton(says: Key, reminders: impl Fn() -> Vec<Reminder> + 'static) -> impl IntoView {
    let ask = move |form: &Form| {
        let (link, reminders) = (state().address().map(Link), Some(List(reminders())));
        requests::document(form, document::Kind::Calendar).map(|request| DocumentRequest { link, reminders, ..request })
    };
    let done = if state().is_embedded() { key!("calendar.done") } else { key!("calendar.done.link") };
    view! { <DownloadButton says ask done /> }
}

/// A button that saves a document as a file, and says how that went.
#[component]
pub fn DownloadButton(
    says: Key,
    ask: impl Fn(&Form) -> Ask<DocumentRequest> + 'static,
    #[prop(optional)] done: Option<Key>,
) -> impl IntoView {
    let outcome = RwSignal::new(None);
    let save = move |answer: Option<document::Answer>| {
        outcome.try_set(if answer.is_some() { done } else { Some(key!("not_downloaded")) });
        if let Some(document::Answer { file_name, media_type, text, .. }) = &answer {
            host::download(&host::Download { file_name, media_type, text });
        }
        dom::announce();
    };
    view! {
        <Button says action=move || ask_once(untrack(|| ask(&state().form.get())), save) />
        {move || outcome.get().map(|says| styled("aside outcome", t(says)))}
    }
}
