//! Market data: curves, monthly series and the bundled snapshot.

mod conditions;
mod curve;
// Only the command line uses all of it.
mod curve_files;
#[cfg_attr(not(feature = "cli"), allow(unused))]
pub mod reader;
mod series;
mod snapshot;
#[cfg_attr(not(feature = "cli"), allow(unused))]
pub mod svensson;
#[cfg(feature = "cli")]
mod update;
mod yield_history;
mod yields;

#[cfg(feature = "web")]
pub use conditions::FRESH_MONTHS;
pub use conditions::Market;
pub use curve::Curve;
pub use curve_files::{Published, is_curve_part};
pub use series::{Series, effective_pct, nominal};
pub use snapshot::Snapshot;
pub use yields::{Basis, Curves, Yields};
