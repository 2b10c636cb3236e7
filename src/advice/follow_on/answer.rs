//! The figures of a follow-on loan; `docs/json.md` explains them. Instalments are monthly.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::advice::verdict::Verdict;
use crate::calendar::Day;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    /// The loan is paid off within its fix.
    Nothing,
    /// No forward loan is to be had yet.
    Keep,
    Wait,
    SignForward,
    /// The fix is over, or so nearly that the new loan should be agreed now.
    Arrange,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Figures {
    pub action: Action,
    pub verdict: Verdict,
    /// By how much this and all later offers are taken to lie above the market's average.
    pub margin_pct: f64,
    /// What is owed when the fix ends.
    pub amount: f64,
    pub starts: Day,
    pub months_ahead: i32,
    pub instalment_now: f64,
    pub fixed_months: i32,
    /// When the instalments below pay the amount off. `None` leaves it interest-only.
    pub paid_off: Option<Day>,
    pub paid_off_in_months: Option<i32>,
    pub waiting: Option<Waiting>,
    pub same_instalment: Option<SameInstalment>,
    pub forward: Option<Forward>,
    pub limit: Option<Limit>,
    pub strategies: Option<Strategies>,
    pub lenders: Option<Lenders>,
}

/// One future in twenty is better than the good case, and one is worse than the bad case.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Waiting {
    pub good_case_rate_pct: f64,
    pub middle_rate_pct: f64,
    pub bad_case_rate_pct: f64,
    pub good_case_instalment: f64,
    pub middle_instalment: f64,
    pub bad_case_instalment: f64,
    pub expected_instalment: f64,
}

/// When today's instalment would pay the amount off. `None` where it would not cover the interest.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct SameInstalment {
    pub good_case_paid_off: Option<Day>,
    pub middle_paid_off: Option<Day>,
    pub bad_case_paid_off: Option<Day>,
    /// Above this rate it does not.
    pub covers_interest_up_to_pct: f64,
}

/// Signing now, against waiting to the end. Totals are interest over the new fix.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Forward {
    pub rate_pct: f64,
    /// Whether it is the market's rate plus the usual surcharge, for want of an offer.
    pub is_estimate: bool,
    pub surcharge_pct: f64,
    pub instalment: f64,
    /// On average. Negative where the offer beats what is to be expected.
    pub cost_per_month: f64,
    pub cost: f64,
    /// What signing costs more than the rate that is expected, in today's money and after tax.
    pub present_cost: f64,
    pub bad_case_saving_per_month: f64,
    pub bad_case_saving: f64,
    pub chance_cheaper_pct: f64,
    /// It turns out cheaper if the market's rate ends above this one, which is this far from today's.
    pub break_even_rate_pct: f64,
    pub break_even_rise_pct: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Limit {
    pub most_per_month: f64,
    /// At which the instalment reaches that. `None` where even a rate of nil would pass it.
    pub rate_pct: Option<f64>,
    /// For someone who waits to the end.
    pub chance_over_pct: f64,
    /// Sign once forward offers lie between this rate and `rate_pct`.
    pub trigger_rate_pct: Option<f64>,
    /// Whether today's rates pass it already. The loan then needs this many months, if any are enough.
    pub is_passed: bool,
    pub months_needed: Option<i32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Strategies {
    pub paths: usize,
    /// `None` while no forward loan is to be had.
    pub sign_now: Option<Strategy>,
    pub wait: Strategy,
    pub rule: Strategy,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Strategy {
    /// Interest over the new fix.
    pub expected_cost: f64,
    pub std_error: f64,
    /// At the rate that it leads to on average: what the payments of the new fix and the debt after it are worth today,
    /// after tax, less the amount.
    pub present_cost: f64,
    pub expected_instalment: f64,
    pub chance_over_pct: f64,
    pub chance_signing_early_pct: f64,
}

/// The same loan from either lender, agreed today or as soon as one is to be had.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Lenders {
    pub same: Lender,
    pub new: Lender,
    /// What staying is worth: the costs spared, and the earlier right.
    pub same_lender_gains: f64,
    /// A new lender's rate must be this much lower to make up for that.
    pub break_even_discount_pct: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Lender {
    pub costs: f64,
    /// Under section 489, where that comes soon enough to be of use.
    pub first_notice: Option<Day>,
    pub right_value: f64,
}
