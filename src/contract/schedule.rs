//! The one schedule that every question reads. It has a row for each month, whether or not an instalment is due.

use super::{Cents, Extra, Loan, Repayment, annuity_share};
use crate::calendar::Day;

/// No loan is followed for more months than this.
pub(super) const MOST_MONTHS: i32 = 1200;

#[derive(Clone, Copy, Debug)]
pub struct Row {
    pub month: i32,
    pub is_due: bool,
    /// The interest that is paid in this month.
    pub interest: Cents,
    /// The interest that this month adds, whether or not it is paid yet.
    pub accrued: Cents,
    /// All that is repaid in this month, including `extra`.
    pub principal: Cents,
    pub extra: Cents,
    /// The balance after this month's payment.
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
    /// The month that the rows follow: 0, or that of the loan's known balance.
    pub start: i32,
    /// The balance in the month `start`, after that month's extra repayments, which are `opening_extra`.
    pub opening: Cents,
    pub opening_extra: Cents,
    /// The interest for a broken first period, which is paid at that period's end.
    pub opening_interest: Option<Cents>,
    pub rows: Vec<Row>,
    period: i32,
    /// Whether the schedule opens with the loan's known balance.
    is_restated: bool,
}

/// The extra repayments of one month.
#[derive(Clone, Copy, Default)]
struct Extras {
    amount: Cents,
    /// The interest for the days between the repayments and the due date, where they count from their own day.
    interest: Cents,
}

fn extras_by_month(loan: &Loan, last: i32) -> Vec<Extras> {
    let mut months = vec![Extras::default(); last as usize + 2];
    for extra in loan.extras.iter().filter(|extra| (0..=last).contains(&extra.month)) {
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

/// The state of a loan as the schedule runs from one month to the next.
struct Account<'a> {
    loan: &'a Loan,
    balance: Cents,
    rate: f64,
    repayment: Repayment,
    /// The month whose instalment repays whatever is left, where a term was agreed.
    settles: Option<i32>,
    /// Whether the borrower has said that more is owed than the plan has it.
    is_behind_plan: bool,
    /// The sum of the monthly balances since the last due date, on which interest is due.
    owed: Cents,
    /// The interest since the last due date for days that are not a whole month.
    odd_days: Cents,
}

impl<'a> Account<'a> {
    fn open(loan: &'a Loan) -> Self {
        Self {
            loan,
            balance: loan.amount,
            rate: loan.rate,
            repayment: loan.repayment,
            settles: loan.term_months,
            is_behind_plan: false,
            owed: Cents(0),
            odd_days: Cents(0),
        }
    }

    /// Moves to the rate after the fix. An annuity keeps its instalment, unless the loan keeps its term.
    fn renew(&mut self, rate: f64) {
        let loan = self.loan;
        self.rate = rate;
        match (self.repayment, self.settles) {
            (Repayment::Annuity { .. }, Some(term)) if loan.keeps_term => {
                let months = term - loan.fixed_months.max(loan.interest_only_months);
                self.repayment = Repayment::annuity_over(self.balance, rate, months, loan.due.period);
            }
            (Repayment::Annuity { .. }, _) => self.settles = None,
            _ => {}
        }
    }

    /// Makes an extra repayment, and returns the part of it that there was a balance for.
    fn repay_extra(&mut self, extra: Cents) -> Cents {
        let extra = extra.min(self.balance);
        if self.loan.keeps_term && extra > Cents(0) {
            self.repayment = self.repayment.scaled(1.0 - extra.euros() / self.balance.euros());
        }
        self.balance = self.balance - extra;
        extra
    }

    /// Takes the borrower's word for the balance after `month`. Any shortfall against the plan counts as repaid extra,
    /// which an instalment that is given in euros already allows for.
    fn restate(&mut self, month: i32, balance: Cents) {
        let Self { loan, balance: planned, .. } = *self;
        if balance < planned && !loan.has_stated_instalment && loan.change_by(month).is_none() {
            self.repay_extra(planned - balance);
        }
        self.owed = self.owed + (balance - planned).times(month % loan.due.period);
        (self.balance, self.is_behind_plan) = (balance, balance > planned);
    }

    fn principal(&self, month: i32, interest: Cents) -> Cents {
        let regular = match self.repayment {
            _ if month <= self.loan.interest_only_months => Cents(0),
            Repayment::Annuity { instalment } => (instalment - interest).max(Cents(0)),
            Repayment::Linear { principal } => principal,
        };
        // A loan that is behind plan runs on rather than ending in a lump.
        let runs_on = self.is_behind_plan && self.balance > regular + regular;
        if self.settles == Some(month) && !runs_on { self.balance } else { regular.min(self.balance) }
    }

    /// Runs the account through `month`, and returns that month's row.
    fn close(&mut self, month: i32, extras: &[Extras]) -> Row {
        let loan = self.loan;
        if let Some(rate) = loan.rate_after_fix.filter(|_| month == loan.fixed_months + 1) {
            self.renew(rate);
        }
        if let Some(change) = loan.changes.iter().find(|change| change.month == month) {
            (self.repayment, self.settles) = (Repayment::Annuity { instalment: change.instalment }, None);
        }
        let (is_due, own) = (month % loan.due.period == 0, extras[month as usize]);
        (self.owed, self.odd_days) = (self.owed + self.balance, self.odd_days + own.interest);
        let accrued = self.balance.monthly(self.rate);
        let regular = if self.owed == self.balance { accrued } else { self.owed.monthly(self.rate) };
        let due = (regular + self.odd_days).max(Cents(0));
        let principal = if is_due { self.principal(month, due) } else { Cents(0) };
        self.balance = self.balance - principal;
        let extra = self.repay_extra(own.amount);
        let interest = match self.balance {
            Cents(0) if extra > Cents(0) => due + extras[month as usize + 1].interest.max(Cents(0)),
            _ if is_due => due,
            _ => Cents(0),
        };
        if is_due {
            (self.owed, self.odd_days) = (Cents(0), Cents(0));
        }
        Row { month, is_due, interest, accrued, principal: principal + extra, extra, balance: self.balance }
    }
}

impl Schedule {
    pub fn new(loan: &Loan) -> Self {
        Self::until(loan, loan.fixed_months)
    }

    /// The schedule to the end of the fix, or to that of a notice that stands on this day.
    pub fn while_bound(loan: &Loan, day: Day) -> Self {
        Self::until(loan, loan.bound_months(day))
    }

    /// The schedule past the fix until the loan is paid off. A loan that never is runs to the end of its fix or, once
    /// that has passed, to its next instalment.
    pub fn whole_term(loan: &Loan, today: Day) -> Self {
        let least = if today > loan.fix_ends() { loan.age(today) + loan.due.period } else { loan.fixed_months };
        let whole = Self::until(loan, MOST_MONTHS.max(least));
        if whole.is_paid_off() { whole } else { Self::until(loan, least) }
    }

    /// The schedule up to the month `last`. Every loan is run from its payout, and a known balance only corrects it on
    /// its day. So stating the balance that the loan has anyway changes no later row.
    pub fn until(loan: &Loan, last: i32) -> Self {
        let known = loan.known_balance.filter(|known| loan.age(known.on) <= last);
        let start = known.map_or(0, |known| loan.age(known.on));
        let mut schedule = Self {
            start,
            opening: Cents(0),
            opening_extra: Cents(0),
            opening_interest: None,
            rows: Vec::new(),
            period: loan.due.period,
            is_restated: known.is_some(),
        };
        let (mut account, mut extras) = (Account::open(loan), extras_by_month(loan, last));
        let on_top = loan.extras.iter().filter(|extra| extra.month == start && schedule.lists(extra));
        let on_top: Cents = on_top.map(|extra| extra.amount).sum();
        if let Some(known) = known {
            extras[start as usize].amount = extras[start as usize].amount - on_top;
            account.repay_extra(extras[0].amount);
            for month in 1..=start {
                account.close(month, &extras);
            }
            account.restate(start, known.amount);
        }
        schedule.opening_extra = account.repay_extra(on_top);
        schedule.opening = account.balance;
        // The day of the payout counts.
        let first_due = loan.due_date(0);
        let is_broken = known.map_or(loan.paid_out, |known| known.on) < first_due;
        schedule.opening_interest =
            is_broken.then(|| account.balance.for_days(loan.rate, first_due.bank_days_since(loan.paid_out) + 1));
        for month in start + 1..=last {
            if account.balance == Cents(0) {
                break;
            }
            schedule.rows.push(account.close(month, &extras));
        }
        schedule
    }

    /// Whether an extra repayment comes after the balance that is brought forward.
    pub(super) fn lists(&self, extra: &Extra) -> bool {
        !(self.is_restated && extra.is_booked)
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

    /// The monthly payments that lead from each of these months' balances to the next at a rate. Interest is not
    /// rounded here, so that another loan with these payments and that rate has exactly the same balances.
    pub fn payments(&self, rate: f64, months: std::ops::RangeInclusive<i32>) -> Vec<f64> {
        let paid = |month| self.balance(month - 1).euros() * (1.0 + rate / 12.0) - self.balance(month).euros();
        months.skip(1).map(paid).collect()
    }

    pub fn final_balance(&self) -> Cents {
        self.balance(self.end())
    }

    pub fn row(&self, month: i32) -> Option<&Row> {
        self.rows.get(usize::try_from(month - self.start - 1).ok()?)
    }

    /// The first instalment that falls due after `month`.
    fn instalment_after(&self, month: i32) -> Cents {
        self.rows.iter().find(|row| row.month > month && row.is_due).map_or(Cents(0), |row| row.payment() - row.extra)
    }

    /// The first instalment that falls due after `month`, in euros and scaled to a period of `per_months`. It may be
    /// the remainder that ends the loan, and is nil after that.
    pub fn next_instalment(&self, month: i32, per_months: i32) -> f64 {
        self.instalment_after(month).euros() * f64::from(per_months) / f64::from(self.period)
    }

    /// What is paid a month after `month`. At the schedule's end and beyond, that is the last full instalment.
    pub fn regular_instalment(&self, month: i32) -> Cents {
        let last_full = self.end() - if self.is_paid_off() { 2 } else { 1 } * self.period;
        Cents::from_euros(self.next_instalment(month.min(last_full), 1))
    }

    /// The level monthly instalment at another rate that leads from the balance after `month` to the final one.
    pub fn instalment_at(&self, month: i32, rate: f64) -> f64 {
        let (months, last) = ((self.end() - month).max(1), self.final_balance().euros());
        (self.balance(month).euros() - last) * annuity_share(rate, months) + last * rate / 12.0
    }

    pub fn is_paid_off(&self) -> bool {
        self.final_balance() == Cents(0)
    }

    /// The month of the last payment, if the schedule pays the loan off.
    pub fn paid_off_in(&self) -> Option<i32> {
        self.is_paid_off().then(|| self.end())
    }

    pub fn total_interest(&self) -> Cents {
        self.rows.iter().map(|row| row.interest).chain(self.opening_interest).sum()
    }
}
