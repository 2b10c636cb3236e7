//! The borrower's own notice, in the words that every view uses.

use leptos::prelude::*;

use crate::contract::NoticeState;
use crate::question::dates::{Dates, NoticeStatus};
use crate::ui::components::text::{advice, notice};
use crate::ui::field_words::part_name;
use crate::ui::message::msg;
use crate::ui::words::day;

/// Says when a notice ends one part of the loan, and by when to pay.
pub fn deadline_of_part(index: usize, given: NoticeStatus) -> AnyView {
    let (part, end) = (part_name(index), day(given.end));
    advice(match given.latest_end {
        Some(latest) => msg!("parts.notice.roughly", part, earliest = end, latest = day(latest)),
        None => msg!("parts.notice", part, end, pay_by = day(given.last_day_to_pay)),
    })
}

/// Says why a notice that was entered does not count. `whose` names the part, where there are several.
pub fn warning(dates: &Dates, whose: &str) -> Option<AnyView> {
    let status = dates.notice_not_counted?;
    let again = dates.notice_today.map_or(dates.first_notice, |today| today.received);
    let [again, end, pay_by] = [again, status.end, status.last_day_to_pay].map(day);
    Some(notice(match status.state {
        NoticeState::Early => msg!("notice.early", whose, again, end, pay_by),
        NoticeState::Lapsed => msg!("notice.lapsed", whose, pay_by),
        _ => msg!("notice.planned", whose, end, pay_by),
    }))
}
