use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

fn schedule(changes: Value) -> Value {
    ask(&with(base("schedule"), changes))
}

#[test]
fn a_term_gives_the_textbook_annuity_and_ends_on_time() {
    let answer = schedule(
        json!({"loan.rate_pct": 6, "loan.fixed_years": 40, "loan.repayment": {"type": "annuity", "term_years": 30}}),
    );
    assert_eq!((number(&answer, "instalment"), number(&answer, "balance_at_end")), (599.55, 0.0));
    assert_eq!(items(&answer, "rows").len(), 360);
    assert_eq!(number(&answer, "effective_rate_pct"), 6.17);
}

#[test]
fn linear_and_interest_only_loans_have_their_closed_forms() {
    let linear = schedule(
        json!({"loan.amount": 120_000, "loan.rate_pct": 3, "loan.repayment": {"type": "linear", "term_years": 10}}),
    );
    assert_eq!(number(&linear, "total_interest"), 2.5 * 120.0 * 121.0 / 2.0);
    let bullet = schedule(json!({"loan.repayment": {"type": "interest_only"}}));
    assert_eq!((number(&bullet, "total_interest"), number(&bullet, "balance_at_end")), (350.0 * 180.0, 100_000.0));
}

#[test]
fn a_typed_balance_continues_with_the_same_instalment() {
    let whole = schedule(json!({"loan.paid_out": "2019-03-15"}));
    let rest = schedule(json!({"loan.paid_out": "2019-03-15", "loan.current_balance": at(&whole, "rows.91.balance")}));
    assert_eq!(at(&whole, "rows.91.date"), "2026-11-15");
    assert_eq!(items(&rest, "rows"), &items(&whole, "rows")[92..]);
}

#[test]
fn where_the_term_is_kept_a_typed_balance_lowers_only_a_derived_instalment() {
    let old = json!({"country": "nl", "loan.paid_out": "2019-03-15"});
    let half = number(&schedule(old.clone()), "rows.91.balance") / 2.0;
    let instalment = |repayment| {
        number(
            &ask(&with(
                with(base("schedule"), old.clone()),
                json!({"loan.current_balance": half, "loan.repayment": repayment}),
            )),
            "instalment",
        )
    };
    assert_near(instalment(json!({"type": "annuity", "initial_pct": 2})), 516.67 / 2.0, 0.011);
    assert_eq!(instalment(json!({"type": "annuity", "instalment": 300})), 300.0);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_cent_is_accounted_for(loan in loans()) {
        let answer = schedule(json!({"loan": loan}));
        let cents = |value: &Value, key| (100.0 * number(value, key)).round() as i64;
        let (mut balance, rate) = (cents(&loan, "amount"), number(&loan, "rate_pct") / 1200.0);
        for row in items(&answer, "rows") {
            assert_near(cents(row, "interest") as f64, balance as f64 * rate, 0.500_001);
            assert_eq!(cents(row, "payment"), cents(row, "interest") + cents(row, "principal"));
            balance -= cents(row, "principal");
            assert!(balance >= 0 && cents(row, "principal") >= 0 && cents(row, "balance") == balance);
        }
        assert_eq!(balance, cents(&answer, "balance_at_end"));
        assert_near(number(&answer, "effective_rate_pct"), 100.0 * ((1.0 + rate).powi(12) - 1.0), 0.0051);
    }
}
