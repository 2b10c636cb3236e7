//! Which document is asked for, and what it is to say.

use schemars::JsonSchema;
use serde::Deserializer;
use serde::{Deserialize, Serialize};

use crate::calendar::Day;
use crate::json::refusing;
use crate::question::request::later::Later;
use crate::question::request::parts::{LoansSpec, MOST_PARTS};
use crate::question::values::{Integer, List, MOST_EUROS, Number, schema};
use crate::refusal::Reason;

const MOST_CHARACTERS: usize = 300;
/// A link may hold fifty years of rates and six parts.
const MOST_LINK_BYTES: usize = 20_000;

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct DocumentRequest {
    #[serde(rename = "..")]
    #[schemars(flatten)]
    pub loans: LoansSpec,
    pub kind: Kind,
    #[serde(default)]
    pub language: Language,
    #[serde(default)]
    pub parties: Parties,
    pub part: Later<Option<Integer<0, { MOST_PARTS as u64 - 1 }>>>,
    pub repay: Later<Option<Number<1, { 100 * MOST_EUROS }, 100>>>,
    pub end_on: Later<Option<Day>>,
    pub security: Later<Option<Security>>,
    pub link: Option<Link>,
    pub reminders: Option<List<Reminder, 0, 20>>,
}

/// An event that a calendar holds beside the loan's own dates.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct Reminder {
    pub on: Day,
    /// The last day of a reminder that recurs every month.
    pub monthly_until: Option<Day>,
    pub summary: Line,
    #[serde(default)]
    pub description: Line,
}

/// The address that a calendar's events lead back to.
#[derive(Clone, Serialize)]
pub struct Link(pub String);

impl<'de> Deserialize<'de> for Link {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let text = String::deserialize(input)?;
        let has_scheme = ["https://", "http://", "file://"].iter().any(|scheme| text.starts_with(scheme));
        if !has_scheme || text.len() > MOST_LINK_BYTES || !text.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(refusing(Reason::new("shape", "must be an encoded http, https or file address")));
        }
        Ok(Self(text))
    }
}
schema!([] Link, |generator| String::json_schema(generator));

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    Letter,
    FixEndLetter,
    Calendar,
    Schedule,
    CalculationLetter,
    AllotmentLetter,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Language {
    #[default]
    De,
    En,
    Nl,
}

/// What is to become of the Grundschuld.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Security {
    Open,
    Assign,
    Release,
}

/// The names and addresses that a document may hold.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
pub struct Parties {
    pub borrower: Line,
    pub second_borrower: Line,
    pub address: Line,
    pub lender: Line,
    pub lender_address: Line,
    pub loan_number: Line,
    pub new_lender: Line,
}

/// What the user wrote, brought onto one line.
#[derive(Clone, Default)]
pub struct Line(pub String);

/// An empty line is written as one that is not given.
impl Serialize for Line {
    fn serialize<S: serde::Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        (!self.0.is_empty()).then_some(&self.0).serialize(out)
    }
}

impl<'de> Deserialize<'de> for Line {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let text = String::deserialize(input)?;
        if text.chars().count() > MOST_CHARACTERS {
            return Err(refusing(Reason::new("too_long", "must not exceed {} characters").with(&MOST_CHARACTERS)));
        }
        let words = text.split(|symbol: char| symbol.is_whitespace() || symbol.is_control());
        Ok(Self(words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")))
    }
}
schema!([] Line, |generator| String::json_schema(generator));

impl std::ops::Deref for Line {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl Language {
    /// This language's part of `German|English|Dutch`.
    pub(super) fn pick(self, texts: &str) -> &str {
        texts.split('|').nth(self as usize).unwrap_or(texts)
    }

    pub(super) fn spell(self, day: Day) -> String {
        if self == Self::De { dotted(day) } else { day.to_string() }
    }
}

pub(super) fn dotted(day: Day) -> String {
    format!("{:02}.{:02}.{}", day.number(), day.month().number(), day.month().year())
}
