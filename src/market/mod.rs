//! Market data: curves, monthly series and the bundled snapshot.

mod curve;
mod series;
mod snapshot;

pub use curve::Curve;
pub use series::{Series, nominal};
pub use snapshot::Snapshot;
