//! The worker's WebAssembly: it only exports the engine.

pub use prepay::programs::Engine;

fn main() {}
