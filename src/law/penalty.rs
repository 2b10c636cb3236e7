//! What a lender may charge for early repayment, as terms. `question/penalty` works out a bill.

use crate::contract::{Allowance, Loan, Schedule};

#[derive(Clone, Debug, PartialEq)]
pub enum Formula {
    None,
    Germany(German),
    /// The lender's rates as `[years, percent]`.
    Netherlands(Option<Vec<[f64; 2]>>),
    France,
    Belgium,
    Spain,
    Portugal,
    Austria,
    Italy,
    Denmark {
        callable: bool,
        bond_price: Option<f64>,
    },
    MonthsOfInterest(f64),
    /// Shares of the amount by the loan's year, and nothing after the last.
    Stepped(Vec<f64>),
    Fixed(f64),
    /// The lender's funding rate at the start, less today's.
    FundingGap(f64),
    /// The lender's whole loss, and this yearly margin.
    YieldMaintenance(f64),
}

/// What is not given is estimated, which gives a range.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct German {
    pub risk_cost: Option<f64>,
    pub admin_cost: Option<f64>,
    pub margin: f64,
    pub fee: f64,
    pub asset_asset: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Penalty {
    pub formula: Formula,
    pub allowance: Allowance,
}

/// The penalty for repaying a whole loan in one month, given what that would save.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Charge {
    cap: f64,
    /// The share of the lender's loss that is charged, and what its margin adds to that loss.
    of_loss: Option<(f64, f64)>,
}

impl Charge {
    pub fn on(self, saving: f64) -> f64 {
        self.of_loss.map_or(self.cap, |(share, margin)| (share * (saving + margin).max(0.0)).min(self.cap))
    }
}

/// Austrian law leaves this much free.
pub const AUSTRIAN_EXEMPTION: f64 = 10_000.0;

impl Penalty {
    pub const NONE: Self =
        Self { formula: Formula::None, allowance: Allowance { share: 0.0, by_contract_year: false, used: None } };

    /// The most that may be charged on `base` euros repaid in `month`, where a rule sets an amount.
    pub fn cap(&self, loan: &Loan, schedule: &Schedule, month: i32, base: f64) -> Option<f64> {
        let interest = |months: f64| base * loan.rate * months / 12.0;
        let balance = schedule.balance(month).euros();
        Some(match &self.formula {
            Formula::None | Formula::Italy | Formula::Denmark { callable: true, .. } => 0.0,
            Formula::France => interest(6.0).min(0.03 * balance),
            Formula::Belgium => interest(3.0),
            Formula::Spain => base * if month < 120 { 0.02 } else { 0.015 },
            Formula::Portugal => 0.02 * base,
            Formula::Austria => {
                let share = if schedule.end() - month <= 12 { 0.005 } else { 0.01 };
                (share * base).min(schedule.interest_after(month).euros() * base / balance.max(0.01))
            }
            Formula::MonthsOfInterest(months) => interest(*months),
            Formula::Stepped(shares) => base * shares.get(month.max(0) as usize / 12).unwrap_or(&0.0),
            Formula::Fixed(share) => base * share,
            _ => return None,
        })
    }

    /// `annuity` is what a yearly rate of 100 % on the balances after `month` is worth. Rules that
    /// make good the lender's loss all count as taking the borrower's whole saving.
    pub fn charge(&self, loan: &Loan, schedule: &Schedule, month: i32, annuity: impl Fn() -> f64) -> Charge {
        let balance = schedule.balance(month).euros();
        let free = if self.formula == Formula::Austria { AUSTRIAN_EXEMPTION } else { self.allowance.yearly(loan) };
        let base = (balance - free).max(0.0);
        let cap = self.cap(loan, schedule, month, base);
        let margin = if let Formula::YieldMaintenance(margin) = self.formula { margin * annuity() } else { 0.0 };
        let is_loss = cap.is_none() || self.formula == Formula::Spain;
        Charge { cap: cap.unwrap_or(f64::INFINITY), of_loss: is_loss.then_some((base / balance.max(0.01), margin)) }
    }
}
