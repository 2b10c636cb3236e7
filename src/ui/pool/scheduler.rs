//! Decides who does what next, and adds up what comes back. Nothing here touches the browser.

use std::rc::Rc;

use crate::engine::Tally;

/// How often a running job's answer is brought up to date.
const REFRESH_MS: f64 = 120.0;
/// How far tasks may run ahead of the oldest one still out. It bounds the tallies held back.
const MOST_AHEAD: usize = 64;

/// What workers can answer before the complete program has arrived.
const FIRST_QUESTIONS: [&str; 5] = ["value", "dates", "schedule", "calibration", "follow_on"];

pub type JobId = u32;

#[derive(Clone, Debug, PartialEq)]
pub enum Work {
    Task(usize),
    /// Turn these sums into an answer; the share of the tasks that they cover.
    Answer(Tally, f64),
}

#[derive(Clone, Debug)]
pub struct Order {
    pub job: JobId,
    pub request: Rc<str>,
    pub work: Work,
}

struct Job {
    id: JobId,
    rank: u8,
    is_first_question: bool,
    request: Rc<str>,
    /// Unknown until the first task is back.
    tasks: Option<usize>,
    next: usize,
    lost: Vec<usize>,
    /// Tallies that came back before an earlier one. Adding in task order makes the sum, and so the
    /// answer, the same with any number of workers.
    early: Vec<(usize, Vec<f64>)>,
    added: usize,
    sum: Tally,
    answering: bool,
    answered_at: f64,
}

#[derive(Default)]
pub struct Scheduler {
    jobs: Vec<Job>,
    last_id: JobId,
    /// Whether the workers can answer every question.
    pub is_complete: bool,
}

impl Scheduler {
    /// Jobs of lower `rank` go first.
    pub fn submit(&mut self, request: &str, rank: u8, now_ms: f64) -> JobId {
        self.last_id += 1;
        let job = Job {
            id: self.last_id,
            rank,
            is_first_question: FIRST_QUESTIONS.iter().any(|name| request.contains(&format!(r#""question":"{name}""#))),
            request: request.into(),
            tasks: None,
            next: 0,
            lost: Vec::new(),
            early: Vec::new(),
            added: 0,
            sum: Tally::default(),
            answering: false,
            answered_at: now_ms,
        };
        self.jobs.insert(self.jobs.partition_point(|other| other.rank <= rank), job);
        self.last_id
    }

    /// No more of the job is handed out, and what still comes back is dropped.
    pub fn cancel(&mut self, id: JobId) {
        self.jobs.retain(|job| job.id != id);
    }

    fn job(&mut self, id: JobId) -> Option<&mut Job> {
        self.jobs.iter_mut().find(|job| job.id == id)
    }

    /// Work for an idle worker. Only the first job is served, so that nothing can delay it.
    pub fn next(&mut self, workers: usize, now_ms: f64) -> Option<Order> {
        let job = self.jobs.iter_mut().find(|job| self.is_complete || job.is_first_question)?;
        Some(Order { work: job.next_work(workers, now_ms)?, job: job.id, request: job.request.clone() })
    }

    /// The jobs that wait for the complete program, once no others are left to share the network with.
    pub fn held_up(&self) -> Vec<JobId> {
        let is_stuck = !self.is_complete && self.jobs.iter().all(|job| !job.is_first_question);
        self.jobs.iter().filter(|_| is_stuck).map(|job| job.id).collect()
    }

    pub fn task_done(&mut self, id: JobId, task: usize, tasks: usize, tally: Vec<f64>) {
        let Some(job) = self.job(id) else { return };
        job.tasks = Some(tasks);
        job.early.push((task, tally));
        while let Some(at) = job.early.iter().position(|&(task, _)| task == job.added && task < tasks) {
            job.sum.add(&job.early.swap_remove(at).1);
            job.added += 1;
        }
    }

    pub fn answered(&mut self, id: JobId, now_ms: f64) {
        if let Some(job) = self.job(id) {
            (job.answering, job.answered_at) = (false, now_ms);
        }
    }

    /// The order's worker died: someone else must do it.
    pub fn lost(&mut self, order: &Order) {
        match (self.job(order.job), &order.work) {
            (Some(job), Work::Task(task)) => job.lost.push(*task),
            (Some(job), Work::Answer(..)) => job.answering = false,
            (None, _) => {}
        }
    }
}

impl Job {
    fn next_work(&mut self, workers: usize, now_ms: f64) -> Option<Work> {
        if let Some(tasks) = self.tasks.filter(|_| !self.answering) {
            let is_done = self.added == tasks;
            if is_done || (self.added > 0 && now_ms - self.answered_at >= REFRESH_MS) {
                self.answering = true;
                return Some(Work::Answer(
                    self.sum.clone(),
                    if is_done { 1.0 } else { self.added as f64 / tasks as f64 },
                ));
            }
        }
        // While the number of tasks is unknown, each worker is given one on trust.
        let limit = self.tasks.unwrap_or(workers).min(self.added + MOST_AHEAD);
        let task = self.lost.pop().or_else(|| {
            let task = (self.next < limit).then_some(self.next)?;
            self.next += 1;
            Some(task)
        });
        task.map(Work::Task)
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

    use super::*;
    use crate::market::Snapshot;
    use crate::question;

    const REQUEST: &str = r#"{"question": "value", "as_of": "2026-12-01", "simulation": {"paths": 100001}, "loan": {"amount": 100000,
        "rate_pct": 4.2, "paid_out": "2026-12-01", "fixed_years": 15, "repayment": {"type": "linear", "term_years": 30}}}"#;

    #[test]
    fn any_number_of_unreliable_workers_gives_the_same_answer() {
        let job = question::prepare(question::ALL_QUESTIONS, REQUEST, Snapshot::bundled()).unwrap();
        let tallies: Vec<Tally> = (0..job.tasks()).map(|task| job.run(task)).collect();
        let wanted = question::sum_tasks(job.tasks(), |task| tallies[task].clone());
        assert!(tallies.len() > 4);
        for workers in [1, 2, 3, 16] {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(workers as u64);
            let (mut scheduler, mut busy, mut now) =
                (Scheduler { is_complete: true, ..Scheduler::default() }, Vec::new(), 0.0);
            let id = scheduler.submit(REQUEST, 0, now);
            let sum = loop {
                now += 50.0;
                busy.extend(std::iter::from_fn(|| scheduler.next(workers, now)).take(workers - busy.len()));
                let order = busy.swap_remove(rng.random_range(0..busy.len()));
                match order.work {
                    _ if rng.random_bool(0.2) => scheduler.lost(&order),
                    Work::Task(task) => {
                        scheduler.task_done(id, task, job.tasks(), tallies.get(task).cloned().unwrap_or_default().0)
                    }
                    Work::Answer(sum, 1.0) => break sum,
                    Work::Answer(..) => scheduler.answered(id, now),
                }
            };
            assert_eq!(sum, wanted);
        }
    }

    #[test]
    fn a_cancelled_job_gets_no_more_work() {
        let mut scheduler = Scheduler { is_complete: true, ..Scheduler::default() };
        let (later, stale) = (scheduler.submit("later", 1, 0.0), scheduler.submit("stale", 0, 0.0));
        assert_eq!(scheduler.next(2, 0.0).unwrap().job, stale);
        scheduler.cancel(stale);
        scheduler.task_done(stale, 0, 9, vec![1.0]);
        assert_eq!(scheduler.next(2, 0.0).unwrap().job, later);
    }

    #[test]
    fn other_questions_wait_for_the_complete_program_without_blocking_the_first() {
        assert!(question::FIRST_QUESTIONS.iter().map(|(name, _)| *name).eq(FIRST_QUESTIONS));
        let mut scheduler = Scheduler::default();
        let [other, first] =
            [r#"{"question":"compare"}"#, r#"{"question":"value"}"#].map(|request| scheduler.submit(request, 0, 0.0));
        assert_eq!((scheduler.next(1, 0.0).unwrap().job, scheduler.held_up()), (first, vec![]));
        scheduler.cancel(first);
        assert!(scheduler.next(1, 0.0).is_none() && scheduler.held_up() == [other]);
    }
}
