//! What leads "My loan": the verdict, what the right is worth, and the rule for using it.

use leptos::prelude::*;

use super::dates::ask_for_day;
use crate::advice::switch::Decision;
use crate::advice::urgency::Stance;
use crate::advice::verdict::Kind;
use crate::contract::NoOption;
use crate::question::Whole;
use crate::question::dates::Dates;
use crate::question::value::{Answer, ValueRequest};
use crate::ui::components::button::with_way_to;
use crate::ui::components::table::{or_dash, table};
use crate::ui::components::text::{KeyFigure, advice, aside, group, paragraph, rich, styled};
use crate::ui::entry::fields::{AMOUNT, FIX, OFFER_FROM, RATE};
use crate::ui::entry::{Entry, Form};
use crate::ui::field_words::{named_parts, part_name};
use crate::ui::message::{Message, key, msg};
use crate::ui::query::Query;
use crate::ui::state::state;
use crate::ui::views::decision::{self, holds_offer};
use crate::ui::views::{next_step, notice, reminders, variable, verdict};
use crate::ui::wording::next_step::Next;
use crate::ui::wording::target::{self, right_matters};
use crate::ui::wording::verdict::{date, last_notice, name as verdict_name};
use crate::ui::words::{about_euros, duration, euros, exact_percent, month, rate_limit, short_month, t};
use crate::valuation::{DiscountTo, NEAR_MONTHS};

/// The facts of an answer that decide which sections "My loan" shows.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Situation {
    /// The right to repay can still be used within the fix.
    pub has_option: bool,
    /// Notice is possible soon enough to be prepared.
    pub is_near: bool,
    /// Notice has been given, so nothing is left to decide.
    pub is_under_notice: bool,
    /// A debt is left when the fix ends, so a follow-on loan will be needed.
    pub outlasts_fix: bool,
    /// The next decision is the follow-on loan, rather than a switch.
    pub follow_on_leads: bool,
    /// There is an offer to weigh, or a switch to explain.
    pub is_weighing: bool,
    /// The loan has no fix, and the choice is whether to take one.
    pub is_variable: bool,
    /// The right takes a notice, rather than only the money.
    pub needs_notice: bool,
    /// Our market rate is too old to weigh a switch at.
    pub needs_rate: bool,
    /// The right is worth enough to lead.
    pub right_matters: bool,
    /// The verdict asks for a step today, which then comes before the figures.
    pub is_due: bool,
    /// The verdict speaks of the market's rate, while the figures are those of the offer.
    pub turns_down_offer: bool,
    /// The verdict names what a switch saves, so neither the right's value nor its chart is shown beside it.
    pub names_saving: bool,
}

impl Situation {
    pub fn of(answer: &Answer) -> Self {
        let Answer { dates, decision, verdict, loan, as_of, .. } = answer;
        let is_under_notice = dates.notice_given.is_some();
        let needs_rate = verdict.kind == Kind::CheckRate;
        let has_saving =
            |decision: &Decision| decision.action.is_switch() || decision.agreement_pays || decision.later.is_some();
        Self {
            is_weighing: !needs_rate && (holds_offer() || decision.as_ref().is_some_and(has_saving)),
            needs_rate,
            turns_down_offer: verdict.kind == Kind::FindBetterOffer,
            names_saving: answer.names_saving(),
            right_matters: right_matters(answer, state().form.with_untracked(Form::country)),
            is_due: verdict.stance(*as_of) != Stance::Wait,
            is_variable: decision.as_ref().is_some_and(|decision| decision.variable.is_some()),
            needs_notice: dates.first_end > dates.first_notice,
            has_option: dates.no_option.is_none(),
            is_near: dates.first_notice <= as_of.plus_months(NEAR_MONTHS),
            is_under_notice,
            outlasts_fix: loan.balance_at_end > 0.0
                && dates.fix_ends >= *as_of
                && !is_under_notice
                && dates.no_option != Some(NoOption::Variable),
            follow_on_leads: verdict.kind.is_about_fix_end(),
        }
    }
}

/// Each part's value and advice, and which to repay first.
pub fn by_part(whole: &Whole<Answer>) -> Option<impl IntoView + use<>> {
    let repay = whole.repay_first? + 1;
    let row = |(index, part): (usize, &Answer)| {
        let first = part.optimal_rule.triggers.first();
        vec![
            part_name(index),
            verdict_name(part.verdict),
            about_euros(target::worth(part, holds_offer())),
            or_dash(first.and_then(|first| first.rate_pct), rate_limit),
            or_dash(first, |first| short_month(first.from.month())),
            or_dash(Some(&part.dates).filter(|dates| dates.no_option != Some(NoOption::Variable)), |dates| {
                short_month(dates.fix_ends.month())
            }),
        ]
    };
    let parts = table(key!("parts.table"), key!("parts.table.columns"), whole.each_part().map(row));
    Some((group("tight", parts), paragraph(msg!("parts.first", repay))))
}

/// The verdict. The worked example says what loan it is instead, since its advice is nobody's.
pub fn sentence(whole: &Whole<Answer>) -> Option<AnyView> {
    let answer = &whole.total;
    let part = verdict::parts_meant(whole, |part| part.verdict, verdict::part_with_rate);
    let advice = || verdict::sentence(answer.verdict, &answer.dates, answer.decision.as_ref());
    let words = state().is_example.get().then(example).flatten().or_else(advice)?;
    Some(verdict::announce(answer.verdict.stance(answer.as_of), part, words))
}

fn example() -> Option<Message> {
    let number = |field| match state().form.with_untracked(|form| form.read(field).ok().filter(|_| form.asks(field)))? {
        Some(Entry::Number(number)) => Some(number),
        _ => None,
    };
    let (amount, rate, fix) =
        (euros(number(AMOUNT)?), exact_percent(number(RATE)?), duration(12 * number(FIX)? as i32));
    Some(msg!("example.loan", amount, rate, fix))
}

pub fn footing(whole: &Whole<Answer>) -> impl IntoView + use<> {
    next_step::footing(
        whole.total.verdict,
        whole.act_first.unwrap_or_default(),
        whole.total.margin_pct(),
        reminders::for_loan(whole, None),
    )
}

/// The figures of the switch.
pub fn reasons(whole: &Whole<Answer>) -> Option<impl IntoView + use<>> {
    let part = decision::parts_moving(whole, |part| part.decision.as_ref());
    decision::reasons_for(whole.total.verdict, whole.total.decision.as_ref()?, part)
}

/// Staying against fixing, for the first part of the loan that has this choice.
pub fn stay_or_fix(whole: &Whole<Answer>) -> Option<Vec<AnyView>> {
    let answers = [&whole.total].into_iter().chain(whole.each_part().map(|(_, part)| part));
    decision::reasons(
        answers.filter_map(|answer| answer.decision.as_ref()).find(|decision| decision.variable.is_some())?,
    )
}

pub fn rule_for_fixing(whole: &Whole<Answer>) -> Option<Vec<AnyView>> {
    variable::rule(whole.total.decision.as_ref()?)
}

/// Says what the answer has had to estimate for want of the original amount.
pub fn estimated_amount(whole: &Whole<Answer>) -> Option<AnyView> {
    let estimated = whole.each_part().find(|(_, part)| part.loan.estimated_amount.is_some());
    let (index, answer) = estimated.unwrap_or((0, &whole.total));
    let amount = about_euros(answer.loan.estimated_amount?);
    Some(with_way_to(AMOUNT.of(index), msg!("amount.estimated", amount), key!("amount.enter")))
}

/// Whether the loan as a whole, or one of its parts, is in such a situation.
pub fn any_part(value: Query<ValueRequest>, holds: impl Fn(Situation) -> bool) -> bool {
    value.holds(|whole| {
        [&whole.total].into_iter().chain(whole.each_part().map(|(_, part)| part)).map(Situation::of).any(holds)
    })
}

/// Warns of any notice that does not count.
pub fn notices_in_doubt(whole: &Whole<Answer>) -> impl IntoView + use<> {
    let warning = |index, dates: &Dates, whose: &str| Some((notice::warning(dates, whose)?, ask_for_day(index)));
    if whole.each_part().count() < 2 {
        return vec![warning(0, &whole.total.dates, "")];
    }
    whole.each_part().map(|(index, part)| warning(index, &part.dates, &format!("{}: ", part_name(index)))).collect()
}

/// The urgent matters that the verdict leaves out, in its own part of the loan and in the others.
pub fn also_urgent(whole: &Whole<Answer>) -> Vec<AnyView> {
    let others = whole.each_part().filter(|&(index, _)| Some(index) != whole.act_first);
    last_notice(&whole.total).map(advice).into_iter().chain(others.filter_map(urgent)).collect()
}

/// The same, under a verdict that is about the parts whose fix is ending rather than the part to act on first.
pub fn beside_fix_end(whole: &Whole<Answer>) -> Vec<AnyView> {
    let other = |(index, part): (usize, &Answer)| match part.verdict.kind.is_about_fix_end() {
        true => last_notice(part).map(advice),
        false => urgent((index, part)),
    };
    whole.each_part().filter_map(other).collect()
}

fn urgent((index, answer): (usize, &Answer)) -> Option<AnyView> {
    if let Some(given) = answer.dates.notice_given {
        return Some(notice::deadline_of_part(index, given));
    }
    let part = part_name(index);
    if answer.names_saving() || answer.verdict.kind.is_a_step_by_itself() {
        return Some(advice(msg!("parts.also", part, verdict = verdict_name(answer.verdict))));
    }
    let (fix_ends, amount) = (month(answer.dates.fix_ends.month()), euros(answer.loan.balance_at_end));
    let step = Next::of(answer.verdict, index)
        .map(|next| rich(msg!("watch.next", when = next.when(), step = t(next.sentence))));
    let lines = (rich(msg!("parts.fix_ends", part, fix_ends, amount)), step, " ", last_notice(answer).map(rich));
    answer.verdict.is_urgent.then(|| styled("rule", lines))
}

/// Warns that a switch of only some parts may need the lender of the others.
pub fn split_loan(whole: &Whole<Answer>) -> Option<AnyView> {
    let stays = whole.each_part().any(|(_, part)| !part.is_switching() && part.loan.balance > 0.0);
    (whole.total.is_switching() && stays && !untrack(|| state().is(OFFER_FROM, "same")))
        .then(|| aside(msg!("parts.split")))
}

/// The sum to repay under a notice that was given, and what follows if it is not paid.
pub fn repayment(whole: &Whole<Answer>) -> Option<impl IntoView + use<>> {
    let amount = whole.total.decision.as_ref()?.amount;
    Some(view! {
        <KeyFigure says=key!("notice.amount") test_id="to-repay" value=amount text=euros(amount) />
        {advice(msg!("notice.next"))}
    })
}

/// What the right is worth, and a sentence on what that means.
pub fn worth(Whole { total: answer, .. }: &Whole<Answer>) -> impl IntoView + use<> {
    let value = target::worth(answer, holds_offer());
    let name =
        if answer.assumptions.discount_to == DiscountTo::Exercise { key!("value.exercise") } else { key!("value") };
    view! { <KeyFigure says=name test_id="option-value" value text=about_euros(value) />{aside(msg!("value.meaning"))} }
}

pub fn rule(whole: &Whole<Answer>) -> Option<AnyView> {
    Some(styled("rule", (leading_part(whole).map(|part| format!("{part}: ")), rich(target::rule(&whole.total)?))))
}

/// The name of the part whose rule and dates stand for a loan in several.
pub fn leading_part(whole: &Whole<Answer>) -> Option<String> {
    whole.act_first.filter(|_| whole.parts.len() > 1).map(part_name)
}

/// Says from when each part could be left whose right is worth next to nothing, since borrowers ask that first.
pub fn idle_rights(whole: &Whole<Answer>) -> Vec<AnyView> {
    let country = state().form.with_untracked(Form::country);
    let idle = |(part, answer): (Option<String>, &Answer)| {
        let Answer { dates, as_of, .. } = answer;
        if dates.no_option.is_some()
            || !country.has_statutory_notice()
            || answer.names_saving()
            || right_matters(answer, country)
        {
            return None;
        }
        let words = match dates.first_notice > *as_of {
            true => msg!("right.idle", notice = date(dates, dates.first_notice), end = date(dates, dates.first_end)),
            false => msg!("right.idle.open"),
        };
        Some(styled("aside", (part.map(|part| format!("{part}: ")), rich(words))))
    };
    named_parts(whole).into_iter().filter_map(idle).collect()
}
