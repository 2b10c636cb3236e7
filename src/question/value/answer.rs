//! The answer's fields; `docs/questions.md` explains them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::advice::charts::Charts;
use crate::advice::switch::Decision;
#[cfg(feature = "form")]
use crate::advice::verdict::Kind;
use crate::advice::verdict::Verdict;
use crate::calendar::Day;
use crate::engine::Sampling;
use crate::question::dates::Dates;
use crate::question::used::{MarketUsed, ModelUsed};
use crate::valuation::Assumptions;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    pub as_of: Day,
    pub verdict: Verdict,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub decision: Option<Decision>,
    pub optimal_rule: OptimalRule,
    pub threshold_rule: ThresholdRule,
    pub best_threshold: Threshold,
    pub dates: Dates,
    pub loan: LoanToday,
    pub market: MarketUsed,
    pub model: ModelUsed,
    pub assumptions: Assumptions,
    /// The seed, and the number of paths that have been simulated so far.
    pub simulation: Sampling,
    pub thresholds: Vec<Threshold>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub charts: Option<Charts>,
}

#[cfg(feature = "form")]
impl Answer {
    /// Whether the decision is for a switch now.
    pub fn is_switching(&self) -> bool {
        self.decision.as_ref().is_some_and(|decision| decision.action.is_switch())
    }

    /// Whether the verdict names what a switch saves, beside which the right's value would be a second answer.
    pub fn names_saving(&self) -> bool {
        self.is_switching() || self.verdict.kind == Kind::FindBetterOffer
    }

    /// How far the decision takes offers to lie above the market.
    pub fn margin_pct(&self) -> f64 {
        self.decision.as_ref().map_or(0.0, |decision| decision.margin_pct)
    }

    /// The margin to state for the follow-on loan. There is none if that gets the offer and starts soon enough to read it.
    pub fn margin_for_follow_on(&self, gets_offer: bool) -> Option<f64> {
        let is_near = self.dates.fix_ends.month().since(self.as_of.month()) <= crate::valuation::MOST_FORWARD_MONTHS;
        (!(gets_offer && is_near)).then(|| self.margin_pct())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct OptimalRule {
    pub value: f64,
    pub value_as_rate_pct: f64,
    pub simulated_value: f64,
    pub std_error: f64,
    pub exercise_chance_pct: f64,
    pub triggers: Vec<Trigger>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Trigger {
    pub from: Day,
    pub term_months: i32,
    pub rate_pct: Option<f64>,
    pub chance_pct: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct ThresholdRule {
    pub threshold_pct: f64,
    pub value: f64,
    pub std_error: f64,
    pub exercise_chance_pct: f64,
    pub loss_against_optimal: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Threshold {
    pub threshold_pct: f64,
    pub value: f64,
    pub std_error: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct LoanToday {
    pub rate_pct: f64,
    pub effective_rate_pct: f64,
    /// The next instalment, for one month.
    pub instalment: f64,
    pub balance: f64,
    pub balance_at_end: f64,
    /// The original amount as worked back from the balance, where none was given. The usual costs rest on it.
    pub estimated_amount: Option<f64>,
}
