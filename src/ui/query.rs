//! A question that is asked again whenever the form changes it.

use std::rc::Rc;
use std::time::Duration;

use leptos::prelude::*;
use serde::de::DeserializeOwned;
use wasm_bindgen::JsValue;

use super::entry::{Ask, Draft, Field, Form, Kind, Misread};
use super::pool::{self, Deferred, News, Ticket};
use super::state::state;
use super::widgets::{button, named_button, nothing};
use super::words::{self, t};
use super::{host, input, views};
use crate::calendar::{Day, Month};
use crate::question::Refusal;
use crate::spelling::read_number;

const TYPING_PAUSE: Duration = Duration::from_millis(350);

#[derive(Clone, PartialEq)]
enum Status {
    Running(f64),
    Done,
    /// Some field cannot be read.
    Blocked,
    Refused(Refusal),
    Failed,
}

pub enum Complaint {
    Misread(Misread),
    Refused(Refusal),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Query {
    ask: Memo<Ask>,
    status: RwSignal<Status>,
    /// The newest answer. It outlives its request until the next one arrives.
    answer: RwSignal<Option<JsValue>, LocalStorage>,
    attempts: RwSignal<u32>,
}

/// Which of the questions on screen the workers turn to first.
#[derive(Clone, Copy)]
pub enum Rank {
    Instant,
    Headline,
    Detail,
    /// Many long tasks, which would hold up the next edit: asked only once typing has paused.
    Background,
}

type Drafter = Box<dyn Fn(&Form) -> Draft + Send + Sync>;

impl Query {
    pub fn new(rank: Rank, draft: impl Fn(&Form) -> Draft + Send + Sync + 'static) -> Self {
        Self::erased(rank, Box::new(draft))
    }

    fn erased(rank: Rank, draft: Drafter) -> Self {
        let query = Self {
            ask: Memo::new(move |_| state().form.with(|form| draft(form).finish())),
            status: RwSignal::new(Status::Running(0.0)),
            answer: RwSignal::new_local(None),
            attempts: RwSignal::new(0),
        };
        // Dropping the previous ticket cancels the stale work.
        Effect::new(move |stale: Option<Option<Deferred>>| {
            query.attempts.track();
            drop(stale);
            let request = query.ask.with(|ask| ask.request.clone());
            query.status.set(if request.is_some() { Status::Running(0.0) } else { Status::Blocked });
            host::announce();
            let delay = if matches!(rank, Rank::Background) { TYPING_PAUSE } else { Duration::ZERO };
            request.map(|request| {
                pool::submit_after(delay, request, rank as u8, Rc::new(move |news| query.take(news, rank)))
            })
        });
        state().queries.update(|queries| queries.push(query));
        on_cleanup(move || state().queries.update(|queries| queries.retain(|other| *other != query)));
        query
    }

    fn take(self, news: News, rank: Rank) {
        host::announce();
        if let (News::Answer(answer, 1.0), Rank::Headline) = (&news, rank) {
            self.ask.try_with_untracked(|ask| host::result(ask.request.as_deref().unwrap_or("null"), answer));
        }
        self.status.try_set(match news {
            News::Answer(answer, progress) => {
                // Some questions have only progress to report until they are done.
                if !answer.is_null() {
                    self.answer.try_set(Some(answer));
                }
                if progress < 1.0 { Status::Running(progress) } else { Status::Done }
            }
            News::Refused(refusal) => serde_wasm_bindgen::from_value(refusal).map_or(Status::Failed, Status::Refused),
            News::Failed => Status::Failed,
        });
    }

    pub fn get<T: DeserializeOwned>(self) -> Option<T> {
        serde_wasm_bindgen::from_value(self.answer.try_get()??).ok()
    }

    fn find(self, path: &str) -> Option<JsValue> {
        path.split('.').try_fold(self.answer.try_get()??, |part, key| js_sys::Reflect::get(&part, &key.into()).ok())
    }

    /// A number from the answer, by its dotted path.
    pub fn number(self, path: &str) -> Option<f64> {
        self.find(path)?.as_f64()
    }

    /// The answer for each part of the loan that has one, with the part's index. Empty for a loan in one piece.
    pub fn parts<T: DeserializeOwned>(self) -> Vec<(usize, T)> {
        let part = |index| {
            Some((
                index,
                serde_wasm_bindgen::from_value(self.find(&format!("parts.{index}")).filter(JsValue::is_object)?)
                    .ok()?,
            ))
        };
        (0..super::entry::parts::MOST_PARTS).filter_map(part).collect()
    }

    pub fn is_done(self) -> bool {
        self.status.try_get() == Some(Status::Done)
    }

    pub fn complaints(self) -> Vec<(&'static Field, Complaint)> {
        let complaints = |ask: &Ask| match self.status.try_get() {
            Some(Status::Refused(refusal)) if ask.request.is_some() => Vec::from_iter(
                ask.source(refusal.field()).map(|field| (field, Complaint::Refused(in_unit_of(field, refusal)))),
            ),
            _ => ask.misreads.iter().map(|(field, misread)| (*field, Complaint::Misread(misread.clone()))).collect(),
        };
        self.ask.try_with(complaints).unwrap_or_default()
    }

    /// Shows the answer, with progress while it is refined and the reason when it is out of date.
    pub fn show<T: DeserializeOwned + 'static>(self, id: &'static str, render: fn(T) -> AnyView) -> AnyView {
        self.frame(id, self.part(render))
    }

    /// More of an answer that `show` presents elsewhere.
    pub fn part<T: DeserializeOwned + 'static>(self, render: fn(T) -> AnyView) -> AnyView {
        self.dimmed(Box::new(move || self.get().map_or_else(nothing, render)))
    }

    fn state_name(self) -> &'static str {
        match self.status.try_get() {
            Some(Status::Running(_)) => "running",
            Some(Status::Done) => "done",
            _ => "stale",
        }
    }

    pub fn dimmed(self, content: Box<dyn Fn() -> AnyView + Send + Sync>) -> AnyView {
        let inert = move || self.state_name() == "stale";
        view! { <div class="answer" inert=inert>{move || content()}</div> }.into_any()
    }

    /// Puts progress and complaints above `content`, which holds parts of the answer.
    pub fn frame(self, id: &'static str, content: AnyView) -> AnyView {
        let banner = move || match self.status.try_get() {
            Some(Status::Running(share)) => {
                view! { <progress value=share.max(0.02) aria-label=t("computing")></progress> }.into_any()
            }
            Some(Status::Failed) => {
                banner(t("failed"), vec![button("retry", move || self.attempts.update(|count| *count += 1))])
            }
            Some(Status::Refused(refusal)) if self.complaints().is_empty() => {
                let to_data = refusal
                    .field()
                    .starts_with("market.history")
                    .then(|| button("history.open", || views::reveal(super::entry::fields::HISTORY_MONTHS)));
                banner(explain(&refusal), Vec::from_iter(to_data))
            }
            Some(Status::Blocked | Status::Refused(_)) => {
                let to_field = |(field, _): (&'static Field, _)| {
                    named_button(input::full_label(field).into_any(), Box::new(move || views::reveal(field)))
                };
                banner(t("check_fields"), self.complaints().into_iter().map(to_field).collect())
            }
            _ => nothing(),
        };
        view! { <div class="query" data-query=id data-state=move || self.state_name()>{banner}{content}</div> }
            .into_any()
    }
}

/// Asks once, in reply to a click. `take` is not called if the form cannot be read.
pub fn ask_once(draft: Ask, take: fn(JsValue)) {
    thread_local!(static PENDING: std::cell::RefCell<Option<Ticket>> = const { std::cell::RefCell::new(None) });
    let listener = move |news| {
        if let News::Answer(answer, _) = news {
            take(answer);
        }
    };
    PENDING.set(draft.request.map(|request| pool::submit(&request, Rank::Instant as u8, Rc::new(listener))));
}

/// Limits in basis points, for a field that takes percentage points.
fn in_unit_of(field: &Field, mut refusal: Refusal) -> Refusal {
    if field.kind == Kind::Percent && refusal.field.ends_with("_bp") {
        refusal.values = refusal
            .values
            .iter()
            .filter_map(|limit| read_number(limit, '.'))
            .map(|limit| (limit / 100.0).to_string())
            .collect();
    }
    refusal
}

fn banner(text: String, actions: Vec<AnyView>) -> AnyView {
    view! { <div class="notice blocked"><p>{text}</p><div class="actions">{actions}</div></div> }.into_any()
}

/// A refusal in the user's language.
pub fn explain(refusal: &Refusal) -> String {
    let local = |value: &String| {
        let number = || {
            let is_money = ["below_interest", "parts_sum"].contains(&refusal.code.as_str());
            read_number(value, '.').map(|number| if is_money { words::cents(number) } else { words::number(number, 4) })
        };
        Day::parse(value)
            .map(words::day)
            .or_else(|| Month::parse(value).map(words::month))
            .or_else(number)
            .unwrap_or(value.clone())
    };
    let values: Vec<String> = refusal.values.iter().map(local).collect();
    let values: Vec<&str> = values.iter().map(String::as_str).collect();
    words::fill(&words::lookup(&format!("refusal.{}", refusal.code)).unwrap_or_else(|| t("refusal.other")), &values)
}
