//! Sets a valuation up, and chooses between the two kinds of model wherever they price differently.

use std::cell::OnceCell;
use std::rc::Rc;

use super::ledger::Yardstick;
use super::plans::Plans;
use super::steps::{Shared, Valuation};
use super::timeline::{FirstSwitch, Timeline};
use super::{Offer, Quotes, Request, historical, implied};
use crate::contract::Window;
use crate::engine::Problem;
use crate::model::Dynamics;
use crate::refusal::Refusal;

impl<'a> Valuation<'a> {
    pub fn new(request: &'a Request, window: Window, offer: Offer) -> Result<Self, Refusal> {
        request.check_near()?;
        Ok(Self::with_quotes(request, window, offer, &Quotes::new(&request.setting)?))
    }

    /// A valuation with quotes that are already fitted, for another loan or right in the same setting.
    pub fn with_quotes(request: &'a Request, window: Window, offer: Offer, quotes: &Quotes) -> Self {
        let (setting, timeline) = (&request.setting, Timeline::new(request, window));
        let plans = Plans::new(request, timeline.first.starts, offer.months);
        let yardsticks = [0, 1].map(|step| {
            let lead = f64::from(window.notice_months) - timeline.opening(step).starts.fraction;
            Yardstick::new(&setting.market.zero_curve, setting.borrower(), lead, plans.months())
        });
        let mut valuation = Self {
            request,
            window,
            timeline,
            offer,
            rate: 0.0,
            quotes: quotes.with_margin(setting.assumptions.margin().unwrap_or(0.0)),
            first: FirstSwitch::new(request, window, timeline.first),
            highest_new_rate: 0.0,
            precision: setting.precision,
            shared: Rc::new(Shared {
                plans,
                highest_rate: request.highest_rate(),
                yardsticks,
                charges: OnceCell::new(),
                new_rights: OnceCell::new(),
            }),
        };
        if !setting.country.standard_terms.is_empty() {
            // Each refinance starts its term afresh, so no later one gets the lower rate of a shorter loan.
            valuation.quotes = valuation.quotes.all_as_for(valuation.term(0));
        }
        valuation.rate = valuation.quote_today(&valuation.quotes);
        let Some(rate) = offer.rate else { return valuation };
        let quotes = valuation.quotes.with_margin(setting.lasting_margin(valuation.margin_of(rate)));
        Self { rate, quotes, ..valuation }
    }

    /// The margin that an offer at this rate shows: its rate less today's quote without one.
    fn margin_of(&self, rate: f64) -> f64 {
        rate - self.quote_today(&self.quotes.without_floor_or_margin())
    }

    /// The margin that the offer in hand shows, whether or not it lasts.
    pub fn offer_margin(&self) -> Option<f64> {
        self.offer.rate.map(|rate| self.margin_of(rate))
    }

    /// This valuation if the best offer to be had were at this rate. That sets the margin, unless the request does.
    pub fn offered(&self, rate: f64) -> Self {
        let margin = self.request.setting.assumptions.margin().unwrap_or_else(|| self.margin_of(rate));
        Self { rate, quotes: self.quotes.with_margin(margin), ..self.clone() }
    }

    pub(super) fn quote_today(&self, quotes: &Quotes) -> f64 {
        match &quotes.model.dynamics {
            Dynamics::Forecast(_) => quotes.today(self.offered_tenor()),
            // Against a penalty that is worked out from banks' rate, another source's rate would show as a gain.
            Dynamics::Implied(_) if self.first.charge.loss.is_some() && self.wait() == 0 => {
                self.first.market_rate + implied::for_length(self, 0) + quotes.margin
            }
            Dynamics::Implied(model) => implied::market_rate(self, model, 0, 0.0) + quotes.margin,
        }
    }

    /// The rate of the new loan that a notice at a step leads to. It rises with the state.
    pub fn quote(&self, step: usize, state: f64) -> f64 {
        match &self.quotes.model.dynamics {
            Dynamics::Forecast(_) => self.quotes.rate(0, self.tenor(step), state),
            Dynamics::Implied(model) => implied::market_rate(self, model, step, state) + self.quotes.margin,
        }
    }

    /// The stopping problem for one switch, without the rights of new loans.
    pub fn single_use(&self) -> Result<Problem, Refusal> {
        let process = self.process()?;
        Ok(match &self.quotes.model.dynamics {
            Dynamics::Forecast(forecast) => historical::problem(self, &**forecast, process),
            Dynamics::Implied(model) => implied::problem(self, model, process),
        })
    }
}
