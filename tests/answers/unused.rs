//! A field that a question accepts either bears on its answer, or is named under `ignored`.

use serde_json::{Value, json};

use crate::support::*;

#[test]
fn no_field_is_silently_ignored() {
    let history: Vec<f64> = (0..60).map(|month| 3.0 + 0.5 * (f64::from(month) / 4.0).sin()).collect();
    let changes = json!({
        "right": {"type": "callable", "lockout_months": 140, "notice_months": 3},
        "market.mortgage_rate_pct": 3.1, "market.zero_curve_pct": [[1, 2], [10, 2.9]], "market.refinancing_spread_pct": [[1, -0.6], [10, 0]],
        "market.mortgage_zero_curve_pct": [[1, 3]], "market.history_months": 60, "market.term_discount_bp": [[5, 50]],
        "market.history": {"first": "2021-01", "rates_pct": history}, "model": {"type": "hull_white", "volatility_pct": 1.5},
        "assumptions.refinancing": "curve", "assumptions.default_pct": 5, "assumptions.floor_pct": 3.6, "assumptions.floor_trigger": 9000,
        "assumptions.switching_cost": 900, "assumptions.discount_to": "exercise", "simulation.seed": 7,
        "offer.rate_pct": 2, "offer.fixed_years": 3, "penalty": {"type": "fixed", "pct": 1}, "lenders_bill": 5, "waived": true,
        "loan.yearly_extra": 90_000, "loan.current_balance": 500,
    });
    let offers = json!([{"rate_pct": 3.8, "fixed_years": 5}, {"rate_pct": 4.2, "fixed_years": 15}]);
    let mut faults = Vec::new();
    for (question, own) in [
        ("value", json!({})),
        ("dates", json!({})),
        ("schedule", json!({})),
        ("decide", json!({})),
        ("robustness", json!({"offer.rate_pct": 2.5})),
        ("compare", json!({"offers": offers})),
        ("penalty", json!({})),
        ("penalty", json!({"reason": "sale"})),
        ("contract_types", json!({})),
        ("duration", json!({})),
        ("document", json!({"kind": "schedule"})),
        ("document", json!({"kind": "letter"})),
        ("allowance", json!({"right": {"with_de_489": true}, "balance_cells": 10})),
        ("premium", json!({"behaviour.differential_bp": 50})),
        ("follow_on", json!({})),
        ("spare_money", json!({"amount": 5000, "penalty": {"allowance_pct": 5}})),
        ("calibration", json!({"loan": null})),
    ] {
        let mut request = with(
            json!({"version": 2, "question": question, "as_of": "2026-12-01", "loan": base("")["loan"], "simulation": {"paths": 100}}),
            own,
        );
        if question == "calibration" {
            request.as_object_mut().unwrap().remove("loan");
        } else {
            request["loan"]["paid_out"] = json!("2017-12-01");
        }
        let without_list = |mut answer: Value| {
            answer.as_object_mut().unwrap().remove("ignored");
            answer
        };
        let usual = without_list(ask(&request));
        let silent = changes.as_object().unwrap().iter().filter(|(path, value)| {
            let answer = reply(&with(request.clone(), json!({*path: value})));
            let is_named = answer["ignored"]
                .as_array()
                .is_some_and(|named| named.iter().any(|name| path.starts_with(name.as_str().unwrap())));
            !is_named && without_list(answer) == usual
        });
        faults.extend(silent.map(|(path, _)| format!("{question}: {path}")));
    }
    assert_eq!(faults, [""; 0]);
}
