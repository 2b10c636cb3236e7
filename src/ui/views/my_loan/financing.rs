//! How to finance what is left when the fix ends: with which offer, and how much of it from savings.

use leptos::prelude::*;

use crate::advice::follow_on::{Figures, FollowOnOffer, PayDown, PayDownAction, arrange_by};
use crate::advice::verdict::Kind;
use crate::question::Whole;
use crate::question::follow_on::Answer;
use crate::ui::components::input::Fields;
use crate::ui::components::table::table;
use crate::ui::components::text::{advice, aside, group, list, paragraph};
use crate::ui::entry::fields::{MOST_PER_MONTH, SAVINGS, SAVINGS_RETURN, SAVINGS_TAX};
use crate::ui::message::{Message, key, msg};
use crate::ui::state::state;
use crate::ui::views::verdict;
use crate::ui::wording::verdict::{asks_for_longer_term, locks_as_last_resort, locks_elsewhere};
use crate::ui::words::{about_euros, duration, euros, month, percent, t};

/// The fields for what the borrower can put into the follow-on loan, at once and each month.
#[component]
pub fn Wishes() -> impl IntoView {
    view! {
        <Fields of=&[SAVINGS, MOST_PER_MONTH]>
            <Show when=|| state().has(SAVINGS)><Fields of=&[SAVINGS_RETURN, SAVINGS_TAX] /></Show>
        </Fields>
    }
}

fn name(offer: &FollowOnOffer) -> String {
    let (rate, fix) = (percent(offer.rate_pct, 2), duration(offer.fixed_months));
    t(if offer.same_lender { msg!("rival.same", rate, fix) } else { msg!("rival.new", rate, fix) })
}

/// The cheapest of several offers, and its lead over the next.
fn best_offer(figures: &Figures) -> Option<(&FollowOnOffer, f64)> {
    let index = figures.cheapest.filter(|_| figures.offers.len() > 1)?;
    let others = figures.offers.iter().enumerate().filter(|&(other, _)| other != index);
    let next = others.map(|(_, offer)| offer.present_cost).fold(f64::INFINITY, f64::min);
    Some((&figures.offers[index], next - figures.offers[index].present_cost))
}

/// What is paid down and what is financed, rounded so that they add up to what is left.
fn split(sums: PayDown) -> [String; 2] {
    [sums.amount.round(), (sums.amount + sums.financed).round() - sums.amount.round()].map(euros)
}

/// The whole plan in one sentence, where there are offers to choose from or savings to put in.
pub fn plan(figures: &Figures) -> Option<Message> {
    let is_dear = figures.verdict.is_offer_dear;
    let seeks_better = locks_elsewhere(figures.verdict) || locks_as_last_resort(figures.verdict);
    let when = t(match figures.verdict.kind {
        kind if seeks_better || is_dear && kind == Kind::ArrangeFollowOn => msg!("plan.when.elsewhere"),
        _ if asks_for_longer_term(figures.verdict) => msg!("next.longer_term"),
        Kind::WaitForFixEnd | Kind::SignForward if figures.verdict.is_close => msg!("plan.when.close"),
        Kind::WaitForFixEnd | Kind::KeepToFixEnd => {
            msg!("plan.when.later", month = month(arrange_by(figures.starts).month()))
        }
        Kind::SignForward => msg!("plan.when.now"),
        Kind::SignForLimit => msg!("plan.when.limit"),
        Kind::ArrangeFollowOn => msg!("plan.when.soon"),
        _ => return None,
    });
    let (offer, on) = (best_offer(figures).map(|(offer, _)| name(offer)), month(figures.starts.month()));
    Some(match (offer, figures.pay_down.filter(|sums| sums.amount > 0.0).map(split)) {
        (Some(offer), Some([amount, rest])) if is_dear => {
            msg!("plan.offer_and_savings.dear", offer, amount, rest, when)
        }
        (Some(offer), None) if is_dear => msg!("plan.offer.dear", offer, rest = euros(figures.verdict.amount), when),
        (Some(offer), Some([amount, rest])) => msg!("plan.offer_and_savings", offer, amount, rest, when),
        (Some(offer), None) => msg!("plan.offer", offer, rest = euros(figures.verdict.amount), when),
        (None, Some([amount, rest])) => msg!("plan.savings", amount, rest, on, when),
        (None, None) => return None,
    })
}

/// The plan as a paragraph, for a view whose verdict is about something else.
pub fn advise(whole: &Whole<Answer>) -> impl IntoView + use<> {
    let figures = &whole.total.figures;
    (plan(figures).or_else(|| verdict::sentence(figures.verdict, &whole.total.dates, None)).map(advice), gains(whole))
}

/// Says what the choice of offer and the use of the savings gain.
pub fn gains(whole: &Whole<Answer>) -> Option<AnyView> {
    let figures = &whole.total.figures;
    let mut lines = Vec::from_iter(best_offer(figures).map(|(_, lead)| msg!("rival.lead", lead = about_euros(lead))));
    lines.extend(figures.pay_down.map(|sums| {
        let (gain, until) = (about_euros(sums.advantage.abs()), month(sums.until.month()));
        match sums.action {
            PayDownAction::Repay => msg!("pay_down.repay", gain, until),
            PayDownAction::Save => msg!("pay_down.save", gain, until),
            PayDownAction::RepayForLimit => msg!("pay_down.for_limit"),
        }
    }));
    (!lines.is_empty()).then(|| list(lines))
}

/// The offers side by side, and the return at which paying down stops paying.
pub fn details(whole: &Whole<Answer>) -> impl IntoView + use<> {
    let figures = &whole.total.figures;
    let offers = figures.cheapest.filter(|_| figures.offers.len() > 1).map(|index| {
        let extra = |offer: &FollowOnOffer| about_euros(offer.present_cost - figures.offers[index].present_cost);
        let row = |offer: &FollowOnOffer| vec![name(offer), euros(offer.instalment), euros(offer.costs), extra(offer)];
        group("tight", table(key!("offers"), key!("rival.columns"), figures.offers.iter().map(row)))
    });
    let flip = figures.pay_down.map(|sums| {
        let (savings, on) = (euros(sums.savings), month(sums.on.month()));
        let grown = msg!("pay_down.grown", savings, on, rate = percent(sums.savings_return_pct, 2));
        (
            paragraph(grown),
            paragraph(msg!("spare.flip", rate = percent(sums.flip_return_pct, 2))),
            aside(msg!("spare.reserve")),
        )
    });
    (offers, flip)
}
