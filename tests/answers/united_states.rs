//! A US refinance: points, closing costs and a new term.

use serde_json::{Value, json};

use crate::support::*;

fn decide(changes: Value) -> Value {
    let request = json!({
        "version": 3, "question": "decide", "as_of": "2026-12-15", "country": "us",
        "loan": {"amount": 400_000, "rate_pct": 7.25, "paid_out": "2023-10-15", "fixed_years": 30,
                 "repayment": {"type": "annuity", "term_years": 30}},
        "offer": {"rate_pct": 6.1}, "assumptions": {"switching_cost": 5500},
    });
    ask(&with(request, changes))
}

fn payment(amount: f64, rate_pct: f64, months: i32) -> f64 {
    amount * rate_pct / 1200.0 / (1.0 - (1.0 + rate_pct / 1200.0).powi(-months))
}

#[test]
fn a_refinance_starts_a_new_term_and_breaks_even_as_its_interest_says() {
    let decision = decide(json!({}));
    let balance = payment(400_000.0, 7.25, 360) / payment(1.0, 7.25, 360 - 38);
    assert_eq!((&decision["verdict"]["kind"], &decision["term_months"]), (&json!("give_notice"), &json!(360)));
    assert_near(number(&decision, "amount"), balance, 1.0);
    assert_near(number(&decision, "instalment_over_new_term"), payment(balance, 6.1, 360), 0.01);
    assert_near(number(&decision, "new_instalment"), payment(balance, 6.1, 360 - 38), 0.05);
    assert_near(number(&decision, "by_right.payback_months"), 5500.0 / (balance * 1.15 / 1200.0), 1.5);
}

#[test]
fn a_point_costs_a_hundredth_of_the_balance() {
    let with_points = decide(json!({"offer.points": 1.5}));
    let cost = 5500.0 + 0.015 * number(&with_points, "amount");
    let as_costs = decide(json!({"assumptions.switching_cost": cost}));
    assert_near(number(&with_points, "saving_now"), number(&as_costs, "saving_now"), 0.01);
    assert_near(number(&with_points, "saving_now"), number(&decide(json!({})), "saving_now") + 5500.0 - cost, 0.01);
}

#[test]
fn a_short_rest_is_quoted_at_the_fifteen_year_rate() {
    let quote = |paid_out| decide(json!({"offer": null, "loan.paid_out": paid_out}));
    let [long, short] = ["2023-10-15", "2009-10-15"].map(quote);
    assert_eq!([&long["term_months"], &short["term_months"]], [360, 180]);
    assert_eq!([&long["offer_rate_pct"], &short["offer_rate_pct"]], [7.33, 6.61]);
}

#[test]
fn the_fall_that_pays_is_larger_for_a_smaller_loan() {
    let flip = |amount: i32| number(&decide(json!({"loan.amount": amount})), "flip_rate_pct");
    assert!([100_000, 250_000, 500_000, 1_000_000].map(flip).is_sorted_by(|one, other| one < other));
}
