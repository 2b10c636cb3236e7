//! A job made of separate calculations, each of which is one task.

use super::{Job, Prepared};
use crate::engine::Tally;

struct Separate<Run, Finish> {
    count: usize,
    width: usize,
    run: Run,
    finish: Finish,
}

/// `run` gives up to `width` numbers for each of `count` tasks, and `finish` gets them all.
/// Until then the answer is `null`.
pub fn in_tasks(
    count: usize,
    width: usize,
    run: impl Fn(usize) -> Vec<f64> + Sync + 'static,
    finish: impl Fn(&[&[f64]]) -> String + Sync + 'static,
) -> Prepared {
    Ok(Box::new(Separate { count, width, run, finish }))
}

impl<Run: Fn(usize) -> Vec<f64> + Sync, Finish: Fn(&[&[f64]]) -> String + Sync> Job for Separate<Run, Finish> {
    fn tasks(&self) -> usize {
        self.count
    }

    /// The count of tasks done, then each task's numbers in a place of their own.
    fn run(&self, task: usize) -> Tally {
        let mut sums = vec![0.0; 1 + task * self.width];
        sums[0] = 1.0;
        sums.extend((self.run)(task));
        sums.resize(1 + (task + 1) * self.width, 0.0);
        Tally(sums)
    }

    fn answer(&self, Tally(sums): &Tally) -> String {
        if sums.first().map_or(0, |&done| done as usize) < self.count {
            return "null".into();
        }
        (self.finish)(&sums.get(1..).unwrap_or_default().chunks(self.width).collect::<Vec<_>>())
    }
}

/// A number that may be missing travels as NaN, which adding zeros leaves alone.
pub fn present(number: f64) -> Option<f64> {
    (!number.is_nan()).then_some(number)
}
