//! The work of answering, split into tasks that any thread or worker can run in any order.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::engine::Tally;
use crate::json::Json;
use crate::refusal::Refusal;

/// A request that has passed all checks, and leads to an answer of type `A`.
pub trait Job<A>: Sync {
    fn tasks(&self) -> usize;

    fn run(&self, task: usize) -> Progress;

    /// The answer as far as the tasks in `progress` support it, if they support any.
    fn answer(&self, progress: &Progress) -> Option<A>;

    /// A shortened answer with the verdict, if that needs none of the tasks. Without tasks, it is the whole answer.
    #[cfg_attr(not(any(feature = "worker", test)), allow(dead_code))]
    fn verdict(&self) -> Option<A> {
        if self.tasks() == 0 { self.answer(&Progress::default()) } else { None }
    }
}

pub type Prepared<A> = Result<Box<dyn Job<A>>, Refusal>;

/// What some of a job's tasks have yielded. It is added up in task order, by one who need not know the job.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress {
    /// The sums over simulated paths.
    sums: Vec<f64>,
    /// The results of tasks that are calculations of their own.
    findings: Vec<Json>,
    /// The progress of each part of the loan, where it has several.
    pub parts: Vec<Progress>,
}

impl Progress {
    pub fn found(finding: &impl Serialize) -> Self {
        Self { findings: vec![Json::of(finding)], ..Self::default() }
    }

    pub fn tally(&self) -> Tally {
        Tally(self.sums.clone())
    }

    /// What the tasks have [`found`](Self::found) so far.
    pub fn findings<T: DeserializeOwned>(&self) -> Vec<T> {
        self.findings.iter().map_while(|finding| finding.read().ok()).collect()
    }

    pub fn add(&mut self, next: Self) {
        let mut tally = Tally(std::mem::take(&mut self.sums));
        tally.add(&next.sums);
        self.sums = tally.0;
        self.findings.extend(next.findings);
        self.parts.resize_with(self.parts.len().max(next.parts.len()), Self::default);
        self.parts.iter_mut().zip(next.parts).for_each(|(part, next)| part.add(next));
    }
}

impl From<Tally> for Progress {
    fn from(Tally(sums): Tally) -> Self {
        Self { sums, ..Self::default() }
    }
}

/// A job that is given by its three functions.
struct Plain<Run, Finish> {
    tasks: usize,
    run: Run,
    finish: Finish,
}

impl<A, Run: Fn(usize) -> Progress + Sync, Finish: Fn(&Progress) -> Option<A> + Sync> Job<A> for Plain<Run, Finish> {
    fn tasks(&self) -> usize {
        self.tasks
    }

    fn run(&self, task: usize) -> Progress {
        (self.run)(task)
    }

    fn answer(&self, progress: &Progress) -> Option<A> {
        (self.finish)(progress)
    }
}

/// An answer that needs no tasks.
pub fn ready<A: Clone + Sync + 'static>(answer: A) -> Prepared<A> {
    Ok(Box::new(Plain { tasks: 0, run: |_| Progress::default(), finish: move |_: &Progress| Some(answer.clone()) }))
}

/// A job of separate calculations, one a task. There is no answer until all of them are done.
pub fn in_tasks<T: Serialize + DeserializeOwned, A>(
    tasks: usize,
    run: impl Fn(usize) -> T + Sync + 'static,
    finish: impl Fn(Vec<T>) -> Option<A> + Sync + 'static,
) -> Prepared<A> {
    let finish =
        move |progress: &Progress| Some(progress.findings()).filter(|found| found.len() == tasks).and_then(&finish);
    Ok(Box::new(Plain { tasks, run: move |task| Progress::found(&run(task)), finish }))
}

/// A job that is one calculation on `plan`, in tasks that only simulate.
pub fn simulating<Plan: Send + Sync + 'static, A: 'static>(
    plan: Plan,
    tasks: fn(&Plan) -> usize,
    run: fn(&Plan, usize) -> Tally,
    answer: impl Fn(&Plan, &Tally) -> A + Sync + 'static,
) -> Prepared<A> {
    let plan = std::sync::Arc::new(plan);
    let (tasks, same) = (tasks(&plan), plan.clone());
    let finish = move |progress: &Progress| Some(answer(&same, &progress.tally()));
    Ok(Box::new(Plain { tasks, run: move |task| run(&plan, task).into(), finish }))
}

/// A job whose answers pass through a function.
struct Mapped<A, Map>(Box<dyn Job<A>>, Map);

pub fn map<A: 'static, B>(job: Box<dyn Job<A>>, change: impl Fn(A) -> B + Sync + 'static) -> Box<dyn Job<B>> {
    Box::new(Mapped(job, change))
}

impl<A, B, Map: Fn(A) -> B + Sync> Job<B> for Mapped<A, Map> {
    fn tasks(&self) -> usize {
        self.0.tasks()
    }

    fn run(&self, task: usize) -> Progress {
        self.0.run(task)
    }

    fn answer(&self, progress: &Progress) -> Option<B> {
        self.0.answer(progress).map(&self.1)
    }

    fn verdict(&self) -> Option<B> {
        self.0.verdict().map(&self.1)
    }
}

/// Runs tasks, on all cores where there are threads, and adds them up in order.
pub fn run_tasks(tasks: usize, run: impl Fn(usize) -> Progress + Sync) -> Progress {
    const AT_ONCE: usize = 64;
    let mut progress = Progress::default();
    for first in (0..tasks).step_by(AT_ONCE) {
        let batch = first..tasks.min(first + AT_ONCE);
        #[cfg(feature = "cli")]
        let done: Vec<Progress> = {
            use rayon::prelude::*;
            batch.into_par_iter().map(&run).collect()
        };
        #[cfg(not(feature = "cli"))]
        let done: Vec<Progress> = batch.map(&run).collect();
        done.into_iter().for_each(|next| progress.add(next));
    }
    progress
}

/// Runs tasks that only simulate, and adds up their tallies in order.
pub fn sum_tasks(tasks: usize, run: impl Fn(usize) -> Tally + Sync) -> Tally {
    Tally(run_tasks(tasks, |task| run(task).into()).sums)
}
