//! The figures of a follow-on loan; `docs/questions.md` explains them. Instalments are monthly.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::pay_down::PayDown;
use super::rivals::FollowOnOffer;
use crate::advice::bauspar::{Allotment, RateCap};
use crate::advice::verdict::Verdict;
use crate::calendar::Day;

/// What to do today about the loan that follows the fix.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    /// The loan is paid off within its fix, or from savings at its end.
    Nothing,
    /// No forward loan is on offer this far ahead.
    Keep,
    /// A forward loan is on offer, but waiting is better.
    Wait,
    /// A forward loan should be signed now.
    SignForward,
    /// The fix is over, or so nearly that the new loan should be agreed now.
    Arrange,
}

/// The figures of the loan that follows the fix. All instalments are monthly.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Figures {
    pub action: Action,
    pub verdict: Verdict,
    /// The verdict on the loan itself, where a switch pays before the fix ends. It comes before all that is said here.
    pub switch_first: Option<Verdict>,
    /// By how many points this and all later offers are taken to lie above the market's average.
    pub margin_pct: f64,
    /// What is owed when the fix ends.
    pub amount: f64,
    /// The day on which the follow-on loan starts.
    pub starts: Day,
    pub months_ahead: i32,
    /// The monthly instalment of the present loan.
    pub instalment_now: f64,
    /// The length of the follow-on loan's fixed-rate period.
    pub fixed_months: i32,
    /// The day on which the loan is paid off, or `null` if it never is.
    pub paid_off: Option<Day>,
    /// The months from `starts` to `paid_off`.
    pub paid_off_in_months: Option<i32>,
    pub waiting: Option<Waiting>,
    pub same_instalment: Option<SameInstalment>,
    pub forward: Option<Forward>,
    pub limit: Option<Limit>,
    pub strategies: Option<Strategies>,
    pub lenders: Option<Lenders>,
    /// How much of the savings to pay down. All instalments and costs are then those of what is financed.
    pub pay_down: Option<PayDown>,
    /// The figures of each of the request's `offers`.
    pub offers: Vec<FollowOnOffer>,
    /// The index in `offers` of the cheapest, which all other figures rest on.
    pub cheapest: Option<usize>,
    pub bauspar: Option<Allotment>,
    pub rate_cap: Option<RateCap>,
}

/// The rate and instalment of someone who waits until the fix ends. One future in twenty is better than the good case,
/// and one is worse than the bad case.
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

/// When today's instalment would pay the follow-on loan off. A day is `null` where it never would.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct SameInstalment {
    pub good_case_paid_off: Option<Day>,
    pub middle_paid_off: Option<Day>,
    pub bad_case_paid_off: Option<Day>,
    /// The highest rate at which today's instalment covers the interest.
    pub covers_interest_up_to_pct: f64,
}

/// Signing a forward loan now, against waiting until the fix ends.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Forward {
    pub rate_pct: f64,
    /// Whether the rate is the market's plus the usual surcharge, because no offer was given.
    pub is_estimate: bool,
    /// By how many points the rate lies above today's quote for a loan that starts at once.
    pub surcharge_pct: f64,
    pub instalment: f64,
    /// By how much the instalment exceeds the one expected from waiting. It is negative where the offer is better.
    pub cost_per_month: f64,
    /// By how much the interest over the new fix exceeds that expected from waiting.
    pub cost: f64,
    /// What signing costs more than the expected rate would, in today's money and after tax.
    pub present_cost: f64,
    pub bad_case_saving_per_month: f64,
    /// The interest over the new fix that signing saves in the bad case.
    pub bad_case_saving: f64,
    pub chance_cheaper_pct: f64,
    /// Signing turns out cheaper if the rate at the end of the fix lies above this one.
    pub break_even_rate_pct: f64,
    /// By how many points today's rate must rise to reach `break_even_rate_pct`.
    pub break_even_rise_pct: f64,
}

/// How the follow-on loan stands against the most that the borrower can pay each month.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Limit {
    pub most_per_month: f64,
    /// The rate at which the instalment reaches the limit with all savings paid down, or `null` where even a rate of nil
    /// would pass it.
    pub rate_pct: Option<f64>,
    /// The chance that the instalment passes the limit, for someone who waits until the fix ends.
    pub chance_over_pct: f64,
    /// The rule is to sign once forward offers lie between this rate and `rate_pct`.
    pub trigger_rate_pct: Option<f64>,
    /// Whether the instalment passes the limit at today's rates already.
    pub is_passed: bool,
    /// Where the limit is passed, the months in which paying just that much would pay the loan off, if it ever would.
    pub months_needed: Option<i32>,
}

/// Signing now, waiting, and following the rule, each on the same simulated paths.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Strategies {
    pub paths: usize,
    /// Signing today, or `null` while no forward loan is on offer.
    pub sign_now: Option<Strategy>,
    pub wait: Strategy,
    pub rule: Strategy,
}

/// What one strategy for the follow-on loan leads to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Strategy {
    /// The mean interest over the new fix.
    pub expected_cost: f64,
    pub std_error: f64,
    /// What the payments of the new fix and the debt after it are worth today, after tax and less the amount, at the
    /// mean rate that the strategy leads to.
    pub present_cost: f64,
    pub expected_instalment: f64,
    /// The chance that the instalment passes the borrower's limit.
    pub chance_over_pct: f64,
    pub chance_signing_early_pct: f64,
}

/// The same follow-on loan from the present lender and from a new one, agreed today or as soon as one is on offer.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Lenders {
    pub same: Lender,
    pub new: Lender,
    /// What staying with the present lender is worth: the costs spared, and the earlier right to give notice.
    pub same_lender_gains: f64,
    /// By how many points a new lender's rate must be lower to make up for `same_lender_gains`.
    pub break_even_discount_pct: f64,
}

/// The follow-on loan from one lender.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Lender {
    pub costs: f64,
    /// The first day for a notice under section 489 BGB, where that comes soon enough to be of use.
    pub first_notice: Option<Day>,
    /// What the right to give that notice is worth.
    pub right_value: f64,
}
