//! The acceptance cases in `tests/cases`: published figures and independent implementations.

use serde_json::Value;

use crate::support::*;

fn run(cases: &str) {
    let cases: Vec<Value> = serde_json::from_str(cases).unwrap();
    assert!(!cases.is_empty());
    for case in cases {
        println!("{}", case["name"]);
        let answer = reply(&case["request"]);
        assert_eq!(answer["error"]["field"], case["error_field"]);
        for (path, wanted) in case["expect"].as_object().into_iter().flatten() {
            match wanted {
                Value::Array(_) => assert_near(number(&answer, path), number(wanted, "0"), number(wanted, "1")),
                _ => assert_eq!(at(&answer, path), wanted),
            }
        }
    }
}

#[test]
fn value() {
    run(include_str!("../cases/value.json"));
}

#[test]
fn advice() {
    run(include_str!("../cases/advice.json"));
}

#[test]
fn allowance() {
    run(include_str!("../cases/allowance.json"));
}

#[test]
fn penalty() {
    run(include_str!("../cases/penalty.json"));
}

#[test]
fn premium() {
    run(include_str!("../cases/premium.json"));
}

#[test]
fn outlook() {
    run(include_str!("../cases/outlook.json"));
}

#[test]
fn law() {
    run(include_str!("../cases/law.json"));
}

#[test]
fn loans() {
    run(include_str!("../cases/loans.json"));
}

#[test]
fn follow_on() {
    run(include_str!("../cases/follow_on.json"));
}

#[test]
fn yardstick() {
    run(include_str!("../cases/yardstick.json"));
}

#[test]
fn bills() {
    run(include_str!("../cases/bills.json"));
}
