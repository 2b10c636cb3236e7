//! Backward induction: the optimal rule and its value.

use super::axis::{Table, last_crossing};
use super::blur::{Blur, cubic};
use super::problem::{Problem, Rule};
use crate::math::at_least;

#[derive(Clone, Debug)]
pub struct Solution {
    pub value: f64,
    pub rule: Rule,
    /// At each node, what the right is worth if it is not used at the first step.
    waiting: Vec<f64>,
    /// At each node, what it is worth at the first step.
    values: Vec<f64>,
}

/// What using the right at a step is worth, and the cash saving, without which nobody does.
pub struct Use<'a> {
    pub worth: &'a Table,
    pub saving: &'a Table,
}

impl Solution {
    pub fn new(problem: &Problem) -> Self {
        Self::with_income(problem, &[])
    }

    /// `income` holds, for each step or for none, the worth of letting that step pass.
    pub fn with_income(Problem { process, axis, steps, .. }: &Problem, income: &[Table]) -> Self {
        let monthly = Blur::new(process.shock / axis.spacing);
        let expect = |index: usize, values: &[f64]| {
            let blurred = monthly.apply(values);
            let [from, to] = [index, index + 1].map(|step| axis.position(process.means[step]));
            // A random walk's mean stays on its node.
            if process.persistence == 1.0 && from == to {
                return blurred;
            }
            (0..=axis.cells).map(|node| cubic(&blurred, to + process.persistence * (node as f64 - from))).collect()
        };
        let start = axis.position(process.means[0]).round() as usize;
        let uses: Vec<Use> = steps.iter().map(|step| Use { worth: &step.worth, saving: &step.saving }).collect();
        Self::induce(&uses, income, start, &expect, &|values| {
            Blur::new(process.deviation(0) / axis.spacing).at(values, start)
        })
    }

    /// The induction itself, under any law: `expect` takes the values after a step back to it, and
    /// `today` takes those of the first step back to today.
    ///
    /// A penalty can make a rise in rates a reason to stop too. The rule is only that for a fall from the node `start`.
    pub fn induce(
        uses: &[Use],
        income: &[Table],
        start: usize,
        expect: &dyn Fn(usize, &[f64]) -> Vec<f64>,
        today: &dyn Fn(&[f64]) -> f64,
    ) -> Self {
        let nodes = uses[0].worth.0.len();
        let mut values = vec![0.0; nodes];
        let mut waiting = vec![0.0; nodes];
        let mut boundaries = vec![None; uses.len()];
        for (index, Use { worth, saving }) in uses.iter().enumerate().rev() {
            if index + 1 < uses.len() {
                waiting = expect(index, &values);
            }
            match income.get(index) {
                Some(income) => {
                    waiting.iter_mut().zip(income.0.iter()).for_each(|(value, &more)| *value += f64::from(more))
                }
                // A right is never worth less than nothing, whatever interpolation makes of it.
                None => waiting.iter_mut().for_each(|value| *value = at_least(*value, 0.0)),
            }
            let margin = |node: usize| f64::from(worth.0[node]) - waiting[node];
            let saved = |node: usize| f64::from(saving.0[node]);
            let holds = |node: usize| saved(node) > 0.0 && margin(node) >= 0.0;
            let reach = (start..nodes).find(|&node| !holds(node)).unwrap_or(nodes);
            boundaries[index] = last_crossing(nodes, |node| node < reach && holds(node), &[&margin, &saved]);
            for ((value, &waiting), (&worth, &saving)) in
                values.iter_mut().zip(&waiting).zip(worth.0.iter().zip(&saving.0))
            {
                *value = if saving > 0.0 && f64::from(worth) >= waiting { worth.into() } else { waiting };
            }
        }
        Self { value: today(&values), rule: Rule { boundaries }, waiting, values }
    }

    /// What the right is worth today, if the mean of the first step lies at this position.
    pub fn value_from(&self, Problem { process, axis, .. }: &Problem, position: f64) -> f64 {
        let (blur, first) =
            (Blur::new(process.deviation(0) / axis.spacing), (position.max(1.0) as usize).saturating_sub(1));
        cubic(&[0, 1, 2, 3].map(|node| blur.at(&self.values, first + node)), position - first as f64).max(0.0)
    }

    /// What the right is worth at a position of the first step, to someone who lets that step pass.
    pub fn waiting(&self, position: f64) -> f64 {
        cubic(&self.waiting, position).max(0.0)
    }
}
