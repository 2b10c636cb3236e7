//! Values some exercise rules and a grid of thresholds on the same paths.

use std::sync::OnceLock;

use super::interpolation::{InterpolationPoint, ROUNDER, whole, within};
use super::paths::{Paths, Row, Sampling, first_hits, for_all};
use super::problem::{Problem, Rule, Step};
use super::tally::{Estimate, Tally};
use super::thresholds::{Sweep, ThresholdGrid};
use crate::math::round_step;

/// The number of bars in the histogram of a rule's savings.
const BARS: usize = 40;

/// What following one rule leads to.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub value: Estimate,
    /// For each step, the chance of using the right then.
    pub chance_by_step: Vec<f64>,
    /// The chance of a discounted saving in each interval of `bar_width`. The last interval is open.
    pub chance_by_saving: Vec<f64>,
    pub bar_width: f64,
}

pub struct Simulation {
    pub problem: Problem,
    pub grid: ThresholdGrid,
    /// The sweep's tables, which the first task makes so that the verdict need not wait for them.
    sweep: OnceLock<Sweep>,
    paths: Paths,
    rules: Vec<Rule>,
    /// The position of each step's mean.
    centres: Vec<f64>,
    bar_width: f64,
}

impl Simulation {
    pub fn new(problem: Problem, rules: Vec<Rule>, grid: ThresholdGrid, sampling: Sampling) -> Self {
        let Problem { process, axis, steps, .. } = &problem;
        let high_saving = |(index, step): (usize, &Step)| {
            let position = axis.position(process.means[index] - 3.0 * process.std_dev(index));
            f64::from(step.exercise_value.at(position as f32)) / step.survival
        };
        Self {
            grid,
            sweep: OnceLock::new(),
            paths: Paths::new(process, axis.spacing, sampling),
            rules,
            centres: process.means.iter().map(|&mean| axis.position(mean)).collect(),
            bar_width: round_step(steps.iter().enumerate().map(high_saving).fold(BARS as f64, f64::max) / BARS as f64),
            problem,
        }
    }

    pub fn tasks(&self) -> usize {
        self.paths.tasks()
    }

    /// Where a rule's quantities begin in a tally. The thresholds come first, with one spare, and then for each rule
    /// its value, its chance by step and its chance by saving.
    fn rule_offset(&self, rule: usize) -> usize {
        self.grid.count + 1 + rule * (1 + self.problem.steps.len() + BARS)
    }

    pub fn run(&self, task: usize) -> Tally {
        let (steps, mut tally) = (&self.problem.steps, Tally::default());
        let sweep = self.sweep.get_or_init(|| Sweep::new(self.grid, steps, &self.centres));
        for chunk in self.paths.chunks_of(task) {
            let mut totals = vec![0.0; self.rule_offset(self.rules.len())];
            let paths = self.paths.visit(chunk, |rows, counted| {
                sweep.run(steps, rows, counted, &mut totals);
                for (index, rule) in self.rules.iter().enumerate() {
                    self.follow(rule, rows, counted, &mut totals[self.rule_offset(index)..]);
                }
            });
            for index in 1..self.grid.count {
                totals[index] += totals[index - 1];
            }
            tally.record(paths, &totals);
        }
        tally
    }

    #[inline(never)]
    fn follow(&self, rule: &Rule, rows: &[Row], counted: u64, totals: &mut [f64]) {
        let bars = 1 + rows.len();
        let limits = rule
            .boundaries
            .iter()
            .enumerate()
            .map(|(index, boundary)| Some(for_all((*boundary)? - self.centres[index])));
        first_hits(rows, limits, counted, |index, _, centred_state| {
            let step = &self.problem.steps[index];
            let exercise_value = within(
                InterpolationPoint::new(centred_state + self.centres[index] as f32)
                    .read(step.exercise_value.on_full_axis()),
                f32::MAX,
            );
            let bar = within(exercise_value / (step.survival * self.bar_width) as f32, BARS as f32 - 0.5);
            totals[0] += f64::from(exercise_value);
            totals[1 + index] += step.survival;
            totals[bars + whole(bar - 0.5 + ROUNDER)] += step.survival;
        });
    }

    pub fn threshold_value(&self, tally: &Tally, index: usize) -> Estimate {
        tally.estimate(index)
    }

    pub fn outcome(&self, tally: &Tally, rule: usize) -> Outcome {
        let offset = self.rule_offset(rule);
        let means = |from: usize, count: usize| (from..from + count).map(|quantity| tally.mean(quantity)).collect();
        let steps = self.problem.steps.len();
        Outcome {
            value: tally.estimate(offset),
            chance_by_step: means(offset + 1, steps),
            chance_by_saving: means(offset + 1 + steps, BARS),
            bar_width: self.bar_width,
        }
    }
}
