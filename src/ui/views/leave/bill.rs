//! A penalty in words: its range, what the law says to it, and its steps.

use leptos::prelude::*;

use crate::advice::leave::{BillBasis, BillVerdict};
use crate::calendar::{Day, Month};
use crate::law::Bill;
use crate::question::penalty::Context;
use crate::ui::entry::fields::YIELDS;
use crate::ui::field_words::part_name;
use crate::ui::positional::button::with_way_to;
use crate::ui::positional::flow::nothing;
use crate::ui::positional::table::table;
use crate::ui::positional::text::{aside, heading, list, notice, rich, styled};
use crate::ui::positional::words::{cents, day, euros, exact_percent, month, number, t, tf};
use crate::ui::query::{Query, market};
use crate::ui::views::notice::{deadline, deadline_of_part};

/// Notes that stand out from the rest.
const WARNINGS: &[&str] = &[
    "de_no_right",
    "de_too_early",
    "de_not_paid_out",
    "de_curve_estimated",
    "de_notice_lapsed",
    "de_notice_lapses",
    "de_notice_early",
    "de_notice_roughly",
    "de_reclaim_soon",
    "de_sale_before_notice",
    "balance_is_later",
    "locked",
];
/// Notes on rights that can save the whole sum.
const REMEDIES: &[&str] = &[
    "de_calculation",
    "de_calculation_no_duty",
    "de_swap_security",
    "de_information",
    "de_reclaim",
    "de_reclaim_by",
    "de_reclaim_late",
    "insurance_would_be_free",
];

fn is_range(bill: &Bill) -> bool {
    bill.high - bill.low >= 1.0
}

/// Cents only where the bill is certain.
fn money(bill: &Bill, amount: f64) -> String {
    if is_range(bill) { euros(amount) } else { cents(amount) }
}

/// What the lender may charge, in one sentence.
pub fn sentence(bill: &Bill) -> AnyView {
    let key = match (bill.amount, is_range(bill)) {
        (..0.0, _) => "penalty.gain",
        (0.0, false) => "penalty.none",
        (0.0, true) => "penalty.probably_none",
        (_, false) if has_note(bill, "market_rate_stands_in") => return rich("penalty.about", &[&euros(bill.amount)]),
        (_, false) => "penalty.exact",
        (_, true) => "penalty.range",
    };
    rich(
        key,
        &[bill.amount.abs(), bill.low, bill.high].map(|amount| money(bill, amount)).each_ref().map(String::as_str),
    )
}

fn notes(bill: &Bill, wanted: fn(&str) -> bool) -> Vec<String> {
    bill.notes.iter().filter(|note| wanted(note)).map(|note| format!("law.{note}")).collect()
}

fn has_note(bill: &Bill, name: &str) -> bool {
    bill.notes.iter().any(|note| note == name)
}

/// The one value that a note may name.
fn reclaim_by(bill: &Bill) -> String {
    bill.reclaim_by.map(day).unwrap_or_default()
}

fn listed(bill: &Bill, keys: Vec<String>) -> AnyView {
    if keys.is_empty() { nothing() } else { list(keys.iter().map(|key| rich(key, &[&reclaim_by(bill)])).collect()) }
}

/// What the borrower must not miss.
pub fn warnings(bill: Bill) -> AnyView {
    let with_notice = bill.with_notice.map_or_else(nothing, |cut| {
        let key = if cut.amount == 0.0 { "penalty.with_notice.free" } else { "penalty.with_notice" };
        styled(
            "rule",
            rich(
                key,
                &[&day(cut.notice.received), &money(&bill, cut.saves), &money(&bill, cut.amount), &day(cut.notice.end)],
            ),
        )
    });
    let gain = if bill.amount < 0.0 && is_range(&bill) {
        aside("penalty.gain.range", &[&euros(bill.low), &euros(bill.high)])
    } else {
        nothing()
    };
    let warnings =
        notes(&bill, |note| WARNINGS.contains(&note)).into_iter().map(|key| notice(&key, &[&reclaim_by(&bill)]));
    let open_ended = if bill.is_open_ended { notice("penalty.open_ended", &[]) } else { nothing() };
    [gain, with_notice, open_ended].into_iter().chain(warnings).collect::<Vec<_>>().into_any()
}

pub fn law(bill: Bill) -> AnyView {
    listed(&bill, notes(&bill, |note| !WARNINGS.contains(&note) && !REMEDIES.contains(&note)))
}

pub fn remedies(bill: Bill) -> AnyView {
    let keys = notes(&bill, |note| REMEDIES.contains(&note));
    if keys.is_empty() { nothing() } else { vec![heading(t("remedies")), listed(&bill, keys)].into_any() }
}

/// Which repayment the verdict is for.
pub fn occasion(context: Context) -> AnyView {
    aside("penalty.occasion", &[&euros(context.repaid), &day(context.on)])
}

pub fn under_notice(penalty: Query) -> AnyView {
    let parts = penalty.parts::<Context>();
    if parts.len() < 2 {
        let given = penalty.get::<Context>().and_then(|context| context.notice_given);
        return given.map_or_else(nothing, |given| styled("rule", deadline(given)));
    }
    let of_part = |(index, part): (usize, Context)| Some(deadline_of_part(index, part.notice_given?));
    parts.into_iter().filter_map(of_part).collect::<Vec<_>>().into_any()
}

/// Yields may have fallen since our newest curve, which no range holds.
fn stale_yields(bill: &Bill, basis: BillBasis) -> AnyView {
    let curve_date = market().text("market.curve_date").and_then(|text| Day::parse(&text));
    match curve_date.filter(|&date| date < basis.rates_on && has_note(bill, "de_curve")) {
        Some(date) => with_way_to(YIELDS, rich("bill.stale_yields", &[&day(date)]), "bill.enter_yields"),
        None => nothing(),
    }
}

pub fn against_lenders(penalty: Query) -> AnyView {
    let Some((bill, context)) = penalty.get::<Bill>().zip(penalty.get::<Context>()) else { return nothing() };
    let Some((basis, difference)) = context.bill_basis.zip(context.bill_difference) else { return nothing() };
    let key = match context.bill_verdict {
        None => "bill.open_ended",
        Some(BillVerdict::Lower) => "bill.lower",
        Some(BillVerdict::Higher) => "bill.higher",
        Some(BillVerdict::Within) if difference.abs() <= 1.0 => "bill.same",
        Some(BillVerdict::Within) => "bill.within",
    };
    let verdict = rich(key, &[&euros(difference.abs())]);
    let caveat = if context.bill_verdict == Some(BillVerdict::Higher) { stale_yields(&bill, basis) } else { nothing() };
    if [basis.low, basis.amount, basis.high] == [bill.low, bill.amount, bill.high] {
        return vec![styled("rule", verdict), caveat].into_any();
    }
    let range = rich("bill.basis", &[&day(basis.rates_on), &tf("range", &[&euros(basis.low), &euros(basis.high)])]);
    let later = if basis.rates_on < context.on { aside("bill.final", &[]) } else { nothing() };
    vec![styled("rule", vec![range, verdict].into_any()), caveat, later].into_any()
}

pub fn steps(bill: Bill) -> AnyView {
    let rows = bill.steps.iter().map(|step| {
        let value = match step.unit.as_str() {
            "eur" => money(&bill, step.value),
            "pct" => exact_percent(step.value),
            _ => number(step.value, 1),
        };
        vec![t(&format!("step.{}", step.name)), value]
    });
    let steps = if bill.steps.is_empty() { nothing() } else { table("steps", rows.collect()) };
    let horizon = bill.horizon.map_or_else(nothing, |horizon| aside("steps.horizon", &[&day(horizon)]));
    let other = bill.other_method.map_or_else(nothing, |amount| aside("steps.other_method", &[&money(&bill, amount)]));
    vec![steps, horizon, other].into_any()
}

/// Each part is billed on its own.
pub fn by_part(penalty: Query) -> AnyView {
    let part = |(index, bill): (usize, Bill)| {
        let name = heading(part_name(index));
        vec![name, styled("", sentence(&bill)), steps(bill)].into_any()
    };
    penalty.parts().into_iter().map(part).collect::<Vec<_>>().into_any()
}

pub fn source(context: Context) -> AnyView {
    let Some(source) = context.source else { return aside("source.contract", &[]) };
    let text_of = source.text_of.map(|date| tf("source.text_of", &[&Month::parse(&date).map_or(date, month)]));
    let checked = Day::parse(&source.checked).map(day).unwrap_or_default();
    aside(&format!("source.{}", source.basis), &[&source.citation, &checked, &text_of.unwrap_or_default()])
}
