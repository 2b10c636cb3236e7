//! The requests that need only the contract: its dates, its schedule, and the documents made from them.

use super::loan::{OwnTerms, loans};
use crate::question::dates::DatesRequest;
use crate::question::document::{DocumentRequest, Kind};
use crate::question::request::later::Later;
use crate::question::schedule::ScheduleRequest;
use crate::question::values::Integer;
use crate::ui::entry::ask::Ask;
use crate::ui::entry::draft::{Draft, at};
use crate::ui::entry::fields::{
    ADDRESS, BORROWER, LEAVE_ON, LENDER, LENDER_ADDRESS, LENDER_NAME, LETTER_PART, LOAN_NUMBER, NEW_LENDER,
    NOTICE_AMOUNT, NOTICE_END, PAID_OUT, REPAY, SECOND_BORROWER, SECURITY,
};
use crate::ui::entry::form::Form;
use crate::ui::message::key;

pub fn dates(form: &Form) -> Ask<DatesRequest> {
    let mut draft = Draft::new(form);
    let loans = loans(&mut draft, OwnTerms::None);
    draft.finish(DatesRequest { loans })
}

pub fn schedule(form: &Form) -> Ask<ScheduleRequest> {
    let mut draft = Draft::new(form);
    let loans = loans(&mut draft, OwnTerms::None);
    draft.finish(ScheduleRequest { loans })
}

fn about_document(draft: &mut Draft, kind: Kind) -> DocumentRequest {
    let mut request = DocumentRequest {
        loans: loans(draft, OwnTerms::None),
        kind,
        language: draft.form.language(),
        parties: Default::default(),
        part: Later::default(),
        repay: Later::default(),
        end_on: Later::default(),
        security: Later::default(),
        link: None,
        reminders: None,
    };
    draft.optional(at!(request.parties.lender), LENDER_NAME);
    draft.optional(at!(request.parties.loan_number), LOAN_NUMBER);
    request
}

/// The request for the calendar or for the schedule as a file.
pub fn document(form: &Form, kind: Kind) -> Ask<DocumentRequest> {
    let mut draft = Draft::new(form);
    let request = about_document(&mut draft, kind);
    draft.finish(request)
}

/// The request for a letter to the lender.
pub fn letter(form: &Form, kind: Kind) -> Ask<DocumentRequest> {
    let mut draft = Draft::new(form);
    let mut request = about_document(&mut draft, kind);
    draft.optional(at!(request.parties.borrower), BORROWER);
    draft.optional(at!(request.parties.second_borrower), SECOND_BORROWER);
    draft.optional(at!(request.parties.address), ADDRESS);
    draft.optional(at!(request.parties.lender_address), LENDER_ADDRESS);
    match kind {
        Kind::Letter | Kind::FixEndLetter => notice(&mut draft, &mut request),
        Kind::CalculationLetter => {
            draft.optional(at!(request.end_on), LEAVE_ON);
            draft.optional(at!(request.repay), REPAY);
        }
        _ => {}
    }
    draft.finish(request)
}

/// Adds what a notice says, after ten years or for the end of the fix.
fn notice(draft: &mut Draft, request: &mut DocumentRequest) {
    let form = draft.form;
    if request.kind == Kind::Letter {
        draft.optional(at!(request.end_on), NOTICE_END);
        // The letter states this date as a fact.
        if form.is_example(PAID_OUT) && !form.is(LENDER, "same") {
            draft.complain(PAID_OUT, key!("misread.example_date"));
        }
    }
    if let Some(number) = draft.choice(LETTER_PART).parse::<u64>().ok().filter(|_| form.part_count() > 1) {
        draft.make(at!(request.part), |draft| {
            draft.note_source(LETTER_PART);
            Some(Integer(number - 1)).into()
        });
    }
    draft.optional(at!(request.repay), NOTICE_AMOUNT);
    draft.optional(at!(request.security), SECURITY);
    draft.field(at!(request.parties.new_lender), NEW_LENDER);
}
