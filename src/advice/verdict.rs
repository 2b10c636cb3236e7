//! What a borrower is told: one thing to do, what it is worth, and the next step with its date.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::calendar::Day;
use crate::law::{Country, de};
use crate::model::Outlook;
use crate::refusal::Refusal;
use crate::valuation::{Offer, Request, Setting};

/// A gain of less than this many euros is no reason to act.
const SMALL_GAIN: f64 = 250.0;
/// A gain of less than this many euros a month is no reason to act.
const SMALL_MONTHLY_GAIN: f64 = 10.0;
/// A fix that ends within this many months needs attention, whatever a loan's other parts need.
pub(super) const URGENT_MONTHS: i32 = 12;

/// What the borrower is advised to do. `docs/questions.md` explains each kind, with its `amount` and its day.
/// Later releases may add kinds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    GiveNotice,
    GetOffers,
    SecureOffer,
    GetForwardOffers,
    LeaveByAgreement,
    AskLender,
    SwitchLater,
    Wait,
    NoSaving,
    NotYet,
    Keep,
    LetRunOut,
    NoOption,
    NoticeGiven,
    SettleNotice,
    FixOver,
    KeepToFixEnd,
    WaitForFixEnd,
    SignForward,
    SignForLimit,
    ArrangeFollowOn,
    TakeOffer,
    Repay,
    Save,
    SaveUntilFixEnds,
    SaveForNotice,
    CheckRate,
    FixRate,
    FixForLimit,
    FixLater,
    StayVariable,
    AwaitAllotment,
    CheckAllotment,
    PayOff,
    AverageRate,
    AskForAveraging,
    SkipAveraging,
    AskSameLender,
    AskOtherLenders,
    FindBetterOffer,
}

impl Kind {
    /// Whether the verdict leaves the loan as it is, with no switch in sight.
    pub(super) fn is_idle(self) -> bool {
        use Kind::*;
        matches!(self, Wait | NoSaving | NotYet | Keep | LetRunOut | NoOption | KeepToFixEnd | WaitForFixEnd)
            || matches!(self, FixLater | StayVariable | SkipAveraging | AwaitAllotment | CheckAllotment)
    }

    /// Whether the verdict is to sign a forward loan, or to fix a variable rate because of a limit.
    pub fn locks_rate(self) -> bool {
        self == Self::SignForward || self.is_for_limit()
    }

    /// Whether the verdict accepts a cost so as to stay under a monthly limit.
    pub(super) fn is_for_limit(self) -> bool {
        matches!(self, Self::SignForLimit | Self::FixForLimit)
    }

    /// Whether the two verdicts would have the borrower act in different ways.
    pub(super) fn differs_from(self, other: Self) -> bool {
        self != other && !(self.is_idle() && other.is_idle())
    }

    /// Whether the verdict asks for a step today that no switch of the loan explains.
    #[cfg(feature = "web")]
    pub fn is_a_step_by_itself(self) -> bool {
        use Kind::*;
        matches!(self, SettleNotice | CheckAllotment | AverageRate | AskForAveraging | AskSameLender | AskOtherLenders)
    }

    /// Whether the verdict is for a new rate from the present lender, rather than from any.
    pub fn stays_with_lender(self) -> bool {
        matches!(self, Self::AverageRate | Self::AskForAveraging | Self::AskSameLender)
    }

    /// Whether the next decision is the follow-on loan, rather than a switch.
    #[cfg(feature = "form")]
    pub fn is_about_fix_end(self) -> bool {
        use Kind::*;
        matches!(self, KeepToFixEnd | WaitForFixEnd | SignForward | SignForLimit | ArrangeFollowOn)
            || matches!(self, AwaitAllotment | CheckAllotment | PayOff)
    }
}

/// The kind of thing that the borrower should do next.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Step {
    GetOffers,
    SignOffer,
    GiveNotice,
    AskLender,
    CheckRates,
    Repay,
    AskAboutAllotment,
}

impl Step {
    /// The step towards a new loan: to sign the offer in hand, or else to get one.
    pub(super) fn towards_signing(offer: Offer) -> Self {
        if offer.rate.is_some() { Self::SignOffer } else { Self::GetOffers }
    }
}

/// What the borrower should do next, and on which day.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct NextStep {
    pub kind: Step,
    pub date: Day,
}

/// The advice: one thing to do, what it is worth, and the next step.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Verdict {
    pub kind: Kind,
    /// The sum that the verdict speaks of, such as the saving or the right's value. It depends on `kind`.
    pub amount: f64,
    /// The day that the verdict speaks of.
    pub on: Day,
    /// Whether the other choice is about as good.
    pub is_close: bool,
    /// Whether this needs attention even where another part of the loan comes first.
    pub is_urgent: bool,
    pub next_step: Option<NextStep>,
    /// The last day for a notice to the end of a fix that ends soon, where missing it can cost something.
    pub last_notice: Option<Day>,
    /// The kind of verdict if the offer is a one-off bargain, where that differs.
    pub if_bargain: Option<Kind>,
    /// Whether the verdict of `if_bargain` would be a close call.
    pub is_close_if_bargain: bool,
    /// Whether the offer lies so far above the market that a better one is worth looking for.
    pub is_offer_dear: bool,
    /// The kind of verdict if an offer above the market is the best to be had, where that differs.
    pub if_best: Option<Kind>,
}

/// Whether a gain that comes in over this many months is too small to act on.
pub fn is_small(gain: f64, months: i32, setting: &Setting) -> bool {
    gain < least_gain(months, setting.country) * setting.cost_share
}

/// The least gain over this many months that is a reason to act, in a country's currency.
pub fn least_gain(months: i32, country: &Country) -> f64 {
    SMALL_GAIN.max(SMALL_MONTHLY_GAIN * f64::from(months)) * country.per_euro
}

/// Whether a verdict with this offer would rest on a stale rate. An offer in hand shows the market by itself, unless
/// later offers are not taken from it.
pub(super) fn rests_on_stale_rate(setting: &Setting, offer: Offer) -> bool {
    let follows_offer =
        offer.rate.is_some() && setting.assumptions.margin_pct.is_none() && setting.outlook.is(&Outlook::NO_TREND);
    setting.distrusts_rate() && !follows_offer
}

/// Whether a debt is left when the fix ends, and that is within this many months.
pub(super) fn needs_follow_on(request: &Request, months: i32) -> bool {
    let today = request.setting.as_of;
    !request.schedule.is_paid_off() && (today..=today.plus_months(months)).contains(&request.loan.fix_ends())
}

impl Verdict {
    pub fn new(kind: Kind, amount: f64, on: Day) -> Self {
        Self {
            kind,
            amount,
            on,
            is_close: false,
            is_urgent: false,
            next_step: None,
            last_notice: None,
            if_bargain: None,
            is_close_if_bargain: false,
            is_offer_dear: false,
            if_best: None,
        }
    }

    /// Sets the next step.
    pub fn then(self, kind: Step, date: Day) -> Self {
        Self { next_step: Some(NextStep { kind, date }), ..self }
    }

    /// Adds the kind that `judge` gives without the offer's margin, where that would have the borrower act otherwise.
    pub fn or_as_bargain(
        self,
        request: &Request,
        is_under_market: bool,
        judge: impl Fn(&Request) -> Result<Self, Refusal>,
    ) -> Result<Self, Refusal> {
        let is_under_market = is_under_market && request.setting.can_tell_bargains();
        let Some(one_off) = is_under_market.then(|| request.setting.as_bargain()).flatten() else { return Ok(self) };
        let Self { kind, is_close, .. } = judge(&request.under(one_off))?;
        let differs = kind.differs_from(self.kind);
        Ok(Self { if_bargain: differs.then_some(kind), is_close_if_bargain: differs && is_close, ..self })
    }

    /// Adds what cannot wait about a fix that ends within the year.
    pub fn near_fix_end(self, request: &Request) -> Self {
        let is_urgent = needs_follow_on(request, URGENT_MONTHS);
        let needs_notice = is_urgent && request.notice_given().is_none() && !de::is_free_after_fix(&request.loan);
        let rules = request.setting.country.fix_end.filter(|_| needs_notice);
        Self { is_urgent, last_notice: rules.map(|rules| rules.last_notice(&request.loan)), ..self }
    }

    /// Asks for a current rate in place of this verdict. It promises no sum.
    pub fn ask_for_rate(self, setting: &Setting) -> Self {
        let asking =
            Self::new(Kind::CheckRate, 0.0, setting.market.benchmark.date).then(Step::GetOffers, setting.as_of);
        Self { is_urgent: self.is_urgent, last_notice: self.last_notice, ..asking }
    }

    /// Turns the step of getting offers for the end of the fix into signing one, for whoever has shopped around.
    /// That does not hold while the best offer is dear, or is passed over for the market's rate.
    pub(super) fn after_shopping(self) -> Self {
        let is_about_loan = matches!(self.kind, Kind::WaitForFixEnd | Kind::ArrangeFollowOn | Kind::SignForward);
        let is_doubted = self.is_offer_dear || self.if_best.is_some();
        let getting_offers = self.next_step.filter(|step| is_about_loan && !is_doubted && step.kind == Step::GetOffers);
        getting_offers.map_or(self, |step| self.then(Step::SignOffer, step.date))
    }

    /// Marks a close call. That orders nothing, so its next step is to look for a better offer.
    pub fn close_if(self, is_close: bool, today: Day) -> Self {
        let orders = is_close && self.next_step.is_some_and(|step| step.kind != Step::CheckRates);
        Self { is_close, ..if orders { self.then(Step::GetOffers, today) } else { self } }
    }
}
