//! The figures of a loan without a penalty; `docs/adviser-questions.md` explains them.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::advice::totals::{Answers, total};
use crate::math::{percent, round};
use crate::model::CirVasicek;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Figures {
    pub fair_premium_bp: f64,
    pub std_error_bp: f64,
    pub differential_bp: f64,
    /// The lender's mean profit. It, the shortfall and their histograms are those at `premium_bp` where that is given.
    pub expected_profit_pct: f64,
    pub expected_shortfall_pct: f64,
    pub years_to_refinance: f64,
    pub refinancing_chance_pct: f64,
    pub optimal_premium_bp: f64,
    pub underpricing_bp: f64,
    pub borrower: Borrower,
    pub model: Parameters,
    /// The parameters that the history gives. They are usable if they describe rates that revert.
    pub estimate: Option<Parameters>,
    pub estimate_is_usable: bool,
    pub paths: usize,
    pub profit_histogram: Vec<Bar>,
    pub year_histogram: Vec<Bar>,
    pub boundary: Vec<Boundary>,
}

/// What the freedom to repay is worth to a borrower who acts optimally, after tax and costs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Borrower {
    pub value: f64,
    /// The value of the right that the regular loan has anyway.
    pub usual_right_value: f64,
    pub break_even_bp: f64,
    pub surcharge_cost: Option<f64>,
    pub is_worth_it: Option<bool>,
}

/// The chance of one percent of profit, or of one year, from `from` on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Bar {
    pub from: f64,
    pub chance_pct: f64,
}

/// Market rates at or below which the borrower refinances.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Boundary {
    pub month: usize,
    pub ellipse_pct: Option<f64>,
    pub optimal_pct: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Parameters {
    pub kappa_monthly: f64,
    pub theta_pct: f64,
    pub sigma_monthly: f64,
    pub zeta_pct: f64,
}

impl Parameters {
    pub fn new(model: CirVasicek) -> Self {
        Self {
            kappa_monthly: round(model.kappa, 6),
            theta_pct: percent(model.theta),
            sigma_monthly: round(model.sigma, 6),
            zeta_pct: percent(model.zeta),
        }
    }
}

impl Figures {
    pub fn total(parts: &Answers<Self>) -> Self {
        let borrowers = parts.of(|part| &part.borrower);
        let gain = borrowers.sum(|part| part.value) - borrowers.sum(|part| part.usual_right_value);
        total!(parts => Figures {
            mean: fair_premium_bp, std_error_bp, expected_profit_pct, expected_shortfall_pct, optimal_premium_bp,
                underpricing_bp;
            lead: differential_bp, years_to_refinance, refinancing_chance_pct, model, estimate, estimate_is_usable, paths,
                profit_histogram, year_histogram, boundary;
            let borrower = total!(borrowers => Borrower {
                sum: value, usual_right_value, surcharge_cost;
                mean: break_even_bp;
                let is_worth_it = borrowers.sum(|part| part.surcharge_cost).map(|cost| cost <= gain.max(0.0));
            });
        })
    }
}

pub(super) fn basis_points(rate: f64) -> f64 {
    round(1e4 * rate, 3)
}
