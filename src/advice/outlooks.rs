//! The other outlooks and inputs that a verdict is tried under.

use crate::math::round;
use crate::model::{Model, Outlook};
use crate::valuation::Setting;

/// A calmer market has this share of the volatility.
const CALMER: f64 = 0.75;
/// A wilder market has this share of the volatility.
const WILDER: f64 = 1.25;

#[derive(Clone)]
pub struct Scenario {
    pub name: &'static str,
    pub setting: Setting,
}

impl Scenario {
    fn new(name: &'static str, outlook: Outlook, setting: &Setting) -> Self {
        Self { name, setting: Setting { outlook, ..setting.clone() } }
    }
}

/// The three outlooks. The setting's own keeps its parameters, and one that the history cannot give is left out.
pub fn outlooks(setting: &Setting) -> Vec<Scenario> {
    let usual = [("no_trend", Outlook::NO_TREND), ("history", Outlook::STUDY), ("forward", Outlook::FORWARD)];
    let scenario = |(name, outlook): (_, Outlook)| {
        let outlook = if outlook.is(&setting.outlook) { setting.outlook.clone() } else { outlook };
        outlook.fit(&setting.market).is_ok().then(|| Scenario::new(name, outlook, setting))
    };
    usual.into_iter().filter_map(scenario).collect()
}

/// The scenarios that the value's range is taken over.
pub fn scenarios(setting: &Setting, model: &Model) -> Vec<Scenario> {
    let own = &setting.outlook;
    if !setting.conventions.tries_all_outlooks && own.is(&Outlook::STUDY) {
        // A history that gives no model leaves the user's parameters to stand for it.
        let fitted = if Outlook::STUDY.fit(&setting.market).is_ok() { Outlook::STUDY } else { own.clone() };
        let first_three =
            [("history", fitted), ("level", own.with_long_run(setting.market.rate)), ("forward", Outlook::FORWARD)];
        return first_three.map(|(name, outlook)| Scenario::new(name, outlook, setting)).into();
    }
    let scaled = [("calmer", CALMER), ("wilder", WILDER)]
        .map(|(name, share)| Scenario::new(name, own.with_volatility(share * model.volatility()), setting));
    outlooks(setting).into_iter().chain(scaled).collect()
}

/// One input at a lower and a higher value.
pub struct Input {
    pub name: &'static str,
    pub values: [f64; 2],
    pub settings: [Setting; 2],
}

/// The inputs whose effect on the value is shown, one at a time.
pub fn inputs(setting: &Setting, model: &Model) -> Vec<Input> {
    let vary = |name, values: [f64; 2], change: &dyn Fn(&mut Setting, f64)| {
        let values = values.map(|value| round(value, 4));
        let settings = values.map(|value| {
            let mut changed = setting.clone();
            change(&mut changed, value);
            changed
        });
        Input { name, values, settings }
    };
    let around = |centre: f64, step: f64, least: f64| [(centre - step).max(least.min(centre)), centre + step];
    let (assumed, volatility) = (setting.assumptions, model.kind.volatility);
    let mut inputs = vec![
        vary("mortgage_rate_pct", around(100.0 * setting.market.rate, 0.5, 0.1), &|setting, pct| {
            setting.market.set_rate(pct / 100.0)
        }),
        vary(
            volatility.key,
            [CALMER, WILDER].map(|share| share * model.volatility() * volatility.scale()),
            &|setting, value| setting.outlook = setting.outlook.with_volatility(value / volatility.scale()),
        ),
        vary("switching_cost", around(setting.whole_switching_cost(), 1000.0, 0.0), &|setting, cost| {
            setting.assumptions.switching_cost = cost * setting.cost_share
        }),
        vary("default_pct", around(assumed.default_pct, 0.5, 0.0), &|setting, pct| {
            setting.assumptions.default_pct = pct
        }),
    ];
    let long_run = model.long_run().filter(|level| (0.001..=0.25).contains(level));
    inputs.extend(long_run.map(|level| {
        vary("long_run_pct", around(100.0 * level, 1.0, 0.1), &|setting, pct| {
            setting.outlook = setting.outlook.with_long_run(pct / 100.0)
        })
    }));
    inputs
}
