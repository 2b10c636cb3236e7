//! The borrower's loan under each of the four contract types of Dübel and Lea (1997).

use serde::{Deserialize, Serialize};

use super::json::Fields;
use super::parts::{in_parts, present};
use super::{Prepared, Refusal, to_json};
use crate::calendar::Day;
use crate::contract::Right;
use crate::engine::{Solution, Table};
use crate::law::{Formula, Penalty};
use crate::market::Snapshot;
use crate::math::{bisect, euros, percent, round};
use crate::valuation::Valuation;
use crate::valuation::{DiscountTo, Request};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub types: Vec<Contract>,
    /// The offered rates at which each type's `gains` are given.
    pub rates_pct: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Contract {
    pub name: String,
    pub value: f64,
    pub mark_up_bp: f64,
    /// The first day on which the loan can be left; the rates below are for that month.
    pub from: Option<Day>,
    pub break_even_rate_pct: Option<f64>,
    pub trigger_rate_pct: Option<f64>,
    /// From refinancing today; nothing while that is excluded.
    pub gains: Vec<f64>,
}

const RATES: usize = 25;

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let mut request = Request::read(fields, "margin_pct fixed_penalty_pct exclusion_years moving_pct", snapshot)?;
    request.setting.assumptions.discount_to = DiscountTo::Today;
    let share = |key, default, most| fields.at(key).number_or(default, 0.0..=most).map(|pct| pct / 100.0);
    let exclusion = Right {
        lockout_months: (12.0 * fields.at("exclusion_years").number_or(10.0, 0.0..=40.0)?).round() as i32,
        notice_months: 0,
    };
    let types = [
        ("yield_maintenance", Right::AT_ONCE, Formula::YieldMaintenance(0.0)),
        ("yield_maintenance_with_margin", Right::AT_ONCE, Formula::YieldMaintenance(share("margin_pct", 0.5, 5.0)?)),
        ("fixed_penalty", Right::AT_ONCE, Formula::Fixed(share("fixed_penalty_pct", 2.0, 25.0)?)),
        ("no_penalty", Right::AT_ONCE, Formula::None),
        ("exclusion", exclusion, Formula::None),
    ];
    let moving = share("moving_pct", 0.0, 30.0)?;
    let requests = types.clone().map(|(_, right, formula)| {
        let mut request = request.clone();
        (request.setting.right, request.setting.penalty) = (Some(right), Penalty { formula, ..Penalty::NONE });
        request
    });
    let window = requests[0].window().map_err(|_| Refusal::loan_is_over())?;
    Valuation::new(&requests[0], window)?.process(window.first)?;

    let top = (request.loan.rate + 0.01).max(0.02);
    let rates: Vec<f64> = (0..RATES).map(|index| top * index as f64 / (RATES - 1) as f64).collect();
    let starts = requests.each_ref().map(|request| {
        request.window().ok().map(|window| request.loan.due_date(window.first).max(request.setting.as_of))
    });
    let rates_pct: Vec<f64> = rates.iter().copied().map(percent).collect();
    let run = move |index: usize| assess(&requests[index], moving, &rates).unwrap_or_default();
    in_parts(types.len(), 4 + RATES, run, move |parts| {
        let contract = |(((name, ..), from), part): ((&(&str, _, _), &Option<Day>), &&[f64])| Contract {
            name: (*name).into(),
            value: euros(part[0]),
            mark_up_bp: round(1e4 * part[1], 2),
            from: *from,
            break_even_rate_pct: present(part[2]),
            trigger_rate_pct: present(part[3]),
            gains: part[4..].iter().copied().map(euros).collect(),
        };
        to_json(&Answer {
            types: types.iter().zip(&starts).zip(parts).map(contract).collect(),
            rates_pct: rates_pct.clone(),
        })
    })
}

/// The value, the mark-up, the break-even and trigger rates, and the gains.
fn assess(request: &Request, moving: f64, rates: &[f64]) -> Result<Vec<f64>, Refusal> {
    let Ok(window) = request.window() else { return Ok(vec![0.0, 0.0, f64::NAN, f64::NAN]) };
    // Moving ends the right as a default does, but with a payment.
    let mut request = request.clone();
    let assumed = &mut request.setting.assumptions;
    assumed.default_pct = 100.0 - (100.0 - assumed.default_pct) * (1.0 - moving);
    let valuation = Valuation::new(&request, window)?;
    let problem = valuation.problem()?;

    let mut income: Vec<Table> = Vec::new();
    if moving > 0.0 {
        // Against a mover who pays the lender's whole loss, as during an exclusion, this one pays the type's penalty.
        let mut free = request.clone();
        (free.setting.penalty, free.setting.assumptions.switching_cost) = (Penalty::NONE, 0.0);
        let monthly = 1.0 - libm::pow(1.0 - moving, 1.0 / 12.0);
        let gross = Valuation::new(&free, window)?.problem()?;
        let spared = |(month, step): (i32, &crate::engine::Step)| {
            let charge = valuation.charge(month);
            step.weigh(|saving| monthly * (saving.max(0.0) - charge.on(saving)))
        };
        income = window.months().zip(&gross.steps).map(spared).collect();
    }
    let solution = Solution::with_income(&problem, &income);

    let gain = |rate| valuation.first_saving(rate);
    // Less than a cent is rounding.
    let break_even =
        (gain(0.0) > 0.01).then(|| valuation.limit_pct(bisect(0.0, request.loan.rate, |rate| gain(rate) <= 0.01)));
    let trigger = valuation.trigger_pct(&problem, &solution, window.first).filter(|_| break_even.is_some());
    let mark_up =
        solution.value / valuation.annuity(window.now, |months| libm::pow(1.0 - moving, f64::from(months) / 12.0));
    let is_open = window.first <= window.now.max(0);
    let gains = rates.iter().map(|&rate| if is_open { gain(rate) } else { 0.0 });
    Ok([solution.value, mark_up, break_even.unwrap_or(f64::NAN), trigger.unwrap_or(f64::NAN)]
        .into_iter()
        .chain(gains)
        .collect())
}
