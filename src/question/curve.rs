//! Which yields does this file give for a day? A curve may be spread over several files, which
//! together exceed a request's size, so each answer hands back what it found for the next request.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::context::{Context, Question};
use super::job::{Prepared, ready};
use super::request::path;
use super::values::{List, Number};
use crate::calendar::{Day, DayOrMonth};
use crate::market::reader::{self, Column};
use crate::market::{Curve, Published, is_curve_part};
use crate::refusal::{At, Reason};

/// A value that is more days old than this says too little about the day.
const MOST_DAYS_OLD: i32 = 35;

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct CurveRequest {
    pub text: String,
    pub on: Day,
    pub found: Option<List<Found<Number<-1_000_000, 1_000_000>>, 0, 600>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    /// The curve for `market.zero_curve_pct`, with `spread_pct` added. It is `null` while parts are missing.
    pub zero_curve_pct: Option<Curve>,
    pub date: Option<Day>,
    pub spread_pct: Option<f64>,
    pub found: Vec<Found>,
}

/// A parameter or a term's rate. A request holds its value to a range.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Found<Value = f64> {
    pub name: String,
    pub date: Day,
    pub value: Value,
}

impl Question for CurveRequest {
    type Answer = Answer;

    fn prepare(&self, _: &Context) -> Prepared<Answer> {
        let List(earlier) = self.found.clone().unwrap_or_default();
        let earlier = earlier.into_iter().map(|Found { name, date, value }| Found { name, date, value: value.get() });
        let columns = reader::read(&self.text).map_err(Reason::from);
        ready(columns.and_then(|columns| Answer::new(earlier.collect(), &columns, self.on)).at(path!(Self: text))?)
    }
}

impl Answer {
    pub fn new(mut found: Vec<Found>, columns: &[Column], on: Day) -> Result<Self, Reason> {
        let parts: Vec<&Column> = columns.iter().filter(|column| is_curve_part(column)).collect();
        if parts.is_empty() {
            return Err(Reason::new("file_no_curve", "holds neither Svensson parameters nor zero rates by term"));
        }
        let is_recent = |day: Day| (0..=MOST_DAYS_OLD).contains(&on.days_since(day));
        let new: Vec<Found> = parts
            .iter()
            .filter_map(|column| {
                let last = column.observations.iter().rfind(|observation| is_recent(observation.period.last_day()))?;
                Some(Found { name: column.name(), date: last.period.last_day(), value: last.value })
            })
            .collect();
        if new.is_empty() {
            return Err(Reason::new("file_no_day", "has no yields for {} or the five weeks before").with(&on));
        }
        found.retain(|old| is_recent(old.date) && new.iter().all(|part| part.name != old.name));
        found.extend(new);
        let columns: Vec<Column> = found
            .iter()
            .map(|part| Column::of_one(part.name.clone(), DayOrMonth::Day(part.date), part.value))
            .collect();
        let published = Published::newest(&columns.iter().collect::<Vec<_>>()).ok();
        Ok(Self {
            zero_curve_pct: published.as_ref().map(Published::yields),
            date: published.as_ref().map(|published| published.date),
            spread_pct: published.map(|published| published.spread_pct),
            found,
        })
    }
}
