//! The rate's paths, the elliptic threshold, and a short pilot run that finds the premium roughly.

use std::ops::RangeInclusive;

use wide::f32x4;

use super::product::{Priced, Product};
use crate::engine::Sampling;
use crate::engine::paths::{BLOCK, Paths, Row, first_hits, members};
use crate::model::CirVasicek;

/// The distance between the two premiums that a secant step starts from.
pub(super) const NEIGHBOUR: f64 = 0.0002;

/// By how much a borrower's threshold lies under the theoretical one. The offset is normal, and fixed for life.
#[derive(Clone, Copy, Debug, Default)]
pub struct Behaviour {
    pub mean: f64,
    pub std_dev: f64,
}

#[derive(Clone, Debug)]
pub struct Scenario {
    pub product: Product,
    pub model: CirVasicek,
    /// Today's market rate.
    pub start: f64,
    pub behaviour: Behaviour,
}

/// 64 paths of the rate, and each borrower's offset from the threshold.
pub(super) struct Block {
    pub(super) rates: Vec<Row>,
    threshold_offset: Row,
    counted: u64,
}

/// For each month in which refinancing can gain: the threshold before a borrower's offset, and the cap after it.
pub type Thresholds = Vec<Option<[f64; 2]>>;

/// The rough results of a run on few paths.
#[derive(Clone, Copy)]
pub struct Pilot {
    pub premium: f64,
    /// The ellipse's differential: the worst for the lender, unless one is given.
    pub differential: f64,
}

impl Scenario {
    /// Paths of the linearised process, from which the monthly innovations are read back. A path's first value, drawn
    /// only if it is needed, gives the borrower's offset.
    pub(super) fn paths(&self, sampling: Sampling) -> Paths {
        let mut linearised = self.model.linearised(0.0, 1.0, self.product.months());
        linearised.lead = u8::from(self.behaviour.std_dev > 0.0).into();
        Paths::new(&linearised, 1.0, sampling)
    }

    #[inline(never)]
    pub(super) fn fill(&self, block: &mut Block, linearised: &[Row], counted: u64) {
        let (step, keep) = (self.model.stepper(), f32x4::splat((1.0 - self.model.kappa) as f32));
        let mut rates = [f32x4::splat(self.start as f32); BLOCK / 4];
        block.rates.clear();
        block.rates.push(rates);
        for pair in linearised.windows(2) {
            for (rate, (&before, &now)) in rates.iter_mut().zip(pair[0].iter().zip(&pair[1])) {
                *rate = step(*rate, now - keep * before);
            }
            block.rates.push(rates);
        }
        block.threshold_offset =
            linearised[0].map(|normal| normal * self.behaviour.std_dev as f32 + self.behaviour.mean as f32);
        block.counted = counted;
    }

    /// The thresholds of the thesis's equation 4.1, lowered by the rate that just makes up for the borrower's costs.
    pub fn ellipse(&self, priced: &Priced, differential: f64) -> Thresholds {
        let (product, months) = (&self.product, self.product.months());
        let threshold = |month: usize| {
            let (age, level) = (month as f64 / months as f64, product.rate + product.discounts[month]);
            let costs = priced.cost(month) / ((1.0 - product.tax_relief) * priced.annuity(month + 1)).max(1e-12);
            let can_gain = month >= 1 && month + 1 < months && product.floor < product.rate + priced.premium - costs;
            can_gain.then(|| [level - differential * (1.0 - age * age).sqrt() - costs, level + priced.premium])
        };
        (0..months).map(threshold).collect()
    }

    pub fn pilot(&self, differential: Option<f64>, seed: u64) -> Pilot {
        let draw = |scenario: &Self, paths| {
            let (paths, mut blocks) = (scenario.paths(Sampling { paths, seed: !seed }).in_one_chunk(), Vec::new());
            paths.visit(0, |linearised, counted| {
                let mut block = Block::new();
                scenario.fill(&mut block, linearised, counted);
                blocks.push(block);
            });
            blocks
        };
        let profit = |scenario: &Self, blocks: &[Block], premium: f64, differential: f64| {
            let priced = scenario.product.at(premium);
            let (thresholds, mut sum) = (scenario.ellipse(&priced, differential), 0.0);
            blocks.iter().for_each(|block| block.settle(&priced, &thresholds, true, |_, profit, _| sum += profit));
            sum / (BLOCK * blocks.len()) as f64
        };
        let differential = differential.unwrap_or_else(|| {
            // The differential belongs to the theoretical threshold, before costs and behaviour.
            let plain = Self {
                behaviour: Behaviour::default(),
                product: Product { cost: 0.0, ..self.product.clone() },
                ..self.clone()
            };
            let blocks = draw(&plain, 4096);
            let lowest = |range: RangeInclusive<i32>, step: usize| {
                let profits = range
                    .step_by(step)
                    .filter(|&bp| bp >= 0)
                    .map(|bp| (bp, profit(&plain, &blocks, 0.003, 1e-4 * f64::from(bp))));
                profits.fold((0, f64::INFINITY), |best, found| if found.1 < best.1 { found } else { best }).0
            };
            let coarse = lowest(0..=800, 50);
            let finer = lowest(coarse - 40..=coarse + 40, 10);
            1e-4 * f64::from(lowest(finer - 5..=finer + 5, 5))
        });
        let blocks = draw(self, 1024);
        let secant = |premium: f64| {
            root(premium, [premium, premium + NEIGHBOUR].map(|premium| profit(self, &blocks, premium, differential)))
        };
        Pilot { premium: secant(secant(secant(0.0))), differential }
    }
}

/// The premium at which the profit is nil, on the line through the profits at `premium` and at its neighbour.
pub(super) fn root(premium: f64, [here, next]: [f64; 2]) -> f64 {
    (premium - here * NEIGHBOUR / (next - here).max(1e-12)).clamp(-0.05, 0.5)
}

impl Block {
    pub(super) fn new() -> Self {
        Self { rates: Vec::new(), threshold_offset: Row::default(), counted: 0 }
    }

    /// Calls `count(path, profit, month of refinancing)` for each path.
    #[inline(never)]
    pub(super) fn settle(
        &self,
        priced: &Priced,
        thresholds: &Thresholds,
        deviates: bool,
        mut count: impl FnMut(usize, f64, Option<usize>),
    ) {
        let threshold_offset = if deviates { self.threshold_offset } else { Row::default() };
        let limits = thresholds.iter().map(|month| {
            let [threshold, cap] = (*month)?.map(|rate| f32x4::splat(rate as f32));
            Some(move |quad: usize| (threshold - threshold_offset[quad]).fast_min(cap))
        });
        let kept = first_hits(&self.rates, limits, self.counted, |month, path, rate| {
            count(path, priced.profit(month, 1, rate.into()), Some(month))
        });
        members(kept).for_each(|path| count(path, priced.profit_if_kept(), None));
    }
}
