//! The series behind the page's charts.

use super::answer::{Balance, Future, FutureNotice, RateFan, SavingsBar};
use crate::advice::switch::Solved;
use crate::engine::{Outcome, sample_paths};
use crate::math::{euros, normal_quantile, percent, round};
use crate::question::Refusal;
use crate::valuation::Request;
use crate::valuation::Valuation;

/// At most about a hundred months from `first` to `last`, both included, a divisor of a year apart.
fn sample(first: i32, last: i32) -> impl Iterator<Item = i32> {
    let stride = [1, 2, 3, 4].into_iter().find(|stride| (last - first) / stride <= 100).unwrap_or(6);
    (first..last).step_by(stride as usize).chain([last])
}

/// Exact quantiles of the law that the paths are drawn from.
pub fn rates(valuation: &Valuation) -> Result<Vec<RateFan>, Refusal> {
    let Valuation { request, window, .. } = valuation;
    let process = valuation.process(window.now)?;
    let fan = sample(window.now, window.last).map(|month| {
        let step = (month - window.now) as usize;
        let rate =
            |level| valuation.offer(month, process.means[step] + normal_quantile(level) * process.deviation(step));
        RateFan {
            date: request.loan.due_date(month).max(request.setting.as_of),
            quantiles_pct: [0.05, 0.25, 0.5, 0.75, 0.95].map(|level| percent(rate(level))),
        }
    });
    Ok(fan.collect())
}

/// Some dozens of paths of the same law, each with the month in which the rule gives notice.
pub fn futures(Solved { valuation, problem, solution }: &Solved, seed: u64) -> Result<Vec<Future>, Refusal> {
    const FUTURES: usize = 36;
    let Valuation { request, window, offers, .. } = valuation;
    let process = valuation.process(window.now)?;
    let step = |month: i32| (month - window.now) as usize;
    let quick = |month: i32, state: f64| offers.rate(month - window.now, valuation.term(month), state);
    // The exact offer may be slow to find, so it is found along the mean only.
    let gap =
        |month: i32| valuation.offer(month, process.means[step(month)]) - quick(month, process.means[step(month)]);
    let gaps: Vec<(i32, f64)> = sample(window.now, window.last).map(|month| (month, gap(month))).collect();
    let future = |states: Vec<f64>| {
        let notice =
            window.months().zip(&solution.rule.boundaries).zip(&problem.steps).find_map(|((month, limit), terms)| {
                let state = states[step(month)];
                let position = problem.axis.position(state).max(0.0);
                (Some(position) <= *limit).then(|| FutureNotice {
                    date: request.loan.due_date(month).max(request.setting.as_of),
                    rate_pct: percent(valuation.offer(month, state)),
                    saving: euros(terms.saving.at(position as f32).into()),
                })
            });
        Future {
            rates_pct: gaps
                .iter()
                .map(|&(month, gap)| round(100.0 * (quick(month, states[step(month)]) + gap), 2))
                .collect(),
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
