//! How sure is the figure? The value under other outlooks, and under changed inputs.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::json::Fields;
use super::json::Json;
use super::parts::Parts;
use super::request::{SWITCH_KEYS, Topic};
use super::tasks::{in_tasks, present};
use super::totals::Totals;
use super::{Prepared, Refusal, ready, to_json};
use crate::advice::outlooks::{self, Input};
use crate::advice::stopping::Solved;
use crate::advice::switch::{Action, choose, with_solution};
use crate::market::Snapshot;
use crate::math::euros;
use crate::valuation::{Offer, Request, Valuation};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    /// Under the request's own assumptions.
    pub value: f64,
    pub low: f64,
    pub high: f64,
    pub action: Action,
    pub saving_now: f64,
    pub same_action: bool,
    pub scenarios: Vec<Scenario>,
    /// The input that matters most comes first.
    pub sensitivities: Vec<Sensitivity>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Scenario {
    pub name: String,
    pub value: f64,
    pub action: Action,
    pub first_trigger_pct: Option<f64>,
    /// What the right is worth with the offer in hand.
    pub value_with_offer: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Sensitivity {
    pub input: String,
    pub settings: [f64; 2],
    pub values: [f64; 2],
}

/// One valuation's figures, as they travel from a task.
#[derive(Default)]
struct Figures {
    value: f64,
    action: Action,
    first_trigger_pct: Option<f64>,
    saving_now: f64,
    value_with_offer: f64,
}

impl Figures {
    const WIDTH: usize = 5;

    /// Only scenarios are asked for a decision.
    fn new(request: &Request, offer: Offer, weighed: Option<Offer>) -> Result<Self, Refusal> {
        let Some(solved) = Solved::new(request, request.setting.offer_for_value(offer))? else {
            return Ok(Self::default());
        };
        let value = euros(solved.solution.value);
        let Some(weighed) = weighed else { return Ok(Self { value, ..Self::default() }) };
        let decision = with_solution(request, weighed, Some(&solved), choose)?;
        Ok(Self {
            value,
            action: decision.action,
            first_trigger_pct: solved.trigger_pct(0),
            saving_now: decision.saving_now,
            value_with_offer: decision.value,
        })
    }

    fn pack(self) -> Vec<f64> {
        let trigger = self.first_trigger_pct.unwrap_or(f64::NAN);
        vec![self.value, self.action as u8 as f64, trigger, self.saving_now, self.value_with_offer]
    }

    fn unpack(part: &[f64]) -> Self {
        let action = Action::ALL[part[1] as usize];
        Self {
            value: part[0],
            action,
            first_trigger_pct: present(part[2]),
            saving_now: part[3],
            value_with_offer: part[4],
        }
    }
}

pub(super) fn prepare(fields: &Fields, snapshot: &Snapshot) -> Prepared {
    let parts = Parts::read(Topic::Call, fields, &format!("{SWITCH_KEYS} sensitivities"), snapshot)?;
    let varies_inputs = fields.at("sensitivities").flag_or(true)?;
    fields.heed("market.mortgage_zero_curve_pct assumptions.floor_pct");
    fields.ignore("simulation assumptions.floor_trigger");
    parts.answer(parts.act_first, &|index, part| range(part, parts.offers[index], varies_inputs), add_up)
}

fn add_up(totals: &mut Totals) {
    totals.sum("value");
    totals.sum_under("", "saving_now", &totals.moving(""));
    totals.sum_in_list("scenarios", "name", "value value_with_offer");
    totals.sum_in_list("sensitivities", "input", "values.0 values.1");
    let values: Vec<f64> =
        totals.whole.at("scenarios").items().iter().filter_map(|scenario| scenario.at("value").number()).collect();
    totals.set("low", values.iter().copied().reduce(f64::min).unwrap_or(0.0));
    totals.set("high", values.iter().copied().fold(0.0, f64::max));
    totals
        .whole
        .put("same_action", Json::Flag(totals.parts.iter().all(|part| *part.at("same_action") == Json::Flag(true))));
}

fn range(request: &Request, offer: Offer, varies_inputs: bool) -> Prepared {
    let model = request.setting.outlook.fit(&request.setting.market)?;
    let Ok(window) = request.window() else {
        let decision = with_solution(request, offer, None, choose)?;
        return ready(&Answer {
            action: decision.action,
            saving_now: decision.saving_now,
            same_action: true,
            ..Answer::default()
        });
    };
    let scenarios = outlooks::scenarios(&request.setting, &model);
    let inputs = if varies_inputs { outlooks::inputs(&request.setting, &model) } else { Vec::new() };
    let decided = scenarios.iter().map(|scenario| request.under(scenario.setting.clone()));
    let changed = inputs.iter().flat_map(|input| input.settings.clone()).map(|setting| request.under(setting));
    let tasks: Vec<_> = [request.clone()].into_iter().chain(decided).chain(changed).collect();
    for request in &tasks {
        Valuation::new(request, window, offer)?.process()?;
    }

    // Every outlook weighs the same offer.
    let same = Offer { rate: Some(Valuation::new(request, window, offer)?.rate), ..offer };
    let (count, decided) = (tasks.len(), 1 + scenarios.len());
    let run = move |task: usize| {
        Figures::new(&tasks[task], offer, (task < decided).then_some(if task == 0 { offer } else { same }))
            .unwrap_or_default()
            .pack()
    };
    in_tasks(count, Figures::WIDTH, run, move |parts| {
        let figures: Vec<Figures> = parts.iter().map(|part| Figures::unpack(part)).collect();
        let (own, changed) = (&figures[0], &figures[1 + scenarios.len()..]);
        let scenario = |(scenario, figures): (&outlooks::Scenario, &Figures)| Scenario {
            name: scenario.name.into(),
            value: figures.value,
            action: figures.action,
            first_trigger_pct: figures.first_trigger_pct,
            value_with_offer: figures.value_with_offer,
        };
        let scenarios: Vec<Scenario> = scenarios.iter().zip(&figures[1..]).map(scenario).collect();
        let sensitivity = |(input, pair): (&Input, &[Figures])| Sensitivity {
            input: input.name.into(),
            settings: input.values,
            values: [pair[0].value, pair[1].value],
        };
        let mut sensitivities: Vec<Sensitivity> = inputs.iter().zip(changed.chunks(2)).map(sensitivity).collect();
        let swing = |input: &Sensitivity| (input.values[0] - input.values[1]).abs();
        sensitivities.sort_by(|one, other| swing(other).total_cmp(&swing(one)));
        let values = || scenarios.iter().map(|scenario| scenario.value);
        to_json(&Answer {
            value: own.value,
            low: values().fold(f64::INFINITY, f64::min),
            high: values().fold(0.0, f64::max),
            action: own.action,
            saving_now: own.saving_now,
            same_action: scenarios.iter().all(|scenario| scenario.action == scenarios[0].action),
            scenarios,
            sensitivities,
        })
    })
}
