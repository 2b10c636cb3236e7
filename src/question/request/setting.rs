//! All that surrounds a loan: the day, the country, the right, the market and the model.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::assumptions::AssumptionsSpec;
use super::later::{Later, Tagged};
use super::market::MarketSpec;
use super::path::{path, paths};
use super::right::{CallableSpec, RightSpec, Topic, resolve_rights};
use super::terms::{OutlookSpec, PenaltySpec};
use crate::calendar::Day;
use crate::engine::Sampling;
use crate::law::{COUNTRIES, Country};
use crate::model::Outlook;
use crate::question::context::Context;
use crate::question::values::{Integer, Listed, OneOf, Seed};
use crate::refusal::{At, Refusal};
use crate::valuation::{Leaving, Precision, RefinancingRates, Setting};

const DEFAULT_PATHS: usize = 32_768;

/// The assumptions about one borrower's own offers and plans, which the papers' models leave out.
pub const PERSONAL: &[&str] = paths!(SettingSpec:
    assumptions.margin_pct, assumptions.offer_is_best, assumptions.moving_pct, assumptions.costs_financed,
);

/// What a decision has no use for: it takes no paths, follows no threshold, and weighs today's euros.
pub const NOT_FOR_DECISIONS: &[&str] =
    paths!(SettingSpec: simulation, assumptions.floor_trigger, assumptions.discount_to);

/// The assumptions for which the lattice and the model of the premium have their own.
pub const NOT_FOR_PAPERS: &[&str] = paths!(SettingSpec:
    assumptions.refinancing, assumptions.default_pct, assumptions.floor_pct, assumptions.floor_trigger,
    assumptions.discount_to,
);

/// What a question about the contract alone has no use for.
pub const NOT_FOR_CONTRACT: &[&str] = paths!(SettingSpec: market, model, assumptions, simulation);

/// The fields that all questions about the market share. `Model` is the type of the `model` that the question takes.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct SettingSpec<Model = OutlookSpec> {
    pub as_of: Option<Day>,
    #[serde(default)]
    pub country: OneOf<&'static Country>,
    #[serde(default)]
    pub right: Tagged<RightSpec>,
    #[serde(default)]
    pub market: MarketSpec,
    #[serde(bound = "")]
    pub model: Later<Option<Model>>,
    #[serde(default)]
    pub assumptions: AssumptionsSpec,
    #[serde(default)]
    pub simulation: SimulationSpec,
}

/// How many paths are simulated, and from which seed.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Simulation")]
pub struct SimulationSpec {
    pub paths: Option<Integer<100, 100_000_000>>,
    pub seed: Option<Seed>,
}

impl Listed for &'static Country {
    fn all() -> Vec<(&'static str, Self)> {
        COUNTRIES.iter().map(|&country| (country.code, country)).collect()
    }
}

/// What some questions add to a setting from fields of their own.
#[derive(Clone, Copy, Default)]
pub struct Circumstances<'a> {
    pub penalty: Option<&'a PenaltySpec>,
    pub leaving: Leaving,
    pub tax_relief: f64,
}

impl<Model> SettingSpec<Model> {
    /// The day that the request asks about.
    pub fn day(&self) -> Day {
        self.as_of.unwrap_or_else(Day::today)
    }

    /// The setting of a question without a loan.
    pub fn resolve(&self, context: &Context) -> Result<Setting, Refusal> {
        let amount = crate::contract::Loan::standard(0.0, self.day()).amount.euros();
        self.resolve_for(amount, Topic::Call, Circumstances::default(), context)
    }

    /// The setting of a loan of this original amount.
    pub fn resolve_for(
        &self,
        amount: f64,
        topic: Topic,
        Circumstances { penalty, leaving, tax_relief }: Circumstances,
        context: &Context,
    ) -> Result<Setting, Refusal> {
        let (as_of, country, defaults) = (self.day(), self.country.value, &context.defaults);
        let rights = resolve_rights(&self.right, penalty, country, topic)?;
        if penalty.is_some() && !rights.call.is_some_and(|call| call.is_section_489()) {
            ignore_penalty_of_right(context);
        }
        let mut market = self.market.resolve(as_of, country, context).at(path!(Self: market))?;
        let can_calibrate = market.stated_volatility.is_none() || market.history_stands_in || self.model.is_given();
        let mut outlook = if can_calibrate { defaults.outlook.clone() } else { Outlook::NO_TREND };
        if topic == Topic::Call {
            outlook = OutlookSpec::resolve(&self.model, &outlook, defaults.infers_model).at(path!(Self: model))?;
            context.ignore(paths!(Self: market.term_discount_bp));
            context.ignore(if outlook.is(&Outlook::FORWARD) {
                paths!(Self: assumptions.floor_pct, assumptions.floor_trigger)
            } else {
                paths!(Self: market.mortgage_zero_curve_pct)
            });
        }
        let usual_cost = (defaults.usual_costs)(country, amount, leaving.cause);
        let assumptions = self.assumptions.resolve(usual_cost);
        market.discounts_at_yields = defaults.discounts_at_yields;
        market.follow_yields();
        context.rests_on(&market);
        if assumptions.refinancing == RefinancingRates::Curve && topic != Topic::Premium {
            market.take_spreads_from_curve();
            context.ignore(paths!(Self: market.refinancing_spread_pct));
        }
        let sampling = Sampling {
            paths: self.simulation.paths.map_or(DEFAULT_PATHS, |paths| paths.0 as usize),
            seed: self.simulation.seed.map_or(1, |seed| seed.0),
        };
        Ok(Setting {
            cost_share: 1.0,
            lenders_margin: 0.0,
            precision: Precision::Full,
            conventions: defaults.conventions,
            tax_relief,
            most_per_month: None,
            as_of,
            country,
            rights,
            leaving,
            market,
            outlook,
            assumptions,
            sampling,
        })
    }
}

/// Lists a `right.penalty` as ignored, for a question in which nobody pays it.
pub fn ignore_penalty_of_right(context: &Context) {
    context.ignore_under(path!(SettingSpec: right), paths!(CallableSpec: penalty));
}
