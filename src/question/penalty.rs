//! What does leaving early cost, and does it pay?

use serde::{Deserialize, Serialize};

use super::decide::{FAR_BELOW_PCT, read_offer};
use super::json::{Field, Fields};
use super::request::loan::day_within;
use super::request::read_penalty;
use super::{Prepared, Refusal, ready};
use crate::calendar::Day;
use crate::contract::Right;
use crate::engine::Solution;
pub use crate::law::Bill;
use crate::law::{Case, Cause, Formula, Penalty, Source, source};
use crate::market::Snapshot;
use crate::math::{euros, percent, round};
use crate::valuation::Valuation;
use crate::valuation::{DiscountTo, Request};

/// The answer holds these beside the fields of the [`Bill`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Context {
    pub on: Day,
    pub repaid: f64,
    pub source: Option<Source>,
    /// The lender's bill less our amount.
    pub bill_difference: Option<f64>,
    pub refinancing: Option<Refinancing>,
}

#[derive(Serialize)]
struct Answer {
    #[serde(flatten)]
    bill: Bill,
    #[serde(flatten)]
    context: Context,
}

/// Replacing the whole loan today.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Refinancing {
    pub action: Action,
    pub offer_rate_pct: f64,
    pub interest_saved: f64,
    pub penalty: f64,
    pub saving_now: f64,
    pub value_of_waiting: f64,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Refinance,
    Wait,
    Keep,
}

const CAUSES: [(&str, Cause); 7] = [
    ("refinancing", Cause::Refinancing),
    ("refinancing_same_lender", Cause::RefinancingWithSameLender),
    ("own_money", Cause::OwnMoney),
    ("sale", Cause::Sale),
    ("sale_after_job_move", Cause::SaleAfterJobMove),
    ("death", Cause::Death),
    ("job_loss", Cause::JobLoss),
];

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let request = Request::read(fields, "penalty repay on reason waived lenders_bill offer", snapshot)?;
    let Request { loan, setting, .. } = &request;
    let penalty = read_penalty(&fields.at("penalty"), setting.country)?;
    // Nothing is known of the balance before a typed one.
    let days =
        loan.known_balance.map_or(loan.paid_out, |(day, _)| day)..=loan.fix_ends().max(setting.as_of).plus_months(120);
    let on = fields
        .at("on")
        .optional(|field| day_within(field, field.day()?, days))?
        .unwrap_or(setting.as_of.max(loan.paid_out));
    let cause = fields.at("reason").choice_or_first(&CAUSES)?;
    let mut case = Case {
        loan,
        schedule: &request.schedule,
        market: &setting.market,
        as_of: setting.as_of,
        penalty: &penalty,
        on,
        repaid: 0.0,
        cause,
        waived: fields.at("waived").flag_or(false)?,
    };
    case.repaid = euros(fields.at("repay").number_or(case.balance(), 0.0..=case.balance())?);
    let lenders_bill = fields.at("lenders_bill").optional(|field: &Field| field.number(0.0..=1e9))?;

    let (bill, offer) = (case.bill(), read_offer(fields)?);
    let is_about_today = on == setting.as_of
        && case.repaid == case.balance()
        && matches!(cause, Cause::Refinancing | Cause::RefinancingWithSameLender);
    let refinancing =
        if is_about_today { refinancing(&request, &case, lenders_bill.unwrap_or(bill.amount), offer)? } else { None };
    let context = Context {
        on,
        repaid: case.repaid,
        source: source(&penalty.formula),
        bill_difference: lenders_bill.map(|billed| euros(billed - bill.amount)),
        refinancing,
    };
    ready(&Answer { bill, context })
}

fn refinancing(
    request: &Request,
    case: &Case,
    penalty: f64,
    offer: Option<f64>,
) -> Result<Option<Refinancing>, Refusal> {
    let under = |right: Right, penalty: &Penalty| {
        let mut request = request.clone();
        (request.setting.right, request.setting.penalty) = (Some(right), penalty.clone());
        request.setting.assumptions.discount_to = DiscountTo::Today;
        request
    };
    let free = under(Right::AT_ONCE, &Penalty::NONE);
    let Ok(window) = free.window() else { return Ok(None) };
    let now = Valuation::new(&free, window)?;
    let offer = offer.unwrap_or_else(|| round(case.market_rate(now.term(window.first).into()), 4));
    let saving_now = now.first_saving(offer) - penalty;

    // Waiting keeps the right of notice in Germany, and elsewhere the right to leave later at that day's penalty.
    let is_german = matches!(case.penalty.formula, Formula::Germany(_));
    let later = if is_german { under(Right::DE_489, &Penalty::NONE) } else { under(Right::AT_ONCE, case.penalty) };
    let mut value_of_waiting = 0.0;
    if let Ok(window) = later.window() {
        let valuation = Valuation::new(&later, window)?;
        let problem = valuation.problem()?;
        let solution = Solution::new(&problem);
        value_of_waiting =
            if window.first > window.now { solution.value } else { valuation.waiting(&problem, &solution, offer) };
        if is_german && window.first == window.now {
            value_of_waiting = value_of_waiting.max(valuation.first_saving(offer));
        }
    }
    let action = match percent(offer - free.loan.rate) {
        _ if saving_now > value_of_waiting => Action::Refinance,
        FAR_BELOW_PCT.. => Action::Keep,
        _ => Action::Wait,
    };
    Ok(Some(Refinancing {
        action,
        offer_rate_pct: percent(offer),
        interest_saved: euros(now.first_saving(offer) + free.setting.assumptions.switching_cost),
        penalty,
        saving_now: euros(saving_now),
        value_of_waiting: euros(value_of_waiting),
    }))
}
