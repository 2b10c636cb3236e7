//! Which of several offers is cheapest, and which is safest?

use serde::{Deserialize, Serialize};

use super::json::{Field, Fields};
use super::request::loan::{MOST_EUROS, MOST_FIXED_YEARS, RATES_PCT, read_instalment};
use super::{Job, Prepared, Reason, Refusal, to_json};
use crate::contract::{Cents, Loan, Repayment};
use crate::engine::{Course, Race, Runner, Solution, Tally};
use crate::market::Snapshot;
use crate::math::{bisect, euros, percent, round};
use crate::valuation::{DiscountTo, Request, Setting};
use crate::valuation::{Offers, Valuation};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub amount: f64,
    pub instalment: f64,
    pub horizon_months: i32,
    /// Indices into `offers`: the lowest expected cost, and the lowest bad case.
    pub cheapest: usize,
    pub safest: usize,
    pub offers: Vec<Offer>,
    pub mortgage_rate_pct: f64,
    pub long_run_pct: Option<f64>,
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
}

struct Terms {
    rate: f64,
    fixed_months: i32,
    fees: Cents,
    allowance: f64,
}

fn read_terms(field: &Field, amount: Cents) -> Result<Terms, Refusal> {
    let fields = field.object_of("rate_pct fixed_years fees allowance_pct")?;
    Ok(Terms {
        rate: fields.at("rate_pct").number(RATES_PCT)? / 100.0,
        fixed_months: fields.at("fixed_years").years_as_months(MOST_FIXED_YEARS)?,
        allowance: fields.at("allowance_pct").number_or(0.0, 0.0..=100.0)? / 100.0 * amount.euros(),
        fees: Cents::from_euros(fields.at("fees").number_or(0.0, 0.0..=(0.2 * amount.euros()).floor())?),
    })
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let Request { loan, schedule, mut setting } = Request::read(fields, "offers instalment borrower", snapshot)?;
    // The comparison is for a borrower who pays to the end.
    (setting.assumptions.default_pct, setting.assumptions.discount_to) = (0.0, DiscountTo::Today);
    let age = loan.age(setting.as_of);
    let amount = schedule.balance(age);
    if amount == Cents(0) {
        return Err(Reason::new("nothing_owed", "is paid off, so there is nothing to finance").at("loan"));
    }
    let terms: Vec<Terms> =
        fields.at("offers").list(2..=4)?.iter().map(|field| read_terms(field, amount)).collect::<Result<_, _>>()?;
    let interest = terms.iter().map(|terms| (amount + terms.fees).monthly(terms.rate)).max().unwrap_or_default();
    let usual = schedule.instalment_after(age.min(schedule.end() - 1)).max(interest);
    let instalment = fields.at("instalment").optional(|field| read_instalment(field, interest))?.unwrap_or(usual);

    let own = fields.at("borrower").object_of("yearly_budget savings_return_pct")?;
    let course = Course {
        yearly_budget: own.at("yearly_budget").number_or(0.0, 0.0..=MOST_EUROS)?,
        savings_return: own
            .at("savings_return_pct")
            .number_or(percent(setting.market.zero_curve.rate(1.0)), -10.0..=30.0)?
            / 100.0,
        amount: amount.euros(),
        instalment: instalment.euros(),
        switching_cost: setting.assumptions.switching_cost,
        months: terms.iter().map(|terms| terms.fixed_months).max().unwrap_or(1),
    };
    let entrants = terms.iter().map(|terms| enter(terms, course, &setting));
    let (mut offers, runners): (Vec<Offer>, Vec<Runner>) = entrants.collect::<Result<_, _>>()?;
    let longest = runners.iter().filter(|runner| runner.fixed_months == course.months);
    let to_beat = longest.map(|runner| course.cost(runner, None, |_, _| 0.0)).fold(f64::INFINITY, f64::min);
    for (offer, runner) in offers.iter_mut().zip(&runners) {
        let is_dearer = |rate: f64| course.cost(runner, None, |_, _| rate) > to_beat;
        offer.break_even_rate_pct =
            (!is_dearer(-0.05) && is_dearer(0.5)).then(|| percent(bisect(-0.05, 0.5, is_dearer)));
    }

    let market = Offers::new(&setting)?;
    let answer = Answer {
        amount: course.amount,
        instalment: course.instalment,
        horizon_months: course.months,

        cheapest: 0,
        safest: 0,
        offers,
        mortgage_rate_pct: percent(setting.market.rate),
        long_run_pct: market.model.long_run().map(percent),
    };
    let process = market.states(Race::first_month(&runners, course)..=course.months - 1)?;
    let race =
        Race::new(course, runners, process, Box::new(move |term, state| market.rate(term, state)), setting.sampling);
    Ok(Box::new(CompareJob { answer, race }))
}

/// An offer as a loan paid out today, with its fees added to the debt and its right used optimally.
fn enter(terms: &Terms, course: Course, setting: &Setting) -> Result<(Offer, Runner), Refusal> {
    let [amount, instalment] = [course.amount, course.instalment].map(Cents::from_euros);
    let yearly_extra = if terms.rate > course.savings_return { terms.allowance.min(course.yearly_budget) } else { 0.0 };
    let mut loan = Loan::new(
        amount + terms.fees,
        terms.rate,
        setting.as_of,
        terms.fixed_months,
        Repayment::Annuity { instalment },
    );
    loan.extras =
        (1..=terms.fixed_months / 12).map(|year| (loan.due_date(12 * year), Cents::from_euros(yearly_extra))).collect();
    let mut offer = Offer {
        rate_pct: percent(terms.rate),
        fixed_months: terms.fixed_months,
        effective_rate_pct: round(100.0 * loan.effective_rate(terms.fees.euros()), 2),
        rate_net_of_option_pct: percent(terms.rate),
        ..Offer::default()
    };
    let mut runner = Runner {
        debt: loan.amount.euros(),
        rate: terms.rate,
        fixed_months: terms.fixed_months,
        notice_months: 0,
        penalties: Vec::new(),
        yearly_extra,
        first_notice: 0,
        boundaries: Vec::new(),
    };
    let request = Request::new(loan, setting.clone());
    if let Ok(window) = request.window() {
        let valuation = Valuation::new(&request, window)?;
        let problem = valuation.problem()?;
        let solution = Solution::new(&problem);
        offer.option_value = euros(solution.value);
        offer.rate_net_of_option_pct = percent(terms.rate - valuation.as_rate(solution.value));
        (runner.first_notice, runner.notice_months) = (window.first, window.notice_months);
        for (month, saving) in
            window.months().zip(valuation.refinancing.tabulate(setting.assumptions.floor_pct / 100.0))
        {
            let charge = valuation.charge(month);
            runner.penalties.push(Box::new(move |rate| charge.on(saving(rate))));
        }
        runner.boundaries = solution.rule.0.iter().map(|boundary| Some(problem.axis.state((*boundary)?))).collect();
    }
    Ok((offer, runner))
}

struct CompareJob {
    answer: Answer,
    race: Race,
}

impl Job for CompareJob {
    fn tasks(&self) -> usize {
        self.race.tasks()
    }

    fn run(&self, task: usize) -> Tally {
        self.race.run(task)
    }

    fn answer(&self, tally: &Tally) -> String {
        let mut answer = self.answer.clone();
        for (index, offer) in answer.offers.iter_mut().enumerate() {
            let standing = self.race.standing(tally, index);
            (offer.expected_cost, offer.std_error) = (euros(standing.cost.mean), round(standing.cost.std_error, 3));
            offer.bad_case_cost = euros(standing.bad_case);
            offer.chance_cheapest_pct = percent(standing.chance_cheapest);
        }
        let offers = &answer.offers;
        let lowest = |key: fn(&Offer) -> [f64; 2]| {
            (0..offers.len()).fold(0, |best, index| if key(&offers[index]) < key(&offers[best]) { index } else { best })
        };
        answer.cheapest = lowest(|offer| [offer.expected_cost, offer.bad_case_cost]);
        answer.safest = lowest(|offer| [offer.bad_case_cost, offer.expected_cost]);
        to_json(&answer)
    }
}
