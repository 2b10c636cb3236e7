//! What a Web Worker can do. `www/js/worker.js` passes messages to it.

use serde::Serialize;
use serde_wasm_bindgen::{Error, Serializer, from_value};
use wasm_bindgen::prelude::{JsValue, wasm_bindgen};

use crate::market::Snapshot;
use crate::orders::{Order, Reply, Work};
use crate::question::{self, Job, Progress, Questions};
use crate::refusal::Refusal;

#[wasm_bindgen]
pub struct Engine {
    questions: Questions,
    snapshot: Snapshot,
    #[wasm_bindgen(readonly)]
    pub fell_back: bool,
    /// The last request, so that its further tasks need no set-up.
    prepared: Option<(String, Box<dyn Job<String>>)>,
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

    fn job(&mut self, request: String) -> Result<&dyn Job<String>, Refusal> {
        let job = match self.prepared.take().filter(|(known, _)| *known == request) {
            Some((_, job)) => job,
            None => question::prepare(self.questions, &request, &self.snapshot)?,
        };
        Ok(&*self.prepared.insert((request, job)).1)
    }
}

#[wasm_bindgen]
impl Engine {
    /// Takes an [`Order`], and gives its [`Reply`].
    pub fn carry_out(&mut self, order: JsValue) -> Result<JsValue, Error> {
        let Order { request, work } = from_value(order)?;
        let reply = self.job(request).map_or_else(Reply::Refused, |job| work.carry_out(job));
        reply.serialize(&Serializer::json_compatible())
    }

    /// Runs a request's first task and answers it for nobody, so that the browser compiles that code.
    pub fn rehearse(&mut self, request: String) {
        if let Ok(job) = self.job(request) {
            let progress = if job.tasks() > 0 { job.run(0) } else { Progress::default() };
            Work::Answer(progress).carry_out(job);
        }
    }

    /// The whole answer, or the refusal, exactly as the command line prints it.
    pub fn ask(&self, request: &str) -> String {
        question::prepare(self.questions, request, &self.snapshot)
            .map_or_else(|refusal| refusal.to_json(), |job| question::finish(&*job))
    }
}
