//! What is the right worth, and when is it best used?

mod answer;
mod charts;

use super::dates::Dates;
use super::json::Fields;
use super::parts::Parts;
use super::request::{MOST_SEED, SWITCH_KEYS, Topic};
use super::tasks::present;
use super::totals::Totals;
use super::{Job, Prepared, ready, to_json};
pub use crate::advice::replay::PAPER_THRESHOLD_PCT;
use crate::advice::stopping::Solved;
use crate::advice::switch::{decide, in_full, with_solution, without_flip_rate};
use crate::advice::verdict::Verdict;
use crate::contract::{Span, effective_rate_pct};
use crate::engine::{Estimate, Ladder, Simulation, Tally};
use crate::market::Snapshot;
use crate::math::{euros, percent, round};
use crate::model::{ExpVasicek, Model};
use crate::terms::Term;
use crate::valuation::{DiscountTo, Offer, Request, Setting};
pub use answer::*;

/// The paper's thresholds: 0 to 10 % of the balance in steps of 0.05.
pub(super) const PAPER_LADDER: Ladder = Ladder { spacing: 0.0005, rungs: 201 };
const MOST_RUNGS: usize = 20_001;

/// For a longer window, half the default paths still give 0.1 % and keep the answer instant.
const LONG_WINDOW: usize = 200;

const OPTIMAL: usize = 0;
const THRESHOLD: usize = 1;

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let parts =
        Parts::read(Topic::Call, fields, &format!("{SWITCH_KEYS} threshold_pct charts futures_seed"), snapshot)?;
    let loans = || parts.requests.iter().map(|part| &part.loan);
    let mut whole = parts.setting().clone();
    whole.bear(1.0);
    let effective_rate_pct = if parts.is_list { effective_rate_pct(loans(), Span::Fix) } else { 0.0 };
    parts.answer(parts.act_first, &|index, part| value(fields, part, parts.offers[index]), move |totals| {
        add_up(totals);
        totals.set("loan.effective_rate_pct", effective_rate_pct);
        totals.set("assumptions.switching_cost", whole.assumptions.switching_cost);
        totals.set("assumptions.floor_trigger", whole.assumptions.floor_trigger);
    })
}

/// The parts share their paths' seed, so their errors add up as their values do.
fn add_up(totals: &mut Totals) {
    totals.sum(
        "optimal_rule.value optimal_rule.simulated_value optimal_rule.std_error threshold_rule.value threshold_rule.std_error \
         threshold_rule.loss_against_optimal best_threshold.value best_threshold.std_error loan.instalment loan.balance loan.balance_at_end",
    );
    totals.mean("optimal_rule.value_as_rate_pct loan.rate_pct");
    totals.decision("decision.");
    totals.verdict("");
}

fn value(fields: &Fields, request: &Request, offer: Offer) -> Prepared {
    let setting = &request.setting;
    let threshold_pct = fields.at("threshold_pct").number_or(PAPER_THRESHOLD_PCT, 0.0..=1000.0)?;
    let solved = Solved::new(request, setting.offer_for_value(offer))?;
    let fitted = solved.as_ref().map(|solved| solved.valuation.quotes.model.clone());
    let model = fitted.map_or_else(|| setting.outlook.fit(&setting.market), Ok)?;
    // A slow flip rate is left to the first task, so that the verdict need not wait for it.
    let is_slow = |solved: &Solved| solved.problem.sequel.is_some() && solved.valuation.penalty_follows_market();
    let has_own_trigger = |solved: &Solved| solved.trigger_is_flip_rate() && solved.valuation.offer == offer;
    let is_shown = setting.conventions.always_decides || SWITCH_KEYS.split(' ').any(|key| fields.at(key).is_given());
    let defers = solved.as_ref().is_some_and(|solved| is_slow(solved) && has_own_trigger(solved))
        && setting.assumptions.discount_to == DiscountTo::Today;
    let decision =
        with_solution(request, offer, solved.as_ref(), if is_shown && !defers { in_full } else { without_flip_rate })?;
    let mut answer =
        Answer::without_option(request, model, threshold_pct, Verdict::on_loan(request, offer, &decision)?);
    answer.decision = is_shown.then_some(decision);
    if fields.at("charts").flag_or(false)? {
        answer.charts = Some(Charts { balances: charts::balances(request), ..Charts::default() });
    }
    let Some(solved) = solved else { return ready(&answer) };

    let Solved { valuation, solution, .. } = &solved;
    answer.optimal_rule.value = euros(solution.value);
    answer.optimal_rule.value_as_rate_pct = percent(valuation.as_rate(solution.value));
    let triggers = (0..valuation.timeline.steps).map(|step| Trigger {
        from: valuation.timeline.opening(step).day.max(valuation.first.notice.received),
        term_months: valuation.term(step),
        rate_pct: if defers && step == 0 { None } else { solved.trigger_pct(step) },
        chance_pct: 0.0,
    });
    answer.optimal_rule.triggers = triggers.collect();
    if let Some(charts) = &mut answer.charts {
        charts.rates = charts::rates(valuation)?;
        let seed = fields.at("futures_seed").optional(|field| field.whole_or(0, 0..=MOST_SEED))?;
        charts.futures = seed.map_or(Ok(Vec::new()), |seed| charts::futures(&solved, seed))?;
    } else {
        fields.ignore("futures_seed");
    }
    let Solved { problem, solution, .. } = solved;

    // A threshold above all that the optimal rule asks for only delays past the best moment, so
    // the best threshold is not beyond that.
    let needed = (problem.highest_share(&solution.rule) / PAPER_LADDER.spacing) as usize + 2;
    let ladder = Ladder { rungs: needed.clamp(PAPER_LADDER.rungs, MOST_RUNGS), ..PAPER_LADDER };
    let rules = vec![solution.rule, problem.threshold_rule(threshold_pct / 100.0)];
    let mut sampling = setting.sampling;
    if problem.steps.len() > LONG_WINDOW && !fields.at("simulation").object()?.at("paths").is_given() {
        sampling.paths /= 2;
    }
    let deferred = defers.then(|| (request.clone(), offer));
    Ok(Box::new(ValueJob { answer, deferred, simulation: Simulation::new(problem, rules, ladder, sampling) }))
}

struct ValueJob {
    /// All that is known without simulating.
    answer: Answer,
    /// What the flip rate is still to be found for. It comes first in a tally, and its task comes first too.
    deferred: Option<(Request, Offer)>,
    simulation: Simulation,
}

impl Job for ValueJob {
    fn tasks(&self) -> usize {
        usize::from(self.deferred.is_some()) + self.simulation.tasks()
    }

    fn run(&self, task: usize) -> Tally {
        let Some((request, offer)) = &self.deferred else { return self.simulation.run(task) };
        let flip_rate_pct =
            || decide(request, *offer).ok().and_then(|decision| decision.flip_rate_pct).unwrap_or(f64::NAN);
        Tally(
            task.checked_sub(1)
                .map_or_else(|| vec![flip_rate_pct()], |task| [vec![0.0], self.simulation.run(task).0].concat()),
        )
    }

    fn answer(&self, Tally(sums): &Tally) -> String {
        let mut answer = self.answer.clone();
        let (flip, sums) = sums.split_at(usize::from(self.deferred.is_some()).min(sums.len()));
        if let &[flip] = flip {
            answer.optimal_rule.triggers[0].rate_pct = present(flip);
            answer.decision.iter_mut().for_each(|decision| decision.flip_rate_pct = present(flip));
        }
        let tally = &Tally(sums.to_vec());
        let [optimal, threshold] = [OPTIMAL, THRESHOLD].map(|rule| self.simulation.outcome(tally, rule));
        answer.simulation.paths = tally.paths();

        let rule = &mut answer.optimal_rule;
        (rule.simulated_value, rule.std_error) = rounded(optimal.value);
        rule.exercise_chance_pct = percent(optimal.chance_by_step.iter().sum());
        for (trigger, &chance) in rule.triggers.iter_mut().zip(&optimal.chance_by_step) {
            trigger.chance_pct = percent(chance);
        }

        let rule = &mut answer.threshold_rule;
        (rule.value, rule.std_error) = rounded(threshold.value);
        rule.exercise_chance_pct = percent(threshold.chance_by_step.iter().sum());
        // On the same paths, so that most of the noise cancels.
        rule.loss_against_optimal = euros((optimal.value.mean - threshold.value.mean).max(0.0));

        answer.thresholds = (0..self.simulation.ladder.rungs)
            .map(|rung| Threshold::new(rung, self.simulation.rung(tally, rung)))
            .collect();
        let best = best_rung(&answer.thresholds);
        answer.best_threshold = answer.thresholds[best];
        answer.thresholds.truncate(PAPER_LADDER.rungs.max(best + best / 2));
        if let Some(charts) = &mut answer.charts {
            charts.savings = charts::savings(&optimal);
        }
        to_json(&answer)
    }

    /// Without the charts, the thresholds, the later months' limits, and whatever is simulated.
    #[cfg(any(feature = "worker", test))]
    fn verdict(&self) -> Option<String> {
        let mut answer = Answer { charts: None, thresholds: Vec::new(), ..self.answer.clone() };
        answer.optimal_rule.triggers.truncate(1);
        Some(to_json(&answer))
    }
}

/// The lowest of those with the highest value.
pub(super) fn best_rung(thresholds: &[Threshold]) -> usize {
    (0..thresholds.len())
        .fold(0, |best, rung| if thresholds[rung].value > thresholds[best].value { rung } else { best })
}

fn rounded(estimate: Estimate) -> (f64, f64) {
    (euros(estimate.mean), round(estimate.std_error, 3))
}

impl Threshold {
    pub(super) fn new(rung: usize, estimate: Estimate) -> Self {
        let (value, std_error) = rounded(estimate);
        Self { threshold_pct: percent(rung as f64 * PAPER_LADDER.spacing), value, std_error }
    }
}

impl Answer {
    fn without_option(request: &Request, model: Model, threshold_pct: f64, verdict: Verdict) -> Self {
        let Request { loan, schedule, whole_term, setting } = request;
        let now = loan.age(setting.as_of);
        Self {
            verdict,
            decision: None,
            as_of: setting.as_of,
            optimal_rule: OptimalRule::default(),
            threshold_rule: ThresholdRule { threshold_pct, ..ThresholdRule::default() },
            best_threshold: Threshold::default(),
            dates: Dates::new(request),
            loan: LoanToday {
                rate_pct: percent(loan.rate),
                effective_rate_pct: effective_rate_pct([loan], Span::Fix),
                instalment: euros(whole_term.instalment_after(now).euros() / f64::from(loan.due.period)),
                balance: request.balance_today(),
                balance_at_end: schedule.balance(schedule.end()).euros(),
            },
            market: MarketUsed::new(setting),
            model: ModelUsed::new(&model),
            assumptions: setting.assumptions,
            simulation: crate::engine::Sampling { paths: 0, ..setting.sampling },
            thresholds: (0..PAPER_LADDER.rungs).map(|rung| Threshold::new(rung, Estimate::default())).collect(),
            charts: None,
        }
    }
}

impl MarketUsed {
    pub(super) fn new(Setting { market, country, .. }: &Setting) -> Self {
        Self {
            currency: country.currency.map(String::from),
            stands_in: market.stands_in(),
            mortgage_rate_pct: percent(market.rate),
            series: market.series.map(String::from),
            history_first: market.history.first,
            history_last: market.history.last(),
            curve_date: market.curve_date(),
        }
    }
}

impl VasicekUsed {
    pub(super) fn new(model: ExpVasicek) -> Self {
        Self {
            alpha: round(model.alpha, 8),
            beta: round(model.beta, 8),
            sigma: round(model.sigma, 8),
            long_run_pct: model.long_run().map(percent),
        }
    }
}

impl ModelUsed {
    pub(super) fn new(Model { kind, parameters, .. }: &Model) -> Self {
        let given = |term: &Term| {
            let decimals = if term.scale() == 1.0 { 8 } else { 4 };
            (term.key, parameters.number(term).map(|number| round(number * term.scale(), decimals)))
        };
        Self { kind: kind.name, parameters: kind.terms.iter().map(given).collect() }
    }
}
