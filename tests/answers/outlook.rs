//! The outlook without a trend, and what version 2 of a request changes.

use serde_json::{Value, json};

use crate::support::*;

fn latest(question: &str, changes: Value) -> Value {
    ask(&with(json!({"version": 2, "question": question, "as_of": "2026-12-01", "loan": base("")["loan"]}), changes))
}

#[test]
fn with_one_month_to_choose_it_is_bacheliers_formula() {
    // One interest-only payment is left, so the saving is linear in the rate.
    let answer = ask(&with(
        base("value"),
        json!({"loan.repayment": {"type": "interest_only"}, "loan.amount": 1e8,
        "right": {"type": "callable", "lockout_months": 179}, "model": {"type": "random_walk", "volatility_pct": 0.5},
        "market": {"mortgage_rate_pct": 3.9, "zero_curve_pct": [[1, 0]], "refinancing_spread_pct": [[1, 0]]},
        "assumptions": {"default_pct": 0, "floor_pct": -5}}),
    ));
    let deviation = 0.005 * (179.0_f64 / 12.0).sqrt();
    let z = 0.003 / deviation;
    let put =
        0.003 * 0.5 * libm::erfc(-z / 2_f64.sqrt()) + deviation * (-0.5 * z * z).exp() / std::f64::consts::TAU.sqrt();
    assert_near(number(&answer, "optimal_rule.value"), 1e8 / 12.0 * put, 5.0);
}

#[test]
fn one_stray_month_does_not_move_the_volatility() {
    let rates: Vec<f64> = (0..200).map(|month| 4.0 + (f64::from(month) / 20.0).sin()).collect();
    let volatility = |rates: &[f64]| {
        number(
            &latest(
                "value",
                json!({"market.history": {"first": "2010-01", "rates_pct": rates, "kind": "nominal"}, "simulation.paths": 100}),
            ),
            "model.volatility_pct",
        )
    };
    let changes: Vec<f64> = rates[1..199].windows(13).map(|year| (year[12] - year[0]).powi(2)).collect();
    assert_near(volatility(&rates), (changes.iter().sum::<f64>() / changes.len() as f64).sqrt(), 0.001);
    for month in [0, 57, 120, 199] {
        let mut stray = rates.clone();
        stray[month] += 5.0;
        assert_near(volatility(&stray), volatility(&rates), 0.001);
    }
}

#[test]
fn version_2_changes_only_defaults() {
    let stated = json!({"model": {"type": "random_walk"}, "assumptions.switching_cost": 200, "version": null});
    assert_eq!(latest("value", json!({}))["optimal_rule"], latest("value", stated)["optimal_rule"]);
    assert_eq!(latest("value", json!({"model": {"long_run_pct": 3}}))["model"]["type"], "exp_vasicek");
    assert_eq!(reply(&with(base("value"), json!({"version": 5})))["error"]["field"], "version");
    for country in COUNTRIES.iter().copied().chain(["other"]) {
        assert!(
            number(
                &latest("value", json!({"country": country, "simulation.paths": 100})),
                "assumptions.switching_cost"
            ) > 0.0
        );
    }
}

#[test]
fn the_range_is_the_same_without_the_sensitivities() {
    let request = with(base("robustness"), json!({"version": 2}));
    let (whole, brief) = (ask(&request), ask(&with(request.clone(), json!({"sensitivities": false}))));
    assert_ne!(whole["sensitivities"], json!([]));
    assert_eq!(brief, with(whole, json!({"sensitivities": []})));
}

#[test]
fn the_range_holds_every_outlook_and_a_calmer_and_a_wilder_market() {
    let range = latest("robustness", json!({}));
    let value = |changes| latest("value", with(changes, json!({"simulation": {"paths": 100}})));
    let volatility = number(&value(json!({})), "model.volatility_pct");
    let models = [
        ("no_trend", json!(null)),
        ("history", json!({"type": "exp_vasicek"})),
        ("forward", json!({"type": "hull_white"})),
        ("calmer", json!({"volatility_pct": 0.75 * volatility})),
        ("wilder", json!({"volatility_pct": 1.25 * volatility})),
    ];
    assert_eq!(items(&range, "scenarios").len(), models.len());
    for (scenario, (name, model)) in items(&range, "scenarios").iter().zip(models) {
        assert_eq!(scenario["name"], name);
        assert_near(number(scenario, "value"), number(&value(json!({"model": model})), "optimal_rule.value"), 0.011);
        assert!((number(&range, "low")..=number(&range, "high")).contains(&number(scenario, "value")));
    }
    let market = items(&range, "sensitivities").iter().find(|input| input["input"] == "mortgage_rate_pct").unwrap();
    assert_eq!(
        at(market, "values.0"),
        at(&value(json!({"market": {"mortgage_rate_pct": at(market, "settings.0")}})), "optimal_rule.value")
    );
}

#[test]
fn offers_are_compared_under_each_outlook() {
    let offers = json!([{"rate_pct": 3.84, "fixed_years": 10}, {"rate_pct": 4.05, "fixed_years": 15}]);
    let compare = |model: Value| latest("compare", json!({"offers": offers, "model": model, "simulation.paths": 4096}));
    let answer = compare(json!(null));
    assert_eq!(items(&answer, "outlooks").len(), 3);
    for (outlook, model) in items(&answer, "outlooks").iter().zip(["random_walk", "exp_vasicek", "hull_white"]) {
        let own = compare(json!({"type": model}));
        assert_eq!(
            [&outlook["cheapest"], at(outlook, "expected_costs.1")],
            [&own["cheapest"], at(&own, "offers.1.expected_cost")]
        );
    }
    // Falling rates favour the short fix, and rising forward rates the long one.
    assert_eq!(
        (at(&answer, "outlooks.1.cheapest"), at(&answer, "outlooks.2.cheapest"), &answer["same_cheapest"]),
        (&json!(0), &json!(1), &json!(false))
    );
}

/// Answers of the first release to requests without a version.
#[test]
fn requests_without_a_version_keep_their_fields_and_figures() {
    fn assert_holds(new: &Value, old: &Value, path: &str) {
        match old {
            Value::Object(fields) => fields.iter().for_each(|(key, old)| {
                assert!(new.get(key).is_some(), "{path}.{key} is gone");
                assert_holds(&new[key], old, &format!("{path}.{key}"));
            }),
            Value::Array(items) => {
                items.iter().enumerate().for_each(|(index, old)| assert_holds(&new[index], old, path))
            }
            Value::Number(_) => {
                let [new, old] = [new, old].map(|number| number.as_f64().unwrap());
                assert!((new - old).abs() <= 0.0011 + 1e-4 * old.abs(), "{path} is {new}, and was {old}");
            }
            _ => assert_eq!(new, old, "{path}"),
        }
    }
    let mut kept: Vec<Value> = serde_json::from_str(include_str!("../fixtures/answers-v1.json")).unwrap();
    // The first release read an offer as a move of the market, which would not last. These are the product's own
    // figures since that was corrected.
    let decision = &mut kept.iter_mut().find(|case| case["request"]["question"] == "decide").unwrap()["answer"];
    (decision["flip_rate_pct"], decision["value_of_waiting"]) = (json!(3.601), json!(7125.07));
    for case in &kept {
        assert_holds(&ask(&case["request"]), &case["answer"], case["request"]["question"].as_str().unwrap());
    }
}
