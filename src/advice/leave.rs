//! Repaying on a given day: which penalty applies, and whether the lender's bill is in order.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::portions::spread;
use super::totals::{Answers, total};
use crate::calendar::Day;
use crate::law::{Bill, Case, Penalty, WithNotice, note};
use crate::math::round;
use crate::valuation::Request;

/// Repaying the sum `repaid` of a loan on a day.
pub struct Repaying<'a> {
    pub request: &'a Request,
    pub on: Day,
    pub repaid: f64,
}

impl Repaying<'_> {
    /// The penalty that applies on a day. Under section 489 that is always the buy-out, whose rule allows for notice
    /// itself.
    pub fn penalty(request: &Request, on: Day) -> &Penalty {
        let rights = &request.setting.rights;
        if request.right().is_section_489() || request.is_locked_on(on) { &rights.buy_out } else { &rights.penalty }
    }

    pub fn bill(&self) -> Bill {
        self.bill_as_of(None)
    }

    /// The bill, at the rates of `billed_on` where a lender's bill of that day is to be judged.
    fn bill_as_of(&self, billed_on: Option<Day>) -> Bill {
        let Self { request, on, repaid } = *self;
        let mut bill = Case { repaid, billed_on, ..request.case(Self::penalty(request, on), on) }.bill();
        let right = request.right();
        if right.is_section_489() || bill.base == 0.0 {
            return bill;
        }
        if request.is_locked_on(on) {
            // Under German law a sale still gives the right, as that rule has said.
            bill.has_right &= bill.horizon.is_some();
            bill.note(note!("locked"));
        } else if right.notice_months > 0 && on < right.next_notice(&request.loan, request.setting.as_of).end {
            bill.note(note!("needs_notice"));
        }
        bill
    }
}

/// Drops a balance that was stated for a day after `on`. Returns whether it differs from the schedule's, which then
/// counts.
pub fn go_back_to(on: Day, part: &mut Request) -> bool {
    if part.loan.known_balance.is_none_or(|known| known.on <= on) {
        return false;
    }
    let stated = part.balance_today();
    *part = part.without_balance();
    stated != part.balance_today()
}

/// The bill for a loan in parts. It has no steps, since those are each part's own.
pub fn total_bill(parts: &Answers<Bill>) -> Bill {
    let amount = parts.sum(|part| part.amount);
    let with_notice = parts.each().find_map(|part| part.with_notice).map(|first| {
        let saves = parts.sum(|part| part.with_notice.map_or(0.0, |cut| cut.saves));
        WithNotice { notice: first.notice, amount: round(amount - saves, 4), saves }
    });
    let mut bill = total!(parts => Bill {
        sum: low, high, base, other_method;
        lead: comparison_rate_pct, horizon, is_quiet, is_usually_waived;
        let amount = amount;
        let with_notice = with_notice;
        let has_right = parts.each().all(|part| part.has_right);
        let is_open_ended = parts.each().any(|part| part.is_open_ended);
        let reclaim_by = parts.each().find_map(|part| part.reclaim_by);
        let steps = Vec::new();
        let notes = Vec::new();
    });
    parts.each().for_each(|part| bill.add_notes_of(part));
    bill
}

/// Splits a sum among a loan's parts: into their free allowances first, and then into the dearest part.
pub fn spread_repayment(parts: &[Request], on: Day, sum: f64) -> Vec<f64> {
    let mut portions = vec![0.0; parts.len()];
    let balance = |index: usize| parts[index].balance_on(on);
    let free = |index: usize| {
        let part = &parts[index];
        Repaying::penalty(part, on).allowance.left(&part.loan, part.setting.as_of, on).min(balance(index))
    };
    let rest = spread(&mut portions, parts, sum, free);
    spread(&mut portions, parts, rest, balance);
    portions.into_iter().map(crate::math::euros).collect()
}

/// Where a lender's bill lies against the calculated range. Within the range nothing can be said against it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum BillVerdict {
    Lower,
    Within,
    Higher,
}

/// What a lender's bill is set against: the calculated penalty and its range, at the rates of the day `rates_on`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct BillBasis {
    pub rates_on: Day,
    pub amount: f64,
    pub low: f64,
    pub high: f64,
}

impl BillBasis {
    /// The basis for a bill that was written on a day. One that is written after the repayment takes the repayment's
    /// rates.
    pub fn new(repaying: &Repaying, written: Day) -> Self {
        let rates_on = written.min(repaying.on);
        let Bill { amount, low, high, .. } = repaying.bill_as_of(Some(rates_on));
        Self { rates_on, amount, low, high }
    }

    /// Where a billed amount lies. No bill is called too high where the law sets no limit.
    pub fn judge(self, billed: f64, is_open_ended: bool) -> Option<BillVerdict> {
        // Lenders round differently.
        const SLACK: f64 = 1.0;
        match billed {
            _ if billed > self.high + SLACK => (!is_open_ended).then_some(BillVerdict::Higher),
            _ if billed < self.low - SLACK => Some(BillVerdict::Lower),
            _ => Some(BillVerdict::Within),
        }
    }
}
