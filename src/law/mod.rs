//! What each country's law lets a borrower do, and a lender charge.

mod bill;
mod de;
mod penalty;
mod sources;

use serde::{Deserialize, Serialize};

pub use bill::{Bill, Case, Cause};
pub use penalty::{AUSTRIAN_EXEMPTION, Charge, Formula, German, Penalty};
pub use sources::{Source, source};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Country {
    De,
    Nl,
    Fr,
    Be,
    Es,
    Pt,
    At,
    It,
    Dk,
    Other,
}
