//! The follow-on loans of a loan's parts, added up.

use super::answer::{Figures, Forward, Lender, Lenders, Limit, Strategies, Strategy, Waiting};
use super::pay_down::PayDown;
use super::rivals::FollowOnOffer;
use crate::advice::bauspar::RateCap;
use crate::advice::totals::{Answers, total};
use crate::advice::verdict::Verdict;

impl Figures {
    pub fn total(parts: &Answers<Self>) -> Self {
        // Only the parts whose fix ends in the same month are signed together.
        let together = parts.only(|part| part.starts.month() == parts.lead.starts.month());
        let exposed = parts.led_by(|part| part.limit.is_some() && part.bauspar.is_none());
        let paying = parts
            .led_by(|part| part.pay_down.is_some())
            .led_by(|part| part.pay_down.is_some() && part.bauspar.is_none());
        let paying = paying.only(|part| part.starts.month() == paying.lead.starts.month());
        total!(parts => Figures {
            sum: amount, instalment_now;
            lead: action, margin_pct, starts, months_ahead, fixed_months, paid_off, paid_off_in_months, same_instalment,
                cheapest, bauspar;
            let verdict = Verdict::total(&parts.of(|part| &part.verdict));
            let switch_first = parts.of_some(|part| part.switch_first.as_ref()).map(|parts| Verdict::total(&parts));
            let waiting = parts.of_some(|part| part.waiting.as_ref()).map(waiting);
            let limit = exposed.of_some(|part| part.limit.as_ref()).map(limit);
            let forward = together.of_some(|part| part.forward.as_ref()).map(forward);
            let strategies = together.of_some(|part| part.strategies.as_ref()).map(strategies);
            let lenders = together.of_some(|part| part.lenders.as_ref()).map(lenders);
            let pay_down = paying.of_some(|part| part.pay_down.as_ref()).map(|parts| pay_down(parts, &paying));
            let offers = together.by_place(|part| &part.offers).map(offer).collect();
            let rate_cap = parts.of_some(|part| part.rate_cap.as_ref()).map(RateCap::total);
        })
    }
}

/// `together` also holds the parts that no savings are left for.
fn pay_down(parts: Answers<PayDown>, together: &Answers<Figures>) -> PayDown {
    total!(parts => PayDown {
        sum: savings, amount;
        lead: action, on, until, rate_pct, savings_return_pct, flip_return_pct;
        let advantage = parts.only(|part| part.action == parts.lead.action).sum(|part| part.advantage);
        let financed = together.sum(|part| part.pay_down.map_or(part.amount, |own| own.financed));
    })
}

fn offer(parts: Answers<FollowOnOffer>) -> FollowOnOffer {
    total!(parts => FollowOnOffer { sum: costs, instalment, present_cost; lead: rate_pct, fixed_months, same_lender; })
}

fn waiting(parts: Answers<Waiting>) -> Waiting {
    total!(parts => Waiting {
        sum: good_case_instalment, middle_instalment, bad_case_instalment, expected_instalment;
        lead: good_case_rate_pct, middle_rate_pct, bad_case_rate_pct;
    })
}

fn limit(parts: Answers<Limit>) -> Limit {
    total!(parts => Limit {
        sum: most_per_month;
        lead: rate_pct, chance_over_pct, trigger_rate_pct, is_passed, months_needed;
    })
}

fn forward(parts: Answers<Forward>) -> Forward {
    total!(parts => Forward {
        sum: instalment, cost_per_month, cost, present_cost, bad_case_saving_per_month, bad_case_saving;
        lead: rate_pct, is_estimate, surcharge_pct, chance_cheaper_pct, break_even_rate_pct, break_even_rise_pct;
    })
}

fn strategies(parts: Answers<Strategies>) -> Strategies {
    total!(parts => Strategies {
        lead: paths;
        let sign_now = parts.of_some(|part| part.sign_now.as_ref()).map(strategy);
        let wait = strategy(parts.of(|part| &part.wait));
        let rule = strategy(parts.of(|part| &part.rule));
    })
}

fn strategy(parts: Answers<Strategy>) -> Strategy {
    total!(parts => Strategy {
        sum: expected_cost, std_error, present_cost, expected_instalment;
        lead: chance_over_pct, chance_signing_early_pct;
    })
}

fn lenders(parts: Answers<Lenders>) -> Lenders {
    let lender = |parts: Answers<Lender>| total!(parts => Lender { sum: costs, right_value; lead: first_notice; });
    total!(parts => Lenders {
        sum: same_lender_gains;
        lead: break_even_discount_pct;
        let same = lender(parts.of(|part| &part.same));
        let new = lender(parts.of(|part| &part.new));
    })
}
