//! The sections that requests share, with their defaults and limits.

mod assumptions;
pub mod loan;
mod market;
mod model;

use super::Refusal;
use super::json::{Field, Fields};
use crate::calendar::Day;
use crate::contract::{Loan, NoOption, Right, Schedule, Window};
use crate::engine::Sampling;
use crate::market::Snapshot;
pub use assumptions::{Assumptions, DiscountTo, RefinancingRates};
pub use market::Market;
pub use model::{Model, ModelChoice, VasicekChoice, calibrate};

const DEFAULT_PATHS: u64 = 32_768;
const PATHS: std::ops::RangeInclusive<u64> = 100..=100_000_000;
/// The largest whole number that JavaScript passes on unchanged.
const MOST_SEED: u64 = (1 << 53) - 1;

/// Everything around a loan.
#[derive(Clone)]
pub struct Setting {
    pub as_of: Day,
    pub right: Right,
    pub market: Market,
    pub model: ModelChoice,
    pub assumptions: Assumptions,
    pub sampling: Sampling,
}

impl Setting {
    /// `own` lists the keys that the question reads itself.
    pub fn read(request: &Fields, own: &str, snapshot: &Snapshot) -> Result<Self, Refusal> {
        request.only(&["question as_of right market model assumptions simulation", own])?;
        let as_of = request.at("as_of").optional(Field::day)?.unwrap_or_else(Day::today);
        let simulation = request.at("simulation").object_of("paths seed")?;
        Ok(Self {
            as_of,
            right: read_right(&request.at("right"))?,
            market: Market::read(&request.at("market"), as_of, snapshot)?,
            model: ModelChoice::read(&request.at("model"))?,
            assumptions: Assumptions::read(&request.at("assumptions"))?,
            sampling: Sampling {
                paths: simulation.at("paths").whole_or(DEFAULT_PATHS, PATHS)? as usize,
                seed: simulation.at("seed").whole_or(1, 0..=MOST_SEED)?,
            },
        })
    }
}

fn read_right(field: &Field) -> Result<Right, Refusal> {
    let fields = field.object()?;
    if fields.at("type").choice_or_first(&[("de_489", true), ("callable", false)])? {
        return fields.only(&["type"]).map(|()| Right::DE_489);
    }
    fields.only(&["type lockout_months notice_months"])?;
    Ok(Right {
        lockout_months: fields.at("lockout_months").whole_or(0, 0..=480)? as i32,
        notice_months: fields.at("notice_months").whole_or(0, 0..=24)? as i32,
    })
}

/// A request about one loan.
#[derive(Clone)]
pub struct Request {
    pub loan: Loan,
    pub schedule: Schedule,
    pub setting: Setting,
}

impl Request {
    pub fn read(request: &Fields, own: &str, snapshot: &Snapshot) -> Result<Self, Refusal> {
        let setting = Setting::read(request, &format!("loan {own}"), snapshot)?;
        let loan = loan::read(&request.at("loan").required()?, setting.as_of)?;
        Ok(Self::new(loan, setting))
    }

    pub fn new(loan: Loan, setting: Setting) -> Self {
        Self { schedule: Schedule::new(&loan), loan, setting }
    }

    pub fn window(&self) -> Result<Window, NoOption> {
        self.setting.right.window(&self.loan, &self.schedule, self.setting.as_of)
    }
}
