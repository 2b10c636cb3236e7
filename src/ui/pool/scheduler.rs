//! Decides who does what next, and adds up what comes back. Nothing here touches the browser.

use std::rc::Rc;
use std::time::Duration;

use crate::orders::Work;
use crate::question::{FIRST_QUESTIONS, Progress};

/// How often a running job's answer is brought up to date.
const REFRESH_MS: f64 = 120.0;
/// How far tasks may run ahead of the oldest one still out. It bounds the results held back.
const MOST_AHEAD: usize = 64;

/// The rank of work that nobody is waiting for.
pub const BACKGROUND: u8 = 4;
/// Background work whose tasks take longer than this leaves a worker free for the next edit.
const SLOW_TASK: Duration = Duration::from_millis(40);

pub type JobId = u32;

/// A piece of a job that is handed to a worker.
#[derive(Clone, Debug)]
pub struct Assignment {
    pub job: JobId,
    pub request: Rc<str>,
    pub work: Work,
    /// The share of the job's tasks that had been added up by then.
    pub share_done: f64,
    /// The longest that a piece of the job had taken by then.
    pub slowest: Duration,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Pause {
    ForOpening,
    AfterVerdict,
}

struct Done {
    task: usize,
    progress: Progress,
}

struct Job {
    id: JobId,
    rank: u8,
    is_first_question: bool,
    request: Rc<str>,
    is_opened: bool,
    /// Whether the job's tasks wait, so that its opening has the cores to itself, or the page has them for drawing its
    /// verdict.
    is_paused: bool,
    /// The number of tasks, which is unknown until the opening is back.
    tasks: Option<usize>,
    next: usize,
    lost: Vec<usize>,
    /// Results that came back before an earlier one. Adding in task order makes the sum, and so the
    /// answer, the same with any number of workers.
    early: Vec<Done>,
    added: usize,
    sum: Progress,
    answering: bool,
    answered_at: f64,
    slowest: Duration,
}

#[derive(Default)]
pub struct Scheduler {
    jobs: Vec<Job>,
    last_id: JobId,
    /// Whether the workers can answer every question.
    pub is_complete: bool,
}

impl Scheduler {
    /// Queues a job. Jobs of lower `rank` go first.
    pub fn submit(&mut self, question: &str, request: &str, rank: u8, now_ms: f64) -> JobId {
        self.last_id += 1;
        let job = Job {
            id: self.last_id,
            rank,
            is_first_question: FIRST_QUESTIONS.iter().any(|row| row.name == question),
            request: request.into(),
            is_opened: false,
            is_paused: false,
            tasks: None,
            next: 0,
            lost: Vec::new(),
            early: Vec::new(),
            added: 0,
            sum: Progress::default(),
            answering: false,
            answered_at: now_ms,
            slowest: Duration::ZERO,
        };
        self.jobs.insert(self.jobs.partition_point(|other| other.rank <= rank), job);
        self.last_id
    }

    /// Hands out no more of a job, and drops what still comes back.
    pub fn cancel(&mut self, id: JobId) {
        self.jobs.retain(|job| job.id != id);
    }

    fn job(&mut self, id: JobId) -> Option<&mut Job> {
        self.jobs.iter_mut().find(|job| job.id == id)
    }

    /// Work for an idle worker. Only the first job is served, so that nothing can delay it. One of rank 0 is
    /// taken to end with its opening, and holds up no other meanwhile.
    pub fn next(&mut self, workers: usize, now_ms: f64) -> Option<Assignment> {
        let is_ending = |job: &Job| job.rank == 0 && job.is_opened && job.tasks.is_none();
        let job = self.jobs.iter_mut().find(|job| (self.is_complete || job.is_first_question) && !is_ending(job))?;
        let work = job.next_work(workers, now_ms)?;
        let share_done =
            job.tasks.filter(|&tasks| job.added < tasks).map_or(1.0, |tasks| job.added as f64 / tasks as f64);
        Some(Assignment { job: job.id, request: job.request.clone(), work, share_done, slowest: job.slowest })
    }

    /// The jobs that wait for the complete program.
    pub fn held_up(&self) -> Vec<JobId> {
        self.jobs.iter().filter(|job| !self.is_complete && !job.is_first_question).map(|job| job.id).collect()
    }

    pub fn took(&mut self, id: JobId, time: Duration) {
        if let Some(job) = self.job(id) {
            job.slowest = job.slowest.max(time);
        }
    }

    pub fn opened(&mut self, id: JobId, tasks: usize, has_verdict: bool) {
        if let Some(job) = self.job(id) {
            (job.tasks, job.is_paused) = (Some(tasks), has_verdict);
            job.add_up();
        }
    }

    /// Ends a pause, unless the job is past that one.
    pub fn resume(&mut self, id: JobId, pause: Pause) {
        if let Some(job) = self.job(id).filter(|job| job.tasks.is_some() == (pause == Pause::AfterVerdict)) {
            job.is_paused = false;
        }
    }

    pub fn task_done(&mut self, id: JobId, task: usize, progress: Progress) {
        if let Some(job) = self.job(id) {
            job.early.push(Done { task, progress });
            job.add_up();
        }
    }

    pub fn answered(&mut self, id: JobId, now_ms: f64) {
        if let Some(job) = self.job(id) {
            (job.answering, job.answered_at) = (false, now_ms);
        }
    }

    /// Takes back an assignment whose worker has died, so that another does it.
    pub fn lost(&mut self, order: &Assignment) {
        match (self.job(order.job), &order.work) {
            (Some(job), Work::Open) => job.is_opened = false,
            (Some(job), Work::Task(task)) => job.lost.push(*task),
            (Some(job), Work::Answer(_)) => job.answering = false,
            (None, _) => {}
        }
    }
}

impl Job {
    fn add_up(&mut self) {
        let tasks = self.tasks.unwrap_or(0);
        while let Some(at) = self.early.iter().position(|done| done.task == self.added && done.task < tasks) {
            self.sum.add(self.early.swap_remove(at).progress);
            self.added += 1;
        }
    }

    fn next_work(&mut self, workers: usize, now_ms: f64) -> Option<Work> {
        if !self.is_opened {
            (self.is_opened, self.is_paused) = (true, true);
            return Some(Work::Open);
        }
        if self.is_paused {
            return None;
        }
        let is_due = self.added > 0 && now_ms - self.answered_at >= REFRESH_MS;
        if !self.answering && self.tasks.is_some_and(|tasks| self.added == tasks || is_due) {
            self.answering = true;
            return Some(Work::Answer(self.sum.clone()));
        }
        let out = self.next.saturating_sub(self.added + self.early.len() + self.lost.len());
        if self.rank == BACKGROUND && self.slowest > SLOW_TASK && out >= (workers - 1).max(1) {
            return None;
        }
        // While the number of tasks is unknown, each other worker is given one on trust.
        let limit = self.tasks.unwrap_or(workers - 1).min(self.added + MOST_AHEAD);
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
    use crate::json::Json;
    use crate::market::Snapshot;
    use crate::question;

    const REQUEST: &str = r#"{"question": "value", "as_of": "2026-12-01", "simulation": {"paths": 100001}, "loan": {"amount": 100000,
        "rate_pct": 4.2, "paid_out": "2026-12-01", "fixed_years": 15, "repayment": {"type": "linear", "term_years": 30}}}"#;

    #[test]
    fn any_number_of_unreliable_workers_gives_the_same_answer() {
        let job = question::prepare(question::ALL_QUESTIONS, REQUEST, Snapshot::bundled()).unwrap();
        let results: Vec<Progress> = (0..job.tasks()).map(|task| job.run(task)).collect();
        let mut wanted = Progress::default();
        results.iter().for_each(|result| wanted.add(result.clone()));
        assert!(results.len() > 4);
        for workers in [1, 2, 3, 16] {
            let mut rng = Xoshiro256PlusPlus::seed_from_u64(workers as u64);
            let (mut scheduler, mut busy, mut now) =
                (Scheduler { is_complete: true, ..Scheduler::default() }, Vec::new(), 0.0);
            let id = scheduler.submit("value", REQUEST, 1, now);
            let sum = loop {
                now += 50.0;
                scheduler.resume(id, Pause::ForOpening);
                busy.extend(std::iter::from_fn(|| scheduler.next(workers, now)).take(workers - busy.len()));
                let order = busy.swap_remove(rng.random_range(0..busy.len()));
                match order.work {
                    _ if rng.random_bool(0.2) => scheduler.lost(&order),
                    Work::Open => scheduler.opened(id, job.tasks(), false),
                    Work::Task(task) => scheduler.task_done(id, task, results.get(task).cloned().unwrap_or_default()),
                    Work::Answer(sum) if order.share_done == 1.0 => break sum,
                    Work::Answer(_) => scheduler.answered(id, now),
                }
            };
            assert_eq!(sum, wanted);
        }
    }

    #[test]
    fn an_opening_has_a_head_start_and_an_instant_job_holds_up_no_other() {
        let mut scheduler = Scheduler { is_complete: true, ..Scheduler::default() };
        let [detail, headline, instant] = [2, 1, 0].map(|rank| scheduler.submit("", "", rank, 0.0));
        let handed_out = |scheduler: &mut Scheduler| {
            std::iter::from_fn(|| scheduler.next(2, 0.0)).map(|order| (order.job, order.work)).collect::<Vec<_>>()
        };
        assert_eq!(handed_out(&mut scheduler), [(instant, Work::Open), (headline, Work::Open)]);
        scheduler.resume(headline, Pause::ForOpening);
        assert_eq!(handed_out(&mut scheduler), [(headline, Work::Task(0))]);
        scheduler.opened(headline, 2, true);
        scheduler.resume(headline, Pause::ForOpening);
        assert_eq!(handed_out(&mut scheduler), []);
        scheduler.resume(headline, Pause::AfterVerdict);
        assert_eq!(handed_out(&mut scheduler), [(headline, Work::Task(1))]);
        scheduler.cancel(headline);
        assert_eq!(handed_out(&mut scheduler), [(detail, Work::Open)]);
    }

    #[test]
    fn the_verdict_ahead_of_the_tasks_is_that_of_the_whole_answer() {
        let loan = |rate: f64| {
            format!(
                r#"{{"amount": 150000, "rate_pct": {rate}, "paid_out": "2016-09-01", "fixed_years": 20,
                "repayment": {{"type": "annuity", "initial_pct": 2}}}}"#
            )
        };
        for loans in [format!(r#""loan": {}"#, loan(4.6)), format!(r#""parts": [{}, {}]"#, loan(4.6), loan(3.9))] {
            let request = format!(r#"{{"version": 2, "question": "value", "as_of": "2026-12-01", {loans}}}"#);
            let job = question::prepare(question::ALL_QUESTIONS, &request, Snapshot::bundled()).unwrap();
            let [early, whole] =
                [job.verdict().unwrap(), question::finish(&*job)].map(|text| Json::parse(&text).unwrap());
            assert!(job.tasks() > 0 && early.read::<question::value::Answer>().is_ok());
            for path in ["decision", "dates", "loan", "optimal_rule.value", "optimal_rule.triggers.0.rate_pct"] {
                assert!(early.at(path) == whole.at(path) && whole.at(path).is_given(), "{path}");
            }
        }
    }

    #[test]
    fn without_tasks_the_verdict_is_the_whole_answer() {
        let request = REQUEST.replace(r#""question": "value""#, r#""id": 7, "question": "dates""#);
        let job = question::prepare(question::ALL_QUESTIONS, &request, Snapshot::bundled()).unwrap();
        let whole = question::finish(&*job);
        assert!(job.tasks() == 0 && whole.contains(r#""id":7"#));
        assert_eq!(job.verdict(), Some(whole));
    }

    #[test]
    fn a_cancelled_job_gets_no_more_work() {
        let mut scheduler = Scheduler { is_complete: true, ..Scheduler::default() };
        let (later, stale) = (scheduler.submit("", "later", 1, 0.0), scheduler.submit("", "stale", 0, 0.0));
        assert_eq!(scheduler.next(2, 0.0).unwrap().job, stale);
        scheduler.cancel(stale);
        scheduler.task_done(stale, 0, Progress::default());
        assert_eq!(scheduler.next(2, 0.0).unwrap().job, later);
    }

    #[test]
    fn other_questions_wait_for_the_complete_program_without_blocking_the_first() {
        let mut scheduler = Scheduler::default();
        let [other, first] = ["premium", "value"].map(|question| scheduler.submit(question, "", 0, 0.0));
        assert_eq!((scheduler.next(1, 0.0).unwrap().job, scheduler.held_up()), (first, vec![other]));
        scheduler.cancel(first);
        assert!(scheduler.next(1, 0.0).is_none() && scheduler.held_up() == [other]);
    }

    #[test]
    fn slow_background_work_leaves_a_worker_free() {
        for (rank, ms, workers, wanted) in
            [(BACKGROUND, 200, 3, 2), (BACKGROUND, 200, 1, 1), (BACKGROUND, 5, 3, 3), (1, 200, 3, 3)]
        {
            let mut scheduler = Scheduler { is_complete: true, ..Scheduler::default() };
            let job = scheduler.submit("robustness", REQUEST, rank, 0.0);
            assert_eq!(scheduler.next(workers, 0.0).unwrap().work, Work::Open);
            scheduler.took(job, Duration::from_millis(ms));
            scheduler.opened(job, 10, false);
            assert_eq!((0..workers).filter_map(|_| scheduler.next(workers, 0.0)).count(), wanted);
            scheduler.task_done(job, 0, Progress::default());
            assert_eq!(scheduler.next(workers, 0.0).unwrap().work, Work::Task(wanted));
        }
    }
}
