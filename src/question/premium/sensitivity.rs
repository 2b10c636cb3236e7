//! Sections 6.3 and 6.4 of the thesis: the fair premium under other inputs, and the lender's lot
//! if the premium was set under these and the others come true.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::basis_points;
use super::request::PremiumRequest;
use crate::engine::Sampling;
use crate::engine::premium::{Pilot, Plan, Scenario};
use crate::market::Snapshot;
use crate::math::{percent, round};
use crate::question::json::Fields;
use crate::question::tasks::in_tasks;
use crate::question::{Prepared, sum_tasks, to_json};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    /// These two stay fixed.
    pub premium_bp: f64,
    pub differential_bp: f64,
    pub inputs: Vec<Input>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Input {
    pub name: String,
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Point {
    pub setting: f64,
    pub fair_premium_bp: f64,
    pub expected_profit_pct: f64,
    pub expected_shortfall_pct: f64,
}

const POINTS: usize = 5;
/// Each point takes this share of the request's paths.
const SHARE: usize = 8;

type Change = fn(&mut Scenario, f64);

pub(in crate::question) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let parts = PremiumRequest::parts(fields, snapshot)?;
    fields.ignore("right");
    parts.answer(parts.repay_first, &|_, part| sensitivity(PremiumRequest::read(fields, part)?), |totals| {
        totals.mean("premium_bp");
        for point in 0..POINTS * totals.whole.at("inputs").items().len() {
            for figure in ["fair_premium_bp", "expected_profit_pct", "expected_shortfall_pct"] {
                totals.mean(&format!("inputs.{}.points.{}.{figure}", point / POINTS, point % POINTS));
            }
        }
    })
}

fn sensitivity(PremiumRequest { request, scenario, differential, charged }: PremiumRequest) -> Prepared {
    let sampling =
        Sampling { paths: (request.setting.sampling.paths / SHARE).clamp(100, 1 << 16), ..request.setting.sampling };
    let Pilot { premium: fair, differential } = scenario.pilot(differential, sampling.seed);
    let (charged, rate_pct) = (charged.unwrap_or(round(fair, 5)), 100.0 * scenario.product.rate);
    // The ranges of the thesis's table 5.1.
    let inputs: [(&str, [f64; 2], Change); 6] = [
        ("theta_pct", [0.0, 6.0], |scenario, pct| scenario.model.theta = pct / 100.0),
        ("sigma_monthly", [0.0, 0.012], |scenario, sigma| scenario.model.sigma = sigma),
        ("kappa_monthly", [0.005, 0.015], |scenario, kappa| scenario.model.kappa = kappa),
        ("rate_pct", [(rate_pct - 1.0).max(0.0), rate_pct + 1.0], |scenario, pct| {
            scenario.start += pct / 100.0 - scenario.product.rate;
            scenario.product.rate = pct / 100.0;
        }),
        ("mean_bp", [0.0, 240.0], |scenario, bp| scenario.behaviour.mean = bp / 1e4),
        ("sd_bp", [0.0, 240.0], |scenario, bp| scenario.behaviour.deviation = bp / 1e4),
    ];
    let run = move |part: usize| {
        let ((_, [low, high], change), mut changed) = (inputs[part / POINTS], scenario.clone());
        let setting = round(low + (high - low) * (part % POINTS) as f64 / (POINTS - 1) as f64, 6);
        change(&mut changed, setting);
        let pilot = changed.pilot(Some(differential), sampling.seed);
        let plan = Plan::new(changed, pilot, Some(charged), sampling);
        let findings = plan.findings(&sum_tasks(plan.tasks(), |task| plan.run(task)));
        vec![setting, basis_points(findings.premium.mean), percent(findings.profit), percent(findings.shortfall)]
    };
    in_tasks(inputs.len() * POINTS, 4, run, move |parts| {
        let point = |part: &&[f64]| Point {
            setting: part[0],
            fair_premium_bp: part[1],
            expected_profit_pct: part[2],
            expected_shortfall_pct: part[3],
        };
        let input = |((name, ..), parts): (&(&str, _, _), &[&[f64]])| Input {
            name: (*name).into(),
            points: parts.iter().map(point).collect(),
        };
        to_json(&Answer {
            premium_bp: basis_points(charged),
            differential_bp: basis_points(differential),
            inputs: inputs.iter().zip(parts.chunks(POINTS)).map(input).collect(),
        })
    })
}
