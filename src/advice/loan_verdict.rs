//! The verdict on a loan as a whole: its notice, a switch, or the end of its fix, whichever comes first.

use super::dear_offer::Price;
use super::follow_on::{self, Wishes};
use super::switch::{Action, Cash, Decision, is_near, loses_by_right, weigh};
use super::variable;
use super::verdict::{Kind, Step, URGENT_MONTHS, Verdict, is_small, needs_follow_on, rests_on_stale_rate};
use crate::contract::NoticeState;
use crate::law::Cause;
use crate::refusal::Refusal;
use crate::valuation::{Offer, Request};

/// From about this many months ahead, the end of the fix can be planned for.
const PLANNING_MONTHS: i32 = 60;

impl Verdict {
    /// The verdict on a loan as a whole, with what it would be if an offer off the market were read otherwise.
    pub fn on_loan(request: &Request, offer: Offer, decision: &Decision) -> Result<Self, Refusal> {
        let mut verdict = Self::on_decision(request, offer, decision)?;
        if verdict.needs_current_rate(request, offer, decision) {
            let is_urgent = needs_follow_on(request, URGENT_MONTHS);
            return Ok(Self { is_urgent, ..verdict.ask_for_rate(&request.setting) });
        }
        let judge = |other: &Request| Self::on_decision(other, offer, &weigh(other, offer)?);
        let price = Price::of(decision.offer_margin_pct, &request.setting);
        if price != Price::Fair {
            let revised = verdict.beside_market(request, offer, decision, price)?;
            verdict = revised.or_if_best(verdict.kind, price, request, judge)?;
        }
        if let Some(averaging) = decision.averaging.filter(|_| request.setting.leaving.averaging.is_some()) {
            let best = averaging.verdict(request, verdict, decision);
            // The figures of staying with the present lender rest on an offer only if that is its own.
            let is_own = request.setting.leaving.cause == Cause::RefinancingWithSameLender;
            if best == verdict || best.kind.stays_with_lender() && !is_own {
                return Ok(best);
            }
            let judge =
                |other: &Request| Self::on_loan(other, offer, &weigh(other, offer)?.with_averaging(other, offer)?);
            return best.or_if_best(best.kind, price, request, judge);
        }
        verdict.or_as_bargain(request, decision.margin_pct < 0.0 || verdict.if_bargain.is_some(), judge)
    }

    /// The verdict at the market's rate, where that is about a switch before the fix ends.
    pub fn on_early_switch(request: &Request) -> Result<Option<Self>, Refusal> {
        let offer = Offer { rate: None, months: request.standard_term() };
        if request.window().is_err() || variable::is_open(request) || loses_by_right(request, offer)? {
            return Ok(None);
        }
        let verdict = Self::on_loan(request, offer, &weigh(request, offer)?)?;
        Ok((verdict.expects_saving() || verdict.kind == Kind::CheckRate).then_some(verdict))
    }

    /// Whether a verdict at the market's rate is for a new rate that saves its `amount`.
    fn expects_saving(self) -> bool {
        use Kind::*;
        matches!(self.kind, GetOffers | GetForwardOffers | SwitchLater | AskLender | LeaveByAgreement | FixRate)
    }

    /// Judges the loan again without an offer above the market, unless that is worth signing as it stands.
    fn beside_market(
        self,
        request: &Request,
        offer: Offer,
        decision: &Decision,
        price: Price,
    ) -> Result<Self, Refusal> {
        let turns_down = self.kind.is_idle() || self.kind == Kind::SwitchLater && !decision.action.is_switch();
        let doubts_margin = request.setting.doubts_margin();
        if !(turns_down || self.kind.is_for_limit() || price.is_dear() && doubts_margin) {
            return Ok(self);
        }
        let (length, months) = match decision.variable {
            Some(_) => (offer.months, decision.term_months),
            None => (request.standard_term(), months_left(request)),
        };
        let (quote, today) = (Offer { rate: None, months: length }, request.setting.as_of);
        let at_quote = weigh(request, quote)?;
        let at_market = Self::on_loan(request, quote, &at_quote)?;
        // A small margin may well be the borrower's own, so it gives way only to a step today.
        let gives_way = price.is_dear() || at_market.next_step.is_some_and(|step| step.date <= today);
        let saves_more = at_market.expects_saving() && (turns_down || at_market.amount > decision.saving_now);
        if gives_way && saves_more && !is_small(at_market.amount, months, &request.setting) {
            return Ok(match self.is_close && !price.is_dear() {
                true => self.then(Step::GetOffers, today),
                false => Self { kind: Kind::FindBetterOffer, is_close: false, ..at_market },
            });
        }
        // Either the offer is dear or the market has risen, and only a current rate tells which.
        if at_market.kind == Kind::CheckRate && at_quote.saving_now > 0.0 {
            return Ok(at_market);
        }
        let is_about_switch = price.is_dear() || at_market.kind != Kind::KeepToFixEnd;
        let passes_over_offer = self.kind == Kind::KeepToFixEnd && is_about_switch && !follow_on::takes_offers(request);
        let own = if passes_over_offer { Self::on_switch(request, offer, decision) } else { self };
        // A loan is not far cheaper than a new one merely because this offer is dear.
        let kind = match (own.kind, at_market.kind) {
            (Kind::Keep, Kind::Wait | Kind::NoSaving) if doubts_margin => Kind::NoSaving,
            (Kind::Keep, Kind::NotYet) if doubts_margin => Kind::NotYet,
            _ => return Ok(own.in_step_with(at_market, today)),
        };
        Ok(Self { kind, amount: own.amount, is_close: false, ..at_market })
    }

    /// Whether another market rate could turn this verdict round, and ours is stale. Deadlines hold at any rate.
    fn needs_current_rate(self, request: &Request, offer: Offer, decision: &Decision) -> bool {
        let setting = &request.setting;
        if !setting.distrusts_rate() {
            return false;
        }
        let is_estimated = |penalty| request.case(penalty, request.first_day()).charge().loss.is_some();
        let penalty_follows = setting.leaving.bill.is_none()
            && is_estimated(if self.kind == Kind::AskLender {
                &setting.rights.buy_out
            } else {
                &setting.rights.penalty
            });
        let weighs_switch = match self.kind {
            Kind::NoticeGiven | Kind::SettleNotice | Kind::FixOver | Kind::ArrangeFollowOn => false,
            Kind::LetRunOut | Kind::NoOption | Kind::CheckRate | Kind::SignForward | Kind::SignForLimit => false,
            Kind::CheckAllotment => false,
            Kind::KeepToFixEnd | Kind::WaitForFixEnd | Kind::AwaitAllotment => {
                decision.can_give_notice && !self.is_urgent
            }
            Kind::NotYet | Kind::Keep => is_near(request),
            _ => true,
        };
        weighs_switch && (penalty_follows || rests_on_stale_rate(setting, offer))
    }

    /// The verdict that a decision leads to. A notice comes first, then a switch, and then the end of the fix.
    fn on_decision(request: &Request, offer: Offer, decision: &Decision) -> Result<Self, Refusal> {
        let (loan, today) = (&request.loan, request.setting.as_of);
        let is_spent = is_small(decision.value, 0, &request.setting) && needs_follow_on(request, PLANNING_MONTHS);
        let stays = !should_ask(request, decision)
            && (decision.action == Action::Keep || decision.action == Action::Wait && is_spent);
        let verdict = match (loan.notice.map(|notice| (notice.state(today), notice.dates)), decision.variable) {
            (Some((NoticeState::Early, notice)), _) => {
                let owed = request.balance_on(notice.end);
                Self::new(Kind::SettleNotice, owed, notice.last_day_to_pay).then(Step::AskLender, today)
            }
            (Some((state, notice)), _) if state.stands() => {
                Self::new(Kind::NoticeGiven, decision.amount, notice.end).then(Step::Repay, notice.last_day_to_pay)
            }
            (_, Some(figures)) => variable::verdict(request, offer, decision, figures),
            _ if stays && needs_follow_on(request, loan.fixed_months + 120) => {
                follow_on::verdict(request, Wishes { offer, ..Wishes::default() })?
            }
            _ => Self::on_switch(request, offer, decision),
        }
        .near_fix_end(request);
        let has_deadline = matches!(verdict.kind, Kind::SettleNotice | Kind::NoticeGiven);
        Ok(Self { is_urgent: verdict.is_urgent || has_deadline || decision.action.is_switch(), ..verdict })
    }

    fn on_switch(request: &Request, offer: Offer, decision: &Decision) -> Self {
        let (today, fix_ends) = (request.setting.as_of, request.loan.fix_ends());
        let notice_on = decision.notice.map_or(today, |notice| notice.received);
        let clearly_beats_today = |saving: f64| !is_small(saving - decision.saving_now, 0, &request.setting);
        let now = |kind, amount, step| Self::new(kind, amount, today).then(step, today);
        let signing = Step::towards_signing(offer);
        let waiting = |kind, date| Self::new(kind, decision.value, notice_on).then(Step::CheckRates, date);
        let verdict = match (decision.action, decision.later, decision.by_agreement) {
            (Action::GiveNotice, ..) if decision.needs_agreement => {
                now(Kind::LeaveByAgreement, decision.saving_now, signing)
            }
            (Action::GiveNotice, Some(later), _) if clearly_beats_today(later.saving) => {
                Self::new(Kind::SwitchLater, later.saving, later.notice_on).then(signing, today)
            }
            (action @ (Action::GiveNotice | Action::SecureOffer), ..) => {
                let (kind, step) = match (action, offer.rate) {
                    (Action::GiveNotice, Some(_)) => (Kind::GiveNotice, Step::GiveNotice),
                    (Action::GiveNotice, None) => (Kind::GetOffers, Step::GetOffers),
                    (_, Some(_)) => (Kind::SecureOffer, Step::SignOffer),
                    (_, None) => (Kind::GetForwardOffers, Step::GetOffers),
                };
                Self { on: notice_on, ..now(kind, decision.saving_now, step) }
            }
            _ if fix_ends < today && !request.loan.is_variable => {
                let over = Self::new(Kind::FixOver, request.balance_today(), fix_ends);
                if over.amount > 0.0 { over.then(Step::GetOffers, today) } else { over }
            }
            _ if decision.let_run_out => Self::new(Kind::LetRunOut, 0.0, fix_ends),
            (.., Some(cash)) if should_ask(request, decision) => now(Kind::AskLender, cash.saving_now, Step::AskLender),
            (Action::Keep, ..) if decision.no_option.is_some() => Self::new(Kind::NoOption, 0.0, fix_ends),
            (Action::Keep, ..) => {
                let next_look = today.plus_months(12).max(notice_on).min(fix_ends);
                Self::new(Kind::Keep, decision.value, fix_ends).then(Step::CheckRates, next_look)
            }
            (_, Some(later), _) if !is_small(later.saving, 0, &request.setting) => {
                Self::new(Kind::SwitchLater, later.saving, later.notice_on).then(Step::CheckRates, later.notice_on)
            }
            _ if !decision.can_give_notice => waiting(Kind::NotYet, notice_on),
            _ => waiting(if decision.saving_now > 0.0 { Kind::Wait } else { Kind::NoSaving }, today.plus_months(1)),
        };

        let is_close = match verdict.kind {
            Kind::LeaveByAgreement => is_small(lead_of_leaving(decision), months_left(request), &request.setting),
            Kind::SwitchLater if decision.can_give_notice && clearly_beats_today(verdict.amount) => false,
            _ if decision.action.is_switch() => {
                decision.is_near_flip || is_small(verdict.amount, months_left(request), &request.setting)
            }
            // A better forward offer improves the later ones as much, so it is the lead that tells a close call.
            Kind::SwitchLater if !decision.can_give_notice && is_near(request) && offer.rate.is_some() => {
                let lead = decision.value_of_waiting - decision.saving_now - decision.value_of_new_right;
                decision.is_near_flip || is_small(lead, 0, &request.setting)
            }
            Kind::Wait | Kind::SwitchLater => decision.is_near_flip,
            _ => false,
        };
        verdict.close_if(is_close, today)
    }
}

fn months_left(request: &Request) -> i32 {
    request.schedule.end() - request.loan.age(request.setting.as_of)
}

/// By how much leaving today for the penalty beats both staying and waiting.
fn lead_of_leaving(decision: &Decision) -> f64 {
    let lead = |cash: Cash| cash.saving_now.min(cash.saving_now + cash.value_of_new_right - decision.value_of_waiting);
    decision.by_agreement.map_or(0.0, lead)
}

/// Whether leaving today gains enough to ask a lender who need not agree.
fn should_ask(request: &Request, decision: &Decision) -> bool {
    decision.agreement_pays && !is_small(lead_of_leaving(decision), months_left(request), &request.setting)
}
