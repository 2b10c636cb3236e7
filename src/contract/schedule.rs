use super::loan::annuity_share;
use super::{Cents, Loan, Repayment};
use crate::math::bisect;

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub month: i32,
    pub interest: Cents,
    /// With `extra`.
    pub principal: Cents,
    pub extra: Cents,
    /// After the instalment.
    pub balance: Cents,
}

impl Row {
    pub fn payment(&self) -> Cents {
        self.interest + self.principal
    }
}

/// The instalments until the fix ends or the loan is paid off, exact to the cent.
#[derive(Clone, Debug)]
pub struct Schedule {
    /// 0, or the month of the loan's known balance.
    pub start: i32,
    pub opening: Cents,
    pub rows: Vec<Row>,
}

/// No loan is followed for longer.
const MOST_MONTHS: i32 = 1200;

impl Schedule {
    /// On past the fix, at an unchanged rate, until the loan is paid off. For one that never is, the fix alone.
    pub fn whole_term(loan: &Loan) -> Self {
        let whole = Self::new(&Loan { fixed_months: MOST_MONTHS, ..loan.clone() });
        if whole.is_paid_off() { whole } else { Self::new(loan) }
    }

    pub fn new(loan: &Loan) -> Self {
        let (start, opening) = loan.known_balance.map_or((0, loan.amount), |(on, balance)| (loan.age(on), balance));
        // A known balance includes all that was repaid up to its day.
        let mut extras = vec![Cents(0); loan.fixed_months as usize + 1];
        for &(day, amount) in
            loan.extras.iter().filter(|&&(day, _)| loan.known_balance.is_none_or(|(known, _)| day > known))
        {
            if let Some(sum) = extras.get_mut(loan.age(day) as usize) {
                *sum = *sum + amount;
            }
        }
        let mut repayment = loan.repayment;
        let mut take_extra = |month: i32, balance: Cents, repayment: &mut Repayment| {
            let extra = extras.get_mut(month as usize).map_or(Cents(0), std::mem::take).min(balance);
            if loan.keeps_term && extra > Cents(0) {
                *repayment = repayment.scaled(1.0 - extra.euros() / balance.euros());
            }
            extra
        };
        if loan.keeps_term && loan.known_balance.is_some() && !loan.has_stated_instalment {
            let planned = Self::new(&loan.as_agreed()).balance(start).max(opening).max(Cents(1));
            repayment = repayment.scaled(opening.euros() / planned.euros());
        }
        let opening = opening - take_extra(start, opening, &mut repayment);
        let mut rows = Vec::new();
        let mut balance = opening;
        for month in start + 1..=loan.fixed_months {
            if balance == Cents(0) {
                break;
            }
            let interest = balance.monthly(loan.rate);
            let regular = match repayment {
                Repayment::Annuity { instalment } => (instalment - interest).max(Cents(0)),
                Repayment::Linear { principal } => principal,
            };
            // A known balance may be behind plan; then the loan runs on rather than ending in a lump.
            let behind_plan = loan.known_balance.is_some() && balance > regular + regular;
            let settles = loan.term_months == Some(month) && !behind_plan;
            let principal = if settles { balance } else { regular.min(balance) };
            let extra = take_extra(month, balance - principal, &mut repayment);
            balance = balance - principal - extra;
            rows.push(Row { month, interest, principal: principal + extra, extra, balance });
        }
        Self { start, opening, rows }
    }

    /// The month of the last instalment.
    pub fn end(&self) -> i32 {
        self.start + self.rows.len() as i32
    }

    /// The balance after the instalment of `month`, held level before the start and after the end.
    pub fn balance(&self, month: i32) -> Cents {
        match month.min(self.end()) - self.start {
            ..=0 => self.opening,
            paid => self.rows[paid as usize - 1].balance,
        }
    }

    pub fn row(&self, month: i32) -> Option<&Row> {
        self.rows.get(usize::try_from(month - self.start - 1).ok()?)
    }

    /// The first instalment that falls due after `month`.
    pub fn instalment_after(&self, month: i32) -> Cents {
        self.rows.iter().find(|row| row.month > month).map_or(Cents(0), |row| row.payment() - row.extra)
    }

    /// The level instalment at another rate that leads from the balance after `month` to the final one.
    pub fn instalment_at(&self, month: i32, rate: f64) -> f64 {
        let (months, last) = ((self.end() - month).max(1), self.balance(self.end()).euros());
        (self.balance(month).euros() - last) * annuity_share(rate, months) + last * rate / 12.0
    }

    pub fn is_paid_off(&self) -> bool {
        self.balance(self.end()) == Cents(0)
    }

    pub fn interest_after(&self, month: i32) -> Cents {
        self.rows.iter().filter(|row| row.month > month).fold(Cents(0), |sum, row| sum + row.interest)
    }
}

impl Loan {
    /// The yearly compounded rate at which the contract's instalments and final balance are worth
    /// the amount less `fees`, with equal months as in the Preisangabenverordnung.
    pub fn effective_rate(&self, fees: f64) -> f64 {
        let schedule = Schedule::new(&self.as_agreed());
        let last = schedule.balance(schedule.end()).euros();
        let monthly = bisect(0.0, 1.0, |rate| {
            let worth =
                schedule.rows.iter().rev().fold(last, |later, row| (later + row.payment().euros()) / (1.0 + rate));
            worth <= self.amount.euros() - fees
        });
        libm::pow(1.0 + monthly, 12.0) - 1.0
    }
}
