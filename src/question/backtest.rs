//! How would each way of using the right have done on the real rates?

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::json::Fields;
use super::tasks::in_tasks;
use super::{Prepared, to_json};
use crate::advice::replay::{LAST_NOTICE, replay};
use crate::calendar::Month;
use crate::contract::Loan;
use crate::market::{Snapshot, nominal};
use crate::math::{euros, mean, percent};
use crate::valuation::{Request, Setting};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    pub mean: Savings,
    /// Loans for which the optimal rule saved more, and less, than the paper's threshold.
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

/// For EUR 100,000, valued on the first day of notice.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Savings {
    pub never: f64,
    pub first_chance: f64,
    pub threshold: f64,
    pub optimal: f64,
    pub hindsight: f64,
}

impl Savings {
    fn new(of: impl Fn(usize) -> f64) -> Self {
        let [first_chance, threshold, optimal, hindsight] = [0, 1, 2, 3].map(|index| euros(of(index)));
        Self { never: 0.0, first_chance, threshold, optimal, hindsight }
    }
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    fields.only(&["question version as_of assumptions"])?;
    let mut setting = Setting::read(fields, "", snapshot)?;
    fields.ignore(super::request::PERSONAL);
    setting.assumptions = setting.assumptions.impersonal();
    // Before 2003 the series are estimates made afterwards.
    let first = Month::new(2003, 1)
        .into_iter()
        .chain([snapshot.de_over_10y.first, snapshot.de_1_to_5y.first, snapshot.de_5_to_10y.first])
        .max();
    let last =
        setting.as_of.month().min(snapshot.de_1_to_5y.last()).min(snapshot.de_5_to_10y.last()).plus(-LAST_NOTICE);
    let loans: Vec<(Month, f64)> = snapshot
        .de_over_10y
        .months()
        .filter(|&(month, _)| Some(month) >= first && month <= last)
        .map(|(month, rate)| (month, nominal(rate)))
        .collect();
    if loans.is_empty() {
        return Err(
            super::Reason::new("no_loans", "leaves no 15-year loan in the data whose window is over").at("as_of")
        );
    }
    let (snapshot, terms) = (snapshot.clone(), loans.clone());
    let run = move |task: usize| {
        replay(Request::new(Loan::standard(terms[task].1, terms[task].0.day(15)), setting.clone()), &snapshot)
    };
    in_tasks(loans.len(), 4, run, move |parts| {
        let replay = |(&(paid_out, rate), part): (&(Month, f64), &&[f64])| Replay {
            paid_out,
            rate_pct: percent(rate),
            savings: Savings::new(|index| part[index]),
        };
        let loans: Vec<Replay> = loans.iter().zip(parts).map(replay).collect();
        to_json(&Answer {
            mean: Savings::new(|index| mean(&parts.iter().map(|part| part[index]).collect::<Vec<_>>())),
            optimal_beat_threshold: loans.iter().filter(|loan| loan.savings.optimal > loan.savings.threshold).count(),
            threshold_beat_optimal: loans.iter().filter(|loan| loan.savings.optimal < loan.savings.threshold).count(),
            loans,
        })
    })
}
