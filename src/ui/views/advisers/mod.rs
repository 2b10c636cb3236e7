//! The views for lenders and advisers. Each topic names its own model.

mod allowance;
mod book;
mod duration;
mod history;
mod premium;
mod surcharge;
mod types;

pub use allowance::allowance;
pub use book::book;
pub use duration::duration_gap;
pub use history::history;
pub use premium::premium;
pub use surcharge::surcharge;
pub use types::types;
