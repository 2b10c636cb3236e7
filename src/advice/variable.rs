//! A variable rate: stay, or fix? The variable rate keeps its distance from the market's. Both plans make today's
//! scheduled payments up to the end of the fix that is weighed.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::BAD_CASE;
use super::follow_on::{Annuity, USUAL_FIX, Wishes, is_due, rate_for, trigger_under};
use super::leave::Repaying;
use super::stopping::{CLOSE_RATES, limit_pct};
use super::switch::{Action, Cash, Decision};
use super::totals::{Answers, total};
use super::verdict::{Kind, Step, Verdict, is_small};
use crate::calendar::Day;
use crate::contract::{Notice, annuity_share};
use crate::math::{euros, normal_quantile, percent, solve};
use crate::refusal::Refusal;
use crate::valuation::ledger::{Charges, Event, Ledger, Payments, Yardstick};
use crate::valuation::{Offer, Quotes, Request, Tenor};

/// The bad case's instalment is given for this many months ahead, and a later fix is weighed up to then.
const MONTHS_IN_SIGHT: i32 = 60;

/// Staying at a variable rate, against fixing it today.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct StayOrFix {
    /// Today's variable rate.
    pub rate_pct: f64,
    /// The months of notice that the law asks for.
    pub notice_months: i32,
    /// The day that `bad_case_rate_pct`, the bad case's instalments and the chance of passing the limit are for.
    pub bad_case_on: Day,
    /// The variable rate that one future in twenty exceeds.
    pub bad_case_rate_pct: f64,
    /// Whether the variable rate takes all of the instalment. The fix's instalment then repays again.
    pub has_stopped_repaying: bool,
    pub stay: RatePlan,
    pub fix: RatePlan,
    pub limit: Option<VariableLimit>,
}

/// What staying or fixing leads to. Instalments are monthly, and keep the day on which the loan is paid off.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct RatePlan {
    pub instalment: f64,
    pub bad_case_instalment: f64,
    /// What the payments up to the end of the fix and the debt then are worth today, after tax and less the balance.
    pub present_cost: f64,
    pub bad_case_present_cost: f64,
}

/// How a variable loan stands against the most that the borrower can pay each month.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct VariableLimit {
    pub most_per_month: f64,
    /// The rate at which the instalment reaches the limit, or `null` where even a rate of nil would pass it.
    pub rate_pct: Option<f64>,
    /// The rule is to fix once offers lie between this rate and `rate_pct`.
    pub trigger_rate_pct: Option<f64>,
    /// Whether the rule says to fix today.
    pub is_due: bool,
    /// The chance that the variable instalment lies above the limit on `bad_case_on`.
    pub chance_over_pct: f64,
    /// Whether the fix would pass the limit already.
    pub is_passed: bool,
    /// Where it would, the months in which paying just the limit would pay the fixed loan off, if it ever would.
    pub months_needed: Option<i32>,
}

impl StayOrFix {
    pub fn total(parts: Answers<Self>) -> Self {
        let plan = |parts: Answers<RatePlan>| total!(parts => RatePlan { sum: instalment, bad_case_instalment, present_cost, bad_case_present_cost; });
        let limit = |parts: Answers<VariableLimit>| total!(parts => VariableLimit { sum: most_per_month; lead: rate_pct, trigger_rate_pct, is_due, chance_over_pct, is_passed, months_needed; });
        total!(parts => StayOrFix {
            mean: rate_pct, bad_case_rate_pct;
            lead: notice_months, bad_case_on, has_stopped_repaying;
            let stay = plan(parts.of(|part| &part.stay));
            let fix = plan(parts.of(|part| &part.fix));
            let limit = parts.of_some(|part| part.limit.as_ref()).map(limit);
        })
    }
}

/// The two plans. Their months count from today.
struct Choice<'a> {
    request: &'a Request,
    quotes: Quotes,
    /// The loan's age today.
    now: i32,
    notice: Notice,
    notice_months: i32,
    /// The months of the fix.
    length: i32,
    /// The loan that a fix would be.
    fixed: Annuity,
    penalty: f64,
    charges: Charges,
    yardstick: Yardstick,
    payments: Vec<f64>,
    /// The variable rate that is expected for each month.
    expected: Vec<f64>,
    /// What staying costs at those rates.
    cost_of_staying: f64,
}

impl<'a> Choice<'a> {
    fn new(request: &'a Request, offer: Offer) -> Result<Self, Refusal> {
        let Request { loan, whole_term, setting, .. } = request;
        let (now, notice_months) = (loan.age(setting.as_of).max(0), setting.country.variable_notice_months(loan));
        let left = whole_term.paid_off_in().map_or(i32::MAX, |month| (month - now - notice_months).max(1));
        let length = offer.months.or(request.standard_term()).unwrap_or(USUAL_FIX.min(left));
        let (notice, horizon) = (Notice::new(request.first_day(), notice_months), notice_months + length);
        let case = request.case(Repaying::penalty(request, notice.end), notice.end);
        let penalty = setting.leaving.bill.unwrap_or_else(|| case.bill().amount);
        let mut choice = Self {
            request,
            quotes: Quotes::new(setting)?,
            now,
            notice,
            notice_months,
            length,
            fixed: Annuity::after(request, Wishes::default()),
            penalty,
            charges: setting.charges(case.charge(), penalty),
            yardstick: Yardstick::new(&setting.market.zero_curve, setting.borrower(), 0.0, horizon),
            payments: (1..=horizon).map(|month| whole_term.payment_in(now + month)).collect(),
            expected: Vec::new(),
            cost_of_staying: 0.0,
        };
        let market = choice.quotes.without_floor_or_margin();
        let expected = |month: i32| market.expected(0, market.state_today(), month.into(), USUAL_FIX.into());
        choice.expected = (0..horizon).map(|month| choice.variable_rate(expected(month))).collect();
        choice.cost_of_staying = choice.staying(&choice.expected).cost();
        Ok(choice)
    }

    fn horizon(&self) -> i32 {
        self.notice_months + self.length
    }

    /// The month in which the bad case's instalment is read, which is within the fix and before the loan's last.
    fn in_sight(&self) -> i32 {
        let left = self.request.whole_term.paid_off_in().map_or(i32::MAX, |month| (month - self.now) / 2);
        MONTHS_IN_SIGHT.min(self.horizon() - 1).min(left)
    }

    /// By how much the variable rate lies above the market's.
    fn distance(&self) -> f64 {
        self.quotes.margin_of(self.request.rate_today(), Tenor::spot(USUAL_FIX))
    }

    fn variable_rate(&self, market_rate: f64) -> f64 {
        (market_rate + self.distance()).max(self.quotes.floor.min(self.request.rate_today()))
    }

    fn tenor(&self) -> Tenor {
        Tenor { ahead: self.notice_months.into(), length: self.length.into() }
    }

    /// The ledger of staying at these monthly rates.
    fn staying(&self, rates: &[f64]) -> Ledger<'_> {
        let mut ledger = self.yardstick.open(self.request.balance_today(), 0.0, Payments::Listed(&self.payments));
        for (month, &rate) in (1..).zip(rates) {
            ledger.book(Event::Fix(rate));
            ledger.run_until(f64::from(month));
        }
        ledger
    }

    /// The cost of signing a fix at this rate in a month, after the variable rates of a path.
    fn cost_of_fixing(&self, month: i32, rate: f64, path: &[f64]) -> f64 {
        let mut ledger = self.staying(&path[..(month + self.notice_months) as usize]);
        ledger.book(Event::Finance(self.charges.lent));
        ledger.book(Event::Pay(self.yardstick.borrower.outlay(self.charges)));
        ledger.book(Event::Fix(rate));
        ledger.follow(&[], self.horizon().into()).cost()
    }

    fn saving(&self, month: i32, rate: f64) -> f64 {
        self.cost_of_staying - self.cost_of_fixing(month, rate, &self.expected)
    }

    /// The margin that an offer at this rate shows.
    fn margin_of(&self, rate: f64) -> f64 {
        self.quotes.margin_of(rate, self.tenor())
    }

    /// What fixing saves in the best later month, if rates move as expected and offers have this margin.
    fn value_of_waiting(&self, margin: f64) -> f64 {
        let quotes = self.quotes.with_margin(margin);
        let expected = |month: i32| quotes.expected(0, quotes.state_today(), month.into(), self.length.into());
        (1..self.length.min(MONTHS_IN_SIGHT)).map(|month| self.saving(month, expected(month))).fold(0.0, f64::max)
    }

    /// By how much fixing today at this rate beats both staying and fixing later, if no better rate is to be had.
    fn advantage(&self, rate: f64) -> f64 {
        let margin = self.request.setting.assumptions.margin().unwrap_or_else(|| self.margin_of(rate));
        self.saving(0, rate) - self.value_of_waiting(margin)
    }

    /// The variable rates on the likeliest path whose cost one future in twenty exceeds. The cost is all but linear in
    /// the months' innovations, so on that path each is in proportion to what it adds to the cost.
    fn bad_case(&self) -> Result<Vec<f64>, Refusal> {
        let (process, market) =
            (self.quotes.states(0, self.horizon() as usize)?, self.quotes.without_floor_or_margin());
        let (mut loadings, mut later) = (vec![0.0; self.horizon() as usize], 0.0);
        for month in (1..self.horizon()).rev() {
            let balance = self.request.whole_term.balance(self.now + month).euros();
            later = balance * self.yardstick.weight(month as usize + 1) + process.ar_coefficient * later;
            loadings[month as usize] = later;
        }
        let norm = loadings.iter().map(|loading| loading * loading).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
        let mut centred = 0.0;
        let rate = |(month, (loading, mean)): (i32, (&f64, &f64))| {
            let innovation = normal_quantile(BAD_CASE) * loading / norm;
            centred = process.ar_coefficient * centred + process.innovation_sd * innovation;
            self.variable_rate(market.rate(month, Tenor::spot(USUAL_FIX), mean + centred))
        };
        Ok((0..).zip(loadings.iter().zip(&process.means)).map(rate).collect())
    }

    /// The instalment after a month at another rate, for a loan that is still paid off on the same day.
    fn instalment(&self, month: i32, rate: f64) -> f64 {
        let (Request { loan, whole_term, .. }, month) = (self.request, self.now + month);
        let left = whole_term.paid_off_in().filter(|_| loan.is_annuity_in(month + 1)).map(|end| (end - month).max(1));
        let share = |rate: f64| left.map_or(rate / 12.0, |months| annuity_share(rate, months));
        let change = whole_term.balance(month).euros() * (share(rate) - share(self.request.rate_today()));
        whole_term.regular_instalment(month).euros() + change
    }

    fn has_stopped_repaying(&self) -> bool {
        self.request.whole_term.paid_off_in().is_none() && self.fixed.months(self.request.rate_today()).is_some()
    }

    /// The first instalment of a fix. It repays again where the variable rate has left nothing but interest.
    fn fixed_instalment(&self, rate: f64) -> f64 {
        if self.has_stopped_repaying() { self.fixed.instalment(rate) } else { self.instalment(0, rate) }
    }

    fn limit(&self, most_per_month: f64, offered: f64) -> Result<VariableLimit, Refusal> {
        let rate = rate_for(most_per_month, |rate| self.fixed_instalment(rate));
        let (later, is_passed) =
            (rate_for(most_per_month, |rate| self.instalment(self.in_sight(), rate)), Some(offered) > rate);
        let trigger = rate.map(|rate| trigger_under(&self.quotes, self.length, rate)).transpose()?;
        let variable = self.quotes.without_floor_or_margin().with_margin(self.distance());
        let shown = self.margin_of(offered);
        let excess = shown - self.request.setting.lasting_margin(shown);
        let chance = |rate| variable.chance_above(self.in_sight(), USUAL_FIX, rate);
        Ok(VariableLimit {
            most_per_month,
            rate_pct: rate.map(percent),
            trigger_rate_pct: trigger.map(percent),
            is_due: is_due(offered, excess, trigger, rate),
            chance_over_pct: percent(later.map_or(Ok(1.0), chance)?),
            is_passed,
            months_needed: self.fixed.months_at(offered, most_per_month).filter(|_| is_passed),
        })
    }

    fn figures(&self, offered: f64) -> Result<StayOrFix, Refusal> {
        let (Request { setting, .. }, month, bad_case) = (self.request, self.in_sight(), self.bad_case()?);
        let market = self.quotes.without_floor_or_margin();
        let bad_rate = self.variable_rate(market.quantiles(month, USUAL_FIX)?(BAD_CASE));
        let plan = |[today, later]: [f64; 2], cost: &dyn Fn(&[f64]) -> f64| RatePlan {
            instalment: euros(today),
            bad_case_instalment: euros(later),
            present_cost: euros(cost(&self.expected) - self.request.balance_today()),
            bad_case_present_cost: euros(cost(&bad_case) - self.request.balance_today()),
        };
        // A fixed annuity stays as it begins.
        let first = self.fixed_instalment(offered);
        let later = if self.request.loan.is_annuity_in(self.now + 1) { first } else { self.instalment(month, offered) };
        Ok(StayOrFix {
            rate_pct: percent(self.request.rate_today()),
            notice_months: self.notice_months,
            bad_case_on: self.request.first_day().plus_months(month),
            bad_case_rate_pct: percent(bad_rate),
            has_stopped_repaying: self.has_stopped_repaying(),
            stay: plan([self.instalment(0, self.request.rate_today()), self.instalment(month, bad_rate)], &|path| {
                self.staying(path).cost()
            }),
            fix: plan([first, later], &|path| self.cost_of_fixing(0, offered, path)),
            limit: setting.most_per_month.map(|most| self.limit(most, offered)).transpose()?,
        })
    }
}

/// Whether a debt runs at a variable rate, with no notice given.
pub fn is_open(request: &Request) -> bool {
    request.is_unbound() && request.balance_today() > 0.0
}

/// The decision on a loan at a variable rate. To give notice is to fix, and to keep is to stay.
pub fn decide(request: &Request, offer: Offer) -> Result<Decision, Refusal> {
    let choice = Choice::new(request, offer)?;
    let rate = offer.rate.unwrap_or_else(|| choice.quotes.today(choice.tenor()));
    let margin = request.setting.lasting_margin(choice.margin_of(rate));
    let (figures, saving, waiting) = (choice.figures(rate)?, choice.saving(0, rate), choice.value_of_waiting(margin));
    let (lowest, highest) = (choice.quotes.floor.max(-0.02), request.rate_today().max(rate) + 0.05);
    let flip = (choice.advantage(lowest) > 0.0).then(|| solve(lowest, highest, |rate| choice.advantage(rate)));
    let (saving_now, costs) = (euros(saving), euros(request.setting.assumptions.switching_cost));
    let cash = Cash {
        offer_rate_pct: percent(rate),
        interest_saved: euros(saving_now + choice.penalty + costs),
        penalty: choice.penalty,
        costs,
        saving_now,
        ..Cash::default()
    };
    let action = match saving_now {
        _ if saving_now > euros(waiting) || figures.limit.is_some_and(|limit| limit.is_due) => Action::GiveNotice,
        0.01.. => Action::Wait,
        _ => Action::Keep,
    };
    Ok(Decision {
        action,
        offer_rate_pct: Some(percent(rate)),
        offer_margin_pct: offer.rate.map(|rate| percent(choice.margin_of(rate))),
        margin_pct: percent(margin),
        saving_now,
        value_of_waiting: euros(waiting),
        value: euros(saving.max(waiting)),
        flip_rate_pct: flip.map(limit_pct),
        is_near_flip: flip.is_some_and(|flip| (flip - rate).abs() < CLOSE_RATES),
        can_give_notice: true,
        notice: Some(choice.notice),
        amount: request.balance_on(choice.notice.end),
        added_to_loan: euros(choice.charges.lent),
        term_months: choice.length,
        no_option: request.window().err(),
        new_instalment: Some(figures.fix.instalment),
        by_right: Some(cash),
        variable: Some(figures),
        ..Decision::default()
    })
}

/// The verdict on a decision that [`decide`] has made.
pub fn verdict(request: &Request, offer: Offer, decision: &Decision, figures: StayOrFix) -> Verdict {
    let (today, amount) = (request.setting.as_of, decision.saving_now.abs());
    let signing = Step::towards_signing(offer);
    let is_due = figures.limit.is_some_and(|limit| limit.is_due);
    let is_close = !is_due && (decision.is_near_flip || is_small(amount, decision.term_months, &request.setting));
    let needs_longer_term =
        request.setting.holds_best(offer) && figures.limit.is_some_and(|limit| limit.months_needed.is_some());
    let staying = |kind, amount, months| match needs_longer_term {
        true => Verdict::new(kind, amount, today).then(Step::AskLender, today),
        false => Verdict::new(kind, amount, today).then(Step::CheckRates, today.plus_months(months)),
    };
    let verdict = match decision.action {
        Action::GiveNotice if decision.saving_now > decision.value_of_waiting => {
            Verdict::new(Kind::FixRate, amount, today).then(signing, today)
        }
        Action::GiveNotice => Verdict::new(Kind::FixForLimit, amount, today).then(signing, today),
        Action::Wait => staying(Kind::FixLater, decision.value_of_waiting, 1),
        _ => staying(Kind::StayVariable, amount, if figures.limit.is_some() { 1 } else { 3 }),
    };
    verdict.close_if(is_close && !(needs_longer_term && verdict.kind.is_idle()), today)
}
