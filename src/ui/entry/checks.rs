//! Holds the table of fields against the rules for penalties and against the form, when compiling.

use super::field::{Field, Place};
use super::fields::{GROUPS, LEAVING, TERMS};
use crate::law::{COUNTRIES, Rule, formulas};
use crate::messages::contains;

const _: () = {
    let mut countries = COUNTRIES;
    while let [country, rest @ ..] = countries {
        if let Some(rule) = country.rule {
            check_terms(rule);
        }
        countries = rest;
    }
    let mut rules: &[&Rule] = &formulas::ALL;
    while let [rule, rest @ ..] = rules {
        check_terms(rule);
        rules = rest;
    }
};

/// Fails with the key of a term that no field fills. The day of a notice is the loan's, and needs no field here.
const fn check_terms(rule: &Rule) {
    let mut terms = rule.terms;
    while let [term, rest @ ..] = terms {
        let is_notice = matches!(rule.notice_term, Some(notice) if contains(&[notice.key], term.key));
        let this_term_has_a_field = fills(TERMS, term.key) || fills(LEAVING, term.key);
        assert!(this_term_has_a_field || is_notice, "{}", term.key);
        terms = rest;
    }
}

const fn fills(fields: &[&Field], key: &str) -> bool {
    match fields {
        [] => false,
        [field, rest @ ..] => {
            matches!(field.place, Some(Place::Term(own) | Place::LendersFigure(own)) if contains(&[own], key))
                || fills(rest, key)
        }
    }
}

/// Whether these groups hold as many fields of a request's loan as the table does.
pub const fn hold_whole_loan(groups: &[&[&Field]]) -> bool {
    count_loan_keys(groups) == count_loan_keys(GROUPS)
}

const fn count_loan_keys(mut groups: &[&[&Field]]) -> usize {
    let mut count = 0;
    while let [group, later @ ..] = groups {
        let mut fields = *group;
        while let [field, rest @ ..] = fields {
            count += matches!(field.place, Some(Place::Loan(_))) as usize;
            fields = rest;
        }
        groups = later;
    }
    count
}
