//! How sure is the figure? The value under three views of future rates, and under changed inputs.

use serde::{Deserialize, Serialize};

use super::decide::{Action, decide, market_offer, read_offer};
use super::json::Fields;
use super::parts::{in_parts, present};
use super::{Prepared, Refusal, ready, to_json};
use crate::engine::Solution;
use crate::market::Snapshot;
use crate::math::{euros, round};
use crate::model::ExpVasicek;
use crate::model::{ModelChoice, VasicekChoice};
use crate::valuation::{DiscountTo, Request, Setting};
use crate::valuation::{Offers, Valuation};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    /// Under the request's own assumptions.
    pub value: f64,
    pub low: f64,
    pub high: f64,
    pub same_action: bool,
    pub scenarios: Vec<Scenario>,
    /// The input that matters most comes first.
    pub sensitivities: Vec<Sensitivity>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scenario {
    pub name: String,
    pub value: f64,
    pub action: Action,
    pub first_trigger_pct: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sensitivity {
    pub input: String,
    pub settings: [f64; 2],
    pub values: [f64; 2],
}

const ACTIONS: [Action; 4] = [Action::GiveNotice, Action::SecureOffer, Action::Wait, Action::Keep];

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let request = Request::read(fields, "offer", snapshot)?;
    let (offer, model) = (read_offer(fields)?, Offers::new(&request.setting)?.model);
    let Ok(window) = request.window() else { return ready(&Answer { same_action: true, ..Answer::default() }) };
    let offer = offer.map_or_else(|| market_offer(&Valuation::new(&request, window)?), Ok)?;

    let (scenarios, inputs) = (scenarios(&request.setting), inputs(&request.setting, model));
    let changed = inputs.iter().flat_map(|(_, _, settings)| settings.clone());
    let settings = [request.setting.clone()]
        .into_iter()
        .chain(scenarios.iter().map(|(_, setting)| setting.clone()))
        .chain(changed);
    let requests: Vec<Request> = settings.map(|setting| Request { setting, ..request.clone() }).collect();
    for request in &requests {
        Valuation::new(request, window)?.process(window.first)?;
    }

    let count = requests.len();
    let solve = move |request: &Request, with_action: bool| -> Result<Vec<f64>, Refusal> {
        let valuation = Valuation::new(request, window)?;
        let problem = valuation.problem()?;
        let solution = Solution::new(&problem);
        let action = with_action.then(|| decide(&valuation, &problem, &solution, offer).action);
        let action = ACTIONS.iter().position(|&known| Some(known) == action).unwrap_or(0);
        Ok(vec![
            euros(solution.value),
            action as f64,
            valuation.trigger_pct(&problem, &solution, window.first).unwrap_or(f64::NAN),
        ])
    };
    let run = move |task: usize| {
        let (request, is_scenario) = (&requests[task], (1..=3).contains(&task));
        let mut part = solve(request, is_scenario).unwrap_or_default();
        // As in the `decide` question, the action weighs today's euros whatever the value is counted in.
        if is_scenario && request.setting.assumptions.discount_to == DiscountTo::Exercise {
            let mut today = request.clone();
            today.setting.assumptions.discount_to = DiscountTo::Today;
            part[1] = solve(&today, true).map_or(part[1], |today| today[1]);
        }
        part
    };
    in_parts(count, 3, run, move |parts| {
        let scenario = |((name, _), part): (&(&str, _), &&[f64])| Scenario {
            name: (*name).into(),
            value: part[0],
            action: ACTIONS[part[1] as usize],
            first_trigger_pct: present(part[2]),
        };
        let scenarios: Vec<Scenario> = scenarios.iter().zip(&parts[1..]).map(scenario).collect();
        let sensitivity = |((input, settings, _), pair): (&Input, &[&[f64]])| Sensitivity {
            input: (*input).into(),
            settings: *settings,
            values: [pair[0][0], pair[1][0]],
        };
        let mut sensitivities: Vec<Sensitivity> =
            inputs.iter().zip(parts[1 + scenarios.len()..].chunks(2)).map(sensitivity).collect();
        sensitivities.sort_unstable_by_key(|input| -(100.0 * (input.values[0] - input.values[1]).abs()) as i64);
        let values = || scenarios.iter().map(|scenario| scenario.value);
        to_json(&Answer {
            value: parts[0][0],
            low: values().fold(f64::INFINITY, f64::min),
            high: values().fold(0.0, f64::max),
            same_action: scenarios.iter().all(|scenario| scenario.action == scenarios[0].action),
            scenarios,
            sensitivities,
        })
    })
}

fn scenarios(setting: &Setting) -> [(&'static str, Setting); 3] {
    let own = if let ModelChoice::ExpVasicek(choice) = setting.model { choice } else { VasicekChoice::default() };
    let level = VasicekChoice { alpha: None, long_run: Some(setting.market.rate), ..own };
    // A history that gives no model leaves the user's parameters to stand for it.
    let fitted = if ExpVasicek::fit(&setting.market.history).is_ok() { VasicekChoice::default() } else { own };
    let models = [
        ("history", ModelChoice::ExpVasicek(fitted)),
        ("level", ModelChoice::ExpVasicek(level)),
        ("forward", ModelChoice::HULL_WHITE),
    ];
    models.map(|(name, model)| (name, Setting { model, ..setting.clone() }))
}

/// An input's name, a lower and a higher value of it, and the settings with those.
type Input = (&'static str, [f64; 2], [Setting; 2]);

fn inputs(setting: &Setting, model: ExpVasicek) -> Vec<Input> {
    let vary = |name, values: [f64; 2], change: &dyn Fn(&mut Setting, f64)| {
        let values = values.map(|value| round(value, 4));
        let settings = values.map(|value| {
            let mut changed = setting.clone();
            change(&mut changed, value);
            changed
        });
        (name, values, settings)
    };
    let around = |centre: f64, step: f64, least: f64| [(centre - step).max(least.min(centre)), centre + step];
    let fixed = |model: ExpVasicek| {
        ModelChoice::ExpVasicek(VasicekChoice {
            alpha: Some(model.alpha),
            beta: Some(model.beta),
            sigma: Some(model.sigma),
            long_run: None,
        })
    };
    let assumed = setting.assumptions;
    let mut inputs = vec![
        vary("mortgage_rate_pct", around(100.0 * setting.market.rate, 0.5, 0.1), &|setting, pct| {
            setting.market.rate = pct / 100.0
        }),
        vary("sigma", [0.75 * model.sigma, 1.25 * model.sigma], &|setting, sigma| {
            setting.model = fixed(ExpVasicek { sigma, ..model })
        }),
        vary("switching_cost", around(assumed.switching_cost, 1000.0, 0.0), &|setting, cost| {
            setting.assumptions.switching_cost = cost
        }),
        vary("default_pct", around(assumed.default_pct, 0.5, 0.0), &|setting, pct| {
            setting.assumptions.default_pct = pct
        }),
    ];
    let long_run = model.long_run().filter(|level| (0.001..=0.25).contains(level));
    inputs.extend(long_run.map(|level| {
        vary("long_run_pct", around(100.0 * level, 1.0, 0.1), &|setting, pct| {
            setting.model = fixed(model.with_long_run(pct / 100.0))
        })
    }));
    inputs
}
