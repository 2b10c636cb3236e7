use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

/// EUR 100,000 interest-only at 4.8 %, three years into a fix of fifteen.
pub fn request(question: &str, changes: Value) -> Value {
    with(
        with(
            base(question),
            json!({"loan.paid_out": "2023-12-01", "loan.rate_pct": 4.8, "loan.repayment": {"type": "interest_only"}}),
        ),
        changes,
    )
}

pub fn bill(changes: Value) -> Value {
    ask(&request("penalty", changes))
}

pub fn stream(rate: f64, months: i32) -> f64 {
    (1.0 - (1.0 + rate / 12.0).powi(-months)) / (rate / 12.0)
}

#[test]
fn each_rule_gives_the_amount_worked_by_hand() {
    let loss = 75.0 * stream(0.039, 144);
    for (changes, wanted) in [
        (json!({"country": "fr"}), 2400.0),
        (json!({"country": "fr", "loan.rate_pct": 8}), 3000.0),
        (json!({"country": "fr", "loan.rate_pct": 8, "repay": 50_000}), 2000.0),
        (json!({"country": "fr", "reason": "sale"}), 2400.0),
        (json!({"country": "fr", "reason": "sale_after_job_move"}), 0.0),
        (json!({"country": "fr", "reason": "job_loss"}), 0.0),
        (json!({"country": "be"}), 1200.0),
        (json!({"country": "be", "reason": "refinancing_same_lender", "on": "2024-06-09"}), 1200.0),
        (json!({"country": "be", "reason": "refinancing_same_lender"}), 0.0),
        (json!({"country": "es"}), 2000.0),
        (json!({"country": "es", "on": "2033-12-01"}), 1500.0),
        (json!({"country": "es", "loan.rate_pct": 3.96}), 5.0 * stream(0.039, 144)),
        (json!({"country": "es", "loan.rate_pct": 3}), 0.0),
        (json!({"country": "pt", "repay": 30_000}), 624.0),
        (json!({"country": "pt", "reason": "death", "waived": true}), 0.0),
        (json!({"country": "at"}), 900.0),
        (json!({"country": "at", "on": "2038-06-01"}), 450.0),
        (json!({"country": "at", "on": "2038-11-01"}), 360.0),
        (json!({"country": "it"}), 0.0),
        (json!({"country": "nl"}), 0.9 * loss),
        (json!({"country": "nl", "repay": 10_000}), 0.0),
        (json!({"country": "nl", "reason": "sale"}), 0.0),
        (json!({"country": "nl", "penalty.lender_rates_pct": [[10, 3.9], [15, 3.5], [20, 5]]}), 0.9 * loss),
        (json!({"country": "nl", "loan.extra_repayments": [{"date": "2026-03-01", "amount": 10_000}]}), 0.9 * loss),
        (json!({"country": "dk"}), 0.0),
        (json!({"country": "dk", "penalty.bond_price_pct": 82}), -18_000.0),
        (json!({"country": "dk", "penalty.callable": false}), loss),
        (json!({"penalty": {"type": "months_of_interest", "months": 4, "allowance_pct": 10}}), 1440.0),
        (json!({"penalty": {"type": "stepped", "pct_by_year": [5, 4, 3, 2, 1]}}), 2000.0),
        (json!({"penalty": {"type": "stepped", "pct_by_year": [5, 4, 3]}}), 0.0),
        (json!({"penalty": {"type": "funding_gap", "rate_then_pct": 3, "rate_now_pct": 2.5}}), 6000.0),
        (json!({"penalty": {"type": "funding_gap", "rate_then_pct": 2, "rate_now_pct": 2.5}}), 0.0),
        (json!({"country": "be", "on": "2038-12-01"}), 0.0),
    ] {
        assert!(
            (number(&bill(changes.clone()), "amount") - wanted).abs() < 0.01,
            "{changes}: {}",
            bill(changes.clone())
        );
    }
    assert_eq!(reply(&request("penalty", json!({"country": "other"})))["error"]["field"], "penalty.type");
}

#[test]
fn a_law_has_a_source_and_a_contracts_formula_has_none() {
    for country in COUNTRIES.iter() {
        assert!(at(&bill(json!({"country": country})), "source.checked").is_string());
    }
    assert!(bill(json!({"penalty": {"type": "fixed", "pct": 1}}))["source"].is_null());
}

#[test]
fn the_german_steps_add_up_and_match_a_closed_form() {
    // On a curve of nil, every present value is a plain sum: 90 months and a day are protected.
    let flat = json!({"market.zero_curve_pct": [[1, 0]], "penalty": {"fee": 150}, "lenders_bill": 40_000});
    let (answer, years) = (bill(flat), (90.0 + 1.0 / 30.0) / 12.0);
    for (path, risk, admin) in [("amount", 100.0, 40.0), ("high", 60.0, 20.0)] {
        assert_near(number(&answer, path), (4800.0 - risk - admin) * years + 150.0, 0.01);
    }
    assert_eq!(answer["low"], answer["other_method"]);
    assert_near(number(&answer, "other_method"), (900.0 + 500.0) * years + 150.0, 0.01);
    assert_near(number(&answer, "bill_difference"), 40_000.0 - number(&answer, "amount"), 0.001);
    assert_eq!(answer["horizon"], "2034-06-02");

    let answer = bill(json!({"penalty.allowance_pct": 5}));
    let steps = items(&answer, "steps")
        .iter()
        .skip_while(|step| step["name"] != "payments_worth")
        .map(|step| number(step, "value"));
    assert_near(steps.sum::<f64>(), 2.0 * number(&answer, "amount"), 0.03);
}

#[test]
fn future_allowances_count_only_where_they_lower_the_loss() {
    let future = |rate, curve| {
        let answer = bill(json!({"loan.rate_pct": rate, "market.zero_curve_pct": curve, "penalty.allowance_pct": 5}));
        number(items(&answer, "steps").iter().find(|step| step["name"] == "future_allowances").unwrap(), "value")
    };
    // Eight Januaries' repayments, each sparing EUR 20 a month up to the horizon.
    let months: f64 = (0..8).map(|year| 89.0 + 1.0 / 30.0 - 12.0 * f64::from(year)).sum();
    assert_near(future(4.8, json!([[1, 0]])), -20.0 * months, 0.05);
    assert_eq!(future(3.0, json!([[1, 0], [8, 3.2]])), 0.0);
}

#[test]
fn the_four_types_are_values_of_the_same_engine() {
    let types = ask(&request("contract_types", json!({})));
    let rights = [
        json!({"penalty": {"type": "yield_maintenance"}}),
        json!({"penalty": {"type": "yield_maintenance", "margin_pct": 0.5}}),
        json!({"penalty": {"type": "fixed", "pct": 2}}),
        json!({}),
        json!({"lockout_months": 120}),
    ];
    assert_eq!(items(&types, "types").len(), rights.len());
    for (contract, right) in items(&types, "types").iter().zip(rights) {
        let rule = &ask(&request("value", json!({"right": right, "right.type": "callable"})))["optimal_rule"];
        assert_eq!(
            [&contract["value"], &contract["trigger_rate_pct"]],
            [&rule["value"], at(rule, "triggers.0.rate_pct")]
        );
        assert_near(number(contract, "mark_up_bp"), 100.0 * number(rule, "value_as_rate_pct"), 0.011);
    }
    let break_even = number(&types, "types.2.break_even_rate_pct");
    let saving = bill(json!({"penalty": {"type": "fixed", "pct": 2}, "offer.rate_pct": break_even}));
    assert_near(number(&saving, "refinancing.saving_now"), 0.0, 12.0);
}

#[test]
fn a_mover_pays_a_fixed_penalty_even_when_rates_have_risen() {
    // Rates stay above the loan's, so nobody refinances: the value is the penalty that movers pay.
    let still = json!({"loan.rate_pct": 2, "model": {"alpha": 0, "beta": 0, "sigma": 0}, "market.zero_curve_pct": [[1, 0]], "assumptions.default_pct": 0, "moving_pct": 10});
    let types = ask(&request("contract_types", still));
    assert_near(number(&types, "types.2.value"), -2000.0 * (1.0 - 0.9_f64.powi(12)), 0.01);
    assert_eq!([number(&types, "types.0.value"), number(&types, "types.3.value")], [0.0, 0.0]);
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn what_must_hold_under_any_penalty(loan in loans(), pct in 0.0..4.0, lockout in 0..200, implied: bool) {
        let model = if implied { json!({"type": "hull_white"}) } else { base("")["model"].clone() };
        // On the loan's own day of the month, the days after a lock-out are among those without one.
        let today = format!("2026-12{}", &loan["paid_out"].as_str().unwrap()[7..]);
        let rule = |right: Value| ask(&with(base("value"), json!({"as_of": today, "loan": loan, "model": model, "right": right, "right.type": "callable", "simulation.paths": 2048})))["optimal_rule"].clone();
        let fixed = |pct: f64, lockout: i32| rule(json!({"penalty": {"type": "fixed", "pct": pct}, "lockout_months": lockout}));
        let (usual, value) = (fixed(pct, 0), |rule: Value| number(&rule, "value"));
        assert_eq!(value(rule(json!({"penalty": {"type": "yield_maintenance"}}))), 0.0);
        assert!(value(fixed(pct + 0.5, 0)) <= value(usual.clone()));
        // A lock-out changes the grid, and with it the last digits.
        assert!(value(fixed(pct, lockout)) <= 1.0001 * value(usual.clone()) + 0.05);
        assert_near(number(&usual, "simulated_value"), value(usual.clone()), 4.5 * number(&usual, "std_error") + 1e-4 * value(usual.clone()) + 2.0);
    }
}
