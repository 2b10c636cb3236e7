//! How fast a loan is repaid, and how that changes.

use super::loan::{MOST_EUROS, day_within};
use crate::contract::{Cents, Change, Loan, Repayment, Schedule};
use crate::question::json::{Field, Fields};
use crate::question::{Reason, Refusal};

const MOST_TERM_YEARS: f64 = 100.0;

/// The pace as the contract states it, which gives the instalment once the rate is known.
pub struct Plan<'a> {
    is_annuity: bool,
    pace: Pace<'a>,
}

enum Pace<'a> {
    InitialShare(f64),
    Instalment(Cents, Field<'a>),
    Term(i32),
}

impl<'a> Plan<'a> {
    /// Also fills in what does not depend on the rate.
    pub fn read(of_loan: &Fields<'a>, loan: &mut Loan) -> Result<Self, Refusal> {
        let fields = of_loan.at("repayment").required()?.object()?;
        let kinds: [(&str, &[&str]); 4] = [
            ("annuity", &["initial_pct", "instalment", "term_years"]),
            ("linear", &["initial_pct", "term_years"]),
            ("interest_only", &[]),
            ("savings", &["instalment", "term_years"]),
        ];
        let (keys, kind) = (fields.at("type").choice(&kinds)?, fields.at("type").text()?);
        fields.only(&["type", &keys.join(" ")])?;
        let pace = match if keys.is_empty() { "" } else { fields.one_of(keys)? } {
            "" => Pace::InitialShare(0.0),
            key @ "initial_pct" => Pace::InitialShare(fields.at(key).number(0.0..=100.0)? / 100.0),
            key @ "instalment" => {
                Pace::Instalment(Cents::from_euros(fields.at(key).number(0.0..=MOST_EUROS)?), fields.at(key))
            }
            key => Pace::Term(in_periods(&fields.at(key), fields.at(key).years_as_months(MOST_TERM_YEARS)?, loan)?),
        };
        loan.term_months = if let Pace::Term(months) = pace { Some(months) } else { None };
        loan.has_stated_instalment = matches!(pace, Pace::Instalment(..));
        loan.is_savings_mortgage = kind == "savings";

        let free = of_loan.at("interest_only_months");
        let most = loan.term_months.map_or(480, |months| months - loan.due.period);
        loan.interest_only_months = in_periods(&free, free.whole_or(0, 0..=most as u64)? as i32, loan)?;
        if keys.is_empty() && loan.interest_only_months > 0 {
            return Err(
                free.refuse(Reason::new("never_repaid", "cannot be given for a loan that is interest-only throughout"))
            );
        }
        Ok(Self { is_annuity: matches!(kind, "annuity" | "savings"), pace })
    }

    pub fn at(&self, loan: &Loan, rate: f64) -> Loan {
        let (amount, period) = (loan.amount, loan.due.period);
        let repayment = match self.pace {
            Pace::InitialShare(share) if self.is_annuity => {
                Repayment::Annuity { instalment: amount.times(period).monthly(rate + share) }
            }
            Pace::InitialShare(share) => Repayment::Linear { principal: amount.times(period).monthly(share) },
            Pace::Instalment(instalment, _) => Repayment::Annuity { instalment },
            Pace::Term(months) if self.is_annuity => {
                Repayment::annuity_over(amount, rate, months - loan.interest_only_months, period)
            }
            Pace::Term(months) => {
                let count = (months - loan.interest_only_months) / period;
                Repayment::Linear { principal: Cents::from_euros(amount.euros() / f64::from(count)) }
            }
        };
        Loan { rate, repayment, ..loan.clone() }
    }

    pub fn check(&self, loan: &Loan, owed: Cents) -> Result<(), Refusal> {
        match &self.pace {
            Pace::Instalment(_, field) => {
                read_instalment(field, owed.times(loan.due.period).monthly(loan.rate)).map(drop)
            }
            _ => Ok(()),
        }
    }
}

fn in_periods(field: &Field, months: i32, loan: &Loan) -> Result<i32, Refusal> {
    if months % loan.due.period == 0 {
        return Ok(months);
    }
    Err(field.refuse(
        Reason::new("whole_periods", "must come to a whole number of instalments, one every {} months")
            .with(&loan.due.period),
    ))
}

pub fn read_changes(field: &Field, loan: &mut Loan) -> Result<(), Refusal> {
    let listed = field.optional(|field| field.list(0..=100))?.unwrap_or_default();
    if matches!(loan.repayment, Repayment::Linear { principal } if principal > Cents(0)) && !listed.is_empty() {
        return Err(field.refuse(Reason::new(
            "linear_instalment",
            "cannot be given for a linear loan, whose instalment falls each time",
        )));
    }
    let mut instalments = Vec::new();
    for change in listed {
        let change = change.object_of("date instalment")?;
        let (date, period) = (change.at("date"), loan.due.period);
        let day = day_within(&date, date.day()?, loan.paid_out..=loan.fix_ends())?;
        let month = (loan.month_from(day).max(1) + period - 1) / period * period;
        if loan.changes.iter().any(|earlier| earlier.month == month) {
            return Err(date.refuse(
                Reason::new("change_twice", "changes the instalment of {} a second time").with(&loan.due_date(month)),
            ));
        }
        loan.changes.push(Change { month, instalment: read_instalment(&change.at("instalment"), Cents(0))? });
        instalments.push(change.at("instalment"));
    }
    if !instalments.is_empty() {
        let schedule = Schedule::new(loan);
        for (change, field) in loan.changes.iter().zip(&instalments) {
            read_instalment(field, schedule.balance(change.month - 1).times(loan.due.period).monthly(loan.rate))?;
        }
    }
    Ok(())
}

pub fn read_instalment(field: &Field, interest: Cents) -> Result<Cents, Refusal> {
    let instalment = Cents::from_euros(field.number(0.0..=MOST_EUROS)?);
    if instalment < interest {
        let reason = Reason::new("below_interest", "must at least cover the interest of {}");
        return Err(field.refuse(reason.with(&interest.euros())));
    }
    Ok(instalment)
}
