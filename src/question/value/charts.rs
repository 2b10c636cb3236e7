//! The series behind the page's charts.

use super::answer::{Balance, Future, FutureNotice, RateFan, SavingsBar};
use crate::advice::stopping::Solved;
use crate::engine::{Outcome, sample_paths};
use crate::math::{euros, normal_quantile, percent, round};
use crate::model::Process;
use crate::question::Refusal;
use crate::valuation::{Request, Tenor, Valuation};

/// At most about a hundred months from `first` to `last`, both included, a divisor of a year apart.
fn sample(first: i32, last: i32) -> impl Iterator<Item = i32> {
    let stride = [1, 2, 3, 4].into_iter().find(|stride| (last - first) / stride <= 100).unwrap_or(6);
    (first..last).step_by(stride as usize).chain([last])
}

/// The state in each month from today to the last of notice.
fn process(Valuation { quotes, window, .. }: &Valuation) -> Result<Process, Refusal> {
    quotes.states(0, (window.last - window.now + 1) as usize)
}

/// The quote in one of the loan's months, by the state. Before the first notice it is for a loan to the same end.
fn quote(valuation: &Valuation, month: i32) -> impl Fn(f64) -> f64 {
    let Valuation { quotes, window, .. } = valuation;
    let step = (month - window.first).max(0);
    let tenor = Tenor::spot(valuation.term(step as usize) + window.first + step - month);
    let quick = move |state| quotes.rate(month - window.now, tenor, state);
    // The exact quote may be slow to find, so it is found in today's state only.
    let today = quotes.state_today();
    let gap = if month < window.first { 0.0 } else { valuation.quote(step as usize, today) - quick(today) };
    move |state| quick(state) + gap
}

/// Exact quantiles of the law that the paths are drawn from.
pub fn rates(valuation: &Valuation) -> Result<Vec<RateFan>, Refusal> {
    let Valuation { request, window, .. } = valuation;
    let process = process(valuation)?;
    let fan = sample(window.now, window.last).map(|month| {
        let (step, quote) = ((month - window.now) as usize, quote(valuation, month));
        let rate = |level| quote(process.means[step] + normal_quantile(level) * process.deviation(step));
        RateFan {
            date: request.loan.due_date(month).max(request.setting.as_of),
            quantiles_pct: [0.05, 0.25, 0.5, 0.75, 0.95].map(|level| percent(rate(level))),
        }
    });
    Ok(fan.collect())
}

/// Some dozens of paths of the same law, each with the month in which the rule gives notice.
pub fn futures(Solved { valuation, problem, solution, .. }: &Solved, seed: u64) -> Result<Vec<Future>, Refusal> {
    const FUTURES: usize = 36;
    let (window, process) = (valuation.window, process(valuation)?);
    let quotes: Vec<_> =
        sample(window.now, window.last).map(|month| ((month - window.now) as usize, quote(valuation, month))).collect();
    let future = |states: Vec<f64>| {
        let notice = states[valuation.wait() as usize..].iter().enumerate().find_map(|(step, &state)| {
            let position = problem.axis.position(state).max(0.0);
            (Some(position) <= solution.rule.boundaries[step]).then(|| FutureNotice {
                date: valuation.timeline.opening(step).day,
                rate_pct: percent(valuation.quote(step, state)),
                saving: euros(problem.steps[step].saving.at(position as f32).into()),
            })
        });
        Future {
            rates_pct: quotes.iter().map(|(month, quote)| round(100.0 * quote(states[*month]), 2)).collect(),
            notice,
        }
    };
    Ok(sample_paths(&process, FUTURES, seed).into_iter().map(future).collect())
}

/// Bars up to where a hundredth of the savings is left; the last one takes that rest.
pub fn savings(outcome: &Outcome) -> Vec<SavingsBar> {
    let chances = &outcome.chance_by_saving;
    let from = |bar: usize| chances[bar..].iter().sum::<f64>();
    let Some(last) = (0..chances.len()).rev().find(|&bar| from(bar) > 0.01 * from(0)) else {
        return Vec::new();
    };
    let bars = (0..=last).map(|bar| {
        let open = bar == last && (last + 1 == chances.len() || from(last + 1) > 0.0);
        SavingsBar {
            from: bar as f64 * outcome.bar_width,
            to: (!open).then_some((bar + 1) as f64 * outcome.bar_width),
            chance_pct: percent(if open { from(bar) } else { chances[bar] }),
        }
    });
    bars.collect()
}

pub fn balances(Request { loan, schedule, .. }: &Request) -> Vec<Balance> {
    let point = |month| Balance { date: loan.due_date(month), balance: schedule.balance(month).euros() };
    sample(schedule.start, schedule.end()).map(point).collect()
}
