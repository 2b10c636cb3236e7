//! `prepay data replay`, on series made up here.

use serde_json::Value;

use crate::data::{folder, run, write};
use crate::support::*;

/// Replays nominal rates from 1990 on. The first ten years swing around 8 %, and the one borrower starts after them.
fn replay(name: &str, months: i32, rate_after: fn(i32) -> f64) -> Value {
    let rate = |month| if month < 120 { 8.0 + (f64::from(month) / 6.0).sin() } else { rate_after(month - 120) };
    let rows: String =
        (0..months).map(|month| format!("{}-{:02},{:.2}\n", 1990 + month / 12, month % 12 + 1, rate(month))).collect();
    let folder = folder(name);
    run(&folder, &["data", "replay", &write(&folder, "rates.csv", &format!("month,rate\n{rows}")), "--nominal"], "")
}

fn savings(answer: &Value) -> Vec<f64> {
    items(answer, "rules").iter().map(|rule| number(rule, "mean_saving")).collect()
}

#[test]
fn after_one_deep_fall_every_rule_does_what_hindsight_does() {
    let answer = replay("replay-fall", 241, |month| if month < 12 { 8.0 } else { 5.0 });
    assert_eq!((number(&answer, "borrowers"), &answer["first_loan"]), (1.0, &"2000-01".into()));
    // Three points on about 240,000 for nine years, discounted at 8 %, less the costs.
    assert_near(savings(&answer)[0], 38_000.0, 3000.0);
    assert_eq!(savings(&answer), [savings(&answer)[0]; 7]);
}

#[test]
fn nobody_refinances_while_rates_rise() {
    assert_eq!(savings(&replay("replay-rise", 241, |month| 8.0 + f64::from(month) / 50.0)), [0.0; 7]);
}

#[test]
fn a_series_without_ten_years_to_learn_from_and_ten_to_follow_is_refused() {
    assert_eq!(replay("replay-short", 240, |_| 8.0)["error"]["code"], "history_short");
}
