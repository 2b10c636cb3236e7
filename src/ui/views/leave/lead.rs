//! What leads the view: whether to refinance or to take the loan along, or else the lender's bill, or else the penalty.

use leptos::prelude::*;

use super::bill;
use crate::advice::leave::BillVerdict;
use crate::advice::urgency::Stance;
use crate::advice::verdict::Kind;
use crate::question::Whole;
use crate::question::dates::Dates;
use crate::question::document::Kind::CalculationLetter;
use crate::question::penalty::Answer as Penalty;
use crate::ui::components::table::facts;
use crate::ui::components::text::{advice, aside, headline};
use crate::ui::message::{key, msg};
use crate::ui::state::state;
use crate::ui::views::decision::{parts_moving, reasons_for};
use crate::ui::views::next_step::footing;
use crate::ui::views::verdict::{announce, part_with_rate, sentence};
use crate::ui::wording::next_step::{Deed, Next};
use crate::ui::words::{about_euros, day, euros, percent, roughly};

/// `dates` are the loan's, where the repayment is a refinancing today.
pub fn verdict(whole: &Whole<Penalty>, dates: Option<&Dates>) -> AnyView {
    let answer = &whole.total;
    let switch = answer.refinancing.as_ref().zip(dates).and_then(|(now, dates)| {
        let part = whole.act_first.filter(|_| whole.parts.len() > 1 && !switches_all(whole)).map(part_with_rate);
        Some(announce(now.verdict.stance(answer.on), part, sentence(now.verdict, dates, Some(&now.decision))?))
    });
    let billed = || bill::judgement(answer).map(|(stance, words)| announce(stance, None, words));
    switch.or_else(|| moving(whole)).or_else(billed).unwrap_or_else(|| headline(bill::sentence(&answer.bill)))
}

fn switches_all(whole: &Whole<Penalty>) -> bool {
    let kind = |answer: &Penalty| answer.refinancing.as_ref().map(|now| now.verdict.kind);
    whole.each_part().all(|(_, part)| kind(part) == kind(&whole.total))
}

/// Says whether to keep the loan for the next home.
fn moving(whole: &Whole<Penalty>) -> Option<AnyView> {
    let keeping = whole.total.keeping_rate?;
    let (amount, rate) = (about_euros(keeping.advantage.abs()), percent(keeping.new_rate_pct, 2));
    let kept = whole.each_part().filter(|(_, part)| part.keeping_rate.is_some_and(|own| own.pays));
    let kept: Vec<String> = kept.map(|(index, _)| part_with_rate(index)).collect();
    let part = (keeping.pays && kept.len() < whole.parts.len()).then(|| kept.join(", "));
    let words = if keeping.pays { msg!("moving.keep", amount, rate) } else { msg!("moving.repay", amount, rate) };
    Some(announce(Stance::Act, part, words))
}

pub fn next_step(whole: &Whole<Penalty>) -> Option<AnyView> {
    let answer = &whole.total;
    if let Some(now) = &answer.refinancing {
        let part = whole.act_first.unwrap_or_default();
        return Some(footing(now.verdict, part, now.decision.margin_pct, Vec::new()).into_any());
    }
    let (words, deed) = match answer.bill_verdict {
        _ if answer.keeping_rate.is_some_and(|keeping| keeping.pays) => (msg!("next.take_along"), Deed::Print),
        Some(BillVerdict::Lower) => (msg!("next.confirm_bill"), Deed::Write(CalculationLetter)),
        _ if answer.bill_basis.is_some() || answer.on < state().today() => {
            (msg!("next.check_bill"), Deed::Write(CalculationLetter))
        }
        _ => (msg!("next.ask_for_bill"), Deed::Write(CalculationLetter)),
    };
    Next::today(words, deed).view(Vec::new())
}

/// The lender's bill or the penalty, where the verdict is about something else.
pub fn penalty(Whole { total: answer, .. }: &Whole<Penalty>) -> Option<AnyView> {
    let words = || bill::judgement(answer).map_or_else(|| bill::sentence(&answer.bill), |(_, words)| words);
    (answer.refinancing.is_some() || answer.keeping_rate.is_some()).then(|| advice(words()))
}

/// Says that a saving comes of a free notice, where it stands beside the penalty for leaving at once.
pub fn by_notice(Whole { total: answer, .. }: &Whole<Penalty>) -> Option<AnyView> {
    let now = answer.refinancing.as_ref()?;
    let notice =
        now.decision.notice.filter(|notice| notice.end > notice.received && now.verdict.on == notice.received)?;
    let is_free = now.decision.by_right.is_some_and(|cash| cash.penalty == 0.0);
    let names_saving = matches!(now.verdict.kind, Kind::GiveNotice | Kind::GetOffers | Kind::FindBetterOffer);
    (names_saving && is_free && answer.bill.amount > 0.0)
        .then(|| aside(msg!("leave.by_notice", date = day(notice.end))))
}

/// The figures of refinancing.
pub fn reasons(whole: &Whole<Penalty>) -> Option<impl IntoView + use<>> {
    let now = whole.total.refinancing.as_ref()?;
    reasons_for(now.verdict, &now.decision, parts_moving(whole, |part| Some(&part.refinancing.as_ref()?.decision)))
}

/// What keeping the loan for the next home is made up of.
pub fn keeping_rate(whole: &Whole<Penalty>) -> Option<impl IntoView + use<>> {
    let keeping = whole.total.keeping_rate?;
    // The interest takes up the rounding, so that the figures add up.
    let interest = roughly(keeping.advantage) - keeping.penalty.round();
    let of_interest = if interest < 0.0 { key!("moving.dearer") } else { key!("moving.cheaper") };
    let sums = facts([(of_interest, euros(interest.abs())), (key!("moving.penalty"), euros(keeping.penalty))]);
    Some((sums, keeping.pays.then(|| aside(msg!("moving.fee")))))
}
