//! What each country's law lets a borrower do, and a lender charge. A country is one file that
//! declares a [`Country`], its name in the list below, and its sentences.

mod bill;
mod case;
mod charge;
pub mod formulas;
mod rule;

mod at;
mod be;
pub mod de;
mod dk;
mod es;
mod fr;
mod it;
mod lu;
mod nl;
mod other;
mod pt;
mod se;

pub use bill::Bill;
pub use case::{Case, Cause};
pub use charge::Charge;
pub use rule::{Costs, Country, FixEnd, Penalty, Rule, Source};

/// The first is the default.
pub const COUNTRIES: &[&Country] = &[
    &de::COUNTRY,
    &nl::COUNTRY,
    &fr::COUNTRY,
    &be::COUNTRY,
    &es::COUNTRY,
    &pt::COUNTRY,
    &at::COUNTRY,
    &it::COUNTRY,
    &dk::COUNTRY,
    &lu::COUNTRY,
    &se::COUNTRY,
    &other::COUNTRY,
];

/// The countries' rules, then the formulas that contracts use.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    COUNTRIES.iter().filter_map(|country| country.rule).chain(formulas::ALL)
}
