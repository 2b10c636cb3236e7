//! Money to spare: repay, or save? Each is a plan whose cost the ledger counts at the savings' own return, which gives the
//! wealth at the horizon.

use serde::{Deserialize, Serialize};

use super::leave::Repaying;
use super::portions::{fill, repay_order};
use super::stopping::Solved;
use super::verdict::{Kind, Step, Verdict, is_small};
use crate::calendar::Day;
use crate::contract::{Cents, Extra, Notice, Schedule};
use crate::law::Case;
use crate::math::{euros, percent, solve};
use crate::refusal::Refusal;
use crate::valuation::ledger::{Charges, Payments, Yardstick};
use crate::valuation::{Offer, Request};

#[derive(Clone, Copy)]
pub struct Spare {
    pub amount: f64,
    /// Whether it comes again every twelve months.
    pub every_year: bool,
    /// Yearly, before `savings_tax`.
    pub savings_return: f64,
    pub savings_tax: f64,
    /// The day on which all gains are counted.
    pub until: Day,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub enum Action {
    Repay,
    Save,
    /// The contract lets nothing be repaid before the fix ends.
    SaveUntilFixEnds,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Figures {
    pub action: Action,
    pub verdict: Verdict,
    /// The last end of a fix, or of a notice that has been given. All gains are counted then.
    pub until: Day,
    pub notice_given: Option<Notice>,
    /// All the money that is put in by then.
    pub total: f64,
    /// After any penalty. What cannot be repaid yet is saved until it can.
    pub repaying_gains: f64,
    /// After tax.
    pub saving_gains: f64,
    /// By how much repaying lowers the value of the right to leave: today, and with interest until then.
    pub right_given_up: f64,
    pub right_given_up_by_then: f64,
    /// Of repaying over saving, with that counted.
    pub advantage: f64,
    pub savings_return_pct: f64,
    /// The return before tax above which saving is better.
    pub flip_return_pct: Option<f64>,
    pub allowance_pct: f64,
    /// What can be repaid free of charge and without notice, and up to which day if there is one.
    pub free_this_year: f64,
    pub free_until: Option<Day>,
    /// The most that repaying that sum may cost all the same, under terms of the contract that are not known.
    pub free_may_cost: f64,
    pub repayments: Vec<Repayment>,
    pub penalty: f64,
    /// By how much sooner the loan is paid off at its present rate, and then when.
    pub months_sooner: i32,
    pub paid_off: Option<Day>,
    /// By how much the monthly instalment falls with the first repayment, where the term is kept.
    pub instalment_falls_by: f64,
    /// Saving up, and paying down when the fix ends.
    pub pay_down: Option<PayDown>,
}

impl Figures {
    /// What repaying gains once the right that it gives up is counted.
    #[cfg(feature = "web")]
    pub fn net_gain(&self) -> f64 {
        self.saving_gains + self.advantage
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct Repayment {
    pub date: Day,
    pub amount: f64,
    /// It is negative where bonds are bought back under par.
    pub penalty: f64,
    /// Whether it takes a notice, which must arrive this day.
    pub notice_by: Option<Day>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
pub struct PayDown {
    pub on: Day,
    pub savings: f64,
    pub balance: f64,
    pub balance_after: f64,
}

/// What can be repaid on a day for nothing: all where no penalty is ever charged, else what the rule leaves free.
fn free_on(request: &Request, on: Day) -> f64 {
    let (loan, right) = (&request.loan, request.right());
    let case = request.case(Repaying::penalty(request, on), on);
    let balance = case.balance();
    let is_open = right.notice_months == 0 && right.first_notice(loan).received <= on;
    if is_open && case.charge().cap <= 0.0 { balance } else { balance - case.base() }
}

/// The day on which a part's fix or notice ends, or on which it is paid off.
pub fn last_day(request: &Request) -> Day {
    if request.schedule.is_paid_off() { request.loan.due_date(request.schedule.end()) } else { request.bound_until() }
}

/// One way of repaying.
struct Plan {
    request: Request,
    repayments: Vec<Repayment>,
}

struct Comparison<'a> {
    request: &'a Request,
    spare: Spare,
    /// The loan's months in which the money is first there, and in which gains are counted.
    start: i32,
    horizon: i32,
}

impl<'a> Comparison<'a> {
    fn new(request: &'a Request, spare: Spare) -> Result<Self, Refusal> {
        let Request { loan, schedule, setting, .. } = request;
        request.check_near()?;
        let start = loan.month_from(setting.as_of).max(0);
        // Under a notice the money is of use to the last day, for repaying the loan.
        if start >= schedule.end() && (request.notice_given().is_none() || schedule.is_paid_off()) {
            return Err(Refusal::loan_is_over());
        }
        Ok(Self {
            request,
            spare,
            start: start.min(schedule.end()),
            horizon: loan.age(spare.until).max(schedule.end()),
        })
    }

    fn arrives(&self, month: i32) -> f64 {
        let is_again = self.spare.every_year && (month - self.start) % 12 == 0 && month < self.request.schedule.end();
        if month == self.start || is_again { self.spare.amount } else { 0.0 }
    }

    /// Repays what is free as soon as it is. With `uses_right`, all that the money buys follows as soon as the right allows.
    fn plan(&self, uses_right: bool) -> Plan {
        let (mut request, mut cash, mut repayments) = (self.request.clone(), 0.0, Vec::new());
        let (right, today) = (request.right(), request.setting.as_of);
        let opens = right.next_notice(&request.loan, today).end;
        for month in self.start..self.request.schedule.end() {
            cash += self.arrives(month);
            // Money that is there today goes in today, in case the year is about to end.
            let on = if month == self.start { today.max(request.loan.paid_out) } else { request.loan.due_date(month) };
            let balance = request.schedule.balance(month).euros();
            if cash.min(balance) < 1.0 {
                continue;
            }
            let free = free_on(&request, on).min(cash).min(balance);
            let mut repayment = Repayment { date: on, amount: euros(free), penalty: 0.0, notice_by: None };
            if uses_right && on >= opens {
                let penalty = |repaid: f64| {
                    let case = Case { repaid, ..request.case(&request.setting.rights.penalty, on) };
                    case.amount(case.charge())
                };
                let most = solve(0.0, balance, |repaid| repaid + penalty(repaid) - cash);
                repayment.penalty = euros(penalty(most));
                repayment.amount = euros(most.min(cash - repayment.penalty));
                let needs_notice = right.notice_months > 0 && repayment.amount > euros(free);
                repayment.notice_by = needs_notice.then(|| right.notice_for(&request.loan, today, on).received);
            }
            if repayment.amount < 1.0 {
                continue;
            }
            cash -= repayment.amount + repayment.penalty;
            repayments.push(repayment);
            request = request.after_repaying(on, month, Cents::from_euros(repayment.amount));
        }
        Plan { request, repayments }
    }

    /// The ways of repaying that differ from saving and from each other.
    fn plans(&self) -> Vec<Plan> {
        let mut plans: Vec<Plan> = [false, true].map(|uses_right| self.plan(uses_right)).into();
        plans.dedup_by(|one, other| one.repayments == other.repayments);
        plans.retain(|plan| !plan.repayments.is_empty());
        plans
    }

    fn yardstick(&self, savings_return: f64) -> Yardstick {
        let after_tax = savings_return * (1.0 - self.spare.savings_tax);
        Yardstick::of_saver(after_tax, self.request.setting.borrower(), self.horizon - self.start)
    }

    /// What saving all the money has earned by a month.
    fn saved_by(&self, until: i32, yardstick: &Yardstick) -> f64 {
        let weight = |month: i32| yardstick.weight((month - self.start) as usize);
        (self.start..=until).map(|month| self.arrives(month) * (weight(month) / weight(until) - 1.0)).sum()
    }

    /// By how much a plan leaves the borrower richer at the horizon than saving does, before the right is counted.
    fn lead(&self, plan: &Plan, yardstick: &Yardstick) -> f64 {
        let (Request { loan, schedule, .. }, start) = (self.request, self.start);
        let cost = |own: &Schedule| {
            let (opening, payments) = (own.balance(start).euros(), own.payments(loan.rate, start..=schedule.end()));
            yardstick.open(opening, loan.rate, Payments::Listed(&payments)).follow(&[], payments.len() as f64).cost()
                - opening
        };
        let penalty = |repayment: &Repayment| {
            let month = (loan.month_from(repayment.date) - start).max(0) as usize;
            yardstick.borrower.outlay(Charges { lent: 0.0, paid: repayment.penalty }) * yardstick.weight(month)
        };
        let spared = cost(schedule) - cost(&plan.request.schedule) - plan.repayments.iter().map(penalty).sum::<f64>();
        spared / yardstick.weight((self.horizon - start) as usize)
    }

    /// What a euro of today has become at the horizon.
    fn growth(&self) -> f64 {
        let Request { loan, setting, .. } = self.request;
        1.0 / setting.market.zero_curve.discount(self.horizon - loan.age(setting.as_of))
    }
}

fn right_value(request: &Request) -> Result<f64, Refusal> {
    Ok(Solved::new(request, Offer::default())?.map_or(0.0, |solved| solved.solution.value))
}

/// Hands out the money among a loan's parts, each sum to where a euro adds most. Parts of one rate and one end share.
pub fn allot(parts: &[Request], spare: Spare) -> Vec<f64> {
    let (order, mut portions, mut rest) = (repay_order(parts), vec![0.0; parts.len()], spare.amount);
    let worths: Vec<f64> =
        parts.iter().map(|part| if parts.len() > 1 { right_value(part).unwrap_or(0.0) } else { 0.0 }).collect();
    // What a sum adds in a part, and how much of it is used. The right is taken to shrink with the balance.
    let outcome = |index: usize, amount: f64| {
        let comparison = Comparison::new(&parts[index], Spare { amount, ..spare }).ok()?;
        let per_euro = worths[index] * comparison.growth() / parts[index].balance_today().max(1.0);
        let outcomes = comparison.plans().into_iter().map(|plan| {
            let used: f64 = plan.repayments.iter().map(|repayment| repayment.amount + repayment.penalty).sum();
            (comparison.lead(&plan, &comparison.yardstick(spare.savings_return)) - per_euro * used, used)
        });
        outcomes.max_by(|one, other| one.0.total_cmp(&other.0))
    };
    let mut last = None;
    for _ in 0..3 * (parts.len() - 1) {
        let mut best: Option<(f64, usize, f64)> = None;
        for &index in order.iter().filter(|_| rest >= 1.0) {
            let (part, had) = (&parts[index], portions[index]);
            let before = outcome(index, had).map_or(0.0, |(lead, _)| lead);
            let most = outcome(index, had + rest).map_or(0.0, |(_, used)| used);
            for amount in
                [free_on(part, part.setting.as_of.max(part.loan.paid_out)), most].map(|room| room.min(had + rest))
            {
                let lead = (amount >= had + 1.0).then(|| outcome(index, amount)).flatten();
                let gain = lead.map(|(lead, _)| (lead - before) / (amount - had));
                if gain > best.map(|(gain, ..)| gain) {
                    best = gain.map(|gain| (gain, index, amount));
                }
            }
        }
        let Some((_, chosen, amount)) = best.filter(|&(gain, ..)| gain > 0.0 || last.is_none()) else { break };
        let terms =
            |part: &Request| (part.loan.rate, part.loan.amount, last_day(part), free_on(part, part.setting.as_of));
        let twins: Vec<usize> =
            order.iter().copied().filter(|&index| terms(&parts[index]) == terms(&parts[chosen])).collect();
        (rest, last) = (fill(&mut portions, &mut [&twins[..]].into_iter(), rest, &|_| amount), Some(chosen));
    }
    // What no part can use is saved, with whichever is not over.
    let open = order.iter().copied().find(|&index| Comparison::new(&parts[index], spare).is_ok());
    portions[last.or(open).unwrap_or(0)] += rest;
    portions
}

pub fn compare(request: &Request, spare: Spare) -> Result<Figures, Refusal> {
    let (Request { loan, schedule, setting, .. }, comparison) = (request, Comparison::new(request, spare)?);
    let (today, start, plans) = (setting.as_of, comparison.start, comparison.plans());
    let worth = if plans.is_empty() { 0.0 } else { right_value(request)? };
    let given_up: Vec<f64> =
        plans.iter().map(|plan| Ok((worth - right_value(&plan.request)?).max(0.0))).collect::<Result<_, Refusal>>()?;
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
        (Some(_), None) => (Action::Save, about(Kind::Save)),
        (None, None) => (Action::SaveUntilFixEnds, about(Kind::SaveUntilFixEnds)),
    };

    let total = (start..=schedule.end()).map(|month| comparison.arrives(month)).sum::<f64>();
    let (allowance, first_day) = (Repaying::penalty(request, today).allowance, today.max(loan.paid_out));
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
            .paid_off()
            .filter(|_| notice_given.is_none())
            .map_or(0, |_| (request.whole_term.end() - plan.request.whole_term.end()).max(0)),
        paid_off: plan.request.paid_off(),
        instalment_falls_by: if loan.keeps_term || !loan.is_annuity_in(next + 1) {
            (schedule.monthly_after(next) - plan.request.schedule.monthly_after(next)).euros()
        } else {
            0.0
        },
        pay_down: (balance > 0.0).then(|| PayDown {
            on: last_day(request),
            savings: euros(savings),
            balance,
            balance_after: euros((balance - savings).max(0.0)),
        }),
    })
}

impl Request {
    /// With one more extra repayment, which also uses up that much of a stated allowance.
    fn after_repaying(&self, day: Day, month: i32, amount: Cents) -> Self {
        let (mut loan, mut setting) = (self.loan.clone(), self.setting.clone());
        loan.extras.push(Extra { day, month, amount, is_booked: false });
        for penalty in [&mut setting.rights.penalty, &mut setting.rights.buy_out] {
            let allowance = &mut penalty.allowance;
            if allowance.year(&loan, day) == allowance.year(&loan, setting.as_of) {
                allowance.used = allowance.used.map(|used| used + amount.euros());
            }
        }
        Self::new(loan, setting)
    }
}
