//! Which of several offers is cheapest, and which is safest?

use serde::{Deserialize, Serialize};

use super::json::{Field, Fields};
use super::request::loan::{MOST_EUROS, MOST_FIXED_YEARS, RATES_PCT, read_instalment};
use super::{Job, Prepared, Reason, Refusal, sum_tasks, to_json};
pub use crate::advice::offers::Offer;
use crate::advice::offers::{Contest, Terms, cheapest, safest};
use crate::advice::outlooks::{Scenario, outlooks};
use crate::contract::Cents;
use crate::engine::{Course, Tally};
use crate::market::Snapshot;
use crate::math::percent;
use crate::model::Outlook;
use crate::valuation::Request;

const MOST_OFFERS: usize = 4;
/// Enough to tell which offer is cheapest under another outlook.
const OTHER_OUTLOOK_PATHS: usize = 4096;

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
    pub switching_cost: f64,
    /// The verdict under each outlook, the request's own first. Version 1 has no other.
    pub outlooks: Vec<Verdict>,
    pub same_cheapest: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdict {
    pub name: String,
    pub cheapest: usize,
    pub safest: usize,
    pub expected_costs: Vec<f64>,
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
    let Request { loan, schedule, setting, .. } = Request::read(fields, "offers instalment borrower", snapshot)?;
    fields.ignore("loan.yearly_extra assumptions.default_pct assumptions.discount_to assumptions.floor_trigger");
    let age = loan.age(setting.as_of);
    let amount = schedule.balance(age);
    if amount == Cents(0) {
        return Err(Reason::new("nothing_owed", "is paid off, so there is nothing to finance").at("loan"));
    }
    let terms: Vec<Terms> = fields
        .at("offers")
        .list(2..=MOST_OFFERS)?
        .iter()
        .map(|field| read_terms(field, amount))
        .collect::<Result<_, _>>()?;
    let interest = terms.iter().map(|terms| (amount + terms.fees).monthly(terms.rate)).max().unwrap_or_default();
    let usual = schedule.instalment_after(age.min(schedule.end() - 1)).max(interest);
    let instalment = fields.at("instalment").optional(|field| read_instalment(field, interest))?.unwrap_or(usual);

    let own = fields.at("borrower").object_of("yearly_budget savings_return_pct")?;
    let yearly_budget = own.at("yearly_budget").number_or(0.0, 0.0..=MOST_EUROS)?;
    // A borrower who tells of no savings is shown plain interest and fees.
    let usual_return =
        if yearly_budget > 0.0 { percent(setting.market.zero_curve.rate(1.0)).clamp(-10.0, 30.0) } else { 0.0 };
    let course = Course {
        yearly_budget,
        savings_return: own.at("savings_return_pct").number_or(usual_return, -10.0..=30.0)? / 100.0,
        amount: amount.euros(),
        instalment: instalment.euros(),
        switching_cost: setting.assumptions.switching_cost,
        months: terms.iter().map(|terms| terms.fixed_months).max().unwrap_or(1),
    };
    let contest = Contest::new(&terms, course, &setting)?;
    let (own, mut others): (Vec<_>, Vec<_>) =
        outlooks(&setting).into_iter().partition(|scenario| scenario.setting.outlook.is(&setting.outlook));
    others.retain(|_| setting.version >= 2);
    if others.iter().any(|scenario| scenario.setting.outlook.is(&Outlook::FORWARD)) {
        fields.heed("market.mortgage_zero_curve_pct");
    }
    let answer = Answer {
        amount: course.amount,
        instalment: course.instalment,
        horizon_months: course.months,
        cheapest: 0,
        safest: 0,
        offers: Vec::new(),
        mortgage_rate_pct: percent(setting.market.rate),
        long_run_pct: setting.outlook.fit(&setting.market)?.long_run().map(percent),
        switching_cost: course.switching_cost,
        outlooks: Vec::new(),
        same_cheapest: true,
    };
    let name = own.first().map_or(setting.outlook.kind.name, |scenario| scenario.name);
    Ok(Box::new(CompareJob { answer, name, contest, others, terms, course }))
}

/// The race's tasks come first, then one for each other outlook. In a tally those come first.
struct CompareJob {
    answer: Answer,
    name: &'static str,
    contest: Contest,
    others: Vec<Scenario>,
    terms: Vec<Terms>,
    course: Course,
}

impl CompareJob {
    /// Whether it is done, the cheapest, the safest, and each offer's cost.
    const WIDTH: usize = 3 + MOST_OFFERS;

    fn under(&self, Scenario { setting, .. }: &Scenario) -> Result<Vec<f64>, Refusal> {
        let mut setting = setting.clone();
        setting.sampling.paths = setting.sampling.paths.min(OTHER_OUTLOOK_PATHS);
        let contest = Contest::new(&self.terms, self.course, &setting)?;
        let offers = contest.results(&sum_tasks(contest.race.tasks(), |task| contest.race.run(task)));
        let verdict = [1.0, cheapest(&offers) as f64, safest(&offers) as f64];
        Ok(verdict.into_iter().chain(offers.iter().map(|offer| offer.expected_cost)).collect())
    }
}

impl Job for CompareJob {
    fn tasks(&self) -> usize {
        self.contest.race.tasks() + self.others.len()
    }

    fn run(&self, task: usize) -> Tally {
        let (place, sums) = match task.checked_sub(self.contest.race.tasks()) {
            Some(other) => (other, self.under(&self.others[other]).unwrap_or_default()),
            None => (self.others.len(), self.contest.race.run(task).0),
        };
        Tally([vec![0.0; place * Self::WIDTH], sums].concat())
    }

    fn answer(&self, Tally(sums): &Tally) -> String {
        let (others, own) = sums.split_at_checked(self.others.len() * Self::WIDTH).unwrap_or_default();
        let offers = self.contest.results(&Tally(own.to_vec()));
        let (cheapest, safest) = (cheapest(&offers), safest(&offers));
        let expected_costs = offers.iter().map(|offer| offer.expected_cost).collect();
        let mut outlooks = vec![Verdict { name: self.name.into(), cheapest, safest, expected_costs }];
        let done = self.others.iter().zip(others.chunks(Self::WIDTH)).filter(|(_, sums)| sums[0] > 0.0);
        outlooks.extend(done.map(|(scenario, sums)| Verdict {
            name: scenario.name.into(),
            cheapest: sums[1] as usize,
            safest: sums[2] as usize,
            expected_costs: sums[3..][..offers.len()].to_vec(),
        }));
        let same_cheapest = outlooks.iter().all(|verdict| verdict.cheapest == cheapest);
        to_json(&Answer { cheapest, safest, offers, outlooks, same_cheapest, ..self.answer.clone() })
    }
}
