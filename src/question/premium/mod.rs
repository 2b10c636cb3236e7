//! What premium is fair for a loan without a penalty, and what does the lender risk?

mod request;
pub mod sensitivity;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::json::{Fields, Json};
use super::{Job, Prepared, to_json};
use crate::engine::Tally;
use crate::engine::premium::{Grid, Plan, Restriction};
use crate::market::Snapshot;
use crate::math::{euros, percent, round};
use crate::model::CirVasicek;
use crate::valuation::Request;
pub use request::Parameters;
use request::{PremiumRequest, is_usable};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    pub fair_premium_bp: f64,
    pub std_error_bp: f64,
    pub differential_bp: f64,
    /// These and the histograms are at `premium_bp` where it is given.
    pub expected_profit_pct: f64,
    pub expected_shortfall_pct: f64,
    pub years_to_refinance: f64,
    pub refinancing_chance_pct: f64,
    pub optimal_premium_bp: f64,
    pub underpricing_bp: f64,
    pub borrower: Borrower,
    pub model: Parameters,
    /// From the history, and whether it describes rates that revert.
    pub estimate: Option<Parameters>,
    pub estimate_is_usable: bool,
    pub paths: usize,
    pub profit_histogram: Vec<Bar>,
    pub year_histogram: Vec<Bar>,
    pub boundary: Vec<Boundary>,
}

/// To a borrower who acts optimally, after tax and costs.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Borrower {
    pub value: f64,
    /// Of the right that the regular loan has anyway.
    pub usual_right_value: f64,
    pub break_even_bp: f64,
    pub surcharge_cost: Option<f64>,
    pub is_worth_it: Option<bool>,
}

/// One percent of profit, or one year, from `from` on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Bar {
    pub from: f64,
    pub chance_pct: f64,
}

/// Market rates at or below which the borrower refinances.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Boundary {
    pub month: usize,
    pub ellipse_pct: Option<f64>,
    pub optimal_pct: Option<f64>,
}

fn basis_points(rate: f64) -> f64 {
    round(1e4 * rate, 3)
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let parts = PremiumRequest::parts(fields, snapshot)?;
    parts.answer(parts.repay_first, &|_, part| premium(PremiumRequest::read(fields, part)?), |totals| {
        totals.sum("borrower.value borrower.usual_right_value borrower.surcharge_cost");
        totals.mean(
            "fair_premium_bp std_error_bp expected_profit_pct expected_shortfall_pct optimal_premium_bp underpricing_bp borrower.break_even_bp",
        );
        let gain = totals.number("borrower.value") - totals.number("borrower.usual_right_value");
        let is_worth_it = totals.whole.at("borrower.surcharge_cost").number().map(|cost| cost <= gain.max(0.0));
        totals.whole.put("borrower.is_worth_it", Json::of(&is_worth_it));
    })
}

fn premium(PremiumRequest { request, scenario, differential, charged }: PremiumRequest) -> Prepared {
    let Request { loan, schedule, setting, .. } = &request;
    let pilot = scenario.pilot(differential, setting.sampling.seed);
    let (grid, priced, amount) = (Grid::new(&scenario), scenario.product.at(pilot.premium), loan.amount.euros());
    let optimum = grid.solve(&priced, &Restriction::FREE);
    let (value, optimal) = (optimum.value, &optimum.boundary);

    let usual = request.window().map_or(0.0, |window| {
        let (regular, lag) = (scenario.product.at(0.0), window.notice_months.max(1));
        let annuity = |month: i32| {
            amount * regular.annuity(((month + lag) as usize).min(optimal.len())) / regular.discount(month as usize)
        };
        let charges: Vec<_> =
            (0..schedule.end()).map(|month| (request.charge(month + lag, None), annuity(month))).collect();
        let penalty = |month: usize, saving: f64| {
            let (charge, annuity) = charges[month];
            charge.on_saving(amount * saving, loan.rate, annuity) / amount
        };
        grid.solve(&regular, &Restriction { first: window.first.max(1) as usize, lag: lag as usize, penalty: &penalty })
            .value
    });
    let per_point = (1.0 - scenario.product.tax_relief) * priced.annuity(0);
    let break_even = ((value - usual) / per_point).max(0.0);
    let ellipse = scenario.ellipse(&priced, pilot.differential);
    let boundary = |month: usize| Boundary {
        month,
        ellipse_pct: ellipse[month].map(|[threshold, _]| percent(threshold)),
        optimal_pct: optimal[month].map(percent),
    };
    let estimate = CirVasicek::estimate(&setting.market.history);
    let known = Known {
        borrower: Borrower {
            value: euros(amount * value),
            usual_right_value: euros(amount * usual),
            break_even_bp: basis_points(break_even),
            surcharge_cost: charged.map(|surcharge| euros(amount * surcharge * per_point)),
            is_worth_it: charged.map(|surcharge| surcharge <= break_even),
        },
        boundary: (1..optimal.len() - 1).step_by(optimal.len().div_ceil(120)).map(boundary).collect(),
        differential: pilot.differential,
        estimate,
    };
    let rough = value / per_point;
    Ok(Box::new(PremiumJob {
        known,
        plan: Plan::new(scenario, pilot, charged, setting.sampling).with_optimum(rough, optimum),
    }))
}

/// All that needs no simulation.
struct Known {
    borrower: Borrower,
    boundary: Vec<Boundary>,
    differential: f64,
    estimate: Option<CirVasicek>,
}

struct PremiumJob {
    known: Known,
    plan: Plan,
}

impl Job for PremiumJob {
    fn tasks(&self) -> usize {
        self.plan.tasks()
    }

    fn run(&self, task: usize) -> Tally {
        self.plan.run(task)
    }

    fn answer(&self, tally: &Tally) -> String {
        let (found, known) = (self.plan.findings(tally), &self.known);
        to_json(&Answer {
            fair_premium_bp: basis_points(found.premium.mean),
            std_error_bp: basis_points(found.premium.std_error),
            differential_bp: basis_points(known.differential),
            expected_profit_pct: percent(found.profit),
            expected_shortfall_pct: percent(found.shortfall),
            years_to_refinance: round(found.months_to_refinance / 12.0, 2),
            refinancing_chance_pct: percent(found.chance_by_year.iter().sum()),
            optimal_premium_bp: basis_points(found.optimal_premium.mean),
            underpricing_bp: basis_points(found.optimal_premium.mean - found.premium.mean),
            borrower: known.borrower,
            model: Parameters::new(self.plan.scenario.model),
            estimate: known.estimate.map(Parameters::new),
            estimate_is_usable: known.estimate.as_ref().is_some_and(is_usable),
            paths: tally.paths(),
            profit_histogram: found
                .chance_by_profit
                .iter()
                .map(|bar| Bar { from: percent(bar.from), chance_pct: percent(bar.chance) })
                .collect(),
            year_histogram: (0..)
                .zip(&found.chance_by_year)
                .map(|(year, &chance)| Bar { from: f64::from(year), chance_pct: percent(chance) })
                .collect(),
            boundary: known.boundary.clone(),
        })
    }
}
