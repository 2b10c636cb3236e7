use std::ops::RangeInclusive;

use crate::calendar::Day;
use crate::contract::{Cents, Loan, Repayment};
use crate::question::json::Field;
use crate::question::{Reason, Refusal};
use crate::valuation::MOST_MONTHS_AHEAD;

pub const MOST_EUROS: f64 = 1e9;
pub const AMOUNTS: RangeInclusive<f64> = 100.0..=MOST_EUROS;
pub const RATES_PCT: RangeInclusive<f64> = 0.0..=25.0;
pub const MOST_FIXED_YEARS: f64 = 40.0;
const MOST_TERM_YEARS: f64 = 100.0;
pub fn read(field: &Field, as_of: Day, usually_keeps_term: bool) -> Result<Loan, Refusal> {
    let fields = field.object_of(
        "amount rate_pct paid_out fixed_years repayment agreed_with_same_lender current_balance balance_on \
         extra_repayments yearly_extra after_extra signed",
    )?;
    let amount = Cents::from_euros(fields.at("amount").number(AMOUNTS)?);
    let rate = fields.at("rate_pct").number(RATES_PCT)? / 100.0;
    let paid_out = fields.at("paid_out").day_or_month()?;
    let fixed_months = fields.at("fixed_years").years_as_months(MOST_FIXED_YEARS)?;
    let owed = Cents::from_euros(fields.at("current_balance").number_or(amount.euros(), 0.0..=amount.euros())?);
    let (repayment, term_months) = read_repayment(&fields.at("repayment").required()?, amount, owed, rate)?;
    let mut loan = Loan { term_months, ..Loan::new(amount, rate, paid_out, fixed_months, repayment) };

    let agreed = fields.at("agreed_with_same_lender");
    let agreements = paid_out.plus_months(-MOST_MONTHS_AHEAD)..=loan.fix_ends();
    loan.agreed_with_same_lender = agreed.optional(|field| day_within(field, field.day_or_month()?, agreements))?;
    loan.starts_roughly = if agreed.is_given() { agreed } else { fields.at("paid_out") }.month().is_ok();

    let contract_days = paid_out.plus_months(-600)..=loan.contract_day();
    loan.signed = fields.at("signed").optional(|field| day_within(field, field.day()?, contract_days))?;

    let (balance, on) = (fields.at("current_balance"), fields.at("balance_on"));
    if balance.is_given() || on.is_given() {
        let balance = balance.required()?;
        if as_of < paid_out {
            return Err(
                balance.refuse(Reason::new("not_paid_out", "cannot be given for a loan that is not paid out yet"))
            );
        }
        loan.known_balance =
            Some((day_within(&on, on.optional(Field::day)?.unwrap_or(as_of), paid_out..=as_of)?, owed));
    }

    let keeps_term =
        fields.at("after_extra").optional(|field| field.choice(&[("keep_instalment", false), ("keep_term", true)]))?;
    loan.keeps_term = keeps_term.unwrap_or(usually_keeps_term);
    loan.has_stated_instalment = fields.at("repayment").object()?.at("instalment").is_given();
    let euros = |field: &Field| field.number(0.0..=amount.euros()).map(Cents::from_euros);
    for extra in fields.at("extra_repayments").optional(|field| field.list(0..=500))?.unwrap_or_default() {
        let extra = extra.object_of("date amount")?;
        let day = day_within(&extra.at("date"), extra.at("date").day()?, paid_out..=loan.fix_ends())?;
        // One that is still to come must not lower today's balance.
        let day = if day > as_of && loan.age(day) == loan.age(as_of) { loan.due_date(loan.age(day) + 1) } else { day };
        loan.extras.push((day, euros(&extra.at("amount"))?));
    }
    if let Some(yearly) = fields.at("yearly_extra").optional(euros)? {
        loan.plan_yearly(yearly, as_of);
    }
    Ok(loan)
}

pub fn day_within(field: &Field, day: Day, days: RangeInclusive<Day>) -> Result<Day, Refusal> {
    if days.contains(&day) {
        return Ok(day);
    }
    Err(field.refuse(Reason::new("day_range", "must lie between {} and {}").with(days.start()).with(days.end())))
}

fn read_repayment(field: &Field, amount: Cents, owed: Cents, rate: f64) -> Result<(Repayment, Option<i32>), Refusal> {
    let fields = field.object()?;
    let kinds: [(&str, &[&str]); 3] = [
        ("annuity", &["initial_pct", "instalment", "term_years"]),
        ("linear", &["initial_pct", "term_years"]),
        ("interest_only", &[]),
    ];
    let keys = fields.at("type").choice(&kinds)?;
    fields.only(&["type", &keys.join(" ")])?;
    if keys.is_empty() {
        return Ok((Repayment::Linear { principal: Cents(0) }, None));
    }
    let annuity = fields.at("type").text()? == "annuity";
    let key = fields.one_of(keys)?;
    let given = fields.at(key);
    Ok(match key {
        "initial_pct" => {
            let share = given.number(0.0..=100.0)? / 100.0;
            let repayment = if annuity {
                Repayment::Annuity { instalment: amount.monthly(rate + share) }
            } else {
                Repayment::Linear { principal: amount.monthly(share) }
            };
            (repayment, None)
        }
        "instalment" => (Repayment::Annuity { instalment: read_instalment(&given, owed.monthly(rate))? }, None),
        _ => {
            let months = given.years_as_months(MOST_TERM_YEARS)?;
            let repayment = if annuity {
                Repayment::annuity_over(amount, rate, months)
            } else {
                Repayment::Linear { principal: Cents::from_euros(amount.euros() / f64::from(months)) }
            };
            (repayment, Some(months))
        }
    })
}

pub fn read_instalment(field: &Field, interest: Cents) -> Result<Cents, Refusal> {
    let instalment = Cents::from_euros(field.number(0.0..=MOST_EUROS)?);
    if instalment < interest {
        return Err(field.refuse(
            Reason::new("below_interest", "must at least cover the first month's interest of {}")
                .with(&interest.euros()),
        ));
    }
    Ok(instalment)
}
