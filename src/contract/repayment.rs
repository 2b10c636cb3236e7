use super::{Cents, annuity_share};

/// How a loan amortises, with the amount that stays the same from one due date to the next.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Repayment {
    Annuity {
        instalment: Cents,
    },
    /// An interest-only loan is linear with no principal.
    Linear {
        principal: Cents,
    },
}

impl Repayment {
    /// The repayment that keeps the term when the balance falls to this share of itself.
    pub fn scaled(self, share: f64) -> Self {
        let scale = |amount: Cents| Cents((amount.0 as f64 * share).ceil() as i64);
        match self {
            Self::Annuity { instalment } => Self::Annuity { instalment: scale(instalment) },
            Self::Linear { principal } => Self::Linear { principal: scale(principal) },
        }
    }

    /// The annuity that pays off `amount` in `months`, with an instalment every `period` months.
    pub fn annuity_over(amount: Cents, rate: f64, months: i32, period: i32) -> Self {
        let (rate, months) = (rate * f64::from(period), (months / period).max(1));
        let instalment = Cents::from_euros(amount.euros() * annuity_share(rate, months)).max(amount.monthly(rate));
        Self::Annuity { instalment }
    }
}
