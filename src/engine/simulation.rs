//! Values some rules and a whole ladder of thresholds in one pass over each path.

use wide::{f32x4, i32x4};

use super::paths::{BLOCK, Paths, Row, Sampling, first_hits, for_all, members};
use super::problem::{CELLS, Problem, Rule, Step};
use super::tally::{Estimate, Tally};
use crate::math::round_step;

/// Bars in the histogram of a rule's savings.
const BARS: usize = 40;

/// The thresholds `0, spacing, 2 spacing, ...`, as shares of the balance.
#[derive(Clone, Copy, Debug)]
pub struct Ladder {
    pub spacing: f64,
    pub rungs: usize,
}

/// What following one rule leads to.
#[derive(Clone, Debug)]
pub struct Outcome {
    pub value: Estimate,
    /// For each step, the chance of using the right then.
    pub chance_by_step: Vec<f64>,
    /// The chance of a saving, in value terms, in each interval of `bar_width`. The last is open.
    pub chance_by_saving: Vec<f64>,
    pub bar_width: f64,
}

/// A step's ladder: how many rungs a saving reaches.
struct Rungs {
    per_euro: f32,
    enough: f32,
    all: i32,
    /// The most that any state in a cell reaches. Most steps of most paths need only this.
    by_cell: Box<[u16; CELLS]>,
}

impl Rungs {
    fn new(step: &Step, ladder: Ladder) -> Self {
        let mut rungs = Self {
            per_euro: (1.0 / (ladder.spacing * step.balance)) as f32,
            enough: step.enough as f32,
            all: ladder.rungs as i32,
            by_cell: Box::new([0; CELLS]),
        };
        for cell in 0..CELLS {
            rungs.by_cell[cell] = rungs.reached(step.saving.0[cell]) as u16;
        }
        rungs
    }

    #[inline]
    fn reached(&self, saving: f32) -> i32 {
        let by_share = ((saving * self.per_euro) as i32).saturating_add(1).min(self.all);
        let reached = if saving >= self.enough { self.all } else { by_share };
        if saving > 0.0 { reached } else { 0 }
    }
}

pub struct Simulation {
    pub problem: Problem,
    pub ladder: Ladder,
    paths: Paths,
    rules: Vec<Rule>,
    rungs: Vec<Rungs>,
    /// The position of each step's mean.
    centres: Vec<f64>,
    bar_width: f64,
}

impl Simulation {
    pub fn new(problem: Problem, rules: Vec<Rule>, ladder: Ladder, sampling: Sampling) -> Self {
        let Problem { process, axis, steps, .. } = &problem;
        let high_saving = |(index, step): (usize, &Step)| {
            let position = axis.position(process.means[index] - 3.0 * process.deviation(index));
            f64::from(step.worth.at(position as f32)) / step.survival
        };
        Self {
            ladder,
            paths: Paths::new(process, axis.spacing, sampling),
            rules,
            centres: process.means.iter().map(|&mean| axis.position(mean)).collect(),
            rungs: steps.iter().map(|step| Rungs::new(step, ladder)).collect(),
            bar_width: round_step(steps.iter().enumerate().map(high_saving).fold(BARS as f64, f64::max) / BARS as f64),
            problem,
        }
    }

    pub fn tasks(&self) -> usize {
        self.paths.tasks()
    }

    /// The quantities tallied are the ladder's rungs with one spare, then for each rule its
    /// value, its chance by step and its chance by saving.
    fn rule_offset(&self, rule: usize) -> usize {
        self.ladder.rungs + 1 + rule * (1 + self.problem.steps.len() + BARS)
    }

    pub fn run(&self, task: usize) -> Tally {
        let mut tally = Tally::default();
        for chunk in self.paths.chunks_of(task) {
            let mut totals = vec![0.0; self.rule_offset(self.rules.len())];
            let paths = self.paths.visit(chunk, |rows, counted| {
                self.climb(rows, counted, &mut totals);
                for (index, rule) in self.rules.iter().enumerate() {
                    self.follow(rule, rows, counted, &mut totals[self.rule_offset(index)..]);
                }
            });
            for rung in 1..self.ladder.rungs {
                totals[rung] += totals[rung - 1];
            }
            tally.record(paths, &totals);
        }
        tally
    }

    /// A path that reaches new rungs pays its saving to just those. `changes` takes the
    /// differences from rung to rung, so that costs two additions however many they are.
    #[inline(never)]
    fn climb(&self, rows: &[Row], counted: u64, changes: &mut [f64]) {
        let mut reached = [[0_i32; 4]; BLOCK / 4];
        let mut positions = [[0.0_f32; 4]; BLOCK / 4];
        let top = f32x4::splat(CELLS as f32 - 0.001);
        for (index, ((row, step), rungs)) in rows.iter().zip(&self.problem.steps).zip(&self.rungs).enumerate() {
            let centre = f32x4::splat(self.centres[index] as f32);
            let mut rising = 0;
            for quad in (0..BLOCK / 4).rev() {
                let position = (row[quad] + centre).fast_max(f32x4::ZERO).fast_min(top);
                positions[quad] = position.to_array();
                let most =
                    position.fast_trunc_int().to_array().map(|cell| i32::from(rungs.by_cell[cell as usize % CELLS]));
                rising = rising << 4
                    | u64::from(i32x4::from_array(most).simd_gt(i32x4::from_array(reached[quad])).to_bitmask());
            }
            let (saving, worth) = (step.saving.on_full_axis(), step.worth.on_full_axis());
            for path in members(rising & counted) {
                let (position, before) = (positions.as_flattened()[path], &mut reached.as_flattened_mut()[path]);
                let now = rungs.reached(saving(position)).max(*before);
                let worth = f64::from(worth(position));
                if now > *before {
                    changes[*before as usize] += worth;
                    changes[now as usize] -= worth;
                }
                *before = now;
            }
        }
    }

    #[inline(never)]
    fn follow(&self, rule: &Rule, rows: &[Row], counted: u64, totals: &mut [f64]) {
        let bars = 1 + rows.len();
        let limits =
            rule.0.iter().enumerate().map(|(index, boundary)| Some(for_all((*boundary)? - self.centres[index])));
        first_hits(rows, limits, counted, |index, _, deviation| {
            let position = (deviation + self.centres[index] as f32).max(0.0);
            let step = &self.problem.steps[index];
            let worth = f64::from(step.worth.at(position)).max(0.0);
            totals[0] += worth;
            totals[1 + index] += step.survival;
            totals[bars + ((worth / (step.survival * self.bar_width)) as usize).min(BARS - 1)] += step.survival;
        });
    }

    pub fn rung(&self, tally: &Tally, rung: usize) -> Estimate {
        tally.estimate(rung)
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
