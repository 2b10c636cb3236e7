//! With this offer in hand: switch now, or wait? Every question that says so asks here.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::averaging::Averaging;
use super::bauspar::Allotment;
use super::stopping::Solved;
use super::variable::{self, StayOrFix};
use crate::calendar::Day;
use crate::contract::{NoOption, Notice, Right, annuity_share};
use crate::math::{euros, percent};
use crate::refusal::Refusal;
use crate::valuation::{DiscountTo, NEAR_MONTHS, Offer, Request, Valuation};

/// A loan this many points under the market is one to keep, not merely one to wait with.
pub const FAR_BELOW_PCT: f64 = 0.5;

/// What to do today about switching to a new loan.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Action {
    /// Switch now.
    GiveNotice,
    /// Notice is not possible yet, but the offer is worth signing for the first possible day.
    SecureOffer,
    /// Waiting is worth more than switching today, or a switch cannot be signed yet.
    Wait,
    /// The loan is far cheaper than the offer, its fix is about to end, or the right cannot be used.
    #[default]
    Keep,
    /// Nothing is left to decide: the loan ends, and must be repaid in time.
    NoticeGiven,
}

impl Action {
    #[cfg(feature = "cli")]
    pub const ALL: [Self; 5] = [Self::GiveNotice, Self::SecureOffer, Self::Wait, Self::Keep, Self::NoticeGiven];

    pub fn is_switch(self) -> bool {
        matches!(self, Self::GiveNotice | Self::SecureOffer)
    }
}

/// The cash side of a switch, in today's money: `saving_now` is `interest_saved` less `penalty` and `costs`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Cash {
    pub offer_rate_pct: f64,
    /// The interest that is saved, after tax and after the interest on whatever is added to the new loan.
    pub interest_saved: f64,
    /// The part of `interest_saved` that comes of an offer that is longer or shorter than the rest of the fix.
    pub from_other_length: f64,
    pub penalty: f64,
    pub costs: f64,
    pub saving_now: f64,
    /// What the new loan's own right counts for beside the saving.
    pub value_of_new_right: f64,
    /// The months of the new loan after which it has earned back the penalty and the costs.
    pub payback_months: Option<i32>,
}

/// A switch on a later day: the one that the rule makes if rates stay as they are, or this offer after a fall in the penalty.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct LaterSwitch {
    pub notice_on: Day,
    pub saving: f64,
}

impl LaterSwitch {
    fn new((notice_on, saving): (Day, f64)) -> Self {
        Self { notice_on, saving: euros(saving) }
    }
}

/// Whether to switch with the offer in hand, and the figures that say so.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Decision {
    pub action: Action,
    /// The offer's rate, or today's quote where no offer was given.
    pub offer_rate_pct: Option<f64>,
    /// By how many points the offer in hand lies above the market's average.
    pub offer_margin_pct: Option<f64>,
    /// By how many points later offers are taken to lie above the market's average.
    pub margin_pct: f64,
    /// The cash saving from signing today, after penalty, costs and tax.
    pub saving_now: f64,
    /// What the new loan's own right counts for. Switching gains this beside the saving.
    pub value_of_new_right: f64,
    /// What the right is worth to someone who does not sign today.
    pub value_of_waiting: f64,
    /// What the right is worth to someone who holds this offer and follows the advice.
    pub value: f64,
    /// The highest offered rate that is worth signing today if no better one is to be had, or `null` if none is.
    pub flip_rate_pct: Option<f64>,
    /// Whether the offer lies within a tenth of a point of the flip rate, which is all that the model can tell apart.
    pub is_near_flip: bool,
    pub later: Option<LaterSwitch>,
    /// Whether notice can be given today.
    pub can_give_notice: bool,
    /// The dates of the earliest notice, or of the one that has been given.
    pub notice: Option<Notice>,
    /// What is owed when the new loan starts.
    pub amount: f64,
    /// The penalty and costs that the new loan takes on beside `amount`.
    pub added_to_loan: f64,
    /// The length of the new loan's fixed-rate period.
    pub term_months: i32,
    pub no_option: Option<NoOption>,
    /// Whether so little of the fix would be left that it should just run out.
    pub let_run_out: bool,
    /// The instalment at the offered rate that leaves the same balance when the fix ends.
    pub new_instalment: Option<f64>,
    /// The instalment if repayment starts afresh over `term_months`, in a country where that is usual.
    pub instalment_over_new_term: Option<f64>,
    /// The figures of switching by the right, on the first day that it allows.
    pub by_right: Option<Cash>,
    /// The figures of leaving today for the penalty, if the lender agrees, while the right is locked or needs notice.
    pub by_agreement: Option<Cash>,
    /// Whether leaving by agreement is better than anything that the right gives.
    pub agreement_pays: bool,
    /// Whether `saving_now` is that of `by_agreement`.
    pub needs_agreement: bool,
    /// Staying against fixing, for a loan at a variable rate.
    pub variable: Option<StayOrFix>,
    /// Rate averaging against the other ways to a new rate, where the lender may offer it.
    pub averaging: Option<Averaging>,
    /// The allotment that lies ahead of a Bauspar combination.
    pub bauspar: Option<Allotment>,
}

impl Decision {
    /// The decision where the right has no month left, or has been used.
    fn without_right(request: &Request, offer: Offer) -> Self {
        let no_option = request.window().err();
        let let_run_out = no_option == Some(NoOption::TooLate) && request.loan.fix_ends() >= request.setting.as_of;
        let keep = Self { offer_rate_pct: offer.rate.map(percent), no_option, let_run_out, ..Self::default() };
        let Some(notice) = request.notice_given() else { return keep };
        let amount = request.balance_on(notice.end);
        Self { action: Action::NoticeGiven, notice: Some(notice), amount, ..keep }
    }

    /// The decision without regard to leaving by agreement, and without the figures that take more solving.
    fn by_right(solved: &Solved) -> Self {
        let (valuation, payoffs) = (&solved.valuation, solved.payoffs());
        let Valuation { request, window, quotes, rate, .. } = valuation;
        let without_surcharge = rate - quotes.surcharge_for(valuation.offered_tenor().ahead);
        let is_far_cheaper = payoffs.saving <= 0.0 && percent(without_surcharge - request.rate()) >= FAR_BELOW_PCT;
        let action = match switch_action(valuation) {
            Some(switch) if payoffs.advantage() > 0.0 && !solved.should_run_out() => switch,
            _ if solved.should_run_out() || is_far_cheaper => Action::Keep,
            _ => Action::Wait,
        };
        let can_give_notice = switch_action(valuation) == Some(Action::GiveNotice);
        let later = (can_give_notice && !solved.should_run_out()).then(|| solved.later_start()).flatten();
        let signed = later.map(|(_, saving)| saving).or(action.is_switch().then_some(payoffs.saving));
        let added = valuation.first_charges().lent;
        let value_of_waiting = if solved.should_run_out() { 0.0 } else { euros(payoffs.continuation) };
        Self {
            action,
            offer_rate_pct: Some(percent(*rate)),
            offer_margin_pct: valuation.offer_margin().map(percent),
            margin_pct: percent(quotes.margin),
            saving_now: euros(payoffs.saving),
            value_of_new_right: euros(payoffs.new_right),
            value_of_waiting,
            value: signed.map_or(value_of_waiting, |saving| euros(saving + payoffs.new_right)),
            later: later.map(LaterSwitch::new),
            can_give_notice,
            notice: Some(valuation.first.notice),
            amount: euros(valuation.balance(0)),
            term_months: valuation.term(0),
            let_run_out: solved.should_run_out(),
            added_to_loan: euros(added),
            new_instalment: Some(euros(
                request.schedule.instalment_at(window.first + window.notice_months, *rate)
                    + added * annuity_share(*rate, valuation.rest(0)),
            )),
            instalment_over_new_term: request
                .setting
                .country
                .is_also_term(valuation.term(0))
                .then(|| euros((valuation.balance(0) + added) * annuity_share(*rate, valuation.term(0)))),
            by_right: Some(Cash::new(valuation, payoffs.new_right)),
            ..Self::default()
        }
    }

    /// Adds whether the action would change with a slightly different rate, or on a later day.
    fn explain(mut self, solved: Option<&Solved>) -> Result<Self, Refusal> {
        let Some(solved) = solved.filter(|solved| switch_action(&solved.valuation).is_some()) else { return Ok(self) };
        self.is_near_flip = self.saving_now > 0.0 && !self.needs_agreement && solved.is_near_flip()?;
        if !self.action.is_switch() && !self.let_run_out {
            self.later = self.later.or_else(|| solved.later_switch().map(LaterSwitch::new));
        }
        Ok(self)
    }

    /// Adds rate averaging, where that is a choice.
    pub fn with_averaging(self, request: &Request, offer: Offer) -> Result<Self, Refusal> {
        Ok(Self { averaging: Averaging::new(request, offer, &self)?, ..self })
    }

    /// The way of switching that `saving_now` speaks of.
    pub fn cash(&self) -> Option<Cash> {
        if self.needs_agreement { self.by_agreement } else { self.by_right }
    }

    /// Makes `saving_now` and the figures beside it those of leaving today by agreement.
    pub fn speak_of_agreement(&mut self) {
        if let Some(cash) = self.by_agreement {
            (self.needs_agreement, self.value_of_new_right) = (true, cash.value_of_new_right);
            (self.offer_rate_pct, self.saving_now) = (Some(cash.offer_rate_pct), cash.saving_now);
        }
    }
}

impl Cash {
    fn new(valuation: &Valuation, new_right: f64) -> Self {
        let today = |amount: f64| euros(valuation.weight(0) * amount);
        let [saving_now, penalty, costs] =
            [valuation.first_saving(), valuation.first_penalty(), valuation.request.setting.assumptions.switching_cost]
                .map(today);
        Self {
            offer_rate_pct: percent(valuation.rate),
            interest_saved: euros(saving_now + penalty + costs),
            from_other_length: today(valuation.saving_from_other_length()),
            penalty,
            costs,
            saving_now,
            value_of_new_right: euros(new_right),
            payback_months: (saving_now > 0.0).then(|| valuation.payback_months()).flatten(),
        }
    }
}

/// What switching means today, if it can be done.
fn switch_action(Valuation { request, first, .. }: &Valuation) -> Option<Action> {
    if first.notice.received == request.setting.as_of {
        return Some(Action::GiveNotice);
    }
    is_near(request).then_some(Action::SecureOffer)
}

/// Whether the right can be used soon enough for an offer to be signed for it.
pub fn is_near(request: &Request) -> bool {
    request.window().is_ok_and(|window| window.first - window.now <= NEAR_MONTHS)
}

/// Whether the first switch by right would lose. Nobody makes such a switch, and the ledger tells it without any solving.
pub fn loses_by_right(request: &Request, offer: Offer) -> Result<bool, Refusal> {
    let Ok(window) = request.window() else { return Ok(false) };
    Ok(Valuation::new(request, window, offer)?.first_saving() <= 0.0)
}

/// Whether the advice is to switch, which is quicker to find than the whole decision.
pub fn switches(request: &Request, offer: Offer) -> Result<bool, Refusal> {
    if !variable::is_open(request) && !request.setting.leaving.is_agreed() && loses_by_right(request, offer)? {
        return Ok(false);
    }
    with_solution(request, offer, None, choose).map(|decision| decision.action.is_switch())
}

pub fn decide(request: &Request, offer: Offer) -> Result<Decision, Refusal> {
    with_solution(request, offer, None, in_full)
}

/// The decision with all that a verdict needs.
pub fn weigh(request: &Request, offer: Offer) -> Result<Decision, Refusal> {
    with_solution(request, offer, None, without_flip_rate)
}

/// Makes a decision from `known` if that is the right's solution with this offer and in today's money, and else from a new one.
pub fn with_solution(
    request: &Request,
    offer: Offer,
    known: Option<&Solved>,
    make: fn(&Request, Option<&Solved>, Offer) -> Result<Decision, Refusal>,
) -> Result<Decision, Refusal> {
    let is_in_todays_money = request.setting.assumptions.discount_to == DiscountTo::Today;
    let is_same = |own: &Valuation| own.offer == offer || offer == Offer { rate: Some(own.rate), ..own.offer };
    if let Some(solved) = known.filter(|solved| is_in_todays_money && is_same(&solved.valuation)) {
        return make(request, Some(solved), offer);
    }
    let mut request = request.clone();
    request.setting.assumptions.discount_to = DiscountTo::Today;
    make(&request, Solved::new(&request, offer)?.as_ref(), offer)
}

/// The decision with all its figures.
pub fn in_full(request: &Request, solved: Option<&Solved>, offer: Offer) -> Result<Decision, Refusal> {
    let decision = without_flip_rate(request, solved, offer)?;
    let flip_rate_pct = solved.filter(|_| is_near(request)).map_or(decision.flip_rate_pct, Solved::flip_pct);
    Ok(Decision { flip_rate_pct, ..decision })
}

/// The decision with all that a verdict needs, but without the flip rate, which can take several times as long.
pub fn without_flip_rate(request: &Request, solved: Option<&Solved>, offer: Offer) -> Result<Decision, Refusal> {
    choose(request, solved, offer)?.explain(solved)
}

/// The action and the figures that it rests on.
pub fn choose(request: &Request, solved: Option<&Solved>, offer: Offer) -> Result<Decision, Refusal> {
    let setting = &request.setting;
    if variable::is_open(request) {
        return variable::decide(request, offer);
    }
    let mut decision = solved.map_or_else(|| Decision::without_right(request, offer), Decision::by_right);
    decision.bauspar = Allotment::new(request);
    let Some((cash, offer_margin)) = by_agreement(request, solved, offer)? else { return Ok(decision) };
    if setting.leaving.is_agreed() {
        // The offer of someone who may leave today is for today, and holds no surcharge.
        decision.offer_margin_pct = offer_margin.map(percent);
    }
    decision.by_agreement = Some(cash);
    // What an offer gains only after the fix can be had without a penalty, by signing it for that day.
    let pays_within_fix = cash.saving_now > cash.from_other_length;
    decision.agreement_pays = !decision.let_run_out
        && pays_within_fix
        && cash.saving_now > (decision.value - cash.value_of_new_right).max(0.0);
    if decision.agreement_pays && setting.leaving.is_agreed() {
        decision.speak_of_agreement();
        decision.action = Action::GiveNotice;
        decision.value = euros(cash.saving_now + cash.value_of_new_right);
    } else if setting.conventions.speaks_of_leaving_early && !is_near(request) {
        decision.speak_of_agreement();
    }
    Ok(decision)
}

/// The figures of leaving today for the penalty, while the right does not allow it, and the offer's margin then.
fn by_agreement(
    request: &Request,
    solved: Option<&Solved>,
    offer: Offer,
) -> Result<Option<(Cash, Option<f64>)>, Refusal> {
    let (setting, right) = (&request.setting, request.right());
    if !(request.is_locked_on(setting.as_of) || right.is_section_489()) || setting.as_of < request.loan.paid_out {
        return Ok(None);
    }
    let request = request.under(setting.with_right(Right::AT_ONCE, setting.rights.buy_out.clone()));
    let Ok(window) = request.window() else { return Ok(None) };
    let valuation = match solved {
        Some(solved) => Valuation::with_quotes(&request, window, offer, &solved.valuation.quotes),
        None => Valuation::new(&request, window, offer)?,
    };
    // Nobody switches at a loss, so the new loan's right is valued only beside a saving.
    let new_right = if valuation.first_saving() > 0.0 { valuation.new_right(0) } else { 0.0 };
    Ok(Some((Cash::new(&valuation, new_right), valuation.offer_margin())))
}
