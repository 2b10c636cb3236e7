//! Profit, shortfall and the time to refinancing, on paths that all premiums share.
//!
//! The run values the pilot's premium and a neighbour on the same paths, and the root lies on the
//! line through the two.

use super::hedge::Hedge;
use super::optimal::Optimum;
use super::scenario::{Block, NEIGHBOUR, Pilot, Scenario, Thresholds, root};
use crate::engine::paths::{Paths, lane};
use crate::engine::{Estimate, Sampling, Tally};

/// The profit histogram has this many bins of 0.1 % of the loan, centred on nil. The outer ones are open.
const BINS: usize = 1200;
const BIN_WIDTH: f64 = 0.001;
/// The expected shortfall is the mean loss in this share of the worst paths.
const TAIL: f64 = 0.05;

/// The main run of the simulation, which follows the pilot.
pub struct Plan {
    pub scenario: Scenario,
    paths: Paths,
    differential: f64,
    /// The pilot's premium.
    centre: f64,
    /// The premium that risk is measured at, unless that is the fair one.
    charged: Option<f64>,
    optimal: Option<OptimalRule>,
    hedge: Option<Hedge>,
}

struct OptimalRule {
    rough_premium: f64,
    thresholds: Thresholds,
}

/// The chance of a profit from `from` up to one percent of the loan more.
pub struct ProfitBar {
    pub from: f64,
    pub chance: f64,
}

pub struct Results {
    pub premium: Estimate,
    pub optimal_premium: Estimate,
    pub profit: f64,
    pub shortfall: f64,
    /// The mean time to refinancing. A loan that is never refinanced counts with its whole fix.
    pub months_to_refinance: f64,
    pub chance_by_year: Vec<f64>,
    pub chance_by_profit: Vec<ProfitBar>,
}

/// A tally holds the profits at two premiums under each rule and at the charged one, then those profits hedged, the
/// months to refinancing, a count and a sum for each bin, and the refinancings by year.
const CHARGED: usize = 4;
const HEDGED: usize = 5;
const MONTHS: usize = 10;
const HISTOGRAM: usize = 11;
const YEARS: usize = HISTOGRAM + 2 * BINS;

impl Plan {
    pub fn new(
        scenario: Scenario,
        Pilot { premium: centre, differential }: Pilot,
        charged: Option<f64>,
        sampling: Sampling,
    ) -> Self {
        Self { paths: scenario.paths(sampling), scenario, differential, centre, charged, optimal: None, hedge: None }
    }

    pub fn with_optimum(self, premium: f64, Optimum { boundary, hedge, .. }: Optimum) -> Self {
        Self {
            optimal: Some(OptimalRule {
                rough_premium: premium,
                thresholds: boundary.iter().map(|rate| rate.map(|rate| [rate; 2])).collect(),
            }),
            hedge: Some(hedge),
            ..self
        }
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
        pairs.extend(self.optimal.iter().flat_map(|OptimalRule { rough_premium: premium, thresholds: rule }| {
            [*premium, premium + NEIGHBOUR].map(|premium| (rule.clone(), scenario.product.at(premium), false))
        }));
        let (thresholds, charged, _) = on_ellipse(self.charged.unwrap_or(self.centre));

        let (mut tally, mut block, mut gains) = (Tally::default(), Block::new(), Vec::new());
        for chunk in self.paths.chunks_of(task) {
            let mut totals = vec![0.0; YEARS + months.div_ceil(12)];
            let paths = self.paths.visit(chunk, |linearised, counted| {
                scenario.fill(&mut block, linearised, counted);
                self.hedge.iter().for_each(|hedge| hedge.run(scenario.model, &block.rates, &mut gains));
                let count = |totals: &mut [f64], index: usize, path: usize, profit: f64, month: Option<usize>| {
                    let gain = gains.get(month.unwrap_or(months - 1)).map_or(0.0, |row| lane(row, path));
                    totals[index] += profit;
                    totals[HEDGED + index] += profit + f64::from(gain);
                };
                for (index, (thresholds, priced, deviates)) in pairs.iter().enumerate() {
                    block.settle(priced, thresholds, *deviates, |path, profit, month| {
                        count(&mut totals, index, path, profit, month)
                    });
                }
                block.settle(&charged, &thresholds, true, |path, profit, month| {
                    count(&mut totals, CHARGED, path, profit, month);
                    let bin = HISTOGRAM + 2 * ((profit / BIN_WIDTH + (BINS / 2) as f64) as usize).min(BINS - 1);
                    totals[MONTHS] += month.unwrap_or(months) as f64;
                    totals[bin] += 1.0;
                    totals[bin + 1] += profit;
                    month.into_iter().for_each(|month| totals[YEARS + month / 12] += 1.0);
                });
            });
            tally.record(paths, &totals);
        }
        tally
    }

    pub fn findings(&self, tally: &Tally) -> Results {
        // The hedge follows the optimal rule, and only adds noise where borrowers are far from that.
        let quieter = |at: usize| {
            if tally.estimate(HEDGED + at).std_error < tally.estimate(at).std_error { HEDGED + at } else { at }
        };
        let premium = |centre: f64, at: usize| {
            let at = quieter(at);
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
        let offset = if self.charged.is_some() { 0.0 } else { tally.mean(quieter(CHARGED)) };
        let chances: Vec<f64> = bins().map(|(chance, _)| chance).collect();
        let by_profit = chances
            .chunks(10)
            .enumerate()
            .map(|(index, bins)| ((10.0 * index as f64 - (BINS / 2) as f64) * BIN_WIDTH, bins.iter().sum()));
        Results {
            premium: premium(self.centre, 0),
            optimal_premium: self.optimal.as_ref().map(|rule| premium(rule.rough_premium, 2)).unwrap_or_default(),
            profit: tally.mean(quieter(CHARGED)) - offset,
            shortfall: offset - tail / TAIL,
            months_to_refinance: tally.mean(MONTHS),
            chance_by_year: (0..self.scenario.product.months().div_ceil(12))
                .map(|year| tally.mean(YEARS + year))
                .collect(),
            chance_by_profit: by_profit
                .filter(|&(_, chance)| chance > 0.0)
                .map(|(from, chance)| ProfitBar { from, chance })
                .collect(),
        }
    }
}
