//! When to lock the follow-on loan's rate: the one rule that both advises today and is simulated.

use super::annuity::{Annuity, Wishes, rate_for};
use super::answer::Action;
use crate::advice::BAD_CASE;
use crate::advice::stopping::limit_pct;
use crate::advice::verdict::rests_on_stale_rate;
use crate::math::{normal_quantile, round};
use crate::refusal::Refusal;
use crate::valuation::ledger::{Borrower, Payments, Yardstick};
use crate::valuation::{MOST_FORWARD_MONTHS, Offer, Quotes, Request, Tenor};

/// Within this many months of the fix's end, lenders write with their offers and there is nothing left to wait for.
pub const ARRANGE_MONTHS: i32 = 3;
/// The outlook on rates is followed for at most this many months.
const MOST_MONTHS: i32 = 600;
/// Offers are stated to a hundredth of a point, so half of that is no gain.
const ROUNDING: f64 = 0.00005;

/// The choice of when to fix a follow-on loan's rate. Its months count from today.
pub struct RateLock {
    pub quotes: Quotes,
    pub loan: Annuity,
    /// The months until the loan starts.
    pub ahead: i32,
    /// The first month in which a forward loan is on offer, if ever.
    pub opens: Option<i32>,
    /// The offer in hand, or else today's quote, where a forward loan is on offer.
    pub forward_rate: Option<f64>,
    /// The margin that the offer in hand shows, whether or not it lasts.
    pub offer_margin: Option<f64>,
    /// The borrower's limit, unless their savings could repay it all.
    pub most_per_month: Option<f64>,
    /// The rate at which the instalment reaches that limit, with all savings paid down.
    pub limit_rate: Option<f64>,
    /// The rate from which the rule signs, to stay under the limit.
    pub trigger_rate: Option<f64>,
    /// The rate that is expected when the loan starts. All plans pay its instalment.
    pub expected_rate: f64,
    yardstick: Yardstick,
}

/// The months until the follow-on loan starts.
pub fn months_ahead(Request { loan, setting, .. }: &Request) -> i32 {
    (loan.bound_months(setting.as_of) - loan.age(setting.as_of)).max(0)
}

/// Whether the follow-on loan starts soon enough for its rate to be fixed today.
pub fn takes_offers(request: &Request) -> bool {
    months_ahead(request) <= MOST_FORWARD_MONTHS
}

/// The offered rate from which to sign, so as to stay under a limit. Offers are checked monthly, so it lies under the
/// limit by as much as rates rise in a bad month.
pub fn trigger_under(quotes: &Quotes, length: i32, limit: f64) -> Result<f64, Refusal> {
    let leap = normal_quantile(BAD_CASE) * quotes.states(0, 1)?.innovation_sd;
    Ok(limit_pct(quotes.rate(0, Tenor::spot(length), quotes.state_for(0, length, limit) - leap) + 1e-8) / 100.0)
}

/// Whether to sign an offer so as to stay under a limit. Its `excess` over the borrower's quote does not count towards
/// the trigger, since it is no sign that rates have risen.
pub fn is_due(offered: f64, excess: f64, trigger: Option<f64>, limit: Option<f64>) -> bool {
    trigger.zip(limit).is_some_and(|(trigger, limit)| (trigger + excess.max(0.0)..=limit).contains(&offered))
}

impl RateLock {
    pub fn new(request: &Request, wishes: Wishes) -> Result<Self, Refusal> {
        let (setting, loan) = (&request.setting, Annuity::after(request, wishes));
        let (mut quotes, ahead) = (Quotes::new(setting)?, months_ahead(request).min(MOST_MONTHS));
        let (offer, length) = (wishes.offer.rate.filter(|_| takes_offers(request)), loan.fixed_months);
        let tenor = Tenor { ahead: ahead.into(), length: length.into() };
        let mut offer_margin = None;
        if setting.conventions.reads_new_offers_as_quotes {
            quotes.surcharge = wishes.surcharge.unwrap_or(quotes.surcharge);
            offer_margin = offer.map(|rate| quotes.margin_of(rate, tenor));
            quotes.margin = setting.lasting_margin(offer_margin.unwrap_or(0.0));
        } else {
            // All that an offer asks above the market is then taken for its surcharge.
            let shown = offer.map(|rate| (rate - quotes.today(Tenor::spot(length))).max(0.0) / f64::from(ahead.max(1)));
            (quotes.surcharge, quotes.free_months) = (wishes.surcharge.or(shown).unwrap_or(quotes.surcharge), 0.0);
        }
        if rests_on_stale_rate(setting, Offer { rate: offer, ..wishes.offer }) {
            quotes.unseen_months = 12.0 * setting.as_of.years_since(setting.market.benchmark.date);
        }
        // An offer in hand shows that forward loans are to be had.
        let opens = offer.map(|_| 0).or(setting.country.fix_end.map(|usual| (ahead - usual.forward_months).max(0)));
        let most_per_month = wishes.most_per_month.filter(|_| wishes.kept < loan.amount);
        let least = loan.less(wishes.kept);
        let limit_rate = most_per_month.and_then(|most| rate_for(most, |rate| least.instalment(rate)));
        // A forward loan insures nothing at a rate that a Bauspar loan caps already.
        let insures = |rate: &f64| loan.capped(*rate) == *rate;
        let trigger = |rate| trigger_under(&quotes, length, rate);
        let quote = (opens == Some(0) && ahead > 0).then(|| round(quotes.today(tenor), 4));
        Ok(Self {
            forward_rate: offer.or(quote.filter(insures)),
            trigger_rate: limit_rate.filter(|_| opens.is_some()).filter(insures).map(trigger).transpose()?,
            expected_rate: match loan.bauspar {
                Some(_) => quotes.mean_of(ahead, length, |rate| loan.capped(rate))?,
                None => quotes.expected(0, quotes.state_today(), ahead.into(), length.into()),
            },
            yardstick: Yardstick::new(
                &setting.market.zero_curve,
                Borrower { moving: 0.0, ..setting.borrower() },
                ahead.into(),
                length,
            ),
            quotes,
            loan,
            ahead,
            opens,
            offer_margin,
            most_per_month,
            limit_rate,
        })
    }

    /// The rate at which the loan can be signed in a month.
    pub fn offer(&self, month: i32, state: f64) -> f64 {
        let tenor = Tenor { ahead: (self.ahead - month).into(), length: self.loan.fixed_months.into() };
        self.forward_rate.filter(|_| month == 0).unwrap_or_else(|| self.quotes.rate(month, tenor, state))
    }

    /// Whether the rate that can be signed in a month beats the one that is then expected for the loan's start.
    pub fn is_cheap(&self, month: i32, state: f64) -> bool {
        let later = || self.quotes.expected(month, state, (self.ahead - month).into(), self.loan.fixed_months.into());
        self.offer(month, state) < if month == 0 { self.expected_rate } else { later() } - ROUNDING
    }

    /// The rate that the loan would have if it were settled today.
    pub fn rate_today(&self) -> f64 {
        self.loan.capped(self.forward_rate.unwrap_or_else(|| self.spot_rate()))
    }

    /// The rate that following today's advice is expected to lead to.
    pub fn planned_rate(&self) -> f64 {
        let signs = matches!(self.action(0, self.quotes.state_today()), Action::SignForward | Action::Arrange);
        self.forward_rate.filter(|_| signs).map_or(self.expected_rate, |rate| self.loan.capped(rate))
    }

    /// The advice in a month and a state. A forward loan is for whoever expects to gain by it, or can only just afford
    /// it.
    pub fn action(&self, month: i32, state: f64) -> Action {
        let excess = self.offer_margin.filter(|_| month == 0).map_or(0.0, |shown| shown - self.quotes.margin);
        let is_due = || is_due(self.offer(month, state), excess, self.trigger_rate, self.limit_rate);
        match self.opens {
            _ if self.ahead - month <= ARRANGE_MONTHS => Action::Arrange,
            Some(opens) if opens <= month && (is_due() || self.is_cheap(month, state)) => Action::SignForward,
            Some(opens) if opens <= month => Action::Wait,
            _ => Action::Keep,
        }
    }

    /// The interest over the new fix, at a rate's own instalment.
    pub fn interest(&self, rate: f64) -> f64 {
        let ledger = self.yardstick.open(self.loan.amount, rate, Payments::Level(self.loan.instalment(rate)));
        ledger.follow(&[], self.loan.fixed_months.into()).interest()
    }

    /// The yardstick's cost up to the end of the new fix, less the amount.
    pub fn present_cost(&self, rate: f64) -> f64 {
        let ledger =
            self.yardstick.open(self.loan.amount, rate, Payments::Level(self.loan.instalment(self.expected_rate)));
        ledger.follow(&[], self.loan.fixed_months.into()).cost() - ledger.cost()
    }
}
