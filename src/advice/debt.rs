//! What a new loan is to replace.

use crate::calendar::Day;
use crate::contract::Cents;
use crate::valuation::Request;

pub struct Debt {
    pub starts: Day,
    pub amount: Cents,
    /// What is paid on it each month. Repayment-free months belong to the old loan, so they do not count.
    pub instalment: Cents,
}

impl Debt {
    /// All of today's balance, if anything is owed.
    pub fn today(parts: &[Request]) -> Option<Self> {
        Self::on(parts[0].setting.as_of, parts.iter().collect())
    }

    /// What will be owed on the parts whose fix or notice ends first, if anything.
    pub fn at_fix_end(parts: &[Request]) -> Option<Self> {
        let outlasting = || parts.iter().filter(|part| !part.schedule.is_paid_off());
        let first = outlasting().map(Request::bound_until).min()?;
        let replaced = outlasting().filter(|part| part.bound_until().month() == first.month());
        Self::on(first.max(parts[0].setting.as_of), replaced.collect())
    }

    fn on(starts: Day, mut replaced: Vec<&Request>) -> Option<Self> {
        let balance = |part: &Request| part.whole_term.balance(part.loan.age(starts));
        replaced.retain(|part| balance(part) > Cents(0));
        (!replaced.is_empty()).then(|| Self {
            starts,
            amount: replaced.iter().map(|part| balance(part)).sum(),
            instalment: replaced.iter().map(|part| part.instalment_on(starts)).sum(),
        })
    }
}
