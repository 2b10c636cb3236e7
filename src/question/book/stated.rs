//! The loan that a row states. An export says some things twice or in other units, where a request says each once.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::columns::*;
use super::dialect::{Dialect, Value};
use crate::calendar::{Day, DayOrMonth};
use crate::json::Json;
use crate::law::{self, Country};
use crate::math::round;
use crate::question::request::later::TAG;
use crate::question::request::loan::LoanSpec;
use crate::refusal::{At, Reason, Refusal};
use crate::spelling::Row;

/// A fix that was counted from signing ends up to this many months sooner than its length from the payout says.
const MOST_MONTHS_TO_PAYOUT: f64 = 36.0;
/// A fix that starts more months than this after the payout is not the loan's first.
const MOST_MONTHS_TO_FIRST_FIX: f64 = 12.0;
/// No mortgage is this small, so such an amount is in thousands.
const LEAST_AMOUNT: f64 = 2000.0;
const DAYS_A_MONTH: f64 = 365.25 / 12.0;

/// What a row does not say, so that it had to be assumed. Later releases may add more.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Assumed {
    Country,
    /// The original amount, which is worked back from the balance.
    Amount,
    /// The day of the balance, which is taken to be today's.
    BalanceOn,
    /// The day on which a renewed German fix was agreed, which is taken to be its first.
    Agreed,
}

pub struct Stated {
    /// The loan as a request holds it.
    pub loan: Json,
    pub allowance_pct: Option<f64>,
    pub assumed: Vec<Assumed>,
}

impl Stated {
    pub fn read(row: &Row, dialect: &Dialect, as_of: Day) -> Result<Self, Refusal> {
        let (mut cells, country) = (Cells(dialect.values(row)?), law::country(&dialect.country(row)));
        cells.convert_units();
        if !dialect.header.is_in_own_names {
            cells.check_scale()?;
        }
        cells.choose_repayment();
        let assumes_agreement = cells.take_start_of_fix(country)?;
        if !dialect.header.is_in_own_names {
            cells.drop_repetitions(country);
        }
        if let Some(day) = dialect.mapping.balance_day().filter(|_| cells.has(BALANCE) && !cells.has(BALANCE_ON)) {
            cells.add(BALANCE_ON, day.to_string().into());
        }
        let gaps = [
            (Assumed::Country, dialect.cell(row, COUNTRY).is_empty() && dialect.choices.country.is_none()),
            (Assumed::Amount, !cells.has(AMOUNT)),
            (Assumed::Agreed, assumes_agreement),
            (Assumed::BalanceOn, cells.has(BALANCE) && !cells.has(BALANCE_ON)),
        ];
        let assumed: Vec<_> = gaps.into_iter().filter(|&(_, is_gap)| is_gap).map(|(gap, _)| gap).collect();
        if assumed.contains(&Assumed::BalanceOn) {
            cells.add(BALANCE_ON, as_of.to_string().into());
        }
        if !cells.has(AMOUNT) && country.is_some_and(has_allowance_in_switch) {
            cells.estimate_amount(as_of, country);
        }
        if let Some(sum) = cells.number(ALLOWANCE).filter(|_| !cells.has(ALLOWANCE_PCT)) {
            let amount = cells.number(AMOUNT).filter(|&amount| amount > 0.0);
            // Without an amount the allowance has no part in a switch, or that would have been estimated.
            amount.into_iter().for_each(|amount| cells.add(ALLOWANCE_PCT, round(100.0 * sum / amount, 6).into()));
        }
        let has_allowance = country.and_then(|country| country.rule?.allowance).is_some();
        let allowance_pct = cells.number(ALLOWANCE_PCT).filter(|_| has_allowance);
        Ok(Self { loan: cells.loan()?, allowance_pct, assumed })
    }
}

/// Whether the penalty for a switch spares a share of the original amount.
fn has_allowance_in_switch(country: &Country) -> bool {
    !country.has_statutory_notice() && country.rule.is_some_and(|rule| rule.allowance.is_some())
}

/// A row's values. A cell that cannot be read is a fault only if it is still there at the end.
struct Cells(Vec<Value>);

impl Cells {
    fn get(&self, field: &str) -> Option<&Result<Json, Reason>> {
        self.0.iter().find(|(column, _)| column.field == field).map(|(_, value)| value)
    }

    fn has(&self, field: &str) -> bool {
        self.get(field).is_some()
    }

    fn value(&self, field: &str) -> &Json {
        self.get(field).and_then(|value| value.as_ref().ok()).unwrap_or(&Json::Null)
    }

    fn number(&self, field: &str) -> Option<f64> {
        self.value(field).number()
    }

    fn add(&mut self, field: &str, value: Json) {
        self.0.extend(Column::named(field).map(|column| (column, Ok(value))));
    }

    /// Drops a field, in whichever unit it is stated.
    fn remove(&mut self, field: &str) {
        self.0.retain(|(column, _)| column.fills() != field);
    }

    fn states(&self, field: &str) -> bool {
        self.0.iter().any(|(column, _)| column.fills() == field)
    }

    fn months_from_payout(&self, field: &str) -> Option<f64> {
        let [start, end] = [PAID_OUT, field].map(|field| self.value(field).read::<DayOrMonth>().ok());
        Some((f64::from(end?.last_day().days_since(start?.last_day())) / DAYS_A_MONTH).round())
    }

    fn convert_units(&mut self) {
        let years = |months: Option<f64>| months.map(|months| round(months / 12.0, 6));
        let instalments = self.number(FREQUENCY).filter(|&count| count > 0.0).unwrap_or(12.0);
        for (field, value) in [
            (FIXED_YEARS, years(self.number(FIXED_MONTHS))),
            (TERM_YEARS, years(self.number(TERM_MONTHS).or(self.months_from_payout(TERM_ENDS)))),
            (INSTALMENT, self.number(YEARLY_INSTALMENT).map(|sum| round(sum / instalments, 2))),
        ] {
            if let Some(value) = self.get(field).cloned().or(value.map(|value| Ok(value.into()))) {
                self.remove(field);
                self.0.extend(Column::named(field).map(|column| (column, value)));
            }
        }
    }

    /// Refuses an amount in thousands, and an instalment that the row's own rates show to be for several months.
    fn check_scale(&self) -> Result<(), Refusal> {
        let Some(amount) = self.number(AMOUNT).filter(|&amount| amount > 0.0) else { return Ok(()) };
        if amount < LEAST_AMOUNT {
            return Err(Reason::new("book_in_thousands", "seems to be in thousands; write the whole sum").at(AMOUNT));
        }
        let months =
            || Some(1200.0 * self.number(INSTALMENT)? / (amount * (self.number(RATE)? + self.number(INITIAL)?)));
        let is_several = |months: f64| [3.0, 6.0, 12.0].iter().any(|several| (months / several - 1.0).abs() < 0.01);
        if !self.has(FREQUENCY) && months().is_some_and(is_several) {
            let message = "seems to be for several months; add a column instalments_a_year";
            return Err(Reason::new("book_not_monthly", message).at(INSTALMENT));
        }
        Ok(())
    }

    /// Counts the fix from its own start, where the row gives one. Notice under a statute counts from a renewal's
    /// agreement, and this returns whether that start had to stand in for it.
    fn take_start_of_fix(&mut self, country: Option<&Country>) -> Result<bool, Refusal> {
        let Some(start) = self.get(FIX_STARTS).cloned().transpose().at(FIX_STARTS)? else { return Ok(false) };
        let start = start.read_strictly::<DayOrMonth>(&[]).at(FIX_STARTS)?.last_day();
        if let Some(years) = self.number(FIXED_YEARS).filter(|years| (0.0..=100.0).contains(years)) {
            if !self.has(FIX_ENDS) {
                let end = start.plus_months((12.0 * years).round() as i32).plus_days(-1);
                self.add(FIX_ENDS, end.to_string().into());
            }
            self.remove(FIXED_YEARS);
        }
        let is_renewed = self.months_from_payout(FIX_STARTS) > Some(MOST_MONTHS_TO_FIRST_FIX);
        let stands_in = is_renewed && !self.has(AGREED) && country.is_some_and(Country::has_statutory_notice);
        if stands_in {
            self.add(AGREED, start.to_string().into());
        }
        Ok(stands_in)
    }

    /// Keeps one figure for how fast the loan is repaid. An instalment is what is paid, so it comes first where the
    /// type of repayment takes one.
    fn choose_repayment(&mut self) {
        let ranking: &[&str] = match self.value(REPAYMENT).text().unwrap_or("annuity") {
            "annuity" if self.has(AMOUNT) => &[INSTALMENT, INITIAL, TERM_YEARS],
            "annuity" => &[INSTALMENT, TERM_YEARS, INITIAL],
            "linear" => &[TERM_YEARS, INITIAL],
            "savings" => &[TERM_YEARS, INSTALMENT],
            // A rate of repayment contradicts this type, and is left to be refused.
            "interest_only" => &[INITIAL],
            _ => return,
        };
        let stated = || ranking.iter().copied().filter(|field| self.states(field));
        let above_nil = stated().find(|field| self.number(field) != Some(0.0));
        let chosen = above_nil.or(stated().next().filter(|_| ranking.len() > 1));
        [INSTALMENT, INITIAL, TERM_YEARS]
            .into_iter()
            .filter(|&field| Some(field) != chosen)
            .for_each(|field| self.remove(field));
    }

    /// Drops what an export fills in for every row, whether or not it adds anything.
    fn drop_repetitions(&mut self, country: Option<&Country>) {
        if !self.has(BALANCE) {
            self.remove(BALANCE_ON);
        }
        if self.has(RATE) {
            self.remove(EFFECTIVE_RATE);
        }
        // A fix that ends long after its length has been renewed, and a notice then counts from that agreement.
        let gap = self
            .months_from_payout(FIX_ENDS)
            .zip(self.number(FIXED_YEARS))
            .map(|(months, years)| months - 12.0 * years);
        let hides_agreement = gap.is_some_and(|gap| gap.abs() > MOST_MONTHS_TO_PAYOUT)
            && country.is_some_and(Country::has_statutory_notice)
            && !self.has(AGREED);
        let is_variable = *self.value(VARIABLE) == Json::Flag(true);
        if is_variable || self.has(FIX_ENDS) && !hides_agreement {
            self.remove(FIXED_YEARS);
        }
        if is_variable {
            self.remove(FIX_ENDS);
        }
    }

    /// States the amount that a request works back from the balance. A loan that has a fault is left to be refused.
    fn estimate_amount(&mut self, as_of: Day, country: Option<&Country>) {
        let keeps_term = country.is_some_and(|country| country.keeps_term);
        if let Ok(loan) = self.loan().and_then(|loan| loan.read::<LoanSpec>()?.resolve(as_of, keeps_term)) {
            self.add(AMOUNT, loan.amount.euros().into());
        }
    }

    fn loan(&self) -> Result<Json, Refusal> {
        let (mut loan, mut repayment, mut kind) = (Vec::new(), Vec::new(), Json::from("annuity"));
        for (column, value) in &self.0 {
            let (field, value) = (column.field.clone(), value.clone().at(column.fills())?);
            match field.as_str() {
                REPAYMENT => kind = value,
                _ if !column.is_of_request() => {}
                _ if column.is_of_repayment => repayment.push((field, value)),
                _ => loan.push((field, value)),
            }
        }
        repayment.insert(0, (TAG.into(), kind));
        loan.push((REPAYMENT.into(), Json::Object(repayment)));
        Ok(Json::Object(loan))
    }
}
