use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

fn value(changes: Value) -> Value {
    ask(&with(base("value"), changes))
}

fn worth(changes: Value) -> f64 {
    number(&value(changes), "optimal_rule.value")
}

#[test]
fn without_volatility_it_is_the_difference_of_two_balances() {
    let answer = value(
        json!({"market": {"mortgage_rate_pct": 2, "zero_curve_pct": [[1, 3]], "refinancing_spread_pct": [[1, 0]]},
        "model": {"alpha": 0, "beta": 0, "sigma": 0}, "assumptions.switching_cost": 300}),
    );
    let after = |debt: f64, rate: f64, months| (0..months).fold(debt, |debt, _| debt * (1.0 + rate / 12.0) - 516.67);
    let taken_over = after(100_000.0, 0.042, 126);
    let saving = (after(taken_over, 0.042, 54) - after(taken_over, 0.02, 54)) / 1.03_f64.powi(5) - 300.0;
    let wanted = saving * (0.995_f64 / 1.03).powi(10);
    for path in ["optimal_rule.value", "optimal_rule.simulated_value", "threshold_rule.value"] {
        assert_near(number(&answer, path), wanted, 0.05);
    }
    assert_near(number(&answer, "optimal_rule.exercise_chance_pct"), 100.0 * 0.995_f64.powi(10), 1e-4);
}

#[test]
fn todays_trigger_is_where_the_decision_flips() {
    let old = |rate: f64| value(json!({"loan.paid_out": "2015-06-10", "market.mortgage_rate_pct": rate}));
    let trigger = number(&old(3.9), "optimal_rule.triggers.0.rate_pct");
    // Three years are left after the notice period, so an offer is 0.12 above the ten-year rate.
    assert_eq!(at(&old(3.9), "optimal_rule.triggers.0.term_months"), 37);
    let chance_today = |offer: f64| number(&old(offer - 0.118), "optimal_rule.triggers.0.chance_pct");
    assert_eq!((chance_today(trigger - 0.005), chance_today(trigger + 0.005)), (100.0, 0.0));
    assert_eq!(at(&old(3.9), "dates.notice_today.end"), "2027-06-01");
}

#[test]
fn the_rule_is_found_however_far_off_the_market_is() {
    let trigger = |rate| {
        number(
            &value(json!({"loan.paid_out": "2013-01-10", "loan.rate_pct": 1.2, "market.mortgage_rate_pct": rate})),
            "optimal_rule.triggers.0.rate_pct",
        )
    };
    assert_near(trigger(12.0), trigger(1.2), 0.003);
    assert_near(trigger(0.05), trigger(1.2), 0.003);
}

#[test]
fn the_search_goes_past_ten_percent_where_the_best_lies_there() {
    let answer =
        value(json!({"loan.fixed_years": 40, "loan.rate_pct": 6, "loan.repayment": {"type": "interest_only"}}));
    let best = number(&answer, "best_threshold.threshold_pct");
    let last = items(&answer, "thresholds").last().unwrap();
    assert!(best > 10.0 && number(last, "threshold_pct") > best);
    assert!(number(last, "value") < number(&answer, "best_threshold.value"));
    assert_eq!(items(&value(json!({})), "thresholds").len(), 201);
}

#[test]
fn a_right_without_a_month_says_why() {
    for (changes, why) in [
        (json!({"loan.fixed_years": 10.5}), "fix_too_short"),
        (json!({"loan.repayment.initial_pct": 12}), "paid_off_first"),
        (json!({"loan.paid_out": "2014-01-01", "loan.current_balance": 0}), "paid_off_first"),
        (json!({"loan.paid_out": "2012-03-01"}), "too_late"),
    ] {
        let answer = value(changes);
        assert_eq!((at(&answer, "dates.no_option").as_str(), number(&answer, "optimal_rule.value")), (Some(why), 0.0));
    }
    assert!(worth(json!({"loan.fixed_years": 10.58})) > 0.0);
}

#[test]
fn the_value_moves_the_right_way() {
    let usual = worth(json!({}));
    for more in [
        json!({"loan.rate_pct": 4.5}),
        json!({"loan.fixed_years": 16}),
        json!({"model.sigma": 0.06}),
        json!({"assumptions.refinancing": "curve"}),
    ] {
        assert!(worth(more) > usual);
    }
    let higher_level = json!({"model": {"beta": 0.045, "sigma": 0.043, "long_run_pct": 4}});
    for less in [
        json!({"assumptions.switching_cost": 100}),
        json!({"assumptions.default_pct": 1}),
        json!({"loan.current_balance": 90_000}),
        higher_level,
    ] {
        assert!(worth(less) < usual);
    }
}

#[test]
fn a_seed_fixes_the_simulation_and_leaves_the_grid_alone() {
    let [first, again, other] = [5, 5, 6].map(|seed| value(json!({"simulation": {"paths": 5000, "seed": seed}})));
    assert_eq!(first, again);
    assert_eq!(at(&first, "simulation.paths"), 5000);
    assert_ne!(at(&first, "threshold_rule.value"), at(&other, "threshold_rule.value"));
    assert_eq!(at(&first, "optimal_rule.value"), at(&other, "optimal_rule.value"));
}

#[test]
fn the_interval_of_the_standard_error_covers_the_grid_95_times_in_100() {
    let covers = |seed: &u32| {
        let rule = &value(json!({"loan.fixed_years": 12, "simulation.seed": seed}))["optimal_rule"];
        (number(rule, "simulated_value") - number(rule, "value")).abs() <= 1.96 * number(rule, "std_error")
    };
    // Three standard deviations of a count of 400 on either side of 380.
    let covered = (0..400).filter(covers).count();
    assert!((367..=393).contains(&covered), "{covered} of 400");
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn simulation_and_grid_agree(loan in loans(), rate in 0.5..8.0, level in 1.0..6.0, beta in 0.0..0.6, sigma in 0.01..0.08, cost in 0..1500, curve: bool) {
        let answer = value(json!({"loan": loan, "market.mortgage_rate_pct": rate, "charts": true,
            "model": {"beta": beta, "sigma": sigma, "long_run_pct": level},
            "assumptions": {"switching_cost": cost, "refinancing": if curve { "curve" } else { "spreads" }}}));
        let grid = number(&answer, "optimal_rule.value");
        // Beside the noise: the tables' interpolation, and savings too rare for so few paths.
        let slack = |error| 4.0 * number(&answer, error) + 1e-4 * grid + 0.5;
        assert_near(number(&answer, "optimal_rule.simulated_value"), grid, slack("optimal_rule.std_error"));
        assert!(number(&answer, "best_threshold.value") <= grid + slack("best_threshold.std_error"));
        assert_near(number(&answer, "thresholds.24.value"), number(&answer, "threshold_rule.value"), 1e-4 * grid + 0.02);
        let list = |path| at(&answer, path).as_array().unwrap();
        assert_eq!(list("optimal_rule.triggers").is_empty(), !at(&answer, "dates.no_option").is_null());
        for trigger in list("optimal_rule.triggers") {
            assert!(trigger["rate_pct"].as_f64().is_none_or(|rate| rate < number(&loan, "rate_pct")));
        }
        let in_bars: f64 = list("charts.savings").iter().map(|bar| number(bar, "chance_pct")).sum();
        assert_near(in_bars, number(&answer, "optimal_rule.exercise_chance_pct"), 0.01);
    }
}
