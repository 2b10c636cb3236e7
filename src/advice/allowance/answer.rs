//! The figures of a yearly allowance; `docs/adviser-questions.md` explains them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::advice::totals::{Answers, total};
use crate::calendar::Day;
use crate::valuation::lattice::BdtUsed;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Figures {
    pub allowance_pct: f64,
    pub yearly_amount: f64,
    pub left_this_year: f64,

    /// What the allowance is worth to this borrower, with their budget, savings and tax, and beyond any right of notice.
    pub value: f64,
    pub usable_amount: f64,
    pub value_bp: f64,
    pub surcharge_is_fair: Option<bool>,
    pub advice: Advice,
    pub year_ends: Day,
    pub chance_this_year_pct: f64,
    pub savings_return_pct: f64,
    pub boundary: Vec<Limit>,
    pub with_de_489: Option<Together>,

    /// What the allowance is worth to the market, where all of it is used optimally.
    pub market_value: f64,
    pub price_pct: f64,
    pub fair_rate_pct: f64,
    pub non_callable_rate_pct: f64,
    pub fully_callable_rate_pct: f64,
    pub spread_bp: f64,
    pub allowance_spread_bp: f64,
    pub share_of_full_option_pct: f64,
    pub price_by_steps: Vec<Price>,

    pub is_exact: bool,
    pub model: BdtUsed,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Advice {
    Now,
    AtYearEnd,
    NotThisYear,
    NothingLeft,
}

/// Repay on this day if savings earn this or less.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Limit {
    pub date: Day,
    pub rate_pct: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Together {
    pub allowance_alone: f64,
    pub notice_alone: f64,
    pub both: f64,
}

/// The price of a loan that can be repaid in this many yearly steps.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Price {
    pub steps: u32,
    pub price_pct: f64,
}

impl Figures {
    /// The figures of a loan in parts, whose allowance costs this surcharge.
    pub fn total(parts: &Answers<Self>, surcharge_bp: Option<f64>) -> Self {
        let together = |parts| total!(parts => Together { sum: allowance_alone, notice_alone, both; });
        total!(parts => Figures {
            sum: yearly_amount, left_this_year, value, usable_amount, market_value;
            mean: value_bp, price_pct, fair_rate_pct, non_callable_rate_pct, fully_callable_rate_pct, spread_bp,
                allowance_spread_bp;
            lead: allowance_pct, advice, year_ends, chance_this_year_pct, savings_return_pct, boundary,
                share_of_full_option_pct, price_by_steps, is_exact, model;
            let surcharge_is_fair = surcharge_bp.map(|surcharge| surcharge <= parts.mean(|part| part.value_bp));
            let with_de_489 = parts.of_some(|part| part.with_de_489.as_ref()).map(together);
        })
    }
}
