//! Holds the table of fields against the words, the rules for penalties and the form, when compiling.

use super::field::{Field, Kind, Place};
use super::fields::{GROUPS, LEAVING, TERMS};
use crate::law::{COUNTRIES, Rule, formulas};
use crate::messages::{contains, stop_build};
use crate::ui::message::{Key, count_under, takes_exactly};

/// A `for` over a slice, which a constant cannot have.
macro_rules! for_each {
    ($item:ident in $items:expr => $body:block) => {
        let mut rest: &[_] = $items;
        while let [$item, later @ ..] = rest {
            $body
            rest = later;
        }
    };
}

const _: () = {
    for_each!(group in GROUPS => {
        for_each!(field in group => {
            if field.is_shown {
                check_words(field);
            }
        });
    });
    for_each!(country in COUNTRIES => {
        if let Some(rule) = country.rule {
            check_terms(rule);
        }
    });
    for_each!(rule in &formulas::ALL => {
        check_terms(rule);
    });
};

/// A field needs its label, its hint, the name of its rows, and names for its options and for no others.
const fn check_words(field: &Field) {
    let name = field.name;
    if Key::find(&["field.", name]).is_none() {
        stop_build(&["www/i18n has no field.", name]);
    }
    if Key::find(&["hint.", name]).is_some() != field.has_hint {
        stop_build(&["www/i18n must have hint.", name, " unless the field says .no_hint(), and only then"]);
    }
    if let Some(list) = field.list
        && !takes_exactly(list.name, &["number"])
    {
        stop_build(&["www/i18n has no message ", list.name, " with the value {number}"]);
    }
    let options: &[&str] = if let Kind::Choice(options) = field.kind { options } else { &[] };
    for_each!(option in options => {
        if Key::find(&["option.", name, ".", option]).is_none() {
            stop_build(&["www/i18n has no option.", name, ".", option]);
        }
    });
    if count_under(["option.", name]) != options.len() {
        stop_build(&["www/i18n has more under option.", name, " than the field's choice, or law::COUNTRIES, lists"]);
    }
}

/// Each term of a rule needs a field that fills it. The day of a notice is the loan's, and needs none here.
const fn check_terms(rule: &Rule) {
    for_each!(term in rule.terms => {
        let mut is_filled = matches!(rule.notice_term, Some(notice) if contains(&[notice.key], term.key));
        for_each!(field in TERMS => {
            is_filled |= matches!(field.place, Some(Place::Term(key)) if contains(&[key], term.key));
        });
        for_each!(field in LEAVING => {
            is_filled |= matches!(field.place, Some(Place::LendersFigure(key)) if contains(&[key], term.key));
        });
        if !is_filled {
            stop_build(&[term.key, " needs a line in fields.rs: a Term in TERMS, or a LendersFigure in LEAVING"]);
        }
    });
}

/// Each field of a request's loan must stand in one of the lists that the form shows.
pub const fn check_loan_is_shown(lists: &[&[&Field]]) {
    for_each!(group in GROUPS => {
        for_each!(field in group => {
            if matches!(field.place, Some(Place::Loan(_))) && !is_listed(field, lists) {
                stop_build(&["the field ", field.name, " is in none of the lists of loan_form.rs"]);
            }
        });
    });
}

const fn is_listed(wanted: &Field, lists: &[&[&Field]]) -> bool {
    for_each!(list in lists => {
        for_each!(field in list => {
            if contains(&[field.name], wanted.name) {
                return true;
            }
        });
    });
    false
}
