//! Now or wait, the range of models, and the past.

use serde_json::{Value, json};

use crate::support::*;

fn old_loan(question: &str, changes: Value) -> Value {
    ask(&with(
        with(
            base(question),
            json!({"loan.paid_out": "2016-06-10", "loan.fixed_years": 20, "assumptions.switching_cost": 400}),
        ),
        changes,
    ))
}

fn decide(offer: f64, mut changes: Value) -> Value {
    changes["offer.rate_pct"] = json!(offer);
    old_loan("decide", changes)
}

#[test]
fn at_the_flip_rate_saving_and_waiting_are_worth_the_same() {
    for changes in [
        json!({}),
        json!({"model": {"type": "hull_white", "volatility_pct": 0.8}}),
        json!({"loan.paid_out": "2018-02-10"}),
    ] {
        let flip = number(&decide(3.0, changes.clone()), "flip_rate_pct");
        let [below, on, above] = [-0.01, 0.0, 0.01].map(|step| decide(flip + step, changes.clone()));
        assert_near(number(&on, "saving_now"), number(&on, "value_of_waiting"), 6.0);
        assert!(number(&below, "saving_now") > number(&below, "value_of_waiting"));
        assert!(number(&above, "saving_now") < number(&above, "value_of_waiting"));
        let go = if below["can_give_notice"] == true { "give_notice" } else { "secure_offer" };
        assert_eq!([&below["action"], &above["action"]], [go, "wait"]);
    }
}

#[test]
fn years_before_notice_there_is_no_offer_to_secure() {
    assert_eq!(decide(0.5, json!({"loan.paid_out": "2022-02-10"}))["action"], "wait");
}

#[test]
fn without_a_trend_the_flip_rate_is_the_rules_trigger_for_this_month() {
    let walk = json!({"model": {"type": "random_walk"}});
    assert_eq!(
        decide(3.5, walk.clone())["flip_rate_pct"],
        *at(&old_loan("value", walk), "optimal_rule.triggers.0.rate_pct")
    );
}

#[test]
fn under_a_trend_a_low_market_is_more_reason_to_act_than_a_low_margin() {
    // A market far under its long-run level is expected to rise again, and a margin lasts.
    assert!(
        number(&decide(3.5, json!({})), "flip_rate_pct")
            < number(&old_loan("value", json!({})), "optimal_rule.triggers.0.rate_pct")
    );
}

#[test]
fn the_saving_is_the_difference_of_two_schedules() {
    let on_due_date = json!({"as_of": "2026-11-10", "market.zero_curve_pct": [[1, 0]]});
    let answer = decide(2.5, on_due_date);
    let new_loan = json!({"amount": answer["amount"], "rate_pct": 2.5, "paid_out": "2027-05-10", "fixed_years": number(&answer, "term_months") / 12.0,
        "repayment": {"type": "annuity", "instalment": 516.67}});
    let [old, new] =
        [json!({}), json!({"loan": new_loan})].map(|changes| number(&old_loan("schedule", changes), "balance_at_end"));
    assert_near(number(&answer, "saving_now"), old - new - 400.0, 0.2);
}

#[test]
fn a_cheap_loan_is_to_be_kept_under_every_model() {
    let answer = old_loan("decide", json!({"loan.rate_pct": 1.4}));
    assert!(answer["action"] == "keep" && number(&answer, "saving_now") < 0.0);
    let range = old_loan("robustness", json!({"loan.rate_pct": 1.4}));
    assert_eq!((&range["same_action"], at(&range, "scenarios.2.action")), (&json!(true), &json!("keep")));
}

#[test]
fn each_scenario_and_sensitivity_is_a_value_of_its_own() {
    let range = old_loan("robustness", json!({"model": null}));
    let value = |changes| number(&old_loan("value", changes), "optimal_rule.value");
    let models = [json!(null), json!({"long_run_pct": 3.9}), json!({"type": "hull_white"})];
    assert_eq!(items(&range, "scenarios").len(), models.len());
    for (scenario, model) in items(&range, "scenarios").iter().zip(models) {
        assert_eq!(number(scenario, "value"), value(json!({"model": model})));
    }
    let market = items(&range, "sensitivities").iter().find(|input| input["input"] == "mortgage_rate_pct").unwrap();
    assert_eq!(number(market, "values.1"), value(json!({"model": null, "market.mortgage_rate_pct": 4.4})));
    let flip = |model: Value| number(&old_loan("decide", json!({"model": model})), "flip_rate_pct");
    let between = flip(json!(null)).midpoint(flip(json!({"long_run_pct": 3.9})));
    assert_eq!(old_loan("robustness", json!({"model": null, "offer.rate_pct": between}))["same_action"], false);
}

#[test]
fn hull_white_with_one_month_to_choose_is_a_bond_option() {
    // One interest-only payment is left after the only month of notice: a call on a one-month bond.
    let changes = json!({"loan.repayment": {"type": "interest_only"}, "loan.amount": 1e8, "right": {"type": "callable", "lockout_months": 179},
        "market": {"mortgage_zero_curve_pct": [[1, 4]]}, "model": {"type": "hull_white", "mean_reversion": 0.1, "volatility_pct": 1}, "assumptions.default_pct": 0});
    let discount = |months: f64| 1.04_f64.powf(-months / 12.0);
    let deviation =
        0.01 * (1.0 - (-0.1_f64 / 12.0).exp()) / 0.1 * ((1.0 - (-0.2_f64 * 179.0 / 12.0).exp()) / 0.2).sqrt();
    let (bond, strike) = (1.0035e8 * discount(180.0), 1e8 * discount(179.0));
    let d = (bond / strike).ln() / deviation + deviation / 2.0;
    let cdf = |z: f64| 0.5 * libm::erfc(-z / 2_f64.sqrt());
    let black = bond * cdf(d) - strike * cdf(d - deviation);
    assert_near(number(&ask(&with(base("value"), changes)), "optimal_rule.value"), black, 1e-4 * black);
}

#[test]
fn hull_white_simulation_and_grid_agree() {
    let rule = &ask(&with(
        base("value"),
        json!({"model": {"type": "hull_white"}, "loan.fixed_years": 25, "simulation.paths": 65_536}),
    ))["optimal_rule"];
    assert_near(number(rule, "simulated_value"), number(rule, "value"), 4.0 * number(rule, "std_error"));
}

#[test]
fn the_past_is_replayed_without_looking_ahead() {
    let replay = |as_of| ask(&json!({"question": "backtest", "as_of": as_of}));
    let (early, late) = (replay("2018-06-30"), replay("2026-09-30"));
    assert_eq!(
        (at(&late, "loans.0.paid_out").as_str(), items(&early, "loans").len(), items(&late, "loans").len()),
        (Some("2003-01"), 13, 112)
    );
    assert_eq!(items(&early, "loans"), &items(&late, "loans")[..13]);
    for loan in items(&late, "loans") {
        let saving = |rule| number(&loan["savings"], rule);
        assert!(
            ["never", "first_chance", "threshold", "optimal"]
                .into_iter()
                .all(|rule| (0.0..=saving("hindsight")).contains(&saving(rule)))
        );
    }
    // By hand, for January 2003: 5.38 % then, offers of 2.49 % ten years on, and a published ten-year rate of 2.80 %.
    let nominal = |effective: f64| 12.0 * ((1.0 + effective / 100.0).powf(1.0 / 12.0) - 1.0);
    let (rate, offer) = (nominal(5.38), nominal(2.49));
    let after = |debt: f64, at: f64, months| {
        (0..months).fold(debt, |debt, _| debt * (1.0 + at / 12.0) - 1e5 * (rate + 0.02) / 12.0)
    };
    let debt = after(1e5, rate, 126);
    assert_near(
        number(&late, "loans.0.savings.first_chance"),
        (after(debt, rate, 54) - after(debt, offer, 54)) / (1.0 + nominal(2.80)).powi(5),
        0.5,
    );
}
