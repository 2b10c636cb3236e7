//! The loan that follows the fix, in words.

use leptos::prelude::*;

use crate::advice::follow_on::{Action, Figures, Lender, Strategy};
use crate::advice::verdict::Kind;
use crate::calendar::Day;
use crate::question::dates::Dates;
use crate::question::follow_on::Context;
use crate::ui::field_words::part_name;
use crate::ui::positional::bars::{Bar, Bars};
use crate::ui::positional::flow::nothing;
use crate::ui::positional::table::{facts, table};
use crate::ui::positional::text::{KeyFigure, aside, group, heading, headline, notice, paragraph, rich, styled};
use crate::ui::positional::words::{
    about_euros, cents, chance, day, duration, euros, month, number, percent, rate_limit, short_month, t, tf,
};
use crate::ui::query::Query;
use crate::ui::views::decision::{date, margin};
use crate::ui::views::verdict;

/// What is owed on the parts whose fix ends in another month than the first.
fn due_later(query: Query, whole: &Figures) -> f64 {
    let parts = query.parts::<Figures>().into_iter().map(|(_, part)| part);
    parts.filter(|part| part.starts.month() != whole.starts.month()).map(|part| part.amount).sum()
}

/// What to do about the end of the fix, and when.
pub fn sentence(query: Query) -> AnyView {
    let (Some(figures), Some(Context { dates })) = (query.get::<Figures>(), query.get()) else { return nothing() };
    headline(verdict::sentence(figures.verdict, &dates, None))
}

/// The other reading of a forward offer, where the verdict is about something else.
pub fn if_bargain(figures: Figures) -> AnyView {
    verdict::if_bargain(verdict::bargains_name(figures.verdict))
}

/// The new instalment beside the old one.
pub fn instalment(query: Query) -> AnyView {
    let Some((figures, waiting)) =
        query.get::<Figures>().and_then(|figures| figures.waiting.map(|waiting| (figures, waiting)))
    else {
        return nothing();
    };
    let ends_apart = due_later(query, &figures) > 0.0;
    let (name, value) = match figures.forward.filter(|_| figures.action == Action::SignForward) {
        _ if ends_apart => ("follow_on.instalment.all_parts", waiting.middle_instalment),
        Some(forward) => ("follow_on.instalment.forward", forward.instalment),
        None => ("follow_on.instalment", waiting.middle_instalment),
    };
    let figure = view! { <KeyFigure says=name test_id="follow-on-instalment" value text=euros(value) /> }.into_any();
    let range = aside(
        "follow_on.range",
        &[&euros(figures.instalment_now), &euros(waiting.good_case_instalment), &euros(waiting.bad_case_instalment)],
    );
    vec![figure, range].into_any()
}

/// When to sign, from the most that the borrower can pay.
pub fn rule(figures: Figures) -> AnyView {
    let Some(limit) = figures.limit else { return nothing() };
    let (most, over) = (euros(limit.most_per_month), chance(limit.chance_over_pct));
    match (limit.trigger_rate_pct, limit.months_needed) {
        (_, Some(months)) => {
            let offered = figures.forward.map(|forward| percent(forward.rate_pct, 2));
            let key = if offered.is_some() { "follow_on.limit.forward" } else { "follow_on.limit.longer" };
            let can_fall_back = limit.rate_pct.filter(|_| figures.action == Action::Wait);
            let rule = can_fall_back
                .map_or_else(nothing, |rate| styled("rule", rich("follow_on.limit.back", &[&rate_limit(rate), &most])));
            vec![notice(key, &[&most, &duration(months), &offered.unwrap_or_default()]), rule].into_any()
        }
        _ if limit.is_passed => notice("follow_on.limit.passed", &[&most]),
        (Some(rate), _) if figures.verdict.kind == Kind::SignForLimit => {
            styled("rule", rich("follow_on.limit.reached", &[&rate_limit(rate), &most]))
        }
        (Some(rate), _) if matches!(figures.action, Action::Wait | Action::Keep) => {
            styled("rule", rich("follow_on.limit.rule", &[&rate_limit(rate), &most]))
        }
        _ => styled("rule", rich("follow_on.limit.chance", &[&over, &most])),
    }
}

/// The instalment in a good, a middle and a bad case.
pub fn cases(query: Query) -> AnyView {
    let Some(figures) = query.get::<Figures>() else { return nothing() };
    let Some(waiting) = figures.waiting else { return nothing() };
    let case = |key, rate, to| Bar {
        name: format!("{}, {}", t(key), percent(rate, 2)),
        text: euros(to),
        to,
        ..Bar::default()
    };
    let bars = vec![
        Bar {
            name: t("today"),
            text: euros(figures.instalment_now),
            to: figures.instalment_now,
            is_quiet: true,
            ..Bar::default()
        },
        case("case.good", waiting.good_case_rate_pct, waiting.good_case_instalment),
        case("case.middle", waiting.middle_rate_pct, waiting.middle_instalment),
        case("case.bad", waiting.bad_case_rate_pct, waiting.bad_case_instalment),
    ];
    let paid_off = figures.paid_off.map(|day| day.month().year().to_string());
    let key = match paid_off {
        _ if due_later(query, &figures) > 0.0 => "follow_on.basis.all_parts",
        Some(_) => "follow_on.basis",
        None => "follow_on.basis.interest_only",
    };
    let caption = tf(key, &[&euros(figures.amount), &duration(figures.fixed_months), &paid_off.unwrap_or_default()]);
    vec![view! { <Bars title="follow_on.cases" caption bars /> }.into_any(), margin(figures.margin_pct)].into_any()
}

/// When the loan would be paid off if the instalment stayed as it is.
pub fn same_instalment(figures: Figures) -> AnyView {
    let Some(same) = figures.same_instalment else { return nothing() };
    let when = |day: Option<Day>| day.map_or_else(|| t("past.never"), |day| month(day.month()));
    let cases = vec![
        ("case.good", when(same.good_case_paid_off)),
        ("case.middle", when(same.middle_paid_off)),
        ("case.bad", when(same.bad_case_paid_off)),
    ];
    let (now, most) = (cents(figures.instalment_now), percent(same.covers_interest_up_to_pct, 2));
    let warning =
        if same.bad_case_paid_off.is_none() { notice("follow_on.not_covered", &[&now, &most]) } else { nothing() };
    vec![paragraph("follow_on.same_instalment", &[&now]), facts(cases), warning].into_any()
}

/// What signing now costs, or gains, in a month.
pub fn forward(figures: Figures) -> AnyView {
    let Some(forward) = figures.forward else { return nothing() };
    let values = [
        percent(forward.rate_pct, 2),
        euros(forward.cost_per_month.abs()),
        euros(forward.bad_case_saving_per_month.abs()),
    ];
    let key = match (forward.cost_per_month, forward.bad_case_saving_per_month) {
        (..0.5, _) if figures.verdict.kind != Kind::SignForward || forward.cost_per_month > -0.5 => "forward.free",
        (..0.0, _) => "forward.gain",
        (_, ..0.0) => "forward.too_dear",
        _ => "forward.insurance",
    };
    styled("rule", rich(key, &values.each_ref().map(String::as_str)))
}

pub fn forward_details(figures: Figures) -> AnyView {
    let Some(forward) = figures.forward else { return aside("forward.none", &[]) };
    let details = vec![
        ("forward.instalment", euros(forward.instalment)),
        (if forward.cost < 0.0 { "forward.total.gain" } else { "forward.total.cost" }, about_euros(forward.cost.abs())),
        ("forward.bad_case", about_euros(forward.bad_case_saving)),
        ("forward.chance", chance(forward.chance_cheaper_pct)),
        ("forward.break_even", percent(forward.break_even_rate_pct, 2)),
    ];
    let estimate =
        if forward.is_estimate { aside("forward.estimate", &[&number(forward.surcharge_pct, 2)]) } else { nothing() };
    vec![facts(details), estimate, aside("forward.binding", &[])].into_any()
}

/// Signing now, waiting and following the rule, on the same futures.
pub fn strategies(figures: Figures) -> AnyView {
    let Some(ways) = figures.strategies else { return nothing() };
    let row = |(key, way): (&str, Option<Strategy>)| {
        way.map(|way| {
            vec![t(key), euros(way.expected_instalment), about_euros(way.expected_cost), chance(way.chance_over_pct)]
        })
    };
    let rule = Some(ways.rule).filter(|_| figures.limit.is_some_and(|limit| limit.trigger_rate_pct.is_some()));
    let rows = [("strategy.sign_now", ways.sign_now), ("strategy.rule", rule), ("strategy.wait", Some(ways.wait))];
    vec![
        group("tight", vec![table("strategies", rows.into_iter().filter_map(row).collect())]),
        aside("strategies.note", &[&number(ways.paths as f64, 0)]),
    ]
    .into_any()
}

/// Staying with the lender, against changing.
pub fn lenders(figures: Figures) -> AnyView {
    let Some(lenders) = figures.lenders else { return nothing() };
    let sum = paragraph(
        "lenders.sum",
        &[&about_euros(lenders.same_lender_gains), &number(lenders.break_even_discount_pct, 2)],
    );
    if lenders.same.first_notice.is_none() {
        return sum;
    }
    let row = |key, lender: Lender| {
        let first = lender.first_notice.map_or("–".into(), |day| short_month(day.month()));
        vec![t(key), euros(lender.costs), first, about_euros(lender.right_value)]
    };
    vec![
        sum,
        table("lenders", vec![row("lenders.same", lenders.same), row("lenders.new", lenders.new)]),
        aside("lenders.clock", &[]),
    ]
    .into_any()
}

/// Each part that needs a follow-on loan has deadlines of its own.
pub fn dates(query: Query) -> AnyView {
    let parts = query.parts::<Context>();
    let own = if parts.len() < 2 {
        query.get().map_or_else(nothing, |Context { dates }| dates_of(0, &dates))
    } else {
        let open = parts.iter().filter(|(_, part)| part.dates.notice_given.is_none() && part.dates.paid_off.is_none());
        let named = open.flat_map(|(index, part)| [heading(part_name(*index)), dates_of(*index, &part.dates)]);
        named.collect::<Vec<_>>().into_any()
    };
    vec![own, paragraph("follow_on.do_nothing", &[])].into_any()
}

fn dates_of(part: usize, dates: &Dates) -> AnyView {
    let known = [
        ("dates.forward_from", dates.forward_offers_from),
        ("dates.lender_writes", dates.lender_writes_by),
        ("dates.last_notice", dates.last_notice_for_fix_end),
        ("dates.fix_ends", Some(dates.fix_ends)),
    ];
    // A deadline is never given as a month. Where the day is not known, the core names the earliest that it can be.
    let named = |key, when| if key == "dates.last_notice" { day(when) } else { date(dates, when) };
    let known = known.into_iter().filter_map(|(key, when)| Some((key, named(key, when?)))).collect();
    if dates.last_notice_for_fix_end.is_none() {
        return facts(known);
    }
    let leaving = paragraph(if dates.free_after_fix { "follow_on.no_notice" } else { "follow_on.needs_notice" }, &[]);
    vec![facts(known), super::dates::ask_for_day(part), leaving, super::dates::ask_for_notice(part)].into_any()
}

pub fn by_part(query: Query) -> AnyView {
    let row = |(index, part): (usize, Figures)| {
        let then = part.waiting.map_or("–".into(), |waiting| euros(waiting.middle_instalment));
        vec![part_name(index), short_month(part.starts.month()), euros(part.amount), euros(part.instalment_now), then]
    };
    let rows: Vec<_> = query.parts().into_iter().map(row).collect();
    if rows.is_empty() { nothing() } else { group("tight", vec![table("follow_on.parts", rows)]) }
}
