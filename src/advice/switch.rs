//! With this offer in hand: switch now, or wait?

use serde::{Deserialize, Serialize};

use crate::contract::{NoOption, Notice};
use crate::engine::{Problem, Solution};
use crate::math::{euros, percent};
use crate::refusal::Refusal;
use crate::valuation::{Request, Valuation};

/// A loan this many points under the market is one to keep, not merely one to wait with.
pub const FAR_BELOW_PCT: f64 = 0.5;

/// Lenders offer forward loans some years ahead, so from this far off an offer can be weighed.
pub const NEAR_MONTHS: i32 = 36;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    GiveNotice,
    /// Notice is not possible yet, but the offer is worth signing for the first possible day.
    SecureOffer,
    Wait,
    Keep,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub action: Action,
    pub offer_rate_pct: Option<f64>,
    pub saving_now: f64,
    pub value_of_waiting: f64,
    pub flip_rate_pct: Option<f64>,
    pub can_give_notice: bool,
    pub notice: Option<Notice>,
    /// Of the new loan.
    pub amount: f64,
    pub term_months: i32,
    pub no_option: Option<NoOption>,
}

/// What today's market offers for the new loan's term, to the hundredth of a point.
pub fn market_offer(valuation: &Valuation) -> Result<f64, Refusal> {
    let today = valuation.process(valuation.window.now)?.means[0];
    Ok(crate::math::round(valuation.offer(valuation.window.first, today), 4))
}

pub fn decide(valuation: &Valuation, problem: &Problem, solution: &Solution, offer: f64) -> Answer {
    let Valuation { request: Request { loan, setting, .. }, window, .. } = valuation;
    let notice = valuation.request.right().next_notice(loan, setting.as_of);
    let wait = window.first - window.now;
    let saving = |rate| {
        valuation.first_saving(rate) * setting.market.zero_curve.discount(wait) * setting.assumptions.survival(wait)
    };
    let (value_of_waiting, flip_rate_pct) = if wait == 0 {
        // The offer shows where this borrower's market stands, so later offers move on from it.
        (valuation.waiting(problem, solution, offer), valuation.trigger_pct(problem, solution, window.first))
    } else {
        // An offer for a later start says little about today's market: it competes with the right as it stands.
        let flip = crate::math::solve(0.0, loan.rate, |rate| saving(rate) - solution.value);
        (solution.value, (saving(0.0) > solution.value).then(|| valuation.limit_pct(flip)))
    };
    let can_give_notice = notice.received == setting.as_of;
    let action = match flip_rate_pct {
        Some(flip) if percent(offer) <= flip && wait <= NEAR_MONTHS => {
            if can_give_notice {
                Action::GiveNotice
            } else {
                Action::SecureOffer
            }
        }
        _ if percent(offer - loan.rate) >= FAR_BELOW_PCT => Action::Keep,
        _ => Action::Wait,
    };
    Answer {
        action,
        offer_rate_pct: Some(percent(offer)),
        saving_now: euros(saving(offer)),
        value_of_waiting: euros(value_of_waiting),
        flip_rate_pct,
        can_give_notice,
        notice: Some(notice),
        amount: euros(valuation.refinancing.balance(0)),
        term_months: valuation.term(window.first),
        no_option: None,
    }
}
