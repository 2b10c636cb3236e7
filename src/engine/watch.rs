//! Waiting for a rate, with a rule to settle early once it has risen to a limit.

use super::paths::{Paths, Sampling, first_hits, for_all, members};
use super::tally::Tally;
use crate::model::Process;

/// Adds what settling at a step and a state leads to, to the totals of one way.
pub type Outcome = Box<dyn Fn(usize, f64, &mut [f64]) + Sync>;

/// A tally holds `width` quantities for waiting to the last step, then as many for following the rule.
pub struct Watch {
    means: Vec<f64>,
    /// For each step but the last, the state at or above which the rule settles.
    limits: Vec<Option<f64>>,
    /// Paths that start above this state are too late for the rule, and wait.
    pub too_late: Option<f64>,
    paths: Paths,
    width: usize,
    outcome: Outcome,
}

impl Watch {
    pub fn new(process: Process, limits: Vec<Option<f64>>, sampling: Sampling, width: usize, outcome: Outcome) -> Self {
        Self {
            paths: Paths::new(&process, 1.0, sampling),
            means: process.means,
            limits,
            too_late: None,
            width,
            outcome,
        }
    }

    pub fn tasks(&self) -> usize {
        self.paths.tasks()
    }

    pub fn run(&self, task: usize) -> Tally {
        let (mut tally, last) = (Tally::default(), self.means.len() - 1);
        for chunk in self.paths.chunks_of(task) {
            let mut totals = vec![0.0; 2 * self.width];
            let (waiting, following) = totals.split_at_mut(self.width);
            // Paths are as likely upside down, which turns a rise to the limit into the fall that is looked for.
            let state = |step: usize, deviation: f32| self.means[step] - f64::from(deviation);
            let paths = self.paths.visit(chunk, |rows, counted| {
                let limits = self.limits.iter().zip(&self.means).map(|(limit, mean)| Some(for_all(mean - (*limit)?)));
                let at = |step: usize, path: usize| state(step, rows[step][path / 4].as_array()[path % 4]);
                let is_late = |&path: &usize| self.too_late.is_some_and(|state| at(0, path) > state);
                let late = members(counted).filter(is_late).fold(0, |late, path| late | 1 << path);
                let open = late
                    | first_hits(rows, limits, counted & !late, |step, _, deviation| {
                        (self.outcome)(step, state(step, deviation), following)
                    });

                members(counted).for_each(|path| (self.outcome)(last, at(last, path), waiting));
                members(open).for_each(|path| (self.outcome)(last, at(last, path), following));
            });
            tally.record(paths, &totals);
        }
        tally
    }
}
