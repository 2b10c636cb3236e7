//! Scrambled Sobol points, mapped to normal variates.
//!
//! In each dimension the points fall into different strata of the normal distribution. So one
//! draw from each stratum serves all dimensions, and a variate costs a table look-up.

use rand::{Rng, RngExt};
use sobol_burley::{NUM_DIMENSIONS, parts::sobol_rev};
use wide::f32x4;

use crate::math::normal_quantile;

/// This many paths advance together, with one bit of a `u64` each.
pub const BLOCK: usize = 64;
/// A block has this many SIMD vectors of four paths.
pub const QUADS: usize = BLOCK / 4;

const MOST_BITS: usize = 12;
pub const MOST_POINTS: usize = 1 << MOST_BITS;
/// Two dimensions share a draw when they hit the same stratum. With at least 2^8 strata that
/// correlates them by less than 1e-5.
const FEWEST_BITS: usize = 8;

/// One randomisation of the first `points` Sobol points.
pub struct Net {
    draws: Box<[f32; MOST_POINTS]>,
    pub dimensions: Vec<Dimension>,
}

/// One dimension of a net. Point `i` lies in the stratum `shift` xor the `directions` at the set bits of `i`.
pub struct Dimension {
    shift: u32,
    directions: [u32; MOST_BITS],
    /// What each quad of a block adds to the stratum of the block's first point.
    offsets: [u32; QUADS],
}

impl Net {
    /// Draws a net of this many dimensions and points.
    pub fn new(dimensions: usize, points: usize, rng: &mut impl Rng) -> Self {
        let bits = (points.next_power_of_two().ilog2() as usize).max(FEWEST_BITS);
        let strata = 1 << bits;
        let mut draws = Box::new([0.0; MOST_POINTS]);
        for (stratum, draw) in draws[..strata].iter_mut().enumerate() {
            let within = (f64::from(rng.next_u32()) + 0.5) / 4_294_967_296.0;
            *draw = normal_quantile((stratum as f64 + within) / strata as f64) as f32;
        }
        Self { draws, dimensions: (0..dimensions as u32).map(|index| Dimension::new(index, bits, rng)).collect() }
    }

    /// Hands over the variates of the block that starts at the point `first`, four at a time.
    #[inline(always)]
    pub fn sweep(&self, dimension: &Dimension, first: usize, mut take: impl FnMut(usize, f32x4)) {
        let within = |stratum: u32| stratum as usize % MOST_POINTS;
        let (start, draws) = (dimension.stratum(first), &*self.draws);
        let (one, two) = (within(dimension.directions[0]), within(dimension.directions[1]));
        for quad in 0..QUADS {
            let at = within(start ^ dimension.offsets[quad]);
            take(quad, f32x4::from_array([draws[at], draws[at ^ one], draws[at ^ two], draws[at ^ one ^ two]]));
        }
    }
}

impl Dimension {
    /// Draws a dimension under Matoušek's scramble: a random lower-triangular matrix, then a random digital shift.
    fn new(index: u32, bits: usize, rng: &mut impl Rng) -> Self {
        let mut below = |bit: usize| rng.random::<u32>() & ((1 << bit) - 1);
        let mut columns = [0; MOST_BITS];
        for (digit, column) in columns[..bits].iter_mut().enumerate() {
            let bit = bits - 1 - digit;
            *column = 1 << bit | below(bit);
        }
        let mut directions = [0; MOST_BITS];
        for (bit, direction) in directions[..bits].iter_mut().enumerate() {
            // The first digit is the lowest bit. Past the table, a random upper-triangular
            // generator keeps the dimension stratified.
            let digits = if index < NUM_DIMENSIONS { sobol_rev(1 << (31 - bit), index) } else { 1 << bit | below(bit) };
            *direction = combine(&columns, digits);
        }
        // Gray-code order: any prefix of a power of two is still a whole net.
        let mut offsets = [0; QUADS];
        for quad in 1..QUADS {
            offsets[quad] = offsets[quad - 1] ^ directions[2 + quad.trailing_zeros() as usize];
        }
        Self { shift: below(bits), directions, offsets }
    }

    fn stratum(&self, point: usize) -> u32 {
        self.shift ^ combine(&self.directions, point as u32)
    }
}

fn combine(vectors: &[u32; MOST_BITS], mut selection: u32) -> u32 {
    let mut sum = 0;
    selection &= MOST_POINTS as u32 - 1;
    while selection != 0 {
        sum ^= vectors[selection.trailing_zeros() as usize];
        selection &= selection - 1;
    }
    sum
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use rand::{SeedableRng, rngs::Xoshiro256PlusPlus};

    use super::*;

    #[test]
    fn scrambling_keeps_the_points_evenly_spread() {
        let net = Net::new(300, 1024, &mut Xoshiro256PlusPlus::seed_from_u64(1));
        let distinct = |cell: &dyn Fn(usize) -> u32| (0..1024).map(cell).collect::<HashSet<_>>().len();
        for dimension in &net.dimensions {
            assert_eq!(distinct(&|point| dimension.stratum(point)), 1024);
        }
        // The first two dimensions put one point in each square of a 32 by 32 board.
        let coarse = |dimension: usize, point| net.dimensions[dimension].stratum(point) >> 5;
        assert_eq!(distinct(&|point| 32 * coarse(0, point) + coarse(1, point)), 1024);
    }
}
