//! Market data: curves, monthly series and the bundled snapshot.

mod conditions;
mod curve;
// Only the command line uses all of it.
#[cfg_attr(not(feature = "cli"), allow(unused))]
pub mod reader;
mod series;
mod snapshot;
#[cfg(feature = "cli")]
pub mod svensson;
#[cfg(feature = "cli")]
mod update;

pub use conditions::Market;
pub use curve::Curve;
pub use series::{Series, effective_pct, nominal};
pub use snapshot::Snapshot;
