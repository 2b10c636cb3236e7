//! A smooth function that is costly to work out, from its values at a few points.

use std::array::from_fn;
use std::ops::RangeInclusive;

use super::Table;
use super::interpolation::{CubicStencil, cubic};

/// Cubics through evenly spaced knots. The function is level under the first knot, and straight past the last.
pub struct Spline {
    low: f64,
    high: f64,
    knots_per_unit: f64,
    values: Vec<f64>,
}

impl Spline {
    /// The points at which a spline with this many knots needs the function's values.
    pub fn knots(range: &RangeInclusive<f64>, count: usize) -> Vec<f64> {
        let spacing = (range.end() - range.start()) / (count - 1) as f64;
        (0..count).map(|knot| range.start() + spacing * knot as f64).collect()
    }

    pub fn through(knots: &[f64], values: Vec<f64>) -> Self {
        let (low, high) = (knots[0], knots[knots.len() - 1]);
        Self { low, high, knots_per_unit: (knots.len() - 1) as f64 / (high - low), values }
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

    /// What `combine` makes of several splines with the same knots, at each of these rising points.
    #[inline(always)]
    pub fn tabulate<const N: usize>(splines: [&Self; N], points: &[f64], combine: impl Fn([f64; N]) -> f64) -> Table {
        let Self { low, high, knots_per_unit, ref values } = *splines[0];
        let (level, rest) = points.split_at(points.partition_point(|&point| point <= low));
        let (curved, straight) = rest.split_at(rest.partition_point(|&point| point < high));
        let mut table = Vec::with_capacity(points.len());
        table.resize(level.len(), combine(splines.map(|spline| spline.values[0])) as f32);
        table.extend(curved.iter().map(|&point| {
            let stencil = CubicStencil::new(values.len(), (point - low) * knots_per_unit);
            combine(from_fn(|index| stencil.read(&splines[index].values))) as f32
        }));
        let lines = splines.map(|spline| (spline.at(high), spline.at(high + 1.0) - spline.at(high)));
        let on_lines = |point: f64| from_fn(|index| lines[index].0 + (point - high) * lines[index].1);
        table.extend(straight.iter().map(|&point| combine(on_lines(point)) as f32));
        Table(table.into())
    }
}
