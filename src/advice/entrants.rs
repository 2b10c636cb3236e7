//! Offers as runners of a race: each part a loan with its rules for using its rights.

use std::sync::Arc;

use super::parts::share_costs_by_rate;
use super::portions::fill;
use super::switch::Solved;
use crate::calendar::Day;
use crate::contract::{Cents, Loan, Repayment};
use crate::engine::{Course, Leg, Problem, Runner, Switch};
use crate::order::ranking;
use crate::refusal::Refusal;
use crate::valuation::{DiscountTo, Offers, Request, Setting, Valuation};

/// A renewal is fixed for ten years at most, so that in Germany it holds no right of its own.
const LONGEST_RENEWAL: i32 = 120;

/// An offer, or one part of a package.
#[derive(Clone, Copy)]
pub struct Terms {
    pub amount: Cents,
    pub rate: f64,
    pub fixed_months: i32,
    /// Added to the debt.
    pub fees: Cents,
    /// Deducted from the payout.
    pub costs: Cents,
    /// What may be repaid each year.
    pub allowance: f64,
    /// Whether it prolongs the old loan, so that a lock-out runs from today.
    pub is_prolongation: bool,
}

impl Terms {
    pub fn interest(&self) -> Cents {
        (self.amount + self.fees).monthly(self.rate)
    }
}

/// What is to be financed, and with what.
#[derive(Clone, Copy)]
pub struct Need {
    pub starts: Day,
    pub months: i32,
    pub course: Course,
}

impl Need {
    fn dearest_first(package: &[Terms]) -> Vec<usize> {
        ranking(package.len(), &|one, other| package[other].rate.total_cmp(&package[one].rate))
    }

    /// Each part's yearly extra repayment: where that beats saving, and then all or none.
    pub fn uses_of_allowance(&self, package: &[Terms]) -> Vec<Vec<f64>> {
        let mut uses: Vec<Vec<f64>> = Vec::new();
        for least_rate in [self.course.savings_return, f64::NEG_INFINITY, f64::INFINITY] {
            let mut extras = vec![0.0; package.len()];
            let usable = |index: usize| if package[index].rate > least_rate { package[index].allowance } else { 0.0 };
            fill(&mut extras, &mut Self::dearest_first(package).chunks(1), self.course.yearly_budget, &usable);
            uses.extend((!uses.contains(&extras)).then_some(extras));
        }
        uses
    }
}

/// One part, ready to run.
pub struct Entry {
    pub request: Request,
    pub option_value: f64,
    pub option_as_rate: f64,
    /// Its ways of using the right, the optimal one first.
    pub ways: Vec<Runner>,
}

pub struct Entrants {
    need: Need,
    pub setting: Setting,
    pub market: Offers,
    /// Months from today to the start.
    pub delay: i32,
    /// Those solved so far. Offers share them.
    renewals: Vec<Leg>,
}

impl Entrants {
    pub fn new(need: Need, setting: &Setting) -> Result<Self, Refusal> {
        // The comparison is for a borrower who pays to the end.
        let mut setting = setting.clone();
        (setting.assumptions.default_pct, setting.assumptions.discount_to) = (0.0, DiscountTo::Today);
        setting.bear(1.0);
        let delay = -Loan::standard(0.0, need.starts).age(setting.as_of);
        Ok(Self { need, market: Offers::new(&setting)?, setting, delay, renewals: Vec::new() })
    }

    fn loan(&self, debt: Cents, rate: f64, months: i32, instalment: f64) -> Loan {
        let instalment = Cents::from_euros(instalment).max(debt.monthly(rate));
        Loan::new(debt, rate, self.need.starts, months, Repayment::Annuity { instalment })
    }

    /// Each part pays its own interest, and repays in proportion to its amount.
    pub fn enter(&mut self, package: &[Terms], extras: &[f64]) -> Result<Vec<Entry>, Refusal> {
        let whole = self.need.course;
        let principal = whole.instalment - package.iter().map(Terms::interest).sum::<Cents>().euros();
        let unplaced = whole.yearly_budget - extras.iter().sum::<f64>();
        let (mut requests, mut courses) = (Vec::new(), Vec::new());
        for (terms, &extra) in package.iter().zip(extras) {
            let share = terms.amount.euros() / whole.amount;
            let instalment = terms.interest().euros() + share * principal;
            let mut loan = self.loan(terms.amount + terms.fees, terms.rate, terms.fixed_months, instalment);
            let years = (1..=terms.fixed_months / 12).filter(|_| extra > 0.0);
            loan.extras = years.map(|year| loan.extra_in(12 * year, Cents::from_euros(extra))).collect();
            loan.costs = terms.fees + terms.costs;
            loan.agreed_with_same_lender = terms.is_prolongation.then_some(self.setting.as_of);
            requests.push(Request::new(loan, self.setting.clone()));
            courses.push(Course {
                amount: terms.amount.euros(),
                instalment,
                yearly_budget: extra + share * unplaced,
                ..whole
            });
        }
        share_costs_by_rate(&mut requests, (0..package.len()).collect());
        let parts = requests.into_iter().zip(courses).zip(package.iter().zip(extras));
        parts.map(|((request, course), (terms, &extra))| self.enter_part(request, course, terms.costs, extra)).collect()
    }

    fn enter_part(
        &mut self,
        request: Request,
        course: Course,
        costs: Cents,
        yearly_extra: f64,
    ) -> Result<Entry, Refusal> {
        let solved = Solved::new(&request)?;
        let mut legs = vec![leg(&request, solved.as_ref().map(|solved| &solved.problem))];
        while let Some(&Leg { ends, .. }) = legs.last().filter(|leg| leg.ends < self.need.months) {
            legs.push(self.renewal((ends + LONGEST_RENEWAL).min(self.need.months))?);
        }
        let runner = Runner {
            course: Course { switching_cost: request.setting.assumptions.switching_cost, ..course },
            debt: request.loan.amount.euros(),
            outlay: costs.euros(),
            rate: request.loan.rate,
            notice_months: request.right().notice_months,
            first_notice: 0,
            boundaries: Vec::new(),
            legs,
            yearly_extra,
        };
        let Some(Solved { valuation, problem, solution }) = solved else {
            return Ok(Entry { request, option_value: 0.0, option_as_rate: 0.0, ways: vec![runner] });
        };
        let ways = [&solution.rule, &problem.threshold_rule(0.0)].map(|rule| {
            // Nobody signs a loan and replaces it on the same day.
            let state = |(month, limit): (i32, &Option<f64>)| Some(problem.axis.state(limit.filter(|_| month > 0)?));
            let boundaries = valuation.window.months().zip(&rule.boundaries).map(state).collect();
            Runner { first_notice: valuation.window.first, boundaries, ..runner.clone() }
        });
        Ok(Entry {
            option_value: solution.value,
            option_as_rate: valuation.as_rate(solution.value),
            ways: ways.into(),
            request,
        })
    }

    /// The fix that ends in this month. Its rule is that of a loan at today's rate which ends then.
    fn renewal(&mut self, ends: i32) -> Result<Leg, Refusal> {
        if let Some(known) = self.renewals.iter().find(|leg| leg.ends == ends) {
            return Ok(known.clone());
        }
        let Course { amount, instalment, .. } = self.need.course;
        let loan = self.loan(Cents::from_euros(amount), self.setting.market.rate.max(0.0), ends, instalment);
        let request = Request::new(loan, self.setting.clone());
        let mut problem = None;
        if let (true, Ok(window)) = (self.setting.right_repeats(), request.window()) {
            let highest_new_rate = self.market.quantiles(self.delay + ends, LONGEST_RENEWAL)?(0.99).min(0.25);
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
        sequel_starts: request.window().map_or(0, |window| window.first),
        penalty: Arc::new(penalty),
    }
}
