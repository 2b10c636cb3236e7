//! Runs the scheduler's orders on real workers. `www/js/worker.js` is the other end.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::time::Duration;

use js_sys::{Date, Float64Array};
use leptos::prelude::{TimeoutHandle, set_timeout, set_timeout_with_handle};
use wasm_bindgen::prelude::*;

use super::scheduler::{JobId, Order, Scheduler, Work};
use crate::ui::host::{self, HostWorker, Reply};

/// A worker that is killed says nothing. Tasks take milliseconds, so this much silence means death.
/// It doubles with each replacement, in case the device is merely slow.
const PATIENCE: Duration = Duration::from_secs(3);
/// Deaths in a row in one place before the job is given up.
const MOST_DEATHS: u32 = 3;

pub enum News {
    /// The answer so far, and the share of the work behind it.
    Answer(JsValue, f64),
    Refused(JsValue),
    Failed,
}

type Inbox = Closure<dyn Fn(Option<Reply>)>;
type Listener = Rc<dyn Fn(News)>;

#[derive(Default)]
struct Slot {
    worker: Option<(HostWorker, Inbox)>,
    busy: Option<(Order, Option<TimeoutHandle>)>,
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
        let workers = host::worker_count();
        self.slots.resize_with(workers, Slot::default);
        for (index, slot) in self.slots.iter_mut().enumerate().filter(|(_, slot)| slot.busy.is_none()) {
            let Some(order) = self.scheduler.next(workers, Date::now()) else { return };
            let (worker, _) = slot.worker.get_or_insert_with(|| {
                let listener = Closure::new(move |reply| receive(index, reply));
                (host::spawn(&listener), listener)
            });
            match &order.work {
                Work::Task(task) => worker.run(&order.request, *task),
                Work::Answer(sum, _) => worker.answer(&order.request, Float64Array::from(&sum.0[..])),
            }
            let watchdog = set_timeout_with_handle(move || receive(index, None), PATIENCE * (1 << slot.deaths));
            slot.busy = Some((order, watchdog.ok()));
        }
    }

    fn release(&mut self, index: usize) -> Option<Order> {
        let (order, watchdog) = self.slots[index].busy.take()?;
        watchdog.inspect(TimeoutHandle::clear);
        Some(order)
    }

    fn tell(&mut self, id: JobId, update: News) -> Option<(Listener, News)> {
        let listener = self.listeners.iter().find(|(job, _)| *job == id)?.1.clone();
        if !matches!(update, News::Answer(_, ..1.0)) {
            self.forget(id);
        }
        Some((listener, update))
    }

    fn take_reply(&mut self, index: usize, reply: &Reply) -> Option<(Listener, News)> {
        let order = self.release(index)?;
        self.slots[index].deaths = 0;
        if let Some(refusal) = reply.error() {
            return self.tell(order.job, News::Refused(refusal.into()));
        }
        match order.work {
            Work::Task(task) => {
                self.scheduler.task_done(order.job, task, reply.tasks(), reply.tally());
                None
            }
            Work::Answer(_, progress) => {
                self.scheduler.answered(order.job, Date::now());
                self.tell(order.job, News::Answer(reply.answer(), progress))
            }
        }
    }

    fn take_death(&mut self, index: usize) -> Option<(Listener, News)> {
        if let Some((worker, _)) = self.slots[index].worker.take() {
            worker.stop();
        }
        let order = self.release(index)?;
        self.scheduler.lost(&order);
        let deaths = &mut self.slots[index].deaths;
        *deaths = (*deaths + 1) % MOST_DEATHS;
        if *deaths == 0 { self.tell(order.job, News::Failed) } else { None }
    }
}
