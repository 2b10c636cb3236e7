//! Which of several offers is cheapest, and which is safest?

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::context::{Context, Question};
use super::job::{Job, Prepared, Progress, map, sum_tasks};
use super::request::later::Later;
use super::request::loan::LoanSpec;
use super::request::offers::LoanOfferSpec;
use super::request::parts::{LoansSpec, Parts, Saver};
use super::request::repayment::covering;
use super::request::right::{Topic, resolve_rights};
use super::request::setting::SettingSpec;
use super::request::{path, paths};
use super::values::{Euros, List, Number};
use super::whole::Whole;
use crate::advice::debt::Debt;
use crate::advice::offers::{Comparison, Need, Offer, Terms, by_cost, safest};
use crate::advice::outlooks::{Scenario, outlooks};
use crate::advice::verdict::{Kind, Step, Verdict, is_small};
use crate::calendar::Day;
use crate::contract::Cents;
use crate::math::{euros, percent};
use crate::model::Outlook;
use crate::refusal::{At, Reason, Refusal};
use crate::valuation::{MOST_MONTHS_AHEAD, Setting};

pub const MOST_OFFERS: usize = 4;
/// The scenario in which no later offer is as good against the market as those in hand.
const BARGAIN: &str = "bargain";
/// This many paths are enough to tell which offer is cheapest under another outlook.
const OTHER_OUTLOOK_PATHS: usize = 4096;

type ReturnPct = Number<-10, 30>;

#[derive(Clone, Serialize, Deserialize, JsonSchema)]
pub struct CompareRequest {
    #[serde(rename = "..")]
    #[schemars(flatten)]
    pub loans: LoansSpec,
    pub offers: List<Later<LoanOfferSpec>, 2, MOST_OFFERS>,
    pub instalment: Option<Euros>,
    pub borrower: Option<Saver<ReturnPct>>,
    pub starts: Option<Starts>,
}

/// When the new loan starts.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum Starts {
    Today,
    FixEnd,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    pub verdict: Verdict,
    pub amount: f64,
    pub instalment: f64,
    /// What all offers pay from the first allotment on, where a Bauspar loan needs more than `instalment`.
    pub later_instalment: Option<f64>,
    pub starts: Day,
    pub horizon_months: i32,
    /// The index in `offers` of the lowest present cost. `runner_up` has the next lowest, and `safest` the lowest bad
    /// case.
    pub cheapest: usize,
    pub runner_up: usize,
    pub safest: usize,
    /// The index of the cheapest offer if later offers are only as good as the market, where that differs.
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
    fn new(name: &str, offers: &[Offer]) -> Self {
        Self {
            name: name.into(),
            cheapest: by_cost(offers)[0],
            safest: safest(offers),
            expected_costs: offers.iter().map(|offer| offer.expected_cost).collect(),
            present_costs: offers.iter().map(|offer| offer.present_cost).collect(),
        }
    }
}

impl CompareRequest {
    fn debt(&self, parts: &Parts, context: &Context) -> Result<Debt, Refusal> {
        let debt = if self.starts == Some(Starts::FixEnd) {
            Debt::at_fix_end(&parts.requests)
        } else {
            context.ignore_in_loan(paths!(LoanSpec: yearly_extra));
            Debt::today(&parts.requests)
        };
        let nothing_owed = Reason::new("nothing_owed", "is paid off, so there is nothing to finance");
        let debt = debt.ok_or_else(|| parts.locate(0, nothing_owed.at(path!(LoansSpec: loan))))?;
        if debt.starts > parts.setting().as_of.plus_months(MOST_MONTHS_AHEAD) {
            let reason = Reason::new("fix_too_far", "cannot be the end of a fix that is over eight years off");
            return Err(reason.at(path!(Self: starts)));
        }
        // What is planned for the old loan ends with it. A change before its next due date sets the usual instalment.
        context.ignore_in_loan_after(path!(LoanSpec: extra_repayments), debt.starts);
        context.ignore_in_loan_after(path!(LoanSpec: instalment_changes), debt.starts.plus_months(1));
        Ok(debt)
    }
}

impl Question for CompareRequest {
    /// The offers replace the loan as a whole, so the answer lists no parts.
    type Answer = Whole<Answer>;

    fn prepare(&self, context: &Context) -> Prepared<Self::Answer> {
        let borrower = self.borrower.unwrap_or_default();
        let parts = self.loans.resolve_on(borrower.taxpayer.circumstances().into(), Topic::Call, context)?;
        context
            .ignore(paths!(SettingSpec: assumptions.default_pct, assumptions.discount_to, assumptions.floor_trigger));
        context.ignore(paths!(LoansSpec: shared_allowance));
        let mut setting = parts.setting().clone();
        setting.rights = resolve_rights(&self.loans.setting.right, None, setting.country, Topic::Call)?;
        let Debt { starts, amount, instalment: usual } = self.debt(&parts, context)?;
        let packages =
            self.offers.0.iter().enumerate().map(|(index, offer)| offer.resolve(amount).at(&index.to_string()));
        let packages = packages.collect::<Result<Vec<_>, _>>().at(path!(Self: offers))?;
        setting.market.take_rate_from(packages.iter().flatten().map(|terms| (terms.rate, terms.fixed_months)));
        context.rests_on(&setting.market);
        let highest = |of: &dyn Fn(&Terms) -> Cents| {
            packages.iter().map(|package| package.iter().map(of).sum()).max().unwrap_or_default()
        };
        let (interest, least) = (highest(&Terms::interest), highest(&|terms| terms.least_instalment(setting.country)));
        // A combination can put a higher instalment only into savings that earn next to nothing, so its own sets the pace.
        let has_combination = packages.iter().any(|package| package.iter().all(|terms| terms.bauspar.is_some()));
        let stated = |sum: Euros| match (covering(sum.cents(), interest)?, highest(&Terms::payment)) {
            (sum, payment) if sum >= payment => Ok(sum),
            (_, payment) => {
                Err(Reason::new("below_bauspar", "must at least cover a combination's {}").with(&payment.euros()))
            }
        };
        let instalment = self.instalment.map_or(Ok(if has_combination { least } else { usual.max(least) }), stated);
        let instalment = instalment.at(path!(Self: instalment))?;

        let yearly_budget = borrower.yearly_budget.map_or(0.0, Number::get);
        // A borrower who tells of no savings is shown plain interest and fees.
        let usual_return = if yearly_budget > 0.0 { percent(setting.market.zero_curve.rate(1.0)) } else { 0.0 };
        let need = Need {
            yearly_budget,
            savings_return: borrower.savings_return_pct.unwrap_or(Number::nearest(usual_return)).fraction(),
            ..Need::new(starts, &packages, instalment.euros())
        };
        setting.allocate_costs(1.0);
        let comparison = Comparison::new(&packages, need, &setting)?;
        let (own, mut others): (Vec<_>, Vec<_>) =
            outlooks(&setting).into_iter().partition(|scenario| scenario.setting.outlook.is(&setting.outlook));
        others.retain(|_| setting.conventions.tries_all_outlooks);
        if others.iter().any(|scenario| scenario.setting.outlook.is(&Outlook::FORWARD)) {
            context.uses(paths!(SettingSpec: market.mortgage_zero_curve_pct));
        }
        if comparison.quotes.margin < 0.0 && setting.can_tell_bargains() {
            others.extend(setting.as_bargain().map(|setting| Scenario { name: BARGAIN, setting }));
        }
        let name = own.first().map_or(setting.outlook.kind.name, |scenario| scenario.name);
        Ok(map(Box::new(CompareJob { setting, name, comparison, others, packages, need }), Whole::from))
    }
}

/// The work of comparing offers. The comparison's tasks come first, then one for each other scenario.
struct CompareJob {
    setting: Setting,
    name: &'static str,
    comparison: Comparison,
    others: Vec<Scenario>,
    packages: Vec<Vec<Terms>>,
    need: Need,
}

impl CompareJob {
    fn under(&self, Scenario { name, setting }: &Scenario) -> Result<Ranking, Refusal> {
        let mut setting = setting.clone();
        setting.sampling.paths = setting.sampling.paths.min(OTHER_OUTLOOK_PATHS);
        let comparison = Comparison::new(&self.packages, self.need, &setting)?;
        Ok(Ranking::new(name, &comparison.results(&sum_tasks(comparison.tasks(), |task| comparison.run(task)))))
    }
}

impl Job<Answer> for CompareJob {
    fn tasks(&self) -> usize {
        self.comparison.tasks() + self.others.len()
    }

    fn run(&self, task: usize) -> Progress {
        match task.checked_sub(self.comparison.tasks()) {
            Some(other) => Progress::found(&self.under(&self.others[other]).ok()),
            None => self.comparison.run(task).into(),
        }
    }

    fn answer(&self, progress: &Progress) -> Option<Answer> {
        let Self { setting, need, comparison, .. } = self;
        let offers = comparison.results(&progress.tally());
        let rankings = [Some(Ranking::new(self.name, &offers))].into_iter().chain(progress.findings()).flatten();
        let (bargain, outlooks): (Vec<_>, Vec<_>) = rankings.partition(|ranking| ranking.name == BARGAIN);
        let order = by_cost(&offers);
        let (cheapest, lead) = (order[0], euros(offers[order[1]].present_cost - offers[order[0]].present_cost));
        let verdict = Verdict::new(Kind::TakeOffer, lead, need.starts).then(Step::SignOffer, setting.as_of);
        // The lead is earned over the longer fix, whichever of the two offers is ahead.
        let months = offers[cheapest].fixed_months.max(offers[order[1]].fixed_months);
        Some(Answer {
            verdict: verdict.close_if(is_small(lead, months, setting), setting.as_of),
            amount: need.amount,
            instalment: need.instalment,
            later_instalment: need.rise.map(|(month, _)| euros(need.instalment_after(month))),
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
