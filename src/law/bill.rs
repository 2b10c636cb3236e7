//! A penalty worked out step by step, so that a borrower can check the lender's.

use serde::{Deserialize, Serialize};

use super::{AUSTRIAN_EXEMPTION, Formula, Penalty, de};
use crate::calendar::Day;
use crate::contract::{Loan, Schedule};
use crate::market::Market;
use crate::math::{euros, percent};

/// Why the loan is repaid.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    Refinancing,
    RefinancingWithSameLender,
    OwnMoney,
    Sale,
    SaleAfterJobMove,
    Death,
    JobLoss,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Step {
    pub name: String,
    pub value: f64,
    /// `eur`, `pct` or `months`.
    pub unit: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bill {
    /// Negative where Danish bonds can be bought back under par.
    pub amount: f64,
    pub low: f64,
    pub high: f64,
    /// The part of the repayment that the penalty is charged on.
    pub base: f64,
    pub comparison_rate_pct: Option<f64>,
    pub horizon: Option<Day>,
    /// In Germany, the amount by the method that was not asked for.
    pub other_method: Option<f64>,
    /// Whether the law gives a right to repay for this cause.
    pub has_right: bool,
    pub steps: Vec<Step>,
    pub notes: Vec<String>,
}

/// A repayment to be billed.
pub struct Case<'a> {
    pub loan: &'a Loan,
    pub schedule: &'a Schedule,
    pub market: &'a Market,
    pub as_of: Day,
    pub penalty: &'a Penalty,
    pub on: Day,
    pub repaid: f64,
    pub cause: Cause,
    /// The contract waives the penalty for this cause.
    pub waived: bool,
}

impl Bill {
    /// Shows an amount of money, and passes it on.
    pub fn money(&mut self, name: &str, value: f64) -> f64 {
        self.steps.push(Step { name: name.into(), value: euros(value), unit: "eur".into() });
        value
    }

    pub fn rate(&mut self, name: &str, value: f64) -> f64 {
        self.steps.push(Step { name: name.into(), value: percent(value), unit: "pct".into() });
        value
    }

    pub fn months(&mut self, name: &str, value: f64) -> f64 {
        self.steps.push(Step { name: name.into(), value: crate::math::round(value, 2), unit: "months".into() });
        value
    }

    pub fn note(&mut self, name: &str) {
        self.notes.push(name.into());
    }
}

impl Case<'_> {
    pub fn month(&self) -> i32 {
        self.loan.age(self.on)
    }

    pub fn balance(&self) -> f64 {
        self.schedule.balance(self.month()).euros()
    }

    /// Banks' rate today for a fix of this many months.
    pub fn market_rate(&self, months: f64) -> f64 {
        let market = self.market;
        market.rate + market.spreads.rate(months / 12.0)
    }

    fn months_left(&self) -> i32 {
        self.schedule.end() - self.month()
    }

    /// For each euro owed: the interest lost until the fix ends if the money is lent again at `rate`,
    /// discounted at that rate.
    fn loss_per_euro(&self, rate: f64) -> f64 {
        let Self { loan, schedule, .. } = self;
        let lost = |later: f64, month: i32| {
            (later + schedule.balance(month).euros() * (loan.rate - rate) / 12.0) / (1.0 + rate / 12.0)
        };
        (self.month()..schedule.end()).rev().fold(0.0, lost) / self.balance()
    }

    fn waiver(&self) -> Option<&'static str> {
        match (&self.penalty.formula, self.cause) {
            _ if self.waived => Some("waived_by_contract"),
            (Formula::France, Cause::SaleAfterJobMove | Cause::Death | Cause::JobLoss) => Some("fr_waiver"),
            (Formula::Netherlands(_), Cause::Sale | Cause::SaleAfterJobMove | Cause::Death) => Some("nl_waiver"),
            (Formula::Belgium, Cause::RefinancingWithSameLender) if Some(self.on) >= Day::new(2024, 6, 10) => {
                Some("be_waiver")
            }
            _ => None,
        }
    }

    pub fn bill(&self) -> Bill {
        let loan = self.loan;
        let mut bill = Bill { has_right: true, ..Bill::default() };
        if self.months_left() <= 0 {
            bill.note("fix_over");
            return bill;
        }
        bill.money("balance", self.balance());
        bill.money("repaid", self.repaid);
        let is_austrian = self.penalty.formula == Formula::Austria;
        let free =
            if is_austrian { AUSTRIAN_EXEMPTION } else { self.penalty.allowance.left(loan, self.as_of, self.on) };
        bill.base = euros((self.repaid - free).max(0.0));
        if free > 0.0 {
            bill.money("free", -free.min(self.repaid));
            bill.money("base", bill.base);
        }
        let [amount, low, high] = if let Some(waiver) = self.waiver() {
            bill.note(waiver);
            [0.0; 3]
        } else if let Formula::Germany(terms) = self.penalty.formula {
            de::charge(self, terms, &mut bill)
        } else {
            let amount = self.charge(&mut bill);
            // At least one Austrian bank disputes the exemption for mortgages.
            [amount, amount, if is_austrian { self.cap(self.repaid) } else { amount }]
        };
        bill.money("penalty", amount);
        Bill { amount: euros(amount), low: euros(low), high: euros(high), ..bill }
    }

    fn cap(&self, base: f64) -> f64 {
        self.penalty.cap(self.loan, self.schedule, self.month(), base).unwrap_or(f64::INFINITY)
    }

    /// The lender's loss on the base, against a comparison rate.
    fn loss(&self, bill: &mut Bill, rate: f64) -> f64 {
        bill.months("months_left", self.months_left().into());
        bill.comparison_rate_pct = Some(percent(bill.rate("comparison_rate", rate)));
        bill.rate("rate_gap", self.loan.rate - rate);
        bill.money("loss", bill.base * self.loss_per_euro(rate))
    }

    fn charge(&self, bill: &mut Bill) -> f64 {
        let (loan, base, months) = (self.loan, bill.base, f64::from(self.months_left()));
        let cap = self.cap(base);
        match &self.penalty.formula {
            Formula::Netherlands(rates) => {
                if rates.is_none() {
                    bill.note("market_rate_stands_in");
                }
                self.loss(
                    bill,
                    rates
                        .as_deref()
                        .map_or_else(|| self.market_rate(months), |rates| higher_neighbour(rates, months / 12.0)),
                )
                .max(0.0)
            }
            Formula::YieldMaintenance(margin) => self.loss(bill, self.market_rate(months) - margin).max(0.0),
            Formula::Spain => {
                bill.note("es_scope");
                bill.note("market_rate_stands_in");
                self.loss(bill, self.market_rate(months)).max(0.0).min(bill.money("legal_cap", cap))
            }
            Formula::Denmark { callable, bond_price } => {
                bill.note(if *callable { "dk_callable" } else { "dk_non_callable" });
                if bond_price.is_none() {
                    bill.note("market_rate_stands_in");
                }
                let price = bill.rate(
                    "bond_price",
                    bond_price.unwrap_or_else(|| 1.0 + self.loss_per_euro(self.market_rate(months))),
                );
                bill.money("buy_back", base * (price - 1.0)).min(cap)
            }
            Formula::FundingGap(gap) => {
                (base * bill.rate("funding_gap", *gap) * bill.months("months_left", months) / 12.0).max(0.0)
            }
            Formula::France => {
                bill.money("six_months_interest", base * loan.rate / 2.0);
                bill.money("three_percent", 0.03 * self.balance());
                bill.note("legal_cap");
                if self.repaid < self.balance() && self.repaid <= 0.1 * loan.amount.euros() {
                    bill.note("fr_small");
                }
                cap
            }
            Formula::Belgium | Formula::MonthsOfInterest(_) => {
                let monthly = bill.money("monthly_interest", base * loan.rate / 12.0);
                bill.months("months_charged", if monthly > 0.0 { cap / monthly } else { 0.0 });
                bill.notes.extend((self.penalty.formula == Formula::Belgium).then(|| "legal_cap".into()));
                cap
            }
            formula => {
                bill.rate("share", cap / base.max(0.01));
                let notes: &[&str] = match formula {
                    Formula::Portugal => &["legal_cap", "pt_scope"],
                    Formula::Austria => &["legal_cap", "at_exemption"],
                    Formula::Italy => &["it_scope"],
                    _ => &[],
                };
                notes.iter().for_each(|note| bill.note(note));
                cap
            }
        }
    }
}

/// The lender's rate for this term, or where it offers none, the higher of the two next to it.
fn higher_neighbour(rates: &[[f64; 2]], years: f64) -> f64 {
    let shorter = rates.iter().rev().find(|[term, _]| *term <= years + 1e-9);
    let longer = rates.iter().find(|[term, _]| *term >= years - 1e-9);
    shorter.into_iter().chain(longer).map(|[_, pct]| pct / 100.0).fold(f64::NEG_INFINITY, f64::max)
}
