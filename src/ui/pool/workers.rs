//! Runs the scheduler's orders on real workers. `www/js/worker.js` is the other end.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use js_sys::{Date, Float64Array};
use leptos::prelude::{TimeoutHandle, set_timeout, set_timeout_with_handle};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use super::scheduler::{JobId, Order, Pause, Scheduler, Work};
use crate::json::Json;
use crate::refusal::{Reason, Refusal};
use crate::ui::host::{self, HostWorker, Reply};

/// A worker that is killed says nothing. Tasks take milliseconds, so this much silence means death.
/// It doubles with each replacement, in case the device is merely slow.
const PATIENCE: Duration = Duration::from_secs(3);
/// Most openings are back, and most verdicts drawn, within this time.
const PAUSE: Duration = Duration::from_millis(12);
/// Deaths in a row in one place before the job is given up.
const MOST_DEATHS: u32 = 3;

pub enum News {
    /// A shortened answer, ahead of the tasks.
    Verdict(String),
    /// The answer so far, as JSON.
    Answer {
        text: String,
        share_done: f64,
    },
    Refused(Refusal),
    Failed,
}

impl News {
    /// For a question about a file, which has no tasks.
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
    _inbox: Closure<dyn Fn(Option<Reply>)>,
}

struct Assignment {
    order: Order,
    watchdog: Option<TimeoutHandle>,
}

#[derive(Default)]
struct Slot {
    worker: Option<Worker>,
    busy: Option<Assignment>,
    deaths: u32,
}

#[derive(Default)]
struct Pool {
    scheduler: Scheduler,
    slots: Vec<Slot>,
    listeners: Vec<(JobId, Listener)>,
    is_loading: bool,
}

thread_local!(static POOL: RefCell<Pool> = RefCell::default());

/// Dropping it cancels the job.
pub struct Ticket(JobId);

impl Drop for Ticket {
    fn drop(&mut self) {
        POOL.with_borrow_mut(|pool| {
            pool.forget(self.0);
            pool.dispatch();
        });
    }
}

pub fn submit(request: &str, rank: u8, listener: Listener) -> Ticket {
    POOL.with_borrow_mut(|pool| {
        let id = pool.scheduler.submit(request, rank, Date::now());
        pool.listeners.push((id, listener));
        pool.dispatch();
        Ticket(id)
    })
}

/// A job that may not have been submitted yet. Dropping it cancels it either way.
pub struct Deferred {
    _ticket: Rc<OnceCell<Ticket>>,
}

pub fn submit_after(delay: Duration, request: String, rank: u8, listener: Listener) -> Deferred {
    let ticket = Rc::new(OnceCell::new());
    let wanted = Rc::downgrade(&ticket);
    let start = move || drop(wanted.upgrade().map(|ticket| ticket.set(submit(&request, rank, listener))));
    if delay.is_zero() {
        start()
    } else {
        set_timeout(start, delay)
    }
    Deferred { _ticket: ticket }
}

/// `None` stands for the worker's death.
fn receive(index: usize, reply: Option<Reply>) {
    let told = POOL.with_borrow_mut(|pool| {
        let told = match reply {
            Some(reply) => pool.take_reply(index, &reply),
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
    }

    fn dispatch(&mut self) {
        if !self.is_loading && !self.scheduler.held_up().is_empty() {
            self.is_loading = true;
            host::complete_workers(Closure::once_into_js(loaded));
        }
        let (workers, now) = (host::worker_count(), Date::now());
        self.slots.resize_with(workers, Slot::default);
        for (index, slot) in self.slots.iter_mut().enumerate().filter(|(_, slot)| slot.busy.is_none()) {
            let Some(order) = self.scheduler.next(workers, now) else { break };
            let Worker { host: worker, .. } = slot.worker.get_or_insert_with(|| {
                let inbox = Closure::new(move |reply| receive(index, reply));
                Worker { host: host::spawn(&inbox), _inbox: inbox }
            });
            match &order.work {
                Work::Open => {
                    worker.open(&order.request);
                    resume_soon(order.job, Pause::ForOpening);
                }
                Work::Task(task) => worker.run(&order.request, *task),
                Work::Answer { sum, .. } => worker.answer(&order.request, Float64Array::from(&sum.0[..])),
            }
            let watchdog = set_timeout_with_handle(move || receive(index, None), PATIENCE * (1 << slot.deaths)).ok();
            slot.busy = Some(Assignment { order, watchdog });
        }
    }

    fn release(&mut self, index: usize) -> Option<Order> {
        let Assignment { order, watchdog } = self.slots[index].busy.take()?;
        watchdog.inspect(TimeoutHandle::clear);
        Some(order)
    }

    fn tell(&mut self, id: JobId, update: News) -> Option<(Listener, News)> {
        let listener = self.listeners.iter().find(|(job, _)| *job == id)?.1.clone();
        if !matches!(update, News::Verdict(_) | News::Answer { share_done: ..1.0, .. }) {
            self.forget(id);
        }
        Some((listener, update))
    }

    fn take_reply(&mut self, index: usize, reply: &Reply) -> Option<(Listener, News)> {
        let order = self.release(index)?;
        self.slots[index].deaths = 0;
        if let Some(text) = reply.refusal() {
            let refusal = Json::parse(&text).ok().and_then(|json| json.at("error").read().ok());
            return self.tell(order.job, refusal.map_or(News::Failed, News::Refused));
        }
        match order.work {
            Work::Open => {
                let text = reply.json();
                self.scheduler.opened(order.job, reply.tasks(), text.is_some());
                let text = text?;
                resume_soon(order.job, Pause::AfterVerdict);
                self.tell(
                    order.job,
                    if reply.tasks() == 0 { News::Answer { text, share_done: 1.0 } } else { News::Verdict(text) },
                )
            }
            Work::Task(task) => {
                self.scheduler.task_done(order.job, task, reply.tally());
                None
            }
            Work::Answer { share_done, .. } => {
                self.scheduler.answered(order.job, Date::now());
                self.tell(order.job, News::Answer { text: reply.json()?, share_done })
            }
        }
    }

    fn take_death(&mut self, index: usize) -> Option<(Listener, News)> {
        if let Some(worker) = self.slots[index].worker.take() {
            worker.host.stop();
        }
        let order = self.release(index)?;
        self.scheduler.lost(&order);
        let deaths = &mut self.slots[index].deaths;
        *deaths = (*deaths + 1) % MOST_DEATHS;
        if *deaths == 0 { self.tell(order.job, News::Failed) } else { None }
    }
}
