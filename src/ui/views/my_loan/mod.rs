//! What is my right worth, from when, and at which rate do I give notice?

mod assumptions;
mod certainty;
mod charts;
pub mod decision;
mod handout;
mod letter;
pub mod verdict;

use std::sync::Arc;

use leptos::prelude::*;

use crate::question::schedule;
use crate::question::value::Answer;
use crate::ui::entry::fields::OUTLOOK;
use crate::ui::entry::requests;
use crate::ui::host;
use crate::ui::input::input;
use crate::ui::query::{Query, Rank, ask_once};
use crate::ui::state::state;
use crate::ui::widgets::*;
use crate::ui::words::*;

pub fn my_loan(market: Query) -> AnyView {
    let value = Query::new(Rank::Headline, requests::value);
    let has_option = Memo::new(move |_| value.get::<Answer>().is_some_and(|answer| answer.dates.no_option.is_none()));
    let has_option = move || has_option.get();
    let robustness = Query::new(Rank::Background, requests::robustness);
    let range = when(has_option, move || group("range", vec![robustness.part(certainty::range)]));
    let schedule = || Query::new(Rank::Instant, requests::schedule).show("schedule", schedule_table);
    let take_along = |_: Answer| {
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
            value.frame(
                "value",
                group(
                    "card lead",
                    vec![
                        value.part(verdict::sentence),
                        value.part(verdict::worth),
                        range,
                        value.part(verdict::rule),
                        input(OUTLOOK),
                        value.part(verdict::dates),
                    ],
                ),
            ),
            when(has_option, move || decision::decision(value)),
            when(
                move || has_option() && state().is_german(),
                || lazy_disclosure("letter", "letter", Arc::new(letter::letter)),
            ),
            value.part(charts::charts),
            when(has_option, move || certainty::certainty(robustness)),
            assumptions::assumptions(value, market, has_option),
            card("repayment", vec![value.part(repayment), lazy_disclosure("schedule", "schedule", Arc::new(schedule))]),
            group("screen-only", vec![card("take_along", vec![value.part(take_along)])]),
        ],
    )
}

fn download(kind: &str) {
    ask_once(state().form.with_untracked(|form| requests::document(form, kind).finish()), host::download);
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
