//! Money to spare: repay, or save?

use super::json::{Fields, Json};
use super::parts::Parts;
use super::request::loan::MOST_EUROS;
use super::request::{Topic, only_tax_of_borrower, read_tax};
use super::totals::Totals;
use super::{Prepared, ready};
use crate::advice::spare_money::{Spare, allot, compare, last_day};
use crate::advice::verdict::is_small;
use crate::law::Cause;
use crate::market::Snapshot;
use crate::math::percent;
use crate::valuation::{DiscountTo, Setting};

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let own = "penalty amount every_year savings_return_pct savings_tax_pct tax_relief_pct borrower";
    let mut parts = Parts::read(Topic::Call, fields, own, snapshot)?;
    only_tax_of_borrower(fields)?;
    fields.ignore(super::decide::UNUSED);
    fields.ignore("assumptions.moving_pct");
    let one_year = percent(parts.setting().market.zero_curve.rate(1.0)).clamp(-2.0, 25.0);
    let spare = Spare {
        amount: fields.at("amount").number(1.0..=MOST_EUROS)?,
        every_year: fields.at("every_year").flag_or(false)?,
        savings_return: fields.at("savings_return_pct").number_or(one_year, -2.0..=25.0)? / 100.0,
        savings_tax: read_tax(&fields.at("savings_tax_pct"))?,
        until: parts.requests.iter().map(last_day).max().unwrap_or(parts.setting().as_of),
    };
    let own_relief = fields.at("tax_relief_pct").optional(read_tax)?;
    if own_relief.is_some() {
        fields.ignore("borrower.tax_relief_pct");
    }
    for Setting { leaving, assumptions, tax_relief, .. } in parts.requests.iter_mut().map(|part| &mut part.setting) {
        (leaving.cause, *tax_relief) = (Cause::OwnMoney, own_relief.unwrap_or(*tax_relief));
        (assumptions.discount_to, assumptions.moving_pct) = (DiscountTo::Today, 0.0);
    }

    let portions = allot(&parts.requests, spare);
    let largest =
        (0..portions.len()).fold(0, |best, index| if portions[index] > portions[best] { index } else { best });
    parts.repay_first = largest;
    let whole = Setting { cost_share: 1.0, ..parts.setting().clone() };
    let one = |index: usize, part: &_| ready(&compare(part, Spare { amount: portions[index], ..spare })?);
    parts.answer(largest, &one, move |totals| add_up(totals, &whole))
}

fn add_up(totals: &mut Totals, setting: &Setting) {
    totals.sum(
        "total repaying_gains saving_gains right_given_up right_given_up_by_then advantage free_this_year free_may_cost penalty \
         instalment_falls_by",
    );
    let month = |answer: &Json| answer.at("pay_down.on").text().and_then(|day| day.get(..7)).map(String::from);
    let first = month(&totals.whole);
    totals.sum_under("pay_down.", "savings balance balance_after", &|part| month(part) == first);
    let mut repayments: Vec<Json> =
        totals.parts.iter().flat_map(|part| part.at("repayments").items()).cloned().collect();
    repayments.sort_by(|one, other| one.at("date").text().cmp(&other.at("date").text()));
    let advantage = totals.number("advantage").abs();
    totals.set("verdict.amount", advantage);
    totals.whole.put("verdict.is_close", Json::Flag(!repayments.is_empty() && is_small(advantage, 0, setting)));
    totals.whole.put("repayments", Json::List(repayments));
}
