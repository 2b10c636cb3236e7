//! An offer above the market, which may not be the best to be had.

use super::verdict::{Kind, Step, Verdict};
use crate::calendar::Day;
use crate::refusal::Refusal;
use crate::valuation::{Request, Setting};

/// An offer this many points above the market is worth shopping around for, even if it pays.
const DEAR_MARGIN_PCT: f64 = 0.5;

/// How an offer in hand compares with the market.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Price {
    /// There is no offer, or no reason to expect a better one.
    Fair,
    /// Others may do better, which matters unless this offer pays as it stands.
    AboveMarket,
    /// Other offers come before accepting this one.
    Dear,
}

impl Price {
    /// The price of an offer that shows this margin. A margin that the request states is accepted.
    pub fn of(offer_margin_pct: Option<f64>, setting: &Setting) -> Self {
        let Some(shown) = offer_margin_pct.filter(|_| setting.doubts_offer()) else { return Self::Fair };
        match shown - setting.assumptions.margin_pct.unwrap_or(0.0).max(0.0) {
            DEAR_MARGIN_PCT.. => Self::Dear,
            excess if excess > 0.0 && setting.doubts_margin() => Self::AboveMarket,
            _ => Self::Fair,
        }
    }

    pub fn is_dear(self) -> bool {
        self == Self::Dear
    }
}

impl Verdict {
    /// Keeps an offer's margin from putting off what the verdict without it asks for, and from calling for a limit's
    /// protection by itself.
    pub(super) fn in_step_with(self, at_market: Self, today: Day) -> Self {
        let Some((own, other)) = self.next_step.zip(at_market.next_step) else { return self };
        let next_look = other.date.max(today.plus_months(1));
        match at_market.kind {
            kind if kind.is_idle() && self.kind.is_for_limit() => Self { is_close: false, ..at_market },
            _ if self.kind.locks_rate() => self,
            kind if kind.locks_rate() => at_market,
            Kind::CheckRate => self,
            _ if next_look < own.date => self.then(Step::CheckRates, next_look),
            _ => self,
        }
    }

    /// Adds what holds if no better offer is to be had, where the offer is dear or this verdict has replaced its `own`.
    /// Other offers then come before accepting it. `judge` gives the verdict on the offer under another request.
    pub(super) fn or_if_best(
        self,
        own: Kind,
        price: Price,
        request: &Request,
        judge: impl Fn(&Request) -> Result<Self, Refusal>,
    ) -> Result<Self, Refusal> {
        if !price.is_dear() && !self.kind.differs_from(own) {
            return Ok(self);
        }
        let best = judge(&request.under(request.setting.with_best_offer()))?;
        let accepts = self.next_step.is_some_and(|step| matches!(step.kind, Step::SignOffer | Step::GiveNotice));
        let verdict = if accepts || best.is_due() { self.then(Step::GetOffers, request.setting.as_of) } else { self };
        let if_best = best.kind.differs_from(self.kind).then_some(best.kind);
        Ok(Self { is_offer_dear: price.is_dear(), if_best, ..verdict })
    }
}
