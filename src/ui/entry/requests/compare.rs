//! The request that sets offers against each other.

use super::loan::{about_loan, repayment};
use super::{circumstances, right, setting};
use crate::ui::entry::fields::{
    AMOUNT, COMPARE_FOR, COUNTRY, OFFER_COUNT, OFFER_DETAIL_FIELDS, OFFER_FIELDS, SAVINGS_RETURN, SHARED_BUDGET,
    SHARED_INSTALMENT,
};
use crate::ui::entry::{Draft, Entry, Field, Form};

pub fn offer_count(form: &Form) -> usize {
    form.text(OFFER_COUNT).parse().unwrap_or(2).min(OFFER_FIELDS.len())
}

/// A buyer has no loan yet. The lowest rate stands for it and sets the instalment, which a dearer offer then leaves alone.
fn about_new_loan(form: &Form) -> Draft<'_> {
    let rate = |[_, field, ..]: &[&'static Field; 4]| match form.read(field) {
        Ok(Some(Entry::Number(rate))) => rate,
        _ => f64::INFINITY,
    };
    let lowest = OFFER_FIELDS[..offer_count(form)].iter().min_by(|one, other| rate(one).total_cmp(&rate(other)));
    let [fix, rate, ..] = lowest.unwrap_or(&OFFER_FIELDS[0]);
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
        offer(&mut draft, index, is_follow_on);
    }
    draft
}

fn offer(draft: &mut Draft, index: usize, is_follow_on: bool) {
    let ([fix, rate, fees, allowance], [costs, disagio, lender, second @ ..]) =
        (OFFER_FIELDS[index], OFFER_DETAIL_FIELDS[index]);
    let mut path = format!("offers.{index}");
    if second.iter().any(|field| draft.form.has(field)) {
        for (key, field) in ["amount", "rate_pct", "fixed_years"].into_iter().zip(second) {
            draft.required(&format!("{path}.parts.1.{key}"), field);
        }
        path += ".parts.0";
    }
    let at = |key: &str| format!("{path}.{key}");
    draft.required(&at("fixed_years"), fix);
    draft.required(&at("rate_pct"), rate);
    for (key, field) in [("fees", fees), ("allowance_pct", allowance), ("costs", costs), ("disagio_pct", disagio)] {
        draft.optional(&at(key), field);
    }
    if is_follow_on && draft.choice(lender) == "same" {
        draft.put(&at("same_lender"), true.into());
    }
}
