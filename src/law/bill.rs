//! A penalty worked out step by step, so that a borrower can check the lender's.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::names::{Note, StepName};
use crate::calendar::Day;
use crate::contract::Notice;
use crate::math::{euros, percent, round};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Step {
    pub name: String,
    pub value: f64,
    /// The unit of the figure: `eur` (in the loan's currency), `pct` or `months`.
    pub unit: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Bill {
    /// The penalty. It is negative where Danish bonds can be bought back under par.
    pub amount: f64,
    pub low: f64,
    pub high: f64,
    /// Whether the law sets no limit, so that the contract may ask for more than `high`.
    pub is_open_ended: bool,
    /// The part of the repayment that the penalty is charged on.
    pub base: f64,
    pub comparison_rate_pct: Option<f64>,
    pub horizon: Option<Day>,
    /// In Germany, the amount by the method that was not asked for.
    pub other_method: Option<f64>,
    /// What a notice that has not been given yet would make of the bill, where it would cut it.
    pub with_notice: Option<WithNotice>,
    /// Whether the law gives a right to repay for this cause.
    pub has_right: bool,
    /// In Germany, the last day before a claim to have the penalty paid back may be time-barred.
    pub reclaim_by: Option<Day>,
    pub steps: Vec<Step>,
    pub notes: Vec<String>,
    /// Whether steps and notes are left out, as a valuation asks for thousands of charges.
    #[serde(skip)]
    pub(crate) is_quiet: bool,
    /// Whether the penalty is probably not due: the amount is nil, and the charge is the top of the range.
    #[serde(skip)]
    pub(crate) is_usually_waived: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct WithNotice {
    pub notice: Notice,
    pub amount: f64,
    pub saves: f64,
}

impl Bill {
    /// A new bill, whose range is empty until an amount is included in it.
    pub(super) fn open(is_quiet: bool) -> Self {
        Self { has_right: true, low: f64::INFINITY, high: f64::NEG_INFINITY, is_quiet, ..Self::default() }
    }

    fn step(&mut self, StepName(name): StepName, value: f64, unit: &str) {
        if !self.is_quiet {
            self.steps.push(Step { name: name.into(), value, unit: unit.into() });
        }
    }

    /// Shows an amount of money, and passes it on.
    pub(super) fn money(&mut self, name: StepName, value: f64) -> f64 {
        self.step(name, euros(value), "eur");
        value
    }

    pub(super) fn rate(&mut self, name: StepName, value: f64) -> f64 {
        self.step(name, percent(value), "pct");
        value
    }

    pub(super) fn months(&mut self, name: StepName, value: f64) -> f64 {
        self.step(name, round(value, 2), "months");
        value
    }

    pub fn note(&mut self, Note(name): Note) {
        self.add_note(name);
    }

    /// Takes over the notes of another bill.
    pub fn add_notes_of(&mut self, other: &Self) {
        other.notes.iter().for_each(|name| self.add_note(name));
    }

    fn add_note(&mut self, name: &str) {
        if !self.is_quiet && !self.notes.iter().any(|note| note == name) {
            self.notes.push(name.into());
        }
    }

    /// Widens the range to an amount that the bill may also come to.
    pub(super) fn include_in_range(&mut self, amount: f64) {
        (self.low, self.high) = (self.low.min(euros(amount)), self.high.max(euros(amount)));
    }
}
