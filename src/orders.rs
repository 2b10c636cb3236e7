//! What the page's pool and its workers say to each other.

use serde::{Deserialize, Serialize};

use crate::question::{Job, Progress};
use crate::refusal::Refusal;

/// A piece of work on a request. Any worker can do any piece, since the request comes with it.
#[derive(Serialize, Deserialize)]
pub struct Order {
    pub request: String,
    pub work: Work,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Work {
    /// Count the tasks, and give the verdict if it needs none of them.
    Open,
    Task(usize),
    /// Turn what the tasks have yielded so far into an answer.
    Answer(Progress),
}

/// What a worker makes of an order. Answers travel as the JSON that the command line prints, which is also what a
/// portal gets.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reply {
    Opened {
        tasks: usize,
        verdict: Option<String>,
    },
    Task(Progress),
    /// The answer so far. Some questions have none until all their tasks are done.
    Answer(Option<String>),
    Refused(Refusal),
}

impl Work {
    pub fn carry_out(&self, job: &dyn Job<String>) -> Reply {
        match self {
            Self::Open => Reply::Opened { tasks: job.tasks(), verdict: job.verdict() },
            // The first tasks are handed out before their number is known.
            Self::Task(task) if *task >= job.tasks() => Reply::Task(Progress::default()),
            Self::Task(task) => Reply::Task(job.run(*task)),
            Self::Answer(progress) => Reply::Answer(job.answer(progress)),
        }
    }
}
