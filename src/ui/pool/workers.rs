//! Runs the scheduler's orders on real workers. `www/js/worker.js` is the other end.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use js_sys::Date;
use leptos::prelude::{TimeoutHandle, set_timeout, set_timeout_with_handle};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use super::scheduler::{Assignment, JobId, Pause, Scheduler};
use crate::json::Json;
use crate::orders::{Order, Reply, Work};
use crate::refusal::{Reason, Refusal};
use crate::ui::host::{self, HostWorker};

/// A worker that is killed says nothing. Most tasks take milliseconds, so this much silence means death.
/// It doubles with each replacement, in case the device is merely slow.
const PATIENCE: Duration = Duration::from_secs(3);
/// Where work has proved slow, a task may take this many times as long as the slowest so far.
const SLOWER: u32 = 10;
/// A worker that is still at cancelled work after this long is replaced, which is then quicker than waiting for it.
const GRACE: Duration = Duration::from_millis(250);
/// Most openings are back, and most verdicts drawn, within this time.
const PAUSE: Duration = Duration::from_millis(12);
/// A job is given up once this many workers in a row have died in one slot.
const MOST_DEATHS: u32 = 3;

pub enum News {
    /// A shortened answer, ahead of the tasks.
    Verdict(String),
    /// The answer so far, as JSON.
    Answer {
        text: String,
        share_done: f64,
    },
    /// The share of the work that is done, for a question that has no answer until all is.
    Progress(f64),
    Refused(Refusal),
    Failed,
}

impl News {
    /// The answer or the refusal for a question about a file, which has no tasks.
    pub fn outcome<T: DeserializeOwned>(self) -> Result<T, Refusal> {
        let answer = match self {
            Self::Answer { text, .. } => Json::parse(&text)?.read().ok(),
            Self::Refused(refusal) => return Err(refusal),
            _ => None,
        };
        answer.ok_or_else(|| Reason::new("other", "").at("text"))
    }
}

type Listener = Rc<dyn Fn(News)>;

struct Worker {
    host: HostWorker,
    _inbox: Closure<dyn Fn(JsValue)>,
}

struct Busy {
    assignment: Assignment,
    since_ms: f64,
    watchdog: Option<TimeoutHandle>,
}

#[derive(Default)]
struct Slot {
    worker: Option<Worker>,
    busy: Option<Busy>,
    deaths: u32,
}

impl Slot {
    fn works_on(&self, id: JobId) -> bool {
        self.busy.as_ref().is_some_and(|busy| busy.assignment.job == id)
    }
}

#[derive(Default)]
struct Pool {
    scheduler: Scheduler,
    slots: Vec<Slot>,
    listeners: Vec<(JobId, Listener)>,
    is_loading: bool,
}

thread_local!(static POOL: RefCell<Pool> = RefCell::default());

/// A job that has been submitted. Dropping the ticket cancels it.
pub struct Ticket(JobId);

impl Drop for Ticket {
    fn drop(&mut self) {
        POOL.with_borrow_mut(|pool| {
            pool.forget(self.0);
            pool.dispatch();
        });
    }
}

/// Submits a job. `question` is the name of the question that `request` asks.
pub fn submit(question: &str, request: &str, rank: u8, listener: Listener) -> Ticket {
    POOL.with_borrow_mut(|pool| {
        let id = pool.scheduler.submit(question, request, rank, Date::now());
        pool.listeners.push((id, listener));
        pool.dispatch();
        Ticket(id)
    })
}

/// A job that may not have been submitted yet. Dropping it cancels it either way.
pub struct Deferred {
    _ticket: Rc<OnceCell<Ticket>>,
}

pub fn submit_after(
    delay: Duration,
    question: &'static str,
    request: String,
    rank: u8,
    listener: Listener,
) -> Deferred {
    let ticket = Rc::new(OnceCell::new());
    let wanted = Rc::downgrade(&ticket);
    let start = move || drop(wanted.upgrade().map(|ticket| ticket.set(submit(question, &request, rank, listener))));
    if delay.is_zero() {
        start()
    } else {
        set_timeout(start, delay)
    }
    Deferred { _ticket: ticket }
}

/// Takes a worker's reply. `None` stands for the worker's death.
fn receive(index: usize, reply: Option<Reply>) {
    let told = POOL.with_borrow_mut(|pool| {
        let told = match reply {
            Some(reply) => pool.take_reply(index, reply),
            None => pool.take_death(index),
        };
        pool.dispatch();
        told
    });
    // Outside the borrow: a listener may submit or cancel.
    if let Some((listener, update)) = told {
        listener(update);
    }
}

fn resume_soon(id: JobId, pause: Pause) {
    let resume = move |pool: &mut Pool| {
        pool.scheduler.resume(id, pause);
        pool.dispatch();
    };
    set_timeout(move || POOL.with_borrow_mut(resume), PAUSE);
}

fn loaded(is_complete: bool) {
    let told: Vec<_> = POOL.with_borrow_mut(|pool| {
        (pool.is_loading, pool.scheduler.is_complete) = (false, is_complete);
        let told = pool.scheduler.held_up().into_iter().filter_map(|id| pool.tell(id, News::Failed)).collect();
        pool.dispatch();
        told
    });
    told.into_iter().for_each(|(listener, news)| listener(news));
}

impl Pool {
    fn forget(&mut self, id: JobId) {
        self.scheduler.cancel(id);
        self.listeners.retain(|(job, _)| *job != id);
        if self.slots.iter().any(|slot| slot.works_on(id)) {
            set_timeout(move || POOL.with_borrow_mut(|pool| pool.abandon(id)), GRACE);
        }
    }

    /// Stops the workers that are still at a job that has been cancelled.
    fn abandon(&mut self, id: JobId) {
        for index in 0..self.slots.len() {
            if self.slots[index].works_on(id) {
                self.dismiss(index);
            }
        }
        self.dispatch();
    }

    fn dispatch(&mut self) {
        if !self.is_loading && !self.scheduler.held_up().is_empty() {
            self.is_loading = true;
            host::complete_workers(Closure::once_into_js(loaded));
        }
        let (workers, now) = (host::worker_count(), Date::now());
        self.slots.resize_with(workers, Slot::default);
        for (index, slot) in self.slots.iter_mut().enumerate().filter(|(_, slot)| slot.busy.is_none()) {
            let Some(assignment) = self.scheduler.next(workers, now) else { break };
            let Worker { host: worker, .. } = slot.worker.get_or_insert_with(|| {
                let inbox = Closure::new(move |reply| receive(index, serde_wasm_bindgen::from_value(reply).ok()));
                Worker { host: host::spawn(&inbox), _inbox: inbox }
            });
            worker.send(host::to_js(&Order { request: assignment.request.to_string(), work: assignment.work.clone() }));
            if assignment.work == Work::Open {
                resume_soon(assignment.job, Pause::ForOpening);
            }
            let patience = PATIENCE.max(assignment.slowest * SLOWER) * (1 << slot.deaths);
            let watchdog = set_timeout_with_handle(move || receive(index, None), patience).ok();
            slot.busy = Some(Busy { assignment, since_ms: now, watchdog });
        }
    }

    fn release(&mut self, index: usize) -> Option<Assignment> {
        let Busy { assignment, watchdog, .. } = self.slots[index].busy.take()?;
        watchdog.inspect(TimeoutHandle::clear);
        Some(assignment)
    }

    fn tell(&mut self, id: JobId, update: News) -> Option<(Listener, News)> {
        let listener = self.listeners.iter().find(|(job, _)| *job == id)?.1.clone();
        if !matches!(update, News::Verdict(_) | News::Progress(_) | News::Answer { share_done: ..1.0, .. }) {
            self.forget(id);
        }
        Some((listener, update))
    }

    fn take_reply(&mut self, index: usize, reply: Reply) -> Option<(Listener, News)> {
        let taken = Duration::from_millis((Date::now() - self.slots[index].busy.as_ref()?.since_ms) as u64);
        let Assignment { job, work, share_done, .. } = self.release(index)?;
        self.scheduler.took(job, taken);
        self.slots[index].deaths = 0;
        let news = match (work, reply) {
            (_, Reply::Refused(refusal)) => News::Refused(refusal),
            (Work::Open, Reply::Opened { tasks, verdict }) => {
                self.scheduler.opened(job, tasks, verdict.is_some());
                let text = verdict?;
                resume_soon(job, Pause::AfterVerdict);
                if tasks == 0 { News::Answer { text, share_done: 1.0 } } else { News::Verdict(text) }
            }
            (Work::Task(task), Reply::Task(progress)) => {
                self.scheduler.task_done(job, task, progress);
                return None;
            }
            (Work::Answer(_), Reply::Answer(text)) if text.is_some() || share_done < 1.0 => {
                self.scheduler.answered(job, Date::now());
                text.map_or(News::Progress(share_done), |text| News::Answer { text, share_done })
            }
            _ => News::Failed,
        };
        self.tell(job, news)
    }

    /// Stops a slot's worker, and gives what it was at.
    fn dismiss(&mut self, index: usize) -> Option<Assignment> {
        if let Some(worker) = self.slots[index].worker.take() {
            worker.host.stop();
        }
        self.release(index)
    }

    fn take_death(&mut self, index: usize) -> Option<(Listener, News)> {
        let assignment = self.dismiss(index)?;
        self.scheduler.lost(&assignment);
        let deaths = &mut self.slots[index].deaths;
        *deaths = (*deaths + 1) % MOST_DEATHS;
        if *deaths == 0 { self.tell(assignment.job, News::Failed) } else { None }
    }
}
