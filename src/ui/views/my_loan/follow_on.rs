//! The sentences and tables about the follow-on loan, which takes over when the fix ends.

use leptos::prelude::*;

use super::dates::{ask_for_day, ask_for_notice};
use super::{bauspar, financing};
use crate::advice::follow_on::{Action, Lender, Strategy, arrange_by};
use crate::advice::verdict::{Kind, Step};
use crate::calendar::Day;
use crate::question::Whole;
use crate::question::dates::Dates;
use crate::question::document::{Line, Reminder};
use crate::question::follow_on::Answer as FollowOn;
use crate::ui::components::bars::{Bar, Bars};
use crate::ui::components::table::{facts, or_dash, table};
use crate::ui::components::text::{KeyFigure, advice, aside, group, heading, notice, paragraph};
use crate::ui::field_words::part_name;
use crate::ui::message::{Key, key, msg};
use crate::ui::state::state;
use crate::ui::views::decision::margin;
use crate::ui::views::{market, next_step, verdict};
use crate::ui::wording::next_step::Next;
use crate::ui::wording::verdict::{bargains_name, date};
use crate::ui::words::{
    about_euros, cents, chance, day, duration, euros, month, number, percent, points, rate_limit, short_month, t,
};

/// Whether something is owed on parts whose fix ends in another month than the first.
fn ends_apart(whole: &Whole<FollowOn>) -> bool {
    let first = whole.total.figures.starts.month();
    whole.each_part().any(|(_, part)| part.figures.starts.month() != first && part.figures.amount > 0.0)
}

/// The one verdict on the end of the fix: which offer, for how much, and when.
pub fn sentence(whole: &Whole<FollowOn>) -> Option<AnyView> {
    let figures = &whole.total.figures;
    let words = financing::plan(figures).or_else(|| verdict::sentence(figures.verdict, &whole.total.dates, None))?;
    let part = verdict::parts_meant(whole, |part| part.figures.verdict, verdict::part_with_rate);
    // It is the day of signing that is a close call, not the choice of offer.
    let word = figures.verdict.is_close.then_some(key!("stance.close.timing"));
    Some(verdict::announce_as(figures.verdict.stance(state().today()), word, part, words))
}

pub fn footing(whole: &Whole<FollowOn>) -> impl IntoView + use<> {
    let figures = &whole.total.figures;
    let trigger = figures.limit.and_then(|limit| limit.trigger_rate_pct).filter(|_| figures.action == Action::Wait);
    let watch = trigger.map(|rate| Reminder {
        on: state().today().plus_months(1),
        monthly_until: Some(figures.starts),
        summary: Line(t(msg!("reminder.limit", rate = rate_limit(rate)))),
        description: Line(t(msg!("reminder.limit.why", rate = rate_limit(rate)))),
    });
    // Watching rates ends on the day by which the loan must be arranged in any case.
    let signing = trigger.and_then(|_| Next::of(figures.verdict.then(Step::SignOffer, arrange_by(figures.starts)), 0));
    let reminders = watch.into_iter().chain(signing.and_then(|next| next.reminder_beside(&[]))).collect();
    next_step::footing(figures.verdict, whole.act_first.unwrap_or_default(), figures.margin_pct, reminders)
}

/// Says what holds if a forward offer is a one-off bargain or the best to be had, for a view whose verdict is about
/// something else.
pub fn other_readings(whole: &Whole<FollowOn>) -> impl IntoView + use<> {
    let verdict = whole.total.figures.verdict;
    (verdict::if_bargain(bargains_name(verdict)), verdict::if_best(verdict))
}

/// Whether the advice is to leave what remains to a Bauspar loan.
pub fn awaits_allotment(whole: &Whole<FollowOn>) -> bool {
    matches!(whole.total.figures.verdict.kind, Kind::AwaitAllotment | Kind::CheckAllotment)
}

/// Whether there is nothing to say of the time after the fix but what the Bauspar contract does.
pub fn is_all_bauspar(whole: &Whole<FollowOn>) -> bool {
    let figures = &whole.total.figures;
    awaits_allotment(whole) && figures.forward.is_none() && figures.pay_down.is_none() && whole.parts.is_empty()
}

/// The new instalment beside the old one, or else what a Bauspar loan is worth.
pub fn instalment(whole: &Whole<FollowOn>) -> Option<AnyView> {
    let figures = &whole.total.figures;
    if awaits_allotment(whole) {
        return bauspar::lead(figures).map(IntoAny::into_any);
    }
    let waiting = figures.waiting?;
    let is_meant = figures.action == Action::SignForward || figures.verdict.is_close || figures.offers.len() > 1;
    let (says, value) = match figures.forward.filter(|_| is_meant && !lacks_forward_rate(whole)) {
        _ if ends_apart(whole) => (key!("follow_on.instalment.all_parts"), waiting.middle_instalment),
        Some(forward) => (key!("follow_on.instalment.forward"), forward.instalment),
        None => (key!("follow_on.instalment"), waiting.middle_instalment),
    };
    let [today, low, high] =
        [figures.instalment_now, waiting.good_case_instalment, waiting.bad_case_instalment].map(euros);
    Some(
        view! {
            <KeyFigure says test_id="follow-on-instalment" value text=euros(value) />
            {aside(msg!("follow_on.range", today, low, high))}
        }
        .into_any(),
    )
}

/// Says at which rate to sign, given the most that the borrower can pay each month.
pub fn rule(whole: &Whole<FollowOn>) -> Option<impl IntoView + use<>> {
    let figures = &whole.total.figures;
    let limit = figures.limit?;
    let most = euros(limit.most_per_month);
    let rule = match (limit.trigger_rate_pct, limit.months_needed.map(duration)) {
        (_, Some(term)) => notice(match figures.forward {
            Some(forward) => msg!("follow_on.limit.forward", most, term, rate = percent(forward.rate_pct, 2)),
            None => msg!("follow_on.limit.longer", most, term),
        }),
        _ if limit.is_passed => notice(msg!("follow_on.limit.passed", most)),
        (Some(rate), _) if figures.verdict.kind == Kind::SignForLimit => {
            advice(msg!("follow_on.limit.reached", rate = rate_limit(rate), most))
        }
        (Some(rate), _) if matches!(figures.action, Action::Wait | Action::Keep) && limit.chance_over_pct > 0.0 => {
            let rate = rate_limit(rate);
            advice(match figures.verdict.is_offer_dear {
                true => msg!("follow_on.limit.rule.best", rate, most),
                false => msg!("follow_on.limit.rule", rate, most),
            })
        }
        _ => advice(msg!("follow_on.limit.chance", chance = chance(limit.chance_over_pct), most)),
    };
    let falls_back_at = limit.rate_pct.filter(|_| limit.months_needed.is_some() && figures.action == Action::Wait);
    let reserve = figures.pay_down.filter(|sums| sums.amount < sums.savings).map(|_| aside(msg!("pay_down.reserve")));
    Some((rule, reserve, falls_back_at.map(|rate| advice(msg!("follow_on.limit.back", rate = rate_limit(rate), most)))))
}

/// The instalment in a good, a middle and a bad case.
pub fn cases(whole: &Whole<FollowOn>) -> Option<impl IntoView + use<>> {
    let figures = &whole.total.figures;
    let waiting = figures.waiting?;
    let bar = |name, to| Bar { name, text: euros(to), to, ..Bar::default() };
    let case = |key: Key, rate, to| bar(format!("{}, {}", t(key), percent(rate, 2)), to);
    let bars = vec![
        Bar { is_quiet: true, ..bar(t(key!("today")), figures.instalment_now) },
        case(key!("case.good"), waiting.good_case_rate_pct, waiting.good_case_instalment),
        case(key!("case.middle"), waiting.middle_rate_pct, waiting.middle_instalment),
        case(key!("case.bad"), waiting.bad_case_rate_pct, waiting.bad_case_instalment),
    ];
    let paid_down = figures.pay_down.map_or(0.0, |sums| sums.amount);
    let (amount, fix) = (euros(figures.amount.round() - paid_down.round()), duration(figures.fixed_months));
    let caption = t(match figures.paid_off {
        _ if ends_apart(whole) => msg!("follow_on.basis.all_parts", amount, fix),
        Some(day) => msg!("follow_on.basis", amount, fix, year = day.month().year()),
        None => msg!("follow_on.basis.interest_only", amount, fix),
    });
    Some(view! { <Bars title=key!("follow_on.cases") caption bars />{margin(figures.margin_pct)} })
}

/// Says when the loan would be paid off if the instalment stayed as it is.
pub fn same_instalment(whole: &Whole<FollowOn>) -> Option<impl IntoView + use<>> {
    let figures = &whole.total.figures;
    let same = figures.same_instalment?;
    let when = |day: Option<Day>| day.map_or_else(|| t(key!("past.never")), |day| month(day.month()));
    let cases = [
        (key!("case.good"), when(same.good_case_paid_off)),
        (key!("case.middle"), when(same.middle_paid_off)),
        (key!("case.bad"), when(same.bad_case_paid_off)),
    ];
    let (instalment, rate) = (cents(figures.instalment_now), percent(same.covers_interest_up_to_pct, 2));
    let warning = same.bad_case_paid_off.is_none().then(|| notice(msg!("follow_on.not_covered", instalment, rate)));
    Some((paragraph(msg!("follow_on.same_instalment", instalment)), facts(cases), warning))
}

/// Whether what a forward loan costs is estimated from a rate that is too old.
fn lacks_forward_rate(whole: &Whole<FollowOn>) -> bool {
    whole.total.figures.forward.is_some_and(|forward| forward.is_estimate) && !market::grounds().knows_market
}

/// Says what signing a forward loan now costs or gains each month, against waiting.
pub fn forward(whole: &Whole<FollowOn>) -> Option<AnyView> {
    let figures = &whole.total.figures;
    let forward = figures.forward.filter(|_| !lacks_forward_rate(whole))?;
    let rate = percent(forward.rate_pct, 2);
    let [average, bad_case] = [forward.cost_per_month, forward.bad_case_saving_per_month].map(f64::abs).map(euros);
    Some(advice(match (forward.cost_per_month, forward.bad_case_saving_per_month) {
        (..0.5, _) if figures.verdict.kind != Kind::SignForward || forward.cost_per_month > -0.5 => {
            msg!("forward.free", rate, bad_case)
        }
        (..0.0, _) => msg!("forward.gain", rate, average, bad_case),
        (_, ..0.0) => msg!("forward.too_dear", rate, average, bad_case),
        _ => msg!("forward.insurance", rate, average, bad_case),
    }))
}

pub fn forward_details(whole: &Whole<FollowOn>) -> Vec<AnyView> {
    let Some(forward) = whole.total.figures.forward else { return vec![aside(msg!("forward.none"))] };
    if lacks_forward_rate(whole) {
        return vec![aside(msg!("forward.needs_rate"))];
    }
    let total = if forward.cost < 0.0 { key!("forward.total.gain") } else { key!("forward.total.cost") };
    let mut details = vec![facts([
        (key!("forward.instalment"), euros(forward.instalment)),
        (total, euros(forward.cost.abs())),
        (key!("forward.bad_case"), about_euros(forward.bad_case_saving)),
        (key!("forward.chance"), chance(forward.chance_cheaper_pct)),
        (key!("forward.break_even"), percent(forward.break_even_rate_pct, 2)),
    ])];
    if forward.is_estimate {
        details.push(aside(msg!("forward.estimate", points = points(forward.surcharge_pct))));
    }
    details.push(aside(msg!("forward.binding")));
    details
}

/// A table that compares signing now, waiting and following the rule, on the same simulated paths.
pub fn strategies(whole: &Whole<FollowOn>) -> Option<impl IntoView + use<>> {
    let figures = &whole.total.figures;
    let ways = figures.strategies.filter(|_| !lacks_forward_rate(whole))?;
    let row = |(key, way): (Key, Option<Strategy>)| {
        way.map(|way| {
            vec![t(key), euros(way.expected_instalment), euros(way.expected_cost), chance(way.chance_over_pct)]
        })
    };
    let rule = Some(ways.rule).filter(|_| figures.limit.is_some_and(|limit| limit.trigger_rate_pct.is_some()));
    let rows = [
        (key!("strategy.sign_now"), ways.sign_now),
        (key!("strategy.rule"), rule),
        (key!("strategy.wait"), Some(ways.wait)),
    ];
    Some((
        group("tight", table(key!("strategies"), key!("strategies.columns"), rows.into_iter().filter_map(row))),
        aside(msg!("strategies.note", paths = number(ways.paths as f64, 0))),
    ))
}

/// Compares staying with the lender and changing to another.
pub fn lenders(whole: &Whole<FollowOn>) -> Option<impl IntoView + use<>> {
    let lenders = whole.total.figures.lenders?;
    let (gain, points) = (about_euros(lenders.same_lender_gains), points(lenders.break_even_discount_pct));
    let row = |key: Key, lender: Lender| {
        let first = or_dash(lender.first_notice, |day| short_month(day.month()));
        vec![t(key), euros(lender.costs), first, about_euros(lender.right_value)]
    };
    let rights = lenders.same.first_notice.is_some().then(|| {
        let rows = [row(key!("lenders.same"), lenders.same), row(key!("lenders.new"), lenders.new)];
        (table(key!("lenders"), key!("lenders.columns"), rows), aside(msg!("lenders.clock")))
    });
    Some((paragraph(msg!("lenders.sum", gain, points)), rights))
}

/// The deadlines before the fix ends, for each part that needs a follow-on loan.
pub fn dates(whole: &Whole<FollowOn>) -> impl IntoView + use<> {
    let own = if whole.each_part().count() < 2 {
        vec![(None, dates_of(0, &whole.total.dates))]
    } else {
        let open =
            whole.each_part().filter(|(_, part)| part.dates.notice_given.is_none() && part.dates.paid_off.is_none());
        open.map(|(index, part)| (Some(heading(part_name(index))), dates_of(index, &part.dates))).collect()
    };
    (own, paragraph(msg!("follow_on.do_nothing")))
}

fn dates_of(part: usize, dates: &Dates) -> impl IntoView + use<> {
    let roughly = |when| date(dates, when);
    let known = [
        (key!("dates.forward_from"), dates.forward_offers_from.filter(|&from| from > state().today()).map(roughly)),
        (key!("dates.lender_writes"), dates.lender_writes_by.map(roughly)),
        // A deadline is never given as a month. Where the day is not known, the core names the earliest that it can be.
        (key!("dates.last_notice"), dates.last_notice_for_fix_end.map(day)),
        (key!("dates.fix_ends"), Some(roughly(dates.fix_ends))),
    ];
    let notice = dates.last_notice_for_fix_end.is_some().then(|| {
        let leaving = if dates.free_after_fix { msg!("follow_on.no_notice") } else { msg!("follow_on.needs_notice") };
        (ask_for_day(part), paragraph(leaving), ask_for_notice(part))
    });
    (facts(known.into_iter().filter_map(|(key, when)| Some((key, when?)))), notice)
}

pub fn by_part(whole: &Whole<FollowOn>) -> Option<AnyView> {
    let row = |(index, FollowOn { figures: part, .. }): (usize, &FollowOn)| {
        let then = or_dash(part.waiting, |waiting| euros(waiting.middle_instalment));
        vec![part_name(index), short_month(part.starts.month()), euros(part.amount), euros(part.instalment_now), then]
    };
    let rows: Vec<_> = whole.each_part().map(row).collect();
    (!rows.is_empty()).then(|| group("tight", table(key!("follow_on.parts"), key!("follow_on.parts.columns"), rows)))
}
