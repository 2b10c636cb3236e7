//! The penalty-free premium, and durations.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use serde_json::{Value, json};

use crate::support::*;

/// The thesis's base case.
fn thesis(question: &str, changes: Value) -> Value {
    let base_case = json!({"country": "other", "loan.rate_pct": 3, "loan.fixed_years": 30, "loan.repayment": {"type": "interest_only"}, "model": null,
        "market": {"term_discount_bp": [[10, 100], [15, 60], [20, 30], [25, 15], [30, 5]]}, "behaviour.differential_bp": 60});
    ask(&with(with(base(question), base_case), changes))
}

fn premium(changes: Value) -> Value {
    thesis("premium", changes)
}

#[test]
fn a_plain_simulation_gives_the_same_profit_shortfall_and_time() {
    const PATHS: usize = 20_000;
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(5);
    let mut normal =
        || (-2.0 * rng.random_range(1e-12..1.0_f64).ln()).sqrt() * (std::f64::consts::TAU * rng.random::<f64>()).cos();
    let mut path = || {
        let (mut market, mut rate, mut worth, mut refinanced, reluctance) =
            (0.03_f64, 0.033, -1.0, None, 0.001 + 0.005 * normal());
        let mut next_rate = rate;
        for month in 1..=120 {
            worth += (rate / 12.0 + if month == 120 { 1.0 } else { 0.0 }) / 1.0025_f64.powi(month);
            rate = next_rate;
            market += 0.01 * (0.04 - market) + 0.00645 * market.max(0.03).sqrt() * normal();
            let discount = if month >= 60 { 0.004 } else { 0.0 };
            let threshold = 0.03 - 0.006 * (1.0 - (f64::from(month) / 120.0).powi(2)).sqrt() + discount - reluctance;
            if refinanced.is_none() && month < 119 && market <= threshold.min(0.033 + discount) {
                (refinanced, next_rate) = (Some(month), market + 0.003 - discount);
            }
        }
        (100.0 * worth, f64::from(refinanced.unwrap_or(120)) / 12.0)
    };
    let (mut profits, years): (Vec<f64>, Vec<f64>) = (0..PATHS).map(|_| path()).unzip();
    profits.sort_by(f64::total_cmp);
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let answer = premium(
        json!({"loan.fixed_years": 10, "premium_bp": 30, "market.term_discount_bp": [[5, 40]], "behaviour.mean_bp": 10, "behaviour.sd_bp": 50, "simulation.paths": 65_536}),
    );
    // About four standard errors of the plain simulation.
    assert_near(number(&answer, "expected_profit_pct"), mean(&profits), 0.05);
    assert_near(number(&answer, "expected_shortfall_pct"), -mean(&profits[..PATHS / 20]), 0.12);
    assert_near(number(&answer, "years_to_refinance"), mean(&years), 0.11);
}

#[test]
fn at_the_fair_premium_the_profit_is_nil() {
    let at_premium = |bp: &Value| {
        premium(
            json!({"loan.repayment": {"type": "annuity", "term_years": 30}, "model.scenario": "worst", "behaviour.differential_bp": 210, "premium_bp": bp}),
        )
    };
    let fair = at_premium(&Value::Null);
    let charged = at_premium(&fair["fair_premium_bp"]);
    assert_near(number(&charged, "expected_profit_pct"), 0.0, 0.001);
    assert_near(number(&charged, "expected_shortfall_pct"), number(&fair, "expected_shortfall_pct"), 0.02);
    for (histogram, total) in [("profit_histogram", 100.0), ("year_histogram", number(&fair, "refinancing_chance_pct"))]
    {
        assert_near(items(&fair, histogram).iter().map(|bar| number(bar, "chance_pct")).sum(), total, 0.01);
    }
}

#[test]
fn the_calibrated_differential_is_the_worst_ellipse_and_the_optimal_rule_is_worse() {
    let calibrated = premium(json!({"behaviour": null, "simulation.paths": 32_768}));
    assert_near(number(&calibrated, "differential_bp"), 60.0, 15.0);
    for differential in [20, 100] {
        assert!(
            number(&premium(json!({"behaviour.differential_bp": differential})), "fair_premium_bp")
                < number(&calibrated, "fair_premium_bp")
        );
    }
    assert!(number(&calibrated, "underpricing_bp") > 0.3);
    // With no other right, the grid's break-even is the premium that the simulation of its rule finds.
    let alone = premium(json!({"right": {"type": "callable", "lockout_months": 480}, "simulation.paths": 65_536}));
    assert_near(number(&alone, "borrower.break_even_bp"), number(&alone, "optimal_premium_bp"), 0.12);
}

#[test]
fn costs_tax_a_floor_and_a_shorter_fix_lower_the_premium() {
    let usual = premium(json!({}));
    let costly = premium(json!({"assumptions.switching_cost": 3000}));
    let taxed = premium(json!({"assumptions.switching_cost": 3000, "borrower.tax_relief_pct": 40}));
    for path in ["fair_premium_bp", "optimal_premium_bp"] {
        assert!(number(&taxed, path) < number(&costly, path) && number(&costly, path) < number(&usual, path), "{path}");
        for changes in [json!({"rate_floor_pct": 2.8}), json!({"loan.fixed_years": 5, "market.term_discount_bp": []})] {
            assert!(number(&premium(changes), path) < number(&usual, path) - 1.0, "{path}");
        }
    }
    assert_eq!(number(&premium(json!({"rate_floor_pct": 4})), "fair_premium_bp"), 0.0);
}

#[test]
fn a_borrower_pays_only_for_what_the_usual_right_lacks() {
    let borrower = |country: &str| premium(json!({"country": country, "premium_bp": 15}))["borrower"].clone();
    let [italy, germany, netherlands] = ["it", "de", "nl"].map(borrower);
    assert_near(number(&italy, "break_even_bp"), 0.0, 0.01);
    assert!(
        number(&germany, "break_even_bp") > 5.0
            && germany["is_worth_it"] == false
            && netherlands["is_worth_it"] == true
    );
}

#[test]
fn a_negative_mean_reversion_is_explained_and_not_used() {
    let rates: Vec<f64> =
        (0..100).map(|month| 2.0 + 0.3 * 1.02_f64.powi(month) + 0.01 * f64::from(month % 2)).collect();
    let history = json!({"first": "2018-01", "rates_pct": rates});
    let answer = premium(json!({"market.history": history}));
    assert!(
        number(&answer, "estimate.kappa_monthly") < 0.0
            && answer["estimate_is_usable"] == false
            && number(&answer, "model.kappa_monthly") == 0.01
    );
    assert_eq!(
        reply(&with(base("premium"), json!({"market.history": history, "model": {"scenario": "estimated"}})))["error"]
            ["field"],
        "model.scenario"
    );
}

#[test]
fn the_sensitivities_are_those_of_the_thesis() {
    let answer = thesis("premium_sensitivity", json!({"premium_bp": 30, "simulation.paths": 32_768}));
    // Section 6.3.2 gives 15 and 50 basis points, rounded up, at starting rates of 2 and 4 %; section 6.4 a loss over 9 %.
    assert_near(number(&answer, "inputs.3.points.0.fair_premium_bp"), 12.5, 5.0);
    assert_near(number(&answer, "inputs.3.points.4.fair_premium_bp"), 47.5, 5.0);
    assert!(number(&answer, "inputs.0.points.0.expected_shortfall_pct") > 9.0);
    let direct = premium(json!({"premium_bp": 30, "model.theta_pct": 1.5, "simulation.paths": 4096}));
    // The same paths, but only the direct question has the control variate.
    for (figure, noise) in [("fair_premium_bp", 0.5), ("expected_profit_pct", 0.1), ("expected_shortfall_pct", 0.0)] {
        assert_near(number(at(&answer, "inputs.0.points.1"), figure), number(&direct, figure), noise);
    }
}

fn duration(right: Value) -> Value {
    ask(&with(
        base("duration"),
        json!({"right": right, "model": null, "loan.repayment": {"type": "interest_only"}, "market.mortgage_zero_curve_pct": [[1, 4]]}),
    ))
}

#[test]
fn without_a_right_the_duration_is_the_textbooks() {
    let flows = (1..=180).map(|month| {
        (
            f64::from(month) / 12.0,
            if month == 180 { 100_350.0 } else { 350.0 } * 1.04_f64.powf(-f64::from(month) / 12.0),
        )
    });
    let (price, weighted) =
        flows.fold((0.0, 0.0), |(price, weighted), (years, worth)| (price + worth, weighted + years * worth));
    for right in [
        json!({"type": "callable", "penalty": {"type": "yield_maintenance"}}),
        json!({"type": "yearly_allowance", "pct": 0}),
    ] {
        let answer = duration(right);
        assert_near(number(&answer, "price"), price, 0.01);
        assert_near(number(&answer, "duration_years"), weighted / price / 1.04, 0.005);
        assert_near(number(&answer, "short_funded.gap_years"), number(&answer, "duration_years") - 0.92 * 0.25, 0.002);
    }
}

#[test]
fn a_wider_right_shortens_the_loan_and_turns_the_matched_lenders_gap() {
    let rights =
        [json!({"type": "de_489"}), json!({"type": "yearly_allowance", "pct": 20}), json!({"type": "callable"})]
            .map(duration);
    let years = rights.each_ref().map(|answer| -number(answer, "duration_years"));
    assert!(years.is_sorted() && -years[0] < number(&rights[0], "duration_without_right_years"), "{years:?}");
    assert!(number(&rights[2], "matched.gap_years") < 0.0 && number(&rights[2], "convexity") < 0.0);
}

#[test]
fn the_premiums_interval_is_honest() {
    let run = |seed: u32, paths: u32| {
        premium(
            json!({"loan.fixed_years": 5, "market.term_discount_bp": [], "behaviour.differential_bp": 25, "simulation": {"paths": paths, "seed": seed}}),
        )
    };
    let fair = run(0, 262_144)["fair_premium_bp"].clone();
    let covers = |answer: &Value| {
        (number(answer, "fair_premium_bp") - fair.as_f64().unwrap()).abs() <= 1.96 * number(answer, "std_error_bp")
    };
    let covered = (1..=100).filter(|&seed| covers(&run(seed, 2048))).count();
    assert!((88..100).contains(&covered), "{covered} of 100");
}
