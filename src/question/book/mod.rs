//! Which of these borrowers should an adviser call?

mod csv;
mod dialect;
mod table;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use dialect::Dialect;
pub use table::Rows;

use super::dates::Dates;
use super::json::{Field, Fields, Json};
use super::parts::Parts;
use super::request::{Topic, read_version};
use super::{Prepared, Refusal, ready};
use crate::advice::follow_on::middle_instalment;
use crate::advice::stopping::Solved;
use crate::advice::switch::{Action, with_solution, without_flip_rate};
use crate::advice::verdict::Verdict;
use crate::calendar::Day;
use crate::market::Snapshot;
use crate::math::euros;
use crate::spelling::{Row, lines};
use crate::valuation::{Offer, Precision};

pub const MOST_ROWS: u64 = 1_000_000;

#[derive(Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    /// In the whole book.
    pub loans: usize,
    pub unused_columns: Vec<String>,
    pub entries: Vec<Entry>,
    /// These entries as `prepay book` writes them, with the headings if they are the first.
    pub csv: String,
}

/// A row has either figures or an `error`.
#[derive(Default, Serialize, Deserialize, JsonSchema)]
pub struct Entry {
    pub line: usize,
    pub id: String,
    pub value: Option<f64>,
    pub action: Option<Action>,
    /// Where the action is a switch.
    pub saving_now: Option<f64>,
    /// For the next month in which notice can be given.
    pub trigger_rate_pct: Option<f64>,
    /// Where the right can still be used within the fix. Once notice is given, `first_end` is its end.
    pub first_notice: Option<Day>,
    pub first_end: Option<Day>,
    pub fix_ends: Option<Day>,
    pub balance: Option<f64>,
    /// Monthly: today's, and the middle case after the fix.
    pub instalment: Option<f64>,
    pub follow_on_instalment: Option<f64>,
    pub error: Option<Refusal>,
    pub verdict: Option<Verdict>,
}

impl Entry {
    pub fn new(row: &Row, dialect: &Dialect, as_of: Day, snapshot: &Snapshot) -> Self {
        let figures = dialect.read(row).and_then(|request| Self::figures(request, as_of, snapshot));
        let entry = figures.unwrap_or_else(|mut refusal| {
            // Columns bear their fields' own names.
            refusal.details.field =
                refusal.details.field.trim_end_matches(".type").rsplit('.').next().unwrap_or_default().into();
            Self { error: Some(refusal), ..Self::default() }
        });
        let id = dialect.header.column("id").map_or_else(|| row.line.to_string(), |column| row.cell(column).into());
        Self { line: row.line, id, ..entry }
    }

    fn figures(mut entries: Vec<(String, Json)>, as_of: Day, snapshot: &Snapshot) -> Result<Self, Refusal> {
        entries.extend([("version".into(), Json::Whole(2)), ("as_of".into(), Json::Text(as_of.to_string()))]);
        let mut request =
            Parts::read(Topic::Call, &Fields::root(&Json::Object(entries))?, "", snapshot)?.requests.remove(0);
        request.setting.precision = Precision::Rough;
        let (solved, dates) = (Solved::new(&request, Offer::default())?, Dates::new(&request));
        let decision = with_solution(&request, Offer::default(), solved.as_ref(), without_flip_rate)?;
        let age = request.loan.age(as_of).max(request.loan.interest_only_months);
        Ok(Self {
            value: Some(solved.as_ref().map_or(0.0, |solved| euros(solved.solution.value))),
            action: Some(decision.action),
            saving_now: decision.action.is_switch().then_some(decision.saving_now),
            trigger_rate_pct: solved.as_ref().and_then(|solved| solved.trigger_pct(0)),
            first_notice: solved.is_some().then_some(dates.first_notice),
            first_end: solved.is_some().then_some(dates.first_end).or(dates.notice_given.map(|notice| notice.end)),
            fix_ends: Some(dates.fix_ends),
            balance: Some(request.balance_today()),
            instalment: Some(request.whole_term.monthly_after(age).euros()),
            follow_on_instalment: middle_instalment(&request)?,
            verdict: Some(Verdict::on_loan(&request, Offer::default(), &decision)?),
            ..Self::default()
        })
    }
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    fields.only(&["question version as_of text skip take"])?;
    read_version(fields)?;
    let as_of = fields.at("as_of").optional(Field::day)?.unwrap_or_else(Day::today);
    let skip = fields.at("skip").whole_or(0, 0..=MOST_ROWS)? as usize;
    let take = fields.at("take").whole_or(MOST_ROWS, 0..=MOST_ROWS)? as usize;
    let (field, text) = (fields.at("text"), fields.at("text").text()?);
    let read = || lines(text).map(String::from);
    let dialect = Dialect::survey(read()).map_err(|reason| field.refuse(reason))?;
    let rows = Rows::new(read()).map_err(|reason| field.refuse(reason))?.skip(skip).take(take);
    let entries: Vec<Entry> = rows.map(|row| Entry::new(&row, &dialect, as_of, snapshot)).collect();
    let csv =
        (skip == 0).then(|| dialect.headings()).into_iter().chain(entries.iter().map(|entry| dialect.line(entry)));
    let csv = csv.map(|line| line + "\r\n").collect();
    ready(&Answer { loans: dialect.loans, unused_columns: dialect.header.unused, entries, csv })
}
