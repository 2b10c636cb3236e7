//! A penalty as a function of the market's rate. A bill is this at today's rate, and a later
//! month's penalty is this at a simulated one.

use crate::math::at_least;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Charge {
    /// The most that is charged. Without a loss, it is the amount.
    pub cap: f64,
    /// The share of the loss that the cap does not limit.
    pub uncapped: f64,
    /// Whether the borrower is paid the lender's gain.
    pub may_be_negative: bool,
    pub loss: Option<Loss>,
    /// What is charged on top of a loss, even where that is nil.
    pub fee: f64,
    /// The least that is counted of the loss under the cap.
    pub least: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Loss {
    /// The interest lost on this share of the balance, if it is lent again at the market's rate plus `gap`.
    Interest { share: f64, gap: f64 },
    /// This much for a fall of 100 % in the market's rate below `nil_at`.
    Linear { per_fall: f64, nil_at: f64 },
}

impl Charge {
    pub const NONE: Self = Self::of(0.0);

    pub const fn of(amount: f64) -> Self {
        Self { cap: amount, uncapped: 0.0, may_be_negative: false, loss: None, fee: 0.0, least: f64::NEG_INFINITY }
    }

    pub const fn for_loss(loss: Loss) -> Self {
        Self { loss: Some(loss), ..Self::of(f64::INFINITY) }
    }

    pub fn capped(self, cap: f64) -> Self {
        Self { cap: self.cap.min(cap), ..self }
    }

    /// Whether a switch adds the charge to the new loan. It does so where the charge makes good a lender's loss or
    /// gain.
    pub fn joins_debt(&self) -> bool {
        self.is_for_interest() || self.may_be_negative
    }

    /// Whether the charge rests on the interest that the lender loses.
    pub fn is_for_interest(&self) -> bool {
        matches!(self.loss, Some(Loss::Interest { .. }))
    }

    /// Whether the charge is the price of bonds, which trade at the yield that new loans are priced on.
    pub fn is_bond_price(&self) -> bool {
        self.loss.is_some() && self.may_be_negative
    }

    /// By how much the rate that the lender compares with lies above the market's.
    pub fn comparison_gap(&self) -> f64 {
        if let Some(Loss::Interest { gap, .. }) = self.loss { gap } else { 0.0 }
    }

    /// The charge where `market` is the rate for the remaining term. `lost` gives the interest that the whole loan
    /// loses if it is lent again at a rate.
    #[inline]
    pub fn at(&self, market: f64, lost: impl FnOnce(f64) -> f64) -> f64 {
        if self.loss.is_none() { self.cap } else { self.for_loss_of(self.loss_at(market, lost)) }
    }

    /// The loss that the charge rests on, before any limit. It is negative where the lender gains.
    #[inline]
    pub fn loss_at(&self, market: f64, lost: impl FnOnce(f64) -> f64) -> f64 {
        match self.loss {
            None => 0.0,
            Some(Loss::Interest { share, gap }) => share * lost(market + gap),
            Some(Loss::Linear { per_fall, nil_at }) => per_fall * (nil_at - market),
        }
    }

    /// The losses at several of the market's rates, for a `lost` that is quicker at them all than at each.
    pub fn losses_at(&self, markets: &[f64], lost: impl FnOnce(&[f64]) -> Vec<f64>) -> Vec<f64> {
        let compared: Vec<f64> = markets.iter().map(|market| market + self.comparison_gap()).collect();
        let lost = if self.is_for_interest() { lost(&compared) } else { Vec::new() };
        markets.iter().enumerate().map(|(index, &market)| self.loss_at(market, |_| lost[index])).collect()
    }

    /// What is charged where the lender loses this much.
    #[inline]
    pub fn for_loss_of(&self, loss: f64) -> f64 {
        let loss = if loss > 0.0 || self.may_be_negative { loss } else { 0.0 };
        let limited = at_least(loss * (1.0 - self.uncapped), self.least);
        self.fee + loss * self.uncapped + if limited < self.cap { limited } else { self.cap }
    }

    /// The charge as it weighs against a saving that is counted at the end of the fix. The lender
    /// discounts its loss at the comparison rate, and the borrower carries it for `months` at
    /// `offer`. So where the two rates are equal, the loss cancels the saving exactly.
    pub fn financed(self, offer: f64, market: f64, months: i32) -> Self {
        let Some(Loss::Interest { share, gap }) = self.loss else { return self };
        let carried =
            if offer == market + gap { 1.0 } else { libm::pow((12.0 + offer) / (12.0 + market + gap), months.into()) };
        Self { loss: Some(Loss::Interest { share: share * carried, gap }), ..self }
    }

    /// The charge for a model that knows the saving but not the market's rate. `annuity` is what a yearly rate of 100 %
    /// on the remaining balances is worth.
    #[inline]
    pub fn on_saving(&self, saving: f64, contract_rate: f64, annuity: f64) -> f64 {
        let market = contract_rate - saving / annuity.max(0.01);
        self.at(market, |rate| saving + (market - rate) * annuity)
    }
}
