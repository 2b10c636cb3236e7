//! Which of several offers is cheapest, and which is safest?
//!
//! No right has to be used. So each offer runs in several ways: with and without its allowance,
//! and switching by the optimal rule or at the first saving. Its average and its bad case are each
//! those of its best way, which is why a better offer never comes out dearer.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::switch::Solved;
use crate::contract::{Cents, Loan, Repayment};
use crate::engine::{Course, Leg, Problem, Race, Runner, Standing, Switch, Tally};
use crate::math::{bisect, euros, percent, round};
use crate::refusal::Refusal;
use crate::valuation::{DiscountTo, Offers, Request, Setting, Valuation};

/// A renewal is fixed for ten years at most, so that in Germany it holds no right of its own.
const LONGEST_RENEWAL: i32 = 120;

#[derive(Clone, Copy)]
pub struct Terms {
    pub rate: f64,
    pub fixed_months: i32,
    pub fees: Cents,
    /// What may be repaid each year.
    pub allowance: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Offer {
    pub rate_pct: f64,
    pub fixed_months: i32,
    pub effective_rate_pct: f64,
    pub expected_cost: f64,
    pub std_error: f64,
    pub bad_case_cost: f64,
    pub chance_cheapest_pct: f64,
    pub option_value: f64,
    pub rate_net_of_option_pct: f64,
    pub break_even_rate_pct: Option<f64>,
    pub balance_at_end: f64,
}

/// Offers set up to run on the same paths.
pub struct Contest {
    pub race: Race,
    /// With all that is known without simulating.
    offers: Vec<Offer>,
    /// For each runner, its offer.
    owners: Vec<usize>,
}

/// The offer with the lowest expected cost.
pub fn cheapest(offers: &[Offer]) -> usize {
    lowest(offers, |offer| [offer.expected_cost, offer.bad_case_cost])
}

/// The offer with the lowest bad case.
pub fn safest(offers: &[Offer]) -> usize {
    lowest(offers, |offer| [offer.bad_case_cost, offer.expected_cost])
}

fn lowest(offers: &[Offer], key: fn(&Offer) -> [f64; 2]) -> usize {
    (0..offers.len()).fold(0, |best, index| if key(&offers[index]) < key(&offers[best]) { index } else { best })
}

impl Contest {
    pub fn new(terms: &[Terms], course: Course, setting: &Setting) -> Result<Self, Refusal> {
        // The comparison is for a borrower who pays to the end.
        let mut setting = setting.clone();
        (setting.assumptions.default_pct, setting.assumptions.discount_to) = (0.0, DiscountTo::Today);
        let mut entrants = Entrants { course, market: Offers::new(&setting)?, setting, renewals: Vec::new() };
        let (mut offers, mut runners, mut owners) = (Vec::new(), Vec::new(), Vec::new());
        for (index, terms) in terms.iter().enumerate() {
            let usable = terms.allowance.min(course.yearly_budget);
            let mut extras = if terms.rate > course.savings_return { vec![usable, 0.0] } else { vec![0.0, usable] };
            extras.dedup();
            for (rank, yearly_extra) in extras.into_iter().enumerate() {
                let (offer, ways) = entrants.enter(terms, yearly_extra)?;
                offers.extend((rank == 0).then_some(offer));
                for (way, runner) in ways.into_iter().enumerate() {
                    runners.push(Runner { contends: rank == 0 && way == 0, ..runner });
                    owners.push(index);
                }
            }
        }
        let contenders: Vec<&Runner> = runners.iter().filter(|runner| runner.contends).collect();
        for (offer, runner) in offers.iter_mut().zip(&contenders) {
            offer.break_even_rate_pct = break_even(runner, &contenders, course).map(percent);
        }
        let Entrants { market, setting, .. } = entrants;
        let process = market.states(Race::first_month(&runners, course)..=course.months - 1)?;
        let rate = Box::new(move |month, term, state| market.rate(month, term, state));
        Ok(Self { race: Race::new(course, runners, process, rate, setting.sampling), offers, owners })
    }

    pub fn results(&self, tally: &Tally) -> Vec<Offer> {
        let result = |(index, offer): (usize, &Offer)| {
            let runners = (0..self.owners.len()).filter(|&runner| self.owners[runner] == index);
            let ways: Vec<Standing> = runners.map(|runner| self.race.standing(tally, runner)).collect();
            let cost =
                ways.iter().fold(ways[0].cost, |best, way| if way.cost.mean < best.mean { way.cost } else { best });
            Offer {
                expected_cost: euros(cost.mean),
                std_error: round(cost.std_error, 3),
                bad_case_cost: euros(ways.iter().map(|way| way.bad_case).fold(f64::INFINITY, f64::min)),
                chance_cheapest_pct: percent(ways[0].chance_cheapest),
                ..*offer
            }
        };
        self.offers.iter().enumerate().map(result).collect()
    }
}

/// The follow-on rate at which a runner costs what the longest fix does, with no right used.
fn break_even(runner: &Runner, all: &[&Runner], course: Course) -> Option<f64> {
    let cost = |runner: &Runner, rate: f64| course.cost(runner, None, |_| f64::INFINITY, |_, _| rate);
    let longest = all.iter().filter(|runner| runner.legs.len() == 1);
    let to_beat = longest.map(|runner| cost(runner, 0.0)).fold(f64::INFINITY, f64::min);
    let is_dearer = |rate: f64| cost(runner, rate) > to_beat;
    (!is_dearer(-0.05) && is_dearer(0.5)).then(|| bisect(-0.05, 0.5, is_dearer))
}

struct Entrants {
    course: Course,
    setting: Setting,
    market: Offers,
    /// Those solved so far. Offers share them.
    renewals: Vec<Leg>,
}

impl Entrants {
    /// A loan paid out today.
    fn request(&self, debt: Cents, rate: f64, months: i32, yearly_extra: f64) -> Request {
        let instalment = Cents::from_euros(self.course.instalment).max(debt.monthly(rate));
        let mut loan = Loan::new(debt, rate, self.setting.as_of, months, Repayment::Annuity { instalment });
        let years = (1..=months / 12).filter(|_| yearly_extra > 0.0);
        loan.extras = years.map(|year| (loan.due_date(12 * year), Cents::from_euros(yearly_extra))).collect();
        Request::new(loan, self.setting.clone())
    }

    /// An offer with its fees added to the debt, and its ways of using the right, the optimal one first.
    fn enter(&mut self, terms: &Terms, yearly_extra: f64) -> Result<(Offer, Vec<Runner>), Refusal> {
        let debt = Cents::from_euros(self.course.amount) + terms.fees;
        let request = self.request(debt, terms.rate, terms.fixed_months, yearly_extra);
        let solved = Solved::new(&request)?;
        let value = solved.as_ref().map_or(0.0, |solved| solved.solution.value);
        let offer = Offer {
            rate_pct: percent(terms.rate),
            fixed_months: terms.fixed_months,
            effective_rate_pct: round(100.0 * request.loan.effective_rate(terms.fees.euros()), 2),
            option_value: euros(value),
            rate_net_of_option_pct: percent(
                terms.rate - solved.as_ref().map_or(0.0, |solved| solved.valuation.as_rate(value)),
            ),
            balance_at_end: request.schedule.balance(request.schedule.end()).euros(),
            ..Offer::default()
        };
        let mut legs = vec![leg(&request, solved.as_ref().map(|solved| &solved.problem))];
        while let Some(&Leg { ends, .. }) = legs.last().filter(|leg| leg.ends < self.course.months) {
            legs.push(self.renewal((ends + LONGEST_RENEWAL).min(self.course.months))?);
        }
        let runner = Runner {
            debt: debt.euros(),
            rate: terms.rate,
            notice_months: request.right().notice_months,
            first_notice: 0,
            boundaries: Vec::new(),
            legs,
            yearly_extra,
            contends: false,
        };
        let Some(Solved { valuation, problem, solution }) = &solved else { return Ok((offer, vec![runner])) };
        let ways = [&solution.rule, &problem.threshold_rule(0.0)].map(|rule| {
            // Nobody signs a loan and replaces it on the same day.
            let state = |(month, limit): (i32, &Option<f64>)| Some(problem.axis.state(limit.filter(|_| month > 0)?));
            let boundaries = valuation.window.months().zip(&rule.0).map(state).collect();
            Runner { first_notice: valuation.window.first, boundaries, ..runner.clone() }
        });
        Ok((offer, ways.into()))
    }

    /// The fix that ends in this month. Its rule is that of a loan at today's rate which ends then.
    fn renewal(&mut self, ends: i32) -> Result<Leg, Refusal> {
        if let Some(known) = self.renewals.iter().find(|leg| leg.ends == ends) {
            return Ok(known.clone());
        }
        let request = self.request(Cents::from_euros(self.course.amount), self.setting.market.rate.max(0.0), ends, 0.0);
        let mut problem = None;
        if let (true, Ok(window)) = (self.setting.right_repeats(), request.window()) {
            let highest_new_rate = self.market.quantiles(ends, LONGEST_RENEWAL)?(0.99).min(0.25);
            problem = Some(Valuation { highest_new_rate, ..Valuation::new(&request, window)? }.problem()?);
        }
        self.renewals.push(leg(&request, problem.as_ref()));
        Ok(self.renewals[self.renewals.len() - 1].clone())
    }
}

/// The penalty is the rule's on the scheduled balance, scaled to the debt on the path.
fn leg(request: &Request, problem: Option<&Problem>) -> Leg {
    let switches = problem
        .and(request.window().ok())
        .into_iter()
        .flat_map(|window| window.months().map(move |month| month + window.notice_months));
    let free_from = switches.rev().take_while(|&month| request.charge(month, None).cap <= 0.0).last();
    let billed = request.clone();
    let penalty = move |switch: &Switch| {
        let scale = switch.debt / billed.schedule.balance(switch.month).euros().max(0.01);
        scale * billed.charge(switch.month, switch.new_rate).at(switch.offer, |rate| (switch.lost)(rate) / scale)
    };
    Leg {
        ends: request.loan.fixed_months,
        free_from: free_from.unwrap_or(i32::MAX),
        sequel: problem.and_then(|problem| problem.sequel.clone()),
        sequel_starts: problem.map_or(0, |problem| problem.process.lead),
        penalty: Arc::new(penalty),
    }
}
