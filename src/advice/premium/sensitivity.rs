//! Sections 6.3 and 6.4 of the thesis: the fair premium under other inputs, and the lender's lot
//! if the premium was set under these and the others come true.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::answer::basis_points;
use super::case::Case;
use crate::advice::totals::{Answers, total};
use crate::engine::Sampling;
use crate::engine::Tally;
use crate::engine::premium::{Pilot, Plan, Scenario};
use crate::math::{percent, round};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Figures {
    /// The premium that stays fixed while the inputs change, as `differential_bp` does.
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

/// The inputs with the ranges of the thesis's table 5.1, for a loan at this rate.
fn inputs(rate_pct: f64) -> [(&'static str, [f64; 2], Change); 6] {
    [
        ("theta_pct", [0.0, 6.0], |scenario, pct| scenario.model.theta = pct / 100.0),
        ("sigma_monthly", [0.0, 0.012], |scenario, sigma| scenario.model.sigma = sigma),
        ("kappa_monthly", [0.005, 0.015], |scenario, kappa| scenario.model.kappa = kappa),
        ("rate_pct", [(rate_pct - 1.0).max(0.0), rate_pct + 1.0], |scenario, pct| {
            scenario.start += pct / 100.0 - scenario.product.rate;
            scenario.product.rate = pct / 100.0;
        }),
        ("mean_bp", [0.0, 240.0], |scenario, bp| scenario.behaviour.mean = bp / 1e4),
        ("sd_bp", [0.0, 240.0], |scenario, bp| scenario.behaviour.std_dev = bp / 1e4),
    ]
}

/// A case whose inputs are changed one at a time. Each point is a calculation of its own.
#[derive(Clone)]
pub struct Sensitivity {
    scenario: Scenario,
    sampling: Sampling,
    charged: f64,
    differential: f64,
    inputs: [(&'static str, [f64; 2], Change); 6],
}

impl Sensitivity {
    pub fn new(Case { request, scenario, differential, charged }: Case) -> Self {
        let own = request.setting.sampling;
        let sampling = Sampling { paths: (own.paths / SHARE).clamp(100, 1 << 16), ..own };
        let Pilot { premium: fair, differential } = scenario.pilot(differential, sampling.seed);
        let inputs = inputs(100.0 * scenario.product.rate);
        Self { scenario, sampling, charged: charged.unwrap_or(round(fair, 5)), differential, inputs }
    }

    pub fn points(&self) -> usize {
        self.inputs.len() * POINTS
    }

    pub fn point(&self, index: usize) -> Point {
        let ((_, [low, high], change), mut changed) = (self.inputs[index / POINTS], self.scenario.clone());
        let setting = round(low + (high - low) * (index % POINTS) as f64 / (POINTS - 1) as f64, 6);
        change(&mut changed, setting);
        let pilot = changed.pilot(Some(self.differential), self.sampling.seed);
        let plan = Plan::new(changed, pilot, Some(self.charged), self.sampling);
        let mut tally = Tally::default();
        (0..plan.tasks()).for_each(|task| tally.add(&plan.run(task).0));
        let findings = plan.findings(&tally);
        Point {
            setting,
            fair_premium_bp: basis_points(findings.premium.mean),
            expected_profit_pct: percent(findings.profit),
            expected_shortfall_pct: percent(findings.shortfall),
        }
    }

    pub fn figures(&self, points: &[Point]) -> Figures {
        let inputs = self.inputs.iter().zip(points.chunks(POINTS));
        Figures {
            premium_bp: basis_points(self.charged),
            differential_bp: basis_points(self.differential),
            inputs: inputs.map(|(&(name, ..), points)| Input { name: name.into(), points: points.into() }).collect(),
        }
    }
}

impl Figures {
    pub fn total(parts: &Answers<Self>) -> Self {
        let point = |parts: Answers<Point>| total!(parts => Point { mean: fair_premium_bp, expected_profit_pct, expected_shortfall_pct; lead: setting; });
        let input = |parts: Answers<Input>| total!(parts => Input { lead: name; let points = parts.by_place(|part| &part.points).map(point).collect(); });
        total!(parts => Figures {
            mean: premium_bp;
            lead: differential_bp;
            let inputs = parts.by_place(|part| &part.inputs).map(input).collect();
        })
    }
}
