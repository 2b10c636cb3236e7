//! The snapshot's series as their publishers name and lay them out.

use super::reader::{Column, Unreadable};
use super::{Series, Snapshot};
use crate::math::{mean, round};

/// The weeks over which the gap between Freddie Mac's two rates is averaged.
const GAP_WEEKS: usize = 13;
/// Freddie Mac's series is taken from this year on. The inflation before would raise its volatility by a third.
const FIRST_US_YEAR: i32 = 1990;

/// One of the snapshot's series.
pub struct Publication {
    pub name: String,
    pub code: Code,
}

pub enum Code {
    /// A country's code and the ECB's letter for the length of fix, with the Bundesbank's old code if there is one.
    Ecb {
        area: String,
        fixation: char,
        bundesbank: Option<&'static str>,
    },
    FreddieMac,
    /// A source that only its operator can update, by a table of their own.
    Unknown,
}

impl Publication {
    pub fn all(snapshot: &Snapshot) -> Vec<Self> {
        let ecb = |code: &str, fixation, bundesbank| Code::Ecb { area: code.to_uppercase(), fixation, bundesbank };
        let by_fix = [
            ("de_1_to_5y", ecb("de", 'I', Some("SUD117"))),
            ("de_5_to_10y", ecb("de", 'O', Some("SUD118"))),
            ("de_over_10y", ecb("de", 'P', Some("SUD119"))),
            ("nl_5_to_10y", ecb("nl", 'O', None)),
        ];
        let averages = snapshot.countries.iter().filter_map(|(country, national)| {
            let code = match national.average.as_ref()?.source.as_str() {
                "ECB" => ecb(country, 'A', None),
                "Freddie Mac" => Code::FreddieMac,
                _ => Code::Unknown,
            };
            Some(Self { name: Snapshot::name_of_average(country), code })
        });
        by_fix.into_iter().map(|(name, code)| Self { name: name.into(), code }).chain(averages).collect()
    }

    /// Whether a column holds this series, by its publisher's key or by a heading of the series' own name.
    pub fn is_in(&self, column: &Column) -> bool {
        let has_key = |end: &str| column.key().is_some_and(|key| key.ends_with(end));
        column.is_named(&self.name)
            || match &self.code {
                Code::Ecb { area, fixation, bundesbank } => {
                    has_key(&format!(".{}", ecb_key(area, &fixation.to_string()))) || bundesbank.is_some_and(has_key)
                }
                Code::FreddieMac => column.is_named("pmms30"),
                Code::Unknown => false,
            }
    }

    /// The series in a column. Freddie Mac's weeks give each month's mean.
    pub fn read(&self, column: &Column) -> Result<Series, Unreadable> {
        match self.code {
            Code::FreddieMac => column.filtered(|period| period.month().year() >= FIRST_US_YEAR)?.monthly_means(),
            _ => column.monthly(),
        }
    }
}

/// The key of the ECB's rates for new housing loans. Either value may be several, joined by `+`.
pub fn ecb_key(area: &str, fixation: &str) -> String {
    format!("M.{area}.B.A2C.{fixation}.R.A.2250.EUR.N")
}

pub fn is_fifteen_year_rate(column: &Column) -> bool {
    column.is_named("pmms15")
}

/// By how many points Freddie Mac's 15-year rate has lately lain above its 30-year rate.
pub fn fifteen_year_gap(thirty: &Column, fifteen: &Column) -> Option<f64> {
    let weeks = thirty.observations.iter().rev().take(GAP_WEEKS);
    let gaps: Vec<f64> = weeks.filter_map(|week| Some(fifteen.at(week.period)? - week.value)).collect();
    (!gaps.is_empty()).then(|| round(mean(&gaps), 2))
}
