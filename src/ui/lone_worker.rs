//! A worker outside the pool, for long work that must not hold up the views. It is `answerer` of `www/js/workers.js`.

use serde::Deserialize;
use wasm_bindgen::prelude::*;

use crate::json::Json;
use crate::question::{self, Question};
use crate::refusal::Refusal;

#[wasm_bindgen]
extern "C" {
    type Answerer;
    #[wasm_bindgen(js_namespace = prepayHost)]
    fn answerer() -> Answerer;
    #[wasm_bindgen(method)]
    async fn ask(this: &Answerer, request: &str) -> JsValue;
    #[wasm_bindgen(method)]
    fn stop(this: &Answerer);
}

#[derive(Deserialize)]
struct Reply {
    /// The answer or the refusal, as the command line prints it.
    json: String,
}

#[derive(Deserialize)]
struct Refused {
    error: Refusal,
}

/// A worker that answers whole requests, one after another. Dropping it stops it.
pub struct LoneWorker(Answerer);

impl LoneWorker {
    pub fn new() -> Self {
        Self(answerer())
    }

    /// The answer or the refusal. There is neither if the worker has died.
    pub async fn ask<Q: Question>(&self, request: &Q) -> Option<Result<Q::Answer, Refusal>> {
        let reply: Reply = serde_wasm_bindgen::from_value(self.0.ask(&question::write(request)).await).ok()?;
        let json = Json::parse(&reply.json).ok()?;
        json.read().map(|Refused { error }| Err(error)).or_else(|_| json.read().map(Ok)).ok()
    }
}

impl Drop for LoneWorker {
    fn drop(&mut self) {
        self.0.stop();
    }
}
