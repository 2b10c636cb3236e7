//! Backward induction: the optimal rule and its value.

use super::axis::{Table, last_crossing};
use super::interpolation::cubic;
use super::kernel::TransitionKernel;
use super::problem::{Problem, Rule};
use crate::math::at_least;

#[derive(Clone, Debug)]
pub struct Solution {
    /// What the right is worth today, under the optimal rule.
    pub value: f64,
    pub rule: Rule,
    /// The continuation value at each node of the first step: what the right is worth if it is not used then.
    continuation: Vec<f64>,
    /// What the right is worth at each node of the first step.
    values: Vec<f64>,
}

/// The exercise value at one step, and the cash saving, without which nobody exercises.
pub struct Exercise<'a> {
    pub value: &'a Table,
    pub saving: &'a Table,
}

impl Solution {
    pub fn new(problem: &Problem) -> Self {
        Self::with_income(problem, &[])
    }

    /// Solves a problem in which waiting earns something. `income` holds its present value for each step, or is empty.
    pub fn with_income(Problem { process, axis, steps, .. }: &Problem, income: &[Table]) -> Self {
        let monthly = TransitionKernel::new(process.innovation_sd / axis.spacing);
        let expect = |index: usize, values: &[f64]| {
            let expected = monthly.apply(values);
            let [from, to] = [index, index + 1].map(|step| axis.position(process.means[step]));
            // A random walk's mean stays on its node.
            if process.ar_coefficient == 1.0 && from == to {
                return expected;
            }
            (0..=axis.cells).map(|node| cubic(&expected, to + process.ar_coefficient * (node as f64 - from))).collect()
        };
        let start = axis.position(process.means[0]).round() as usize;
        let exercises: Vec<Exercise> =
            steps.iter().map(|step| Exercise { value: &step.exercise_value, saving: &step.saving }).collect();
        Self::induce(&exercises, income, start, expect, |values| {
            TransitionKernel::new(process.std_dev(0) / axis.spacing).at(values, start)
        })
    }

    /// The induction itself, under any law: `expect` takes the values after a step back to it, and
    /// `today` takes those of the first step back to today.
    ///
    /// A penalty can make a rise in rates a reason to stop too. The rule is only that for a fall from the node `start`.
    pub fn induce(
        exercises: &[Exercise],
        income: &[Table],
        start: usize,
        mut expect: impl FnMut(usize, &[f64]) -> Vec<f64>,
        today: impl Fn(&[f64]) -> f64,
    ) -> Self {
        let nodes = exercises[0].value.0.len();
        let mut values = vec![0.0; nodes];
        let mut continuation = vec![0.0; nodes];
        let mut boundaries = vec![None; exercises.len()];
        for (index, Exercise { value: exercise_value, saving }) in exercises.iter().enumerate().rev() {
            if index + 1 < exercises.len() {
                continuation = expect(index, &values);
            }
            match income.get(index) {
                Some(income) => {
                    continuation.iter_mut().zip(income.0.iter()).for_each(|(value, &more)| *value += f64::from(more))
                }
                // A right is never worth less than nothing, whatever interpolation makes of it.
                None => continuation.iter_mut().for_each(|value| *value = at_least(*value, 0.0)),
            }
            let margin = |node: usize| f64::from(exercise_value.0[node]) - continuation[node];
            let saved = |node: usize| f64::from(saving.0[node]);
            let holds = |node: usize| saved(node) > 0.0 && margin(node) >= 0.0;
            let reach = (start..nodes).find(|&node| !holds(node)).unwrap_or(nodes);
            boundaries[index] = last_crossing(nodes, |node| node < reach && holds(node), &[&margin, &saved]);
            for ((value, &continuation), (&exercise_value, &saving)) in
                values.iter_mut().zip(&continuation).zip(exercise_value.0.iter().zip(&saving.0))
            {
                *value = if saving > 0.0 && f64::from(exercise_value) >= continuation {
                    exercise_value.into()
                } else {
                    continuation
                };
            }
        }
        Self { value: today(&values), rule: Rule { boundaries }, continuation, values }
    }

    /// What the right is worth today, if the mean of the first step lies at this position.
    pub fn value_from(&self, Problem { process, axis, .. }: &Problem, position: f64) -> f64 {
        let (kernel, first) =
            (TransitionKernel::new(process.std_dev(0) / axis.spacing), (position.max(1.0) as usize).saturating_sub(1));
        cubic(&[0, 1, 2, 3].map(|node| kernel.at(&self.values, first + node)), position - first as f64).max(0.0)
    }

    /// The continuation value at a position of the first step.
    pub fn continuation(&self, position: f64) -> f64 {
        cubic(&self.continuation, position).max(0.0)
    }
}
