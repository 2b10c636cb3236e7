//! The follow-on loan as a function of its rate.

use crate::contract::annuity_share;
use crate::math::solve;

/// Beyond this a loan counts as never paid off.
const MOST_MONTHS: f64 = 1200.0;

#[derive(Clone, Copy)]
pub struct Annuity {
    pub amount: f64,
    /// Until it is paid off; `None` for interest-only.
    pub months: Option<i32>,
    pub fixed_months: i32,
}

impl Annuity {
    pub fn instalment(&self, rate: f64) -> f64 {
        self.amount * self.months.map_or(rate / 12.0, |months| annuity_share(rate, months))
    }

    /// Over the fix.
    pub fn interest(&self, rate: f64) -> f64 {
        let paying = self.months.map_or(self.fixed_months, |months| months.min(self.fixed_months));
        let instalment = self.instalment(rate);
        let left = match self.months {
            None => self.amount,
            Some(months) if months > paying => instalment / annuity_share(rate, months - paying),
            Some(_) => 0.0,
        };
        instalment * f64::from(paying) + left - self.amount
    }

    pub fn rate_for(&self, instalment: f64) -> Option<f64> {
        (self.instalment(0.0) <= instalment).then(|| solve(0.0, 1.0, |rate| self.instalment(rate) - instalment))
    }

    /// How long another instalment would take.
    pub fn months_at(&self, rate: f64, instalment: f64) -> Option<i32> {
        let (plain, monthly) = (self.amount / instalment, rate / 12.0);
        let months = if monthly == 0.0 { plain } else { -libm::log1p(-plain * monthly) / libm::log1p(monthly) };
        (months <= MOST_MONTHS).then(|| (months - 1e-4).ceil() as i32)
    }
}
