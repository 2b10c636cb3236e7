//! A request's version is a table of defaults. It is read once, and nothing below the reader knows it.

use super::values::Integer;
use crate::law::{Cause, Costs, Country};
use crate::market::Reading;
use crate::model::Outlook;
use crate::valuation::Conventions;

pub const LATEST_VERSION: u64 = 4;
pub type Version = Integer<1, LATEST_VERSION>;

pub struct Defaults {
    pub outlook: Outlook,
    /// Whether a model's parameters imply its type.
    pub infers_model: bool,
    /// What a switch costs in a country, for a loan of an original amount.
    pub usual_costs: fn(&Country, f64, Cause) -> f64,
    pub reading: Reading,
    /// Whether savings are discounted at the yields of the day, rather than at the snapshot's.
    pub discounts_at_yields: bool,
    /// The version whose defaults the loans of a `book` get.
    pub version_of_books: u64,
    /// How many columns the table of a book has, for a program that names its version and uses only a request's own
    /// names. It may count on that.
    pub book_columns: usize,
    pub conventions: Conventions,
}

/// The countries that versions 1 and 2 value at German rates.
const ON_GERMAN_RATES: &[&str] = &["fr", "be", "es", "pt", "at", "it", "dk", "lu", "se", "other"];

fn costs_of_version_2(country: &Country, amount: f64, cause: Cause) -> f64 {
    let (switching_costs, same_lender_costs) = match country.code {
        "nl" => (Costs::fee(3000.0), country.same_lender_costs),
        "it" => (Costs::share(0.001), country.same_lender_costs),
        "dk" => (Costs::USUAL_SWITCH, Costs::USUAL_SWITCH),
        code if ON_GERMAN_RATES.contains(&code) => (Costs::USUAL_SWITCH, country.same_lender_costs),
        _ => (country.switching_costs, country.same_lender_costs),
    };
    Country { switching_costs, same_lender_costs, ..*country }.usual_costs(amount, cause)
}

/// The defaults of a version. A request that names none is of the first.
pub fn defaults(version: Option<Version>) -> Defaults {
    let version = version.map_or(1, |version| version.0);
    let [since_2, since_3, since_4] = [2, 3, 4].map(|first| version >= first);
    Defaults {
        outlook: if since_2 { Outlook::NO_TREND } else { Outlook::STUDY },
        infers_model: since_2,
        usual_costs: match version {
            1 => |_, _, _| 0.0,
            2 => costs_of_version_2,
            _ => Country::usual_costs,
        },
        reading: Reading {
            german_rates_for: if since_3 { &[] } else { ON_GERMAN_RATES },
            brings_forward: since_3,
            has_brokers_spreads: since_3,
        },
        discounts_at_yields: since_2,
        version_of_books: version.max(2),
        book_columns: if since_3 { 18 } else { 17 },
        conventions: Conventions {
            always_decides: since_2,
            speaks_of_leaving_early: since_2,
            tries_all_outlooks: since_2,
            bills_before_payout: since_2,
            lists_fix_end_dates: since_2,
            reads_new_offers_as_quotes: since_3,
            values_with_offer: since_3,
            counts_new_right: since_3,
            withholds_stale_verdicts: since_3,
            doubts_margin: since_4,
        },
    }
}
