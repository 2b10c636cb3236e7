//! The life of a notice that the borrower has given under section 489 BGB.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Notice;
use crate::calendar::Day;

/// A letter may be on its way for this many days.
pub const DAYS_IN_THE_POST: i32 = 7;

/// A notice that the borrower has given, or plans to give.
#[derive(Clone, Copy, Debug)]
pub struct OwnNotice {
    /// The notice's dates at their earliest, so that no deadline is named too late.
    pub dates: Notice,
    /// The dates at their latest, which differ where a day of the loan is known only by its month.
    pub latest: Notice,
    /// Whether the notice may have arrived before the ten years were over, and the lender has not accepted it.
    pub is_early: bool,
}

/// Where a notice stands on a day.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum NoticeState {
    /// The notice arrives in over seven days. One that may be in the post counts as given.
    Planned,
    /// The notice arrived before the first possible day, or may have. Whether it counts is unsettled, so no advice
    /// relies on it.
    Early,
    /// The notice has been given, and the loan has not ended yet.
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
    /// The notice with its earliest dates and with its latest, where they differ.
    pub fn extremes(self) -> Option<[Self; 2]> {
        let exactly = |dates| Self { dates, latest: dates, ..self };
        (self.dates != self.latest).then(|| [self.dates, self.latest].map(exactly))
    }

    /// Where the notice stands on a day. It is called lapsed only once its latest deadline has passed.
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
