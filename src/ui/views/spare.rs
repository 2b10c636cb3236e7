//! Money to spare: repay, or save?

use leptos::prelude::*;

use super::loan_form::{LoanForm, MarketRate, SwitchingCost};
use super::verdict::next_step;
use crate::advice::spare_money::{Action, Figures, Repayment};
use crate::advice::verdict::Kind;
use crate::ui::components::input::{Fields, Input};
use crate::ui::entry::fields::{ALLOWANCE_USED, OUTLOOK, SAVINGS_RETURN, SAVINGS_TAX, SPARE, SPARE_OFTEN};
use crate::ui::entry::requests;
use crate::ui::field_words::part_name;
use crate::ui::positional::bars::{Bar, Bars};
use crate::ui::positional::card::{Card, Disclosure};
use crate::ui::positional::flow::nothing;
use crate::ui::positional::output::Output;
use crate::ui::positional::sheet::{Sheet, always};
use crate::ui::positional::table::{facts, table};
use crate::ui::positional::text::{aside, group, headline, paragraph, rich, styled};
use crate::ui::positional::words::{about_euros, day, duration, euros, month, percent, short_day, t, tf};
use crate::ui::query::{Query, Rank};

pub fn spare() -> AnyView {
    let query = Query::new(Rank::Headline, requests::spare_money);
    let lead = view! { <Output of=query show=needs_notice /><Output of=query show=rule /><Input field=OUTLOOK /> };
    let inputs = view! {
        <Card title="spare">
            <Fields of=&[SPARE, SPARE_OFTEN, SAVINGS_RETURN, SAVINGS_TAX] />
            <Disclosure title="spare.more"><Fields of=&[ALLOWANCE_USED]><MarketRate /><SwitchingCost /></Fields></Disclosure>
        </Card>
        <LoanForm needs_allowance=true />
    };
    let verdict = view! { <Output of=query show=sentence /> };
    view! {
        <Sheet id="spare_money" query=always(query) verdict=verdict.into_any() lead=lead.into_any() inputs=inputs.into_any()>
            <Card title="spare.result">
                <Output of=query show=gains />
                <Output of=query show=effects />
                <Output of=query show=plan />
                <Output of=query show=by_part />
            </Card>
        </Sheet>
    }
    .into_any()
}

fn sentence(figures: Figures) -> AnyView {
    if let Some(notice) = figures.notice_given.filter(|_| figures.verdict.kind == Kind::SaveForNotice) {
        return headline(rich("spare.for_notice", &[&day(notice.end), &day(notice.last_day_to_pay)]));
    }
    let key = match figures.verdict.kind {
        _ if figures.verdict.is_close => "spare.close",
        Kind::Repay => "spare.repay",
        Kind::Save => "spare.save",
        _ => "spare.locked",
    };
    let words = rich(key, &[&euros(figures.net_gain()), &euros(figures.saving_gains), &month(figures.until.month())]);
    headline(words)
}

/// A repayment that takes a notice must not pass for one that can be made today.
fn needs_notice(figures: Figures) -> AnyView {
    let repayments = figures.repayments.iter().filter(|_| figures.action == Action::Repay);
    let step = |repayment: &Repayment| {
        let values = [euros(repayment.amount), day(repayment.notice_by?), day(repayment.date)];
        Some(styled("rule", rich("spare.needs_notice", &values.each_ref().map(String::as_str))))
    };
    repayments
        .filter_map(step)
        .next()
        .unwrap_or_else(|| if figures.verdict.is_close { nothing() } else { next_step(figures.verdict) })
}

fn rule(figures: Figures) -> AnyView {
    figures.flip_return_pct.map_or_else(nothing, |rate| styled("rule", rich("spare.flip", &[&percent(rate, 2)])))
}

fn gains(figures: Figures) -> AnyView {
    let repays = figures.action == Action::Repay;
    let bar = |key, to, is_quiet| Bar { name: t(key), text: euros(to), to, is_quiet, ..Bar::default() };
    let mut bars =
        vec![bar("spare.repaying", figures.net_gain(), !repays), bar("spare.saving", figures.saving_gains, repays)];
    if figures.action == Action::SaveUntilFixEnds {
        bars.remove(0);
    }
    let caption = tf("spare.basis", &[&euros(figures.total), &month(figures.until.month())]);
    let mut notes = vec![view! { <Bars title="spare.gains" caption bars /> }.into_any()];
    if figures.right_given_up_by_then >= 1.0 {
        notes.push(paragraph("spare.right", &[&euros(figures.repaying_gains), &euros(figures.right_given_up_by_then)]));
    }
    if figures.penalty != 0.0 {
        let key = if figures.penalty > 0.0 { "spare.penalty" } else { "spare.buy_back" };
        notes.push(paragraph(key, &[&about_euros(figures.penalty.abs())]));
    }
    notes.into_any()
}

fn effects(figures: Figures) -> AnyView {
    let mut effects = vec![("spare.free", euros(figures.free_this_year))];
    effects.extend(figures.free_until.map(|until| ("spare.free_until", day(until))));
    effects.extend((figures.months_sooner > 0).then(|| ("spare.sooner", duration(figures.months_sooner))));
    effects.extend((figures.instalment_falls_by > 0.0).then(|| ("spare.lower", euros(figures.instalment_falls_by))));
    let pay_down = figures
        .pay_down
        .filter(|_| figures.action != Action::Repay && figures.notice_given.is_none())
        .map_or_else(nothing, |sums| {
            let [savings, balance, after] = [sums.savings, sums.balance, sums.balance_after].map(euros);
            styled("rule", rich("spare.pay_down", &[&savings, &balance, &after, &month(sums.on.month())]))
        });
    let doubt = if figures.free_may_cost >= 1.0 {
        aside("spare.may_cost", &[&euros(figures.free_may_cost)])
    } else {
        nothing()
    };
    vec![pay_down, facts(effects), doubt, aside("spare.reserve", &[])].into_any()
}

/// When which sum goes in.
fn plan(figures: Figures) -> AnyView {
    let rows: Vec<_> = (figures.repayments.iter())
        .map(|repayment| {
            vec![
                short_day(repayment.date),
                euros(repayment.amount),
                euros(repayment.penalty),
                repayment.notice_by.map_or("–".into(), short_day),
            ]
        })
        .collect();
    // One free repayment needs no table.
    let is_plain = matches!(figures.repayments[..], [] | [Repayment { penalty: 0.0, notice_by: None, .. }])
        && figures.free_this_year > 0.0;
    if is_plain || figures.action != Action::Repay {
        nothing()
    } else {
        group("tight", vec![table("spare.plan", rows)])
    }
}

fn by_part(query: Query) -> AnyView {
    let Some(first) = query.number("repay_first") else { return nothing() };
    let row = |(index, part): (usize, Figures)| {
        vec![part_name(index), euros(part.total), euros(part.net_gain()), euros(part.saving_gains)]
    };
    vec![
        paragraph("spare.first", &[&(first as usize + 1).to_string()]),
        table("spare.parts", query.parts().into_iter().map(row).collect()),
    ]
    .into_any()
}
