//! The borrower's true optimal boundary, which the thesis approximates by an ellipse.

use super::hedge::{self, Hedge};
use super::product::Priced;
use super::scenario::Scenario;
use crate::engine::axis::{CELLS, NODES};
use crate::engine::induction::Exercise;
use crate::engine::{Axis, Solution, Table};

/// Gains are computed at every so many nodes. They are almost linear in the rate.
const STRIDE: usize = 8;

/// The model's monthly law on a grid of rates.
pub struct Grid {
    axis: Axis,
    start: usize,
    /// The transition from each node.
    transitions: Vec<Transition>,
}

/// The chances of moving from one node to each node from `first_node` on.
struct Transition {
    first_node: usize,
    chances: Vec<f64>,
}

/// What limits a right: the first month of decision, the instalments until it takes effect, and the
/// penalty by month and saving.
pub struct Restriction<'a> {
    pub first: usize,
    pub lag: usize,
    pub penalty: &'a dyn Fn(usize, f64) -> f64,
}

impl Restriction<'_> {
    /// The thesis's right: free of charge, from the first month, and taking effect after one instalment.
    pub const FREE: Self = Self { first: 1, lag: 1, penalty: &|_, _| 0.0 };
}

pub struct Optimum {
    /// What the right is worth to the borrower, after tax and costs.
    pub value: f64,
    /// For each month, the rate at or below which the right is used.
    pub boundary: Vec<Option<f64>>,
    pub hedge: Hedge,
}

impl Grid {
    pub fn new(Scenario { model, start, product, .. }: &Scenario) -> Self {
        let process = model.linearised(*start, model.innovation_sd(1.5 * start.max(model.theta)), product.months());
        let axis = Axis::new(&process, [product.rate - 0.04, product.rate + 0.02]);
        let law = |rate: f64| {
            let (centre, std_dev) = (
                axis.position(model.mean_after(rate)).clamp(0.0, CELLS as f64),
                model.innovation_sd(rate) / axis.spacing,
            );
            if std_dev < 0.8 {
                let node = (centre as usize).min(CELLS - 1);
                return Transition {
                    first_node: node,
                    chances: vec![1.0 - (centre - node as f64), centre - node as f64],
                };
            }
            let nodes = (centre - 5.0 * std_dev).max(0.0) as usize..((centre + 5.0 * std_dev) as usize + 2).min(NODES);
            let weights: Vec<f64> =
                nodes.clone().map(|node| (node as f64 - centre) / std_dev).map(|z| libm::exp(-0.5 * z * z)).collect();
            let total: f64 = weights.iter().sum();
            Transition { first_node: nodes.start, chances: weights.iter().map(|weight| weight / total).collect() }
        };
        Self { axis, start: axis.position(*start).round() as usize, transitions: axis.states().map(law).collect() }
    }

    pub fn solve(&self, priced: &Priced, restriction: &Restriction) -> Optimum {
        let months = priced.product.months();
        let exercise_value = |month: usize| -> Table {
            if month < restriction.first || month + restriction.lag >= months {
                return std::iter::repeat_n(0.0, NODES).collect();
            }
            let gain = |node: usize| {
                let saving =
                    priced.profit_if_kept() - priced.profit(month, restriction.lag, self.axis.state(node as f64));
                let penalty = (restriction.penalty)(month, saving / priced.discount(month)) * priced.discount(month);
                (1.0 - priced.product.tax_relief) * (saving - penalty) - priced.cost(month)
            };
            let coarse: Vec<f64> = (0..NODES + STRIDE).step_by(STRIDE).map(gain).collect();
            coarse
                .windows(2)
                .flat_map(|pair| (0..STRIDE).map(|node| pair[0] + (pair[1] - pair[0]) * node as f64 / STRIDE as f64))
                .take(NODES)
                .collect()
        };
        let exercise_values: Vec<Table> = (0..months).map(exercise_value).collect();
        let mut slopes = vec![[0.0; hedge::CELLS]; months];
        let expect = |month: usize, values: &[f64]| {
            let continuation: Vec<f64> = self
                .transitions
                .iter()
                .map(|Transition { first_node, chances }| dot(chances, &values[*first_node..][..chances.len()]))
                .collect();
            let (width, before_tax) = (CELLS / hedge::CELLS, 1.0 - priced.product.tax_relief);
            let slope = |cell: usize| {
                (continuation[(cell + 1) * width] - continuation[cell * width])
                    / (width as f64 * self.axis.spacing * before_tax)
            };
            slopes[month] = std::array::from_fn(|cell| slope(cell) as f32);
            continuation
        };
        let exercises: Vec<_> = exercise_values.iter().map(|value| Exercise { value, saving: value }).collect();
        let solution = Solution::induce(&exercises, &[], self.start, expect, |values| values[self.start]);
        Optimum {
            value: solution.value,
            boundary: solution.rule.boundaries.iter().map(|position| Some(self.axis.state((*position)?))).collect(),
            hedge: Hedge { rates: [self.axis.state(0.0), self.axis.top()], slopes },
        }
    }
}

/// The dot product, in four sums at once, which the compiler turns into vector code.
fn dot(one: &[f64], other: &[f64]) -> f64 {
    let ((fours, rest), (other_fours, other_rest)) = (one.as_chunks::<4>(), other.as_chunks::<4>());
    let sums = fours
        .iter()
        .zip(other_fours)
        .fold([0.0; 4], |sums, (x, y)| std::array::from_fn(|lane| sums[lane] + x[lane] * y[lane]));
    sums.iter().sum::<f64>() + rest.iter().zip(other_rest).map(|(x, y)| x * y).sum::<f64>()
}
