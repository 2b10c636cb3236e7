//! How does the borrower's right change the lender's interest-rate risk? (Dübel and Lea, section 4)

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::json::Fields;
use super::parts::Parts;
use super::request::{BdtChoice, Topic, fit_lattice, read_outlook};
use super::tasks::in_tasks;
use super::{Prepared, Reason, Refusal, to_json};
use crate::engine::Solution;
use crate::engine::allowance::BALANCE_CELLS;
use crate::market::Snapshot;
use crate::math::{euros, percent, round};
use crate::model::Outlook;
use crate::valuation::Valuation;
use crate::valuation::allowance::lay_out;
use crate::valuation::{DiscountTo, Offer, Request};

/// Parallel moves of the mortgage curve.
const SHIFTS: [f64; 3] = [-0.0025, 0.0, 0.0025];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    /// What the loan is worth to the lender, with the right and without.
    pub price: f64,
    pub price_without_right: f64,
    pub duration_years: f64,
    pub duration_without_right_years: f64,
    pub convexity: f64,
    pub matched: Lender,
    pub short_funded: Lender,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Lender {
    pub funding_duration_years: f64,
    pub gap_years: f64,
    /// To first order, if rates rise by one point.
    pub equity_change_pct: f64,
}

type RightValue = Box<dyn Fn(usize) -> f64 + Sync>;

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let parts = Parts::read(Topic::AnyRight, fields, "equity_pct short_funding_years", snapshot)?;
    fields.ignore("assumptions simulation market.refinancing_spread_pct market.term_discount_bp");
    parts.answer(parts.repay_first, &|_, part| duration(fields, part.clone()), |totals| {
        totals.mean_by_figure(
            "price",
            "duration_years convexity matched.gap_years matched.equity_change_pct short_funded.gap_years short_funded.equity_change_pct",
        );
        totals.mean_by_figure("price_without_right", "duration_without_right_years matched.funding_duration_years");
        totals.sum("price price_without_right");
    })
}

fn duration(fields: &Fields, mut request: Request) -> Prepared {
    // The lender loses what the borrower gains before any costs, and default is priced elsewhere.
    let assumed = &mut request.setting.assumptions;
    *assumed = assumed.impersonal();
    (assumed.switching_cost, assumed.default_pct, assumed.discount_to) = (0.0, 0.0, DiscountTo::Today);
    let equity = fields.at("equity_pct").number_or(8.0, 1.0..=100.0)? / 100.0;
    let short = fields.at("short_funding_years").number_or(0.25, 0.0..=40.0)?;
    let (request, right) = if request.setting.rights.allowance.is_some() {
        on_lattice(request, fields)?
    } else {
        on_grid(request, fields)?
    };

    let Request { loan, schedule, setting, .. } = &request;
    let now = loan.age(setting.as_of);
    if now >= schedule.end() {
        return Err(Refusal::loan_is_over());
    }
    let plain = SHIFTS.map(|shift| {
        let curve = setting.market.mortgage_curve().shifted(shift);
        let payments =
            schedule.rows.iter().filter(|row| row.month > now).map(|row| row.flow() * curve.discount(row.month - now));
        payments.sum::<f64>() + schedule.balance(schedule.end()).euros() * curve.discount(schedule.end() - now)
    });
    in_tasks(
        SHIFTS.len(),
        1,
        move |index| vec![right(index)],
        move |parts| {
            let prices = [0, 1, 2].map(|index| plain[index] - parts[index][0]);
            let duration = |[down, here, up]: [f64; 3]| (down - up) / (2.0 * SHIFTS[2] * here);
            let lender = |funding: f64| {
                let gap = duration(prices) - (1.0 - equity) * funding;
                Lender {
                    funding_duration_years: round(funding, 3),
                    gap_years: round(gap, 3),
                    equity_change_pct: percent(-0.01 * gap / equity),
                }
            };
            to_json(&Answer {
                price: euros(prices[1]),
                price_without_right: euros(plain[1]),
                duration_years: round(duration(prices), 3),
                duration_without_right_years: round(duration(plain), 3),
                convexity: round((prices[0] + prices[2] - 2.0 * prices[1]) / (SHIFTS[2] * SHIFTS[2] * prices[1]), 1),
                matched: lender(duration(plain)),
                short_funded: lender(short),
            })
        },
    )
}

fn on_lattice(request: Request, fields: &Fields) -> Result<(Request, RightValue), Refusal> {
    // The lattice decides on future repayments itself.
    let request = request.without_plans();
    let market = &request.setting.market;
    let (volatility, _) = BdtChoice::read(&fields.at("model"))?.resolve(market)?;
    let (days, terms) = lay_out(&request, request.setting.rights.allowance.unwrap_or_default())?;
    let lattices: Vec<_> =
        SHIFTS.iter().map(|&shift| fit_lattice(market, shift, &volatility, days.len())).collect::<Result<_, _>>()?;
    let value = move |index: usize| {
        let [without, with] = [&terms.with_allowance(0.0).without_notice(), &terms]
            .map(|terms| terms.value(&lattices[index], BALANCE_CELLS).excess);
        without - with
    };
    Ok((request, Box::new(value)))
}

fn on_grid(mut request: Request, fields: &Fields) -> Result<(Request, RightValue), Refusal> {
    request.setting.outlook =
        fields.at("model").optional(|field| read_outlook(field, &Outlook::FORWARD, true))?.unwrap_or(Outlook::FORWARD);
    request.setting.outlook.fit(&request.setting.market)?;
    if !request.setting.outlook.is(&Outlook::FORWARD) {
        return Err(Reason::new("shape", "must be {}")
            .with(&"hull_white, since a duration needs a model that prices the curve")
            .at("model.type"));
    }
    request.check_near()?;
    let base = request.clone();
    let value = move |index: usize| {
        let mut shifted = base.clone();
        shifted.setting.market.shift_mortgage_curve(SHIFTS[index]);
        let problem = shifted.window().ok().and_then(|window| {
            Valuation::new(&shifted, window, Offer::default()).and_then(|valuation| valuation.problem()).ok()
        });
        problem.map_or(0.0, |problem| Solution::new(&problem).value)
    };
    Ok((request, Box::new(value)))
}
