//! How the borrower's right changes the lender's interest-rate risk (Dübel and Lea, section 4).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::totals::{Answers, total};
use crate::engine::Solution;
use crate::engine::allowance::BALANCE_CELLS;
use crate::math::{euros, percent, round};
use crate::refusal::Refusal;
use crate::valuation::allowance::lay_out;
use crate::valuation::lattice::{VolatilitySource, fit_lattice};
use crate::valuation::{DiscountTo, Offer, Request, Valuation};

/// The parallel moves of the mortgage curve under which the loan is priced.
pub const SHIFTS: [f64; 3] = [-0.0025, 0.0, 0.0025];

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Figures {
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
    /// By how much equity changes if rates rise by one point, to first order.
    pub equity_change_pct: f64,
}

/// How the lender is funded.
#[derive(Clone, Copy)]
pub struct Funding {
    /// The share of the loan that equity pays for.
    pub equity: f64,
    /// The duration in years of the debt of a lender who borrows short.
    pub short_years: f64,
}

/// The value of the right under each of the [`SHIFTS`], by its index.
pub type RightValue = Box<dyn Fn(usize) -> f64 + Sync>;

/// The request as the lender sees it. The lender loses what the borrower gains before any costs, default is priced
/// elsewhere, and the lattice decides on future repayments itself.
pub fn lenders_view(request: &Request) -> Request {
    let mut request =
        if request.setting.rights.allowance.is_some() { request.without_plans() } else { request.clone() };
    let assumed = &mut request.setting.assumptions;
    *assumed = assumed.impersonal();
    (assumed.switching_cost, assumed.default_pct, assumed.discount_to) = (0.0, 0.0, DiscountTo::Today);
    request
}

pub fn allowance_value(request: &Request, volatility: &VolatilitySource) -> Result<RightValue, Refusal> {
    let market = &request.setting.market;
    let (volatility, _) = volatility.calibrate(market)?;
    let (days, terms) = lay_out(request, request.setting.rights.allowance.unwrap_or_default())?;
    let lattices: Vec<_> =
        SHIFTS.iter().map(|&shift| fit_lattice(market, shift, &volatility, days.len())).collect::<Result<_, _>>()?;
    Ok(Box::new(move |index| {
        let [without, with] = [&terms.with_allowance(0.0).without_notice(), &terms]
            .map(|terms| terms.value(&lattices[index], BALANCE_CELLS).excess);
        without - with
    }))
}

pub fn call_value(request: &Request) -> Result<RightValue, Refusal> {
    request.check_near()?;
    let base = request.clone();
    Ok(Box::new(move |index| {
        let mut shifted = base.clone();
        shifted.setting.market.shift_mortgage_curve(SHIFTS[index]);
        let problem = shifted.window().ok().and_then(|window| {
            Valuation::new(&shifted, window, Offer::default()).and_then(|valuation| valuation.problem()).ok()
        });
        problem.map_or(0.0, |problem| Solution::new(&problem).value)
    }))
}

/// What the loan's payments are worth under each of the [`SHIFTS`], if it has no right to repay early.
pub fn plain_prices(Request { loan, schedule, setting, .. }: &Request) -> Result<[f64; 3], Refusal> {
    let now = loan.age(setting.as_of);
    if now >= schedule.end() {
        return Err(Refusal::loan_is_over());
    }
    setting.market.check_mortgage_curve()?;
    Ok(SHIFTS.map(|shift| {
        let curve = setting.market.mortgage_curve().shifted(shift);
        let payments =
            schedule.rows.iter().filter(|row| row.month > now).map(|row| row.flow() * curve.discount(row.month - now));
        payments.sum::<f64>() + schedule.balance(schedule.end()).euros() * curve.discount(schedule.end() - now)
    }))
}

impl Figures {
    /// The figures from the plain prices and the right's values.
    pub fn new(plain: [f64; 3], right: [f64; 3], Funding { equity, short_years }: Funding) -> Self {
        let prices = [0, 1, 2].map(|index| plain[index] - right[index]);
        let duration = |[down, here, up]: [f64; 3]| (down - up) / (2.0 * SHIFTS[2] * here);
        let lender = |funding: f64| {
            let gap = duration(prices) - (1.0 - equity) * funding;
            Lender {
                funding_duration_years: round(funding, 3),
                gap_years: round(gap, 3),
                equity_change_pct: percent(-0.01 * gap / equity),
            }
        };
        Self {
            price: euros(prices[1]),
            price_without_right: euros(plain[1]),
            duration_years: round(duration(prices), 3),
            duration_without_right_years: round(duration(plain), 3),
            convexity: round((prices[0] + prices[2] - 2.0 * prices[1]) / (SHIFTS[2] * SHIFTS[2] * prices[1]), 1),
            matched: lender(duration(plain)),
            short_funded: lender(short_years),
        }
    }

    /// The figures of a loan in parts. Each duration is weighted by the price that it belongs to.
    pub fn total(parts: &Answers<Self>) -> Self {
        let (priced, plain) =
            (parts.weighted_by(|part| part.price), parts.weighted_by(|part| part.price_without_right));
        total!(priced => Figures {
            sum: price, price_without_right;
            mean: duration_years, convexity;
            let duration_without_right_years = plain.mean(|part| part.duration_without_right_years);
            let matched = total!(priced.of(|part| &part.matched) => Lender {
                mean: gap_years, equity_change_pct;
                let funding_duration_years = plain.mean(|part| part.matched.funding_duration_years);
            });
            let short_funded = total!(priced.of(|part| &part.short_funded) => Lender {
                mean: gap_years, equity_change_pct;
                lead: funding_duration_years;
            });
        })
    }
}
