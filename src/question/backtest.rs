//! How would each way of using the right have done on the real rates?

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::context::{Context, Question};
use super::job::{Prepared, in_tasks};
use super::request::assumptions::AssumptionsSpec;
use super::request::path;
use super::request::setting::{PERSONAL, SettingSpec};
use crate::advice::replay::{Savings, loans_to_replay, replay};
use crate::calendar::{Day, Month};
use crate::contract::Loan;
use crate::math::percent;
use crate::refusal::Reason;
use crate::valuation::Request;

#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct BacktestRequest {
    pub as_of: Option<Day>,
    #[serde(default)]
    pub assumptions: AssumptionsSpec,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    pub mean: Savings,
    /// The number of loans for which the optimal rule saved more than the paper's threshold.
    pub optimal_beat_threshold: usize,
    pub threshold_beat_optimal: usize,
    pub loans: Vec<Replay>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Replay {
    pub paid_out: Month,
    pub rate_pct: f64,
    pub savings: Savings,
}

impl Question for BacktestRequest {
    type Answer = Answer;
    const USES_MARKET: bool = false;

    fn prepare(&self, context: &Context) -> Prepared<Answer> {
        let spec: SettingSpec =
            SettingSpec { as_of: self.as_of, assumptions: self.assumptions.clone(), ..<_>::default() };
        let mut setting = spec.resolve(context)?;
        context.ignore(PERSONAL);
        setting.assumptions = setting.assumptions.impersonal();
        let loans = loans_to_replay(setting.as_of.month(), context.snapshot);
        if loans.is_empty() {
            let reason = Reason::new("no_loans", "leaves no 15-year loan in the data whose window is over");
            return Err(reason.at(path!(Self: as_of)));
        }
        let (count, snapshot) = (loans.len(), context.snapshot.clone());
        let run = move |task: usize| {
            let (paid_out, rate) = loans[task];
            let savings = replay(Request::new(Loan::standard(rate, paid_out.day(15)), setting.clone()), &snapshot);
            Replay { paid_out, rate_pct: percent(rate), savings }
        };
        in_tasks(count, run, |loans| Some(Answer::new(loans)))
    }
}

impl Answer {
    fn new(mut loans: Vec<Replay>) -> Self {
        let mean = Savings::mean(&loans.iter().map(|loan| loan.savings).collect::<Vec<_>>());
        loans.iter_mut().for_each(|loan| loan.savings = Savings::mean(&[loan.savings]));
        Self {
            mean,
            optimal_beat_threshold: loans.iter().filter(|loan| loan.savings.optimal > loan.savings.threshold).count(),
            threshold_beat_optimal: loans.iter().filter(|loan| loan.savings.optimal < loan.savings.threshold).count(),
            loans,
        }
    }
}
