//! What a Web Worker can do. `www/js/worker.js` passes messages to it.
//!
//! Errors are refusals as JSON text.

use wasm_bindgen::prelude::wasm_bindgen;

use crate::engine::Tally;
use crate::market::Snapshot;
use crate::question::{self, Job, Questions};

#[wasm_bindgen]
pub struct Engine {
    questions: Questions,
    snapshot: Snapshot,
    #[wasm_bindgen(readonly)]
    pub fell_back: bool,
    /// The last request, so that its further tasks need no set-up.
    prepared: Option<(String, Box<dyn Job>)>,
}

impl Engine {
    pub fn first(snapshot: &str) -> Self {
        Self::new(&[question::FIRST_QUESTIONS], snapshot)
    }

    pub fn complete(snapshot: &str) -> Self {
        Self::new(question::ALL_QUESTIONS, snapshot)
    }

    /// Falls back on the bundled data where the site's snapshot is missing or damaged.
    fn new(questions: Questions, snapshot: &str) -> Self {
        let parsed = Snapshot::parse(snapshot);
        Self {
            questions,
            fell_back: parsed.is_err(),
            snapshot: parsed.unwrap_or_else(|_| Snapshot::bundled().clone()),
            prepared: None,
        }
    }

    fn job(&mut self, request: &str) -> Result<&dyn Job, String> {
        let prepared = match self.prepared.take().filter(|(known, _)| known == request) {
            Some(prepared) => prepared,
            None => (
                request.into(),
                question::prepare(self.questions, request, &self.snapshot).map_err(|refusal| refusal.to_json())?,
            ),
        };
        Ok(&*self.prepared.insert(prepared).1)
    }
}

#[wasm_bindgen]
impl Engine {
    pub fn tasks(&mut self, request: &str) -> Result<usize, String> {
        Ok(self.job(request)?.tasks())
    }

    pub fn verdict(&mut self, request: &str) -> Result<Option<String>, String> {
        Ok(self.job(request)?.verdict())
    }

    /// A task's tally; empty for a task that the job does not have.
    pub fn run(&mut self, request: &str, task: usize) -> Result<Vec<f64>, String> {
        let job = self.job(request)?;
        Ok(if task < job.tasks() { job.run(task).0 } else { Vec::new() })
    }

    pub fn answer(&mut self, request: &str, sum: Vec<f64>) -> Result<String, String> {
        Ok(self.job(request)?.answer(&Tally(sum)))
    }

    /// The whole answer, or the refusal, exactly as the command line prints it.
    pub fn ask(&self, request: &str) -> String {
        question::prepare(self.questions, request, &self.snapshot)
            .map_or_else(|refusal| refusal.to_json(), |job| question::finish(&*job))
    }
}
