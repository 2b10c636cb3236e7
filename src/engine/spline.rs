//! A smooth function that is costly to work out, from its values at a few points.

use std::ops::RangeInclusive;

use super::Table;
use super::interpolation::cubic;

/// Cubics through evenly spaced knots. The function is level under the first knot, and straight past the last.
pub struct Spline {
    low: f64,
    high: f64,
    knots_per_unit: f64,
    values: Vec<f64>,
}

impl Spline {
    /// This many knots give a saving to a few euros.
    pub const KNOTS: usize = 25;

    pub fn new(range: &RangeInclusive<f64>, knots: usize, function: impl Fn(f64) -> f64) -> Self {
        let (low, spacing) = (*range.start(), (range.end() - range.start()) / (knots - 1) as f64);
        let values = (0..knots).map(|knot| function(low + spacing * knot as f64)).collect();
        Self { low, high: *range.end(), knots_per_unit: 1.0 / spacing, values }
    }

    #[inline(always)]
    pub fn at(&self, point: f64) -> f64 {
        let (values, last) = (&self.values, self.values.len() - 1);
        if point <= self.low {
            values[0]
        } else if point >= self.high {
            values[last] + (point - self.high) * self.knots_per_unit * (values[last] - values[last - 1])
        } else {
            cubic(values, (point - self.low) * self.knots_per_unit)
        }
    }

    /// The values at these rising points, each less a constant.
    pub fn tabulate(&self, points: &[f64], less: f64) -> Table {
        let (level, rest) = points.split_at(points.partition_point(|&point| point <= self.low));
        let (curved, straight) = rest.split_at(rest.partition_point(|&point| point < self.high));
        let (last, slope) = (self.at(self.high), self.at(self.high + 1.0) - self.at(self.high));
        let mut table = Vec::with_capacity(points.len());
        table.resize(level.len(), (self.values[0] - less) as f32);
        table.extend(curved.iter().map(|&point| (self.at(point) - less) as f32));
        table.extend(straight.iter().map(|&point| (last - less + (point - self.high) * slope) as f32));
        Table(table.into())
    }
}
