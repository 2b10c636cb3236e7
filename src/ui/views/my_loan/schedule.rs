//! The repayment schedule, and what the loan costs in all.

use leptos::prelude::{AnyView, IntoAny};

use crate::question::schedule::{Answer, Row};
use crate::ui::widgets::{aside, facts, table};
use crate::ui::words::{cents, day, percent, short_day, tf};

pub fn schedule(answer: Answer) -> AnyView {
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
