//! The repayment schedule, and what the loan costs in all.

use leptos::prelude::*;

use crate::question::schedule::{Answer, Row};
use crate::question::value;
use crate::ui::positional::card::Disclosure;
use crate::ui::positional::output::{Output, Question};
use crate::ui::positional::table::{facts, table};
use crate::ui::positional::text::aside;
use crate::ui::positional::words::{cents, day, euros, percent, short_day, tf};
use crate::ui::query::Query;

#[component]
pub fn Repayments(value: Query, schedule: Query) -> impl IntoView {
    view! {
        <Output of=value show=today />
        <Disclosure title="chart.balance" id="balance" lazy=true><Output of=value show=super::charts::balance /></Disclosure>
        <Disclosure title="schedule" lazy=true><Question id="schedule" of=schedule><Output of=schedule show=in_full /></Question></Disclosure>
    }
}

pub fn today(value::Answer { loan, dates, .. }: value::Answer) -> AnyView {
    let at_end = if dates.notice_given.is_some() { "loan.balance_at_notice" } else { "loan.balance_at_end" };
    let end = dates.paid_off.map_or_else(|| (at_end, euros(loan.balance_at_end)), |date| ("loan.paid_off", day(date)));
    facts(vec![
        ("loan.instalment", cents(loan.instalment)),
        ("loan.effective_rate", percent(loan.effective_rate_pct, 2)),
        ("loan.balance", euros(loan.balance)),
        end,
    ])
}

fn in_full(answer: Answer) -> AnyView {
    let mut figures = vec![
        ("field.rate", percent(answer.rate_pct, 2)),
        ("loan.aprc", percent(answer.aprc_pct, 2)),
        ("loan.payout", cents(answer.payout)),
        ("schedule.total", cents(answer.total_interest)),
    ];
    if let Some(whole) = answer.whole_term {
        figures.extend([("loan.paid_off", day(whole.paid_off)), ("loan.total_cost", cents(whole.total_cost))]);
    }
    let row = |row: &Row| {
        let principal = if row.extra > 0.0 {
            tf("schedule.with_extra", &[&cents(row.principal), &cents(row.extra)])
        } else {
            cents(row.principal)
        };
        vec![short_day(row.date), cents(row.payment), cents(row.interest), principal, cents(row.balance)]
    };
    let note = if answer.whole_term.is_some() { "schedule.whole_term" } else { "schedule.never" };
    vec![facts(figures), aside(note, &[]), table("schedule", answer.rows.iter().map(row).collect())].into_any()
}
