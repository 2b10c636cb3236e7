//! A smooth function that is costly to work out, from its values at a few points.

use std::ops::RangeInclusive;

use super::Table;
use super::blur::cubic;

const KNOTS: usize = 25;

/// Cubics join evenly spaced knots. Under the first knot it stays level, and past the last it goes on in a straight line.
pub struct Spline {
    low: f64,
    knots_per_unit: f64,
    values: [f64; KNOTS],
}

impl Spline {
    pub fn new(range: &RangeInclusive<f64>, function: impl Fn(f64) -> f64) -> Self {
        let (low, spacing) = (*range.start(), (range.end() - range.start()) / (KNOTS - 1) as f64);
        let values = std::array::from_fn(|knot| function(low + spacing * knot as f64));
        Self { low, knots_per_unit: 1.0 / spacing, values }
    }

    #[inline(always)]
    pub fn at(&self, point: f64) -> f64 {
        let (position, values) = ((point - self.low) * self.knots_per_unit, &self.values);
        let beyond = position - (KNOTS - 1) as f64;
        if position <= 0.0 {
            values[0]
        } else if beyond >= 0.0 {
            values[KNOTS - 1] + beyond * (values[KNOTS - 1] - values[KNOTS - 2])
        } else {
            cubic(values, position)
        }
    }

    /// Its values at these points, each less a constant.
    pub fn tabulate(&self, points: &[f64], less: f64) -> Table {
        points.iter().map(|&point| self.at(point) - less).collect()
    }
}
