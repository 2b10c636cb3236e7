//! A loan in its setting: all that a valuation or a decision starts from.

use super::ledger::{Borrower, Charges};
use super::{Assumptions, Precision};
use crate::calendar::Day;
use crate::contract::{Allowance, Cents, Loan, NoOption, Notice, Right, Schedule, Window};
use crate::engine::Sampling;
use crate::law::{Case, Cause, Charge, Country, Penalty, de};
use crate::market::Market;
use crate::model::Outlook;
use crate::refusal::{Reason, Refusal};

/// By how many months an agreement, or the day of the question, may precede the payout.
pub const MOST_MONTHS_AHEAD: i32 = 96;
/// Little equity explains a margin of up to about one point. What an offer asks beyond that is put down to its lender.
const MOST_MARGIN: f64 = 0.01;

/// An offer in hand. Without a rate it is the quote, and without a length it is the question's usual one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Offer {
    pub rate: Option<f64>,
    pub months: Option<i32>,
}

/// All that a question says besides the loan: the day, the law, the market and the assumptions.
#[derive(Clone)]
pub struct Setting {
    pub conventions: Conventions,
    pub as_of: Day,
    pub country: &'static Country,
    pub rights: Rights,
    pub leaving: Leaving,
    pub market: Market,
    pub outlook: Outlook,
    pub assumptions: Assumptions,
    /// The share of interest that the tax office gives back.
    pub tax_relief: f64,
    /// The most that the borrower can pay each month on a loan at a variable rate.
    pub most_per_month: Option<f64>,
    pub sampling: Sampling,
    /// The share of the switching costs that this part of a loan bears. The costs in `assumptions` are already scaled
    /// by it.
    pub cost_share: f64,
    /// By how much the rates of this loan's lender lie above the market's. It is known only of a loan that is on offer.
    pub lenders_margin: f64,
    pub precision: Precision,
}

/// The choices that a request's version makes and that have no field of their own.
#[derive(Clone, Copy)]
pub struct Conventions {
    /// Whether a `value` holds the decision even if nothing is said of a switch.
    pub always_decides: bool,
    /// Whether the saving that is named years before notice is that of leaving today for the penalty.
    pub speaks_of_leaving_early: bool,
    /// Whether verdicts are tried under all three outlooks.
    pub tries_all_outlooks: bool,
    /// Whether a penalty is for today even before the payout.
    pub bills_before_payout: bool,
    /// Whether a calendar holds the dates before the end of the fix.
    pub lists_fix_end_dates: bool,
    /// Whether offers for a new loan show the borrower's margin, and a forward loan's first months are free.
    pub reads_new_offers_as_quotes: bool,
    /// Whether a right's value and rule are those with the offer in hand, as the decision always is.
    pub values_with_offer: bool,
    /// Whether a new German loan's own section 489 right counts for a switch.
    pub counts_new_right: bool,
    /// Whether a verdict that rests on a stale rate gives way to asking for a current one.
    pub withholds_stale_verdicts: bool,
    /// Whether only a plausible part of an offer's margin lasts, and any margin may be one that another lender spares.
    pub doubts_margin: bool,
}

/// What the borrower may do.
#[derive(Clone)]
pub struct Rights {
    /// The right to repay in full. A loan with an allowance alone has none.
    pub call: Option<Right>,
    /// The penalty for using the right to repay in full.
    pub penalty: Penalty,
    /// The penalty of a lender who lets the borrower go while the right is locked.
    pub buy_out: Penalty,
    pub allowance: Option<Allowance>,
}

/// What the borrower knows about leaving.
#[derive(Clone, Copy, Default)]
pub struct Leaving {
    pub cause: Cause,
    /// Whether the contract waives the penalty for this cause, if the borrower knows.
    pub waived: Option<bool>,
    /// What the lender asks for leaving today.
    pub bill: Option<f64>,
    /// Whether that bill is paid as a surcharge on the interest, and so is no debt of its own for tax.
    pub is_bill_interest: bool,
    /// The lender's offer to average the rate, where the borrower asks about that.
    pub averaging: Option<Offer>,
}

impl Leaving {
    /// Whether a bill or a waiver shows that the lender lets the borrower go. Without one, nobody can count on it.
    pub fn is_agreed(&self) -> bool {
        self.bill.is_some() || self.waived == Some(true)
    }
}

/// One loan, or one part of a loan, with its schedule and its setting. All that was left out has its default here.
#[derive(Clone)]
pub struct Request {
    pub loan: Loan,
    /// The schedule for as long as the borrower is bound, by the fix or by a notice.
    pub schedule: Schedule,
    /// The schedule until the loan is paid off.
    pub whole_term: Schedule,
    pub setting: Setting,
}

impl Setting {
    /// Whether a loan that replaces this one is counted with the same right. In Germany it would be
    /// locked for another ten years, and mostly ends before that.
    pub fn right_repeats(&self) -> bool {
        !self.country.is(&de::COUNTRY) && self.rights.call.is_some_and(|right| !right.is_section_489())
    }

    /// The offer that a right's value and rule rest on.
    pub fn offer_for_value(&self, offer: Offer) -> Offer {
        if self.conventions.values_with_offer { offer } else { Offer::default() }
    }

    /// The margin of later offers, given the one that an offer in hand shows.
    pub fn lasting_margin(&self, shown: f64) -> f64 {
        self.assumptions.margin().unwrap_or(if self.doubts_margin() { shown.min(MOST_MARGIN) } else { shown })
    }

    /// Whether an offer's margin may be its lender's alone. Against a stale rate it may as well be a rise of the market.
    pub fn doubts_margin(&self) -> bool {
        self.conventions.doubts_margin && self.doubts_offer() && !self.market.is_stale()
    }

    /// Whether a better offer than the one in hand may be had, and the country's own market rate can tell.
    pub fn doubts_offer(&self) -> bool {
        !self.assumptions.offer_is_best && !self.market.stands_in() && !self.market.is_rate_of_offer
    }

    /// Whether there is an offer in hand, and no better one is to be had.
    pub fn holds_best(&self, offer: Offer) -> bool {
        self.assumptions.offer_is_best && offer.rate.is_some()
    }

    /// The setting in which no better offer than the one in hand is to be had.
    pub fn with_best_offer(&self) -> Self {
        Self { assumptions: Assumptions { margin_pct: None, offer_is_best: true, ..self.assumptions }, ..self.clone() }
    }

    /// The setting in which an offer is a one-off bargain. There is none where the request states the margin.
    pub fn as_bargain(&self) -> Option<Self> {
        let assumptions = Assumptions { margin_pct: Some(0.0), ..self.assumptions };
        self.assumptions.margin_pct.is_none().then(|| Self { assumptions, ..self.clone() })
    }

    /// Whether the market rate is too old for a verdict to rest on.
    pub fn distrusts_rate(&self) -> bool {
        self.conventions.withholds_stale_verdicts && self.market.is_stale()
    }

    /// Whether the market is known well enough to say that an offer lies under it.
    pub fn can_tell_bargains(&self) -> bool {
        !self.distrusts_rate() && !self.market.is_rate_of_offer
    }

    pub fn borrower(&self) -> Borrower {
        let is_deducted = self.country.deducts_interest_on_charges || self.leaving.is_bill_interest;
        let relief_on_charges = if self.country.deducts_charges { self.tax_relief } else { 0.0 };
        Borrower {
            tax_relief: self.tax_relief,
            relief_on_charges,
            taxes_financed_charges: self.tax_relief > 0.0 && !is_deducted,
            moving: self.assumptions.moving_pct / 100.0,
        }
    }

    /// The switching costs and a penalty of this kind and amount, split by whether they join the debt.
    pub fn charges(&self, charge: Charge, penalty: f64) -> Charges {
        let Assumptions { switching_cost, costs_financed, .. } = self.assumptions;
        let lent = if charge.joins_debt() && (charge.loss.is_none() || penalty < charge.cap) { penalty } else { 0.0 }
            + if costs_financed { switching_cost } else { 0.0 };
        Charges { lent, paid: penalty + switching_cost - lent }
    }

    /// Allocates this share of the whole loan's switching costs, and of its `floor_trigger`, to this part.
    pub fn allocate_costs(&mut self, cost_share: f64) {
        let change = cost_share / std::mem::replace(&mut self.cost_share, cost_share);
        self.assumptions.switching_cost *= change;
        self.assumptions.floor_trigger *= change;
    }

    /// The switching costs of the whole loan, rather than this part's share.
    pub fn whole_switching_cost(&self) -> f64 {
        crate::math::euros(self.assumptions.switching_cost / self.cost_share)
    }

    pub fn with_right(&self, right: Right, penalty: Penalty) -> Self {
        Self { rights: Rights { call: Some(right), penalty, ..self.rights.clone() }, ..self.clone() }
    }
}

impl Request {
    pub fn new(loan: Loan, setting: Setting) -> Self {
        Self {
            schedule: Schedule::while_bound(&loan, setting.as_of),
            whole_term: Schedule::whole_term(&loan, setting.as_of),
            loan,
            setting,
        }
    }

    pub fn under(&self, setting: Setting) -> Self {
        Self { setting, ..self.clone() }
    }

    /// This request on a later day, with today's schedule and market.
    pub fn as_of(&self, day: Day) -> Self {
        self.under(Setting { as_of: day, ..self.setting.clone() })
    }

    /// The right to repay in full. A loan without one counts as locked for its whole fix.
    pub fn right(&self) -> Right {
        self.setting.rights.call.unwrap_or(Right::callable(self.loan.fixed_months + 120, 0))
    }

    pub fn window(&self) -> Result<Window, NoOption> {
        self.right().window(&self.loan, &self.schedule, self.setting.as_of)
    }

    /// The day of the last payment, for a loan that its instalments pay off.
    pub fn paid_off(&self) -> Option<Day> {
        self.whole_term.paid_off_in().map(|month| self.loan.due_date(month))
    }

    /// The months of a new loan, where lenders offer only standard terms: the nearest to the rest of this one.
    pub fn standard_term(&self) -> Option<i32> {
        let (terms, left) =
            (self.setting.country.standard_terms, self.whole_term.end() - self.loan.age(self.setting.as_of));
        terms.iter().copied().min_by_key(|months| (months - left).abs())
    }

    /// What the borrower pays a month on this day or, during interest-only months, once those are over.
    pub fn instalment_on(&self, day: Day) -> Cents {
        self.instalment_past(self.loan.interest_only_months, day)
    }

    /// Today's monthly instalment as `instalment_on` gives it, but only the interest if no more is paid for as long
    /// as the borrower is bound.
    pub fn instalment_while_bound(&self) -> Cents {
        let today = self.setting.as_of;
        self.instalment_past(self.loan.interest_only_months.min(self.loan.bound_months(today) - 1), today)
    }

    fn instalment_past(&self, skipped_months: i32, day: Day) -> Cents {
        self.whole_term.regular_instalment(self.loan.age(day).max(skipped_months))
    }

    pub fn balance_today(&self) -> f64 {
        self.balance_on(self.setting.as_of)
    }

    /// The rate that the loan bears today.
    pub fn rate_today(&self) -> f64 {
        self.whole_term.rate_after(self.loan.age(self.setting.as_of))
    }

    /// The one rate that stands for the rest of the fix: the mean of its rates, or today's once it is over.
    pub fn rate(&self) -> f64 {
        if self.floats() { self.rate_today() } else { self.schedule.mean_rate_after(self.loan.age(self.setting.as_of)) }
    }

    /// The highest rate in the rest of the fix.
    pub fn highest_rate(&self) -> f64 {
        self.schedule.highest_rate_after(self.loan.age(self.setting.as_of))
    }

    /// Whether the loan runs at a variable rate today, and that rate is known.
    pub fn floats(&self) -> bool {
        self.loan.floats_on(self.setting.as_of)
    }

    /// The schedule whose rows are shown: that of the fix, or all of it where the contract goes on without a new fix.
    pub fn listed_schedule(&self) -> &Schedule {
        let goes_on = self.loan.is_variable || self.loan.bauspar.is_some() && self.notice_given().is_none();
        if goes_on { &self.whole_term } else { &self.schedule }
    }

    /// The balance in euros after the last due date on or before this day.
    pub fn balance_on(&self, day: Day) -> f64 {
        self.whole_term.balance(self.loan.age(day)).euros()
    }

    /// Today, or the day of the payout if that is still to come.
    pub fn first_day(&self) -> Day {
        self.setting.as_of.max(self.loan.paid_out)
    }

    /// Whether the right's lock-out still runs on this day.
    pub fn is_locked_on(&self, day: Day) -> bool {
        let right = self.right();
        right.lockout_months > 0 && day < right.first_notice(&self.loan).received
    }

    /// The end of the fix, or the earlier day on which a notice that has been given ends the loan.
    pub fn bound_until(&self) -> Day {
        self.loan.bound_until(self.setting.as_of)
    }

    /// The day on which a follow-on loan starts: when the borrower is no longer bound, or today if that is later.
    pub fn follow_on_starts(&self) -> Day {
        self.bound_until().max(self.setting.as_of)
    }

    /// Whether neither a fix nor a notice binds the loan, which runs at a known variable rate.
    pub fn is_unbound(&self) -> bool {
        self.floats() && self.notice_given().is_none()
    }

    pub fn notice_given(&self) -> Option<Notice> {
        self.loan.notice_on(self.setting.as_of)
    }

    /// This request without its known balance, for a day before that balance.
    pub fn without_balance(&self) -> Self {
        Self::new(Loan { known_balance: None, ..self.loan.clone() }, self.setting.clone())
    }

    pub fn without_notice(&self) -> Self {
        Self::new(Loan { notice: None, ..self.loan.clone() }, self.setting.clone())
    }

    /// This request without the extra repayments that are only planned.
    pub fn without_plans(&self) -> Self {
        Self::new(self.loan.without_extras_after(self.setting.as_of), self.setting.clone())
    }

    /// The legal case of repaying all on a day, under this penalty.
    pub fn case<'a>(&'a self, penalty: &'a Penalty, on: Day) -> Case<'a> {
        let (month, Leaving { cause, waived, .. }) = (self.loan.age(on), self.setting.leaving);
        Case {
            loan: &self.loan,
            schedule: &self.schedule,
            whole_term: &self.whole_term,
            market: &self.setting.market,
            penalty,
            on,
            billed_on: None,
            month,
            repaid: self.balance_on(on),
            cause,
            waived,
            is_simulated: false,
            new_rate: None,
        }
    }

    /// The legal case of using the right on a later day, at simulated rates.
    pub fn later_case(&self, on: Day) -> Case<'_> {
        // A lender who has sent a bill does not waive the penalty.
        let Leaving { waived, bill, .. } = self.setting.leaving;
        let waived = waived.or((bill > Some(0.0)).then_some(false));
        Case { is_simulated: true, waived, ..self.case(&self.setting.rights.penalty, on) }
    }

    /// The right's penalty on a due date, for this loan or for one at `new_rate` that has replaced it.
    pub fn charge(&self, month: i32, new_rate: Option<f64>) -> Charge {
        self.later_case(self.loan.due_date(month)).for_new_loan(new_rate).charge()
    }

    /// Refuses an allowance of a loan whose original amount is not known, since it is a share of that.
    pub fn check_amount_for(&self, allowance: Allowance) -> Result<(), Refusal> {
        if self.loan.is_amount_estimated && allowance.share > 0.0 && self.setting.as_of < self.loan.fix_ends() {
            let message = "is required, because the yearly allowance is a share of it";
            return Err(Reason::new("allowance_needs_amount", message).at("loan.amount"));
        }
        Ok(())
    }

    /// Refuses a payout that is too far off, since a valuation looks from today to the end of the fix.
    pub fn check_near(&self) -> Result<(), Refusal> {
        let latest = self.setting.as_of.plus_months(MOST_MONTHS_AHEAD);
        if self.loan.paid_out > latest {
            return Err(Reason::new("too_far_ahead", "must not be after {}").with(&latest).at("loan.paid_out"));
        }
        Ok(())
    }
}
