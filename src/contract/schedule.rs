//! The one schedule that every question reads. It has a row for each month, whether or not an instalment is due.

use super::repayment::annuity_share;
use super::{Cents, Loan, Repayment};

/// No loan is followed for longer.
const MOST_MONTHS: i32 = 1200;

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub month: i32,
    pub is_due: bool,
    /// What is paid of it, and what this month adds to it.
    pub interest: Cents,
    pub accrued: Cents,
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

    /// The payment, were interest paid each month as it accrues.
    pub fn flow(&self) -> f64 {
        (self.accrued + self.principal).euros()
    }
}

/// The instalments until the fix ends or the loan is paid off, exact to the cent.
#[derive(Clone, Debug)]
pub struct Schedule {
    /// 0, or the month of the loan's known balance.
    pub start: i32,
    /// After the extra repayments of that month, which are `opening_extra`.
    pub opening: Cents,
    pub opening_extra: Cents,
    /// For a broken first period, paid at its end.
    pub opening_interest: Option<Cents>,
    pub rows: Vec<Row>,
    period: i32,
}

/// The extra repayments of one month.
#[derive(Clone, Copy, Default)]
struct Extras {
    amount: Cents,
    /// Where they count from their day: the interest for the days between that and the due date.
    interest: Cents,
}

fn extras_by_month(loan: &Loan, last: i32) -> Vec<Extras> {
    let mut months = vec![Extras::default(); last as usize + 2];
    // A known balance includes all that was repaid up to its day.
    let is_new = |day| loan.known_balance.is_none_or(|known| day > known.on);
    for extra in loan.extras.iter().filter(|extra| is_new(extra.day) && (0..=last).contains(&extra.month)) {
        let month = extra.month as usize;
        months[month].amount = months[month].amount + extra.amount;
        if loan.extras_count_from_day {
            let days = extra.day.bank_days_since(if month == 0 { loan.paid_out } else { loan.due_date(extra.month) });
            let charged = &mut months[month + usize::from(days > 0)].interest;
            *charged = *charged + extra.amount.for_days(loan.rate, days);
        }
    }
    months
}

/// What steers the next instalment.
struct Pace {
    repayment: Repayment,
    /// The month that settles what is left.
    settles: Option<i32>,
}

impl Pace {
    fn at_start(loan: &Loan, start: i32, opening: Cents) -> Self {
        let change = loan.change_by(start);
        let mut pace = Self { repayment: loan.repayment, settles: loan.term_months };
        if let Some(change) = change {
            pace.change(change.instalment);
        } else if loan.keeps_term && loan.known_balance.is_some() && !loan.has_stated_instalment {
            let planned = Schedule::new(&loan.as_agreed()).balance(start).max(opening).max(Cents(1));
            pace.repayment = pace.repayment.scaled(opening.euros() / planned.euros());
        }
        pace
    }

    fn change(&mut self, instalment: Cents) {
        *self = Self { repayment: Repayment::Annuity { instalment }, settles: None };
    }

    /// At a new rate an annuity keeps its instalment, unless the loan keeps its term.
    fn renew(&mut self, loan: &Loan, rate: f64, balance: Cents) {
        match (self.repayment, self.settles) {
            (Repayment::Annuity { .. }, Some(term)) if loan.keeps_term => {
                let months = term - loan.fixed_months.max(loan.interest_only_months);
                self.repayment = Repayment::annuity_over(balance, rate, months, loan.due.period);
            }
            (Repayment::Annuity { .. }, _) => self.settles = None,
            _ => {}
        }
    }

    /// Returns the part of `extra` that there is a balance for.
    fn take_extra(&mut self, loan: &Loan, extra: Cents, balance: Cents) -> Cents {
        let extra = extra.min(balance);
        if loan.keeps_term && extra > Cents(0) {
            self.repayment = self.repayment.scaled(1.0 - extra.euros() / balance.euros());
        }
        extra
    }

    fn principal(&self, loan: &Loan, month: i32, interest: Cents, balance: Cents) -> Cents {
        let regular = match self.repayment {
            _ if month <= loan.interest_only_months => Cents(0),
            Repayment::Annuity { instalment } => (instalment - interest).max(Cents(0)),
            Repayment::Linear { principal } => principal,
        };
        // A known balance may be behind plan; then the loan runs on rather than ending in a lump.
        let behind_plan = loan.known_balance.is_some() && balance > regular + regular;
        if self.settles == Some(month) && !behind_plan { balance } else { regular.min(balance) }
    }
}

impl Schedule {
    pub fn new(loan: &Loan) -> Self {
        Self::until(loan, loan.fixed_months)
    }

    /// On past the fix until the loan is paid off. For one that never is, the fix alone.
    pub fn whole_term(loan: &Loan) -> Self {
        let whole = Self::until(loan, MOST_MONTHS);
        if whole.is_paid_off() { whole } else { Self::new(loan) }
    }

    pub fn until(loan: &Loan, last: i32) -> Self {
        let (start, stated) = loan.known_balance.map_or((0, loan.amount), |known| (loan.age(known.on), known.amount));
        let (extras, period) = (extras_by_month(loan, last), loan.due.period);
        let mut pace = Pace::at_start(loan, start, stated);
        let opening_extra =
            pace.take_extra(loan, extras.get(start as usize).map_or(Cents(0), |extras| extras.amount), stated);
        let opening = stated - opening_extra;
        // The day of the payout counts.
        let first_due = loan.due_date(0);
        let is_broken = loan.known_balance.map_or(loan.paid_out, |known| known.on) < first_due;
        let opening_interest =
            is_broken.then(|| opening.for_days(loan.rate, first_due.bank_days_since(loan.paid_out) + 1));

        let (mut rows, mut balance, mut rate) = (Vec::new(), opening, loan.rate);
        // Since the last due date: the sum of the months' balances, and interest for odd days.
        let (mut owed, mut odd_days) = (opening.times(start % period), Cents(0));
        for month in start + 1..=last {
            if balance == Cents(0) {
                break;
            }
            if let Some(new_rate) = loan.rate_after_fix.filter(|_| month == loan.fixed_months + 1) {
                rate = new_rate;
                pace.renew(loan, rate, balance);
            }
            if let Some(change) = loan.changes.iter().find(|change| change.month == month) {
                pace.change(change.instalment);
            }
            let (is_due, own) = (month % period == 0, extras[month as usize]);
            (owed, odd_days) = (owed + balance, odd_days + own.interest);
            let accrued = balance.monthly(rate);
            let due = (if owed == balance { accrued } else { owed.monthly(rate) } + odd_days).max(Cents(0));
            let principal = if is_due { pace.principal(loan, month, due, balance) } else { Cents(0) };
            let extra = pace.take_extra(loan, own.amount, balance - principal);
            balance = balance - principal - extra;
            let interest = match balance {
                Cents(0) if extra > Cents(0) => due + extras[month as usize + 1].interest.max(Cents(0)),
                _ if is_due => due,
                _ => Cents(0),
            };
            if is_due {
                (owed, odd_days) = (Cents(0), Cents(0));
            }
            rows.push(Row { month, is_due, interest, accrued, principal: principal + extra, extra, balance });
        }
        Self { start, opening, opening_extra, opening_interest, rows, period }
    }

    /// The month of the last row.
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

    pub fn final_balance(&self) -> Cents {
        self.balance(self.end())
    }

    pub fn row(&self, month: i32) -> Option<&Row> {
        self.rows.get(usize::try_from(month - self.start - 1).ok()?)
    }

    /// The first instalment that falls due after `month`.
    pub fn instalment_after(&self, month: i32) -> Cents {
        self.rows.iter().find(|row| row.month > month && row.is_due).map_or(Cents(0), |row| row.payment() - row.extra)
    }

    /// The same for one month. Past the end, it is the last one before the remainder.
    pub fn monthly_after(&self, month: i32) -> Cents {
        let last_whole = self.end() - if self.is_paid_off() { 2 } else { 1 } * self.period;
        Cents::from_euros(self.instalment_after(month.min(last_whole)).euros() / f64::from(self.period))
    }

    /// The level monthly instalment at another rate that leads from the balance after `month` to the final one.
    pub fn instalment_at(&self, month: i32, rate: f64) -> f64 {
        let (months, last) = ((self.end() - month).max(1), self.final_balance().euros());
        (self.balance(month).euros() - last) * annuity_share(rate, months) + last * rate / 12.0
    }

    pub fn is_paid_off(&self) -> bool {
        self.final_balance() == Cents(0)
    }

    pub fn total_interest(&self) -> Cents {
        self.rows.iter().map(|row| row.interest).chain(self.opening_interest).sum()
    }
}
