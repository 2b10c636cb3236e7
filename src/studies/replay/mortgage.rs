//! A replayed borrower's cash flows. They are counted apart from the ledger, which makes the verdicts that they judge.

use crate::contract::annuity_share;

const AMOUNT: f64 = 250_000.0;
/// Every loan, and every refinancing, runs this long.
pub const TERM_MONTHS: i32 = 360;
/// The borrower sells after this many months, and repays what is left.
pub const STAY_MONTHS: usize = 120;
/// What each refinancing costs.
pub const COST: f64 = 4500.0;

/// One annuity. Its months count from the borrower's first loan.
#[derive(Clone, Copy)]
pub struct Mortgage {
    pub amount: f64,
    pub rate: f64,
    pub starts: usize,
    /// The first loan's rate, at which all payments are discounted to its day.
    first_rate: f64,
}

/// What refinancing saved against never doing so, in present value.
#[derive(Clone, Copy)]
pub struct Outcome {
    pub saving: f64,
    pub refinancings: u32,
}

impl Mortgage {
    fn first(rate: f64) -> Self {
        Self { amount: AMOUNT, rate, starts: 0, first_rate: rate }
    }

    fn discount(self, month: usize) -> f64 {
        libm::pow(1.0 + self.first_rate / 12.0, -(month as f64))
    }

    pub fn months_left(self, month: usize) -> i32 {
        TERM_MONTHS - (month - self.starts) as i32
    }

    fn instalment(self) -> f64 {
        self.amount * annuity_share(self.rate, TERM_MONTHS)
    }

    pub fn balance(self, month: usize) -> f64 {
        self.instalment() / annuity_share(self.rate, self.months_left(month))
    }

    /// The present value of its instalments up to a month.
    fn paid_until(self, month: usize) -> f64 {
        self.instalment() * (self.discount(self.starts) - self.discount(month)) / (self.first_rate / 12.0)
    }

    /// The present value of keeping it until the sale.
    fn cost_to_end(self) -> f64 {
        self.paid_until(STAY_MONTHS) + self.balance(STAY_MONTHS) * self.discount(STAY_MONTHS)
    }
}

/// Follows a rule through the `rates` of a stay, which begin with that of the first loan.
pub fn follow<E>(rates: &[f64], refinances: impl Fn(Mortgage, usize) -> Result<bool, E>) -> Result<Outcome, E> {
    let first = Mortgage::first(rates[0]);
    let (mut mortgage, mut cost, mut refinancings) = (first, 0.0, 0);
    for (month, &rate) in rates.iter().enumerate().take(STAY_MONTHS).skip(1) {
        if refinances(mortgage, month)? {
            cost += mortgage.paid_until(month) + COST * first.discount(month);
            mortgage = Mortgage { amount: mortgage.balance(month), rate, starts: month, ..first };
            refinancings += 1;
        }
    }
    Ok(Outcome { saving: first.cost_to_end() - cost - mortgage.cost_to_end(), refinancings })
}

/// A way to go on from a new loan. Its cost is linear in that loan's amount.
#[derive(Clone, Copy)]
struct Way {
    per_unit: f64,
    fees: f64,
    refinancings: u32,
}

/// The best that a borrower who knew all the `rates` could have done, by backward induction. Each month keeps the ways
/// that no other beats in both of its costs, so the result is exact.
pub fn hindsight(rates: &[f64]) -> Outcome {
    let first = Mortgage::first(rates[0]);
    let mut ways_from: Vec<Vec<Way>> = vec![Vec::new(); STAY_MONTHS];
    for starts in (0..STAY_MONTHS).rev() {
        let unit = Mortgage { amount: 1.0, rate: rates[starts], starts, ..first };
        let mut ways = vec![Way { per_unit: unit.cost_to_end(), fees: 0.0, refinancings: 0 }];
        for (month, later) in ways_from.iter().enumerate().skip(starts + 1) {
            let (paid, left, fee) = (unit.paid_until(month), unit.balance(month), COST * first.discount(month));
            ways.extend(later.iter().map(|way| Way {
                per_unit: paid + left * way.per_unit,
                fees: fee + way.fees,
                refinancings: way.refinancings + 1,
            }));
        }
        ways.sort_by(|one, other| one.fees.total_cmp(&other.fees));
        let mut lowest = f64::INFINITY;
        ways.retain(|way| {
            let is_better = way.per_unit < lowest;
            lowest = lowest.min(way.per_unit);
            is_better
        });
        ways_from[starts] = ways;
    }
    let never = first.cost_to_end();
    let outcome =
        |way: &Way| Outcome { saving: never - AMOUNT * way.per_unit - way.fees, refinancings: way.refinancings };
    let outcomes = ways_from[0].iter().map(outcome);
    outcomes.fold(
        Outcome { saving: 0.0, refinancings: 0 },
        |best, next| if next.saving > best.saving { next } else { best },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn in_months(rates: &[f64], months: &[usize]) -> Outcome {
        follow::<()>(rates, |_, month| Ok(months.contains(&month))).unwrap()
    }

    #[test]
    fn a_saving_is_that_of_the_payments_month_by_month() {
        let rates: Vec<f64> = (0..=STAY_MONTHS).map(|month| if month < 30 { 0.08 } else { 0.06 }).collect();
        let by_hand = |switch: usize| {
            let (mut balance, mut rate, mut instalment, mut cost) = (AMOUNT, 0.08, 1834.411435, 0.0);
            for month in 1..=120 {
                let weight = (1.0_f64 + 0.08 / 12.0).powf(-(month as f64));
                (balance, cost) = (balance * (1.0 + rate / 12.0) - instalment, cost + weight * instalment);
                if month == switch {
                    (rate, instalment, cost) = (0.06, balance * 0.005995505252, cost + weight * COST);
                }
            }
            cost + balance / (1.0_f64 + 0.08 / 12.0).powi(120)
        };
        assert!((in_months(&rates, &[30]).saving - (by_hand(0) - by_hand(30))).abs() < 0.01);
    }

    #[test]
    fn hindsight_equals_brute_force() {
        let rates: Vec<f64> =
            (0..=120).map(f64::from).map(|month| 0.1 - month / 5000.0 + 0.01 * (month / 7.0).cos()).collect();
        let pairs = (1..=120).flat_map(|one| (one..=120).map(move |other| [one, other]));
        let best = pairs.map(|months| in_months(&rates, &months).saving).fold(0.0, f64::max);
        let found = hindsight(&rates);
        assert_eq!(found.refinancings, 2);
        assert!((found.saving - best).abs() < 1e-6, "{} against {best}", found.saving);
    }
}
