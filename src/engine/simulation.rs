//! Values some rules and a whole ladder of thresholds in one pass over each path.

use wide::bytemuck::{cast, cast_ref};
use wide::{f32x4, f64x2};

use super::paths::{BLOCK, Paths, QUADS, Row, Sampling, first_hits, for_all, members, set_of};
use super::problem::{CELLS, NODES, Problem, Rule, Step};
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

/// Adding this to a number under 2^22 rounds it, and leaves the result in the sum's lowest bits. Converting to
/// an integer takes WebAssembly several times as long.
const ROUNDER: f32 = 12_582_912.0;

/// The whole number that [`ROUNDER`] was added to, for those from 0 to 65,535.
#[inline(always)]
fn whole(sum: f32) -> usize {
    usize::from(sum.to_bits() as u16)
}

pub struct Simulation {
    pub problem: Problem,
    pub ladder: Ladder,
    paths: Paths,
    rules: Vec<Rule>,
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
        let (rounder, half, top) = (f32x4::splat(ROUNDER), f32x4::HALF, f32x4::splat(CELLS as f32 - 0.001));
        let all = rounder + self.ladder.rungs as f32;
        // Cells and counts of rungs hold the rounder.
        let (mut reached, mut before) = ([rounder; QUADS], Row::default());
        let (mut cells, mut shares) = (Row::default(), Row::default());
        for (index, step) in self.problem.steps.iter().enumerate() {
            let (row, centre) = (&rows[index], f32x4::splat(self.centres[index] as f32));
            let (saving, worth) = (step.saving.on_full_axis(), step.worth.on_full_axis());
            let per_euro = f32x4::splat((1.0 / (self.ladder.spacing * step.balance)) as f32);
            let enough = f32x4::splat(step.enough as f32).fast_max(f32x4::MIN_POSITIVE);
            for quad in 0..QUADS {
                let position = (row[quad] + centre).fast_max(f32x4::ZERO).fast_min(top);
                cells[quad] = position - half + rounder;
                shares[quad] = position - (cells[quad] - rounder);
            }
            let rising = set_of(|quad| {
                let (low, high) = ends(saving, cells[quad].as_array());
                let saving = low + shares[quad] * (high - low);
                let rungs = (saving * per_euro + half + rounder).fast_max(saving.simd_ge(enough) & all).fast_min(all);
                before[quad] = reached[quad];
                reached[quad] = rungs.fast_max(before[quad]);
                rungs.simd_gt(before[quad])
            });
            for path in members(rising & counted) {
                let of = |row: &Row| cast_ref::<Row, [f32; BLOCK]>(row)[path];
                let worth = f64::from(between(worth, of(&cells), of(&shares)));
                changes[whole(of(&before))] += worth;
                changes[whole(of(&reached))] -= worth;
            }
        }
    }

    #[inline(never)]
    fn follow(&self, rule: &Rule, rows: &[Row], counted: u64, totals: &mut [f64]) {
        let bars = 1 + rows.len();
        let limits = rule
            .boundaries
            .iter()
            .enumerate()
            .map(|(index, boundary)| Some(for_all((*boundary)? - self.centres[index])));
        first_hits(rows, limits, counted, |index, _, deviation| {
            let step = &self.problem.steps[index];
            let position = within(deviation + self.centres[index] as f32, CELLS as f32 - 0.001);
            let cell = position - 0.5 + ROUNDER;
            let worth = within(between(step.worth.on_full_axis(), cell, position - (cell - ROUNDER)), f32::MAX);
            let bar = within(worth / (step.survival * self.bar_width) as f32, BARS as f32 - 0.5);
            totals[0] += f64::from(worth);
            totals[1 + index] += step.survival;
            totals[bars + whole(bar - 0.5 + ROUNDER)] += step.survival;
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

/// From nil to `most`. `max` and `min` are calls in WebAssembly.
#[inline(always)]
fn within(value: f32, most: f32) -> f32 {
    if value > 0.0 { if value < most { value } else { most } } else { 0.0 }
}

/// A table's value some way into a cell, whose number holds the rounder.
#[inline(always)]
fn between(nodes: &[f32; NODES], cell: f32, share: f32) -> f32 {
    let cell = whole(cell) % CELLS;
    nodes[cell] + share * (nodes[cell + 1] - nodes[cell])
}

/// A table's values at the lower and the upper end of four cells.
#[inline(always)]
fn ends(nodes: &[f32; NODES], cells: &[f32; 4]) -> (f32x4, f32x4) {
    let both = |lane: usize| {
        let cell = whole(cells[lane]) % CELLS;
        cast::<[f32; 2], f64>([nodes[cell], nodes[cell + 1]])
    };
    let pairs = |one, other| cast::<f64x2, f32x4>(f64x2::from_array([both(one), both(other)]));
    let (even, odd) = (pairs(0, 2), pairs(1, 3));
    let (first, second) = (even.interleave_low(odd), even.interleave_high(odd));
    let (first, second) = (cast::<f32x4, f64x2>(first), cast::<f32x4, f64x2>(second));
    (cast(first.interleave_low(second)), cast(first.interleave_high(second)))
}
