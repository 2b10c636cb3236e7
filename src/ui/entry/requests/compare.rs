//! The request that sets offers against each other.

use super::loan::{about_loan, repayment};
use super::{circumstances, right, setting};
use crate::ui::entry::fields::{
    AMOUNT, COMPARE_FOR, COUNTRY, OFFER_COUNT, OFFER_FIX, OFFER_LIST, OFFER_RATE, SAVINGS_RETURN, SHARED_BUDGET,
    SHARED_INSTALMENT,
};
use crate::ui::entry::{Draft, Entry, Field, Form, Place};

pub fn offer_count(form: &Form) -> usize {
    form.text(OFFER_COUNT).parse().unwrap_or(2).min(OFFER_LIST.most)
}

/// A buyer has no loan yet. The lowest rate stands for it and sets the instalment, which a dearer offer then leaves alone.
fn about_new_loan(form: &Form) -> Draft<'_> {
    let rate = |&row: &usize| match form.read(OFFER_RATE.in_row(row)) {
        Ok(Some(Entry::Number(rate))) => rate,
        _ => f64::INFINITY,
    };
    let lowest = (0..offer_count(form)).min_by(|one, other| rate(one).total_cmp(&rate(other))).unwrap_or(0);
    let [fix, rate] = [OFFER_FIX, OFFER_RATE].map(|column| column.in_row(lowest));
    let mut draft = Draft::new("compare", form);
    for (path, field) in
        [("country", COUNTRY), ("loan.amount", AMOUNT), ("loan.rate_pct", rate), ("loan.fixed_years", fix)]
    {
        draft.required(path, field);
    }
    draft.put("loan.paid_out", form.today.to_string().into());
    repayment(&mut draft, "loan", 0);
    draft
}

pub fn compare(form: &Form) -> Draft<'_> {
    let mut draft = if form.is(COMPARE_FOR, "new") { about_new_loan(form) } else { about_loan("compare", form) };
    let is_follow_on = draft.choice(COMPARE_FOR) == "fix_end";
    if is_follow_on {
        draft.optional("starts", COMPARE_FOR);
    }
    right(&mut draft);
    setting(&mut draft);
    circumstances(&mut draft);
    draft.choice(OFFER_COUNT);
    draft.optional("instalment", SHARED_INSTALMENT);
    if draft.optional("borrower.yearly_budget", SHARED_BUDGET) {
        draft.optional("borrower.savings_return_pct", SAVINGS_RETURN);
    }
    for index in 0..offer_count(form) {
        offer(&mut draft, index);
    }
    draft
}

fn offer(draft: &mut Draft, row: usize) {
    let is_second = |field: &Field| matches!(field.place, Some(Place::SecondPart(_)));
    let has_parts = OFFER_LIST.row(0, row).any(|field| is_second(field) && draft.form.has(field));
    for field in OFFER_LIST.row(0, row) {
        match field.place {
            Some(Place::Row(key)) if has_parts => draft.field(&format!("offers.{row}.parts.0.{key}"), field),
            Some(Place::Row(key)) => draft.field(&format!("offers.{row}.{key}"), field),
            Some(Place::SecondPart(key)) if has_parts => draft.field(&format!("offers.{row}.parts.1.{key}"), field),
            _ => {}
        }
    }
}
