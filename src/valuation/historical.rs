//! Wosnitza's valuation: a ten-year rate as history suggests, and today's curve for discounting.

use std::ops::RangeInclusive;

use super::{Pricing, Valuation};
use crate::engine::{Axis, Problem, Step};
use crate::market::Curve;
use crate::model::Model;
use crate::model::{ExpVasicek, Process};
use crate::refusal::{Reason, Refusal};
use crate::valuation::{DiscountTo, RefinancingRates, Request, Setting};

/// The rates that a borrower is offered, where the state is the log of the ten-year rate.
#[derive(Clone)]
pub struct Offers {
    pub model: ExpVasicek,
    today: f64,
    floor: f64,
    spreads: Curve,
}

impl Offers {
    pub fn new(setting: &Setting) -> Result<Self, Refusal> {
        let Model::ExpVasicek(model) = setting.model.resolve(&setting.market)? else {
            return Err(Reason::new("shape", "must be {}").with(&"exp_vasicek for this question").at("model.type"));
        };
        Self::under(model, setting)
    }

    pub(super) fn under(model: ExpVasicek, setting: &Setting) -> Result<Self, Refusal> {
        let market = &setting.market;
        Ok(Self {
            model,
            today: market.positive_rate()?,
            floor: setting.assumptions.floor_pct / 100.0,
            spreads: match setting.assumptions.refinancing {
                RefinancingRates::Spreads => market.spreads.clone(),
                RefinancingRates::Curve => market.zero_curve.shifted(-market.zero_curve.rate(10.0)),
            },
        })
    }

    fn spread(&self, term_months: i32) -> f64 {
        self.spreads.rate(f64::from(term_months) / 12.0)
    }

    pub fn rate(&self, term_months: i32, state: f64) -> f64 {
        (libm::exp(state.min(0.0)) + self.spread(term_months)).max(self.floor)
    }

    /// The state in these months from today.
    pub fn states(&self, months: RangeInclusive<i32>) -> Result<Process, Refusal> {
        let process = self.model.process(self.today, months);
        if process.means.iter().any(|mean| !(-12.0..=0.0).contains(mean)) {
            let message = "sends rates above 100 % or all but to zero; the long-run rate is exp(alpha / beta)";
            return Err(Reason::new("runaway", message).at("model.alpha"));
        }
        Ok(process)
    }
}

impl Pricing for Offers {
    fn process(&self, months: RangeInclusive<i32>) -> Result<Process, Refusal> {
        self.states(months)
    }

    fn problem(&self, valuation: &Valuation, process: Process) -> Problem {
        let Valuation { request: Request { loan, setting, .. }, window, refinancing, .. } = valuation;
        let (assumptions, curve) = (&setting.assumptions, &setting.market.zero_curve);
        // The rule must be found around the contract rate, however far off today's rate is.
        let at_par = libm::log(loan.rate.max(0.001) - self.spread(valuation.term(window.first)).min(0.0));
        let axis = Axis::new(&process, [at_par - 3.0, at_par + 0.7 + 3.0 * process.deviation(process.means.len() - 1)]);
        let ten_year_rates: Vec<f64> = axis.states().map(|state| libm::exp(state.min(0.0))).collect();

        let steps = window.months().zip(refinancing.tabulate(self.floor)).map(|(month, gross)| {
            let (wait, spread) = (month - window.now, self.spread(valuation.term(month)));
            let net = valuation.net(month);
            let saving = |rate: f64| net(gross(rate.max(self.floor)));
            let discount = if assumptions.discount_to == DiscountTo::Today { curve.discount(wait) } else { 1.0 };
            let savings = ten_year_rates.iter().map(|rate| saving(rate + spread)).collect();
            let enough = if assumptions.floor_trigger > 0.0 {
                saving(self.floor) - assumptions.floor_trigger
            } else {
                f64::INFINITY
            };
            Step::new(
                savings,
                discount,
                assumptions.survival(wait),
                refinancing.balance((month - window.first) as usize),
                enough,
            )
        });
        Problem { steps: steps.collect(), process, axis }
    }

    fn offer(&self, valuation: &Valuation, month: i32, state: f64) -> f64 {
        self.rate(valuation.term(month), state)
    }

    fn first_saving(&self, valuation: &Valuation, rate: f64) -> f64 {
        valuation.refinancing.saving(0, rate)
    }
}
