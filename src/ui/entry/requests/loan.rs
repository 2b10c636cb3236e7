//! The loan in a request: one `loan`, or its `parts`.

use crate::ui::entry::fields::{
    CHANGE_LIST, COUNTRY, EXTRA_LIST, INITIAL, INSTALMENT, PART_COUNT, RATE_KIND, REPAYMENT, TERM,
};
use crate::ui::entry::keys::fields_of_part;
use crate::ui::entry::{Draft, Field, Form, List, Place};
use crate::ui::message::key;

/// The field that says how fast a part is repaid, and its place in `repayment`.
pub fn repayment_field(form: &Form, part: usize) -> Option<(&'static Field, &'static str)> {
    match form.text(REPAYMENT.of(part)).as_str() {
        "instalment" => Some((INSTALMENT.of(part), "instalment")),
        "term" | "linear" | "savings" => Some((TERM.of(part), "term_years")),
        "interest_only" | "bauspar" => None,
        _ => Some((INITIAL.of(part), "initial_pct")),
    }
}

pub(super) fn about_loan<'a>(question: &'static str, form: &'a Form) -> Draft<'a> {
    let mut draft = Draft::new(question, form);
    draft.required("country", COUNTRY);
    draft.choice(PART_COUNT);
    match form.part_count() {
        1 => loan(&mut draft, "loan", 0),
        count => (0..count).for_each(|part| loan(&mut draft, &format!("parts.{part}"), part)),
    }
    draft
}

pub(super) fn repayment(draft: &mut Draft, path: &str, part: usize) {
    let kind = match draft.choice(REPAYMENT.of(part)).as_str() {
        "linear" => "linear",
        "savings" => "savings",
        "interest_only" | "bauspar" => "interest_only",
        _ => "annuity",
    };
    draft.put(&format!("{path}.repayment.type"), kind.into());
    if let Some((field, key)) = repayment_field(draft.form, part) {
        draft.required(&format!("{path}.repayment.{key}"), field);
    }
}

fn loan(draft: &mut Draft, path: &str, part: usize) {
    let at = |key: &str| format!("{path}.{key}");
    if draft.choice(RATE_KIND.of(part)) == "variable" {
        return draft.complain(RATE_KIND.of(part), key!("misread.variable"));
    }
    for field in fields_of_part(part) {
        match field.place {
            Some(Place::Loan(key)) => draft.field(&at(key), field),
            _ if field.name == REPAYMENT.name => repayment(draft, path, part),
            _ => {}
        }
    }
    for list in [EXTRA_LIST, CHANGE_LIST] {
        filled_rows(draft, &at(list.place), list, part);
    }
}

fn filled_rows(draft: &mut Draft, path: &str, list: &'static List, part: usize) {
    let form = draft.form;
    let filled = (0..list.most).filter(|&row| list.row(part, row).any(|field| form.has(field)));
    for (index, row) in filled.enumerate() {
        for field in list.row(part, row) {
            if let Some(Place::Row(key)) = field.place {
                draft.field(&format!("{path}.{index}.{key}"), field);
                draft.blame(path, field);
            }
        }
    }
}
