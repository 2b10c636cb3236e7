//! What an answer says of the market and the model that it rests on.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::request::later::TAG;
use super::values::schema;
use crate::calendar::{Day, Month};
use crate::market::RateBasis;
use crate::math::{percent, round};
use crate::model::{ExpVasicek, KINDS, Model};
use crate::terms::Term;
use crate::valuation::Setting;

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
    pub rate_basis: RateBasis,
    /// The day that the rate is for. A month's average counts as that of its middle.
    pub rate_date: Day,
    /// The length of fix that the rate is for.
    pub fixed_months: i32,
    /// The last average of `series`, as a nominal rate.
    pub published_rate_pct: f64,
    pub published_month: Month,
    /// The publisher of `series`.
    pub source: Option<String>,
    /// Whether the rate rests on data that is over four months old.
    pub is_stale: bool,
    /// The months since that data's last.
    pub age_months: i32,
    /// Whether the history that models are fitted to is Germany's, in another country.
    pub history_stands_in: bool,
    /// The yearly volatility that is stated because the country's own history is too short.
    pub stated_volatility_pct: Option<f64>,
}

/// The model's kind, and its parameters under the keys that requests give them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ModelUsed {
    pub r#type: String,
    #[serde(flatten)]
    pub parameters: BTreeMap<String, Option<f64>>,
}
schema!([] ModelUsed, |_| {
    let terms = KINDS.iter().flat_map(|kind| kind.terms);
    let mut properties: serde_json::Map<_, _> =
        terms.map(|term| (term.key.into(), json!({"type": ["number", "null"]}))).collect();
    let names: Vec<_> = KINDS.iter().map(|kind| kind.name).collect();
    properties.insert(TAG.into(), json!({"type": "string", "enum": names}));
    schemars::json_schema!({"type": "object", "properties": properties, "required": [TAG]})
});

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct VasicekUsed {
    pub alpha: f64,
    pub beta: f64,
    pub sigma: f64,
    pub long_run_pct: Option<f64>,
}

impl MarketUsed {
    pub(super) fn new(Setting { market, country, .. }: &Setting) -> Self {
        let (benchmark, is_typed) = (&market.benchmark, market.typed_move.is_some());
        let (series, source) = benchmark.origin.clone().unzip();
        Self {
            currency: country.currency.map(String::from),
            stands_in: market.stands_in(),
            mortgage_rate_pct: percent(market.rate),
            series,
            source,
            rate_basis: market.basis(),
            rate_date: if is_typed { market.as_of } else { benchmark.date },
            fixed_months: benchmark.fixed_months,
            published_rate_pct: percent(benchmark.published_rate()),
            published_month: benchmark.averages.last(),
            is_stale: market.is_stale(),
            age_months: if is_typed { 0 } else { market.as_of.month().since(benchmark.month()).max(0) },
            history_stands_in: market.history_stands_in,
            stated_volatility_pct: market.stated_volatility.map(percent),
            history_first: market.history.first,
            history_last: market.history.last(),
            curve_date: market.curve_date(),
        }
    }
}

impl VasicekUsed {
    pub(super) fn new(model: ExpVasicek) -> Self {
        Self {
            alpha: round(model.alpha, 8),
            beta: round(model.beta, 8),
            sigma: round(model.sigma, 8),
            long_run_pct: model.long_run().map(percent),
        }
    }
}

impl ModelUsed {
    /// The value of a parameter in the unit of requests, if this model has that parameter.
    #[cfg(feature = "web")]
    pub fn parameter(&self, term: &Term) -> Option<f64> {
        *self.parameters.get(term.key)?
    }

    pub(super) fn new(Model { kind, parameters, .. }: &Model) -> Self {
        let given = |term: &Term| {
            let decimals = if term.scale() == 1.0 { 8 } else { 4 };
            (term.key.into(), parameters.number(term).map(|number| round(number * term.scale(), decimals)))
        };
        Self { r#type: kind.name.into(), parameters: kind.terms.iter().map(given).collect() }
    }
}
