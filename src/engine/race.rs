//! Several ways of financing one debt, run on the same paths with the same instalment.

use std::ops::Range;

use super::course::Runner;
use super::paths::{BLOCK, Paths, Row, Sampling, first_hits, for_all, members};
use super::tally::{Estimate, Tally};
use crate::model::Process;

/// Bins of the histogram that the bad case is read from. One more takes everything above them.
const BINS: usize = 512;
/// One path in twenty costs more than the bad case.
const BAD_CASE: f64 = 0.95;
/// Costs this close, in euros, tie.
const TIE: f64 = 0.005;

#[derive(Clone, Copy)]
pub struct Standing {
    pub cost: Estimate,
    pub bad_case: f64,
    pub chance_cheapest: f64,
}

/// The rate in a month, for a term in months, in a state.
pub type Market = Box<dyn Fn(i32, i32, f64) -> f64 + Sync>;

/// The parts of one offer, whose costs add up.
pub struct Team {
    pub runners: Vec<Runner>,
    /// Whether it takes part in the chances of being cheapest.
    pub contends: bool,
}

pub struct Race {
    teams: Vec<Team>,
    /// From the first month in which any runner meets the market.
    process: Process,
    /// The runners' month of that first step.
    start: i32,
    market: Market,
    paths: Paths,
    /// For each team, the costs that its bins span.
    spans: Vec<Range<f64>>,
}

impl Race {
    /// The first of `months` in which a runner may need the market.
    pub fn first_month(teams: &[Team], months: i32) -> i32 {
        let first =
            |runner: &Runner| if runner.boundaries.is_empty() { runner.legs[0].ends } else { runner.first_notice };
        teams.iter().flat_map(|team| &team.runners).map(first).fold(months - 1, i32::min)
    }

    pub fn new(teams: Vec<Team>, process: Process, start: i32, market: Market, sampling: Sampling) -> Self {
        let mut race =
            Self { teams, paths: Paths::new(&process, 1.0, sampling), process, start, market, spans: Vec::new() };
        let along = |runner: &Runner, deviations: f64| {
            let state = |step: usize| race.process.means[step] + deviations * race.process.deviation(step);
            let first = (runner.first_notice - start).max(0) as usize;
            let notice = runner
                .boundaries
                .iter()
                .enumerate()
                .position(|(index, boundary)| Some(state(first + index)) <= *boundary);
            race.cost(runner, notice.map(|index| first + index), |step| deviations * race.process.deviation(step))
        };
        let span = |team: &Team| {
            let cost = |deviations| team.runners.iter().map(|runner| along(runner, deviations)).sum();
            cost(-1.0)..cost(3.0)
        };
        race.spans = race.teams.iter().map(span).collect();
        race
    }

    fn cost(&self, runner: &Runner, notice_step: Option<usize>, deviation: impl Fn(usize) -> f64) -> f64 {
        let step = |month: i32| (month - self.start) as usize;
        let state = |month: i32| self.process.means[step(month)] + deviation(step(month));
        let offer = |month, term| (self.market)(month, term, state(month));
        runner.course.cost(runner, notice_step.map(|step| self.start + step as i32), state, offer)
    }

    pub fn tasks(&self) -> usize {
        self.paths.tasks()
    }

    /// For each team: its cost, its wins, then a count and a sum for each bin.
    const WIDTH: usize = 2 + 2 * (BINS + 1);

    pub fn run(&self, task: usize) -> Tally {
        let mut tally = Tally::default();
        for chunk in self.paths.chunks_of(task) {
            let mut totals = vec![0.0; Self::WIDTH * self.teams.len()];
            let paths = self.paths.visit(chunk, |rows, counted| self.run_block(rows, counted, &mut totals));
            tally.record(paths, &totals);
        }
        tally
    }

    fn run_block(&self, rows: &[Row], counted: u64, totals: &mut [f64]) {
        let costs = |runner: &Runner| {
            let mut notices = [None; BLOCK];
            if !runner.boundaries.is_empty() {
                let first = (runner.first_notice - self.start) as usize;
                let limits = runner
                    .boundaries
                    .iter()
                    .zip(&self.process.means[first..])
                    .map(|(boundary, mean)| Some(for_all((*boundary)? - mean)));
                first_hits(&rows[first..], limits, counted, |step, path, _| notices[path] = Some(first + step));
            }
            std::array::from_fn(|path| {
                self.cost(runner, notices[path], |step| rows[step][path / 4].as_array()[path % 4].into())
            })
        };
        let add = |sums: [f64; BLOCK], own: [f64; BLOCK]| std::array::from_fn(|path| sums[path] + own[path]);
        let costs: Vec<_> =
            self.teams.iter().map(|team| team.runners.iter().map(costs).fold([0.0; BLOCK], add)).collect();
        for path in members(counted) {
            let contenders =
                || costs.iter().zip(&self.teams).filter(|(_, team)| team.contends).map(|(costs, _)| costs[path]);
            let best = contenders().fold(f64::INFINITY, f64::min);
            let winners = contenders().filter(|&cost| cost <= best + TIE).count();
            for ((costs, Range { start: low, end: high }), totals) in
                costs.iter().zip(&self.spans).zip(totals.chunks_mut(Self::WIDTH))
            {
                let cost = costs[path];
                let bin = if cost >= high - TIE {
                    BINS
                } else {
                    ((BINS as f64 * (cost - low) / (high - low).max(TIE)) as usize).min(BINS - 1)
                };
                totals[0] += cost;
                totals[1] += if cost <= best + TIE { 1.0 / winners as f64 } else { 0.0 };
                totals[2 + 2 * bin] += 1.0;
                totals[3 + 2 * bin] += cost;
            }
        }
    }

    pub fn standing(&self, tally: &Tally, team: usize) -> Standing {
        let offset = team * Self::WIDTH;
        let mut share = 0.0;
        let bad_bin = (0..=BINS).map(|bin| offset + 2 + 2 * bin).find(|&bin| {
            share += tally.mean(bin);
            share >= BAD_CASE
        });
        Standing {
            cost: tally.estimate(offset),
            bad_case: bad_bin.map_or(0.0, |bin| tally.mean(bin + 1) / tally.mean(bin)),
            chance_cheapest: tally.mean(offset + 1),
        }
    }
}
