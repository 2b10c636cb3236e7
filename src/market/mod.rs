//! Market data: curves, monthly series and the bundled snapshot.

mod benchmark;
mod conditions;
mod curve;
// Only the command line uses all of it.
mod curve_files;
pub mod estimate;
mod lookup;
mod national;
#[cfg(feature = "cli")]
mod plausibility;
#[cfg(feature = "cli")]
pub mod publishers;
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

#[cfg(feature = "cli")]
pub use benchmark::is_stale;
pub use benchmark::{Benchmark, RateBasis};
pub use conditions::Market;
pub use curve::Curve;
#[cfg(feature = "cli")]
pub use curve_files::is_unnamed_table;
pub use curve_files::{Published, is_curve_part};
pub use lookup::{CALIBRATION_MONTHS, Lookup, Reading};
pub use national::{National, RateKind, RateSheet};
#[cfg(feature = "cli")]
pub use plausibility::Guard;
pub use series::{Series, effective_pct, nominal};
pub use snapshot::Snapshot;
pub use yields::{Basis, Curves, Yields};
