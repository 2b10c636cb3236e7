//! How a view presents its verdict: the sentence, the word above it, and the parts that it is about.

use leptos::prelude::*;

use super::market::grounds;
use crate::advice::switch::Decision;
use crate::advice::urgency::Stance;
use crate::advice::verdict::Verdict;
use crate::question::Whole;
use crate::question::dates::Dates;
use crate::ui::components::button::{with_action, with_way_to};
use crate::ui::components::text::{headline_about, styled};
use crate::ui::entry::Entry;
use crate::ui::entry::fields::{LATER_OFFERS, RATE};
use crate::ui::field_words::part_name;
use crate::ui::message::{Key, Message, key, msg};
use crate::ui::state::state;
use crate::ui::wording::verdict as wording;
use crate::ui::words::{exact_percent, t};

/// What to do about a loan, in one sentence that fits what the page knows of offers and of the market.
pub fn sentence(verdict: Verdict, dates: &Dates, decision: Option<&Decision>) -> Option<Message> {
    wording::sentence(verdict, dates, decision, grounds())
}

/// A view's answer under a word on what it asks of the borrower. The worked example asks nothing of anyone.
pub fn announce(stance: Stance, part: Option<String>, sentence: Message) -> AnyView {
    announce_as(stance, None, part, sentence)
}

/// The same, with another word than the stance's usual one where that is given.
pub fn announce_as(stance: Stance, word: Option<Key>, part: Option<String>, sentence: Message) -> AnyView {
    let (class, usual) = match stance {
        Stance::Act => ("stance act", key!("stance.act")),
        Stance::Wait => ("stance wait", key!("stance.wait")),
        Stance::Close => ("stance close", key!("stance.close")),
        Stance::Open => ("stance open", key!("stance.open")),
    };
    ((!state().is_example.get()).then(|| styled(class, t(word.unwrap_or(usual)))), headline_about(part, sentence))
        .into_any()
}

/// The names of the parts that a loan's verdict is about, unless that is all of them. Parts that are switched or
/// renewed together share a verdict.
pub fn parts_meant<A>(whole: &Whole<A>, verdict_of: fn(&A) -> Verdict, name: fn(usize) -> String) -> Option<String> {
    let (first, leading) = (whole.act_first.filter(|_| whole.parts.len() > 1)?, verdict_of(&whole.total));
    let goes_along = |other: Verdict| other.kind == leading.kind && other.on.month() == leading.on.month();
    let mut meant: Vec<_> =
        whole.each_part().filter(|(_, part)| goes_along(verdict_of(part))).map(|(index, _)| index).collect();
    if meant.is_empty() {
        meant.push(first);
    }
    (meant.len() < whole.parts.len()).then(|| meant.into_iter().map(name).collect::<Vec<_>>().join(", "))
}

/// A part's name with its rate, by which borrowers tell their parts apart.
pub fn part_with_rate(index: usize) -> String {
    match state().form.with_untracked(|form| form.read(RATE.of(index))) {
        Ok(Some(Entry::Number(rate))) => format!("{} ({})", part_name(index), exact_percent(rate)),
        _ => part_name(index),
    }
}

/// Says what holds if the offer is a one-off bargain, and offers to count it as one.
pub fn if_bargain(then: Option<String>) -> Option<AnyView> {
    other_reading("average", then.map(|verdict| msg!("bargain", verdict)), msg!("bargain.chosen"))
}

/// Says what holds if a dear offer is the best to be had, and offers to count it as that.
pub fn if_best(verdict: Verdict) -> Option<AnyView> {
    other_reading("best", wording::if_best(verdict), msg!("best_offer.chosen"))
}

/// Says what holds under another choice for later offers, or else recalls that this choice has been made.
fn other_reading(choice: &'static str, then: Option<Message>, chosen: Message) -> Option<AnyView> {
    let Some(then) = then else {
        let is_chosen = state().form.with_untracked(|form| form.is(LATER_OFFERS, choice));
        return is_chosen.then(|| with_way_to(LATER_OFFERS, chosen, key!("bargain.change")));
    };
    let choose = move || {
        state().enter(LATER_OFFERS, choice.into());
        state().set_open("circumstances", true);
    };
    Some(with_action(then, key!("bargain.choose"), choose))
}
