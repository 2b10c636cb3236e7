//! The sections that requests share, with their defaults and limits.

mod assumptions;
mod lattice;
pub mod loan;
mod market;
mod model;
mod right;

use super::json::{Field, Fields};
use super::{Reason, Refusal};
use crate::calendar::Day;
use crate::engine::Sampling;
use crate::law::Country;
use crate::market::{Market, Snapshot};
use crate::model::ModelChoice;
use crate::valuation::{Assumptions, Request, Setting};
pub use lattice::{BdtChoice, BdtUsed, fit_lattice};
use right::Rights;
pub use right::read_penalty;

const DEFAULT_PATHS: u64 = 32_768;
const PATHS: std::ops::RangeInclusive<u64> = 100..=100_000_000;
/// The largest whole number that JavaScript passes on unchanged.
const MOST_SEED: u64 = (1 << 53) - 1;

/// Which rights and models a question takes.
#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    /// A right to repay in full, under `exp_vasicek` or `hull_white`.
    Call,
    /// A yearly allowance. This and the following read the model themselves.
    Allowance,
    Premium,
    AnyRight,
}

impl Setting {
    /// `own` lists the keys that the question reads itself.
    pub fn read(request: &Fields, own: &str, snapshot: &Snapshot) -> Result<Self, Refusal> {
        Self::about(Topic::Call, request, own, snapshot)
    }

    fn about(topic: Topic, request: &Fields, own: &str, snapshot: &Snapshot) -> Result<Self, Refusal> {
        request.only(&["question as_of country right market model assumptions simulation", own])?;
        let as_of = request.at("as_of").optional(Field::day)?.unwrap_or_else(Day::today);
        let simulation = request.at("simulation").object_of("paths seed")?;
        let country = Country::read(&request.at("country"))?;
        let Rights { call, penalty, allowance } =
            Rights::read(&request.at("right"), country, (topic == Topic::Allowance).then_some("yearly_allowance"))?;
        if topic != Topic::AnyRight && allowance.is_some() != (topic == Topic::Allowance) {
            let wanted = if allowance.is_some() {
                "de_489 or callable for this question"
            } else {
                "yearly_allowance for this question"
            };
            return Err(Reason::new("shape", "must be {}").with(&wanted).at("right.type"));
        }
        Ok(Self {
            as_of,
            country,
            right: call,
            penalty,
            allowance,
            market: Market::read(&request.at("market"), as_of, country, snapshot)?,
            model: if topic == Topic::Call { ModelChoice::read(&request.at("model"))? } else { ModelChoice::default() },
            assumptions: Assumptions::read(&request.at("assumptions"))?,
            sampling: Sampling {
                paths: simulation.at("paths").whole_or(DEFAULT_PATHS, PATHS)? as usize,
                seed: simulation.at("seed").whole_or(1, 0..=MOST_SEED)?,
            },
        })
    }
}

impl Request {
    pub fn read(request: &Fields, own: &str, snapshot: &Snapshot) -> Result<Self, Refusal> {
        Self::about(Topic::Call, request, own, snapshot)
    }

    pub fn about(topic: Topic, request: &Fields, own: &str, snapshot: &Snapshot) -> Result<Self, Refusal> {
        let setting = Setting::about(topic, request, &format!("loan {own}"), snapshot)?;
        let loan = loan::read(&request.at("loan").required()?, setting.as_of, setting.country)?;
        Ok(Self::new(loan, setting))
    }
}
