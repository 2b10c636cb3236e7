//! A US refinance: points, closing costs and a new term.

use serde_json::{Value, json};

use crate::support::*;

fn request() -> Value {
    json!({
        "version": 3, "question": "decide", "as_of": "2026-12-15", "country": "us",
        "loan": {"amount": 400_000, "rate_pct": 7.25, "paid_out": "2023-10-15", "fixed_years": 30,
                 "repayment": {"type": "annuity", "term_years": 30}},
        "offer": {"rate_pct": 6.1}, "assumptions": {"switching_cost": 5500},
    })
}

fn decide(changes: Value) -> Value {
    ask(&with(request(), changes))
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
    let [long, short] = ["2023-10-15", "2013-10-15"].map(quote);
    assert_eq!([&long["term_months"], &short["term_months"]], [360, 180]);
    assert_eq!([&long["offer_rate_pct"], &short["offer_rate_pct"]], [7.33, 6.61]);
}

#[test]
fn the_flip_rate_moves_smoothly_with_the_loans_age_and_the_new_term() {
    let flip = |year: i32, term: i32| {
        number(&decide(json!({"loan.paid_out": format!("{year}-11-01"), "offer.fixed_years": term})), "flip_rate_pct")
    };
    for flips in [[2024, 2020, 2016, 2012].map(|year| flip(year, 30)), [15, 20, 25, 30].map(|term| flip(2023, term))] {
        assert!(flips.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.12), "{flips:?}");
    }
}

#[test]
fn offers_are_compared_at_a_payment_that_each_allows() {
    let offers = json!([{"rate_pct": 7.1, "fixed_years": 30}, {"rate_pct": 6.4, "fixed_years": 15}]);
    let mut request = with(request(), json!({"question": "compare", "offers": offers, "loan.paid_out": "2026-12-15"}));
    request.as_object_mut().unwrap().remove("offer");
    let answer = ask(&request);
    assert_near(number(&answer, "instalment"), payment(400_000.0, 6.4, 180), 0.01);
    assert_near(number(&answer, "offers.1.balance_at_end"), 0.0, 0.0);
}

#[test]
fn on_their_terms_the_flip_rate_is_agarwal_driscoll_and_laibsons() {
    // Looking monthly moves their boundary in by 0.5826 of a month's standard deviation.
    let monthly = 0.5826 * 1.09 / 12_f64.sqrt();
    for (balance, published) in [(1e6, 0.99), (5e5, 1.08), (2.5e5, 1.24), (1e5, 1.66)] {
        // The new loan costs what the curve yields. The curve and moving together discount at their 19.7 %.
        let (new_rate, moving) = (1200.0 * (1.08_f64.powf(1.0 / 12.0) - 1.0), 0.197 - 1.08_f64.ln());
        let decision = decide(json!({
            "loan": {"amount": balance, "rate_pct": new_rate + published - monthly, "paid_out": "2026-12-15",
                     "fixed_years": 30, "repayment": {"type": "interest_only"}},
            "offer": null,
            "market": {"mortgage_rate_pct": new_rate, "zero_curve_pct": [[1, 8]], "refinancing_spread_pct": [[1, 0]]},
            "model": {"type": "random_walk", "volatility_pct": 1.09},
            "assumptions": {"switching_cost": 2000.0 + 0.01 * balance, "default_pct": 0, "moving_pct": -100.0 * (-moving).exp_m1()},
        }));
        assert_near(number(&decision, "flip_rate_pct"), new_rate, 0.04 * published);
    }
}
