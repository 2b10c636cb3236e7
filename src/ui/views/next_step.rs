//! The step that follows a verdict, as the page shows it with its button.

use leptos::prelude::*;

use super::letter;
use super::market::grounds;
use super::reminders::CalendarButton;
use super::verdict::{if_bargain, if_best};
use crate::advice::verdict::Verdict;
use crate::calendar::Day;
use crate::contract::DAYS_IN_THE_POST;
use crate::question::document::{self, Line, Reminder};
use crate::ui::components::button::Button;
use crate::ui::components::text::notice;
use crate::ui::dom;
use crate::ui::entry::Entry;
use crate::ui::entry::fields::{NOTICE_AMOUNT, NOTICE_END};
use crate::ui::message::{Message, key, msg};
use crate::ui::navigation::reveal;
use crate::ui::state::state;
use crate::ui::wording::next_step::{Deed, Next};
use crate::ui::wording::verdict::{bargains_name, says_enough_of_bargain};
use crate::ui::words::t;

impl Next {
    pub fn today(sentence: Message, deed: Deed) -> Self {
        Self { on: state().today(), is_deadline: false, sentence, deed }
    }

    /// The step of a verdict about the form's loan, or about its part with this index.
    pub fn of(verdict: Verdict, part: usize) -> Option<Self> {
        state().form.with_untracked(|form| Self::after(verdict, part, form))
    }

    /// Whether the step's day is today or has passed.
    pub fn has_come(&self) -> bool {
        self.on <= state().today()
    }

    pub fn when(&self) -> String {
        self.when_seen_from(state().today())
    }

    /// The step as an event in a calendar, unless one of the `others` has its day. Watching rates is then the step itself.
    pub fn reminder_beside(&self, others: &[Reminder]) -> Option<Reminder> {
        let sentence = t(self.sentence.clone());
        let summary = Line(t(msg!("reminder", step = sentence.trim_end_matches('.'))));
        let description = Line(format!("{}: {sentence}", self.when()));
        let is_new = others.iter().all(|other| other.on != self.on);
        is_new.then_some(Reminder { on: self.on, monthly_until: None, summary, description })
    }

    /// The step with its button. A calendar gets the reminders to `watch` rates as well. The worked example has no step.
    pub fn view(self, mut watch: Vec<Reminder>) -> Option<AnyView> {
        if state().is_example.get() {
            return None;
        }
        let button = match self.deed {
            Deed::Write(kind) => {
                view! { <Button says=letter::title(kind) action=move || letter::open(kind) /> }.into_any()
            }
            Deed::GiveNoticeFor(sum, end) => {
                view! { <Button says=key!("letter") action=move || give_notice_for(sum, end) /> }.into_any()
            }
            Deed::Enter(field, says) => view! { <Button says action=move || reveal(field) /> }.into_any(),
            Deed::Print => view! { <Button says=key!("next.print") action=dom::print_page /> }.into_any(),
            Deed::Remind => {
                watch.extend(self.reminder_beside(&watch));
                view! { <CalendarButton says=key!("next.remind") reminders=move || watch.clone() /> }.into_any()
            }
        };
        let class = if self.has_come() || self.is_deadline { "next due" } else { "next" };
        let words = view! { <p><b>{self.when()}": "</b>{t(self.sentence)}</p> };
        Some(view! { <div class=class data-testid="next-step">{words}{button}</div> }.into_any())
    }
}

fn give_notice_for(sum: f64, end: Day) {
    state().edit(|form| {
        form.set(NOTICE_AMOUNT, form.spell(NOTICE_AMOUNT, &Entry::Number(sum)));
        // A letter names a day only if it is sure to arrive in time for it, and else asks for the next possible one.
        let is_safe = end >= form.today.plus_days(DAYS_IN_THE_POST).plus_months(form.country().right.notice_months);
        form.set(NOTICE_END, if is_safe { form.spell(NOTICE_END, &Entry::Day(end)) } else { String::new() });
    });
    letter::open(document::Kind::Letter);
}

/// The step of a loan's verdict, with a warning of an offer far from the market, and what holds if that is read otherwise.
pub fn footing(verdict: Verdict, part: usize, margin_pct: f64, watch: Vec<Reminder>) -> impl IntoView {
    (
        grounds().warning(verdict, margin_pct).map(notice),
        Next::of(verdict, part).and_then(|next| next.view(watch)),
        (!says_enough_of_bargain(verdict)).then(|| if_bargain(bargains_name(verdict))),
        if_best(verdict),
    )
}
