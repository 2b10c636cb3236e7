//! Turns a loan, a market and a model into the engines' stopping problem.

use super::request::{DiscountTo, RefinancingRates, Request, loan};
use super::{Reason, Refusal};
use crate::contract::Window;
use crate::engine::{Axis, Problem, Refinancing, Step};
use crate::market::Curve;
use crate::model::{ExpVasicek, Process};

/// The rates that a borrower is offered, given the model's state.
#[derive(Clone)]
pub struct Offers {
    pub model: ExpVasicek,
    today: f64,
    floor: f64,
    spreads: Curve,
}

impl Offers {
    pub fn new(setting: &super::request::Setting) -> Result<Self, Refusal> {
        let market = &setting.market;
        let model = setting.model.resolve(&market.history)?;
        if market.rate <= 0.0 {
            return Err(Reason::new("needs_rate", "is required, because the history ends at zero or less")
                .at("market.mortgage_rate_pct"));
        }
        Ok(Self {
            model,
            today: market.rate,
            floor: setting.assumptions.floor_pct / 100.0,
            spreads: match setting.assumptions.refinancing {
                RefinancingRates::Spreads => market.spreads.clone(),
                RefinancingRates::Curve => market.zero_curve.shifted(-market.zero_curve.rate(10.0)),
            },
        })
    }

    pub fn spread(&self, term_months: i32) -> f64 {
        self.spreads.rate(f64::from(term_months) / 12.0)
    }

    /// The rate for a loan of this term, where the log of the ten-year rate is `state`.
    pub fn rate(&self, term_months: i32, state: f64) -> f64 {
        (libm::exp(state) + self.spread(term_months)).max(self.floor)
    }

    /// The state in these months from today.
    pub fn process(&self, months: std::ops::RangeInclusive<i32>) -> Result<Process, Refusal> {
        let process = self.model.process(self.today, months);
        if process.means.iter().any(|mean| !(-12.0..=0.0).contains(mean)) {
            return Err(Reason::new(
                "runaway",
                "sends rates above 100 % or all but to zero; the long-run rate is exp(alpha / beta)",
            )
            .at("model.alpha"));
        }
        Ok(process)
    }
}

/// A loan whose right can still be used, under a model.
pub struct Valuation {
    pub window: Window,
    pub offers: Offers,
    /// The month of the last instalment.
    end: i32,
}

impl Valuation {
    pub fn new(request: &Request, window: Window) -> Result<Self, Refusal> {
        loan::check_near(&request.loan, request.setting.as_of)?;
        Ok(Self { window, offers: Offers::new(&request.setting)?, end: request.schedule.end() })
    }

    /// The months that a new loan would run after notice in `month`.
    pub fn term(&self, month: i32) -> i32 {
        self.end - self.window.notice_months - month
    }

    pub fn problem(&self, Request { loan, schedule, setting }: &Request) -> Result<Problem, Refusal> {
        let Self { window, offers, .. } = self;
        let (assumptions, curve) = (&setting.assumptions, &setting.market.zero_curve);
        let process = offers.process(window.first - window.now..=window.last - window.now)?;
        // The rule must be found around the contract rate, however far off today's rate is.
        let at_par = libm::log(loan.rate.max(0.001) - offers.spread(self.term(window.first)).min(0.0));
        let spread = process.deviation(process.means.len() - 1);
        let axis = Axis::new(&process, [at_par - 3.0, at_par + 0.7 + 3.0 * spread]);
        let ten_year_rates: Vec<f64> = axis.states().map(|state| libm::exp(state.min(0.0))).collect();

        let refinancing = Refinancing::new(schedule, loan.rate, *window, curve);
        let steps = window.months().zip(refinancing.tabulate(offers.floor)).map(|(month, gross)| {
            let (wait, spread) = (month - window.now, offers.spread(self.term(month)));
            let saving = |rate: f64| gross(rate.max(offers.floor)) - assumptions.switching_cost;
            let survival = assumptions.survival(wait);
            let discount = if assumptions.discount_to == DiscountTo::Today { curve.discount(wait) } else { 1.0 };
            let savings = ten_year_rates.iter().map(|rate| saving(rate + spread)).collect();
            let enough = if assumptions.floor_trigger > 0.0 {
                saving(offers.floor) - assumptions.floor_trigger
            } else {
                f64::INFINITY
            };
            Step::new(savings, discount, survival, refinancing.balance((month - window.first) as usize), enough)
        });
        Ok(Problem { steps: steps.collect(), process, axis })
    }
}
