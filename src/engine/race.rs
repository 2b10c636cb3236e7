//! Several ways of financing one debt, run on the same paths with the same instalment.

use super::paths::{BLOCK, Paths, Row, Sampling, first_hits, for_all, members};
use super::tally::{Estimate, Tally};
use crate::model::Process;

/// Bins of the histogram that the bad case is read from. One more takes everything above them.
const BINS: usize = 512;
/// One path in twenty costs more than the bad case.
const BAD_CASE: f64 = 0.95;
/// Costs this close, in euros, tie.
const TIE: f64 = 0.005;
/// A renewal is fixed for ten years at most, so that it holds no right of its own.
const LONGEST_RENEWAL: i32 = 120;

/// One way: a fix, perhaps cut short by notice, then renewals at the rates of the day.
pub struct Runner {
    /// With fees.
    pub debt: f64,
    pub rate: f64,
    pub fixed_months: i32,
    pub notice_months: i32,
    /// The first month of notice, and from then on the state at or below which it is given.
    pub first_notice: i32,
    pub boundaries: Vec<Option<f64>>,
    /// For each of those months, the penalty by the new loan's rate.
    pub penalties: Vec<Box<dyn Fn(f64) -> f64 + Sync>>,
    /// What is repaid extra every twelfth month, out of the budget.
    pub yearly_extra: f64,
}

/// What is the same for all runners.
#[derive(Clone, Copy, Debug)]
pub struct Course {
    pub amount: f64,
    pub instalment: f64,
    pub switching_cost: f64,
    pub months: i32,
    /// Spare money each year. What is not repaid is saved, and goes into the next new loan.
    pub yearly_budget: f64,
    pub savings_return: f64,
}

pub struct Standing {
    pub cost: Estimate,
    pub bad_case: f64,
    pub chance_cheapest: f64,
}

/// The rate for a term in months, in a state.
pub type Market = Box<dyn Fn(i32, f64) -> f64 + Sync>;

pub struct Race {
    course: Course,
    runners: Vec<Runner>,
    /// From the first month in which any runner meets the market.
    process: Process,
    market: Market,
    paths: Paths,
    /// For each runner, the costs that its bins span.
    spans: Vec<[f64; 2]>,
}

/// A debt being paid down.
struct Account {
    month: i32,
    debt: f64,
    paid: f64,
    savings: f64,
}

impl Account {
    fn run_until(&mut self, month: i32, rate: f64, instalment: f64) {
        let (months, monthly) = (f64::from(month - self.month), rate / 12.0);
        let decay = libm::log1p(monthly);
        let after = |months: f64| {
            let gain = libm::expm1(months * decay);
            self.debt * (1.0 + gain) - instalment * if decay == 0.0 { months } else { gain / monthly }
        };
        let left = after(months);
        if left >= 0.0 {
            (self.debt, self.paid) = (left, self.paid + months * instalment);
        } else {
            let exact = if decay == 0.0 {
                self.debt / instalment
            } else {
                -libm::log1p(-self.debt * monthly / instalment) / decay
            };
            // The last instalment is smaller by what it would overpay.
            (self.debt, self.paid) = (0.0, self.paid + exact.ceil() * instalment + after(exact.ceil()));
        }
        self.month = month;
    }
}

impl Course {
    fn run_until(&self, account: &mut Account, month: i32, rate: f64, runner: &Runner) {
        while self.yearly_budget > 0.0 && account.month / 12 < month / 12 {
            self.save_until(account, 12 * (account.month / 12 + 1), rate);
            let extra = runner.yearly_extra.min(account.debt);
            (account.debt, account.savings) = (account.debt - extra, account.savings + self.yearly_budget - extra);
            account.paid += self.yearly_budget;
        }
        self.save_until(account, month, rate);
    }

    fn save_until(&self, account: &mut Account, month: i32, rate: f64) {
        if account.savings > 0.0 {
            account.savings *= libm::pow(1.0 + self.savings_return, f64::from(month - account.month) / 12.0);
        }
        account.run_until(month, rate, self.instalment);
    }

    /// Interest and fees up to the horizon, less interest on savings. `offer(month, term)` is the market's rate.
    pub fn cost(&self, runner: &Runner, notice: Option<i32>, offer: impl Fn(i32, i32) -> f64) -> f64 {
        let mut account = Account { month: 0, debt: runner.debt, paid: 0.0, savings: 0.0 };
        let renew = |account: &mut Account, until: i32, rate: f64| {
            let used = if rate > self.savings_return { account.savings.min(account.debt) } else { 0.0 };
            (account.debt, account.savings) = (account.debt - used, account.savings - used);
            self.run_until(account, until, rate, runner);
        };
        self.run_until(
            &mut account,
            notice.map_or(runner.fixed_months, |month| month + runner.notice_months),
            runner.rate,
            runner,
        );
        if let Some(month) = notice {
            let rate = offer(month, runner.fixed_months - account.month);
            account.debt += self.switching_cost + runner.penalties[(month - runner.first_notice) as usize](rate);
            renew(&mut account, runner.fixed_months, rate);
        }
        while account.month < self.months {
            let (month, term) = (account.month, (self.months - account.month).min(LONGEST_RENEWAL));
            renew(&mut account, month + term, offer(month, term));
        }
        account.paid + account.debt - account.savings - self.amount
    }
}

impl Race {
    /// The first month in which a runner may need the market.
    pub fn first_month(runners: &[Runner], course: Course) -> i32 {
        let first =
            |runner: &Runner| if runner.boundaries.is_empty() { runner.fixed_months } else { runner.first_notice };
        runners.iter().map(first).fold(course.months - 1, i32::min)
    }

    pub fn new(course: Course, runners: Vec<Runner>, process: Process, market: Market, sampling: Sampling) -> Self {
        let mut race =
            Self { course, runners, paths: Paths::new(&process, 1.0, sampling), process, market, spans: Vec::new() };
        let along = |runner: &Runner, deviations: f64| {
            let state = |step: usize| race.process.means[step] + deviations * race.process.deviation(step);
            let first = (runner.first_notice - race.process.lead) as usize;
            let notice = runner
                .boundaries
                .iter()
                .enumerate()
                .position(|(index, boundary)| Some(state(first + index)) <= *boundary);
            race.cost(runner, notice.map(|index| first + index), |step| deviations * race.process.deviation(step))
        };
        race.spans = race.runners.iter().map(|runner| [along(runner, -1.0), along(runner, 3.0)]).collect();
        race
    }

    fn cost(&self, runner: &Runner, notice_step: Option<usize>, deviation: impl Fn(usize) -> f64) -> f64 {
        let lead = self.process.lead;
        let state = |step: usize| self.process.means[step] + deviation(step);
        self.course.cost(runner, notice_step.map(|step| lead + step as i32), |month, term| {
            (self.market)(term, state((month - lead) as usize))
        })
    }

    pub fn tasks(&self) -> usize {
        self.paths.tasks()
    }

    /// For each runner: its cost, its wins, then a count and a sum for each bin.
    const WIDTH: usize = 2 + 2 * (BINS + 1);

    pub fn run(&self, task: usize) -> Tally {
        let mut tally = Tally::default();
        for chunk in self.paths.chunks_of(task) {
            let mut totals = vec![0.0; Self::WIDTH * self.runners.len()];
            let paths = self.paths.visit(chunk, |rows, counted| self.run_block(rows, counted, &mut totals));
            tally.record(paths, &totals);
        }
        tally
    }

    fn run_block(&self, rows: &[Row], counted: u64, totals: &mut [f64]) {
        let costs = |runner: &Runner| {
            let mut notices = [None; BLOCK];
            if !runner.boundaries.is_empty() {
                let first = (runner.first_notice - self.process.lead) as usize;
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
        let costs: Vec<[f64; BLOCK]> = self.runners.iter().map(costs).collect();
        for path in members(counted) {
            let best = costs.iter().map(|costs| costs[path]).fold(f64::INFINITY, f64::min);
            let winners = costs.iter().filter(|costs| costs[path] <= best + TIE).count();
            for ((costs, [low, high]), totals) in costs.iter().zip(&self.spans).zip(totals.chunks_mut(Self::WIDTH)) {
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

    pub fn standing(&self, tally: &Tally, runner: usize) -> Standing {
        let offset = runner * Self::WIDTH;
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
