//! The borrower's loan under each of the four contract types of Dübel and Lea (1997).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::json::Fields;
use super::parts::Parts;
use super::request::loan::NOTICE_PATHS;
use super::request::{PERSONAL, Topic};
use super::tasks::{in_tasks, present};
use super::{Prepared, Refusal, decide, to_json};
use crate::advice::contract_types::{Assessment, assess};
use crate::calendar::Day;
use crate::contract::Right;
use crate::law::Penalty;
use crate::law::formulas::{FIXED, MARGIN, SHARE, YIELD_MAINTENANCE};
use crate::market::Snapshot;
use crate::math::{euros, percent, round};
use crate::valuation::{Assumptions, DiscountTo, Offer, Request, Valuation};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    pub types: Vec<Contract>,
    /// The offered rates at which each type's `gains` are given.
    pub rates_pct: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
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
    let parts = Parts::read(Topic::Call, fields, "margin_pct fixed_penalty_pct exclusion_years moving_pct", snapshot)?;
    fields.ignore("right");
    fields.ignore(PERSONAL);
    fields.ignore(NOTICE_PATHS);
    fields.ignore(decide::UNUSED);
    let top = parts.requests.iter().map(|part| part.loan.rate + 0.01).fold(0.02, f64::max);
    parts.answer(parts.repay_first, &|_, part| side_by_side(fields, part.without_notice(), top), |totals| {
        for index in 0..totals.whole.at("types").items().len() {
            totals.mean(&format!("types.{index}.mark_up_bp"));
        }
        let gains: String = (0..RATES).map(|index| format!(" gains.{index}")).collect();
        totals.sum_in_list("types", "", &format!("value{gains}"));
    })
}

/// Gains are given for offers from nil to `top`.
fn side_by_side(fields: &Fields, mut request: Request, top: f64) -> Prepared {
    request.setting.assumptions =
        Assumptions { discount_to: DiscountTo::Today, ..request.setting.assumptions.impersonal() };
    let share = |key, default, most| fields.at(key).number_or(default, 0.0..=most).map(|pct| pct / 100.0);
    let exclusion =
        Right::callable((12.0 * fields.at("exclusion_years").number_or(10.0, 0.0..=40.0)?).round() as i32, 0);
    let types = [
        ("yield_maintenance", Right::AT_ONCE, Penalty::usual(&YIELD_MAINTENANCE)),
        (
            "yield_maintenance_with_margin",
            Right::AT_ONCE,
            Penalty::usual(&YIELD_MAINTENANCE).with(&MARGIN, share("margin_pct", 0.5, 5.0)?),
        ),
        ("fixed_penalty", Right::AT_ONCE, Penalty::usual(&FIXED).with(&SHARE, share("fixed_penalty_pct", 2.0, 25.0)?)),
        ("no_penalty", Right::AT_ONCE, Penalty::none()),
        ("exclusion", exclusion, Penalty::none()),
    ];
    let moving = share("moving_pct", 0.0, 30.0)?;
    let requests = types.clone().map(|(_, right, penalty)| request.under(request.setting.with_right(right, penalty)));
    let window = requests[0].window().map_err(|_| Refusal::loan_is_over())?;
    Valuation::new(&requests[0], window, Offer::default())?.process()?;

    let rates: Vec<f64> = (0..RATES).map(|index| top * index as f64 / (RATES - 1) as f64).collect();
    let starts = requests.each_ref().map(|request| {
        request.window().ok().map(|window| request.loan.due_date(window.first).max(request.setting.as_of))
    });
    let rates_pct: Vec<f64> = rates.iter().copied().map(percent).collect();
    let run = move |index: usize| {
        let Assessment { value, mark_up, break_even_pct, trigger_pct, gains } =
            assess(&requests[index], moving, &rates).unwrap_or_default();
        [vec![value, mark_up, break_even_pct.unwrap_or(f64::NAN), trigger_pct.unwrap_or(f64::NAN)], gains].concat()
    };
    in_tasks(types.len(), 4 + RATES, run, move |parts| {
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
