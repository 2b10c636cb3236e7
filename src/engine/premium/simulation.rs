//! Profit, shortfall and the time to refinancing, on paths that all premiums share.
//!
//! A short pilot run finds the premium roughly. The main run then values it and a neighbour on the
//! same paths, and the root lies on the line through the two.

use wide::f32x4;

use super::product::{Priced, Product};
use crate::engine::paths::{BLOCK, Paths, Row, first_hits, members};
use crate::engine::{Estimate, Sampling, Tally};
use crate::model::CirVasicek;

/// Between the two premiums that a root is found from.
const NEIGHBOUR: f64 = 0.0002;
/// The profit histogram: bins of 0.1 % of the loan, centred on nil. The outer ones are open.
const BINS: usize = 1200;
const BIN_WIDTH: f64 = 0.001;
const TAIL: f64 = 0.05;

/// By how much a borrower's threshold lies under the theoretical one: normal, and fixed for life.
#[derive(Clone, Copy, Debug, Default)]
pub struct Behaviour {
    pub mean: f64,
    pub deviation: f64,
}

#[derive(Clone, Debug)]
pub struct Scenario {
    pub product: Product,
    pub model: CirVasicek,
    /// Today's market rate.
    pub start: f64,
    pub behaviour: Behaviour,
}

/// 64 paths of the rate, and each borrower's deviation from the threshold.
struct Block {
    rates: Vec<Row>,
    reluctance: Row,
    counted: u64,
}

/// For each month, the threshold before and the cap after a borrower's deviation.
type Thresholds = Vec<Option<[f64; 2]>>;

impl Scenario {
    /// The shared generator gives the process's linear twin, from which the monthly shocks are read
    /// back. Its first value, drawn only if it is needed, is the borrower's deviation.
    fn paths(&self, sampling: Sampling) -> Paths {
        let mut twin = self.model.linearised(0.0, 1.0, self.product.months());
        twin.lead = (self.behaviour.deviation > 0.0).into();
        Paths::new(&twin, 1.0, sampling)
    }

    #[inline(never)]
    fn fill(&self, block: &mut Block, twin: &[Row], counted: u64) {
        let (step, keep) = (self.model.stepper(), f32x4::splat((1.0 - self.model.kappa) as f32));
        let mut rates = [f32x4::splat(self.start as f32); BLOCK / 4];
        block.rates.clear();
        block.rates.push(rates);
        for pair in twin.windows(2) {
            for (rate, (&before, &now)) in rates.iter_mut().zip(pair[0].iter().zip(&pair[1])) {
                *rate = step(*rate, now - keep * before);
            }
            block.rates.push(rates);
        }
        block.reluctance = twin[0].map(|normal| normal * self.behaviour.deviation as f32 + self.behaviour.mean as f32);
        block.counted = counted;
    }

    /// Equation 4.1, lowered by the rate that just makes up for the borrower's costs.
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

    /// The premium, roughly, and the differential that is worst for the lender unless one is given.
    pub fn pilot(&self, differential: Option<f64>, seed: u64) -> (f64, f64) {
        let draw = |scenario: &Self, paths| {
            let (paths, mut blocks) = (scenario.paths(Sampling { paths, seed: !seed }).in_one_chunk(), Vec::new());
            paths.visit(0, |twin, counted| {
                let mut block = Block::new();
                scenario.fill(&mut block, twin, counted);
                blocks.push(block);
            });
            blocks
        };
        let profit = |scenario: &Self, blocks: &[Block], premium: f64, differential: f64| {
            let priced = scenario.product.at(premium);
            let (thresholds, mut sum) = (scenario.ellipse(&priced, differential), 0.0);
            blocks.iter().for_each(|block| block.settle(&priced, &thresholds, true, |profit, _| sum += profit));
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
            let lowest = |among: &mut dyn Iterator<Item = i32>| {
                let profits =
                    among.filter(|&bp| bp >= 0).map(|bp| (bp, profit(&plain, &blocks, 0.003, 1e-4 * f64::from(bp))));
                profits.fold((0, f64::INFINITY), |best, found| if found.1 < best.1 { found } else { best }).0
            };
            let coarse = lowest(&mut (0..=800).step_by(50));
            let finer = lowest(&mut (coarse - 40..=coarse + 40).step_by(10));
            1e-4 * f64::from(lowest(&mut (finer - 5..=finer + 5).step_by(5)))
        });
        let blocks = draw(self, 1024);
        let secant = |premium: f64| {
            root(premium, [premium, premium + NEIGHBOUR].map(|premium| profit(self, &blocks, premium, differential)))
        };
        (secant(secant(secant(0.0))), differential)
    }
}

fn root(premium: f64, [here, next]: [f64; 2]) -> f64 {
    (premium - here * NEIGHBOUR / (next - here).max(1e-12)).clamp(-0.05, 0.5)
}

impl Block {
    fn new() -> Self {
        Self { rates: Vec::new(), reluctance: Row::default(), counted: 0 }
    }

    /// Calls `count(profit, month of refinancing)` for each path.
    #[inline(never)]
    fn settle(
        &self,
        priced: &Priced,
        thresholds: &Thresholds,
        deviates: bool,
        mut count: impl FnMut(f64, Option<usize>),
    ) {
        let reluctance = if deviates { self.reluctance } else { Row::default() };
        let limits = thresholds.iter().map(|month| {
            let [threshold, cap] = (*month)?.map(|rate| f32x4::splat(rate as f32));
            Some(move |quad: usize| (threshold - reluctance[quad]).fast_min(cap))
        });
        let kept = first_hits(&self.rates, limits, self.counted, |month, _, rate| {
            count(priced.profit(month, 1, rate.into()), Some(month))
        });
        members(kept).for_each(|_| count(priced.profit_if_kept(), None));
    }
}

/// A main run.
pub struct Plan {
    pub scenario: Scenario,
    paths: Paths,
    differential: f64,
    /// The pilot's premium.
    centre: f64,
    /// The premium that risk is measured at, unless that is the fair one.
    charged: Option<f64>,
    /// A rough premium under the optimal rule, and that rule.
    optimal: Option<(f64, Thresholds)>,
}

pub struct Findings {
    pub premium: Estimate,
    pub optimal_premium: Estimate,
    pub profit: f64,
    pub shortfall: f64,
    /// A loan that is never refinanced counts with its whole fix.
    pub months_to_refinance: f64,
    pub chance_by_year: Vec<f64>,
    /// From a profit up to a percent more, and its chance.
    pub chance_by_profit: Vec<(f64, f64)>,
}

/// The tally: profits at two premiums under each rule, the charged premium's profit and months,
/// then a count and a sum for each bin, then the refinancings by year.
const PROFIT: usize = 4;
const HISTOGRAM: usize = 6;
const YEARS: usize = HISTOGRAM + 2 * BINS;

impl Plan {
    pub fn new(
        scenario: Scenario,
        (centre, differential): (f64, f64),
        charged: Option<f64>,
        sampling: Sampling,
    ) -> Self {
        Self { paths: scenario.paths(sampling), scenario, differential, centre, charged, optimal: None }
    }

    pub fn with_rule(self, premium: f64, boundary: &[Option<f64>]) -> Self {
        Self { optimal: Some((premium, boundary.iter().map(|rate| rate.map(|rate| [rate; 2])).collect())), ..self }
    }

    pub fn tasks(&self) -> usize {
        self.paths.tasks()
    }

    pub fn run(&self, task: usize) -> Tally {
        let (scenario, months) = (&self.scenario, self.scenario.product.months());
        let on_ellipse = |premium| {
            let priced = scenario.product.at(premium);
            (scenario.ellipse(&priced, self.differential), priced, true)
        };
        let mut pairs = vec![on_ellipse(self.centre), on_ellipse(self.centre + NEIGHBOUR)];
        pairs.extend(self.optimal.iter().flat_map(|(premium, rule)| {
            [*premium, premium + NEIGHBOUR].map(|premium| (rule.clone(), scenario.product.at(premium), false))
        }));
        let (thresholds, charged, _) = on_ellipse(self.charged.unwrap_or(self.centre));

        let (mut tally, mut block) = (Tally::default(), Block::new());
        for chunk in self.paths.chunks_of(task) {
            let mut totals = vec![0.0; YEARS + months.div_ceil(12)];
            let paths = self.paths.visit(chunk, |twin, counted| {
                scenario.fill(&mut block, twin, counted);
                for ((thresholds, priced, deviates), total) in pairs.iter().zip(&mut totals) {
                    block.settle(priced, thresholds, *deviates, |profit, _| *total += profit);
                }
                block.settle(&charged, &thresholds, true, |profit, month| {
                    let bin = HISTOGRAM + 2 * ((profit / BIN_WIDTH + (BINS / 2) as f64) as usize).min(BINS - 1);
                    totals[PROFIT] += profit;
                    totals[PROFIT + 1] += month.unwrap_or(months) as f64;
                    totals[bin] += 1.0;
                    totals[bin + 1] += profit;
                    month.into_iter().for_each(|month| totals[YEARS + month / 12] += 1.0);
                });
            });
            tally.record(paths, &totals);
        }
        tally
    }

    pub fn findings(&self, tally: &Tally) -> Findings {
        let premium = |centre: f64, at: usize| {
            let profits = [tally.mean(at), tally.mean(at + 1)];
            Estimate {
                mean: root(centre, profits),
                std_error: tally.estimate(at).std_error * NEIGHBOUR / (profits[1] - profits[0]).max(1e-12),
            }
        };
        let bins = || (0..BINS).map(|bin| (tally.mean(HISTOGRAM + 2 * bin), tally.mean(HISTOGRAM + 2 * bin + 1)));
        let (_, tail) = bins().filter(|&(chance, _)| chance > 0.0).fold((TAIL, 0.0), |(left, tail), (chance, sum)| {
            ((left - chance).max(0.0), tail + sum * chance.min(left) / chance)
        });
        // Risk was measured at the pilot's premium. The fair one moves every profit by much the same.
        let offset = if self.charged.is_some() { 0.0 } else { tally.mean(PROFIT) };
        let chances: Vec<f64> = bins().map(|(chance, _)| chance).collect();
        let by_profit = chances
            .chunks(10)
            .enumerate()
            .map(|(index, bins)| ((10.0 * index as f64 - (BINS / 2) as f64) * BIN_WIDTH, bins.iter().sum()));
        Findings {
            premium: premium(self.centre, 0),
            optimal_premium: self.optimal.as_ref().map(|(centre, _)| premium(*centre, 2)).unwrap_or_default(),
            profit: tally.mean(PROFIT) - offset,
            shortfall: offset - tail / TAIL,
            months_to_refinance: tally.mean(PROFIT + 1),
            chance_by_year: (0..self.scenario.product.months().div_ceil(12))
                .map(|year| tally.mean(YEARS + year))
                .collect(),
            chance_by_profit: by_profit.filter(|&(_, chance)| chance > 0.0).collect(),
        }
    }
}
