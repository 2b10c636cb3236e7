//! Which yields does this file give for a day? A curve may be spread over several files, which
//! together exceed a request's size, so each answer hands back what it found for the next request.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::json::{Field, Fields};
use super::request::read_version;
use super::{Prepared, Reason, Refusal, ready};
use crate::calendar::Day;
use crate::market::reader::{self, Column};
use crate::market::{Curve, Published, Snapshot, is_curve_part};
use crate::spelling::Period;

/// An older value says too little about the day.
const MOST_DAYS_OLD: i32 = 35;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    /// For `market.zero_curve_pct`, with `spread_pct` added. `None` while parts are missing.
    pub zero_curve_pct: Option<Curve>,
    pub date: Option<Day>,
    pub spread_pct: Option<f64>,
    pub found: Vec<Found>,
}

/// A parameter or a term's rate.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Found {
    pub name: String,
    pub date: Day,
    pub value: f64,
}

fn read_found(field: &Field) -> Result<Found, Refusal> {
    let fields = field.object_of("name date value")?;
    Ok(Found {
        name: fields.at("name").text()?.into(),
        date: fields.at("date").day()?,
        value: fields.at("value").number(-1e6..=1e6)?,
    })
}

pub(super) fn prepare(fields: &Fields, _: &Snapshot) -> Prepared {
    fields.only(&["question version text on found"])?;
    read_version(fields)?;
    let (text, on) = (fields.at("text"), fields.at("on").day()?);
    let earlier = fields.at("found").optional(|field| field.list(0..=600)?.iter().map(read_found).collect())?;
    let columns = reader::read(text.text()?).map_err(|fault| text.refuse(fault.into()))?;
    ready(&Answer::new(earlier.unwrap_or_default(), &columns, on).map_err(|reason| text.refuse(reason))?)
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
        let columns: Vec<Column> =
            found.iter().map(|part| Column::of_one(part.name.clone(), Period::Day(part.date), part.value)).collect();
        let published = Published::newest(&columns.iter().collect::<Vec<_>>()).ok();
        Ok(Self {
            zero_curve_pct: published.as_ref().map(Published::yields),
            date: published.as_ref().map(|published| published.date),
            spread_pct: published.map(|published| published.spread_pct),
            found,
        })
    }
}
