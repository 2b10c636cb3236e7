//! The whole stopping problem: the saving from a switch, and the rights of the loans that it leads to.

use super::{Valuation, repeated_option};
use crate::engine::Problem;
use crate::model::Dynamics;
use crate::refusal::Refusal;

impl Valuation<'_> {
    pub fn problem(&self) -> Result<Problem, Refusal> {
        self.problem_after(None)
    }

    /// The problem, reusing `known`: the same loan's problem at another margin, with that margin. Under an outlook that
    /// is the same at every level, the rights of later loans depend on the quote alone, and are taken from there.
    pub fn problem_after(&self, known: Option<(&Problem, f64)>) -> Result<Problem, Refusal> {
        let mut problem = self.single_use()?;
        // Under an implied model a new loan is worth par with its right, so that right adds nothing.
        let Dynamics::Forecast(forecast) = &self.quotes.model.dynamics else { return Ok(problem) };
        for (index, step) in problem.steps.iter_mut().enumerate() {
            if self.new_right(index) != 0.0 {
                step.add_exercise_value(self.new_right(index) * self.weight(index));
            }
        }
        if !self.request.setting.right_repeats() {
            return Ok(problem);
        }
        let known = known.filter(|_| forecast.is_additive());
        let moved =
            known.and_then(|(known, margin)| Some(known.repeated_option.as_ref()?.moved(margin - self.quotes.margin)));
        let repeated_option = moved.unwrap_or_else(|| repeated_option::solve(self, &**forecast, &problem));
        Ok(problem.with_repeated_option(repeated_option))
    }
}
