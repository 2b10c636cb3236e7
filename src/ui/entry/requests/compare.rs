//! The request that sets offers against each other.

use serde::de::DeserializeOwned;

use super::loan::{OwnTerms, bauspar, day_and_country, loans, repayment};
use super::setting::{assumptions, plans, taxpayer};
use super::terms::right;
use crate::json::Json;
use crate::question::compare::{CompareRequest, Starts};
use crate::question::request::later::Later;
use crate::question::request::loan::LoanSpec;
use crate::question::request::offers::{LoanOfferSpec, PackagePartSpec, PackageSpec, TermsSpec};
use crate::question::request::parts::{LoansSpec, Saver};
use crate::question::request::path;
use crate::question::values::List;
use crate::ui::entry::ask::Ask;
use crate::ui::entry::draft::{Draft, at};
use crate::ui::entry::field::{Field, Place};
use crate::ui::entry::fields::{
    AMOUNT, COMPARE_FOR, EXTRA_DATE, EXTRA_LIST, FIX, INITIAL, INSTALMENT, LoanReader, OFFER_ALLOWANCE,
    OFFER_BAUSPAR_FEE, OFFER_COSTS, OFFER_COUNT, OFFER_DISAGIO, OFFER_FEES, OFFER_FIX, OFFER_LENDER, OFFER_LIST,
    OFFER_LOAN_INSTALMENT, OFFER_LOAN_RATE, OFFER_MINIMUM, OFFER_RATE, OFFER_SAVING, OFFER_SAVINGS_RATE,
    OFFER_SECOND_AMOUNT, OFFER_SECOND_FIX, OFFER_SECOND_RATE, PAID_OUT, RATE, REPAYMENT, SAVINGS_RETURN, SHARED_BUDGET,
    SHARED_INSTALMENT, TERM, YEARLY_EXTRA, read_loan,
};
use crate::ui::entry::form::Form;
use crate::ui::entry::read::Entry;

pub fn offer_count(form: &Form) -> usize {
    form.text(OFFER_COUNT).parse().unwrap_or(2).min(OFFER_LIST.most)
}

/// Whether the old loan has extra repayments each year or planned ahead, which the offers count only as spare money.
pub fn leaves_out_extras(form: &Form) -> bool {
    let is_planned =
        |part, row| matches!(form.read(EXTRA_DATE.of(part).in_row(row)), Ok(Some(Entry::Day(day))) if day > form.today);
    let has_extras =
        |part| form.has(YEARLY_EXTRA.of(part)) || form.filled_rows(EXTRA_LIST, part).any(|row| is_planned(part, row));
    !form.is(COMPARE_FOR, "new") && !form.has(SHARED_BUDGET) && (0..form.part_count()).any(has_extras)
}

pub fn compare(form: &Form) -> Ask<CompareRequest> {
    let mut draft = Draft::new(form);
    let loans = if form.is(COMPARE_FOR, "new") { new_loan(&mut draft) } else { loans(&mut draft, OwnTerms::None) };
    let mut request =
        CompareRequest { loans, offers: List(Vec::new()), instalment: None, borrower: None, starts: None };
    if draft.choice(COMPARE_FOR) == "fix_end" {
        draft.make(at!(request.starts), |draft| {
            draft.note_source(COMPARE_FOR);
            Some(Starts::FixEnd)
        });
    }
    right(&mut draft, &mut request.loans.setting);
    assumptions(&mut draft, &mut request.loans.setting);
    draft.make(at!(request.borrower), |draft| {
        let mut borrower = Saver { taxpayer: taxpayer(draft), ..Saver::default() };
        draft.optional(at!(borrower.yearly_budget), SHARED_BUDGET);
        if form.has(SHARED_BUDGET) {
            draft.optional(at!(borrower.savings_return_pct), SAVINGS_RETURN);
        }
        Some(borrower)
    });
    plans(&mut draft, &mut request.loans.setting);
    draft.choice(OFFER_COUNT);
    draft.optional(at!(request.instalment), SHARED_INSTALMENT);
    draft.make(at!(request.offers), |draft| {
        let offers = (0..offer_count(form)).filter_map(|row| draft.under(row, |draft| offer(draft, row)));
        List(offers.map(Later::from).collect())
    });
    draft.finish(request)
}

/// The loan of a buyer, who has none yet. The lowest rate stands for it and sets the instalment, which a dearer offer
/// then leaves alone.
fn new_loan(draft: &mut Draft) -> LoansSpec {
    let form = draft.form;
    let rate = |&row: &usize| match form.read(OFFER_RATE.in_row(row)) {
        Ok(Some(Entry::Number(rate))) => rate,
        _ => f64::INFINITY,
    };
    let lowest = (0..offer_count(form)).min_by(|one, other| rate(one).total_cmp(&rate(other))).unwrap_or(0);
    let mut loans = LoansSpec { setting: day_and_country(draft), ..LoansSpec::default() };
    draft.make(at!(loans.loan), |draft| {
        let (rate, fix) = (OFFER_RATE.in_row(lowest), OFFER_FIX.in_row(lowest));
        draft.in_order(&[AMOUNT, rate, fix, REPAYMENT, INITIAL, INSTALMENT, TERM], |draft| {
            let repayment = draft.under(path!(LoanSpec: repayment), |draft| repayment(draft, 0));
            read_loan(&mut NewLoan { draft, rate, fix }, repayment, None, None, None)
        })
    });
    loans
}

/// Reads a loan that is paid out today at an offer's rate and fix, and has no further terms.
struct NewLoan<'a, 'form> {
    draft: &'a mut Draft<'form>,
    rate: &'static Field,
    fix: &'static Field,
}

impl LoanReader for NewLoan<'_, '_> {
    fn read<T: DeserializeOwned>(&mut self, field: &'static Field) -> Option<T> {
        let stand_ins = [(AMOUNT, AMOUNT), (RATE, self.rate), (FIX, self.fix)];
        self.draft.under(field.place?.key(), |draft| {
            let value = match stand_ins.into_iter().find(|(own, _)| *own == field) {
                Some((_, stand_in)) => draft.entry(stand_in, true)?,
                None if field == PAID_OUT => Json::of(&draft.form.today),
                None => Json::Null,
            };
            draft.convert(&value)
        })
    }
}

fn offer(draft: &mut Draft, row: usize) -> Option<LoanOfferSpec> {
    let mut second_part = OFFER_LIST.row(0, row).filter(|field| matches!(field.place, Some(Place::SecondPart(_))));
    if !second_part.any(|field| draft.form.has(field)) {
        return terms(draft, row).map(LoanOfferSpec::Single);
    }
    draft.under(path!(PackageSpec: parts), |draft| {
        let first = draft.under(0, |draft| terms(draft, row));
        let second = draft.under(1, |draft| second_terms(draft, row));
        let parts = List(vec![PackagePartSpec { amount: Later::default(), terms: first? }, second?]);
        Some(LoanOfferSpec::Package(PackageSpec { parts }))
    })
}

fn terms(draft: &mut Draft, row: usize) -> Option<TermsSpec> {
    let fixed_years = draft.placed(OFFER_FIX.in_row(row));
    let rate_pct = draft.placed(OFFER_RATE.in_row(row));
    let fees = draft.placed(OFFER_FEES.in_row(row));
    let allowance_pct = draft.placed(OFFER_ALLOWANCE.in_row(row));
    let costs = draft.placed(OFFER_COSTS.in_row(row));
    let disagio_pct = draft.placed(OFFER_DISAGIO.in_row(row));
    let same_lender = draft.placed(OFFER_LENDER.in_row(row));
    let contract =
        [OFFER_SAVING, OFFER_SAVINGS_RATE, OFFER_BAUSPAR_FEE, OFFER_LOAN_RATE, OFFER_LOAN_INSTALMENT, OFFER_MINIMUM]
            .map(|column| column.in_row(row));
    let bauspar = match contract.iter().any(|field| draft.form.has(field)) {
        true => Some(draft.under(path!(TermsSpec: bauspar), |draft| bauspar(draft, contract))?),
        false => None,
    };
    Some(TermsSpec {
        bauspar,
        rate_pct: rate_pct?,
        fixed_years: fixed_years?,
        fees: fees?,
        costs: costs?,
        disagio_pct: disagio_pct?,
        allowance_pct: allowance_pct?,
        same_lender: same_lender?,
    })
}

fn second_terms(draft: &mut Draft, row: usize) -> Option<PackagePartSpec> {
    let amount = draft.placed(OFFER_SECOND_AMOUNT.in_row(row));
    let rate_pct = draft.placed(OFFER_SECOND_RATE.in_row(row));
    let fixed_years = draft.placed(OFFER_SECOND_FIX.in_row(row));
    let terms = TermsSpec { rate_pct: rate_pct?, fixed_years: fixed_years?, ..TermsSpec::default() };
    Some(PackagePartSpec { amount: amount?, terms })
}
