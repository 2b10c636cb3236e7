//! Section IV of Wosnitza (2018): the threshold that is best on average over 81 months of loans.

use std::ops::RangeInclusive;

use serde::Serialize;

use crate::advice::replay::PAPER_THRESHOLD_PCT;
use crate::calendar::Month;
use crate::contract::Loan;
use crate::engine::{Estimate, Sampling, Simulation, Tally};
use crate::json::to_json;
use crate::market::reader::Column;
use crate::market::svensson::Svensson;
use crate::market::{Series, Snapshot, effective_pct, nominal};
use crate::math::{mean, round};
use crate::model::{ExpVasicek, calibrate};
use crate::question::calibration::Regression;
use crate::question::request::setting::SettingSpec;
use crate::question::value::{PAPER_GRID, Threshold, best_index};
use crate::question::{Context, sum_tasks};
use crate::refusal::{Reason, Refusal};
use crate::valuation::{DiscountTo, Offer, RefinancingRates, Request, Setting, Valuation};

const MONTHS: i32 = 81;
/// The 15-year rate's mean lead over the 10-year one in the paper's table 1.
const FIFTEEN_YEAR_GAP: f64 = 0.0047;

type Pick = fn(&Regression) -> f64;

fn months() -> RangeInclusive<Month> {
    let first = Month::new(2011, 6).expect("a month");
    first..=first.plus(MONTHS - 1)
}

/// One bank's nominal rates for 10 and 15 years, as fractions.
#[derive(Clone, Copy)]
pub struct Pair {
    month: Month,
    rates: [f64; 2],
}

pub struct Study<'a> {
    pub curves: Svensson<'a>,
    /// The banks' pairs of rates. If there are none, the snapshot's series is used.
    pub pairs: Vec<Pair>,
    pub refinancing: RefinancingRates,
    pub sampling: Sampling,
}

#[derive(Serialize)]
struct Answer {
    best_threshold_pct: f64,
    value: f64,
    std_error: f64,
    value_at_paper_threshold: f64,
    intervals_pct: std::collections::BTreeMap<&'static str, [f64; 2]>,
    table_3: std::collections::BTreeMap<&'static str, Summary>,
    anderson_darling: Tests,
    kolmogorov_smirnov: Tests,
    calibrated_on: &'static str,
    months: usize,
    loans: usize,
    paths_per_loan: usize,
    thresholds: Vec<Threshold>,
}

#[derive(Serialize)]
struct Summary {
    min: f64,
    median: f64,
    mean: f64,
    max: f64,
}

#[derive(Serialize)]
struct Tests {
    p_value: Summary,
    rejected_at_5_pct: usize,
}

impl Summary {
    fn new(mut values: Vec<f64>) -> Self {
        values.sort_by(f64::total_cmp);
        let count = values.len();
        let [min, median, mean, max] =
            [values[0], 0.5 * (values[(count - 1) / 2] + values[count / 2]), mean(&values), values[count - 1]]
                .map(|value| round(value, 4));
        Self { min, median, mean, max }
    }
}

impl Tests {
    fn new(p_values: Vec<f64>) -> Self {
        Self { rejected_at_5_pct: p_values.iter().filter(|&&p| p < 0.05).count(), p_value: Summary::new(p_values) }
    }
}

/// Pairs from a table of a date, a 10-year rate and a 15-year rate, with any number of rows a month.
pub fn pairs(columns: &[Column]) -> Result<Vec<Pair>, Reason> {
    let [ten, fifteen] = columns else {
        return Err(Reason::new("pairs", "must have two columns of rates, for 10 and then for 15 years, and has {}")
            .with(&columns.len()));
    };
    let lines = |column: &Column| {
        column.observations.iter().map(|observation| observation.line).collect::<std::collections::BTreeSet<_>>()
    };
    let mut both = ten.observations.iter().chain(&fifteen.observations);
    let odd_one = both.find(|rate| rate.value <= 0.0 || rate.value > 25.0).map(|rate| rate.line);
    if let Some(line) = odd_one.or(lines(ten).symmetric_difference(&lines(fifteen)).next().copied()) {
        return Err(Reason::new("pairs", "line {} must have two rates above 0 and up to 25").with(&line));
    }
    let pairs = ten.observations.iter().zip(&fifteen.observations);
    let pairs: Vec<Pair> = pairs
        .map(|(ten, fifteen)| Pair { month: ten.period.month(), rates: [ten.value / 100.0, fifteen.value / 100.0] })
        .collect();
    if !pairs.iter().any(|pair| months().contains(&pair.month)) {
        return Err(Reason::new("pairs", "has no pair from {} to {}").with(months().start()).with(months().end()));
    }
    Ok(pairs)
}

/// The pairs' monthly mean 10-year rate, where they cover every calibration window. A single
/// missing month, of which the paper's data has two, takes the mean of its neighbours.
fn own_history(pairs: &[Pair]) -> Option<Series> {
    let first = months().start().plus(1 - ExpVasicek::CALIBRATION_MONTHS as i32);
    let average = |month: Month| {
        let rates: Vec<f64> = pairs.iter().filter(|pair| pair.month == month).map(|pair| pair.rates[0]).collect();
        (!rates.is_empty()).then(|| mean(&rates))
    };
    let rate = |month: Month| {
        average(month).or_else(|| Some(0.5 * (average(month.plus(-1))? + average(month.plus(1))?))).map(effective_pct)
    };
    let last = pairs.last()?.month.min(*months().end());
    Some(Series {
        first,
        rates_pct: (0..=last.since(first)).map(|offset| rate(first.plus(offset))).collect::<Option<_>>()?,
    })
}

impl Study<'_> {
    pub fn answer(&self, snapshot: &Snapshot) -> Result<String, Refusal> {
        let own = own_history(&self.pairs);
        let history = own.as_ref().unwrap_or(&snapshot.de_5_to_10y);
        let (mut loans, mut fits) = (Vec::new(), Vec::new());
        for month in (0..MONTHS).map(|offset| months().start().plus(offset)) {
            let mut rates: Vec<[f64; 2]> =
                self.pairs.iter().filter(|pair| pair.month == month).map(|pair| pair.rates).collect();
            if self.pairs.is_empty() {
                let ten = history
                    .at(month)
                    .map(nominal)
                    .ok_or_else(|| Reason::new("study", "has no rate for {}").with(&month).at("snapshot"))?;
                rates.push([ten, ten + FIFTEEN_YEAR_GAP]);
            }
            if !rates.is_empty() {
                let setting = self.setting(month, history, snapshot)?;
                fits.push(Regression::new(&calibrate(&setting.market.history)?));
                loans.push((setting, rates));
            }
        }
        let loans: Vec<(&Setting, [f64; 2])> =
            loans.iter().flat_map(|(setting, rates)| rates.iter().map(move |&rates| (setting, rates))).collect();
        let sums = sum_tasks(loans.len(), |index| {
            value_loan(loans[index].0, loans[index].1, index as u64).expect("a calibrated model stays in range")
        });
        let count = loans.len() as f64;
        let average = |(index, sums): (usize, &[f64])| {
            Threshold::new(index, Estimate { mean: sums[0] / count, std_error: sums[1].sqrt() / count })
        };
        let thresholds: Vec<Threshold> = sums.0.chunks(2).enumerate().map(average).collect();

        let best = thresholds[best_index(&thresholds)];
        let interval = |share: f64| {
            let mut good =
                thresholds.iter().filter(|point| point.value >= share * best.value).map(|point| point.threshold_pct);
            let low = good.next().unwrap_or(best.threshold_pct);
            [low, good.next_back().unwrap_or(low)]
        };
        let each = |pick: Pick| fits.iter().map(pick).collect::<Vec<_>>();
        let columns: [(&str, Pick); 4] = [
            ("alpha", |fit| fit.model.alpha),
            ("beta", |fit| fit.model.beta),
            ("sigma", |fit| fit.model.sigma),
            ("r_squared", |fit| fit.r_squared),
        ];
        Ok(to_json(&Answer {
            best_threshold_pct: best.threshold_pct,
            value: best.value,
            std_error: best.std_error,
            value_at_paper_threshold: thresholds
                .iter()
                .find(|point| point.threshold_pct == PAPER_THRESHOLD_PCT)
                .map_or(0.0, |point| point.value),
            intervals_pct: [("99", interval(0.99)), ("97", interval(0.97)), ("95", interval(0.95))].into(),
            table_3: columns.map(|(name, pick)| (name, Summary::new(each(pick)))).into(),
            anderson_darling: Tests::new(each(|fit| fit.anderson_darling.p_value)),
            kolmogorov_smirnov: Tests::new(each(|fit| fit.kolmogorov_smirnov.p_value)),
            calibrated_on: if own.is_some() { "pairs" } else { "snapshot" },
            months: fits.len(),
            loans: loans.len(),
            paths_per_loan: self.sampling.paths,
            thresholds,
        }))
    }

    /// The paper's conventions at the end of `month`.
    fn setting(&self, month: Month, history: &Series, snapshot: &Snapshot) -> Result<Setting, Refusal> {
        let mut spec = <SettingSpec>::default();
        (spec.as_of, spec.assumptions.discount_to) = (Some(month.last_day()), Some(DiscountTo::Exercise));
        let mut setting = spec.resolve(&Context::of_version(1, snapshot))?;
        let curve = self.curves.latest(|period| period.month() == month);
        setting.market.zero_curve =
            curve.ok_or_else(|| Reason::new("study", "give no curve for {}").with(&month).at("curves"))?.1;
        setting.market.history = history.window(month, ExpVasicek::CALIBRATION_MONTHS);
        setting.assumptions.refinancing = self.refinancing;
        if self.refinancing == RefinancingRates::Curve {
            setting.market.take_spreads_from_curve();
        }
        setting.sampling = self.sampling;
        Ok(setting)
    }
}

/// The value of a loan's right and the variance of that value, for each threshold.
fn value_loan(setting: &Setting, [ten, fifteen]: [f64; 2], index: u64) -> Result<Tally, Refusal> {
    let mut setting = setting.clone();
    setting.market.rate = ten;
    let request = Request::new(Loan::standard(fifteen, setting.as_of), setting);
    let Ok(window) = request.window() else { return Ok(Tally::default()) };
    let sampling = Sampling {
        seed: request.setting.sampling.seed.wrapping_mul(1 << 32).wrapping_add(index),
        ..request.setting.sampling
    };
    let simulation = Simulation::new(
        Valuation::new(&request, window, Offer::default())?.problem()?,
        Vec::new(),
        PAPER_GRID,
        sampling,
    );
    let tally = sum_tasks(simulation.tasks(), |task| simulation.run(task));
    let values = (0..PAPER_GRID.count).map(|index| simulation.threshold_value(&tally, index));
    Ok(Tally(values.flat_map(|value| [value.mean, value.std_error * value.std_error]).collect()))
}
