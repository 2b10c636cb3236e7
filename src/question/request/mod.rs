//! The sections that requests share, with their defaults and limits.

mod assumptions;
mod lattice;
pub mod loan;
mod market;
mod model;
pub mod repayment;
mod right;
mod terms;
mod version;

#[cfg(any(feature = "cli", feature = "web", test, fuzzing))]
pub use assumptions::MARGINS_PCT;
#[cfg(feature = "cli")]
pub use assumptions::MOVING_PCT;
pub use assumptions::PERSONAL;
pub use lattice::{BdtChoice, BdtUsed, fit_lattice};
pub use model::read_outlook;
#[cfg(feature = "cli")]
pub use right::CAUSES;
pub use right::read_rights;
#[cfg(feature = "cli")]
pub use version::LATEST_VERSION;
pub use version::read_version;

use super::Refusal;
use super::json::{Field, Fields};
use crate::calendar::Day;
use crate::contract::Loan;
use crate::engine::Sampling;
use crate::market::Snapshot;
use crate::model::Outlook;
use crate::valuation::{Offer, Precision, RefinancingRates, Setting};

const DEFAULT_PATHS: u64 = 32_768;
pub const PATHS: std::ops::RangeInclusive<u64> = 100..=100_000_000;
/// The largest whole number that JavaScript passes on unchanged.
pub const MOST_SEED: u64 = (1 << 53) - 1;

/// What every question that weighs a switch takes, so that all of them weigh the same one.
pub const SWITCH_KEYS: &str = "offer penalty reason waived lenders_bill borrower";

/// Which rights and models a question takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    /// A right to repay in full, under an outlook on rates.
    Call,
    /// The same, repaid for any cause.
    Penalty,
    /// A yearly allowance. This and the following read the model themselves.
    Allowance,
    Premium,
    AnyRight,
}

impl Setting {
    /// For a question without a loan. `own` lists the keys that it reads itself.
    pub fn read(request: &Fields, own: &str, snapshot: &Snapshot) -> Result<Self, Refusal> {
        Ok(Self::about(Topic::Call, request, own, snapshot, &|as_of, _| Ok(vec![Loan::standard(0.0, as_of)]))?.1)
    }

    /// `read_loans` gets the day, and whether extra repayments usually keep the term.
    pub(super) fn about(
        topic: Topic,
        request: &Fields,
        own: &str,
        snapshot: &Snapshot,
        read_loans: &dyn Fn(Day, bool) -> Result<Vec<Loan>, Refusal>,
    ) -> Result<(Vec<Loan>, Self), Refusal> {
        request.only(&["question version as_of country right market model assumptions simulation", own])?;
        let defaults = read_version(request)?;
        let as_of = request.at("as_of").optional(Field::day)?.unwrap_or_else(Day::today);
        let simulation = request.at("simulation").object_of("paths seed")?;
        let country = right::read_country(&request.at("country"))?;
        let rights = read_rights(request, country, topic)?;
        let mut market = market::read_market(&request.at("market"), as_of, country, snapshot)?;
        let mut outlook = defaults.outlook;
        if matches!(topic, Topic::Call | Topic::Penalty) {
            outlook = read_outlook(&request.at("model"), &outlook, defaults.infers_model)?;
            request.ignore("market.term_discount_bp");
            request.ignore(if outlook.is(&Outlook::FORWARD) {
                "assumptions.floor_pct assumptions.floor_trigger"
            } else {
                "market.mortgage_zero_curve_pct"
            });
        }
        let loans = read_loans(as_of, country.keeps_term)?;
        let leaving = right::read_leaving(request, topic == Topic::Penalty)?;
        let usual_cost = if defaults.has_usual_costs {
            country.usual_costs(loans.iter().map(|loan| loan.amount.euros()).sum(), leaving.cause)
        } else {
            0.0
        };
        let assumptions = assumptions::read_assumptions(&request.at("assumptions"), usual_cost)?;
        market.discounts_at_yields = defaults.discounts_at_yields;
        market.follow_yields();
        if assumptions.refinancing == RefinancingRates::Curve && topic != Topic::Premium {
            market.take_spreads_from_curve();
            request.ignore("market.refinancing_spread_pct");
        }
        let sampling = Sampling {
            paths: simulation.at("paths").whole_or(DEFAULT_PATHS, PATHS)? as usize,
            seed: simulation.at("seed").whole_or(1, 0..=MOST_SEED)?,
        };
        Ok((
            loans,
            Self {
                cost_share: 1.0,
                lenders_margin: 0.0,
                precision: Precision::Full,
                conventions: defaults.conventions,
                tax_relief: read_tax(&request.at("borrower").object()?.at("tax_relief_pct"))?,
                as_of,
                country,
                rights,
                leaving,
                market,
                outlook,
                assumptions,
                sampling,
            },
        ))
    }
}

/// The setting that a request without a loan describes.
#[cfg(test)]
pub fn setting_from(request: &str, snapshot: &Snapshot) -> Setting {
    let json = crate::json::Json::parse(request).unwrap();
    Setting::read(&Fields::root(&json).unwrap(), "borrower", snapshot).unwrap()
}

/// Checks the `borrower` of a question that takes nothing of it but the tax.
pub fn only_tax_of_borrower(request: &Fields) -> Result<(), Refusal> {
    request.at("borrower").object_of("tax_relief_pct").map(drop)
}

/// A tax or a relief from one, as a fraction.
pub fn read_tax(field: &Field) -> Result<f64, Refusal> {
    Ok(field.number_or(0.0, 0.0..=70.0)? / 100.0)
}

pub fn read_offer(field: &Field) -> Result<Offer, Refusal> {
    let fields = field.object_of("rate_pct fixed_years")?;
    Ok(Offer {
        rate: fields.at("rate_pct").optional(|field| Ok(field.number(loan::RATES_PCT)? / 100.0))?,
        months: fields.at("fixed_years").optional(|field| field.years_as_months(loan::MOST_FIXED_YEARS))?,
    })
}
