//! The stopping problem as tables, which is all that the two engines see of a loan.

use std::sync::Arc;

use super::axis::{Axis, Table, last_crossing};
use super::repeated_option::RepeatedOption;
use crate::model::Process;

/// A month in which the right can be used.
#[derive(Clone, Debug)]
pub struct Step {
    /// What using the right saves, in that month's money. It must not rise with the state.
    pub saving: Table,
    /// What using the right adds to today's value: the saving, discounted and weighted by `survival`, and any new
    /// loan's right.
    pub exercise_value: Table,
    /// The chance that the borrower gets this far.
    pub survival: f64,
    /// The balance that thresholds are shares of.
    pub balance: f64,
    /// Above this saving so little more can be gained that every threshold counts as met.
    pub sufficient_saving: f64,
}

impl Step {
    /// A step whose discount factor is the same in every state.
    pub fn new(saving: Table, discount: f64, survival: f64, balance: f64, sufficient_saving: f64) -> Self {
        let exercise_value = saving.0.iter().map(|&saving| f64::from(saving) * discount * survival).collect();
        Self { saving, exercise_value, survival, balance, sufficient_saving }
    }

    /// Adds to the exercise value what using the right gains in every state.
    pub fn add_exercise_value(&mut self, more: f64) {
        self.exercise_value.0.iter_mut().for_each(|exercise_value| *exercise_value += more as f32);
    }

    /// Another amount that depends on the saving, discounted and weighted as the saving is.
    pub fn present_value_of(&self, amount: impl Fn(f64) -> f64) -> Table {
        // Where the saving is nil it does not show the weight, and the last one seen serves.
        let mut weight = self.survival;
        let nodes = self.saving.0.iter().zip(self.exercise_value.0.iter()).map(|(&saving, &exercise_value)| {
            weight = if saving == 0.0 { weight } else { f64::from(exercise_value / saving) };
            weight * amount(saving.into())
        });
        nodes.collect()
    }
}

#[derive(Clone, Debug)]
pub struct Problem {
    pub process: Process,
    pub axis: Axis,
    pub steps: Vec<Step>,
    /// The right of the loans that follow, where it is counted. It is part of each step's exercise value.
    pub repeated_option: Option<Arc<RepeatedOption>>,
}

/// An exercise rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// For each step, the position at or below which the right is used, if there is one.
    pub boundaries: Vec<Option<f64>>,
}

impl Problem {
    pub fn new(process: Process, axis: Axis, steps: Vec<Step>) -> Self {
        Self { process, axis, steps, repeated_option: None }
    }

    /// Adds to each step what the new loan's right is worth.
    pub fn with_repeated_option(mut self, option: RepeatedOption) -> Self {
        for (index, step) in self.steps.iter_mut().enumerate() {
            // Where the switch saves nothing, nobody makes it.
            let reach = step.saving.0.iter().rposition(|&saving| saving > 0.0).map_or(0, |last| last + 2);
            let first = self.axis.position(option.lowest_state_of_value(index)) as usize;
            for (node, exercise_value) in step.exercise_value.0.iter_mut().enumerate().take(reach).skip(first) {
                *exercise_value += option.value(index, self.axis.state(node as f64)) as f32;
            }
        }
        Self { repeated_option: Some(Arc::new(option)), ..self }
    }

    /// The rule that exercises once that saves `share` of the balance, or a step's sufficient saving, and never at a
    /// loss.
    pub fn threshold_rule(&self, share: f64) -> Rule {
        let boundary = |step: &Step| {
            let wanted = (share * step.balance).min(step.sufficient_saving).max(f64::MIN_POSITIVE);
            let margin = |node: usize| f64::from(step.saving.0[node]) - wanted;
            last_crossing(step.saving.0.len(), |node| margin(node) >= 0.0, &[&margin])
        };
        Rule { boundaries: self.steps.iter().map(boundary).collect() }
    }

    /// The largest share of the balance that a rule ever waits for.
    pub fn highest_share(&self, rule: &Rule) -> f64 {
        let shares = self
            .steps
            .iter()
            .zip(&rule.boundaries)
            .filter_map(|(step, boundary)| Some(f64::from(step.saving.at((*boundary)? as f32)) / step.balance));
        shares.fold(0.0, f64::max)
    }
}
