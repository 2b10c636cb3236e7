//! The table of questions, and the way from a request's text to its answer's.

use schemars::JsonSchema;
use serde::Serialize;

use super::context::{Context, Named, QUESTION, Question, VERSION};
use super::job::{Job, Prepared, map, run_tasks};
use crate::json::{Json, keys_of, to_json};
use crate::market::Snapshot;
use crate::refusal::{At, Id, MOST_REQUEST_BYTES, Reason, Refusal};

pub struct Row {
    pub name: &'static str,
    prepare: fn(&Json, Option<Id>, &Snapshot) -> Prepared<String>,
    /// Makes the schemas of its request and of its reply.
    #[cfg(feature = "cli")]
    pub schemas: [fn(&mut schemars::SchemaGenerator) -> schemars::Schema; 2],
}

pub type Questions = &'static [&'static [Row]];

macro_rules! questions {
    ($(#[$doc:meta])* $table:ident = $($name:literal: $request:ty),+ $(,)?) => {
        $(impl Named for $request {
            const NAME: &str = $name;
        })+

        $(#[$doc])*
        pub const $table: &[Row] = &[$(Row {
            name: <$request>::NAME,
            prepare: prepare_as::<$request>,
            #[cfg(feature = "cli")]
            schemas: [<$request>::json_schema, Reply::<<$request as Question>::Answer>::json_schema],
        }),+];
    };
}

questions! {
    /// The questions that the borrower's views open with. The page's own program holds the code of these alone.
    FIRST_QUESTIONS =
    "value": super::value::ValueRequest,
    "dates": super::dates::DatesRequest,
    "schedule": super::schedule::ScheduleRequest,
    "calibration": super::calibration::CalibrationRequest,
    "follow_on": super::follow_on::FollowOnRequest,
    "compare": super::compare::CompareRequest,
    "spare_money": super::spare_money::SpareMoneyRequest,
    "robustness": super::robustness::RobustnessRequest,
    "penalty": super::penalty::PenaltyRequest,
}

questions! {
    OTHER_QUESTIONS =
    "decide": super::decide::DecideRequest,
    "backtest": super::backtest::BacktestRequest,
    "document": super::document::DocumentRequest,
    "allowance": super::allowance::AllowanceRequest,
    "contract_types": super::contract_types::ContractTypesRequest,
    "premium": super::premium::PremiumRequest,
    "premium_sensitivity": super::premium::PremiumSensitivityRequest,
    "duration": super::duration::DurationRequest,
    "series": super::series::SeriesRequest,
    "curve": super::curve::CurveRequest,
    "book": super::book::BookRequest,
}

pub const ALL_QUESTIONS: Questions = &[FIRST_QUESTIONS, OTHER_QUESTIONS];

#[derive(Serialize, JsonSchema)]
struct Reply<'a, A> {
    #[serde(flatten)]
    answer: A,
    /// The `id` of the request.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Id")]
    id: Option<&'a Id>,
    /// Whether the market rate is over four months old. An answer that needs no market leaves it out.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(with = "bool")]
    is_stale: Option<bool>,
    /// The paths of the request's fields that had no bearing on the answer.
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    ignored: &'a [String],
}

fn prepare_as<Q: Question>(json: &Json, id: Option<Id>, snapshot: &Snapshot) -> Prepared<String> {
    let request: Q = json.read_strictly(&[QUESTION, VERSION])?;
    let context = Context::new(json, keys_of::<Q>(), snapshot)?;
    let job = request.prepare(&context)?;
    let (is_stale, ignored) = (context.is_stale().filter(|_| Q::USES_MARKET), context.into_ignored());
    Ok(map(job, move |answer| to_json(&Reply { answer, id: id.as_ref(), is_stale, ignored: &ignored })))
}

/// Reads a request. The job's answers are JSON.
pub fn prepare(questions: Questions, request: &str, snapshot: &Snapshot) -> Prepared<String> {
    if request.len() > MOST_REQUEST_BYTES {
        return Err(Refusal::too_large());
    }
    let mut json = Json::parse(request)?;
    let id = match json.take("id") {
        Json::Null => None,
        Json::Text(text) => Some(Id::Text(text)),
        Json::Whole(number) => Some(Id::Number(number.into())),
        Json::Number(number) => serde_json::Number::from_f64(number).map(Id::Number),
        _ => return Err(Reason::shape(&"text or a number").at("id")),
    };
    let prepared = find(questions, &json).and_then(|row| (row.prepare)(&json, id.clone(), snapshot));
    prepared.map_err(|mut refusal| {
        refusal.details.id = id;
        refusal
    })
}

fn find(questions: Questions, request: &Json) -> Result<&'static Row, Refusal> {
    if !request.is_given() {
        return Err(Reason::missing().at("request"));
    }
    let (name, rows) = (request.object().at("request")?.at(QUESTION), || questions.iter().copied().flatten());
    let unknown = || Reason::one_of(&rows().map(|row| row.name).collect::<Vec<_>>());
    let row = rows().find(|row| name.text() == Some(row.name));
    row.ok_or_else(|| if name.is_given() { unknown() } else { Reason::missing() }).at(QUESTION)
}

pub fn answer(request: &str, snapshot: &Snapshot) -> Result<String, Refusal> {
    Ok(finish(&*prepare(ALL_QUESTIONS, request, snapshot)?))
}

/// Runs all of a job's tasks, and gives its answer.
pub fn finish(job: &dyn Job<String>) -> String {
    job.answer(&run_tasks(job.tasks(), |task| job.run(task))).unwrap_or_else(|| to_json(&Json::Null))
}
