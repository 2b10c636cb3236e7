//! Requests and answers, one module a question.

pub mod allowance;
pub mod backtest;
pub mod book;
pub mod calibration;
pub mod compare;
pub mod contract_types;
pub mod curve;
pub mod dates;
mod decide;
pub mod document;
pub mod duration;
pub mod follow_on;
mod json;
mod parts;
pub mod penalty;
pub mod premium;
pub mod request;
pub mod robustness;
pub mod schedule;
#[cfg(feature = "cli")]
pub mod schema;
#[cfg(feature = "cli")]
pub mod score;
mod series;
mod spare_money;
#[cfg(feature = "cli")]
pub mod study;
mod tasks;
mod totals;
pub mod value;

use serde::Serialize;

use crate::engine::Tally;
pub use crate::json::to_json;
use crate::market::Snapshot;
pub use crate::refusal::{MOST_REQUEST_BYTES, Reason, Refusal};
use json::{Fields, Json};

/// A request that has passed all checks, split into tasks that anyone can run in any order.
pub trait Job: Sync {
    fn tasks(&self) -> usize;

    fn run(&self, task: usize) -> Tally;

    /// The answer as far as the tasks in `tally` support it.
    fn answer(&self, tally: &Tally) -> String;

    /// A shortened answer with the verdict, if that needs none of the tasks. For a job without tasks, the whole answer.
    #[cfg(any(feature = "worker", test))]
    fn verdict(&self) -> Option<String> {
        (self.tasks() == 0).then(|| self.answer(&Tally::default()))
    }
}

/// An answer that needs no simulation.
struct Ready(String);

impl Job for Ready {
    fn tasks(&self) -> usize {
        0
    }

    fn run(&self, _: usize) -> Tally {
        Tally::default()
    }

    fn answer(&self, _: &Tally) -> String {
        self.0.clone()
    }
}

/// A job whose answer has further entries: the request's `id`, and the fields that had no bearing on it.
struct Annotated {
    job: Box<dyn Job>,
    entries: String,
}

impl Annotated {
    fn annotate(&self, answer: String) -> String {
        answer.strip_suffix('}').map(|open| format!("{open}{}}}", self.entries)).unwrap_or(answer)
    }
}

impl Job for Annotated {
    fn tasks(&self) -> usize {
        self.job.tasks()
    }

    fn run(&self, task: usize) -> Tally {
        self.job.run(task)
    }

    fn answer(&self, tally: &Tally) -> String {
        self.annotate(self.job.answer(tally))
    }

    #[cfg(any(feature = "worker", test))]
    fn verdict(&self) -> Option<String> {
        self.job.verdict().map(|verdict| self.annotate(verdict))
    }
}

type Prepared = Result<Box<dyn Job>, Refusal>;

fn ready(answer: &impl Serialize) -> Prepared {
    Ok(Box::new(Ready(to_json(answer))))
}

type Question = (&'static str, fn(&Fields, &Snapshot) -> Prepared);
pub type Questions = &'static [&'static [Question]];

/// What the borrower's views open with. The page's own program holds the code of these alone.
pub const FIRST_QUESTIONS: &[Question] = &[
    ("value", value::prepare),
    ("dates", dates::prepare),
    ("schedule", schedule::prepare),
    ("calibration", calibration::prepare),
    ("follow_on", follow_on::prepare),
    ("compare", compare::prepare),
    ("spare_money", spare_money::prepare),
    ("robustness", robustness::prepare),
    ("penalty", penalty::prepare),
];
pub const ALL_QUESTIONS: Questions = &[
    FIRST_QUESTIONS,
    &[
        ("decide", decide::prepare),
        ("backtest", backtest::prepare),
        ("document", document::prepare),
        ("allowance", allowance::prepare),
        ("contract_types", contract_types::prepare),
        ("premium", premium::prepare),
        ("premium_sensitivity", premium::sensitivity::prepare),
        ("duration", duration::prepare),
        ("series", series::prepare),
        ("curve", curve::prepare),
        ("book", book::prepare),
    ],
];

pub fn prepare(questions: Questions, request: &str, snapshot: &Snapshot) -> Prepared {
    if request.len() > MOST_REQUEST_BYTES {
        return Err(Refusal::too_large());
    }
    let mut json = Json::parse(request)?;
    let id = match json.take("id") {
        Json::Null => None,
        id @ (Json::Text(_) | Json::Whole(_) | Json::Number(_)) => Some(to_json(&id)),
        _ => return Err(Reason::new("shape", "must be {}").with(&"text or a number").at("id")),
    };
    let fields = Fields::root(&json)?;
    let question = fields.at("question").required().and_then(|field| field.choice(&questions.concat()));
    let job = question.and_then(|prepare| prepare(&fields, snapshot));
    let job = job.map_err(|mut refusal| {
        refusal.details.id = id.as_deref().map(Box::from);
        refusal
    })?;
    let (mut entries, ignored) = (id.map(|id| format!(r#","id":{id}"#)).unwrap_or_default(), fields.ignored());
    if !ignored.is_empty() {
        entries += &format!(r#","ignored":{}"#, to_json(&ignored));
    }
    Ok(if entries.is_empty() { job } else { Box::new(Annotated { job, entries }) })
}

pub fn answer(request: &str, snapshot: &Snapshot) -> Result<String, Refusal> {
    Ok(finish(&*prepare(ALL_QUESTIONS, request, snapshot)?))
}

pub fn finish(job: &dyn Job) -> String {
    job.answer(&sum_tasks(job.tasks(), |task| job.run(task)))
}

/// Runs tasks, on all cores where there are threads, and adds them up in order.
pub fn sum_tasks(tasks: usize, run: impl Fn(usize) -> Tally + Sync) -> Tally {
    const AT_ONCE: usize = 64;
    let mut sum = Tally::default();
    for first in (0..tasks).step_by(AT_ONCE) {
        let batch = first..tasks.min(first + AT_ONCE);
        #[cfg(feature = "cli")]
        let parts: Vec<Tally> = {
            use rayon::prelude::*;
            batch.into_par_iter().map(&run).collect()
        };
        #[cfg(not(feature = "cli"))]
        let parts: Vec<Tally> = batch.map(&run).collect();
        for part in parts {
            sum.add(&part.0);
        }
    }
    sum
}
