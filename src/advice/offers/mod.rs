//! Which of several offers is cheapest, and which is safest?
//!
//! All offers finance one debt with one instalment until it is paid. Their risks are read from the same paths, up to
//! the end of the longest fix.

mod account;
mod path_costs;
mod plan;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::BAD_CASE;
use super::bauspar::{Allotment, RateCap};
use crate::contract::{Loan, Span, effective_rate, effective_rate_pct};
use crate::engine::{Distribution, MonteCarlo, Tally};
use crate::market::nominal;
use crate::math::{bisect, euros, percent, round};
use crate::refusal::Refusal;
use crate::valuation::ledger::Yardstick;
use crate::valuation::{DiscountTo, Quotes, Setting, Tenor};
use account::{Cost, RatePath};
use path_costs::{PathCosts, PlanPricer};
use plan::{MOST_MONTHS, Plan, Planner};
pub use plan::{Need, Terms};

/// What one offer costs, and how risky it is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Offer {
    /// The nominal rate. A package's is the mean of its parts' rates, weighted by their amounts.
    pub rate_pct: f64,
    /// The length of the fixed-rate period. A package's is its longest.
    pub fixed_months: i32,
    /// The effective rate over the fixed-rate period.
    pub effective_rate_pct: f64,
    /// The effective rate over the whole term (the annual percentage rate of charge).
    pub aprc_pct: f64,
    /// What all payments are worth today, after tax, less the amount.
    pub present_cost: f64,
    /// `present_cost`, plus what the bad case adds to the average by the end of the longest fix.
    pub bad_case_present_cost: f64,
    /// The mean of interest and fees up to the end of the longest fix, not discounted.
    pub expected_cost: f64,
    /// The standard error of `expected_cost`.
    pub std_error: f64,
    /// The interest and fees, as in `expected_cost`, that one future in twenty exceeds.
    pub bad_case_cost: f64,
    pub chance_cheapest_pct: f64,
    /// What the offer's right to repay early is worth.
    pub option_value: f64,
    pub rate_net_of_option_pct: f64,
    /// The follow-on rate at which this offer costs as much as the one with the longest fix.
    pub break_even_rate_pct: Option<f64>,
    /// What is owed when the fix ends.
    pub balance_at_end: f64,
    /// The parts of a package. It is empty for an offer of one loan.
    pub parts: Vec<Part>,
    /// The allotment of a Bauspar combination. A package has that of its first.
    pub bauspar: Option<Allotment>,
    pub rate_cap: Option<RateCap>,
}

/// One loan of a package.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Part {
    pub amount: f64,
    pub rate_pct: f64,
    pub fixed_months: i32,
    pub instalment: f64,
    pub option_value: f64,
    pub balance_at_end: f64,
}

/// The indices of the offers, from the cheapest on average to the dearest.
pub fn by_cost(offers: &[Offer]) -> Vec<usize> {
    ranked(offers, |offer| [offer.present_cost, offer.bad_case_present_cost])
}

/// The index of the offer with the lowest bad case.
pub fn safest(offers: &[Offer]) -> usize {
    ranked(offers, |offer| [offer.bad_case_present_cost, offer.present_cost])[0]
}

fn ranked(offers: &[Offer], key: fn(&Offer) -> [f64; 2]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..offers.len()).collect();
    order.sort_by(|&one, &other| {
        key(&offers[one]).partial_cmp(&key(&offers[other])).unwrap_or(std::cmp::Ordering::Equal)
    });
    order
}

/// Offers set up to run on the same paths.
pub struct Comparison {
    /// Each offer's parts, whose costs add up.
    offers: Vec<Vec<Plan>>,
    yardstick: Yardstick,
    pub quotes: Quotes,
    /// The months from today to the offers' start.
    delay: i32,
    /// The months from the start to the first month in which any plan meets the market.
    first: i32,
    monte_carlo: MonteCarlo,
    /// The present and nominal costs of each offer under each rule. In a tally they follow the offers' wins and whole
    /// costs.
    distributions: Vec<[Distribution; 2]>,
    /// The answers as far as they are known without simulating, with the cost of using no right.
    known: Vec<Offer>,
}

/// The lowest margin among the offers, with their costs. A package's is its parts' highest, since another may be subsidised.
fn lowest_margin(packages: &[Vec<Terms>], need: Need, setting: &Setting, quotes: &Quotes, delay: i32) -> Option<f64> {
    let of_part = |(_, loan): (Need, Loan)| {
        let tenor = Tenor { ahead: delay.into(), length: loan.fixed_months.into() };
        quotes.margin_of(nominal(100.0 * effective_rate([&loan], Span::Fix)), tenor)
    };
    let of_package = |package: &Vec<Terms>| need.split(package, setting).into_iter().map(of_part).reduce(f64::max);
    packages.iter().filter_map(of_package).reduce(f64::min)
}

/// The offers' costs under the first rule, then those under the second, and so on.
fn by_rule(offers: &[PathCosts]) -> impl Iterator<Item = Cost> {
    (0..3).flat_map(|rule| offers.iter().map(move |offer| offer.by_rule[rule]))
}

impl Comparison {
    /// Sets up the comparison of offers, each of which is a list of its parts.
    pub fn new(packages: &[Vec<Terms>], need: Need, setting: &Setting) -> Result<Self, Refusal> {
        let (mut setting, mut quotes) = (setting.clone(), Quotes::new(setting)?);
        let delay = -Loan::standard(0.0, need.starts).age(setting.as_of);
        if setting.conventions.reads_new_offers_as_quotes && setting.assumptions.margin_pct.is_none() {
            quotes.margin = lowest_margin(packages, need, &setting, &quotes, delay).unwrap_or(0.0);
        }
        // The comparison is for a borrower who pays to the end, and no loan that replaces an offer gets a right of its own.
        let assumed = &mut setting.assumptions;
        (assumed.default_pct, assumed.discount_to, assumed.margin_pct) =
            (0.0, DiscountTo::Today, Some(100.0 * quotes.margin));
        (setting.conventions.counts_new_right, setting.lenders_margin) = (false, quotes.margin);

        let mut planner = Planner { need, setting: &setting, quotes: &quotes, renewals: Vec::new() };
        let offers: Vec<_> = packages.iter().map(|package| planner.plan(package)).collect::<Result<_, _>>()?;
        let first = offers.iter().flatten().map(|plan| plan.fixes[0].first_notice).fold(need.months - 1, i32::min);
        let process = quotes.states(delay + first, (need.months - first) as usize)?;
        // Otherwise savings that beat the curve would make a debt look the better the longer it runs.
        let curve =
            setting.market.zero_curve.at_least(if need.yearly_budget > 0.0 { need.savings_return } else { -1.0 });
        let comparison = Self {
            yardstick: Yardstick::new(&curve, setting.borrower(), delay.into(), MOST_MONTHS),
            monte_carlo: MonteCarlo::new(process.clone(), setting.sampling),
            distributions: Vec::new(),
            known: Vec::new(),
            offers,
            quotes,
            delay,
            first,
        };
        let pricers = comparison.pricers();
        let along = |deviations: f64| {
            let state = |(step, mean): (usize, &f64)| mean + deviations * process.std_dev(step);
            let states: Vec<f64> = process.means.iter().enumerate().map(state).collect();
            by_rule(&comparison.costs(&pricers, &states)).collect::<Vec<_>>()
        };
        let spans = along(-1.0).into_iter().zip(along(3.0)).enumerate().map(|(index, (low, high))| {
            let offset = 2 * packages.len() + 2 * index * Distribution::WIDTH;
            let nominal = Distribution { offset: offset + Distribution::WIDTH, span: low.nominal..high.nominal };
            [Distribution { offset, span: low.present..high.present }, nominal]
        });
        let distributions = spans.collect();
        let known = |(index, plans): (usize, &Vec<Plan>)| {
            let advance = plans.iter().find(|plan| plan.cap.is_some()).map(|plan| &plan.fixes[0].request);
            Ok(Offer {
                present_cost: euros(pricers[index].iter().map(|part| part.cost_if_kept).sum()),
                break_even_rate_pct: comparison.break_even(&pricers, index).map(percent),
                bauspar: advance.and_then(Allotment::new),
                rate_cap: advance.map(|advance| RateCap::new(advance, &comparison.quotes)).transpose()?.flatten(),
                ..Offer::new(plans)
            })
        };
        let known = comparison.offers.iter().enumerate().map(known).collect::<Result<_, Refusal>>()?;
        Ok(Self { distributions, known, ..comparison })
    }

    /// Each offer's present cost without any paths: its right counts for what backward induction finds it worth.
    pub fn costs_by_induction(&self) -> Vec<f64> {
        self.known.iter().map(|offer| euros(offer.present_cost - offer.option_value)).collect()
    }

    /// A pricer for each part of each offer.
    fn pricers(&self) -> Vec<Vec<PlanPricer<'_>>> {
        let today = self.quotes.state_today();
        let expected =
            |month: i32, tenor: Tenor| self.quotes.expected(0, today, (self.delay + month).into(), tenor.length);
        let pricer = |plan| PlanPricer::new(plan, &self.yardstick, expected);
        self.offers.iter().map(|plans| plans.iter().map(pricer).collect()).collect()
    }

    /// What each offer costs on a path with these states.
    fn costs(&self, pricers: &[Vec<PlanPricer>], states: &[f64]) -> Vec<PathCosts> {
        let quote = |month, tenor| self.quotes.rate(self.delay + month, tenor, states[(month - self.first) as usize]);
        let rates = RatePath { first: self.first, states, quote: &quote };
        pricers.iter().map(|parts| parts.iter().map(|part| part.on(&rates)).sum()).collect()
    }

    /// The follow-on rate at which an offer costs what the longest fix does up to its end, with no right used.
    fn break_even(&self, pricers: &[Vec<PlanPricer>], offer: usize) -> Option<f64> {
        let horizon = self.offers[offer][0].need.months;
        let cost = |offer: usize, rate: f64| -> f64 {
            pricers[offer].iter().map(|part| part.cost_without_rights(&|_, _| rate).present).sum()
        };
        let is_safe = |plan: &Plan| plan.terms.safe_months() == horizon && plan.cap.is_none_or(|cap| cap.share == 1.0);
        let is_longest = |&offer: &usize| self.offers[offer].iter().all(is_safe);
        // At so high a rate a Bauspar loan is taken.
        let longest = (0..pricers.len()).filter(is_longest).map(|offer| cost(offer, 1.0)).reduce(f64::min)?;
        let is_dearer = |rate: f64| cost(offer, rate) > longest;
        (!is_longest(&offer) && !is_dearer(-0.05) && is_dearer(0.5)).then(|| bisect(-0.05, 0.5, is_dearer))
    }

    pub fn tasks(&self) -> usize {
        self.monte_carlo.tasks()
    }

    pub fn run(&self, task: usize) -> Tally {
        let (offers, pricers) = (self.offers.len(), self.pricers());
        self.monte_carlo.run(task, 2 * offers + 2 * self.distributions.len() * Distribution::WIDTH, |states, totals| {
            let costs = self.costs(&pricers, states);
            totals[offers..].iter_mut().zip(&costs).for_each(|(total, cost)| *total += cost.until_paid);
            for (cost, [present, nominal]) in by_rule(&costs).zip(&self.distributions) {
                present.record(cost.present, totals);
                nominal.record(cost.nominal, totals);
            }
            let optimal = |offer: usize| costs[offer].by_rule[0].present;
            let best = (0..offers).map(optimal).fold(f64::INFINITY, f64::min);
            let winners = || (0..offers).filter(|&offer| optimal(offer) <= best + Distribution::TIE);
            let share = 1.0 / winners().count() as f64;
            winners().for_each(|index| totals[index] += share);
        })
    }

    pub fn results(&self, tally: &Tally) -> Vec<Offer> {
        let result = |(index, offer): (usize, &Offer)| {
            let [optimal, hasty, kept] = [0, 1, 2].map(|rule| &self.distributions[rule * self.offers.len() + index]);
            let [present, nominal] = [0, 1].map(|kind| tally.estimate(optimal[kind].offset));
            let bad_case =
                |kind: usize| kept[kind].quantile(tally, BAD_CASE).min(hasty[kind].quantile(tally, BAD_CASE));
            // No right has to be used.
            let present_cost = euros(tally.mean(self.offers.len() + index)).min(offer.present_cost);
            Offer {
                present_cost,
                bad_case_present_cost: euros(present_cost + bad_case(0) - present.mean),
                expected_cost: euros(nominal.mean),
                std_error: round(nominal.std_error, 3),
                bad_case_cost: euros(bad_case(1)),
                chance_cheapest_pct: percent(tally.mean(index)),
                ..offer.clone()
            }
        };
        self.known.iter().enumerate().map(result).collect()
    }
}

impl Offer {
    fn new(plans: &[Plan]) -> Self {
        let part = |Plan { terms, need, fixes, option_value, .. }: &Plan| Part {
            amount: need.amount,
            rate_pct: percent(terms.rate),
            fixed_months: terms.fixed_months,
            instalment: euros(need.instalment),
            option_value: euros(*option_value),
            balance_at_end: fixes[0].request.schedule.final_balance().euros(),
        };
        // The effective rates are those of the contracts, whatever more is saved.
        let agreed = |plan: &Plan| Loan { bauspar: plan.terms.bauspar, ..plan.fixes[0].request.loan.clone() };
        let (parts, loans): (Vec<Part>, Vec<Loan>) = plans.iter().map(|plan| (part(plan), agreed(plan))).unzip();
        let sum = |of: fn(&Part) -> f64| euros(parts.iter().map(of).sum());
        let mean = |of: fn(&Plan) -> f64| {
            percent(plans.iter().map(|plan| of(plan) * plan.need.amount).sum::<f64>() / sum(|part| part.amount))
        };
        Self {
            rate_pct: mean(|plan| plan.terms.rate),
            fixed_months: loans.iter().map(|loan| loan.fixed_months).max().unwrap_or(0),
            effective_rate_pct: effective_rate_pct(&loans, Span::Fix),
            aprc_pct: effective_rate_pct(&loans, Span::WholeTerm),
            option_value: sum(|part| part.option_value),
            rate_net_of_option_pct: mean(|plan| plan.terms.rate - plan.option_as_rate),
            balance_at_end: sum(|part| part.balance_at_end),
            parts: if plans.len() > 1 { parts.clone() } else { Vec::new() },
            ..Self::default()
        }
    }
}
