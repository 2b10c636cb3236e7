use super::Assumptions;
use crate::calendar::Day;
use crate::contract::{Allowance, Loan, NoOption, Right, Schedule, Window};
use crate::engine::Sampling;
use crate::law::{Country, Penalty};
use crate::market::Market;
use crate::model::ModelChoice;
use crate::refusal::{Reason, Refusal};

/// How far an agreement, or the day of the question, may precede the payout.
pub const MOST_MONTHS_AHEAD: i32 = 96;

/// Everything around a loan.
#[derive(Clone)]
pub struct Setting {
    pub as_of: Day,
    pub country: Country,
    /// To repay in full.
    pub right: Option<Right>,
    pub penalty: Penalty,
    pub allowance: Option<Allowance>,
    pub market: Market,
    pub model: ModelChoice,
    pub assumptions: Assumptions,
    pub sampling: Sampling,
}

/// A request about one loan.
#[derive(Clone)]
pub struct Request {
    pub loan: Loan,
    pub schedule: Schedule,
    pub setting: Setting,
}

impl Request {
    pub fn new(loan: Loan, setting: Setting) -> Self {
        Self { schedule: Schedule::new(&loan), loan, setting }
    }

    /// A loan without a right to repay in full is locked for its whole fix.
    pub fn right(&self) -> Right {
        self.setting.right.unwrap_or(Right { lockout_months: self.loan.fixed_months + 120, notice_months: 0 })
    }

    pub fn window(&self) -> Result<Window, NoOption> {
        self.right().window(&self.loan, &self.schedule, self.setting.as_of)
    }
}

/// A valuation looks from today to the end of the fix, so the payout must not be far off.
pub fn check_near(loan: &Loan, as_of: Day) -> Result<(), Refusal> {
    let latest = as_of.plus_months(MOST_MONTHS_AHEAD);
    if loan.paid_out > latest {
        return Err(Reason::new("too_far_ahead", "must not be after {}").with(&latest).at("loan.paid_out"));
    }
    Ok(())
}
