//! The workers' WebAssembly with only the questions of the first screen, at half the download.

use prepay::programs::Engine;

#[wasm_bindgen::prelude::wasm_bindgen]
pub fn engine(snapshot: &str) -> Engine {
    Engine::starter(snapshot)
}

fn main() {}
