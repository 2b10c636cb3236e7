//! Paths of a process, in independent chunks.
//!
//! A path jumps to its first step exactly, then to its last, and is filled in by halving (an
//! Ornstein-Uhlenbeck bridge), so that the best Sobol dimensions set its overall shape.

use std::cell::Cell;
use std::collections::VecDeque;
use std::ops::Range;

use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};
use wide::bytemuck::cast;
use wide::{f32x4, i8x16, i16x8};

pub use super::sobol::{BLOCK, QUADS};
use super::sobol::{MOST_POINTS, Net};
use crate::model::Process;

/// One step of a block of paths.
pub type Row = [f32x4; QUADS];

/// The standard error comes from the spread between chunks, so there must be enough of them.
const FEWEST_CHUNKS: usize = 32;
/// The path steps in one task. They take a few milliseconds, which is how long stale work can hold a worker.
const TASK_STEPS: usize = 1 << 19;

/// How many paths are simulated, and from which seed.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
pub struct Sampling {
    pub paths: usize,
    pub seed: u64,
}

/// One step of the bridge: its centred state follows from those at a step on each side, and a normal variate of its
/// own.
struct BridgeStep {
    step: usize,
    left: usize,
    right: usize,
    weights: Weights,
}

#[derive(Clone, Copy)]
struct Weights {
    left: f32x4,
    right: f32x4,
    own: f32x4,
}

impl Weights {
    fn new(left: f64, right: f64, own: f64) -> Self {
        Self { left: f32x4::splat(left as f32), right: f32x4::splat(right as f32), own: f32x4::splat(own as f32) }
    }
}

/// Generates paths of a process's centred state, which is the state less its mean.
pub struct Paths {
    sampling: Sampling,
    bridge: Vec<BridgeStep>,
    chunk_size: usize,
}

impl Paths {
    /// A generator whose centred states come out in multiples of `scale`.
    pub fn new(process: &Process, scale: f64, sampling: Sampling) -> Self {
        let innovation_sd = process.innovation_sd / scale;
        let last = process.means.len() - 1;
        let from_start = |step, weights| BridgeStep { step, left: 0, right: 0, weights };
        let mut bridge = vec![from_start(0, Weights::new(0.0, 0.0, process.std_dev(0) / scale))];
        if last > 0 {
            let months = last as i32;
            bridge.push(from_start(
                last,
                Weights::new(process.decay(months), 0.0, innovation_sd * process.variance_factor(months).sqrt()),
            ));
        }
        let mut gaps = VecDeque::from([(0, last)]);
        while let Some((left, right)) = gaps.pop_front() {
            let step = (left + right) / 2;
            if step == left {
                continue;
            }
            let (before, after) = ((step - left) as i32, (right - step) as i32);
            let (early, late, whole) = (
                process.variance_factor(before),
                process.variance_factor(after),
                process.variance_factor(before + after),
            );
            let weights = Weights::new(
                process.decay(before) * late / whole,
                process.decay(after) * early / whole,
                innovation_sd * (early * late / whole).sqrt(),
            );
            bridge.push(BridgeStep { step, left, right, weights });
            gaps.extend([(left, step), (step, right)]);
        }
        Self { sampling, bridge, chunk_size: 1 << (sampling.paths / FEWEST_CHUNKS).clamp(1, MOST_POINTS).ilog2() }
    }

    /// This generator with the most even spread of a few thousand paths, for where no standard error is wanted.
    pub fn in_one_chunk(self) -> Self {
        Self { chunk_size: MOST_POINTS, ..self }
    }

    fn chunks(&self) -> usize {
        self.sampling.paths.div_ceil(self.chunk_size)
    }

    fn chunks_per_task(&self) -> usize {
        (TASK_STEPS / (self.chunk_size * self.bridge.len())).max(1)
    }

    /// The number of tasks, which depends on the request alone and never on who runs it.
    pub fn tasks(&self) -> usize {
        self.chunks().div_ceil(self.chunks_per_task())
    }

    pub fn chunks_of(&self, task: usize) -> Range<usize> {
        task * self.chunks_per_task()..self.chunks().min((task + 1) * self.chunks_per_task())
    }

    /// Hands each block of a chunk to `visit`, with a bit set for each path that counts.
    /// Returns the number of those paths.
    pub fn visit(&self, chunk: usize, mut visit: impl FnMut(&[Row], u64)) -> usize {
        let points = self.chunk_size.min(self.sampling.paths - chunk * self.chunk_size);
        let mut rng = stream(self.sampling.seed, chunk as u64);
        let net = Net::new(self.bridge.len(), points, &mut rng);
        let mut rows = vec![Row::default(); self.bridge.len()];
        for first in (0..points).step_by(BLOCK) {
            self.fill(&net, first, &mut rows);
            visit(&rows, u64::MAX >> BLOCK.saturating_sub(points - first));
        }
        points
    }

    // Browsers optimise WebAssembly a function at a time, from its next call on: hot loops
    // belong in functions that are called often.
    #[inline(never)]
    fn fill(&self, net: &Net, first: usize, rows: &mut [Row]) {
        let rows = Cell::from_mut(rows).as_slice_of_cells();
        for (step, dimension) in self.bridge.iter().zip(&net.dimensions) {
            let Weights { left, right, own } = step.weights;
            let row = |step: usize| -> &[Cell<f32x4>] { (&rows[step] as &Cell<[f32x4]>).as_slice_of_cells() };
            let (before, after, between) = (row(step.left), row(step.right), row(step.step));
            net.sweep(dimension, first, |quad, normals| {
                between[quad].set(left * before[quad].get() + right * after[quad].get() + own * normals)
            });
        }
    }
}

/// The random numbers of one chunk. Seeding hashes its input, so neighbouring seeds and chunks get unrelated streams.
fn stream(seed: u64, chunk: u64) -> Xoshiro256PlusPlus {
    let base = rand::Rng::next_u64(&mut Xoshiro256PlusPlus::seed_from_u64(seed));
    Xoshiro256PlusPlus::seed_from_u64(base ^ chunk)
}

/// The paths of a block whose bits are set.
pub fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let path = (set != 0).then(|| set.trailing_zeros() as usize % BLOCK);
        set &= set.wrapping_sub(1);
        path
    })
}

/// The paths of a block whose lanes are set in each quad's mask.
#[inline(always)]
pub fn set_of(mut mask: impl FnMut(usize) -> f32x4) -> u64 {
    let mut set = 0;
    for first in (0..QUADS).step_by(4) {
        // Narrowed first, since taking the bits out of a vector is the slow part.
        let low = i16x8::from_i32x8_saturate(cast([mask(first), mask(first + 1)]));
        let high = i16x8::from_i32x8_saturate(cast([mask(first + 2), mask(first + 3)]));
        set |= u64::from(i8x16::from_i16x16_saturate(cast([low, high])).to_bitmask()) << (4 * first);
    }
    set
}

/// Calls `hit(step, path, value)` where each of the `alive` paths is first at or below a step's limit, which is asked
/// for four paths at a time. Returns the paths that never are.
#[inline]
pub fn first_hits(
    rows: &[Row],
    limits: impl Iterator<Item = Option<impl Fn(usize) -> f32x4>>,
    mut alive: u64,
    mut hit: impl FnMut(usize, usize, f32),
) -> u64 {
    for (step, (row, limit)) in rows.iter().zip(limits).enumerate() {
        let Some(limit) = limit else { continue };
        let below = set_of(|quad| row[quad].simd_le(limit(quad)));
        for path in members(below & alive) {
            hit(step, path, lane(row, path));
        }
        alive &= !below;
        if alive == 0 {
            break;
        }
    }
    alive
}

/// A limit that is the same for all paths.
#[inline]
pub fn for_all(limit: f64) -> impl Fn(usize) -> f32x4 {
    let limit = f32x4::splat(limit as f32);
    move |_| limit
}

/// The states of a few paths, step by step, for drawing them.
pub fn sample_paths(process: &Process, count: usize, seed: u64) -> Vec<Vec<f64>> {
    let mut sampled = Vec::new();
    Paths::new(process, 1.0, Sampling { paths: count, seed }).in_one_chunk().visit(0, |rows, counted| {
        let states = |path: usize| {
            rows.iter().zip(&process.means).map(|(row, mean)| mean + f64::from(lane(row, path))).collect()
        };
        sampled.extend(members(counted).map(states));
    });
    sampled
}

/// One path's value in a row.
#[inline(always)]
pub fn lane(row: &Row, path: usize) -> f32 {
    row[path / 4].as_array()[path % 4]
}
