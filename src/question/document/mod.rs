//! Things to take along: letters to the lender, the dates as a calendar, the schedule as a table.

mod answer;
mod calendar;
mod enquiry;
mod layout;
mod letter;
mod request;
mod table;

use super::context::{Context, Question};
use super::job::{Prepared, ready};
use super::request::parts::Parts;
use super::request::right::{RIGHT, Topic};
use super::request::setting::{NOT_FOR_CONTRACT, ignore_penalty_of_right};
use super::request::{path, paths};
use super::values::whole;
use crate::advice::parts::fix_end_order;
use crate::refusal::{At, Refusal};
pub use answer::*;
use letter::Ground;
pub use request::*;

const FOR_LETTERS: &[&str] = paths!(DocumentRequest: part, repay, end_on, security);

impl Question for DocumentRequest {
    type Answer = Answer;
    const USES_MARKET: bool = false;

    fn prepare(&self, context: &Context) -> Prepared<Answer> {
        let parts = self.loans.resolve(Topic::Call, context)?;
        context.ignore(NOT_FOR_CONTRACT);
        ignore_penalty_of_right(context);
        if self.kind != Kind::Calendar {
            context.ignore(paths!(Self: link, reminders));
        }
        ready(match self.kind {
            Kind::CalculationLetter => enquiry::calculation(self, &parts.requests, context)?,
            Kind::AllotmentLetter => enquiry::allotment(self, &parts.requests, context)?,
            Kind::Letter => self.letter(Ground::TenYears, &parts, context)?,
            Kind::FixEndLetter => self.letter(Ground::FixEnd, &parts, context)?,
            Kind::Calendar => {
                context.ignore(FOR_LETTERS);
                context.ignore(paths!(Self: parties.borrower, parties.second_borrower, parties.address));
                context.ignore(paths!(Self: parties.lender_address, parties.new_lender));
                calendar::write(&parts.requests, self)
            }
            Kind::Schedule => {
                context.ignore(FOR_LETTERS);
                context.ignore(&[path!(Self: parties), RIGHT]);
                table::write(&parts.requests, parts.setting().country.currency, self.language)
            }
        })
    }
}

impl DocumentRequest {
    /// The letter for one part of the loan, since each is given notice on its own.
    fn letter(&self, ground: Ground, parts: &Parts, context: &Context) -> Result<Answer, Refusal> {
        context.ignore(paths!(Self: language));
        let (requests, key) = (&parts.requests, path!(Self: part));
        let candidates = (0..requests.len()).filter(|&index| ground.applies(&requests[index]));
        let usual = match ground {
            Ground::TenYears => candidates.min_by_key(|&index| index != parts.act_first),
            Ground::FixEnd => candidates.min_by_key(|&index| fix_end_order(&requests[index])),
        };
        let chosen = self.part.within(0.0..=(requests.len() - 1) as f64).at(key)?.map(whole).transpose().at(key)?;
        let index = chosen.map(|index| index as usize).or(usual).unwrap_or(0);
        let letter = letter::write(self, &requests[index], ground, (requests.len() > 1).then_some(index), context);
        letter.map_err(|refusal| parts.locate(index, refusal))
    }
}
