//! Savings and several offers when the fix ends.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

fn ending(question: &str) -> Value {
    let loan = json!({"amount": 250_000, "rate_pct": 1.3, "paid_out": "2017-12-31", "fixed_years": 10, "repayment": {"type": "annuity", "instalment": 900}});
    in_flat_market(question, loan)
}

fn follow_on(changes: Value) -> Value {
    ask(&with(ending("follow_on"), changes))
}

#[test]
fn the_gain_is_what_the_sum_grows_to_at_either_rate() {
    for (pct, action) in [(2.0, "repay"), (6.0, "save")] {
        let answer = follow_on(json!({"savings": 20_000, "savings_return_pct": pct, "savings_tax_pct": 25}));
        let yearly: f64 = 1.0 + 0.75 * pct / 100.0;
        let gain = 20_000.0 * yearly * ((1.0 + 0.04 / 12.0_f64).powi(120) - yearly.powi(10));
        assert_near(number(&answer, "pay_down.advantage"), gain, 0.05);
        assert_near(
            number(&answer, "pay_down.flip_return_pct"),
            100.0 * ((1.0 + 0.04 / 12.0_f64).powi(12) - 1.0) / 0.75,
            0.001,
        );
        assert_eq!(answer["pay_down"]["action"], action);
        assert_near(
            number(&answer, "pay_down.amount") + number(&answer, "pay_down.financed"),
            number(&answer, "amount"),
            0.001,
        );
    }
}

#[test]
fn the_instalments_are_those_of_what_is_financed() {
    let (plain, paid_down) = (follow_on(json!({})), follow_on(json!({"savings": 60_000, "savings_return_pct": 0})));
    let share = 1.0 - 60_000.0 / number(&plain, "amount");
    assert_near(
        number(&paid_down, "waiting.middle_instalment"),
        share * number(&plain, "waiting.middle_instalment"),
        0.01,
    );
    assert_eq!(paid_down["verdict"], plain["verdict"]);
    let all = follow_on(json!({"savings": 500_000, "savings_return_pct": 0}));
    assert_eq!(
        [&all["verdict"]["kind"], &all["paid_off"], &all["pay_down"]["amount"]],
        [&json!("pay_off"), &json!("2027-12-31"), &plain["amount"]]
    );
}

#[test]
fn a_limit_takes_no_more_of_good_savings_than_it_needs() {
    let answer = follow_on(json!({"savings": 60_000, "savings_return_pct": 8, "most_per_month": 1000}));
    assert_eq!(answer["pay_down"]["action"], "repay_for_limit");
    assert!((999.0..=1000.0).contains(&number(&answer, "waiting.middle_instalment")));
}

#[test]
fn savings_that_are_kept_still_protect_the_limit() {
    let with_return = |pct: i32| {
        follow_on(json!({"savings": 60_000, "savings_return_pct": pct, "savings_tax_pct": 0, "most_per_month": 1250}))
    };
    let kept = with_return(8);
    assert_eq!([&kept["pay_down"]["action"], &kept["action"]], ["save", "wait"]);
    let (least, months) = (number(&kept, "amount") - 64_800.0, number(&kept, "paid_off_in_months"));
    let monthly = number(&kept, "limit.rate_pct") / 1200.0;
    assert_near(least * monthly / (1.0 - (1.0 + monthly).powf(-months)), 1250.0, 0.01);
}

fn two_parts(other: Value, changes: Value) -> Value {
    let parts = [with(ending("")["loan"].clone(), other), ending("")["loan"].clone()];
    follow_on(with(changes, json!({"loan": null, "parts": parts})))
}

fn advance() -> Value {
    json!({"amount": 400_000, "repayment": {"type": "bauspar", "saving": 1400, "loan_rate_pct": 2.25, "instalment": 2400}})
}

#[test]
fn savings_go_to_the_market_loan_before_the_bauspar_loan() {
    for years in [10, 9] {
        let advance = with(advance(), json!({"paid_out": "2018-06-30", "fixed_years": years}));
        let changes = json!({"savings": 60_000, "savings_return_pct": 3});
        assert_eq!(two_parts(advance, changes.clone())["pay_down"], follow_on(changes)["pay_down"]);
    }
}

#[test]
fn a_bauspar_loan_takes_only_its_instalment_of_the_limit() {
    let (both, alone) =
        (two_parts(advance(), json!({"most_per_month": 3500})), follow_on(json!({"most_per_month": 1100})));
    assert!(number(&alone, "limit.chance_over_pct") > 10.0);
    assert_near(number(&both, "limit.chance_over_pct"), number(&alone, "limit.chance_over_pct"), 0.01);
}

#[test]
fn two_equal_parts_need_as_much_for_a_limit_as_one_loan_of_twice_the_size() {
    let wishes = json!({"savings": 90_000, "savings_return_pct": 8, "most_per_month": 2000});
    let mut twice = wishes.clone();
    (twice["loan.amount"], twice["loan.repayment.instalment"]) = (json!(500_000), json!(1800));
    let (parts, one) = (two_parts(json!({}), wishes), follow_on(twice));
    assert_eq!([&parts["pay_down"]["amount"], &parts["action"]], [&one["pay_down"]["amount"], &one["action"]]);
    assert_near(number(&parts, "limit.rate_pct"), number(&one, "limit.rate_pct"), 0.001);
}

#[test]
fn an_initial_repayment_sets_the_instalment_and_the_end() {
    let answer = follow_on(json!({"initial_pct": 2}));
    assert_near(number(&answer, "waiting.middle_instalment"), number(&answer, "amount") * 0.06 / 12.0, 0.01);
    assert_eq!(number(&answer, "paid_off_in_months"), (3_f64.ln() / (1.0 + 0.04 / 12.0_f64).ln()).ceil());
    let both = with(ending("follow_on"), json!({"initial_pct": 2, "paid_off_in_years": 20}));
    assert_eq!(refusal(&both), ["initial_pct", "repayment_twice"]);
}

#[test]
fn the_own_lender_wins_once_little_is_left_to_finance() {
    let offers = json!([{"rate_pct": 4.05, "same_lender": true}, {"rate_pct": 3.9}]);
    let with_savings = |savings: i32| {
        follow_on(
            json!({"offers": offers, "savings": savings, "savings_return_pct": 0, "assumptions.switching_cost": 500}),
        )
    };
    let (much, little) = (with_savings(0), with_savings(150_000));
    assert_eq!([&much["cheapest"], &little["cheapest"]], [1, 0]);
    assert_eq!([&much["forward"]["rate_pct"], &little["forward"]["rate_pct"]], [3.9, 4.05]);
}

#[test]
fn savings_go_to_the_part_whose_fix_ends_first() {
    let later = with(ending("")["loan"].clone(), json!({"fixed_years": 15}));
    let answer = follow_on(
        json!({"loan": null, "parts": [later, ending("")["loan"]], "savings": 200_000, "savings_return_pct": 0}),
    );
    assert_eq!([&answer["verdict"]["kind"], &answer["pay_down"]["financed"]], [&json!("pay_off"), &json!(0.0)]);
    assert_near(
        number(&answer, "parts.0.pay_down.amount") + number(&answer, "parts.1.pay_down.amount"),
        200_000.0,
        0.011,
    );
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn offers_cost_what_compare_says(bps in [350..430, 350..450], years in [5..16, 10..21]) {
        let offer = |index: usize| json!({"rate_pct": f64::from(bps[index]) / 100.0, "fixed_years": years[index], "costs": 300 * index});
        let changes = json!({"offers": [offer(0), offer(1)], "market.zero_curve_pct": [[1, 3.5]]});
        let answer = follow_on(changes.clone());
        let instalment = &answer["offers"][usize::from(bps[1] < bps[0])]["instalment"];
        let compared = ask(&with(with(ending("compare"), changes), json!({"starts": "fix_end", "instalment": instalment})));
        for path in ["offers.0", "offers.1"] {
            let (own, simulated) = (at(&answer, path), at(&compared, path));
            assert_near(number(own, "present_cost"), number(simulated, "present_cost"), 1.0 + 0.1 * number(simulated, "option_value"));
        }
    }
}

#[test]
fn an_offer_that_costs_hardly_more_than_waiting_is_a_close_call_and_the_best_of_several_is_to_be_signed() {
    let answer = |fix_ends: &str, offers: Value| {
        let loan = json!({"amount": 250_000, "rate_pct": 1.3, "paid_out": "2019-08", "fix_ends": fix_ends, "repayment": {"type": "annuity", "instalment": 900}});
        ask(&json!({"version": 3, "question": "follow_on", "as_of": "2026-12-20", "loan": loan, "offers": offers}))
    };
    let offers = json!([{"rate_pct": 4.7, "same_lender": true}, {"rate_pct": 4.5}]);
    for (fix_ends, is_close) in [("2027-08-31", true), ("2029-06-30", false)] {
        let answer = answer(fix_ends, offers.clone());
        assert_eq!(number(&answer, "forward.cost_per_month") < 10.0, is_close);
        assert_eq!(answer["verdict"]["kind"], "wait_for_fix_end");
        assert_eq!(
            (&answer["verdict"]["is_close"], at(&answer, "verdict.next_step.kind")),
            (&json!(is_close), &json!("sign_offer"))
        );
    }
    assert_eq!(at(&answer("2027-08-31", json!([offers[0]])), "verdict.next_step.kind"), "get_offers");
}
