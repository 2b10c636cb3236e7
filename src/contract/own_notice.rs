//! The life of a notice that the borrower has given under section 489 BGB.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{Loan, Notice, Right};
use crate::calendar::Day;

/// A letter may be this long on its way.
pub const DAYS_IN_THE_POST: i32 = 7;
/// To end a loan with its fix (section 489(1) no. 1).
pub const FIX_END_NOTICE_MONTHS: i32 = 1;
/// At the variable rate after the fix (section 489(2)).
const VARIABLE_NOTICE_MONTHS: i32 = 3;

#[derive(Clone, Copy, Debug)]
pub struct OwnNotice {
    /// The earliest that they can be, so that no deadline is too late.
    pub dates: Notice,
    /// They differ where a day of the loan is known only by its month.
    pub latest: Notice,
    /// Whether it may have arrived before the ten years were over, and the lender has not accepted it.
    pub is_early: bool,
}

/// Where a notice stands on a day.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum NoticeState {
    /// It is not given yet. One that is in the post counts as given.
    Planned,
    /// Whether a notice before the first day counts is unsettled, so no advice relies on it.
    Early,
    Given,
    /// The loan has ended, and there is still time to repay it.
    Ended,
    /// The loan was not repaid in time, and the notice counts as not given.
    Lapsed,
}

impl NoticeState {
    /// Whether the notice ends the loan.
    pub fn stands(self) -> bool {
        matches!(self, Self::Given | Self::Ended)
    }
}

impl OwnNotice {
    /// It ends the loan as soon as any ground allows, or on a later day that it names. Only the lender can agree to an earlier one.
    pub fn new(loan: &Loan, received: Day, named_end: Option<Day>, is_confirmed: bool) -> Self {
        // Gives the end, and whether the notice is early.
        let reading = |first: Day, fix_ends: Day| {
            let after_ten_years = received.max(first).plus_months(Right::DE_489.notice_months);
            let after_fix = if received <= fix_ends {
                received.plus_months(FIX_END_NOTICE_MONTHS).max(fix_ends)
            } else {
                received.plus_months(VARIABLE_NOTICE_MONTHS)
            };
            let lawful = after_ten_years.min(after_fix);
            let end = named_end.filter(|&day| is_confirmed || day > lawful).unwrap_or(lawful);
            (end, !is_confirmed && received < first && end < after_fix)
        };
        let first = Right::DE_489.first_notice(loan).received;
        let earliest_first = if loan.starts_roughly { first.plus_months(-1).plus_days(1) } else { first };
        let mut readings = [earliest_first, first]
            .map(|first| [loan.earliest_fix_end(), loan.fix_ends()].map(|fix_ends| reading(first, fix_ends)));
        let readings = readings.as_flattened_mut();
        readings.sort_unstable();
        let [dates, latest] = [0, readings.len() - 1].map(|index| Notice::ending(received, readings[index].0));
        Self { dates, latest, is_early: readings.iter().any(|&(_, is_early)| is_early) }
    }

    /// The notice at each end of its span, if it has one.
    pub fn extremes(self) -> Option<[Self; 2]> {
        let exactly = |dates| Self { dates, latest: dates, ..self };
        (self.dates != self.latest).then(|| [self.dates, self.latest].map(exactly))
    }

    /// It is called lapsed only once it surely is.
    pub fn state(self, day: Day) -> NoticeState {
        let Notice { received, end, .. } = self.dates;
        match day {
            _ if received.days_since(day) > DAYS_IN_THE_POST => NoticeState::Planned,
            _ if day > self.latest.last_day_to_pay => NoticeState::Lapsed,
            _ if self.is_early => NoticeState::Early,
            _ if day > end => NoticeState::Ended,
            _ => NoticeState::Given,
        }
    }
}
