//! Reading tables between their nodes, in the ways that are quick in WebAssembly.

use super::axis::{CELLS, NODES};
use crate::math::{at_least, at_most};

/// Adding this to a number under 2^22 rounds it, and leaves the result in the sum's lowest bits. Converting to
/// an integer takes several times as long.
pub const ROUNDER: f32 = 12_582_912.0;

/// The whole number that [`ROUNDER`] was added to, for those from 0 to 65,535.
#[inline(always)]
pub fn whole(sum: f32) -> usize {
    usize::from(sum.to_bits() as u16)
}

/// Clamps a value between nil and `most`. `max` and `min` would be calls in WebAssembly.
#[inline(always)]
pub fn within(value: f32, most: f32) -> f32 {
    if value > 0.0 { if value < most { value } else { most } } else { 0.0 }
}

/// A position on the full axis, as a cell and a share of it, at which tables are read linearly.
#[derive(Clone, Copy)]
pub struct InterpolationPoint {
    cell: usize,
    share: f32,
}

impl InterpolationPoint {
    #[inline(always)]
    pub fn new(position: f32) -> Self {
        let position = within(position, CELLS as f32 - 0.001);
        let cell = position - 0.5 + ROUNDER;
        Self { cell: whole(cell) % CELLS, share: position - (cell - ROUNDER) }
    }

    #[inline(always)]
    pub fn read(self, nodes: &[f32; NODES]) -> f32 {
        nodes[self.cell] + self.share * (nodes[self.cell + 1] - nodes[self.cell])
    }
}

/// The second of the four nodes around a position, and the position's distance from it. Small integers convert quickest.
#[inline(always)]
fn locate(nodes: usize, position: f64) -> (usize, f64) {
    let last = nodes as i32 - 1;
    let position = at_most(at_least(position, 0.0), last.into());
    let node = (position as i32).min(last - 2).max(1);
    (node as usize, position - f64::from(node))
}

/// Lagrange interpolation through the four nodes around `position`. It is flat beyond the axis.
#[inline(always)]
pub fn cubic(values: &[f64], position: f64) -> f64 {
    let (node, t) = locate(values.len(), position);
    let [a, b, c, d] = [values[node - 1], values[node], values[node + 1], values[node + 2]];
    b + t * ((c - b) + (t - 1.0) * (0.5 * (a + c - 2.0 * b) + (t + 1.0) * (d - a + 3.0 * (b - c)) * (1.0 / 6.0)))
}

/// What [`cubic`] does at one position, as weights that serve for many tables.
pub struct CubicStencil {
    first: usize,
    weights: [f64; 4],
}

impl CubicStencil {
    #[inline(always)]
    pub fn new(nodes: usize, position: f64) -> Self {
        let (node, t) = locate(nodes, position);
        let (a, b, c, d) = (t + 1.0, t, t - 1.0, t - 2.0);
        Self {
            first: node - 1,
            weights: [b * c * d * (-1.0 / 6.0), a * c * d * 0.5, a * b * d * -0.5, a * b * c * (1.0 / 6.0)],
        }
    }

    #[inline(always)]
    pub fn read(&self, values: &[f64]) -> f64 {
        let (values, weights) = (&values[self.first..self.first + 4], &self.weights);
        (weights[0] * values[0] + weights[2] * values[2]) + (weights[1] * values[1] + weights[3] * values[3])
    }
}
