//! Things to take along: the notice letter, the dates as a calendar, the schedule as a table.

mod calendar;
mod letter;
mod table;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::json::{Field, Fields};
use super::parts::Parts;
use super::request::Topic;
use super::{Prepared, Reason, Refusal, ready};
use crate::advice::parts::fix_end_order;
use crate::calendar::Day;
use crate::market::Snapshot;
use letter::Ground;
pub use letter::Letter;

const MOST_CHARACTERS: usize = 300;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    pub file_name: String,
    pub media_type: String,
    pub text: String,
    /// The same in blocks, to be laid out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub letter: Option<Letter>,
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

    fn spell(self, day: Day) -> String {
        if self == Self::De { dotted(day) } else { day.to_string() }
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
    Letter(Ground),
    Calendar,
    Schedule,
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let parts = Parts::read(Topic::Call, fields, "kind language parties part repay end_on security", snapshot)?;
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
    let kinds = [
        ("letter", Kind::Letter(Ground::TenYears)),
        ("fix_end_letter", Kind::Letter(Ground::FixEnd)),
        ("calendar", Kind::Calendar),
        ("schedule", Kind::Schedule),
    ];
    ready(&match fields.at("kind").choice(&kinds)? {
        Kind::Letter(ground) => {
            fields.ignore("language");
            // Each part is given notice on its own.
            let candidates = (0..parts.requests.len()).filter(|&index| ground.applies(&parts.requests[index]));
            let usual = match ground {
                Ground::TenYears => candidates.min_by_key(|&index| index != parts.act_first),
                Ground::FixEnd => candidates.min_by_key(|&index| fix_end_order(&parts.requests[index])),
            };
            let usual = usual.unwrap_or(0);
            let index = fields.at("part").whole_or(usual as u64, 0..=parts.requests.len() as u64 - 1)? as usize;
            letter::write(fields, &parts.requests[index], &parties, ground, (parts.requests.len() > 1).then_some(index))
                .map_err(parts.blame(index))?
        }
        Kind::Calendar => {
            fields.ignore("part repay end_on security parties.borrower parties.second_borrower parties.address parties.lender_address parties.new_lender");
            calendar::write(&parts.requests, &parties, language)
        }
        Kind::Schedule => {
            fields.ignore("part repay end_on security parties right");
            table::write(&parts.requests, parts.setting().country.currency, language)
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
