//! The repayment schedule, and what the loan costs in all.

use leptos::prelude::*;

use crate::contract::NoOption;
use crate::question::Whole;
use crate::question::document::Kind;
use crate::question::schedule::{Answer, Row, ScheduleRequest};
use crate::question::value::{self, ValueRequest};
use crate::ui::components::card::Disclosure;
use crate::ui::components::output::{Output, Question};
use crate::ui::components::table::{facts, table};
use crate::ui::components::text::aside;
use crate::ui::entry::requests;
use crate::ui::message::{key, msg};
use crate::ui::query::Query;
use crate::ui::views::reminders::DownloadButton;
use crate::ui::words::{cents, day, euros, percent, short_day, t};

#[component]
pub fn Repayments(value: Query<ValueRequest>, schedule: Query<ScheduleRequest>) -> impl IntoView {
    view! {
        <Output of=value show=today />
        <Disclosure title=key!("chart.balance") id="balance" lazy=true><Output of=value show=super::charts::balance /></Disclosure>
        <Disclosure title=key!("schedule") lazy=true><Question id="schedule" of=*schedule><Output of=schedule show=in_full /></Question></Disclosure>
        <div class="actions"><DownloadButton says=key!("csv") ask=|form| requests::document(form, Kind::Schedule) /></div>
    }
}

pub fn today(whole: &Whole<value::Answer>) -> AnyView {
    let value::Answer { loan, dates, .. } = &whole.total;
    let at_end =
        if dates.notice_given.is_some() { key!("loan.balance_at_notice") } else { key!("loan.balance_at_end") };
    let end = match dates.paid_off {
        Some(date) => Some((key!("loan.paid_off"), day(date))),
        None => (dates.no_option != Some(NoOption::Variable)).then(|| (at_end, euros(loan.balance_at_end))),
    };
    let figures = [
        (key!("loan.instalment"), cents(loan.instalment)),
        (key!("loan.effective_rate"), percent(loan.effective_rate_pct, 2)),
        (key!("loan.balance"), euros(loan.balance)),
    ];
    facts(figures.into_iter().chain(end))
}

fn in_full(Whole { total: answer, .. }: &Whole<Answer>) -> impl IntoView + use<> {
    let mut figures =
        vec![(key!("field.rate"), percent(answer.rate_pct, 2)), (key!("loan.aprc"), percent(answer.aprc_pct, 2))];
    figures.extend((!answer.is_amount_estimated).then(|| (key!("loan.payout"), cents(answer.payout))));
    figures.push((key!("schedule.total"), cents(answer.total_interest)));
    if let Some(whole) = answer.whole_term {
        figures
            .extend([(key!("loan.paid_off"), day(whole.paid_off)), (key!("loan.total_cost"), cents(whole.total_cost))]);
    }
    let saves = answer.rows.iter().any(|row| row.saving > 0.0);
    let row = |row: &Row| {
        let principal = match cents(row.principal) {
            principal if row.from_savings > 0.0 => t(msg!("schedule.from_savings", principal)),
            principal if row.extra > 0.0 => t(msg!("schedule.with_extra", principal, extra = cents(row.extra))),
            principal => principal,
        };
        let paid = [short_day(row.date), cents(row.payment), cents(row.interest)].into_iter();
        paid.chain(saves.then(|| cents(row.saving))).chain([principal, cents(row.balance)]).collect()
    };
    let note = match answer.whole_term {
        None => msg!("schedule.never"),
        Some(_) if answer.rows.last().is_some_and(|row| row.balance == 0.0) => msg!("schedule.to_end"),
        Some(_) => msg!("schedule.whole_term"),
    };
    let columns = if saves { key!("schedule.columns.bauspar") } else { key!("schedule.columns") };
    (facts(figures), aside(note), table(key!("schedule"), columns, answer.rows.iter().map(row)))
}
