//! A loan in several parts: what they share, and which comes first.

use super::bauspar;
use super::leave::Repaying;
use super::portions::{fill, repay_order};
use super::switch::{FAR_BELOW_PCT, is_near, switches};
use crate::calendar::Month;
use crate::contract::Allowance;
use crate::law::Bill;
use crate::math::euros;
use crate::refusal::Refusal;
use crate::valuation::{Offer, Request};

/// Parts whose rates lie this close are taken to be switched together, when the day comes.
const CLOSE_RATES: f64 = 0.005;

/// The month in which a part can next be given notice.
fn opens(part: &Request) -> Option<Month> {
    part.window().ok().map(|_| part.right().next_notice(&part.loan, part.setting.as_of).received.month())
}

/// Shares the switching costs among `members`, in proportion to their balances.
fn share_among(parts: &mut [Request], members: &[usize]) {
    let weight = |part: &Request| part.balance_today().max(0.01);
    let total: f64 = members.iter().map(|&index| weight(&parts[index])).sum();
    for &index in members {
        let share = weight(&parts[index]) / total;
        parts[index].setting.allocate_costs(share);
    }
}

/// Shares the switching costs among those of `members` that are likely to move together.
pub fn share_costs_by_rate(parts: &mut [Request], members: Vec<usize>) {
    let mut left = members;
    left.sort_by(|&one, &other| parts[other].rate().total_cmp(&parts[one].rate()));
    while let Some(&first) = left.first() {
        let is_close = |&index: &usize| {
            opens(&parts[index]) == opens(&parts[first])
                && parts[first].rate() - parts[index].rate() <= CLOSE_RATES + 1e-9
        };
        let (together, rest): (Vec<usize>, _) = left.iter().copied().partition(is_close);
        share_among(parts, &together);
        left = rest;
    }
}

/// Lets the parts that are to be switched on one day pay the costs once, and returns the indices of those parts.
pub fn share_costs(parts: &mut [Request], offers: &[Offer]) -> Result<Vec<usize>, Refusal> {
    let mut candidates: Vec<usize> = (0..parts.len()).filter(|&index| is_near(&parts[index])).collect();
    let mut moving = Vec::new();
    while let Some(&first) = candidates.first() {
        let mut together: Vec<usize>;
        (together, candidates) = candidates.iter().partition(|&&index| opens(&parts[index]) == opens(&parts[first]));
        // Whoever cannot carry their share drops out, the cheapest first, and the others' shares grow.
        together.sort_by(|&one, &other| parts[one].rate().total_cmp(&parts[other].rate()));
        while let Some(place) = first_to_stay(parts, offers, &together)? {
            together.remove(place);
        }
        moving.extend(together);
    }
    share_costs_by_rate(parts, (0..parts.len()).filter(|index| !moving.contains(index)).collect());
    Ok(moving)
}

/// Shares the costs among `together`, and finds the place of the first there that would rather not switch.
fn first_to_stay(parts: &mut [Request], offers: &[Offer], together: &[usize]) -> Result<Option<usize>, Refusal> {
    share_among(parts, together);
    for (place, &index) in together.iter().enumerate() {
        if !switches(&parts[index], offers[index])? {
            return Ok(Some(place));
        }
    }
    Ok(None)
}

/// The index of the part that needs attention first. That is one under notice, whose deadline runs. Next comes, of
/// those to be switched, the one that costs most interest. Otherwise it is the one whose day comes first: its notice if
/// its rate makes that worth watching, or else the end of its fix. Of those that can be left today, the one with most
/// at stake in the rest of its fix comes first.
pub fn act_first(parts: &[Request], moving: &[usize]) -> usize {
    let interest = |index: usize| {
        let (part, today) = (&parts[index], parts[index].setting.as_of);
        let is_waiting = !moving.contains(&index) && opens(part) == Some(today.month());
        let owed = if is_waiting { part.schedule.balances_after(part.loan.age(today)) } else { part.balance_today() };
        part.rate() * owed
    };
    let next_day = |index: usize| {
        let part = &parts[index];
        let is_dear = 100.0 * (part.setting.market.rate - part.rate()) < FAR_BELOW_PCT;
        let needs_nothing = part.schedule.is_paid_off();
        let is_quoted = part.setting.leaving.averaging.is_some_and(|quote| quote.rate.is_some());
        let month = opens(part).filter(|_| is_dear).or((!needs_nothing).then(|| part.bound_until().month()));
        (part.notice_given().is_none(), !moving.contains(&index), !is_quoted, month.is_none(), month)
    };
    let order = |&one: &usize, &other: &usize| {
        next_day(one).cmp(&next_day(other)).then(interest(other).total_cmp(&interest(one)))
    };
    (0..parts.len()).min_by(order).unwrap_or(0)
}

/// The allowance that bears on a part: its right's, or else its penalty's.
pub fn allowance_of(part: &mut Request) -> &mut Allowance {
    let (is_german, rights) = (part.right().is_section_489(), &mut part.setting.rights);
    match &mut rights.allowance {
        Some(allowance) => allowance,
        None if is_german => &mut rights.buy_out.allowance,
        None => &mut rights.penalty.allowance,
    }
}

/// The bill for repaying all of a part as soon as it can be.
fn bill_today(part: &Request) -> Bill {
    Repaying { request: part, on: part.first_day(), repaid: part.balance_today() }.bill()
}

/// Pools the parts' allowances, and hands the pool to those on which it spares most.
pub fn share_allowance(parts: &mut [Request]) {
    let (mut yearly, mut left) = (0.0, 0.0);
    for part in parts.iter_mut() {
        let (allowance, today) = (std::mem::take(allowance_of(part)), part.setting.as_of);
        let used = allowance.used_by(&part.loan, today, today);
        (yearly, left) = (yearly + allowance.yearly(&part.loan), left + allowance.yearly(&part.loan) - used);
        allowance_of(part).by_contract_year = allowance.by_contract_year;
    }
    let per_euro = |part: &Request| {
        let bill = bill_today(part);
        if part.setting.rights.allowance.is_some() { 0.0 } else { bill.high / part.balance_today().max(0.01) }
    };
    let (mut order, spared) = (repay_order(parts), parts.iter().map(per_euro).collect::<Vec<_>>());
    order.sort_by(|&one, &other| spared[other].total_cmp(&spared[one]));
    let [yearly, left] = [yearly, f64::max(left, 0.0)].map(|sum| {
        let mut portions = vec![0.0; parts.len()];
        fill(&mut portions, order.chunks(1), sum, |index| parts[index].balance_today());
        portions
    });
    for (index, part) in parts.iter_mut().enumerate() {
        let share = yearly[index] / part.loan.amount.euros();
        let allowance = allowance_of(part);
        (allowance.share, allowance.used) = (share, Some(yearly[index] - left[index]));
    }
}

/// Spreads a lender's bill for the whole loan over its parts, in proportion to their calculated penalties.
pub fn share_bill(parts: &mut [Request], billed: f64) {
    let amount = |part: &Request| bill_today(part).amount.max(0.0) + 1e-9 * part.balance_today() + 1e-12;
    let amounts: Vec<f64> = parts.iter().map(amount).collect();
    for (part, amount) in parts.iter_mut().zip(&amounts) {
        part.setting.leaving.bill = Some(euros(billed * amount / amounts.iter().sum::<f64>()));
    }
}

/// Shares what the other parts' instalments leave of a monthly limit among the variable parts, by their balances.
pub fn share_variable_limit(parts: &mut [Request], most: f64) {
    let (variable, fixed): (Vec<_>, Vec<_>) = parts.iter_mut().partition(|part| part.floats());
    let instalment = |part: &Request| part.whole_term.next_instalment(part.loan.age(part.setting.as_of), 1);
    let room = most - fixed.iter().chain(&variable).map(|part| instalment(part)).sum::<f64>();
    let owed = variable.iter().map(|part| part.balance_today()).sum::<f64>().max(0.01);
    for part in variable {
        part.setting.most_per_month = Some(euros(instalment(part) + room * part.balance_today() / owed));
    }
}

/// Lets the parts whose fixes end in one month pay the costs once. Returns the first that needs a follow-on loan.
pub fn share_costs_at_fix_end(parts: &mut [Request]) -> usize {
    for index in 0..parts.len() {
        let together: Vec<usize> =
            (0..parts.len()).filter(|&other| ends(&parts[other]) == ends(&parts[index])).collect();
        share_among(parts, &together);
    }
    (0..parts.len()).min_by_key(|&index| fix_end_order(&parts[index])).unwrap_or(0)
}

/// A sort key that puts first the part that needs a follow-on loan soonest, and of those the largest without a Bauspar
/// loan.
pub fn fix_end_order(part: &Request) -> impl Ord + use<> {
    (ends(part), bauspar::ahead(part).is_some(), std::cmp::Reverse(part.schedule.final_balance()))
}

/// A key that is equal for parts whose follow-on loans are signed together.
fn ends(part: &Request) -> impl Ord + use<> {
    (part.schedule.is_paid_off(), part.bound_until().month())
}
