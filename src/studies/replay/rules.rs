//! The rules that a replayed borrower can follow. None sees a later month's rate.

use serde_json::json;

use super::mortgage::{COST, Mortgage, TERM_MONTHS};
use crate::advice::switch::weigh;
use crate::advice::verdict::{Kind, Verdict};
use crate::calendar::Month;
use crate::contract::annuity_share;
use crate::json::Json;
use crate::market::{Series, Snapshot};
use crate::math::{euros, solve};
use crate::question::request::switch::SwitchSpec;
use crate::question::{Context, LATEST_VERSION};
use crate::refusal::Refusal;

/// Agarwal, Driscoll and Laibson's real discount rate, rate of moving, inflation and volatility.
const REAL_RATE: f64 = 0.05;
const MOVING: f64 = 0.1;
const INFLATION: f64 = 0.03;
const VOLATILITY: f64 = 0.0109;

#[derive(Clone, Copy)]
pub enum Rule {
    /// The product's verdict, for someone who moves at this yearly rate.
    Verdict { moving: f64 },
    /// Agarwal, Driscoll and Laibson's closed form.
    ClosedForm,
    /// Refinancing once the rate has fallen by this much.
    Fall(f64),
}

pub const RULES: [(&str, Rule); 6] = [
    ("verdict", Rule::Verdict { moving: 0.0 }),
    ("verdict_with_sale", Rule::Verdict { moving: MOVING }),
    ("agarwal_driscoll_laibson", Rule::ClosedForm),
    ("half_a_point", Rule::Fall(0.005)),
    ("one_point", Rule::Fall(0.01)),
    ("two_points", Rule::Fall(0.02)),
];

/// A borrower in one month.
pub struct Scene<'a> {
    pub mortgage: Mortgage,
    /// The months since the first loan.
    pub month: usize,
    /// The nominal rate that is on offer.
    pub rate: f64,
    /// The month of the first loan.
    pub first: Month,
    pub series: &'a Series,
    pub snapshot: &'a Snapshot,
}

impl Rule {
    pub fn refinances(self, scene: &Scene) -> Result<bool, Refusal> {
        let &Scene { mortgage, month, rate, .. } = scene;
        let fall = mortgage.rate - rate + 1e-9;
        Ok(match self {
            Self::Fall(needed) => fall >= needed,
            Self::ClosedForm => {
                let repayment = 12.0 * annuity_share(mortgage.rate, mortgage.months_left(month)) - mortgage.rate;
                fall >= closed_form(MOVING + repayment + INFLATION, COST / mortgage.balance(month))
            }
            // No verdict orders a switch to a higher rate, and asking takes time.
            Self::Verdict { moving } => rate < mortgage.rate && is_ordered(scene, moving)?,
        })
    }
}

/// The fall `x` that solves `ψx + exp(−ψx) = 1 + ψ(ρ + λ)κ/M`, where `ψ = √(2(ρ + λ))/σ`. `runoff` is λ, and
/// `cost_share` is κ/M.
fn closed_form(runoff: f64, cost_share: f64) -> f64 {
    let psi = (2.0 * (REAL_RATE + runoff)).sqrt() / VOLATILITY;
    solve(0.0, 1.0, |fall| psi * fall + libm::expm1(-psi * fall) - psi * (REAL_RATE + runoff) * cost_share)
}

/// Whether the verdict on a US loan is to refinance, and no close call. For want of old yields, the month's rate discounts.
fn is_ordered(scene: &Scene, moving: f64) -> Result<bool, Refusal> {
    let &Scene { mortgage, month, rate, first, series, snapshot } = scene;
    let (now, years) = (first.plus(month as i32), TERM_MONTHS / 12);
    let request = json!({
        "country": "us", "as_of": now.day(15),
        "loan": {
            "amount": euros(mortgage.amount), "rate_pct": 100.0 * mortgage.rate, "fixed_years": years,
            "paid_out": first.plus(mortgage.starts as i32).day(15), "repayment": {"type": "annuity", "term_years": years},
        },
        "offer": {"rate_pct": 100.0 * rate},
        "market": {
            "mortgage_rate_pct": 100.0 * rate, "zero_curve_pct": [[1, 100.0 * rate]],
            "history": series.window(now.plus(-1), Series::MOST_MONTHS),
        },
        "assumptions": {"switching_cost": COST, "moving_pct": -100.0 * libm::expm1(-moving)},
    });
    let spec: SwitchSpec = Json::of(&request).read_strictly(&[])?;
    let parts = spec.resolve(&Context::of_version(LATEST_VERSION, snapshot))?;
    let (request, offer) = (&parts.requests[0], parts.offers[0]);
    let verdict = Verdict::on_loan(request, offer, &weigh(request, offer)?)?;
    Ok(verdict.kind == Kind::GiveNotice && !verdict.is_close)
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_closed_form_gives_the_papers_table() {
        let fall = |balance: f64| (1e4 * super::closed_form(0.147, (2000.0 + 0.01 * balance) / balance)).round();
        assert_eq!([1e6, 5e5, 2.5e5, 1e5].map(fall), [99.0, 108.0, 124.0, 166.0]);
    }
}
