//! Values the threshold rules of a whole grid of thresholds, in one sweep over each path.

use wide::f32x4;

use super::axis::CELLS;
use super::interpolation::{InterpolationPoint, ROUNDER, whole, within};
use super::paths::{BLOCK, Row, lane, members, set_of};
use super::problem::Step;

/// The thresholds `0, spacing, 2 spacing, ...`, as shares of the balance.
#[derive(Clone, Copy, Debug)]
pub struct ThresholdGrid {
    pub spacing: f64,
    pub count: usize,
}

/// Counts of thresholds fall into as many levels as a byte tells apart, so that looking one up needs no check.
const LEVELS: usize = 256;
/// A margin in cells that is far more than rounding can move a position.
const SLACK: f32 = 0.01;

/// The tables for sweeping paths over the thresholds. Few paths reach a new threshold in any one step, so a table finds
/// those that may, and only they are looked at closely.
pub struct Sweep {
    count: usize,
    /// The level for each count of thresholds reached. Having reached them all is a level of its own.
    levels: Vec<u8>,
    stages: Vec<Stage>,
}

/// What the sweep knows of one step.
struct Stage {
    centre: f32,
    thresholds_per_euro: f32,
    sufficient_saving: f32,
    /// For each level, the centred state above which no further threshold is reached.
    limits: [f32; LEVELS],
}

impl Stage {
    /// How many of the thresholds a saving reaches.
    #[inline(always)]
    fn reach(&self, saving: f32, count: usize) -> usize {
        if saving >= self.sufficient_saving {
            count
        } else {
            whole(within(saving * self.thresholds_per_euro + 0.5, count as f32) + ROUNDER)
        }
    }
}

impl Sweep {
    /// Tabulates the steps. `centres` holds the position of each step's mean.
    pub fn new(ThresholdGrid { spacing, count }: ThresholdGrid, steps: &[Step], centres: &[f64]) -> Self {
        let levels: Vec<u8> = (0..=count).map(|reached| (reached * (LEVELS - 1) / count.max(1)) as u8).collect();
        let stage = |(step, &centre): (&Step, &f64)| {
            let mut stage = Stage {
                centre: centre as f32,
                thresholds_per_euro: (1.0 / (spacing * step.balance)) as f32,
                sufficient_saving: (step.sufficient_saving as f32).max(f32::MIN_POSITIVE),
                limits: [f32::NEG_INFINITY; LEVELS],
            };
            let mut settled = 0;
            for (node, &saving) in step.saving.0.iter().enumerate().rev().filter(|(_, saving)| **saving > 0.0) {
                let Some(passed) = stage.reach(saving, count).checked_sub(1) else { continue };
                let limit = if node + 1 < CELLS { (node + 1) as f32 + SLACK - stage.centre } else { f32::INFINITY };
                while settled <= usize::from(levels[passed]) {
                    stage.limits[settled] = limit;
                    settled += 1;
                }
                if passed + 1 == count {
                    break;
                }
            }
            stage
        };
        Self { count, stages: steps.iter().zip(centres).map(stage).collect(), levels }
    }

    /// Sweeps a block of paths. A path that reaches new thresholds pays its exercise value to just those. `changes`
    /// takes the differences from one threshold to the next, so that costs two additions however many they are.
    #[inline(never)]
    pub fn run(&self, steps: &[Step], rows: &[Row], counted: u64, changes: &mut [f64]) {
        let (mut reached, mut levels) = ([0; BLOCK], [0_u8; BLOCK]);
        for ((stage, step), row) in self.stages.iter().zip(steps).zip(rows) {
            let (saving, exercise_value) = (step.saving.on_full_axis(), step.exercise_value.on_full_axis());
            let near = set_of(|quad| {
                let limit = |offset: usize| stage.limits[usize::from(levels[4 * quad + offset])];
                row[quad].simd_le(f32x4::from_array([limit(0), limit(1), limit(2), limit(3)]))
            });
            for path in members(near & counted) {
                let point = InterpolationPoint::new(lane(row, path) + stage.centre);
                let (before, now) = (reached[path], stage.reach(point.read(saving), self.count));
                if now > before {
                    let exercise_value = f64::from(point.read(exercise_value));
                    changes[before] += exercise_value;
                    changes[now] -= exercise_value;
                    (reached[path], levels[path]) = (now, self.levels[now]);
                }
            }
        }
    }
}
