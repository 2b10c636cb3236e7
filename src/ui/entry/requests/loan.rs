//! The loan in a request: one `loan`, or its `parts`.

use serde::de::DeserializeOwned;

use super::terms::{allowance_right, averaging, has_allowance, penalty};
use crate::json::Json;
use crate::question::request::bauspar::{BausparSpec, RunningBausparSpec};
use crate::question::request::later::{Later, Tagged};
use crate::question::request::loan::{ExtraSpec, LoanSpec};
use crate::question::request::parts::{LoansSpec, PartSpec};
use crate::question::request::path;
use crate::question::request::rate_changes::RateChangeSpec;
use crate::question::request::repayment::{ChangeSpec, RepaymentSpec};
use crate::question::request::setting::SettingSpec;
use crate::question::values::List;
use crate::ui::entry::draft::{Draft, at};
use crate::ui::entry::field::{self, Field};
use crate::ui::entry::fields::{
    ALLOWANCE, BAUSPAR_FEE, BAUSPAR_INSTALMENT, BAUSPAR_LOAN_RATE, BAUSPAR_MINIMUM, BAUSPAR_SAVED, BAUSPAR_SAVED_ON,
    BAUSPAR_SAVING, BAUSPAR_SAVINGS_RATE, CHANGE_DATE, CHANGE_INSTALMENT, CHANGE_LIST, COUNTRY, EXTRA_AMOUNT,
    EXTRA_DATE, EXTRA_LIST, FIX, FIX_ENDS, INITIAL, INSTALMENT, LoanReader, PART_COUNT, RATE_CHANGE_BALANCE,
    RATE_CHANGE_DATE, RATE_CHANGE_LIST, RATE_CHANGE_RATE, REPAYMENT, SHARED_ALLOWANCE, TERM, read_loan,
};
use crate::ui::entry::form::Form;
use crate::ui::entry::keys::fields_of_part;
use crate::ui::message::key;

/// What a further part states for itself where it has an allowance of its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OwnTerms {
    None,
    /// The part states its penalty, with the lender's figures if the request is about the day of repayment.
    Penalty {
        is_that_day: bool,
    },
    /// The part states its penalty in the same way, and the rate that its lender would average it to.
    Switch {
        is_that_day: bool,
    },
    AllowanceRight,
}

/// The day and the country, which every request states.
pub(super) fn day_and_country<Model: Default>(draft: &mut Draft) -> SettingSpec<Model> {
    let mut setting = SettingSpec { as_of: Some(draft.form.today), ..SettingSpec::default() };
    draft.required(at!(setting.country), COUNTRY);
    setting
}

/// The loan on the form, on its day and in its country.
pub(super) fn loans<Model: Default>(draft: &mut Draft, own_terms: OwnTerms) -> LoansSpec<Model> {
    let mut loans = LoansSpec { setting: day_and_country(draft), ..LoansSpec::default() };
    draft.choice(PART_COUNT);
    let count = draft.form.part_count();
    if count == 1 {
        draft.make(at!(loans.loan), |draft| loan(draft, 0));
        return loans;
    }
    draft.make(at!(loans.parts), |draft| {
        let parts = (0..count).filter_map(|index| draft.under(index, |draft| part(draft, index, own_terms)));
        Some(List(parts.map(Later::from).collect())).into()
    });
    if own_terms != OwnTerms::None {
        draft.field(at!(loans.shared_allowance), SHARED_ALLOWANCE);
    }
    loans
}

fn part(draft: &mut Draft, index: usize, own_terms: OwnTerms) -> Option<PartSpec> {
    let loan = loan(draft, index);
    let (mut own_penalty, mut right) = (None, Tagged::default());
    match own_terms {
        _ if index == 0 || !draft.form.has(ALLOWANCE.of(index)) => {}
        OwnTerms::Penalty { is_that_day } | OwnTerms::Switch { is_that_day } if has_allowance(draft.form) => {
            own_penalty = draft.under(path!(PartSpec: penalty), |draft| penalty(draft, index, is_that_day));
        }
        OwnTerms::AllowanceRight => right = draft.under(path!(PartSpec: right), |draft| allowance_right(draft, index)),
        OwnTerms::Penalty { .. } | OwnTerms::Switch { .. } | OwnTerms::None => {}
    }
    let is_switch = matches!(own_terms, OwnTerms::Switch { .. });
    let averaging =
        is_switch.then(|| draft.under(path!(PartSpec: averaging), |draft| averaging(draft, index))).flatten();
    Some(PartSpec { penalty: own_penalty, right, averaging, ..loan?.into() })
}

/// Reads each field of the loan from the form's part with this index.
struct PartReader<'a, 'form> {
    draft: &'a mut Draft<'form>,
    part: usize,
}

impl LoanReader for PartReader<'_, '_> {
    fn read<T: DeserializeOwned>(&mut self, field: &'static Field) -> Option<T> {
        let (draft, fix, end) = (&mut *self.draft, FIX.of(self.part), FIX_ENDS.of(self.part));
        if ![FIX, FIX_ENDS].contains(&field) || !draft.form.asks(fix) || !draft.form.states_end_of_fix(self.part) {
            return draft.placed(field.of(self.part));
        }
        if draft.form.has(end) {
            draft.complain(end, key!("misread.end_twice"));
        }
        // The field for the years holds the end instead.
        draft.under(field.place?.key(), |draft| {
            let value = if field == FIX { Json::Null } else { draft.entry(fix, true)? };
            draft.convert(&value)
        })
    }
}

fn loan(draft: &mut Draft, part: usize) -> Option<LoanSpec> {
    draft.in_order(&Vec::from_iter(fields_of_part(part)), |draft| {
        let repayment = draft.under(path!(LoanSpec: repayment), |draft| repayment(draft, part));
        let extras = filled_rows(draft, EXTRA_LIST, part, |draft, row| {
            let date = draft.placed(EXTRA_DATE.of(part).in_row(row));
            let amount = draft.placed(EXTRA_AMOUNT.of(part).in_row(row));
            Some(ExtraSpec { date: date?, amount: amount? })
        });
        let changes = filled_rows(draft, CHANGE_LIST, part, |draft, row| {
            let date = draft.placed(CHANGE_DATE.of(part).in_row(row));
            let instalment = draft.placed(CHANGE_INSTALMENT.of(part).in_row(row));
            Some(ChangeSpec { date: date?, instalment: instalment? })
        });
        let rate_changes = filled_rows(draft, RATE_CHANGE_LIST, part, |draft, row| {
            let rate_pct = draft.placed(RATE_CHANGE_RATE.of(part).in_row(row));
            let date = draft.placed(RATE_CHANGE_DATE.of(part).in_row(row));
            let balance_below = draft.placed(RATE_CHANGE_BALANCE.of(part).in_row(row));
            draft.note_source(RATE_CHANGE_DATE.of(part).in_row(row));
            Some(RateChangeSpec { rate_pct: rate_pct?, date: date?, balance_below: balance_below? })
        });
        let reader = &mut PartReader { draft, part };
        read_loan(reader, repayment, extras.map(List), changes.map(List), rate_changes.map(List))
    })
}

/// The entries of a list, one for each row that is not empty. A refusal of the whole list is shown at the last field.
fn filled_rows<T>(
    draft: &mut Draft,
    list: &'static field::List,
    part: usize,
    entry: impl Fn(&mut Draft, usize) -> Option<T>,
) -> Option<Vec<T>> {
    let form = draft.form;
    let filled = form.filled_rows(list, part);
    let mut entries = Vec::new();
    draft.under(list.place, |draft| {
        for (index, row) in filled.enumerate() {
            entries.extend(draft.under(index, |draft| entry(draft, row)));
            list.row(part, row).for_each(|field| draft.note_source(field));
        }
    });
    (!entries.is_empty()).then_some(entries)
}

/// The field that says how fast a part is repaid, unless nothing is.
pub fn repayment_field(form: &Form, part: usize) -> Option<&'static Field> {
    match form.text(REPAYMENT.of(part)).as_str() {
        "instalment" => Some(INSTALMENT.of(part)),
        "term" | "linear" | "savings" => Some(TERM.of(part)),
        "interest_only" | "bauspar" => None,
        _ => Some(INITIAL.of(part)),
    }
}

/// A Bauspar contract from its fields, in the order of [`BausparSpec`].
pub(super) fn bauspar(draft: &mut Draft, fields: [&'static Field; 6]) -> Option<BausparSpec> {
    let [saving, savings_rate_pct, fee, loan_rate_pct, instalment, minimum_pct] = fields;
    let (saving, savings_rate_pct, fee) = (draft.placed(saving), draft.placed(savings_rate_pct), draft.placed(fee));
    let (loan_rate_pct, instalment) = (draft.placed(loan_rate_pct), draft.placed(instalment));
    let minimum_pct = draft.placed(minimum_pct);
    Some(BausparSpec {
        saving: saving?,
        savings_rate_pct: savings_rate_pct?,
        fee: fee?,
        loan_rate_pct: loan_rate_pct?,
        instalment: instalment?,
        minimum_pct: minimum_pct?,
    })
}

fn running_bauspar(draft: &mut Draft, part: usize) -> Option<RunningBausparSpec> {
    let fields =
        [BAUSPAR_SAVING, BAUSPAR_SAVINGS_RATE, BAUSPAR_FEE, BAUSPAR_LOAN_RATE, BAUSPAR_INSTALMENT, BAUSPAR_MINIMUM];
    let contract = bauspar(draft, fields.map(|field| field.of(part)));
    let (saved, saved_on) = (draft.placed(BAUSPAR_SAVED.of(part)), draft.placed(BAUSPAR_SAVED_ON.of(part)));
    Some(RunningBausparSpec { contract: contract?, saved: saved?, saved_on: saved_on? })
}

pub(super) fn repayment(draft: &mut Draft, part: usize) -> Tagged<RepaymentSpec> {
    let kind = draft.choice(REPAYMENT.of(part));
    if kind == "bauspar" {
        draft.note_source(REPAYMENT.of(part));
        return running_bauspar(draft, part)
            .map(|contract| RepaymentSpec::Bauspar(contract).into())
            .unwrap_or_default();
    }
    let (mut initial_pct, mut instalment, mut term_years) = Default::default();
    match repayment_field(draft.form, part) {
        None => return RepaymentSpec::InterestOnly {}.into(),
        Some(field) if field.is_among(&[INITIAL]) => initial_pct = draft.placed(field).unwrap_or_default(),
        Some(field) if field.is_among(&[INSTALMENT]) => instalment = draft.placed(field).unwrap_or_default(),
        Some(field) => term_years = draft.placed(field).unwrap_or_default(),
    }
    Tagged::from(match kind.as_str() {
        "linear" => RepaymentSpec::Linear { initial_pct, term_years },
        "savings" => RepaymentSpec::Savings { instalment, term_years },
        _ => RepaymentSpec::Annuity { initial_pct, instalment, term_years },
    })
}
