//! What is paid when?

use serde::{Deserialize, Serialize};

use super::json::Fields;
use super::{Prepared, ready};
use crate::calendar::Day;
use crate::market::Snapshot;
use crate::math::round;
use crate::valuation::Request;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    /// The first one.
    pub instalment: f64,
    pub effective_rate_pct: f64,
    /// Before the first row: the amount or the typed balance, less extra repayments of that month.
    pub opening_balance: f64,
    pub total_interest: f64,
    pub balance_at_end: f64,
    pub rows: Vec<Row>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub date: Day,
    pub payment: f64,
    pub interest: f64,
    pub principal: f64,
    /// The part of `principal` and `payment` that is an extra repayment.
    pub extra: f64,
    pub balance: f64,
}

impl Answer {
    pub(super) fn new(Request { loan, schedule, .. }: &Request) -> Self {
        let rows = schedule.rows.iter().map(|row| Row {
            date: loan.due_date(row.month),
            payment: row.payment().euros(),
            interest: row.interest.euros(),
            principal: row.principal.euros(),
            extra: row.extra.euros(),
            balance: row.balance.euros(),
        });
        Self {
            instalment: schedule.instalment_after(schedule.start).euros(),
            effective_rate_pct: round(100.0 * loan.effective_rate(0.0), 2),
            opening_balance: schedule.opening.euros(),
            total_interest: schedule.interest_after(schedule.start).euros(),
            balance_at_end: schedule.balance(schedule.end()).euros(),
            rows: rows.collect(),
        }
    }
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    fields.ignore("right market model assumptions simulation");
    ready(&Answer::new(&Request::read(fields, "", snapshot)?))
}
