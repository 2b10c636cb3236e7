use std::ops::{Add, Sub};

use crate::calendar::Day;

/// An exact amount of money.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cents(pub i64);

impl Cents {
    pub fn from_euros(euros: f64) -> Self {
        Self((euros * 100.0).round() as i64)
    }

    pub fn euros(self) -> f64 {
        self.0 as f64 / 100.0
    }

    /// A month's share of a yearly rate. Half a cent rounds up, which needs integer arithmetic.
    pub fn monthly(self, yearly_rate: f64) -> Self {
        const PARTS: i128 = 10_000_000_000;
        let product = i128::from(self.0) * i128::from((yearly_rate * PARTS as f64).round() as i64);
        Self(((product + 6 * PARTS) / (12 * PARTS)) as i64)
    }
}

impl Add for Cents {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sub for Cents {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

/// What stays the same from month to month.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Repayment {
    Annuity {
        instalment: Cents,
    },
    /// An interest-only loan is linear with no principal.
    Linear {
        principal: Cents,
    },
}

impl Repayment {
    /// What keeps the term when the balance falls to this share.
    pub fn scaled(self, share: f64) -> Self {
        let scale = |amount: Cents| Cents((amount.0 as f64 * share).ceil() as i64);
        match self {
            Self::Annuity { instalment } => Self::Annuity { instalment: scale(instalment) },
            Self::Linear { principal } => Self::Linear { principal: scale(principal) },
        }
    }

    /// The annuity that pays off `amount` in `months`.
    pub fn annuity_over(amount: Cents, rate: f64, months: i32) -> Self {
        let instalment = Cents::from_euros(amount.euros() * annuity_share(rate, months)).max(amount.monthly(rate));
        Self::Annuity { instalment }
    }
}

/// The monthly instalment that pays off one euro in `months`.
pub fn annuity_share(rate: f64, months: i32) -> f64 {
    let monthly = rate / 12.0;
    if monthly.abs() > 1e-12 {
        monthly / -libm::expm1(-f64::from(months) * libm::log1p(monthly))
    } else {
        1.0 / f64::from(months)
    }
}

/// A fixed-rate loan with monthly instalments in arrears. Its months count from the payout.
#[derive(Clone, Debug)]
pub struct Loan {
    pub amount: Cents,
    /// Nominal, as a fraction a year.
    pub rate: f64,
    pub paid_out: Day,
    pub fixed_months: i32,
    pub repayment: Repayment,
    /// The month whose instalment settles what rounding has left, where a term was agreed.
    pub term_months: Option<i32>,
    /// The day of a prolongation or forward agreement with the same lender.
    pub agreed_with_same_lender: Option<Day>,
    /// Whether only the month is known of the day that the ten years run from. Its last day then stands for it.
    pub starts_roughly: bool,
    /// The day of the first contract, which decides between old and new law.
    pub signed: Option<Day>,
    /// A balance that the borrower has read off a statement, and its day.
    pub known_balance: Option<(Day, Cents)>,
    /// Extra repayments, past and planned. Each takes effect from the due date on or before its day.
    pub extras: Vec<(Day, Cents)>,
    /// Whether an extra repayment lowers the instalment, rather than shortening the term.
    pub keeps_term: bool,
    /// Whether the instalment was given in euros. Then a known balance does not lower it again.
    pub has_stated_instalment: bool,
}

impl Loan {
    /// A first loan that runs to plan.
    pub fn new(amount: Cents, rate: f64, paid_out: Day, fixed_months: i32, repayment: Repayment) -> Self {
        Self {
            amount,
            rate,
            paid_out,
            fixed_months,
            repayment,
            term_months: None,
            agreed_with_same_lender: None,
            starts_roughly: false,
            signed: None,
            known_balance: None,
            extras: Vec::new(),
            keeps_term: false,
            has_stated_instalment: false,
        }
    }

    /// The loan of Wosnitza's study: EUR 100,000 for 15 years. He states no repayment; this has 2 %.
    pub fn standard(rate: f64, paid_out: Day) -> Self {
        let amount = Cents::from_euros(100_000.0);
        Self::new(amount, rate, paid_out, 180, Repayment::Annuity { instalment: amount.monthly(rate + 0.02) })
    }

    /// The loan as it was agreed, without what has happened or is planned since.
    pub fn as_agreed(&self) -> Self {
        Self { known_balance: None, extras: Vec::new(), ..self.clone() }
    }

    pub fn without_extras_after(&self, day: Day) -> Self {
        Self { extras: self.extras.iter().copied().filter(|(paid, _)| *paid <= day).collect(), ..self.clone() }
    }

    /// Plans an extra repayment for each December's due date after `today`.
    pub fn plan_yearly(&mut self, amount: Cents, today: Day) {
        let due = (1..self.fixed_months)
            .map(|month| self.due_date(month))
            .filter(|day| *day > today && day.month().number() == 12);
        self.extras.extend(due.map(|day| (day, amount)).collect::<Vec<_>>());
    }

    /// The day that ends `month`. A loan paid out at a month's end falls due at months' ends.
    pub fn due_date(&self, month: i32) -> Day {
        let due = self.paid_out.plus_months(month);
        if self.paid_out == self.paid_out.month().last_day() { due.month().last_day() } else { due }
    }

    pub fn fix_ends(&self) -> Day {
        self.due_date(self.fixed_months)
    }

    /// Whole months since the payout; negative before it.
    pub fn age(&self, on: Day) -> i32 {
        let months = on.month().since(self.paid_out.month());
        months - i32::from(self.due_date(months) > on)
    }

    /// The share of the running month that has passed on `day`.
    pub fn month_passed(&self, day: Day) -> f64 {
        let month = self.age(day);
        let due = self.due_date(month);
        f64::from(day.days_since(due)) / f64::from(self.due_date(month + 1).days_since(due))
    }

    /// The day of the contract, or else the earliest day known of the loan.
    pub fn contract_day(&self) -> Day {
        self.signed.unwrap_or(self.agreed_with_same_lender.map_or(self.paid_out, |day| day.min(self.paid_out)))
    }
}

/// EUR 100,000 at 4.2 % with 2 % initial repayment.
#[cfg(test)]
pub fn example(paid_out: &str, fixed_years: i32) -> Loan {
    Loan { fixed_months: 12 * fixed_years, ..Loan::standard(0.042, crate::calendar::day(paid_out)) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::day;

    #[test]
    fn half_a_cent_rounds_up() {
        assert_eq!(Cents(100_500).monthly(0.012), Cents(101));
        assert_eq!(Cents(100_499).monthly(0.012), Cents(100));
    }

    #[test]
    fn a_loan_ages_on_its_due_dates() {
        let loan = example("2020-03-15", 15);
        let days = ["2020-02-14", "2020-03-14", "2020-03-15", "2020-04-14", "2030-03-15"];
        assert_eq!(days.map(|on| loan.age(day(on))), [-2, -1, 0, 0, 120]);
    }
}
