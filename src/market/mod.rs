//! Market data: curves, monthly series and the bundled snapshot.

mod curve;
pub mod reader;
mod series;
mod snapshot;
#[cfg(feature = "cli")]
pub mod svensson;
#[cfg(feature = "cli")]
mod update;

pub use curve::Curve;
pub use series::{Series, effective_pct, nominal};
pub use snapshot::Snapshot;
