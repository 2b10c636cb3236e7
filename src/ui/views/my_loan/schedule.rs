//! The repayment schedule, and what the loan costs in all.

use leptos::prelude::*;

use crate::question::Whole;
use crate::question::schedule::{Answer, Row, ScheduleRequest};
use crate::question::value::{self, ValueRequest};
use crate::ui::components::card::Disclosure;
use crate::ui::components::output::{Output, Question};
use crate::ui::components::table::{facts, table};
use crate::ui::components::text::aside;
use crate::ui::message::{key, msg};
use crate::ui::query::Query;
use crate::ui::words::{cents, day, euros, percent, short_day, t};

#[component]
pub fn Repayments(value: Query<ValueRequest>, schedule: Query<ScheduleRequest>) -> impl IntoView {
    view! {
        <Output of=value show=today />
        <Disclosure title=key!("chart.balance") id="balance" lazy=true><Output of=value show=super::charts::balance /></Disclosure>
        <Disclosure title=key!("schedule") lazy=true><Question id="schedule" of=*schedule><Output of=schedule show=in_full /></Question></Disclosure>
    }
}

pub fn today(whole: &Whole<value::Answer>) -> AnyView {
    let value::Answer { loan, dates, .. } = &whole.total;
    let at_end =
        if dates.notice_given.is_some() { key!("loan.balance_at_notice") } else { key!("loan.balance_at_end") };
    let end =
        dates.paid_off.map_or_else(|| (at_end, euros(loan.balance_at_end)), |date| (key!("loan.paid_off"), day(date)));
    facts([
        (key!("loan.instalment"), cents(loan.instalment)),
        (key!("loan.effective_rate"), percent(loan.effective_rate_pct, 2)),
        (key!("loan.balance"), euros(loan.balance)),
        end,
    ])
}

fn in_full(Whole { total: answer, .. }: &Whole<Answer>) -> impl IntoView + use<> {
    let mut figures = vec![
        (key!("field.rate"), percent(answer.rate_pct, 2)),
        (key!("loan.aprc"), percent(answer.aprc_pct, 2)),
        (key!("loan.payout"), cents(answer.payout)),
        (key!("schedule.total"), cents(answer.total_interest)),
    ];
    if let Some(whole) = answer.whole_term {
        figures
            .extend([(key!("loan.paid_off"), day(whole.paid_off)), (key!("loan.total_cost"), cents(whole.total_cost))]);
    }
    let row = |row: &Row| {
        let principal = if row.extra > 0.0 {
            t(msg!("schedule.with_extra", principal = cents(row.principal), extra = cents(row.extra)))
        } else {
            cents(row.principal)
        };
        vec![short_day(row.date), cents(row.payment), cents(row.interest), principal, cents(row.balance)]
    };
    let note = if answer.whole_term.is_some() { msg!("schedule.whole_term") } else { msg!("schedule.never") };
    (facts(figures), aside(note), table(key!("schedule"), key!("schedule.columns"), answer.rows.iter().map(row)))
}
