//! Money to spare: repay, or save? Each is a plan whose cost the ledger counts at the savings' own return, which gives the
//! wealth at the horizon.

mod allot;
mod plans;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::bauspar::Allotment;
use super::leave::Repaying;
use super::totals::{Answers, total};
use super::verdict::{Kind, Step, Verdict, is_small};
use crate::calendar::Day;
use crate::contract::Notice;
use crate::math::{euros, percent, solve};
use crate::refusal::Refusal;
use crate::valuation::{Request, Setting};
pub use allot::allot;
use plans::{Comparison, Plan, free_on, right_value};
pub use plans::{Repayment, Spare, followed, last_day};

/// What to do with the spare money.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Repay,
    Save,
    /// The contract lets nothing be repaid before the fix ends.
    SaveUntilFixEnds,
}

/// Repaying the loan with spare money, against saving that money.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Figures {
    pub action: Action,
    pub verdict: Verdict,
    /// The day on which all gains are counted: the last end of a fix, or of a notice that has been given.
    pub until: Day,
    pub notice_given: Option<Notice>,
    /// All the money that is put in by `until`.
    pub total: f64,
    /// What repaying gains by `until`, after any penalty. What cannot be repaid yet is saved until it can.
    pub repaying_gains: f64,
    /// What saving gains by `until`, after tax.
    pub saving_gains: f64,
    /// By how much repaying lowers today's value of the right to leave the loan.
    pub right_given_up: f64,
    /// `right_given_up`, with interest up to `until`.
    pub right_given_up_by_then: f64,
    /// By how much repaying beats saving: `repaying_gains` less `saving_gains` and `right_given_up_by_then`.
    pub advantage: f64,
    pub savings_return_pct: f64,
    /// The return before tax above which saving is better.
    pub flip_return_pct: Option<f64>,
    /// The share of the original amount that may be repaid free of charge each year.
    pub allowance_pct: f64,
    /// What can be repaid now, free of charge and without notice.
    pub free_this_year: f64,
    /// The last day for repaying `free_this_year`, where it comes of a yearly allowance.
    pub free_until: Option<Day>,
    /// The most that repaying `free_this_year` may cost all the same, under terms of the contract that are not known.
    pub free_may_cost: f64,
    pub repayments: Vec<Repayment>,
    /// The sum of the penalties of all `repayments`.
    pub penalty: f64,
    /// By how many months sooner the repayments pay the loan off, at its present rate.
    pub months_sooner: i32,
    /// The day on which the loan is paid off with the repayments, or `null` if it never is.
    pub paid_off: Option<Day>,
    /// By how much the monthly instalment falls with the first repayment, where the term is kept.
    pub instalment_falls_by: f64,
    /// The lower rate that the first repayment brings, where it takes the balance under a limit of the contract.
    pub rate_falls_to_pct: Option<f64>,
    /// The allotment that lies ahead of a Bauspar combination. A shortfall has the first claim on spare money.
    pub bauspar: Option<Allotment>,
    /// Saving up and paying down when the fix ends, or `null` where nothing is owed then.
    pub pay_down: Option<PayDown>,
}

impl Figures {
    /// What repaying gains once the right that it gives up is counted.
    #[cfg(feature = "web")]
    pub fn net_gain(&self) -> f64 {
        self.saving_gains + self.advantage
    }

    /// The figures of a loan in parts. `setting` is that of the whole loan.
    pub fn total(parts: &Answers<Self>, setting: &Setting) -> Self {
        let repayments = Repayment::total(parts.each().flat_map(|part| part.repayments.iter().copied()).collect());
        let amount = parts.sum(|part| part.advantage).abs();
        let is_close = !repayments.is_empty() && is_small(amount, 0, setting);
        let pay_down = |parts: Answers<PayDown>| {
            let together = parts.only(|part| part.on.month() == parts.lead.on.month());
            total!(together => PayDown { sum: savings, balance, balance_after; lead: on; })
        };
        total!(parts => Figures {
            sum: total, repaying_gains, saving_gains, right_given_up, right_given_up_by_then, advantage, free_this_year,
                free_may_cost, penalty, instalment_falls_by;
            lead: action, until, notice_given, savings_return_pct, flip_return_pct, allowance_pct, free_until,
                months_sooner, paid_off, rate_falls_to_pct;
            let verdict = Verdict { amount, is_close, ..parts.lead.verdict };
            let pay_down = parts.of_some(|part| part.pay_down.as_ref()).map(pay_down);
            let repayments = repayments;
            let bauspar = parts.each().find_map(|part| part.bauspar);
        })
    }
}

/// Paying the savings into the loan on the day `on`, when its fix ends.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct PayDown {
    pub on: Day,
    pub savings: f64,
    pub balance: f64,
    pub balance_after: f64,
}

/// Sets the best way of repaying against saving.
pub fn compare(request: &Request, spare: Spare) -> Result<Figures, Refusal> {
    let (Request { loan, schedule, setting, .. }, comparison) = (request, Comparison::new(request, spare)?);
    let (today, start, plans) = (setting.as_of, comparison.start, comparison.plans());
    let value_today = if plans.is_empty() { 0.0 } else { right_value(request)? };
    let given_up: Vec<f64> = plans
        .iter()
        .map(|plan| Ok((value_today - right_value(&plan.request)?).max(0.0)))
        .collect::<Result<_, Refusal>>()?;
    let best = |savings_return| {
        let yardstick = comparison.yardstick(savings_return);
        let advantage =
            |index: usize| comparison.lead(&plans[index], &yardstick) - given_up[index] * comparison.growth();
        (0..plans.len()).map(|index| (index, advantage(index))).max_by(|one, other| one.1.total_cmp(&other.1))
    };
    let lead = |savings_return| best(savings_return).map_or(0.0, |(_, advantage)| advantage);

    let (chosen, yardstick) = (best(spare.savings_return), comparison.yardstick(spare.savings_return));
    let untouched = Plan { request: request.clone(), repayments: Vec::new() };
    let (plan, given_up) = chosen.map_or((&untouched, 0.0), |(index, _)| (&plans[index], given_up[index]));
    let (advantage, saved) = (euros(lead(spare.savings_return)), comparison.saved_by(comparison.horizon, &yardstick));
    let notice_given = request.notice_given().filter(|_| !schedule.is_paid_off());
    let about = |kind| Verdict::new(kind, advantage.abs(), spare.until);
    let (action, verdict) = match (plan.repayments.first(), notice_given) {
        (Some(first), _) if advantage > 0.0 => {
            let (step, date) = first.notice_by.map_or((Step::Repay, first.date), |day| (Step::GiveNotice, day));
            (Action::Repay, about(Kind::Repay).then(step, date))
        }
        (first, Some(notice)) => {
            let action = if first.is_some() { Action::Save } else { Action::SaveUntilFixEnds };
            (action, about(Kind::SaveForNotice).then(Step::Repay, notice.last_day_to_pay))
        }
        (Some(_), None) => {
            (Action::Save, about(Kind::Save).then(Step::CheckRates, today.plus_months(12).min(spare.until)))
        }
        (None, None) => (Action::SaveUntilFixEnds, about(Kind::SaveUntilFixEnds).then(Step::CheckRates, spare.until)),
    };

    let total = (start..=schedule.end()).map(|month| comparison.arrives(month)).sum::<f64>();
    let (allowance, first_day) = (Repaying::penalty(request, today).allowance, request.first_day());
    let (free_this_year, balance) = (euros(free_on(request, first_day)), schedule.final_balance().euros());
    let savings = total + comparison.saved_by(schedule.end(), &yardstick);
    let next = plan.repayments.first().map_or(start, |first| loan.month_from(first.date).max(start));
    Ok(Figures {
        action,
        verdict: Verdict { is_close: chosen.is_some() && is_small(advantage.abs(), 0, setting), ..verdict },
        until: spare.until,
        notice_given,
        total,
        repaying_gains: euros(saved + comparison.lead(plan, &yardstick)),
        saving_gains: euros(saved),
        right_given_up: euros(given_up),
        right_given_up_by_then: euros(given_up * comparison.growth()),
        advantage,
        savings_return_pct: percent(spare.savings_return),
        flip_return_pct: (lead(-0.05) > 0.0 && lead(0.6) < 0.0).then(|| percent(solve(-0.05, 0.6, lead))),
        allowance_pct: percent(allowance.share),
        free_this_year,
        free_until: (allowance.share > 0.0 && free_this_year > 0.0).then(|| allowance.year_ends(loan, first_day)),
        free_may_cost: Repaying { request, on: first_day, repaid: free_this_year }.bill().high.max(0.0),
        penalty: euros(plan.repayments.iter().map(|repayment| repayment.penalty).sum()),
        repayments: plan.repayments.clone(),
        months_sooner: request
            .whole_term
            .paid_off_in()
            .filter(|_| notice_given.is_none())
            .map_or(0, |month| (month - plan.request.whole_term.end()).max(0)),
        paid_off: plan.request.paid_off(),
        instalment_falls_by: if loan.keeps_term || !loan.is_annuity_in(next + 1) {
            (schedule.regular_instalment(next) - plan.request.schedule.regular_instalment(next)).euros()
        } else {
            0.0
        },
        bauspar: Allotment::new(request),
        rate_falls_to_pct: Some(plan.request.schedule.rate_after(next))
            .filter(|&rate| rate < schedule.rate_after(next) && plan.request.schedule.end() > next)
            .map(percent),
        pay_down: (balance > 0.0 && !request.is_unbound()).then(|| PayDown {
            on: last_day(request),
            savings: euros(savings),
            balance,
            balance_after: euros((balance - savings).max(0.0)),
        }),
    })
}
