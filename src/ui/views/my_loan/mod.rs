//! What is my right worth, from when, and at which rate do I give notice?

mod assumptions;
mod certainty;
mod charts;
mod decision;
mod handout;

use std::sync::Arc;

use leptos::prelude::*;

use crate::advice::switch::{FAR_BELOW_PCT, NEAR_MONTHS};
use crate::calendar::Day;
use crate::contract::NoOption;
use crate::question::dates::Dates;
use crate::question::schedule;
use crate::question::value::Answer;
use crate::ui::entry::fields::{COUNTRY, LONG_RUN};
use crate::ui::entry::requests;
use crate::ui::host;
use crate::ui::query::{Query, Rank, ask_once};
use crate::ui::state::state;
use crate::ui::widgets::*;
use crate::ui::words::*;
use crate::valuation::DiscountTo;

pub fn my_loan(market: Query) -> AnyView {
    let value = Query::new(Rank::Headline, requests::value);
    let stage = Memo::new(move |_| value.get::<Brief>().map(Brief::stage));
    let (has_option, is_near) = (move || stage.get() >= Some(Stage::Far), move || stage.get() == Some(Stage::Near));
    let robustness = Query::new(Rank::Background, move |form| {
        if is_near() { requests::robustness(form) } else { requests::robustness_without_offer(form) }
    });
    let range = when(has_option, move || group("range", vec![robustness.part(certainty::range)]));
    let schedule = || Query::new(Rank::Instant, requests::schedule).show("schedule", schedule_table);
    let take_along = |_: Brief| {
        let actions = vec![
            button("print", || host::print(None)),
            when(|| state().is_german(), || button("calendar", || download("calendar"))),
            button("csv", || download("schedule")),
        ];
        group("actions", actions)
    };
    group(
        "view",
        vec![
            handout::inputs(value),
            value.frame("value", group("card lead", vec![value.part(figure), range, value.part(summary)])),
            when(is_near, move || decision::decision(value)),
            value.part(charts::charts),
            when(has_option, move || certainty::certainty(robustness)),
            assumptions::assumptions(value, market, is_near),
            card("repayment", vec![value.part(repayment), lazy_disclosure("schedule", "schedule", Arc::new(schedule))]),
            group("screen-only", vec![card("take_along", vec![value.part(take_along)])]),
        ],
    )
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Stage {
    NoOption,
    Far,
    Near,
}

/// The part of the answer that decides which cards are shown.
#[derive(serde::Deserialize)]
struct Brief {
    as_of: Day,
    dates: Dates,
}

impl Brief {
    fn stage(self) -> Stage {
        match self.dates.no_option {
            Some(_) => Stage::NoOption,
            None if self.dates.first_notice <= self.as_of.plus_months(NEAR_MONTHS + 1) => Stage::Near,
            None => Stage::Far,
        }
    }
}

fn download(kind: &str) {
    ask_once(state().form.with_untracked(|form| requests::document(form, kind).finish()), host::download);
}

fn figure(answer: Answer) -> AnyView {
    let rule = &answer.optimal_rule;
    let (before, after) = match (answer.dates.no_option, answer.assumptions.discount_to) {
        (Some(_), _) => ("value.none.before", "value.none.after"),
        (None, DiscountTo::Today) => ("value.before", "value.after"),
        (None, DiscountTo::Exercise) => ("value.before", "value.after.exercise"),
    };
    let figure = view! { <strong data-testid="option-value" data-value=rule.value>{about_euros(rule.value)}</strong> }
        .into_any();
    let as_rate = match rule.value_as_rate_pct {
        _ if answer.dates.no_option.is_some() => nothing(),
        ..0.005 => aside("value.as_rate.tiny", &[]),
        points => aside("value.as_rate", &[&number(points, 2)]),
    };
    vec![styled("headline", vec![t(before).into_any(), figure, t(after).into_any()].into_any()), as_rate].into_any()
}

fn summary(answer: Answer) -> AnyView {
    let (dates, mut parts) = (&answer.dates, Vec::new());
    match dates.no_option {
        Some(NoOption::FixTooShort) => {
            parts.push(paragraph("none.fix_too_short", &[&day(dates.fix_ends), &day(dates.first_end)]))
        }
        Some(NoOption::PaidOffFirst) => {
            parts.push(paragraph("none.paid_off", &[&day(dates.paid_off.unwrap_or(dates.fix_ends))]))
        }
        Some(NoOption::TooLate) => parts.push(paragraph(
            if dates.fix_ends < answer.as_of { "none.fix_over" } else { "none.too_late" },
            &[&day(dates.fix_ends)],
        )),
        None => parts.extend(explanation(&answer)),
    }
    if dates.no_option.is_some() && dates.paid_off.is_none() && dates.fix_ends >= answer.as_of {
        parts.push(aside("none.at_fix_end", &[]));
    }
    parts.into_any()
}

fn explanation(answer: &Answer) -> Vec<AnyView> {
    let (rule, dates) = (&answer.optimal_rule, &answer.dates);
    let advice = match rule.triggers.first().and_then(|first| Some((first, first.rate_pct?))) {
        Some((first, rate)) => {
            let key = if dates.notice_today.is_some() { "rule.today" } else { "rule.later" };
            rich(key, &[&rate_limit(rate), &duration(first.term_months), &day(first.from)])
        }
        None => rich("rule.never", &[]),
    };
    let rates = [answer.loan.rate_pct, answer.market.mortgage_rate_pct];
    let keep = if rates[1] - rates[0] >= FAR_BELOW_PCT {
        rich("rule.keep", &[&percent(rates[0], 2), &percent(rates[1], 2)])
    } else {
        nothing()
    };
    let mut known = match dates.notice_today {
        Some(notice) => vec![
            ("dates.since", day(dates.first_notice)),
            ("dates.end_today", day(notice.end)),
            ("dates.pay", day(notice.last_day_to_pay)),
        ],
        None => vec![
            ("dates.notice", day(dates.first_notice)),
            ("dates.end", day(dates.first_end)),
            ("dates.pay", day(dates.last_day_to_pay)),
        ],
    };
    if !state().form.with_untracked(|form| form.is(COUNTRY, "de")) {
        known = vec![("dates.fix_ends", day(dates.fix_ends))];
    }
    known.push(("chance", chance(rule.exercise_chance_pct)));
    let triggers = rule.triggers.clone();
    let by_month = move || {
        let limit = |rate: Option<f64>| rate.map_or_else(|| t("rule.no_rate"), rate_limit);
        let rows = triggers.iter().map(|month| {
            vec![
                short_day(month.from),
                limit(month.rate_pct),
                duration(month.term_months),
                percent(month.chance_pct, 1),
            ]
        });
        table("rule.table", rows.collect())
    };
    let general = &answer.threshold_rule;
    let is_papers = general.threshold_pct == crate::question::value::PAPER_THRESHOLD_PCT;
    let cost = if general.loss_against_optimal < 5.0 {
        t("threshold.no_cost")
    } else {
        tf("threshold.cost", &[&about_euros(general.loss_against_optimal)])
    };
    vec![
        styled("rule", vec![keep, advice].into_any()),
        facts(known),
        paragraph(
            if is_papers { "threshold.paper" } else { "threshold.own" },
            &[&exact_percent(general.threshold_pct), &cost],
        ),
        outlook("outlook", answer.market.mortgage_rate_pct, None),
        aside("estimate", &[]),
        lazy_disclosure("rule.table", "rule.table", Arc::new(by_month)),
    ]
}

/// The assumption that moves the value most, said next to the value.
pub fn outlook(stem: &str, today: f64, long_run: Option<f64>) -> AnyView {
    long_run.map_or_else(nothing, |level| {
        let key = match level - today {
            ..-0.15 => &format!("{stem}.falling"),
            0.15.. => &format!("{stem}.rising"),
            _ => "outlook.level",
        };
        let change = button("outlook.change", || host::reveal(LONG_RUN.key));
        styled("aside inline-action", vec![rich(key, &[&percent(today, 1), &percent(level, 1)]), change].into_any())
    })
}

fn repayment(answer: Answer) -> AnyView {
    let end = match answer.dates.paid_off {
        Some(date) => ("loan.paid_off", day(date)),
        None => ("loan.balance_at_end", cents(answer.loan.balance_at_end)),
    };
    let figures = vec![
        ("loan.instalment", cents(answer.loan.instalment)),
        ("loan.effective_rate", percent(answer.loan.effective_rate_pct, 2)),
        ("loan.balance", cents(answer.loan.balance)),
        end,
    ];
    vec![facts(figures), charts::balance(answer)].into_any()
}

fn schedule_table(answer: schedule::Answer) -> AnyView {
    let row = |row: &schedule::Row| {
        vec![short_day(row.date), cents(row.payment), cents(row.interest), cents(row.principal), cents(row.balance)]
    };
    vec![
        table("schedule", answer.rows.iter().map(row).collect()),
        aside("schedule.total", &[&cents(answer.total_interest)]),
    ]
    .into_any()
}
