//! Things to take along: the notice letter, the dates as a calendar, the schedule as a table.

mod calendar;
mod letter;
mod table;

use serde::{Deserialize, Serialize};

use super::json::{Field, Fields};
use super::{Prepared, Reason, Refusal, ready};
use crate::calendar::Day;
use crate::market::Snapshot;
use crate::valuation::Request;

const MOST_CHARACTERS: usize = 300;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub file_name: String,
    pub media_type: String,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Language {
    De,
    En,
    Nl,
}

impl Language {
    /// This language's part of `German|English|Dutch`.
    fn pick(self, texts: &str) -> &str {
        texts.split('|').nth(self as usize).unwrap_or(texts)
    }
}

/// What the user wrote, each on one line.
struct Parties {
    borrower: String,
    second_borrower: String,
    address: String,
    lender: String,
    lender_address: String,
    loan_number: String,
    new_lender: String,
}

#[derive(Clone, Copy)]
enum Kind {
    Letter,
    Calendar,
    Schedule,
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let request = Request::read(fields, "kind language parties repay end_on security", snapshot)?;
    fields.ignore("market model assumptions simulation right.penalty");
    let language =
        fields.at("language").choice_or_first(&[("de", Language::De), ("en", Language::En), ("nl", Language::Nl)])?;
    let named = fields
        .at("parties")
        .object_of("borrower second_borrower address lender lender_address loan_number new_lender")?;
    let line = |key| named.at(key).optional(one_line).map(Option::unwrap_or_default);
    let parties = Parties {
        borrower: line("borrower")?,
        second_borrower: line("second_borrower")?,
        address: line("address")?,
        lender: line("lender")?,
        lender_address: line("lender_address")?,
        loan_number: line("loan_number")?,
        new_lender: line("new_lender")?,
    };
    let kinds = [("letter", Kind::Letter), ("calendar", Kind::Calendar), ("schedule", Kind::Schedule)];
    ready(&match fields.at("kind").choice(&kinds)? {
        Kind::Letter => {
            fields.ignore("language");
            letter::write(fields, &request, &parties)?
        }
        Kind::Calendar => {
            fields.ignore("repay end_on security parties.borrower parties.second_borrower parties.address parties.lender_address parties.new_lender");
            calendar::write(&request, &parties, language)
        }
        Kind::Schedule => {
            fields.ignore("repay end_on security parties right");
            table::write(&request, language)
        }
    })
}

fn one_line(field: &Field) -> Result<String, Refusal> {
    let text = field.text()?;
    if text.chars().count() > MOST_CHARACTERS {
        return Err(field.refuse(Reason::new("too_long", "must not exceed {} characters").with(&MOST_CHARACTERS)));
    }
    let words =
        text.split(|symbol: char| symbol.is_whitespace() || symbol.is_control()).filter(|word| !word.is_empty());
    Ok(words.collect::<Vec<_>>().join(" "))
}

fn dotted(day: Day) -> String {
    format!("{:02}.{:02}.{}", day.number(), day.month().number(), day.month().year())
}
