//! What the commands share: how they fail, print and read a day or a country.

use std::io::{self, Write};
use std::path::Path;

use crate::calendar::Day;
use crate::law::{self, Country};
use crate::refusal::Refusal;

pub fn parse_day(text: &str) -> Result<Day, &'static str> {
    Day::parse(text).ok_or("expected a day such as 2026-12-01")
}

pub fn parse_country(text: &str) -> Result<&'static Country, String> {
    law::country(&text.to_lowercase()).ok_or_else(|| format!("expected one of {}", law::CODES.join(", ")))
}

pub enum Failure {
    /// Complaints about a person's flags, one a line, that are still to be printed.
    BadFlags(Vec<String>),
    /// A refusal that is still to be printed, as JSON.
    Refused(Refusal),
    /// Some refusals have been printed among the answers.
    SomeRefused,
    /// Some market data could not be fetched, as the report says.
    SomeNotFetched,
    Io(io::Error),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// Adds the file's name to an error.
pub fn about(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

pub fn print(line: &str) -> io::Result<()> {
    writeln!(io::stdout().lock(), "{line}")
}
