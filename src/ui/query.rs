//! A question that is asked again whenever the form changes it.

use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::entry::{Ask, Draft, Field, Form, Kind, Misread, requests};
use super::pool::{self, Deferred, News, Ticket};
use super::state::Typing;
use super::{dom, host};
use crate::question::Refusal;
use crate::spelling::read_number;
use crate::ui::state::{follow, state};

const TYPING_PAUSE: Duration = Duration::from_millis(350);

#[derive(Clone, PartialEq)]
pub enum Status {
    /// With the share of the work that is done.
    Running(f64),
    Done,
    /// Some field cannot be read, or the question is not asked at present.
    Blocked,
    Refused(Refusal),
    Failed,
}

impl Status {
    /// Whether the last answer no longer matches the form, and no other is on its way.
    pub fn is_stale(&self) -> bool {
        !matches!(self, Self::Running(_) | Self::Done)
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Running(_) => "running",
            Self::Done => "done",
            _ => "stale",
        }
    }
}

#[derive(Clone, PartialEq)]
pub enum Complaint {
    Misread(Misread),
    Refused(Refusal),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Query {
    ask: Memo<Ask>,
    status: RwSignal<Status>,
    /// The newest answer. It outlives its request until the next one arrives.
    answer: RwSignal<Option<Arc<Value>>>,
    /// The same, or the verdict that has come ahead of the next.
    verdict: RwSignal<Option<Arc<Value>>>,
    attempts: RwSignal<u32>,
}

/// Which of the questions on screen the workers turn to first.
#[derive(Clone, Copy)]
pub enum Rank {
    Instant,
    Headline,
    Detail,
    /// Many long tasks, which would hold up the next edit: asked again only once typing has paused.
    Background,
}

thread_local! {
    static ON_SCREEN: ArcRwSignal<Vec<Query>> = ArcRwSignal::default();
    static SHARED: Shared = Shared {
        market: Query::new(Rank::Instant, requests::calibration),
        complaints: Memo::new(|_| queries_on_screen().into_iter().flat_map(Query::shown_complaints).collect()),
    };
}

/// What outlasts every view.
struct Shared {
    market: Query,
    /// Gathered once, so that an edit which changes none of them leaves the fields alone.
    complaints: Memo<Vec<(&'static Field, Complaint)>>,
}

/// The country's rates, which every view shares. The first call must come from the page's root.
pub fn market() -> Query {
    SHARED.with(|shared| shared.market)
}

pub fn queries_on_screen() -> Vec<Query> {
    ON_SCREEN.with(ArcRwSignal::get)
}

fn shown_complaints() -> impl Iterator<Item = (&'static Field, Complaint)> {
    SHARED.with(|shared| shared.complaints).get().into_iter()
}

pub fn complaint_about(field: &'static Field) -> Option<Complaint> {
    shown_complaints().find(|(other, _)| other.home() == field.home()).map(|(_, complaint)| complaint)
}

/// Holds back new complaints until the field is left.
pub fn start_typing(field: &'static Field) {
    if state().typing.with_untracked(|typing| typing.as_ref().is_none_or(|typing| typing.field != field)) {
        let faulted = untrack(|| {
            shown_complaints().map(|(other, _)| other).filter(|other| other.home() != field.home()).collect()
        });
        state().typing.set(Some(Typing { field, faulted }));
    }
}

impl Query {
    pub fn new(rank: Rank, draft: impl Fn(&Form) -> Draft + Send + Sync + 'static) -> Self {
        Self::erased(rank, Box::new(move |form| draft(form).finish()))
    }

    /// A question that is asked only while `draft` gives a request.
    pub fn sometimes(rank: Rank, draft: impl Fn(&Form) -> Option<Draft> + Send + Sync + 'static) -> Self {
        Self::erased(rank, Box::new(move |form| draft(form).map(Draft::finish).unwrap_or_default()))
    }

    fn erased(rank: Rank, ask: Box<dyn Fn(&Form) -> Ask + Send + Sync>) -> Self {
        let query = Self {
            ask: Memo::new(move |_| state().form.with(&ask)),
            status: RwSignal::new(Status::Running(0.0)),
            answer: RwSignal::new(None),
            verdict: RwSignal::new(None),
            attempts: RwSignal::new(0),
        };
        let mut job: Option<Deferred> = None;
        follow(move || {
            query.attempts.track();
            // Dropping the previous job cancels the stale work.
            let is_edit = job.take().is_some();
            let (question, request) = query.ask.with(|ask| (ask.question, ask.request.clone()));
            query.status.set(if request.is_some() { Status::Running(0.0) } else { Status::Blocked });
            dom::announce();
            let delay = if is_edit && matches!(rank, Rank::Background) { TYPING_PAUSE } else { Duration::ZERO };
            job = request.map(|request| {
                pool::submit_after(delay, question, request, rank as u8, Rc::new(move |news| query.take(news, rank)))
            });
        });
        ON_SCREEN.with(|queries| queries.update(|queries| queries.push(query)));
        on_cleanup(move || ON_SCREEN.with(|queries| queries.update(|queries| queries.retain(|other| *other != query))));
        query
    }

    fn take(self, news: News, rank: Rank) {
        dom::announce();
        // Some questions have only progress to report until they are done.
        let read = |text: &str| serde_json::from_str::<Value>(text).ok().filter(|json| !json.is_null()).map(Arc::new);
        self.status.try_set(match news {
            News::Verdict(text) => {
                self.verdict.try_set(read(&text));
                return;
            }
            News::Answer { text, share_done } => {
                if let Some(answer) = read(&text) {
                    self.verdict.try_set(Some(answer.clone()));
                    self.answer.try_set(Some(answer));
                }
                if share_done == 1.0 && matches!(rank, Rank::Headline) {
                    self.ask.try_with_untracked(|ask| {
                        host::report_result(
                            &read(ask.request.as_deref().unwrap_or("null")).as_deref(),
                            &read(&text).as_deref(),
                        )
                    });
                }
                if share_done < 1.0 { Status::Running(share_done) } else { Status::Done }
            }
            News::Progress(share_done) => Status::Running(share_done),
            News::Refused(refusal) => Status::Refused(refusal),
            News::Failed => Status::Failed,
        });
    }

    /// The same question, for what shows nothing but the verdict and so need not wait for the paths.
    pub fn early(self) -> Self {
        Self { answer: self.verdict, ..self }
    }

    fn json(self) -> Option<Arc<Value>> {
        self.answer.try_get()?
    }

    pub fn get<T: DeserializeOwned>(self) -> Option<T> {
        T::deserialize(&*self.json()?).ok()
    }

    /// A number from the answer, by its dotted path.
    pub fn number(self, path: &str) -> Option<f64> {
        self.json()?.pointer(&format!("/{}", path.replace('.', "/")))?.as_f64()
    }

    pub fn figure(self, path: &'static str) -> Signal<Option<f64>> {
        Signal::derive(move || self.number(path))
    }

    pub fn status(self) -> Status {
        self.status.try_get().unwrap_or(Status::Blocked)
    }

    pub fn retry(self) {
        self.attempts.update(|count| *count += 1);
    }

    /// The fields that its request is made from.
    pub fn fields(self) -> Vec<&'static Field> {
        self.ask.try_with(|ask| ask.fields().collect()).unwrap_or_default()
    }

    /// What is wrong with which field, but for what an unfinished entry may be the cause of.
    pub fn shown_complaints(self) -> Vec<(&'static Field, Complaint)> {
        let complaints = |ask: &Ask| match self.status() {
            Status::Refused(refusal) if ask.request.is_some() => Vec::from_iter(
                ask.source(refusal.field()).map(|field| (field, Complaint::Refused(in_unit_of(field, refusal)))),
            ),
            _ => ask.misreads.iter().map(|(field, misread)| (*field, Complaint::Misread(misread.clone()))).collect(),
        };
        let mut complaints = self.ask.try_with(complaints).unwrap_or_default();
        complaints.retain(|(field, _)| {
            state().typing.with(|typing| typing.as_ref().is_none_or(|typing| typing.faulted.contains(field)))
        });
        complaints
    }
}

/// Asks once, in reply to a click. `take` gets the answer if there is one, and is not called if the form cannot be read.
pub fn ask_once<T: DeserializeOwned>(draft: Ask, take: impl Fn(Option<T>) + 'static) {
    thread_local!(static PENDING: std::cell::RefCell<Option<Ticket>> = const { std::cell::RefCell::new(None) });
    let listener = move |news: News| take(news.outcome().ok());
    PENDING.set(
        draft.request.map(|request| pool::submit(draft.question, &request, Rank::Instant as u8, Rc::new(listener))),
    );
}

/// Limits in basis points, for a field that takes percentage points.
fn in_unit_of(field: &Field, mut refusal: Refusal) -> Refusal {
    if field.kind == Kind::Percent && refusal.details.field.ends_with("_bp") {
        refusal.details.values = refusal
            .details
            .values
            .iter()
            .filter_map(|limit| read_number(limit, '.'))
            .map(|limit| (limit / 100.0).to_string())
            .collect();
    }
    refusal
}
