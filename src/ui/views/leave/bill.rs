//! A penalty in words: its range, what the law says to it, and its steps.

use leptos::prelude::*;

use crate::advice::leave::{BillBasis, BillVerdict};
use crate::advice::urgency::Stance;
use crate::calendar::{Day, Month};
use crate::law::{Bill, Note, NoteKind, note};
use crate::question::Whole;
use crate::question::penalty::Answer as Penalty;
use crate::ui::components::button::with_way_to;
use crate::ui::components::table::table;
use crate::ui::components::text::{advice, aside, heading, list, notice, paragraph};
use crate::ui::entry::Form;
use crate::ui::entry::fields::YIELDS;
use crate::ui::field_words::part_name;
use crate::ui::message::{Message, key, msg};
use crate::ui::query::market;
use crate::ui::state::state;
use crate::ui::views::notice::deadline_of_part;
use crate::ui::wording::verdict::deadline;
use crate::ui::words::{cents, day, euros, exact_percent, month, number, t, words_for};

fn is_range(bill: &Bill) -> bool {
    bill.high - bill.low >= 1.0
}

/// An amount, with cents only where the bill is certain.
fn money(bill: &Bill, amount: f64) -> String {
    if is_range(bill) { euros(amount) } else { cents(amount) }
}

/// Says in one sentence what the lender may charge.
pub fn sentence(bill: &Bill) -> Message {
    let [amount, low, high] = [bill.amount.abs(), bill.low, bill.high].map(|amount| money(bill, amount));
    match (bill.amount, is_range(bill)) {
        (..0.0, _) => msg!("penalty.gain", amount),
        (0.0, false) => msg!("penalty.none"),
        (0.0, true) => msg!("penalty.probably_none", high),
        (_, false) if has_note(bill, note!("market_rate_stands_in")) => {
            msg!("penalty.about", amount = euros(bill.amount))
        }
        (_, false) => msg!("penalty.exact", amount),
        (_, true) => msg!("penalty.range", amount, low, high),
    }
}

fn notes(bill: &Bill, kind: NoteKind) -> Vec<Message> {
    let reclaim_by = bill.reclaim_by.map(day).unwrap_or_default();
    let message = |note: &String| Message::find(&["law.", note], vec![("reclaim_by", reclaim_by.clone())]);
    bill.notes.iter().filter(|note| NoteKind::of(note) == kind).filter_map(message).collect()
}

fn has_note(bill: &Bill, Note(name): Note) -> bool {
    bill.notes.iter().any(|note| note == name)
}

/// The warnings about a penalty that the borrower must not miss.
pub fn warnings(whole: &Whole<Penalty>) -> impl IntoView + use<> {
    let bill = &whole.total.bill;
    let gain = (bill.amount < 0.0 && is_range(bill))
        .then(|| aside(msg!("penalty.gain.range", low = euros(bill.low), high = euros(bill.high))));
    let with_notice = bill.with_notice.map(|cut| {
        let (received, saving) = (day(cut.notice.received), money(bill, cut.saves));
        advice(match cut.amount {
            0.0 => msg!("penalty.with_notice.free", received, saving, end = day(cut.notice.end)),
            rest => msg!("penalty.with_notice", received, saving, rest = money(bill, rest)),
        })
    });
    let open_ended = bill.is_open_ended.then(|| notice(msg!("penalty.open_ended")));
    (gain, with_notice, open_ended, notes(bill, NoteKind::Warning).into_iter().map(notice).collect_view())
}

pub fn law(whole: &Whole<Penalty>) -> Option<AnyView> {
    let notes = notes(&whole.total.bill, NoteKind::Explanation);
    (!notes.is_empty()).then(|| list(notes))
}

pub fn remedies(whole: &Whole<Penalty>) -> Option<impl IntoView + use<>> {
    let notes = notes(&whole.total.bill, NoteKind::Remedy);
    (!notes.is_empty()).then(|| (heading(t(key!("remedies"))), list(notes)))
}

/// Says which sum and which day the penalty is for.
pub fn occasion(whole: &Whole<Penalty>) -> AnyView {
    aside(msg!("penalty.occasion", amount = euros(whole.total.repaid), date = day(whole.total.on)))
}

/// The deadlines of the notices that have been given.
pub fn under_notice(whole: &Whole<Penalty>) -> Vec<AnyView> {
    if whole.each_part().count() < 2 {
        return Vec::from_iter(whole.total.notice_given.map(|given| advice(deadline(given))));
    }
    whole.each_part().filter_map(|(index, part)| Some(deadline_of_part(index, part.notice_given?))).collect()
}

/// Warns that yields may have fallen since our newest curve, which the range does not allow for.
fn stale_yields(bill: &Bill, basis: BillBasis) -> Option<AnyView> {
    let date = market().get()?.market.curve_date?;
    let published = state().form.with_untracked(Form::country).rule?.published_yields_note?;
    (date < basis.rates_on && has_note(bill, published))
        .then(|| with_way_to(YIELDS, msg!("bill.stale_yields", date = day(date)), key!("bill.enter_yields")))
}

/// Judges the lender's bill against the penalty that is worked out here.
pub fn judgement(answer: &Penalty) -> Option<(Stance, Message)> {
    let (basis, gap) = (answer.bill_basis?, answer.bill_difference?);
    // The three sums are rounded so that they add up.
    let (billed, ours) = ((basis.amount + gap).round(), basis.amount.round());
    let [difference, billed, ours] = [(billed - ours).abs(), billed, ours].map(euros);
    Some(match answer.bill_verdict {
        None => (Stance::Act, msg!("bill.open_ended", billed, difference, ours)),
        Some(BillVerdict::Lower) => (Stance::Wait, msg!("bill.lower", billed, difference, ours)),
        Some(BillVerdict::Higher) => (Stance::Act, msg!("bill.higher", billed, difference, ours)),
        Some(BillVerdict::Within) if gap.abs() <= 1.0 => (Stance::Wait, msg!("bill.same", billed)),
        Some(BillVerdict::Within) => (Stance::Close, msg!("bill.within", billed, ours)),
    })
}

/// The range that the lender's bill was judged by, and what may yet change.
pub fn basis(whole: &Whole<Penalty>) -> Option<impl IntoView + use<>> {
    let (answer, bill) = (&whole.total, &whole.total.bill);
    let basis = answer.bill_basis?;
    let caveat = if answer.bill_verdict == Some(BillVerdict::Higher) { stale_yields(bill, basis) } else { None };
    let range = (basis.high - basis.low >= 1.0).then(|| {
        let range = t(msg!("range", low = euros(basis.low), high = euros(basis.high)));
        advice(msg!("bill.basis", date = day(basis.rates_on), range))
    });
    let has_other_basis = [basis.low, basis.amount, basis.high] != [bill.low, bill.amount, bill.high];
    let later = (has_other_basis && basis.rates_on < answer.on)
        .then(|| aside(msg!("bill.final", low = euros(bill.low), high = euros(bill.high))));
    Some((range, caveat, later))
}

pub fn whole_steps(whole: &Whole<Penalty>) -> impl IntoView + use<> {
    steps(&whole.total.bill)
}

fn steps(bill: &Bill) -> impl IntoView + use<> {
    let rows = bill.steps.iter().map(|step| {
        let value = match step.unit.as_str() {
            "eur" => money(bill, step.value),
            "pct" => exact_percent(step.value),
            _ => number(step.value, 1),
        };
        vec![words_for(&["step.", &step.name]), value]
    });
    (
        (!bill.steps.is_empty()).then(|| table(key!("steps"), key!("steps.columns"), rows)),
        bill.horizon.map(|horizon| aside(msg!("steps.horizon", date = day(horizon)))),
        bill.other_method.map(|amount| aside(msg!("steps.other_method", amount = money(bill, amount)))),
    )
}

/// The penalty and its steps for each part of the loan, since each is billed on its own.
pub fn by_part(whole: &Whole<Penalty>) -> impl IntoView + use<> {
    let part = |(index, part): (usize, &Penalty)| {
        (heading(part_name(index)), paragraph(sentence(&part.bill)), steps(&part.bill))
    };
    whole.each_part().map(part).collect_view()
}

/// The law that the bill rests on, and when it was checked.
pub fn source(whole: &Whole<Penalty>) -> AnyView {
    let Some(source) = &whole.total.source else { return aside(msg!("source.contract")) };
    let dated = |date: &String| t(msg!("source.text_of", date = Month::parse(date).map_or(date.clone(), month)));
    let (citation, text_of) = (&source.citation, source.text_of.as_ref().map(dated).unwrap_or_default());
    let checked = Day::parse(&source.checked).map(day).unwrap_or_default();
    aside(match source.basis.as_str() {
        "statute" => msg!("source.statute", citation, checked, text_of),
        _ => msg!("source.secondary", citation, checked, text_of),
    })
}
