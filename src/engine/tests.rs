//! The engines against closed forms and plain loops.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};

use super::paths::Paths;
use super::*;
use crate::math::{normal_cdf, normal_quantile};
use crate::model::Process;

const GRID: ThresholdGrid = ThresholdGrid { spacing: 0.01, count: 60 };

/// A put with strike 1 on `exp(state)`, losing 2 % a step.
fn put(lead: i32, steps: usize, ar_coefficient: f64, innovation_sd: f64) -> Problem {
    let process = Process { lead: lead.into(), means: vec![0.0; steps], ar_coefficient, innovation_sd };
    let axis = Axis::new(&process, [-1.0, 1.0]);
    let step = |index| {
        Step::new(axis.states().map(|state| 1.0 - state.exp()).collect(), 0.98_f64.powi(index), 1.0, 1.0, f64::INFINITY)
    };
    let steps = (0..steps as i32).map(step).collect();
    Problem::new(process, axis, steps)
}

fn simulate(problem: &Problem, rule: problem::Rule, paths: usize) -> (Simulation, Tally) {
    let simulation = Simulation::new(problem.clone(), vec![rule], GRID, Sampling { paths, seed: 7 });
    let tally = run_all(&simulation);
    (simulation, tally)
}

fn run_all(simulation: &Simulation) -> Tally {
    let mut tally = Tally::default();
    (0..simulation.tasks()).for_each(|task| tally.add(&simulation.run(task).0));
    tally
}

#[test]
fn one_step_is_blacks_formula() {
    let problem = put(100, 1, 1.0, 0.03);
    let black = 0.5 - (0.5 * 0.09_f64).exp() * normal_cdf(-0.3);
    let solution = Solution::new(&problem);
    assert!((solution.value - black).abs() < 2e-6, "{} against {black}", solution.value);
    let (simulation, tally) = simulate(&problem, solution.rule, 50_000);
    assert!((simulation.outcome(&tally, 0).value.mean - black).abs() < 5e-5);
}

#[test]
fn the_bridge_has_the_covariances_of_monthly_steps() {
    let process = Process { lead: 30.0, means: vec![0.0; 300], ar_coefficient: 0.97, innovation_sd: 1.0 };
    let paths = Paths::new(&process, 1.0, Sampling { paths: 131_072, seed: 1 });
    let pairs = [(0, 0), (0, 1), (7, 12), (149, 150), (150, 150), (283, 284), (200, 299), (299, 299)];
    let (mut sums, mut count) = ([0.0; 8], 0);
    for chunk in (0..paths.tasks()).flat_map(|task| paths.chunks_of(task)) {
        count += paths.visit(chunk, |rows, _| {
            for (sum, (early, late)) in sums.iter_mut().zip(pairs) {
                *sum +=
                    rows[early].iter().zip(&rows[late]).map(|(&x, &y)| f64::from((x * y).reduce_add())).sum::<f64>();
            }
        });
    }
    assert_eq!(count, 131_072);
    for (sum, (early, late)) in sums.into_iter().zip(pairs) {
        let wanted = process.std_dev(early).powi(2) * process.decay((late - early) as i32);
        assert!((sum / count as f64 - wanted).abs() < 0.1, "{early}, {late}: {} against {wanted}", sum / count as f64);
    }
}

#[test]
fn each_threshold_of_a_short_or_long_grid_is_worth_what_its_own_rule_is() {
    let mut problem = put(12, 25, 0.95, 0.06);
    // The late steps accept any good saving, and one step's balance is out of line.
    problem.steps[20..].iter_mut().for_each(|step| step.sufficient_saving = 0.2);
    problem.steps[7].balance = 0.5;
    for count in [1, 60, 255, 256, 700] {
        let grid = ThresholdGrid { spacing: 0.4 / count as f64, count };
        let rules = (0..count).map(|index| problem.threshold_rule(index as f64 * grid.spacing)).collect();
        let simulation = Simulation::new(problem.clone(), rules, grid, Sampling { paths: 3000, seed: 7 });
        let tally = run_all(&simulation);
        for index in 0..count {
            let (swept, followed) =
                (simulation.threshold_value(&tally, index).mean, simulation.outcome(&tally, index).value.mean);
            assert!((swept - followed).abs() < 1e-5, "{index} of {count}: {swept} against {followed}");
        }
    }
}

#[test]
fn the_sweep_equals_plain_monte_carlo_and_a_rule_for_each_threshold() {
    let problem = put(12, 25, 0.95, 0.06);
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
    for index in [0, 9, 30] {
        let share = index as f64 * GRID.spacing;
        let mut plain = Tally::default();
        for _ in 0..40_000 {
            let mut state = 0.0_f64;
            let exercise_value = (1..=36).find_map(|month| {
                state = 0.95 * state + 0.06 * normal_quantile(rng.random_range(1e-12..1.0));
                (month >= 12 && 1.0 - state.exp() > share).then(|| (1.0 - state.exp()) * 0.98_f64.powi(month - 12))
            });
            plain.record(1, &[exercise_value.unwrap_or(0.0)]);
        }
        let (simulation, tally) = simulate(&problem, problem.threshold_rule(share), 100_001);
        let (ours, plain) = (simulation.threshold_value(&tally, index).mean, plain.estimate(0));
        assert!((ours - plain.mean).abs() < 3.5 * plain.std_error, "{ours} against {plain:?}");
        assert!((ours - simulation.outcome(&tally, 0).value.mean).abs() < 1e-5);
    }
}

/// Every contract rate and every state on one fine lattice, with the lock-out as a third dimension.
fn refinancing_by_brute_force(months: usize, gap: usize, cost: f64) -> f64 {
    const SIDE: usize = 121;
    let rate = |node: usize| 0.01 + 0.0005 * node as f64;
    let weights: Vec<f64> = (-20..=20).map(|cells| (-0.5 * (f64::from(cells) / 4.0).powi(2)).exp()).collect();
    let total: f64 = weights.iter().sum();
    // By months until the next notice, contract rate and state.
    let mut values = vec![vec![vec![0.0; SIDE]; SIDE]; gap];
    for month in (0..months).rev() {
        let expect = |layer: &Vec<f64>| -> Vec<f64> {
            let at = |node: usize| {
                weights
                    .iter()
                    .enumerate()
                    .map(|(cell, weight)| weight * layer[(node + cell).saturating_sub(20).min(SIDE - 1)])
                    .sum::<f64>()
            };
            (0..SIDE).map(|node| at(node) / total).collect()
        };
        let later: Vec<Vec<Vec<f64>>> = values.iter().map(|locked| locked.iter().map(expect).collect()).collect();
        values = (0..gap).map(|locked| later[locked.saturating_sub(1)].clone()).collect();
        for (contract, layer) in values[0].iter_mut().enumerate() {
            for (node, value) in layer.iter_mut().enumerate() {
                let saving = (rate(contract) - rate(node)) * (months - month) as f64 - cost;
                if saving > 0.0 {
                    *value = value.max(saving + later[gap - 1][node][node]);
                }
            }
        }
    }
    values[0][64][60]
}

#[test]
fn refinancing_again_equals_brute_force() {
    const MONTHS: usize = 24;
    for (gap, cost) in [(1, 0.0), (1, 0.02), (5, 0.005)] {
        let process = Process { lead: 0.0, means: vec![0.04; MONTHS], ar_coefficient: 1.0, innovation_sd: 0.002 };
        let axis = Axis::new(&process, [0.0, 0.08]);
        let saving =
            |month: usize, contract: f64, state: f64| (contract - state.max(0.01)) * (MONTHS - month) as f64 - cost;
        let payoffs = |month: usize, states: &[f64], rates: &[f64]| StepPayoffs {
            offers: states.iter().map(|state| state.max(0.01)).collect(),
            savings: rates
                .iter()
                .map(|&rate| states.iter().map(|&state| saving(month, rate, state)).collect())
                .collect(),
            weight: 1.0,
        };
        let repeated_option = RepeatedOption::solve(&process, axis, 0.01..=0.045, 256, gap, payoffs);
        let step = |month| {
            Step::new(axis.states().map(|state| saving(month, 0.042, state)).collect(), 1.0, 1.0, 1.0, f64::INFINITY)
        };
        let once = Problem::new(process, axis, (0..MONTHS).map(step).collect());
        let (ours, wanted) = (
            Solution::new(&once.clone().with_repeated_option(repeated_option)).value,
            refinancing_by_brute_force(MONTHS, gap, cost),
        );
        assert!((ours / wanted - 1.0).abs() < 0.005, "{ours} against {wanted}");
        assert!(ours > 1.03 * Solution::new(&once).value);
    }
}
