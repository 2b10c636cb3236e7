//! Which of several offers is cheapest, and which is safest?

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::json::{Field, Fields};
use super::parts::Parts;
use super::request::loan::{MOST_COSTS, MOST_EUROS, MOST_FIXED_YEARS, RATES_PCT, read_costs};
use super::request::repayment::read_instalment;
use super::request::{Topic, read_rights};
use super::{Job, Prepared, Reason, Refusal, sum_tasks, to_json};
pub use crate::advice::offers::Offer;
use crate::advice::offers::{Comparison, Need, Terms, by_cost, safest};
use crate::advice::outlooks::{Scenario, outlooks};
use crate::advice::verdict::{Kind, Step, Verdict, is_small};
use crate::calendar::Day;
use crate::contract::Cents;
use crate::engine::Tally;
use crate::market::Snapshot;
use crate::math::{euros, percent};
use crate::model::Outlook;
use crate::valuation::{MOST_MONTHS_AHEAD, Request, Setting};

const MOST_OFFERS: usize = 4;
/// The scenario in which no later offer is as good against the market as those in hand.
const BARGAIN: &str = "bargain";
/// Enough to tell which offer is cheapest under another outlook.
const OTHER_OUTLOOK_PATHS: usize = 4096;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    pub verdict: Verdict,
    pub amount: f64,
    pub instalment: f64,
    pub starts: Day,
    pub horizon_months: i32,
    /// Indices into `offers`: the lowest present cost, the next lowest, and the lowest bad case.
    pub cheapest: usize,
    pub runner_up: usize,
    pub safest: usize,
    /// The cheapest if later offers are only as good as the market, where that differs.
    pub cheapest_if_bargain: Option<usize>,
    /// By how much renewals are taken to lie above the market's average.
    pub margin_pct: f64,
    pub offers: Vec<Offer>,
    pub mortgage_rate_pct: f64,
    pub long_run_pct: Option<f64>,
    pub switching_cost: f64,
    /// The verdict under each outlook, the request's own first. Version 1 has no other.
    pub outlooks: Vec<Ranking>,
    pub same_cheapest: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Ranking {
    pub name: String,
    pub cheapest: usize,
    pub safest: usize,
    pub expected_costs: Vec<f64>,
    pub present_costs: Vec<f64>,
}

impl Ranking {
    /// Whether it is done, the cheapest, the safest, and each offer's two costs.
    const WIDTH: usize = 3 + 2 * MOST_OFFERS;

    fn pack(offers: &[Offer]) -> Vec<f64> {
        let costs = offers.iter().flat_map(|offer| [offer.expected_cost, offer.present_cost]);
        [1.0, by_cost(offers)[0] as f64, safest(offers) as f64].into_iter().chain(costs).collect()
    }

    fn unpack(name: &str, sums: &[f64], offers: usize) -> Option<Self> {
        let costs = |first: usize| sums[first..].iter().step_by(2).take(offers).copied().collect();
        let [cheapest, safest] = [sums[1] as usize, sums[2] as usize];
        (sums[0] > 0.0).then(|| Self {
            name: name.into(),
            cheapest,
            safest,
            expected_costs: costs(3),
            present_costs: costs(4),
        })
    }
}

const TERMS: &str = "rate_pct fixed_years fees costs disagio_pct allowance_pct same_lender";

fn read_terms(fields: &Fields, amount: Cents) -> Result<Terms, Refusal> {
    Ok(Terms {
        amount,
        rate: fields.at("rate_pct").number(RATES_PCT)? / 100.0,
        fixed_months: fields.at("fixed_years").years_as_months(MOST_FIXED_YEARS)?,
        allowance: fields.at("allowance_pct").number_or(0.0, 0.0..=100.0)? / 100.0 * amount.euros(),
        fees: Cents::from_euros(fields.at("fees").number_or(0.0, 0.0..=(MOST_COSTS * amount.euros()).floor())?),
        costs: read_costs(fields, amount)?,
        is_prolongation: fields.at("same_lender").flag_or(false)?,
    })
}

/// One loan, or `parts` that add up to the amount. One of them may leave its amount out, and takes the rest.
fn read_package(field: &Field, amount: Cents) -> Result<Vec<Terms>, Refusal> {
    let list = field.object()?.at("parts");
    if !list.is_given() {
        return Ok(vec![read_terms(&field.object_of(&format!("{TERMS} parts"))?, amount)?]);
    }
    field.object_of("parts")?;
    let parts: Vec<Fields> =
        list.list(1..=6)?.iter().map(|part| part.object_of(&format!("amount {TERMS}"))).collect::<Result<_, _>>()?;
    let open = parts.iter().position(|part| !part.at("amount").is_given());
    let stated = |(index, part): (usize, &Fields)| {
        if Some(index) == open {
            Ok(Cents(0))
        } else {
            part.at("amount").number(1.0..=amount.euros()).map(Cents::from_euros)
        }
    };
    let mut amounts: Vec<Cents> = parts.iter().enumerate().map(stated).collect::<Result<_, _>>()?;
    let rest = amount - amounts.iter().copied().sum();
    match open {
        Some(index) if rest > Cents(0) => amounts[index] = rest,
        None if rest == Cents(0) => {}
        _ => {
            let last = parts.iter().map(|part| part.at("amount")).rfind(Field::is_given).unwrap_or(list);
            return Err(last.refuse(Reason::new("parts_sum", "must make the parts add up to {}").with(&amount.euros())));
        }
    }
    parts.iter().zip(amounts).map(|(part, amount)| read_terms(part, amount)).collect()
}

/// What the offers are to replace.
struct Debt {
    starts: Day,
    amount: Cents,
    instalment: Cents,
}

/// All of today's balance, or what is owed on the parts whose fix or notice ends first.
fn read_debt(fields: &Fields, parts: &[Request]) -> Result<Debt, Refusal> {
    let (as_of, field) = (parts[0].setting.as_of, fields.at("starts"));
    let nothing_owed = || Reason::new("nothing_owed", "is paid off, so there is nothing to finance").at("loan");
    let mut replaced: Vec<&Request> = parts.iter().collect();
    let mut starts = as_of;
    if field.choice_or_first(&[("today", false), ("fix_end", true)])? {
        replaced.retain(|part| !part.schedule.is_paid_off());
        let first = replaced.iter().map(|part| part.bound_until()).min().ok_or_else(nothing_owed)?;
        replaced.retain(|part| part.bound_until().month() == first.month());
        starts = first.max(as_of);
        if starts > as_of.plus_months(MOST_MONTHS_AHEAD) {
            return Err(
                field.refuse(Reason::new("fix_too_far", "cannot be the end of a fix that is over eight years off"))
            );
        }
    } else {
        fields.ignore("loan.yearly_extra");
    }
    let month = |part: &Request| part.loan.age(starts);
    let amount = replaced.iter().map(|part| part.whole_term.balance(month(part))).sum();
    // Repayment-free months belong to the old loan, so the instalment is the one after them.
    let instalment = |part: &&Request| part.whole_term.monthly_after(month(part).max(part.loan.interest_only_months));
    let instalment =
        replaced.iter().filter(|part| part.whole_term.balance(month(part)) > Cents(0)).map(instalment).sum();
    if amount == Cents(0) { Err(nothing_owed()) } else { Ok(Debt { starts, amount, instalment }) }
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let parts = Parts::read(Topic::Call, fields, "offers instalment borrower starts", snapshot)?;
    fields.ignore("assumptions.default_pct assumptions.discount_to assumptions.floor_trigger shared_allowance");
    let mut setting = parts.setting().clone();
    setting.rights = read_rights(fields, setting.country, Topic::Call)?;
    let Debt { starts, amount, instalment: usual } = read_debt(fields, &parts.requests).map_err(parts.blame(0))?;
    let packages: Vec<Vec<Terms>> = fields
        .at("offers")
        .list(2..=MOST_OFFERS)?
        .iter()
        .map(|field| read_package(field, amount))
        .collect::<Result<_, _>>()?;
    let interest = packages.iter().map(|package| package.iter().map(Terms::interest).sum()).max().unwrap_or_default();
    let instalment =
        fields.at("instalment").optional(|field| read_instalment(field, interest))?.unwrap_or(usual.max(interest));

    let own = fields.at("borrower").object_of("yearly_budget savings_return_pct tax_relief_pct")?;
    let yearly_budget = own.at("yearly_budget").number_or(0.0, 0.0..=MOST_EUROS)?;
    // A borrower who tells of no savings is shown plain interest and fees.
    let usual_return =
        if yearly_budget > 0.0 { percent(setting.market.zero_curve.rate(1.0)).clamp(-10.0, 30.0) } else { 0.0 };
    let need = Need {
        starts,
        months: packages.iter().flatten().map(|terms| terms.fixed_months).max().unwrap_or(1),
        amount: amount.euros(),
        instalment: instalment.euros(),
        yearly_budget,
        savings_return: own.at("savings_return_pct").number_or(usual_return, -10.0..=30.0)? / 100.0,
    };
    setting.bear(1.0);
    let comparison = Comparison::new(&packages, need, &setting)?;
    let (own, mut others): (Vec<_>, Vec<_>) =
        outlooks(&setting).into_iter().partition(|scenario| scenario.setting.outlook.is(&setting.outlook));
    others.retain(|_| setting.conventions.tries_all_outlooks);
    if others.iter().any(|scenario| scenario.setting.outlook.is(&Outlook::FORWARD)) {
        fields.heed("market.mortgage_zero_curve_pct");
    }
    if comparison.quotes.margin < 0.0 {
        others.extend(setting.as_bargain().map(|setting| Scenario { name: BARGAIN, setting }));
    }
    let name = own.first().map_or(setting.outlook.kind.name, |scenario| scenario.name);
    Ok(Box::new(CompareJob { setting, name, comparison, others, packages, need }))
}

/// The comparison's tasks come first, then one for each other scenario. In a tally those come first.
struct CompareJob {
    setting: Setting,
    name: &'static str,
    comparison: Comparison,
    others: Vec<Scenario>,
    packages: Vec<Vec<Terms>>,
    need: Need,
}

impl CompareJob {
    fn under(&self, Scenario { setting, .. }: &Scenario) -> Result<Vec<f64>, Refusal> {
        let mut setting = setting.clone();
        setting.sampling.paths = setting.sampling.paths.min(OTHER_OUTLOOK_PATHS);
        let comparison = Comparison::new(&self.packages, self.need, &setting)?;
        Ok(Ranking::pack(&comparison.results(&sum_tasks(comparison.tasks(), |task| comparison.run(task)))))
    }
}

impl Job for CompareJob {
    fn tasks(&self) -> usize {
        self.comparison.tasks() + self.others.len()
    }

    fn run(&self, task: usize) -> Tally {
        let (place, sums) = match task.checked_sub(self.comparison.tasks()) {
            Some(other) => (other, self.under(&self.others[other]).unwrap_or_default()),
            None => (self.others.len(), self.comparison.run(task).0),
        };
        Tally([vec![0.0; place * Ranking::WIDTH], sums].concat())
    }

    fn answer(&self, Tally(sums): &Tally) -> String {
        let Self { setting, need, comparison, .. } = self;
        let (others, own) = sums.split_at_checked(self.others.len() * Ranking::WIDTH).unwrap_or_default();
        let offers = comparison.results(&Tally(own.to_vec()));
        let done = self.others.iter().zip(others.chunks(Ranking::WIDTH));
        let (bargain, outlooks): (Vec<_>, Vec<_>) = Ranking::unpack(self.name, &Ranking::pack(&offers), offers.len())
            .into_iter()
            .chain(done.filter_map(|(scenario, sums)| Ranking::unpack(scenario.name, sums, offers.len())))
            .partition(|ranking| ranking.name == BARGAIN);
        let order = by_cost(&offers);
        let (cheapest, lead) = (order[0], euros(offers[order[1]].present_cost - offers[order[0]].present_cost));
        let verdict = Verdict::new(Kind::TakeOffer, lead, need.starts).then(Step::SignOffer, setting.as_of);
        to_json(&Answer {
            verdict: verdict.close_if(is_small(lead, offers[cheapest].fixed_months, setting), setting.as_of),
            amount: need.amount,
            instalment: need.instalment,
            starts: need.starts,
            horizon_months: need.months,
            cheapest,
            runner_up: order[1],
            safest: safest(&offers),
            cheapest_if_bargain: bargain.first().map(|ranking| ranking.cheapest).filter(|&other| other != cheapest),
            margin_pct: percent(comparison.quotes.margin),
            offers,
            mortgage_rate_pct: percent(setting.market.rate),
            long_run_pct: comparison.quotes.model.long_run().map(percent),
            switching_cost: setting.whole_switching_cost(),
            same_cheapest: outlooks.iter().all(|ranking| ranking.cheapest == cheapest),
            outlooks,
        })
    }
}
