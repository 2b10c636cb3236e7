//! A loan in several parts.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

fn part(amount: i32, rate: f64, paid_out: &str, years: i32) -> Value {
    json!({"amount": amount, "rate_pct": rate, "paid_out": paid_out, "fixed_years": years, "repayment": {"type": "annuity", "initial_pct": 2}})
}

fn request(question: &str, parts: &[Value], changes: Value) -> Value {
    with(
        json!({"version": 2, "question": question, "as_of": "2026-12-20", "parts": parts, "simulation": {"paths": 1024}}),
        changes,
    )
}

fn answer(question: &str, parts: &[Value], changes: Value) -> Value {
    ask(&request(question, parts, changes))
}

fn alone(question: &str, loan: &Value, changes: Value) -> Value {
    ask(&with(request(question, &[], changes), json!({"parts": null, "loan": loan})))
}

#[test]
fn a_cheap_part_does_not_hide_what_a_dear_one_would_save() {
    let parts = [part(220_000, 4.3, "2015-07-01", 25), part(50_000, 1.2, "2015-07-01", 25)];
    let decision = answer("decide", &parts, json!({"offer": {"rate_pct": 4.1}}));
    assert_eq!([&decision["action"], &decision["saving_now"]], [&json!("wait"), &decision["parts"][0]["saving_now"]]);
    assert!(number(&decision, "saving_now") > 0.0);
}

#[test]
fn equal_parts_share_a_repayment_after_the_dearer_one() {
    let parts =
        [part(90_000, 4.0, "2023-03-01", 15), part(90_000, 4.0, "2023-03-01", 15), part(20_000, 5.0, "2023-03-01", 15)];
    let bill = answer("penalty", &parts, json!({"repay": 50_000, "reason": "sale"}));
    let [one, other, dearer] = [0, 1, 2].map(|index| number(&bill, &format!("parts.{index}.repaid")));
    assert_eq!((one, dearer), (other, number(&alone("penalty", &parts[2], json!({"reason": "sale"})), "repaid")));
    assert_near(one + other + dearer, 50_000.0, 0.011);
}

#[test]
fn costs_are_paid_once_by_the_parts_that_move() {
    let parts = [
        part(50_000, 1.0, "2014-03-01", 20),
        part(100_000, 4.4, "2014-03-01", 20),
        part(200_000, 5.5, "2015-01-01", 20),
    ];
    let changes = json!({"offer.rate_pct": 3, "assumptions.switching_cost": 900});
    let decision = answer("decide", &parts, json!({"offer": {"rate_pct": 3}, "assumptions": {"switching_cost": 900}}));
    let actions: Vec<&Value> = items(&decision, "parts").iter().map(|part| &part["action"]).collect();
    assert_eq!(actions, ["keep", "give_notice", "give_notice"]);
    assert_eq!(
        [&decision["act_first"], &decision["repay_first"], at(&decision, "by_right.costs")],
        [&json!(2), &json!(2), &json!(900.0)]
    );
    let apart: f64 = parts[1..].iter().map(|part| number(&alone("decide", part, changes.clone()), "saving_now")).sum();
    assert_near(number(&decision, "saving_now"), apart + 900.0, 0.03);
    let value = answer("value", &parts, changes.clone());
    let penalty = answer("penalty", &parts, changes.clone());
    let range = answer("robustness", &parts, changes);
    for saving in [at(&value, "decision.saving_now"), at(&penalty, "refinancing.saving_now"), &range["saving_now"]] {
        assert_eq!(saving, &decision["saving_now"]);
    }
}

#[test]
fn each_part_has_its_own_right_and_dates() {
    let parts = [
        part(300_000, 3.9, "2022-05-01", 20),
        part(100_000, 0.8, "2018-06-30", 10),
        with(part(50_000, 4.5, "2024-01-01", 15), json!({"right": {"type": "callable"}})),
    ];
    let value = answer("value", &parts, json!({}));
    for (index, loan) in parts[..2].iter().enumerate() {
        let own = alone("value", loan, json!({"assumptions.switching_cost": 900}));
        assert_eq!(
            [&value["parts"][index]["optimal_rule"], &value["parts"][index]["dates"]],
            [&own["optimal_rule"], &own["dates"]]
        );
    }
    let sum: f64 = items(&value, "parts").iter().map(|part| number(part, "optimal_rule.value")).sum();
    assert_near(number(&value, "optimal_rule.value"), sum, 0.001);
    assert!(at(&value, "parts.2.decision.can_give_notice") == true && value["act_first"] == 2);
    assert_eq!(answer("dates", &parts[..2], json!({}))["act_first"], 1);
    let calendar =
        answer("document", &parts[..2], json!({"kind": "calendar"}))["text"].as_str().unwrap().replace("\r\n ", "");
    let identifiers: std::collections::BTreeSet<&str> =
        calendar.lines().filter(|line| line.starts_with("UID")).collect();
    assert!(calendar.contains("(Teil 2)") && identifiers.len() == calendar.matches("BEGIN:VEVENT").count());
    assert!(answer("document", &parts[..2], json!({"kind": "letter"}))["text"].to_string().contains("01.05.2022"));
    assert_eq!(
        reply(&request("document", &parts[..2], json!({"kind": "letter", "part": 1})))["error"]["field"],
        "parts.1"
    );
    assert_eq!(reply(&request("value", &parts, json!({"parts.1.rate_pct": 40})))["error"]["field"], "parts.1.rate_pct");
}

#[test]
fn a_shared_allowance_goes_where_it_spares_most() {
    let parts = [part(200_000, 2.0, "2023-12-01", 20), part(100_000, 5.0, "2023-12-01", 20)];
    let bill = |shared: bool| {
        answer("penalty", &parts, json!({"country": "nl", "reason": "own_money", "shared_allowance": shared}))
    };
    let base = |answer: &Value| number(answer, "parts.1.repaid") - number(answer, "parts.1.base");
    assert_eq!([base(&bill(false)).round(), base(&bill(true)).round()], [10_000.0, 30_000.0]);
    let some = answer("penalty", &parts, json!({"country": "nl", "reason": "own_money", "repay": 45_000}));
    assert_eq!(
        [at(&some, "parts.0.repaid"), at(&some, "parts.1.repaid"), &some["base"]],
        [20_000.0, 25_000.0, 15_000.0]
    );
}

#[test]
fn a_package_costs_what_its_parts_do() {
    let package =
        json!({"parts": [{"rate_pct": 4, "fixed_years": 10}, {"amount": 100_000, "rate_pct": 1, "fixed_years": 10}]});
    let changes = json!({"offers": [{"rate_pct": 3.5, "fixed_years": 10}, package], "instalment": 1500});
    let compared = alone("compare", &part(300_000, 4.0, "2026-12-20", 10), changes.clone());
    let own = |part: &Value| json!({"amount": part["amount"], "rate_pct": part["rate_pct"], "paid_out": "2026-12-20", "fixed_years": 10, "repayment": {"type": "annuity", "instalment": part["instalment"]}});
    let schedule =
        answer("schedule", &items(&compared, "offers.1.parts").iter().map(own).collect::<Vec<_>>(), json!({}));
    assert_near(number(&compared, "offers.1.expected_cost"), number(&schedule, "total_interest"), 0.5);
    assert_eq!(
        [&compared["cheapest"], &schedule["instalment"], at(&compared, "offers.1.effective_rate_pct")],
        [&json!(1), &json!(1500.0), &schedule["effective_rate_pct"]]
    );
    let short = with(
        request("compare", &[part(300_000, 4.0, "2026-12-20", 10)], changes),
        json!({"offers.1.parts.0.amount": 150_000}),
    );
    assert_eq!(reply(&short)["error"]["field"], "offers.1.parts.1.amount");
}

#[test]
fn the_charts_of_unlike_parts_show_the_whole_loan() {
    let parts = [part(200_000, 4.4, "2019-03-01", 20), part(80_000, 4.9, "2021-07-15", 15)];
    let value = answer("value", &parts, json!({"charts": true}));
    let rows = answer("schedule", &parts, json!({}));
    for point in items(&value, "charts.balances").iter().filter(|point| point["date"].as_str() < Some("2036-07-15")) {
        let row = items(&rows, "rows").iter().rfind(|row| row["date"].as_str() <= point["date"].as_str());
        assert_near(number(point, "balance"), row.map_or(200_000.0, |row| number(row, "balance")), 0.001);
    }
    let of_parts = |figure: &dyn Fn(&Value) -> f64| items(&value, "parts").iter().map(figure).sum::<f64>();
    assert_near(number(&value, "thresholds.24.value"), of_parts(&|part| number(part, "thresholds.24.value")), 0.001);
    assert_near(mean_saving(&value), of_parts(&mean_saving), 0.02 * mean_saving(&value));
}

#[test]
fn a_part_runs_on_in_the_chart_after_its_fix_unless_a_notice_ends_it() {
    // An annuity with 2 % of initial repayment, in closed form.
    let owed = |amount: f64, rate: f64, months| amount * (1.0 - 0.02 / rate * ((1.0 + rate / 12.0).powi(months) - 1.0));
    let at_end = |second: Value| {
        let value = answer("value", &[part(200_000, 4.5, "2017-03-01", 15), second], json!({"charts": true}));
        number(items(&value, "charts.balances").last().unwrap(), "balance")
    };
    let first = owed(200_000.0, 0.045, 180);
    for years in [8, 15] {
        assert_near(at_end(part(80_000, 5.0, "2014-06-01", years)), first + owed(80_000.0, 0.05, 213), 1.0);
    }
    assert_near(
        at_end(with(part(80_000, 5.0, "2014-06-01", 20), json!({"notice_received": "2026-11-01"}))),
        first,
        1.0,
    );
}

#[test]
fn the_best_threshold_of_parts_is_the_peak_of_their_sum() {
    for first in [part(200_000, 4.4, "2019-03-01", 20), part(200_000, 4.4, "2019-03-01", 10)] {
        let value = answer("value", &[first, part(80_000, 3.6, "2024-07-15", 15)], json!({}));
        let (curve, best) = (items(&value, "thresholds"), &value["best_threshold"]);
        assert!(curve.contains(best) && number(best, "threshold_pct") > 0.0, "{best}");
        assert!(curve.iter().all(|point| number(point, "value") <= number(best, "value")));
    }
}

/// The mean of the histogram of savings, with each bar's chance at its middle.
fn mean_saving(value: &Value) -> f64 {
    let middle = |bar: &Value| number(bar, "from") + number(value, "charts.savings.0.to") / 2.0;
    items(value, "charts.savings").iter().map(|bar| middle(bar) * number(bar, "chance_pct") / 100.0).sum()
}

/// Collects every place where the answer for two halves departs from that for the whole loan.
fn departures(whole: &Value, split: &Value, path: &str, found: &mut Vec<String>) {
    match (whole, split) {
        // A bill's steps stand with each part, and a histogram's bars have a width of their own.
        _ if path == ".steps" || path == ".charts.savings" => {}
        (Value::Object(entries), Value::Object(_)) => {
            entries.iter().for_each(|(key, entry)| departures(entry, &split[key], &format!("{path}.{key}"), found));
        }
        (Value::Array(items), Value::Array(others)) if items.len() == others.len() => {
            for (index, (item, other)) in items.iter().zip(others).enumerate() {
                departures(item, other, &format!("{path}.{index}"), found);
            }
        }
        // Each half's interest is rounded to the cent, month after month.
        (Value::Number(_), Value::Number(_)) => {
            let [whole, split] = [whole, split].map(|figure| figure.as_f64().unwrap());
            found.extend(
                ((split - whole).abs() > 0.011 + 1e-3 * whole.abs()).then(|| format!("{path}: {split}, not {whole}")),
            );
        }
        _ => found.extend((whole != split).then(|| format!("{path}: {split}, not {whole}"))),
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn a_loan_split_into_two_equal_parts_gets_the_same_answer(loan in real_loans(), country in prop::sample::select(&["de", "de", "nl", "fr"][..])) {
        // All sums are a hundred times a household's. Otherwise the rounding of each half to the cent shows in small
        // differences, and tips single paths over a threshold. This amount gives an instalment that halves to the cent.
        let loan = with(loan, json!({"amount": 24_000_000}));
        let half = with(loan.clone(), json!({"amount": number(&loan, "amount") / 2.0}));
        let offers = json!([{"rate_pct": 3.7, "fixed_years": 10}, {"rate_pct": 4, "fixed_years": 15}]);
        let penalty = json!({"type": "yield_maintenance", "allowance_pct": 10});
        let setting = json!({"country": country, "assumptions": {"switching_cost": 100_000, "floor_trigger": 25_000}});
        let mut found = Vec::new();
        for (question, own) in [
            ("value", json!({"charts": true, "futures_seed": 1})),
            ("dates", json!({})),
            ("decide", json!({"offer": {"rate_pct": 3}})),
            ("robustness", json!({})),
            ("penalty", json!({"reason": "sale", "penalty": penalty, "lenders_bill": 900_000})),
            ("schedule", json!({})),
            ("compare", json!({"offers": offers})),
            ("allowance", json!({"balance_cells": 20})),
            ("contract_types", json!({})),
            ("duration", json!({})),
            ("premium", json!({"premium_bp": 20})),
            ("follow_on", json!({"most_per_month": 250_000})),
            ("spare_money", json!({"amount": 300_000, "savings_return_pct": 0.5, "penalty": penalty})),
        ] {
            let split = with(request(question, &[half.clone(), half.clone()], own), setting.clone());
            let [whole, split] = [reply(&with(split.clone(), json!({"parts": null, "loan": loan}))), reply(&split)];
            // A refusal names the part in place of the loan.
            let [whole, split] = [&whole, &split].map(|reply| reply.get("error").map_or(reply, |error| &error["code"]));
            let known = found.len();
            departures(whole, split, "", &mut found);
            found[known..].iter_mut().for_each(|place| place.insert_str(0, question));
        }
        assert!(found.is_empty(), "{}", found.join("\n"));
    }
}
