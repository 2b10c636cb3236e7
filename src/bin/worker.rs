//! The workers' WebAssembly, with every question.

use prepay::programs::Engine;

#[wasm_bindgen::prelude::wasm_bindgen]
pub fn engine(snapshot: &str) -> Engine {
    Engine::complete(snapshot)
}

fn main() {}
