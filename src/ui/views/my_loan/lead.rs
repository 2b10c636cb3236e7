//! What leads "My loan": the verdict, what the right is worth, and the rule for using it.

use leptos::prelude::*;

use super::dates::ask_for_day;
use crate::advice::switch::{Action, Decision};
use crate::advice::verdict::Kind;
use crate::calendar::Day;
use crate::contract::NoOption;
use crate::question::dates::Dates;
use crate::question::value::Answer;
use crate::ui::field_words::part_name;
use crate::ui::positional::flow::nothing;
use crate::ui::positional::table::table;
use crate::ui::positional::text::{KeyFigure, group, headline, paragraph, rich, styled};
use crate::ui::positional::words::{about_euros, day, duration, euros, month, number, rate_limit, short_month};
use crate::ui::query::Query;
use crate::ui::views::decision::{date, holds_offer};
use crate::ui::views::{notice, verdict};
use crate::valuation::{DiscountTo, NEAR_MONTHS};

/// Which questions a loan raises.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Situation {
    pub has_option: bool,
    /// Notice is possible soon enough to be prepared.
    pub is_near: bool,
    /// Notice has been given, so nothing is left to decide.
    pub is_under_notice: bool,
    pub outlasts_fix: bool,
    /// The next decision is the follow-on loan, rather than a switch.
    pub follow_on_leads: bool,
    /// There is an offer to weigh, or a switch to explain.
    pub is_weighing: bool,
}

impl Situation {
    pub fn of(Answer { dates, decision, verdict, loan, as_of, .. }: &Answer) -> Self {
        let is_under_notice = dates.notice_given.is_some();
        let has_saving =
            |decision: &Decision| decision.action.is_switch() || decision.agreement_pays || decision.later.is_some();
        Self {
            is_weighing: holds_offer() || decision.as_ref().is_some_and(has_saving),
            has_option: dates.no_option.is_none(),
            is_near: dates.first_notice <= as_of.plus_months(NEAR_MONTHS),
            is_under_notice,
            outlasts_fix: loan.balance_at_end > 0.0 && dates.fix_ends >= *as_of && !is_under_notice,
            follow_on_leads: verdict.kind.is_about_fix_end(),
        }
    }
}

/// Each part's value and advice, and which to turn to first.
pub fn by_part(value: Query) -> AnyView {
    let [Some(act), Some(repay)] =
        ["act_first", "repay_first"].map(|path| value.number(path).map(|index| number(index + 1.0, 0)))
    else {
        return nothing();
    };
    let row = |(index, part): (usize, Answer)| {
        let first = part.optimal_rule.triggers.first();
        vec![
            part_name(index),
            verdict::name(part.verdict),
            about_euros(
                part.decision
                    .as_ref()
                    .filter(|_| holds_offer())
                    .map_or(part.optimal_rule.value, |decision| decision.value),
            ),
            first.and_then(|first| first.rate_pct).map_or("–".into(), rate_limit),
            first.map_or("–".into(), |first| short_month(first.from.month())),
            short_month(part.dates.fix_ends.month()),
        ]
    };
    vec![
        paragraph("parts.first", &[&act, &repay]),
        group("tight", vec![table("parts.table", value.parts().into_iter().map(row).collect())]),
    ]
    .into_any()
}

pub fn sentence(answer: Answer) -> AnyView {
    headline(verdict::sentence(answer.verdict, &answer.dates, answer.decision.as_ref()))
}

/// The index of the part that the verdict and the dates are about.
pub fn first_part(value: Query) -> usize {
    value.number("act_first").unwrap_or_default() as usize
}

pub fn any_part(value: Query, holds: impl Fn(Situation) -> bool) -> bool {
    let answers = value.get().into_iter().chain(value.parts().into_iter().map(|(_, part)| part));
    answers.map(|answer| Situation::of(&answer)).any(holds)
}

/// Which part the verdict is about, and why a notice does not count.
pub fn scope(value: Query) -> AnyView {
    let warning = |index, dates: &Dates, whose: &str| {
        notice::warning(dates, whose).map_or_else(nothing, |words| vec![words, ask_for_day(index)].into_any())
    };
    let parts = value.parts::<Answer>();
    if parts.len() < 2 {
        return value.get().map_or_else(nothing, |answer: Answer| warning(0, &answer.dates, ""));
    }
    let warnings = parts.iter().map(|(index, part)| warning(*index, &part.dates, &format!("{}: ", part_name(*index))));
    let about = paragraph("parts.about", &[&part_name(first_part(value))]);
    [about].into_iter().chain(warnings).collect::<Vec<_>>().into_any()
}

/// The last day for a notice to the end of a fix that ends soon, where missing it can cost something.
fn last_notice(answer: &Answer) -> Option<AnyView> {
    let last = answer.verdict.last_notice?;
    Some(rich(if last < answer.as_of { "dates.leave_late" } else { "dates.leave_at_fix_end" }, &[&day(last)]))
}

/// What cannot wait beside the verdict, in its own part and in the others.
pub fn also_urgent(value: Query) -> AnyView {
    let urgent = |(index, part): (usize, Answer)| {
        let name = part_name(index);
        if let Some(given) = part.dates.notice_given {
            return Some(notice::deadline_of_part(index, given));
        }
        let is_switch = part.decision.as_ref().is_some_and(|decision| decision.action.is_switch());
        if is_switch || part.verdict.kind == Kind::SettleNotice {
            return Some(styled("rule", rich("parts.also", &[&name, &verdict::name(part.verdict)])));
        }
        let ends = rich("parts.fix_ends", &[&name, &month(part.dates.fix_ends.month())]);
        let words = vec![ends, last_notice(&part).unwrap_or_else(nothing)];
        part.verdict.is_urgent.then(|| styled("rule", words.into_any()))
    };
    let own = value.get().and_then(|answer| last_notice(&answer)).map(|words| styled("rule", words));
    let others = value.parts().into_iter().filter(|&(index, _)| index != first_part(value));
    own.into_iter().chain(others.filter_map(urgent)).collect::<Vec<_>>().into_any()
}

/// What is to be repaid under the notice, and what follows if it is not.
pub fn repayment(answer: Answer) -> AnyView {
    let Some(Decision { amount, .. }) = answer.decision else { return nothing() };
    let figure = view! { <KeyFigure says="notice.amount" test_id="to-repay" value=amount text=euros(amount) /> };
    vec![figure.into_any(), styled("rule", rich("notice.next", &[]))].into_any()
}

pub fn worth(answer: Answer) -> AnyView {
    let with_offer = answer
        .decision
        .as_ref()
        .filter(|decision| holds_offer() || decision.action.is_switch() && decision.needs_agreement);
    let value = with_offer.map_or(answer.optimal_rule.value, |decision| decision.value);
    let name = match (with_offer, answer.assumptions.discount_to) {
        (Some(_), _) => "value.with_offer",
        (None, DiscountTo::Today) => "value",
        (None, DiscountTo::Exercise) => "value.exercise",
    };
    view! { <KeyFigure says=name test_id="option-value" value text=about_euros(value) /> }.into_any()
}

/// Why a loan has no right left to use.
pub fn why_none(dates: &Dates, today: Day) -> Option<AnyView> {
    let [fix_ends, paid_off] = [dates.fix_ends, dates.paid_off.unwrap_or(dates.fix_ends)].map(|day| date(dates, day));
    match dates.no_option? {
        NoOption::FixTooShort => (dates.fix_ends >= today).then(|| rich("none.fix_too_short", &[&fix_ends])),
        NoOption::NoticeGiven => None,
        NoOption::PaidOffFirst => Some(rich("none.paid_off", &[&paid_off])),
        NoOption::TooLate => (dates.fix_ends >= today).then(|| rich("none.too_late", &[&fix_ends])),
    }
}

/// The rate at which to switch.
pub fn rule(answer: Answer) -> AnyView {
    let Some((decision, first)) = answer.decision.as_ref().zip(answer.optimal_rule.triggers.first()) else {
        return nothing();
    };
    let (key, limit, months) = match decision.action {
        _ if decision.let_run_out => return styled("rule", rich("rule.let_run_out", &[])),
        _ if decision.can_give_notice && answer.verdict.kind == Kind::SwitchLater => return nothing(),
        _ if decision.can_give_notice => ("rule.today", decision.flip_rate_pct, decision.term_months),
        Action::SecureOffer => ("rule.forward", decision.flip_rate_pct, decision.term_months),
        _ => ("rule.later", first.rate_pct, first.term_months),
    };
    styled(
        "rule",
        limit.map_or_else(|| rich("rule.never", &[]), |limit| rich(key, &[&rate_limit(limit), &duration(months)])),
    )
}
