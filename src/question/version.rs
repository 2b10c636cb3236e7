//! A request's version is a table of defaults. It is read once, and nothing below the reader knows it.

use super::values::Integer;
use crate::model::Outlook;
use crate::valuation::Conventions;

pub const LATEST_VERSION: u64 = 3;
pub type Version = Integer<1, LATEST_VERSION>;

pub struct Defaults {
    pub outlook: Outlook,
    /// Whether a model's parameters imply its type.
    pub infers_model: bool,
    /// Whether a switch has the country's usual costs, rather than none.
    pub has_usual_costs: bool,
    /// Whether savings are discounted at the yields of the day, rather than at the snapshot's.
    pub discounts_at_yields: bool,
    pub conventions: Conventions,
}

/// The defaults of a version. A request that names none is of the first.
pub fn defaults(version: Option<Version>) -> Defaults {
    let version = version.map_or(1, |version| version.0);
    let [since_2, since_3] = [version >= 2, version >= 3];
    Defaults {
        outlook: if since_2 { Outlook::NO_TREND } else { Outlook::STUDY },
        infers_model: since_2,
        has_usual_costs: since_2,
        discounts_at_yields: since_2,
        conventions: Conventions {
            always_decides: since_2,
            speaks_of_leaving_early: since_2,
            tries_all_outlooks: since_2,
            bills_before_payout: since_2,
            lists_fix_end_dates: since_2,
            reads_new_offers_as_quotes: since_3,
            values_with_offer: since_3,
            counts_new_right: since_3,
        },
    }
}
