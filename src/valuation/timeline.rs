//! The days on which a borrower decides, and on which the switch would then follow.
//!
//! The first switch is the earliest that the right allows. Whoever waits looks at the market once a month: next a
//! month from today, or on the first day of notice if that is later. So every figure moves smoothly with the day.

use super::Request;
use super::plans::Moment;
use crate::calendar::Day;
use crate::contract::{Notice, Window};
use crate::law::Charge;
use crate::math::euros;

/// One chance to switch.
#[derive(Clone, Copy, Debug)]
pub struct ExerciseDate {
    /// The day of notice. For the first possible notice it is the lock-out's last day, which ends as that notice's
    /// begins.
    pub day: Day,
    /// The months from today to the day of notice.
    pub wait: f64,
    /// When the new loan starts.
    pub starts: Moment,
}

#[derive(Clone, Copy, Debug)]
pub struct Timeline {
    pub first: ExerciseDate,
    /// The dates after the first follow this one by whole months.
    origin: ExerciseDate,
    pub steps: usize,
    /// No new loan starts after this month has begun.
    last_month: i32,
}

impl Timeline {
    pub fn new(request: &Request, window: Window) -> Self {
        let (loan, today) = (&request.loan, request.setting.as_of);
        let time = |day: Day| f64::from(loan.age(day)) + loan.month_passed(day);
        let day = request.right().first_notice(loan).received.plus_days(-1).max(today);
        let usual = f64::from(window.first + window.notice_months);
        let starts = time(day.plus_months(window.notice_months)).clamp(usual - 1.0, usual + 1.0 - 1e-9);
        let first = ExerciseDate { day, wait: time(day) - time(today), starts: Moment::at(starts) };
        let from_today = ExerciseDate { day: today, wait: 0.0, starts: Moment::at(starts - first.wait) };
        Self {
            first,
            origin: if first.wait < 1.0 { from_today } else { first },
            steps: window.months().count(),
            last_month: request.schedule.end() - 1,
        }
    }

    /// The months from today to the first decision.
    pub fn lead(&self) -> f64 {
        self.origin.wait
    }

    /// Whether the first step is today's own choice.
    pub fn starts_today(&self) -> bool {
        self.lead() == 0.0
    }

    /// Whether the right is still locked, but for less than a month.
    pub fn opens_within_month(&self) -> bool {
        self.starts_today() && self.first.wait > 0.0
    }

    pub fn opening(&self, step: usize) -> ExerciseDate {
        let (ExerciseDate { day, wait, starts }, months) = (self.origin, step as i32);
        let starts = starts.plus(months.min(self.last_month - starts.month));
        if step == 0 {
            self.first
        } else {
            ExerciseDate { day: day.plus_months(months), wait: wait + step as f64, starts }
        }
    }
}

/// The earliest switch, and its bill at today's rates.
#[derive(Clone, Copy)]
pub struct FirstSwitch {
    pub notice: Notice,
    /// The penalty: the lender's own figure where that is known, and else ours.
    pub(super) penalty: f64,
    /// Banks' rate today for the rest of the fix.
    pub(super) market_rate: f64,
    pub(super) charge: Charge,
    /// By how much the lender's bill exceeds the rule's amount.
    pub(super) excess: f64,
}

impl FirstSwitch {
    pub(super) fn new(request: &Request, window: Window, date: ExerciseDate) -> Self {
        let setting = &request.setting;
        let (on, is_today) = (date.day.plus_months(window.notice_months), window.first == window.now);
        let case = if is_today { request.case(&setting.rights.penalty, on) } else { request.later_case(on) };
        let charge = case.charge();
        let amount = euros(case.amount(charge));
        // After a free notice, a lender's bill can only be for leaving sooner.
        let billed = setting.leaving.bill.filter(|_| is_today && !request.right().is_section_489());
        let penalty = billed.unwrap_or_else(|| if is_today { case.bill().amount } else { amount });
        let notice = request.right().next_notice(&request.loan, setting.as_of);
        Self { notice, penalty, market_rate: case.market_rate(), charge, excess: penalty - amount }
    }
}
