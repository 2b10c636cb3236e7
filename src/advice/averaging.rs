//! Rate averaging (rentemiddeling): the lender starts a new fix, and spreads its loss over it as a surcharge.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::follow_on::USUAL_FIX;
use super::switch::{Decision, weigh};
use super::verdict::{Kind, Step, Verdict, is_small};
use crate::contract::annuity_share;
use crate::law::{Cause, LENDER_ERROR};
use crate::math::{euros, percent, solve};
use crate::refusal::Refusal;
use crate::valuation::ledger::Borrower;
use crate::valuation::{Leaving, Offer, Request, Tenor, Valuation};

/// Lenders' longer fixes go up in steps of this many months.
const FIX_STEP: i32 = 60;
/// A quote is rounded to a hundredth of a point.
const ROUNDING: f64 = 0.00005;

/// What averaging would come to, beside the other ways to a lower rate.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Averaging {
    /// The length of the new fix.
    pub fixed_months: i32,
    /// The lender's ordinary rate for the new fix.
    pub new_rate_pct: f64,
    /// The lender's rate for the rest of the old fix.
    pub comparison_rate_pct: f64,
    /// Whether the market's rate stands in for one of those two.
    pub is_estimate: bool,
    /// The old and the new rate, weighted by their months. It is `null` for a new fix that ends before the old one.
    pub weighted_rate_pct: Option<f64>,
    /// The new rate, plus the old one's lead over the comparison rate spread evenly over the new fix.
    pub spread_rate_pct: f64,
    /// The most that the law allows.
    pub highest_rate_pct: f64,
    /// The lender's quote, if one is given.
    pub quote_pct: Option<f64>,
    /// Whether the quote is above what the law allows. It is `null` without a quote, or where an estimate cannot tell.
    pub is_over_limit: Option<bool>,
    /// Averaging at the quote, or else at the higher of the two formulas within the limit.
    pub averaging: WayOut,
    /// Paying the penalty, for the present lender's ordinary rate.
    pub same_lender: WayOut,
    pub new_lender: WayOut,
    /// What switching later, in the better of those two ways, is worth.
    pub value_of_waiting: f64,
    pub best: Way,
}

/// One way to a new rate today. The saving is in today's money, after the penalty, the costs and tax.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct WayOut {
    pub rate_pct: f64,
    pub fixed_months: i32,
    /// For averaging, this is what the surcharges are worth at the comparison rate.
    pub penalty: f64,
    pub costs: f64,
    pub saving: f64,
    /// What the new loan's own right counts for beside the saving. It is nil for averaging.
    pub value_of_new_right: f64,
    /// Whether waiting is about as good.
    pub is_close: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Way {
    Averaging,
    SameLender,
    NewLender,
    Wait,
}

impl WayOut {
    fn of(decision: &Decision) -> Self {
        let cash = decision.by_right.unwrap_or_default();
        let (penalty, costs, saving) = (cash.penalty, cash.costs, cash.saving_now);
        let Decision { term_months: fixed_months, value_of_new_right, is_near_flip: is_close, .. } = *decision;
        Self { rate_pct: cash.offer_rate_pct, fixed_months, penalty, costs, saving, value_of_new_right, is_close }
    }
}

/// The request for a switch with the other kind of lender than it describes, at that lender's usual costs.
fn with_other_lender(request: &Request, cause: Cause, margin: f64) -> Request {
    let mut setting = request.setting.clone();
    let usual = setting.country.usual_costs(request.loan.amount.euros(), cause);
    (setting.assumptions.switching_cost, setting.assumptions.margin_pct) =
        (usual * setting.cost_share, Some(100.0 * margin));
    setting.leaving = Leaving { cause, waived: None, ..setting.leaving };
    request.under(setting)
}

/// What a yearly surcharge of 100 % on the balances of the new fix is worth at the comparison rate. An annuity is worked
/// out afresh at the averaged rate, for the same last day. The surcharge ends when the borrower moves.
fn annuity_factor(request: &Request, averaged: f64, months: i32, comparison: f64, borrower: Borrower) -> f64 {
    let (Request { loan, whole_term, setting, .. }, owed) = (request, request.balance_today());
    let now = loan.age(setting.as_of);
    let left = whole_term.paid_off_in().filter(|_| loan.is_annuity_in(now + 1)).map(|month| month - now);
    let balance = |month: i32| match left {
        Some(left) if month < left => owed * annuity_share(averaged, left) / annuity_share(averaged, left - month),
        _ => whole_term.balance(now + month).euros(),
    };
    let charged = |month: i32| borrower.staying(month.into()) * balance(month) / 12.0;
    (0..months).rev().fold(0.0, |later, month| (later + charged(month)) / (1.0 + comparison / 12.0))
}

impl Averaging {
    /// Weighs averaging, where the country has it and the request asks for it or is about the present lender.
    pub fn new(request: &Request, offer: Offer, decision: &Decision) -> Result<Option<Self>, Refusal> {
        let (Request { loan, schedule, whole_term, setting }, today) = (request, request.setting.as_of);
        let is_own = setting.leaving.cause == Cause::RefinancingWithSameLender;
        let applies = setting.country.has_rate_averaging && (is_own || setting.leaving.averaging.is_some());
        let is_open = decision.can_give_notice && !decision.let_run_out && today >= loan.paid_out;
        let Some(window) = request.window().ok().filter(|_| applies && is_open) else { return Ok(None) };

        let (asked, rest) = (setting.leaving.averaging.unwrap_or_default(), schedule.end() - window.now);
        let left = whole_term.paid_off_in().map_or(i32::MAX, |month| month - window.now);
        let usual = USUAL_FIX.max((rest + FIX_STEP - 1) / FIX_STEP * FIX_STEP).min(left);
        let months = asked.months.or(offer.months.filter(|_| is_own)).unwrap_or(usual);
        let valuation = Valuation::new(request, window, offer)?;
        let (case, margin) = (request.case(&setting.rights.penalty, today), valuation.quotes.margin);
        // Another lender's offer says nothing of this one's rates, on which the legal limit rests.
        let own_margin = match is_own {
            true => offer.rate.map_or(margin, |rate| valuation.offered(rate).quotes.margin),
            false => setting.assumptions.margin().unwrap_or(0.0).max(0.0),
        };
        let market = valuation.quotes.with_margin(own_margin).today(Tenor::spot(months));
        let stated = offer.rate.filter(|_| is_own && offer.months == Some(months)).or(case.lenders_rate(months));
        let (new, comparison) = (stated.unwrap_or(market), case.lenders_rate(rest).unwrap_or(case.market_rate()));
        let own_margin = own_margin + new - market;

        let (old, share) = (request.rate(), f64::from(rest) / f64::from(months));
        let weighted = (share <= 1.0).then_some(new + (old - new) * share);
        let spread = new + (old - comparison).max(0.0) * share;
        let surcharges = |averaged: f64, borrower| {
            (averaged - new) * annuity_factor(request, averaged, months, comparison, borrower)
        };
        let loss = valuation.lenders_loss(comparison).max(0.0);
        let highest = solve(new, new + 4.0, |averaged| surcharges(averaged, Borrower::default()) - loss);
        let rate = asked.rate.unwrap_or(spread.max(weighted.unwrap_or(spread)).min(highest));
        let is_estimate = stated.is_none() || case.lenders_rate(rest).is_none();
        let doubt = if is_estimate { LENDER_ERROR } else { 0.0 };
        let is_over = |quote: f64| match quote - highest - ROUNDING {
            ..=0.0 => Some(false),
            excess => (excess > doubt).then_some(true),
        };

        let other = match is_own {
            true => (with_other_lender(request, Cause::Refinancing, margin), Offer { rate: None, ..offer }),
            false => (
                with_other_lender(request, Cause::RefinancingWithSameLender, own_margin),
                Offer { rate: None, months: Some(usual) },
            ),
        };
        let other_decision = weigh(&other.0, other.1)?;
        let (own_request, same, moved) =
            if is_own { (request, decision, &other_decision) } else { (&other.0, &other_decision, decision) };
        // The surcharges are a penalty that is paid over the years, so they are costed as one that joins the debt.
        let (mut averaged, penalty) = (own_request.clone(), euros(surcharges(rate, setting.borrower())));
        (averaged.setting.leaving.bill, averaged.setting.assumptions.margin_pct) =
            (Some(penalty), Some(100.0 * own_margin));
        averaged.setting.leaving.is_bill_interest = true;
        let saving = Valuation::new(&averaged, window, Offer { rate: Some(new), months: Some(months) })?.first_saving();
        let (saving, costs) = (euros(saving), euros(averaged.setting.assumptions.switching_cost));

        let value_of_waiting = same.value_of_waiting.max(moved.value_of_waiting);
        let pays = |switch: &Decision| switch.action.is_switch() && switch.value > value_of_waiting;
        // Averaging leaves the right to switch later, so it need not make up for the value of waiting. But a lender may
        // add the unpaid surcharges to that later penalty, so it must save more than either switch does today.
        let is_clear = !is_small(saving, if asked.rate.is_some() { 0 } else { months }, setting);
        let ways = [
            (Way::Averaging, saving, is_clear && saving > same.saving_now.max(moved.saving_now)),
            (Way::SameLender, same.saving_now, pays(same)),
            (Way::NewLender, moved.saving_now, pays(moved)),
        ];
        let best = ways.into_iter().filter(|way| way.2).max_by(|one, other| one.1.total_cmp(&other.1));
        Ok(Some(Self {
            fixed_months: months,
            new_rate_pct: percent(new),
            comparison_rate_pct: percent(comparison),
            is_estimate,
            weighted_rate_pct: weighted.map(percent),
            spread_rate_pct: percent(spread),
            highest_rate_pct: percent(highest),
            quote_pct: asked.rate.map(percent),
            is_over_limit: asked.rate.and_then(is_over),
            averaging: WayOut {
                rate_pct: percent(rate),
                fixed_months: months,
                penalty,
                costs,
                saving,
                ..WayOut::default()
            },
            same_lender: WayOut::of(same),
            new_lender: WayOut::of(moved),
            value_of_waiting,
            best: best.map_or(Way::Wait, |(way, ..)| way),
        }))
    }

    /// Whether the lender has made a quote, or has a loss to spread.
    pub fn is_open_question(self) -> bool {
        self.quote_pct.is_some() || self.highest_rate_pct > self.new_rate_pct
    }

    /// The verdict among all four ways, given the one on the switch that the request describes.
    pub fn verdict(self, request: &Request, on_switch: Verdict, decision: &Decision) -> Verdict {
        let (setting, today) = (&request.setting, request.setting.as_of);
        let is_own = setting.leaving.cause == Cause::RefinancingWithSameLender;
        let acting = |kind, way: WayOut, step| {
            let verdict = Verdict { is_urgent: true, ..Verdict::new(kind, way.saving, today) }.then(step, today);
            verdict.close_if(way.is_close || is_small(way.saving, way.fixed_months, setting), today)
        };
        match self.best {
            Way::Averaging if self.quote_pct.is_some() => acting(Kind::AverageRate, self.averaging, Step::SignOffer),
            Way::Averaging => acting(Kind::AskForAveraging, self.averaging, Step::GetOffers),
            Way::SameLender if !is_own => acting(Kind::AskSameLender, self.same_lender, Step::GetOffers),
            Way::NewLender if is_own => acting(Kind::AskOtherLenders, self.new_lender, Step::GetOffers),
            Way::Wait if decision.action.is_switch() || self.is_open_question() && !on_switch.is_urgent => {
                Verdict::new(Kind::SkipAveraging, self.value_of_waiting, today)
                    .then(Step::CheckRates, today.plus_months(1))
            }
            _ => on_switch,
        }
    }
}
