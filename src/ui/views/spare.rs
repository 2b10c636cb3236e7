//! Money to spare: repay, or save?

use leptos::prelude::*;

use super::letter::Letters;
use super::loan_form::{LoanForm, SwitchingCost};
use super::market::MarketRate;
use super::verdict::{announce, part_with_rate};
use crate::advice::spare_money::{Action, Figures, Repayment};
use crate::advice::verdict::{Kind, Step};
use crate::question::Whole;
use crate::ui::components::bars::{Bar, Bars};
use crate::ui::components::card::{Card, Disclosure};
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::output::Output;
use crate::ui::components::table::{facts, or_dash, table};
use crate::ui::components::text::{SmallPrint, advice, aside, group, notice, paragraph};
use crate::ui::entry::fields::{
    ALLOWANCE_USED, LEAVE_ON, OUTLOOK, SAVINGS_RETURN, SAVINGS_TAX, SELL_IN, SPARE, SPARE_OFTEN,
};
use crate::ui::entry::requests;
use crate::ui::field_words::part_name;
use crate::ui::message::{Key, key, msg};
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::views::sheet::{Inputs, Lead, OtherOutlook, Sheet, Verdict};
use crate::ui::wording::next_step::{Deed, Next};
use crate::ui::words::{about_euros, day, duration, euros, month, percent, short_day, t};

/// An allowance that lapses within this many months is a deadline.
const LAPSE_MONTHS: i32 = 3;

pub fn spare() -> impl IntoView {
    let query = Query::new(Rank::Headline, requests::spare_money);
    view! {
        <Sheet id="spare_money" query=*query>
            <Verdict slot><Output of=query show=sentence /></Verdict>
            <Lead slot><Output of=query show=next_step /><Output of=query show=rule /><Show when=plans_to_leave><SmallPrint says=key!("spare.no_sale") /></Show><OtherOutlook /></Lead>
            <Inputs slot>
                <Card title=key!("spare")>
                    <Fields of=&[SPARE, SPARE_OFTEN, SAVINGS_RETURN, SAVINGS_TAX] />
                    <Disclosure title=key!("spare.more")><Fields of=&[ALLOWANCE_USED]><MarketRate /><SwitchingCost /><Input field=OUTLOOK /></Fields></Disclosure>
                </Card>
                <LoanForm needs_allowance=true />
            </Inputs>
            <Letters suits=|_| false />
            <Card title=key!("spare.result")>
                <Output of=query show=gains />
                <Output of=query show=effects />
                <Output of=query show=plan />
                <Output of=query show=by_part />
            </Card>
        </Sheet>
    }
}

fn plans_to_leave() -> bool {
    state().form.with(|form| form.has(LEAVE_ON) || form.has(SELL_IN))
}

fn sentence(whole: &Whole<Figures>) -> AnyView {
    let figures = &whole.total;
    let (repaying, saving, until) =
        (euros(figures.net_gain()), euros(figures.saving_gains), month(figures.until.month()));
    // The lead is the difference of the two gains as they are shown.
    let lead = euros((figures.net_gain().round() - figures.saving_gains.round()).abs());
    let words = match (figures.verdict.kind, figures.notice_given) {
        (Kind::SaveForNotice, Some(notice)) => msg!("spare.for_notice", end = day(notice.end)),
        _ if figures.verdict.is_close => msg!("spare.close", repaying, saving, until),
        (Kind::Repay, _) => msg!("spare.repay", lead, until),
        (Kind::Save, _) => msg!("spare.save", lead, until),
        _ => msg!("spare.locked", saving, until),
    };
    let repaid = whole.each_part().filter(|(_, part)| part.action == Action::Repay && !part.repayments.is_empty());
    let parts: Vec<_> = repaid.map(|(index, _)| part_with_rate(index)).collect();
    let part =
        (figures.verdict.kind == Kind::Repay && whole.parts.len() > 1 && !parts.is_empty()).then(|| parts.join(", "));
    announce(figures.verdict.stance(state().today()), part, words)
}

/// The step for one repayment: to give notice for it, or else to pay it while its allowance lasts.
fn step_for(&Repayment { amount, date, penalty, notice_by, .. }: &Repayment, figures: &Figures) -> Next {
    let (sum, is_close) = (amount, figures.verdict.is_close);
    let amount = euros(sum);
    if let Some(notice_by) = notice_by {
        let is_far_off = notice_by > state().today().plus_months(2);
        let deed = if is_far_off { Deed::Remind } else { Deed::GiveNoticeFor(sum, date) };
        let sentence = match day(date) {
            date if is_close => msg!("next.notice_for.close", amount, date),
            date => msg!("next.notice_for", amount, date),
        };
        return Next { on: notice_by, is_deadline: true, sentence, deed };
    }
    // The gain is that of repaying on `date`, so the allowance's last day takes its place only where that is near.
    let lapses = figures
        .free_until
        .filter(|&last| date <= last && last <= date.plus_months(LAPSE_MONTHS) && figures.free_this_year > 0.0);
    let sentence = match (is_close, penalty > 0.0) {
        (true, _) => msg!("next.repay.close", amount),
        (false, true) => msg!("next.repay", amount),
        (false, false) => msg!("next.repay_free", amount),
    };
    Next { on: lapses.unwrap_or(date), is_deadline: lapses.is_some(), sentence, deed: Deed::Remind }
}

/// The first repayment with its deadline or its notice, and what becomes of the rest of the money.
fn next_step(Whole { total: figures, .. }: &Whole<Figures>) -> Option<impl IntoView + use<>> {
    let (step, repaid) =
        (figures.verdict.next_step?, if figures.action == Action::Repay { &figures.repayments[..] } else { &[] });
    let remind = |is_deadline, sentence| Next { on: step.date, is_deadline, sentence, deed: Deed::Remind };
    let next = match repaid.first() {
        Some(first) => step_for(first, figures),
        None if step.kind == Step::Repay => remind(true, msg!("next.repay_loan")),
        None => remind(false, msg!("next.check_savings")),
    };
    let rest = match repaid.get(1) {
        Some(&Repayment { amount, date, notice_by, .. }) => {
            let (amount, date) = (euros(amount), day(date));
            Some(match notice_by {
                Some(notice_by) => advice(msg!("spare.needs_notice", amount, date, notice_by = day(notice_by))),
                None => paragraph(msg!("spare.later", amount, date)),
            })
        }
        None => (figures.verdict.kind == Kind::Save && !state().is_example.get())
            .then(|| paragraph(msg!("spare.meanwhile"))),
    };
    let second = repaid.get(1).map(|second| step_for(second, figures)).filter(|second| second.on != next.on);
    let reminders = second.iter().filter_map(|second| second.reminder_beside(&[])).collect();
    Some((next.view(reminders), rest))
}

fn rule(Whole { total: figures, .. }: &Whole<Figures>) -> impl IntoView + use<> {
    let repaid = figures.repayments.first().filter(|_| figures.action == Action::Repay);
    let class = repaid
        .zip(figures.rate_falls_to_pct)
        .map(|(first, rate)| advice(msg!("spare.risk_class", amount = euros(first.amount), rate = percent(rate, 2))));
    let short = figures.bauspar.filter(|allotment| allotment.shortfall > 0.0);
    let short = short.map(|allotment| notice(msg!("spare.bauspar", shortfall = about_euros(allotment.shortfall))));
    (short, class, figures.flip_return_pct.map(|rate| advice(msg!("spare.flip", rate = percent(rate, 2)))))
}

fn gains(Whole { total: figures, .. }: &Whole<Figures>) -> impl IntoView + use<> {
    let repays = figures.action == Action::Repay;
    let bar = |key: Key, to, is_quiet| Bar { name: t(key), text: euros(to), to, is_quiet, ..Bar::default() };
    let mut bars = vec![
        bar(key!("spare.repaying"), figures.net_gain(), !repays),
        bar(key!("spare.saving"), figures.saving_gains, repays),
    ];
    if figures.action == Action::SaveUntilFixEnds {
        bars.remove(0);
    }
    let caption = t(msg!("spare.basis", amount = euros(figures.total), until = month(figures.until.month())));
    let right = (figures.right_given_up_by_then >= 1.0).then(|| {
        paragraph(msg!(
            "spare.right",
            gain = euros(figures.repaying_gains),
            loss = euros(figures.repaying_gains.round() - figures.net_gain().round())
        ))
    });
    let penalty = (figures.penalty != 0.0).then(|| {
        let amount = about_euros(figures.penalty.abs());
        paragraph(if figures.penalty > 0.0 { msg!("spare.penalty", amount) } else { msg!("spare.buy_back", amount) })
    });
    view! { <Bars title=key!("spare.gains") caption bars />{right}{penalty} }
}

fn effects(Whole { total: figures, .. }: &Whole<Figures>) -> impl IntoView + use<> {
    let mut effects = vec![(key!("spare.free"), euros(figures.free_this_year))];
    effects.extend(figures.free_until.map(|until| (key!("spare.free_until"), day(until))));
    effects.extend((figures.months_sooner > 0).then(|| (key!("spare.sooner"), duration(figures.months_sooner))));
    effects
        .extend((figures.instalment_falls_by > 0.0).then(|| (key!("spare.lower"), euros(figures.instalment_falls_by))));
    let pay_down =
        figures.pay_down.filter(|_| figures.action != Action::Repay && figures.notice_given.is_none()).map(|sums| {
            let [savings, balance, rest] = [sums.savings, sums.balance, sums.balance_after].map(euros);
            advice(msg!("spare.pay_down", savings, balance, rest, month = month(sums.on.month())))
        });
    let may_cost =
        (figures.free_may_cost >= 1.0).then(|| aside(msg!("spare.may_cost", amount = euros(figures.free_may_cost))));
    (pay_down, facts(effects), may_cost, aside(msg!("spare.reserve")))
}

/// The table of repayments and their dates.
fn plan(Whole { total: figures, .. }: &Whole<Figures>) -> Option<AnyView> {
    let rows: Vec<_> = (figures.repayments.iter())
        .map(|repayment| {
            vec![
                short_day(repayment.date),
                euros(repayment.amount),
                euros(repayment.penalty),
                or_dash(repayment.notice_by, short_day),
            ]
        })
        .collect();
    // One free repayment needs no table.
    let is_plain = matches!(figures.repayments[..], [] | [Repayment { penalty: 0.0, notice_by: None, .. }])
        && figures.free_this_year > 0.0;
    (!is_plain && figures.action == Action::Repay)
        .then(|| group("tight", table(key!("spare.plan"), key!("spare.plan.columns"), rows)))
}

fn by_part(whole: &Whole<Figures>) -> Option<impl IntoView + use<>> {
    let row = |(index, part): (usize, &Figures)| {
        vec![part_name(index), euros(part.total), euros(part.net_gain()), euros(part.saving_gains)]
    };
    Some((
        paragraph(msg!("spare.first", number = whole.repay_first? + 1)),
        table(key!("spare.parts"), key!("spare.parts.columns"), whole.each_part().map(row)),
    ))
}
