//! What is my right worth, from when, and at which rate do I give notice?

mod assumptions;
mod certainty;
mod charts;
pub mod decision;
mod follow_on;
mod handout;
mod letter;
mod schedule;
pub mod verdict;

use std::sync::Arc;

use leptos::prelude::*;

use crate::question::value::Answer;
use crate::ui::entry::fields::*;
use crate::ui::entry::requests;
use crate::ui::host;
use crate::ui::input::{input, inputs};
use crate::ui::query::{Query, Rank, ask_once};
use crate::ui::state::state;
use crate::ui::widgets::*;
use crate::ui::words::*;
use verdict::Situation;

pub fn my_loan(market: Query) -> AnyView {
    let value = Query::new(Rank::Headline, requests::value);
    let situation = Memo::new(move |_| value.get().map(|answer| Situation::of(&answer)).unwrap_or_default());
    let (has_option, leads) = (move || situation.get().has_option, move || situation.get().follow_on_leads);
    let follow_on = Query::new(Rank::Detail, move |form| requests::follow_on(form, leads()));
    let robustness = Query::new(Rank::Background, requests::robustness);
    let about_right = move || {
        let range = when(has_option, move || group("range", vec![robustness.part(certainty::range)]));
        group("view", vec![value.part(verdict::sentence), value.part(verdict::worth), range, value.part(verdict::rule)])
    };
    let about_follow_on = move || {
        let parts = vec![
            follow_on.dimmed(Box::new(move || follow_on::sentence(follow_on))),
            follow_on.dimmed(Box::new(move || follow_on::instalment(follow_on))),
            follow_on.part(follow_on::rule),
        ];
        group(
            "view",
            vec![follow_on.frame("follow_on", parts.into_any()), value.part(verdict::worth), value.part(verdict::rule)],
        )
    };
    let after_fix = move || {
        let offer = when(move || !leads(), || inputs(&[FORWARD_RATE, FORWARD_YEARS]));
        let letter = when(
            || state().is_german(),
            || lazy_disclosure("fix_end_letter", "fix_end_letter", Arc::new(|| letter::letter("fix_end_letter"))),
        );
        card(
            "follow_on",
            vec![
                inputs(&[MOST_PER_MONTH, PAID_OFF_IN]),
                offer,
                when(|| state().is_german(), || inputs(&[FORWARD_SURCHARGE])),
                follow_on.part(follow_on::cases),
                follow_on.part(follow_on::same_instalment),
                follow_on.part(follow_on::forward),
                follow_on.part(follow_on::forward_details),
                follow_on.part(follow_on::strategies),
                follow_on.part(follow_on::lenders),
                button("follow_on.compare", || {
                    state().edit(|form| {
                        form.set(COMPARE_FOR, "fix_end".into());
                        form.set(VIEW, "compare".into())
                    })
                }),
                follow_on.part(follow_on::dates),
                follow_on.dimmed(Box::new(move || follow_on::by_part(follow_on))),
                letter,
            ],
        )
    };
    let schedule = || Query::new(Rank::Instant, requests::schedule).show("schedule", schedule::schedule);
    let actions = vec![
        button("print", || host::print(None)),
        button("calendar", || download("calendar")),
        button("csv", || download("schedule")),
    ];
    let lead = vec![
        when(move || !leads(), about_right),
        when(leads, about_follow_on),
        input(OUTLOOK),
        value.dimmed(Box::new(move || verdict::by_part(value))),
        value.part(verdict::dates),
    ];
    group(
        "view",
        vec![
            handout::inputs(value),
            value.frame("value", group("card lead", lead)),
            decision::decision(value, leads),
            when(
                move || has_option() && state().is_german() && !leads(),
                || lazy_disclosure("letter", "letter", Arc::new(|| letter::letter("letter"))),
            ),
            when(leads, after_fix),
            when(
                move || situation.get().outlasts_fix && !leads(),
                move || lazy_disclosure("follow_on", "follow_on", Arc::new(after_fix)),
            ),
            value.part(charts::charts),
            when(has_option, move || certainty::certainty(robustness)),
            assumptions::assumptions(value, market, || true),
            card("repayment", vec![value.part(repayment), lazy_disclosure("schedule", "schedule", Arc::new(schedule))]),
            group("screen-only", vec![card("take_along", vec![group("actions", actions)])]),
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
