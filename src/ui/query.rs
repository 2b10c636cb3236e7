//! A question that is asked again whenever the form changes it.

use std::cell::Cell;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::*;

use super::entry::{Ask, Field, Form, Kind, Misread, requests};
use super::pool::{self, Deferred, News, Ticket};
use super::state::Typing;
use super::{dom, host};
use crate::json::{Fault, Json};
use crate::question::calibration::CalibrationRequest;
use crate::question::{self, Question};
use crate::refusal::Refusal;
use crate::spelling::read_number;
use crate::ui::state::{follow, state};

const TYPING_PAUSE: Duration = Duration::from_millis(350);

#[derive(Clone, PartialEq)]
pub enum Status {
    /// The workers are on it, and have done this share of the work.
    Running(f64),
    Done,
    /// Some field cannot be read, or the question is not asked at present.
    Blocked,
    Refused(Refusal),
    /// The user has stopped the work.
    Stopped,
    /// The workers died, or their answer could not be decoded.
    Failed,
}

impl Status {
    /// Whether there is no answer because the country has no market rate.
    pub fn lacks_rate(&self) -> bool {
        matches!(self, Self::Refused(refusal) if refusal.details.code == crate::market::Market::NO_RATE)
    }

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

/// Why a field cannot be used: the page cannot read its text, or the question refused its value.
#[derive(Clone, PartialEq)]
pub enum Complaint {
    Misread(Misread),
    Refused(Refusal),
}

/// The question `Q` as the form asks it at present, with its answer.
pub struct Query<Q: Question> {
    any: AnyQuery,
    /// The newest answer. It outlives its request until the next one arrives.
    answer: RwSignal<Option<Arc<Q::Answer>>>,
    /// The newest answer, or the verdict that has come ahead of the next one.
    verdict: RwSignal<Option<Arc<Q::Answer>>>,
}

/// The part of a [`Query`] that is the same for every question: its request and its status. `*query` gives it.
#[derive(Clone, Copy, PartialEq)]
pub struct AnyQuery {
    ask: Memo<Ask>,
    status: RwSignal<Status>,
    /// Counts the user's retries, each of which sends the request again.
    attempts: RwSignal<u32>,
}

/// Which of the questions on screen the workers turn to first.
#[derive(Clone, Copy)]
#[repr(u8)]
pub enum Rank {
    /// It is answered as soon as it is read, without tasks.
    Instant,
    /// It gives the view's verdict, which an embedding page is told of.
    Headline,
    Detail,
    /// It is about another loan than the form's, so its fields and its complaints are not the form's either.
    Aside,
    /// The question's many long tasks would hold up the next edit, so it is asked again only once typing has paused.
    Background = pool::BACKGROUND,
}

thread_local! {
    static ON_SCREEN: ArcRwSignal<Vec<AnyQuery>> = ArcRwSignal::default();
    static ASKED_ONCE: Cell<Option<Ticket>> = const { Cell::new(None) };
    static SHARED: Shared = Shared {
        market: Query::new(Rank::Instant, requests::calibration),
        complaints: Memo::new(|_| queries_on_screen().into_iter().flat_map(AnyQuery::shown_complaints).collect()),
    };
}

/// The signals that outlast every view.
struct Shared {
    market: Query<CalibrationRequest>,
    /// The complaints of all queries on screen. They are gathered once, so that an edit which changes none of them leaves the fields alone.
    complaints: Memo<Vec<(&'static Field, Complaint)>>,
}

/// The country's rates, which every view shares. The first call must come from the page's root.
pub fn market() -> Query<CalibrationRequest> {
    SHARED.with(|shared| shared.market)
}

pub fn queries_on_screen() -> Vec<AnyQuery> {
    ON_SCREEN.with(ArcRwSignal::get)
}

/// Stops the work on all questions, until the user resumes it or changes a question.
pub fn stop_work() {
    state().is_stopped.set(true);
}

pub fn resume_work() {
    if state().is_stopped.get_untracked() {
        state().is_stopped.set(false);
    }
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

impl<Q: Question> Query<Q> {
    pub fn new(rank: Rank, ask: impl Fn(&Form) -> Ask<Q> + Send + Sync + 'static) -> Self {
        Self::sometimes(rank, move |form| Some(ask(form)))
    }

    /// A question that is asked only while `ask` gives a request.
    pub fn sometimes(rank: Rank, ask: impl Fn(&Form) -> Option<Ask<Q>> + Send + Sync + 'static) -> Self {
        let (answer, verdict) = (RwSignal::new(None), RwSignal::new(None));
        let keep = move |json: &Json, is_early: bool| {
            let decoded = Some(Arc::new(json.read::<Q::Answer>()?));
            if !is_early {
                answer.try_set(decoded.clone());
            }
            verdict.try_set(decoded);
            Ok(())
        };
        let written = move |form: &Form| ask(form).map(Ask::written).unwrap_or_default();
        let any = AnyQuery::start(Q::NAME, rank, Box::new(written), Rc::new(keep));
        // The example's answer must not stand beside the user's first figure.
        follow(move || {
            if !state().is_example.get() && any.ask.with_untracked(|ask| ask.request.is_none()) {
                [answer, verdict].iter().for_each(|signal| signal.set(None));
            }
        });
        Self { any, answer, verdict }
    }

    /// The same question, for what shows nothing but the verdict and so need not wait for the paths.
    pub fn early(self) -> Self {
        Self { answer: self.verdict, ..self }
    }

    /// The newest answer. Whatever calls this in a reactive scope follows it.
    pub fn get(self) -> Option<Arc<Q::Answer>> {
        self.answer.try_get()?
    }

    /// Whether there is an answer of which `test` is true.
    pub fn holds(self, test: impl FnOnce(&Q::Answer) -> bool) -> bool {
        self.get().is_some_and(|answer| test(&answer))
    }

    /// A number from the newest answer, such as a field shows until the user types over it.
    pub fn figure(self, pick: fn(&Q::Answer) -> Option<f64>) -> Signal<Option<f64>> {
        Signal::derive(move || pick(&*self.get()?))
    }
}

impl<Q: Question> Clone for Query<Q> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Q: Question> Copy for Query<Q> {}

impl<Q: Question> Deref for Query<Q> {
    type Target = AnyQuery;

    fn deref(&self) -> &AnyQuery {
        &self.any
    }
}

/// Decodes and stores an answer. The flag says that it is only the verdict, ahead of the paths.
type Keep = Rc<dyn Fn(&Json, bool) -> Result<(), Fault>>;

impl AnyQuery {
    fn start(question: &'static str, rank: Rank, ask: Box<dyn Fn(&Form) -> Ask + Send + Sync>, keep: Keep) -> Self {
        let query = Self {
            ask: Memo::new(move |_| state().form.with(&ask)),
            status: RwSignal::new(Status::Running(0.0)),
            attempts: RwSignal::new(0),
        };
        let listener = Rc::new(move |news| query.take(news, rank, &keep));
        // Dropping a job cancels it.
        let job: StoredValue<Option<Deferred>, _> = StoredValue::new_local(None);
        let cancel = move || job.try_update_value(Option::take).flatten().is_some();
        follow(move || {
            query.attempts.track();
            let is_edit = cancel();
            let (request, refusal) = query.ask.with(|ask| (ask.request.clone(), ask.refusal.clone()));
            let obstacle = refusal.map_or(Status::Blocked, Status::Refused);
            query.status.set(if request.is_some() { Status::Running(0.0) } else { obstacle });
            resume_work();
            dom::announce();
            let delay = if is_edit && matches!(rank, Rank::Background) { TYPING_PAUSE } else { Duration::ZERO };
            let submit = |request| pool::submit_after(delay, question, request, rank as u8, listener.clone());
            job.set_value(request.map(submit));
        });
        follow(move || match (state().is_stopped.get(), query.status.get_untracked()) {
            (true, Status::Running(_)) => {
                cancel();
                query.status.set(Status::Stopped);
                dom::announce();
            }
            (false, Status::Stopped) => query.retry(),
            _ => {}
        });
        if matches!(rank, Rank::Aside) {
            return query;
        }
        ON_SCREEN.with(|queries| queries.update(|queries| queries.push(query)));
        on_cleanup(move || ON_SCREEN.with(|queries| queries.update(|queries| queries.retain(|other| *other != query))));
        query
    }

    fn take(self, news: News, rank: Rank, keep: &Keep) {
        dom::announce();
        // An answer that cannot be decoded is a failure, so that no view is ever silently empty.
        let decode = |text: &str, is_early| Json::parse(text).ok().filter(|json| keep(json, is_early).is_ok());
        self.status.try_set(match news {
            News::Verdict(text) => match decode(&text, true) {
                Some(_) => return,
                None => Status::Failed,
            },
            News::Answer { text, share_done } => match decode(&text, false) {
                Some(_) if share_done < 1.0 => Status::Running(share_done),
                Some(answer) => {
                    if matches!(rank, Rank::Headline) {
                        self.report(&answer);
                    }
                    Status::Done
                }
                None => Status::Failed,
            },
            News::Progress(share_done) => Status::Running(share_done),
            News::Refused(refusal) => Status::Refused(refusal),
            News::Failed => Status::Failed,
        });
    }

    /// Hands a finished answer and its request to the embedding page.
    fn report(self, answer: &Json) {
        if let Some(request) = self.ask.try_with_untracked(|ask| Json::parse(ask.request.as_ref()?).ok()) {
            let examples = state().form.with_untracked(|form| form.examples_among(untrack(|| self.fields()), false));
            host::report_result(&request, answer, &examples);
        }
    }

    pub fn status(self) -> Status {
        self.status.try_get().unwrap_or(Status::Blocked)
    }

    pub fn retry(self) {
        self.attempts.update(|count| *count += 1);
    }

    /// The fields that the request is made from.
    pub fn fields(self) -> Vec<&'static Field> {
        self.ask.try_with(|ask| ask.fields().collect()).unwrap_or_default()
    }

    /// The user's own figures that the question still needs. Nobody has erred in those, so they are no complaints.
    pub fn missing(self) -> Vec<&'static Field> {
        let is_own = state().form.with(Form::is_own);
        self.ask.try_with(|ask| ask.missing().filter(|_| is_own).collect()).unwrap_or_default()
    }

    /// The fields that are at fault, and why. While the user is typing, only the complaints that stood before are kept.
    pub fn shown_complaints(self) -> Vec<(&'static Field, Complaint)> {
        let complaints = |ask: &Ask| match self.status() {
            Status::Refused(refusal) if ask.misreads.is_empty() => Vec::from_iter(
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

/// Asks a question that is not made from the form. Dropping the ticket cancels it.
pub fn ask<Q: Question>(request: &Q, take: impl Fn(Result<Q::Answer, Refusal>) + 'static) -> Ticket {
    pool::submit(Q::NAME, &question::write(request), Rank::Instant as u8, Rc::new(move |news| take(news.outcome())))
}

/// Asks once, in reply to a click. `take` gets the answer if there is one, and is not called if the form cannot be read.
pub fn ask_once<Q: Question>(ask: Ask<Q>, take: impl Fn(Option<Q::Answer>) + 'static) {
    let listener = Rc::new(move |news: News| take(news.outcome().ok()));
    ASKED_ONCE.set(ask.written().request.map(|request| pool::submit(Q::NAME, &request, Rank::Instant as u8, listener)));
}

/// Turns a refusal's limits from basis points into percentage points, where the field takes those.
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
