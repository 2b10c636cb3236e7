//! What series does this file hold?

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::context::{Context, Question};
use super::job::{Prepared, ready};
use super::request::path;
use crate::market::Series;
use crate::market::reader::{self, Column, Unreadable};
use crate::refusal::{At, Reason};

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct SeriesRequest {
    pub text: String,
    pub column: Option<String>,
}

impl Question for SeriesRequest {
    type Answer = Series;

    fn prepare(&self, _: &Context) -> Prepared<Series> {
        let column = reader::read_one(&self.text, self.column.as_deref()).map_err(Reason::from);
        ready(column.and_then(|column| history(&column)).at(path!(Self: text))?)
    }
}

/// A column that is long enough to calibrate on.
fn history(column: &Column) -> Result<Series, Reason> {
    let series = column.monthly()?;
    if series.rates_pct.len() < Series::FEWEST_MONTHS {
        let last_line = column.observations.iter().map(|observation| observation.line).max().unwrap_or(0);
        let reason =
            Reason::new("file_short", "ends at line {} after {} months, and the calibration needs at least {}");
        return Err(reason.with(&last_line).with(&series.rates_pct.len()).with(&Series::FEWEST_MONTHS));
    }
    Ok(series)
}

impl From<Unreadable> for Reason {
    fn from(fault: Unreadable) -> Self {
        // The quotes also keep the page from rewriting the text as a number or a date.
        let quoting = |code, message, line: usize, text: String| {
            Self::new(code, message).with(&line).with(&format!("\"{}\"", text.chars().take(40).collect::<String>()))
        };
        match fault {
            Unreadable::NotText => Self::new("file_not_text", "is not a text file; save it as CSV"),
            Unreadable::NoRates => {
                Self::new("file_no_rates", "has no column of dates with a column of rates in percent beside it")
            }
            Unreadable::TooWide(most) => Self::new("shape", "must be {}").with(&format!("at most {most} columns wide")),
            Unreadable::BadDate { line, text } => {
                quoting("file_date", "line {}: {} is not a date like the others", line, text)
            }
            Unreadable::BadNumber { line, text } => {
                quoting("file_number", "line {}: {} is not a rate in percent", line, text)
            }
            Unreadable::AmbiguousDates { line, text } => quoting(
                "file_ambiguous",
                "line {}: in dates like {} day and month could be either way round; write them as 2003-01-31",
                line,
                text,
            ),
            Unreadable::Fractions { line, text } => quoting(
                "file_fractions",
                "line {}: rates like {} could be fractions or percent; write them in percent, with a % sign",
                line,
                text,
            ),
            Unreadable::Repeated { line, earlier } => {
                Self::new("file_repeated", "line {} repeats the period of line {}").with(&line).with(&earlier)
            }
            Unreadable::Gap { line, missing } => Self::new(
                "file_gap",
                "line {}: there is a gap before this month, with no value for {}; fill it in, or remove the older rows",
            )
            .with(&line)
            .with(&missing),
            Unreadable::WhichColumn(names) => {
                let message =
                    "has the columns {}; name exactly one, or check that decimal commas are not also the separator";
                // Names can hold commas, so they follow once more, one by one.
                names
                    .iter()
                    .fold(Self::new("file_columns", message).with(&names.join(", ")), |reason, name| reason.with(name))
            }
        }
    }
}
