//! The page's WebAssembly. The workers run it too, until the complete program has arrived.

use prepay::programs::Engine;
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
pub fn show_page() {
    prepay::programs::app();
}

#[wasm_bindgen]
pub fn engine(snapshot: &str) -> Engine {
    Engine::first(snapshot)
}

fn main() {}
