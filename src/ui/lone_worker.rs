//! A worker outside the pool, for long work that must not hold up the views. It is `answerer` of `www/js/workers.js`.

use serde::Deserialize;
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;

use crate::question::Refusal;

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
    pub async fn ask<A: DeserializeOwned>(&self, request: &str) -> Option<Result<A, Refusal>> {
        let Reply { json } = serde_wasm_bindgen::from_value(self.0.ask(request).await).ok()?;
        let refused = || serde_json::from_str(&json).map(|Refused { error }| Err(error));
        serde_json::from_str(&json).map(Ok).or_else(|_| refused()).ok()
    }
}

impl Drop for LoneWorker {
    fn drop(&mut self) {
        self.0.stop();
    }
}
