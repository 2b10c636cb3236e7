//! The fair premium for a loan without a penalty, the lender's risk, and what the borrower gains (Caspari 2018).

mod answer;
mod case;
pub mod sensitivity;

use crate::engine::Tally;
use crate::engine::premium::{Grid, Plan, Restriction};
use crate::math::{euros, percent, round};
use crate::model::CirVasicek;
use crate::valuation::Request;
use answer::basis_points;
pub use answer::{Bar, Borrower, Boundary, Figures, Parameters};
pub use case::{Case, Inputs, as_new};

/// How many basis points cheaper a loan is in the thesis, for each remaining term up to so many years.
#[cfg(feature = "form")]
pub const THESIS_TERM_DISCOUNTS_BP: [[f64; 2]; 5] =
    [[10.0, 100.0], [15.0, 60.0], [20.0, 30.0], [25.0, 15.0], [30.0, 5.0]];

/// The simulation of a case, with all that is known without it.
pub struct Premium {
    plan: Plan,
    borrower: Borrower,
    boundary: Vec<Boundary>,
    differential: f64,
    estimate: Option<CirVasicek>,
}

impl Premium {
    pub fn new(Case { request, scenario, differential, charged }: Case) -> Self {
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
            grid.solve(
                &regular,
                &Restriction { first: window.first.max(1) as usize, lag: lag as usize, penalty: &penalty },
            )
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
        Self {
            borrower: Borrower {
                value: euros(amount * value),
                usual_right_value: euros(amount * usual),
                break_even_bp: basis_points(break_even),
                surcharge_cost: charged.map(|surcharge| euros(amount * surcharge * per_point)),
                is_worth_it: charged.map(|surcharge| surcharge <= break_even),
            },
            boundary: (1..optimal.len() - 1).step_by(optimal.len().div_ceil(120)).map(boundary).collect(),
            differential: pilot.differential,
            estimate: CirVasicek::estimate(&setting.market.history),
            plan: Plan::new(scenario, pilot, charged, setting.sampling).with_optimum(value / per_point, optimum),
        }
    }

    pub fn tasks(&self) -> usize {
        self.plan.tasks()
    }

    pub fn run(&self, task: usize) -> Tally {
        self.plan.run(task)
    }

    pub fn figures(&self, tally: &Tally) -> Figures {
        let found = self.plan.findings(tally);
        Figures {
            fair_premium_bp: basis_points(found.premium.mean),
            std_error_bp: basis_points(found.premium.std_error),
            differential_bp: basis_points(self.differential),
            expected_profit_pct: percent(found.profit),
            expected_shortfall_pct: percent(found.shortfall),
            years_to_refinance: round(found.months_to_refinance / 12.0, 2),
            refinancing_chance_pct: percent(found.chance_by_year.iter().sum()),
            optimal_premium_bp: basis_points(found.optimal_premium.mean),
            underpricing_bp: basis_points(found.optimal_premium.mean - found.premium.mean),
            borrower: self.borrower,
            model: Parameters::new(self.plan.scenario.model),
            estimate: self.estimate.map(Parameters::new),
            estimate_is_usable: self.estimate.as_ref().is_some_and(CirVasicek::is_plausible),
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
            boundary: self.boundary.clone(),
        }
    }
}
