//! When can notice be given, and what follows from it?

use serde::{Deserialize, Serialize};

use super::json::Fields;
use super::{Prepared, ready};
use crate::calendar::Day;
use crate::contract::{NoOption, Notice};
use crate::market::Snapshot;
use crate::valuation::Request;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dates {
    pub first_notice: Day,
    pub first_end: Day,
    pub last_day_to_pay: Day,
    pub fix_ends: Day,
    /// The day of the last instalment, where it falls within the fix.
    pub paid_off: Option<Day>,
    pub no_option: Option<NoOption>,
    /// What follows from a notice that arrives today, where one can.
    pub notice_today: Option<Notice>,
    /// Only a month was given for the payout or the agreement, so these days may be up to a month late.
    pub is_approximate: bool,
}

impl Dates {
    pub(super) fn new(request: &Request) -> Self {
        let Request { loan, schedule, setting, .. } = request;
        let (right, today) = (request.right(), setting.as_of);
        let first = right.first_notice(loan);
        let no_option = request.window().err();
        Self {
            first_notice: first.received,
            first_end: first.end,
            last_day_to_pay: first.last_day_to_pay,
            fix_ends: loan.fix_ends(),
            paid_off: schedule.is_paid_off().then(|| loan.due_date(schedule.end())),
            no_option,
            is_approximate: loan.starts_roughly,
            notice_today: (no_option.is_none() && today >= first.received).then(|| right.next_notice(loan, today)),
        }
    }
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    fields.ignore("market model assumptions simulation right.penalty");
    ready(&Dates::new(&Request::read(fields, "", snapshot)?))
}
