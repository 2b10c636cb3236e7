//! The one quote: what this borrower is offered, in any month and state of the market.
//!
//! `quote = max(floor, market rate + spread(length) + surcharge × max(0, months ahead − 6) + margin)`

use std::sync::Arc;

use super::Setting;
use crate::law::de;
use crate::market::Curve;
use crate::math::{at_least, bisect, normal_cdf, normal_quantile};
use crate::model::{Dynamics, Model, Process};
use crate::refusal::Refusal;

/// No loan ends later than this many months from today.
const MOST_MONTHS: i32 = 1100;
/// Lenders hold a rate for this many months without a surcharge.
const FREE_MONTHS: f64 = 6.0;
/// No lender is known to fix a rate more months ahead than this.
pub const MOST_FORWARD_MONTHS: i32 = 66;

/// The fix that a quote is for, in months.
#[derive(Clone, Copy, Debug)]
pub struct Tenor {
    /// The time from signing to the loan's start.
    pub ahead: f64,
    pub length: f64,
}

impl Tenor {
    /// A fix that starts when it is signed.
    pub fn spot(length: impl Into<f64>) -> Self {
        Self { ahead: 0.0, length: length.into() }
    }
}

/// The rates that one borrower is offered, under one model.
#[derive(Clone)]
pub struct Quotes {
    pub model: Model,
    pub floor: f64,
    /// By how much this borrower's offers lie above the market's average.
    pub margin: f64,
    /// What a forward loan adds to the rate for each month ahead, beyond `free_months`.
    pub surcharge: f64,
    pub free_months: f64,
    /// For how long the market has moved since it was last seen. It widens the range of a single later quote.
    pub unseen_months: f64,
    /// Today's ten-year rate.
    today: f64,
    spreads: Curve,
    /// An implied model's discount factors by month.
    discounts: Arc<[Discount]>,
}

#[derive(Clone, Copy)]
struct Discount {
    factor: f64,
    /// The sum of the factors up to this month.
    sum: f64,
}

impl Quotes {
    pub fn new(setting: &Setting) -> Result<Self, Refusal> {
        let (market, model) = (&setting.market, setting.outlook.fit(&setting.market)?);
        let (mut today, mut floor) = (market.rate, setting.assumptions.floor_pct / 100.0);
        let (mut discounts, mut sum) = (Vec::new(), 0.0);
        match &model.dynamics {
            Dynamics::Forecast(_) => today = market.positive_rate()?,
            Dynamics::Implied(model) => {
                market.check_mortgage_curve()?;
                floor = f64::NEG_INFINITY;
                discounts.extend((0..=MOST_MONTHS).map(|month| {
                    let factor = model.curve.discount(month);
                    sum += factor;
                    Discount { factor, sum }
                }))
            }
        }
        Ok(Self {
            model,
            floor,
            margin: setting.assumptions.margin().unwrap_or(0.0),
            surcharge: setting.country.fix_end.map_or(de::FORWARD_SURCHARGE, |usual| usual.forward_surcharge),
            free_months: FREE_MONTHS,
            unseen_months: 0.0,
            today,
            spreads: market.spreads.clone(),
            discounts: discounts.into(),
        })
    }

    pub fn with_margin(&self, margin: f64) -> Self {
        Self { margin, ..self.clone() }
    }

    /// These quotes with one length's spread for every length.
    pub fn all_as_for(&self, length: i32) -> Self {
        Self { spreads: Curve::flat(self.spread(length.into())), ..self.clone() }
    }

    /// The market's own quotes, against which an offer shows its margin.
    pub fn without_floor_or_margin(&self) -> Self {
        Self { floor: f64::NEG_INFINITY, ..self.with_margin(0.0) }
    }

    /// By how much banks' rate for a length lies above their ten-year rate.
    pub fn spread(&self, length: f64) -> f64 {
        self.spreads.rate(length / 12.0)
    }

    pub fn surcharge_for(&self, ahead: f64) -> f64 {
        self.surcharge * (ahead - self.free_months).max(0.0)
    }

    /// By how much the quote lies above the ten-year rate, unless it is at the floor.
    pub fn mark_up(&self, Tenor { ahead, length }: Tenor) -> f64 {
        self.spread(length) + self.surcharge_for(ahead) + self.margin
    }

    /// The quote at a ten-year rate.
    #[inline]
    pub fn at(&self, ten_year_rate: f64, mark_up: f64) -> f64 {
        at_least(ten_year_rate + mark_up, self.floor)
    }

    /// The quote `month` months from today. An implied model takes its spreads from its own curve.
    pub fn rate(&self, month: i32, tenor: Tenor, state: f64) -> f64 {
        match &self.model.dynamics {
            Dynamics::Forecast(forecast) => self.at(forecast.rate(state), self.mark_up(tenor)),
            Dynamics::Implied(model) => {
                let term = (tenor.length.round() as i32).clamp(1, MOST_MONTHS / 2);
                let month = month.clamp(0, MOST_MONTHS - term);
                let [start, end] = [month, month + term].map(|month| self.discounts[month as usize]);
                let forward = 12.0 * (start.factor - end.factor) / (end.sum - start.sum);
                let moved = state * model.loading(term) * 12.0 / f64::from(term);
                forward + moved + self.surcharge_for(tenor.ahead) + self.margin
            }
        }
    }

    pub fn state_today(&self) -> f64 {
        match &self.model.dynamics {
            Dynamics::Forecast(forecast) => forecast.state(self.today),
            Dynamics::Implied(_) => 0.0,
        }
    }

    pub fn today(&self, tenor: Tenor) -> f64 {
        self.rate(0, tenor, self.state_today())
    }

    /// The margin that an offer shows: its rate less today's quote without one.
    pub fn margin_of(&self, rate: f64, tenor: Tenor) -> f64 {
        rate - self.without_floor_or_margin().today(tenor)
    }

    /// The quote for a fix that starts at once, as it is expected `later` months after a month and a state.
    pub fn expected(&self, month: i32, state: f64, later: f64, length: f64) -> f64 {
        let tenor = Tenor::spot(length);
        match &self.model.dynamics {
            Dynamics::Forecast(forecast) => {
                self.at(forecast.expected(forecast.rate(state), later), self.mark_up(tenor))
            }
            Dynamics::Implied(model) => self.rate(month + later.round() as i32, tenor, state * model.decay(later)),
        }
    }

    /// The state at `steps` times a month apart, the first of them `lead` months from today.
    pub fn states(&self, lead: impl Into<f64>, steps: usize) -> Result<Process, Refusal> {
        match &self.model.dynamics {
            Dynamics::Forecast(forecast) => forecast.process(self.today, lead.into(), steps),
            Dynamics::Implied(model) => Ok(model.process(lead.into(), steps)),
        }
    }

    /// The mean and the standard deviation of the state in `month`.
    fn moments(&self, month: i32) -> Result<(f64, f64), Refusal> {
        Ok((self.states(month, 1)?.means[0], self.states(f64::from(month) + self.unseen_months, 1)?.std_dev(0)))
    }

    /// The quantile function of the quote for a fix that starts in `month`.
    pub fn quantiles(&self, month: i32, length: i32) -> Result<impl Fn(f64) -> f64, Refusal> {
        let (mean, std_dev) = self.moments(month)?;
        Ok(move |level| self.rate(month, Tenor::spot(length), mean + normal_quantile(level) * std_dev))
    }

    /// The state in which this rate is quoted for a fix that starts in `month`.
    pub fn state_for(&self, month: i32, length: i32, rate: f64) -> f64 {
        bisect(-20.0, 2.0, |state| self.rate(month, Tenor::spot(length), state) > rate)
    }

    /// The chance that the quote for a fix that starts in `month` lies above this rate.
    pub fn chance_above(&self, month: i32, length: i32, rate: f64) -> Result<f64, Refusal> {
        let (mean, std_dev) = self.moments(month)?;
        let gap = mean - self.state_for(month, length, rate);
        Ok(if std_dev > 0.0 { normal_cdf(gap / std_dev) } else { f64::from(u8::from(gap > 1e-9)) })
    }

    /// The expectation of a function of the quote for a fix that starts in `month`.
    pub fn mean_of(&self, month: i32, length: i32, of: impl Fn(f64) -> f64) -> Result<f64, Refusal> {
        const SLICES: u32 = 400;
        let quantile = self.quantiles(month, length)?;
        let sum: f64 = (0..SLICES).map(|slice| of(quantile((f64::from(slice) + 0.5) / f64::from(SLICES)))).sum();
        Ok(sum / f64::from(SLICES))
    }
}
