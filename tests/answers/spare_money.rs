//! Repay, or save?

use serde_json::{Value, json};

use crate::support::*;

/// EUR 8,000 for a loan at 4.2 % with eight years of a ten-year fix left, and 10 % free each year.
fn request(changes: Value) -> Value {
    let spare = json!({"loan.paid_out": "2024-12-01", "loan.fixed_years": 10, "penalty.allowance_pct": 10, "amount": 8000, "savings_return_pct": 2.5});
    with(with(base("spare_money"), spare), changes)
}

fn spare(changes: Value) -> Value {
    ask(&request(changes))
}

fn schedule(changes: Value) -> Value {
    ask(&with(with(base("schedule"), json!({"loan": request(json!({}))["loan"]})), changes))
}

#[test]
fn a_single_sum_has_its_closed_forms() {
    let answer = spare(json!({"savings_tax_pct": 25}));
    assert_near(number(&answer, "repaying_gains"), 8000.0 * (1.0035_f64.powi(96) - 1.0), 0.1);
    assert_near(number(&answer, "saving_gains"), 8000.0 * (1.01875_f64.powi(8) - 1.0), 0.011);
    assert_near(number(&answer, "flip_return_pct"), 100.0 * (1.0035_f64.powi(12) - 1.0) / 0.75, 0.001);
    assert_eq!(
        [&answer["action"], &answer["total"], &answer["free_this_year"], &answer["free_until"]],
        [&json!("repay"), &json!(8000.0), &json!(10_000.0), &json!("2026-12-31")]
    );
    let [before, after] =
        [json!({}), json!({"loan.extra_repayments": [{"date": "2026-12-01", "amount": 8000}]})].map(schedule);
    assert_eq!(
        number(&answer, "months_sooner"),
        number(&before, "whole_term.instalments") - number(&after, "whole_term.instalments")
    );
}

#[test]
fn a_yearly_sum_equals_the_schedule_with_it() {
    let answer = spare(json!({"every_year": true, "amount": 3000}));
    let extras: Vec<Value> =
        (2026..2034).map(|year| json!({"date": format!("{year}-12-01"), "amount": 3000})).collect();
    let [before, after] = [json!({}), json!({"loan.extra_repayments": extras})]
        .map(|changes| number(&schedule(changes), "total_interest"));
    assert_near(number(&answer, "repaying_gains"), before - after, 0.3);
    assert_near(
        number(&answer, "saving_gains"),
        (1..=8).map(|years| 3000.0 * (1.025_f64.powi(years) - 1.0)).sum(),
        0.011,
    );
}

#[test]
fn what_is_not_free_waits_for_the_next_year() {
    let repaid = |changes| {
        items(&spare(changes), "repayments")
            .iter()
            .map(|one| (one["date"].as_str().unwrap().to_owned(), number(one, "amount")))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        repaid(json!({"penalty.allowance_used": 7000})),
        [("2026-12-01".into(), 3000.0), ("2027-01-01".into(), 5000.0)]
    );
    assert_eq!(repaid(json!({"country": "it", "penalty": null, "amount": 50_000})), [("2026-12-01".into(), 50_000.0)]);
    assert_eq!(repaid(json!({"country": "fr", "penalty": null})), [("2026-12-01".into(), 7835.46)]);
    assert_eq!(
        repaid(json!({"loan.paid_out": "2014-12-01", "loan.fixed_years": 20, "penalty": null})),
        [("2027-06-01".into(), 8000.0)]
    );
    assert_eq!(spare(json!({"penalty": null}))["action"], "save_until_fix_ends");
}

#[test]
fn a_cheap_loan_is_paid_down_when_its_fix_ends() {
    let answer = spare(json!({"loan.rate_pct": 1.2}));
    assert_eq!(answer["action"], "save");
    let owed = number(&schedule(json!({"loan.rate_pct": 1.2})), "balance_at_end");
    assert_near(number(&answer, "pay_down.balance_after"), owed - 8000.0 * 1.025_f64.powi(8), 0.011);
}

#[test]
fn a_lower_instalment_is_saved_and_tax_relief_is_lost() {
    let dutch = json!({"country": "nl", "loan.repayment": {"type": "interest_only"}, "tax_relief_pct": 37, "savings_return_pct": 0});
    let answer = spare(dutch);
    assert_near(number(&answer, "repaying_gains"), 96.0 * 28.0 * 0.63, 0.011);
    assert_eq!([&answer["instalment_falls_by"], &answer["months_sooner"]], [&json!(28.0), &json!(0)]);
}

#[test]
fn the_right_that_repaying_gives_up_is_counted() {
    let answer = spare(json!({"loan.fixed_years": 20}));
    let value = |extras: Value| {
        number(
            &ask(&with(
                base("value"),
                json!({"loan.paid_out": "2024-12-01", "loan.fixed_years": 20, "loan.extra_repayments": extras}),
            )),
            "optimal_rule.value",
        )
    };
    assert_near(
        number(&answer, "right_given_up"),
        value(json!([])) - value(json!([{"date": "2026-12-01", "amount": 8000}])),
        0.011,
    );
    let flip = number(&answer, "flip_return_pct");
    assert!(flip < number(&spare(json!({})), "flip_return_pct") - 0.1);
    let action = |pct: f64| spare(json!({"loan.fixed_years": 20, "savings_return_pct": pct}))["action"].clone();
    assert_eq!([action(flip - 0.01), action(flip + 0.01)], ["repay", "save"]);
}
