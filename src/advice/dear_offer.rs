//! An offer well above the market, which may not be the best to be had.

use super::verdict::{Kind, Step, Verdict};
use crate::calendar::Day;
use crate::refusal::Refusal;
use crate::valuation::{Request, Setting};

/// An offer this many points above the market is worth shopping around for.
const DEAR_MARGIN_PCT: f64 = 0.5;

/// Whether an offer that shows this margin is worth shopping around for. A margin that the request states is accepted.
pub(super) fn is_dear(setting: &Setting, offer_margin_pct: Option<f64>) -> bool {
    let accepted = setting.assumptions.margin_pct.unwrap_or(0.0).max(0.0);
    setting.doubts_offer() && offer_margin_pct.is_some_and(|shown| shown - accepted >= DEAR_MARGIN_PCT)
}

impl Verdict {
    /// Marks the offer as dear, so that other offers come before accepting it. `judge` gives the verdict on a request,
    /// and is asked what holds if no better offer is to be had.
    pub(super) fn with_dear_offer(
        self,
        request: &Request,
        judge: impl Fn(&Request) -> Result<Self, Refusal>,
    ) -> Result<Self, Refusal> {
        let if_best = judge(&request.under(request.setting.with_best_offer()))?.kind;
        let accepting = self.next_step.filter(|step| matches!(step.kind, Step::SignOffer | Step::GiveNotice));
        let verdict = accepting.map_or(self, |step| self.then(Step::GetOffers, step.date));
        Ok(Self { is_offer_dear: true, if_best: if_best.differs_from(self.kind).then_some(if_best), ..verdict })
    }

    /// Keeps an offer that is turned down from putting off what the verdict without it asks for.
    pub(super) fn no_later_than(self, at_market: Self, today: Day) -> Self {
        let Some((own, other)) = self.next_step.zip(at_market.next_step) else { return self };
        let next_look = other.date.max(today.plus_months(1));
        match at_market.kind {
            Kind::SignForward | Kind::SignForLimit => at_market,
            Kind::FixForLimit => self.then(Step::GetOffers, today),
            Kind::CheckRate => self,
            _ if next_look < own.date => self.then(Step::CheckRates, next_look),
            _ => self,
        }
    }
}
