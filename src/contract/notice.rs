//! The dates that follow from a notice under section 489 BGB.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::calendar::{Day, Month};

/// The dates of a notice that ends a loan.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Notice {
    /// The day on which the notice reaches the lender.
    pub received: Day,
    /// The loan ends at the close of this day. A notice period does not roll over a weekend.
    pub end: Day,
    /// The last day for repaying, after which the notice lapses (sections 489(3) and 193 BGB).
    pub last_day_to_pay: Day,
}

impl Notice {
    pub fn new(received: Day, notice_months: i32) -> Self {
        Self::ending(received, received.plus_months(notice_months))
    }

    pub fn ending(received: Day, end: Day) -> Self {
        let mut last_day_to_pay = end.plus_days(14);
        while !is_working_day(last_day_to_pay) {
            last_day_to_pay = last_day_to_pay.plus_days(1);
        }
        Self { received, end, last_day_to_pay }
    }

    /// The last day on which a notice can arrive and end the loan by `end`.
    pub fn last_arrival(end: Day, notice_months: i32) -> Day {
        let mut day = end.plus_months(-notice_months);
        while day.plus_days(1).plus_months(notice_months) <= end {
            day = day.plus_days(1);
        }
        day
    }
}

pub(super) fn is_working_day(day: Day) -> bool {
    !day.is_weekend() && !is_holiday(day)
}

/// Whether a day is a holiday in all German states. Leaving out regional ones can only make a deadline earlier.
fn is_holiday(day: Day) -> bool {
    let fixed = [(1, 1), (5, 1), (10, 3), (12, 25), (12, 26)];
    let easter = easter_sunday(day.month());
    fixed.contains(&(day.month().number(), day.number()))
        || [-2, 1, 39, 50].iter().any(|&days| easter.plus_days(days) == day)
}

/// Easter in the year of `month`, by Gauss's rule as amended by Lichtenberg.
fn easter_sunday(month: Month) -> Day {
    let year = month.year();
    let (century, golden) = (year / 100, year % 19);
    let solar = (3 * century + 3) / 4;
    let seed = (19 * golden + 15 + solar - (8 * century + 13) / 25) % 30;
    let full_moon = 21 + seed - (seed + golden / 11) / 29;
    let first_sunday = 7 - (year + year / 4 + 2 - solar) % 7;
    let day_of_march = full_moon + 7 - (full_moon - first_sunday) % 7;
    month.plus(3 - month.number()).day(1).plus_days(day_of_march - 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::day;

    #[test]
    fn easter_falls_on_its_known_days() {
        for easter in ["2008-03-23", "2024-03-31", "2025-04-20", "2027-03-28", "2038-04-25", "2049-04-18"] {
            assert_eq!(easter_sunday(day(easter).month()), day(easter));
        }
    }

    #[test]
    fn only_the_payment_deadline_rolls() {
        for (received, end, pay) in [
            ("2017-11-16", "2018-05-16", "2018-05-30"),
            ("2023-04-01", "2023-10-01", "2023-10-16"), // Two Sundays.
            ("2024-10-04", "2025-04-04", "2025-04-22"), // Good Friday to Easter Monday.
            ("2025-06-11", "2025-12-11", "2025-12-29"), // Christmas, then a weekend.
        ] {
            let notice = Notice::new(day(received), 6);
            assert_eq!((notice.end, notice.last_day_to_pay), (day(end), day(pay)));
        }
    }
}
