//! The borrower's own notice, in the words that every view uses.

use leptos::prelude::*;

use crate::contract::NoticeState;
use crate::question::dates::{Dates, NoticeStatus};
use crate::ui::field_words::part_name;
use crate::ui::positional::text::{notice, rich, styled};
use crate::ui::positional::words::day;

/// When the loan ends, and by when to pay.
pub fn deadline(given: NoticeStatus) -> AnyView {
    if let Some(latest) = given.latest_end {
        return rich("notice.roughly", &[&day(given.end), &day(latest)]);
    }
    let key = if given.state == NoticeState::Ended { "notice.ended" } else { "notice.given" };
    rich(key, &[&day(given.end), &day(given.last_day_to_pay)])
}

/// The same for one part of the loan.
pub fn deadline_of_part(index: usize, given: NoticeStatus) -> AnyView {
    let (key, last) =
        given.latest_end.map_or(("parts.notice", given.last_day_to_pay), |latest| ("parts.notice.roughly", latest));
    styled("rule", rich(key, &[&part_name(index), &day(given.end), &day(last)]))
}

/// Why a notice that was entered does not count. `whose` names the part, where there are several.
pub fn warning(dates: &Dates, whose: &str) -> Option<AnyView> {
    let status = dates.notice_not_counted?;
    let key = match status.state {
        NoticeState::Early => "notice.early",
        NoticeState::Lapsed => "notice.lapsed",
        _ => "notice.planned",
    };
    let again = dates.notice_today.map_or(dates.first_notice, |today| today.received);
    Some(notice(key, &[whose, &day(again), &day(status.end), &day(status.last_day_to_pay)]))
}
