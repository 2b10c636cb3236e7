//! What a book says of one loan.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::columns::ID;
use super::dialect::Dialect;
use super::stated::Assumed;
use crate::advice::follow_on::middle_instalment;
use crate::advice::stopping::Solved;
use crate::advice::switch::{Action, with_solution, without_flip_rate};
use crate::advice::verdict::{Kind, Step, Verdict};
use crate::calendar::Day;
use crate::json::Json;
use crate::market::Snapshot;
use crate::math::euros;
use crate::question::context::Context;
use crate::question::dates::Dates;
use crate::refusal::Refusal;
use crate::spelling::Row;
use crate::valuation::{Offer, Request};

/// What all loans of a book are valued under.
#[derive(Clone, Copy)]
pub struct Basis<'a> {
    pub as_of: Day,
    /// The version of requests whose defaults apply.
    pub version: u64,
    pub snapshot: &'a Snapshot,
}

impl Basis<'_> {
    /// How many columns the table of this version has.
    pub fn columns(self) -> usize {
        Context::of_version(self.version, self.snapshot).defaults.book_columns
    }
}

/// When an adviser should call. The most pressing sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Call {
    /// The verdict clearly asks for a step today.
    Now,
    /// A step other than watching rates falls due within a month.
    Soon,
    Later,
}

impl Call {
    fn on(verdict: Verdict, today: Day) -> Self {
        let is_near =
            verdict.next_step.is_some_and(|step| step.kind != Step::CheckRates && step.date <= today.plus_months(1));
        let is_open = verdict.is_close || verdict.kind == Kind::CheckRate;
        // A loan that was paid off within its fix has no step left.
        if verdict.is_due() && verdict.next_step.is_some() {
            Self::Now
        } else if is_near && (verdict.is_urgent || !is_open) {
            Self::Soon
        } else {
            Self::Later
        }
    }
}

/// What is found for one row of a book. It has either figures or an `error`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Entry {
    pub line: usize,
    pub id: String,
    pub value: Option<f64>,
    pub action: Option<Action>,
    /// The saving, where the action is a switch.
    pub saving_now: Option<f64>,
    /// The trigger rate for the next month in which notice can be given.
    pub trigger_rate_pct: Option<f64>,
    /// The first day of notice, where the right can still be used within the fix. Once notice is given, `first_end` is its end.
    pub first_notice: Option<Day>,
    pub first_end: Option<Day>,
    pub fix_ends: Option<Day>,
    pub balance: Option<f64>,
    /// The next instalment that falls due, per month. `follow_on_instalment` is the middle case after the fix.
    pub instalment: Option<f64>,
    pub follow_on_instalment: Option<f64>,
    pub error: Option<Refusal>,
    pub verdict: Option<Verdict>,
    /// Whether the market rate of its country is over four months old.
    pub is_stale: Option<bool>,
    pub call: Option<Call>,
    pub country: Option<String>,
    pub assumed: Vec<Assumed>,
    /// The row's number among the `parts` of its loan, from 1, where that has several.
    pub part: Option<usize>,
    pub parts: Option<usize>,
    /// The cells under the layout's `own_columns`.
    pub own: Vec<String>,
    /// The whole loan as a request states it: `country`, `loan` or `parts`, and any `penalty`.
    #[schemars(with = "Option<serde_json::Map<String, serde_json::Value>>")]
    pub request: Option<Json>,
}

impl Entry {
    /// Adds what names the row.
    pub(super) fn of_row(self, row: &Row, dialect: &Dialect) -> Self {
        let id = dialect.mapping.position(ID).map_or_else(|| row.line.to_string(), |index| row.cell(index).into());
        let own = dialect.mapping.own().map(|(index, _)| row.text(index).into()).collect();
        Self { line: row.line, id, own, ..self }
    }

    /// The entry of a row without figures. Its refusal names the column.
    pub(super) fn refused(row: &Row, dialect: &Dialect, mut refusal: Refusal) -> Self {
        let field = refusal.field().trim_end_matches(".type").rsplit('.').next().unwrap_or_default();
        refusal.details.field = dialect.mapping.heading_of(field).unwrap_or(field).into();
        Self { error: Some(refusal), ..Self::default() }.of_row(row, dialect)
    }

    pub(super) fn figures(request: &Request, offer: Offer) -> Result<Self, Refusal> {
        let (dates, today) = (Dates::new(request), request.setting.as_of);
        let solved = Solved::new(request, offer)?;
        let decision = with_solution(request, offer, solved.as_ref(), without_flip_rate)?;
        let verdict = Verdict::on_loan(request, offer, &decision)?;
        Ok(Self {
            value: Some(solved.as_ref().map_or(0.0, |solved| euros(solved.solution.value))),
            action: Some(decision.action),
            saving_now: decision.action.is_switch().then_some(decision.saving_now),
            trigger_rate_pct: solved.as_ref().and_then(|solved| solved.trigger_pct(0)),
            first_notice: solved.is_some().then_some(dates.first_notice),
            first_end: solved.is_some().then_some(dates.first_end).or(dates.notice_given.map(|notice| notice.end)),
            fix_ends: Some(dates.fix_ends).filter(|_| !request.loan.is_variable),
            balance: Some(request.balance_today()),
            instalment: Some(euros(request.whole_term.next_instalment(request.loan.age(today), 1))),
            follow_on_instalment: middle_instalment(request)?,
            verdict: Some(verdict),
            is_stale: Some(request.setting.market.is_stale()),
            call: Some(Call::on(verdict, today)),
            ..Self::default()
        })
    }
}
