//! The answer's fields; `docs/json.md` explains them.

use schemars::JsonSchema;
use serde::ser::SerializeMap;
use serde::{Deserialize, Serialize, Serializer};

use crate::advice::switch::Decision;
use crate::advice::verdict::Verdict;
use crate::calendar::{Day, Month};
use crate::engine::Sampling;
use crate::question::dates::Dates;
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
    /// The page reads its parameters by name.
    #[serde(skip_deserializing)]
    pub model: ModelUsed,
    pub assumptions: Assumptions,
    /// `paths` counts those simulated so far.
    pub simulation: Sampling,
    pub thresholds: Vec<Threshold>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub charts: Option<Charts>,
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
    /// The next one, for one month.
    pub instalment: f64,
    pub balance: f64,
    pub balance_at_end: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct MarketUsed {
    pub series: Option<String>,
    pub mortgage_rate_pct: f64,
    pub history_first: Month,
    pub history_last: Month,
    pub curve_date: Option<Day>,
    pub currency: Option<String>,
    /// Whether today's rate is no more than another country's.
    pub stands_in: bool,
}

/// Written as one object, with the kind under `type`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ModelUsed {
    pub kind: &'static str,
    pub parameters: Vec<(&'static str, Option<f64>)>,
}

impl JsonSchema for ModelUsed {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "ModelUsed".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        use crate::model::KINDS;
        use serde_json::json;
        let terms = KINDS.iter().flat_map(|kind| kind.terms);
        let mut properties: serde_json::Map<_, _> =
            terms.map(|term| (term.key.into(), json!({"type": ["number", "null"]}))).collect();
        let names: Vec<_> = KINDS.iter().map(|kind| kind.name).collect();
        properties.insert("type".into(), json!({"type": "string", "enum": names}));
        schemars::json_schema!({"type": "object", "properties": properties, "required": ["type"]})
    }
}

impl Serialize for ModelUsed {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        let mut object = out.serialize_map(None)?;
        object.serialize_entry("type", self.kind)?;
        self.parameters.iter().try_for_each(|(key, value)| object.serialize_entry(key, value))?;
        object.end()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct VasicekUsed {
    pub alpha: f64,
    pub beta: f64,
    pub sigma: f64,
    pub long_run_pct: Option<f64>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Charts {
    pub rates: Vec<RateFan>,
    pub savings: Vec<SavingsBar>,
    pub balances: Vec<Balance>,
    pub futures: Vec<Future>,
}

/// One sampled path of the offered rate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Future {
    /// On the dates of the fan.
    pub rates_pct: Vec<f64>,
    /// Where the optimal rule gives notice, if it does.
    pub notice: Option<FutureNotice>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct FutureNotice {
    pub date: Day,
    pub rate_pct: f64,
    /// In that day's money.
    pub saving: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct RateFan {
    pub date: Day,
    /// At 5, 25, 50, 75 and 95 %.
    pub quantiles_pct: [f64; 5],
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct SavingsBar {
    pub from: f64,
    pub to: Option<f64>,
    pub chance_pct: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Balance {
    pub date: Day,
    pub balance: f64,
}
