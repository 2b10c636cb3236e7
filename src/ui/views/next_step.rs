//! The step that follows a verdict: its day, its sentence and the button that takes it.

use leptos::prelude::*;

use super::decision::{dear_offer, suspect_offer};
use super::letter;
use super::reminders::CalendarButton;
use super::verdict::{bargains_name, if_bargain};
use crate::advice::verdict::{Kind, NextStep, Step, Verdict};
use crate::calendar::Day;
use crate::contract::DAYS_IN_THE_POST;
use crate::question::document::{self, Line, Reminder};
use crate::ui::components::button::Button;
use crate::ui::dom;
use crate::ui::entry::fields::{
    AVERAGED_RATE, MARKET_RATE, NOTICE_AMOUNT, NOTICE_CONFIRMED, NOTICE_END, OFFER, RATE_AFTER,
};
use crate::ui::entry::{Entry, Field, Form};
use crate::ui::message::{Key, Message, key, msg};
use crate::ui::navigation::reveal;
use crate::ui::state::state;
use crate::ui::words::{day, euros, t};

/// What a step's button does.
#[derive(Clone, Copy)]
pub enum Deed {
    Write(document::Kind),
    /// Writes a notice for this sum only, to be repaid on this day.
    GiveNoticeFor(f64, Day),
    Enter(&'static Field, Key),
    Remind,
    Print,
}

/// A step in the page's words.
pub struct Next {
    pub on: Day,
    /// Whether `on` is the last day for the step, rather than the day on which to take it.
    pub is_deadline: bool,
    pub sentence: Message,
    pub deed: Deed,
}

impl Next {
    pub fn today(sentence: Message, deed: Deed) -> Self {
        Self { on: state().today(), is_deadline: false, sentence, deed }
    }

    /// The step of a loan's verdict, which is about the part with this index.
    pub fn of(verdict: Verdict, part: usize) -> Option<Self> {
        use document::Kind::{AllotmentLetter, CalculationLetter, Letter};
        let NextStep { kind: step, date } = verdict.next_step?;
        let takes_notice = state().form.with_untracked(Form::country).has_statutory_notice();
        let enter_offer = |field| Deed::Enter(field, key!("next.enter_offer"));
        let (sentence, deed) = match (step, verdict.kind) {
            (_, Kind::CheckRate) => (msg!("next.find_rate"), Deed::Enter(MARKET_RATE, key!("data.enter_rate"))),
            (_, Kind::FixOver) => {
                (msg!("next.find_later_rate"), Deed::Enter(RATE_AFTER.of(part), key!("fix_over.enter_rate")))
            }
            (_, Kind::SettleNotice) => {
                (msg!("next.settle"), Deed::Enter(NOTICE_CONFIRMED.of(part), key!("next.enter_answer")))
            }
            (Step::GetOffers, Kind::AskForAveraging | Kind::AverageRate) => {
                (msg!("next.ask_for_quote"), enter_offer(AVERAGED_RATE.of(part)))
            }
            (Step::GetOffers, Kind::AskSameLender) => (msg!("next.ask_for_quote"), enter_offer(OFFER)),
            (Step::GetOffers, _) if verdict.is_close && untrack(|| state().has(OFFER)) => {
                (msg!("next.better_offer"), enter_offer(OFFER))
            }
            (Step::GetOffers, _) => (msg!("next.get_offers"), enter_offer(OFFER)),
            (Step::SignOffer, _) => (msg!("next.sign_offer"), Deed::Print),
            (Step::GiveNotice, _) => {
                (msg!("next.give_notice"), Deed::Write(if takes_notice { Letter } else { CalculationLetter }))
            }
            (Step::AskLender, _) => (msg!("next.ask_lender"), Deed::Write(CalculationLetter)),
            (Step::CheckRates, Kind::KeepToFixEnd) => (msg!("next.look_at_forwards"), Deed::Remind),
            (Step::CheckRates, _) => (msg!("next.check_rates"), Deed::Remind),
            (Step::Repay, _) => (msg!("next.repay", amount = euros(verdict.amount)), Deed::Remind),
            (Step::AskAboutAllotment, _) => (msg!("next.ask_about_allotment"), Deed::Write(AllotmentLetter)),
        };
        let is_deadline = step == Step::SignOffer || verdict.kind == Kind::NoticeGiven;
        let next = Self { on: date, is_deadline, sentence, deed };
        Some(if next.has_come() { next } else { Self { deed: Deed::Remind, ..next } })
    }

    /// Whether the step's day is today or has passed.
    pub fn has_come(&self) -> bool {
        self.on <= state().today()
    }

    /// "Today", or the day with the word that says whether it is a deadline.
    pub fn when(&self) -> String {
        t(match self.is_deadline {
            _ if self.has_come() => msg!("today"),
            true => msg!("next.by", date = day(self.on)),
            false => msg!("next.on", date = day(self.on)),
        })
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

/// The step of a loan's verdict, and what holds if its offer is a one-off bargain.
/// An offer that is far above the market gets a warning, and other offers come before accepting it.
pub fn footing(verdict: Verdict, part: usize, margin_pct: f64, watch: Vec<Reminder>) -> impl IntoView {
    let warning = dear_offer(margin_pct);
    let accepting = verdict.next_step.filter(|step| matches!(step.kind, Step::SignOffer | Step::GiveNotice));
    let cautious = accepting.filter(|_| warning.is_some()).map(|step| verdict.then(Step::GetOffers, step.date));
    let step = Next::of(cautious.unwrap_or(verdict), part).and_then(|next| next.view(watch));
    // A close call has already said that signing now would do.
    let is_said = verdict.is_close && verdict.if_bargain == Some(Kind::SignForward);
    (suspect_offer(margin_pct), warning, step, (!is_said).then(|| if_bargain(bargains_name(verdict))))
}
