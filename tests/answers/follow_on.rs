//! The loan that follows the fix.

use rand::{RngExt, SeedableRng, rngs::Xoshiro256PlusPlus};
use serde_json::{Value, json};

use crate::support::*;

/// EUR 300,000 at 1.5 %, with 24 months of the fix left, in a market at 3.9 %.
fn request(changes: Value) -> Value {
    let ending = json!({"version": 2, "as_of": "2026-12-31", "loan.amount": 300_000, "loan.rate_pct": 1.5, "loan.paid_out": "2018-12-31", "loan.fixed_years": 10,
        "market.refinancing_spread_pct": [[1, 0]], "model": {"type": "random_walk", "volatility_pct": 0.63}});
    with(with(base("follow_on"), ending), changes)
}

fn follow_on(changes: Value) -> Value {
    ask(&request(changes))
}

fn plain(answer: &Value, rate: f64, repayment: Value) -> Value {
    let loan = json!({"amount": answer["amount"], "rate_pct": rate, "paid_out": answer["starts"], "fixed_years": 10, "repayment": repayment});
    ask(&with(base("schedule"), json!({"loan": loan})))
}

#[test]
fn without_volatility_it_is_two_plain_schedules() {
    let answer = follow_on(json!({"model.volatility_pct": 0, "paid_off_in_years": 20, "most_per_month": 1600}));
    let [waiting, forward] = [3.9, 4.32].map(|rate| plain(&answer, rate, json!({"type": "annuity", "term_years": 20})));
    for case in ["good_case", "middle", "bad_case", "expected"] {
        assert_eq!(answer["waiting"][format!("{case}_instalment")], waiting["instalment"]);
    }
    assert_eq!(
        [at(&answer, "forward.rate_pct"), at(&answer, "forward.instalment")],
        [&json!(4.32), &forward["instalment"]]
    );
    let [waiting, forward] = [waiting, forward].map(|schedule| number(&schedule, "total_interest"));
    for (path, wanted) in [
        ("forward.cost", forward - waiting),
        ("strategies.sign_now.expected_cost", forward),
        ("strategies.wait.expected_cost", waiting),
        ("strategies.rule.expected_cost", waiting),
    ] {
        assert_near(number(&answer, path), wanted, 0.5);
    }
    assert_eq!([&answer["action"], at(&answer, "forward.chance_cheaper_pct")], [&json!("wait"), &json!(0.0)]);
}

#[test]
fn the_pay_off_day_is_kept_or_else_the_instalment() {
    let answer = follow_on(json!({}));
    assert_eq!(&answer["paid_off"], at(&ask(&request(json!({"question": "schedule"}))), "whole_term.paid_off"));
    let same = plain(&answer, 3.9, json!({"type": "annuity", "instalment": 875}));
    assert_eq!(at(&answer, "same_instalment.middle_paid_off"), at(&same, "whole_term.paid_off"));
    assert!(at(&answer, "same_instalment.bad_case_paid_off").is_null() && answer["instalment_now"] == 875.0);
    let at_own_rate = follow_on(json!({"market.mortgage_rate_pct": 1.5}));
    assert_near(number(&at_own_rate, "waiting.middle_instalment"), 875.0, 2.5);
}

#[test]
fn the_rule_equals_plain_monte_carlo() {
    const PATHS: u32 = 60_000;
    let answer = follow_on(json!({"paid_off_in_years": 20, "most_per_month": 1560, "simulation.paths": 65_536}));
    let [trigger, limit, amount] =
        ["limit.trigger_rate_pct", "limit.rate_pct", "amount"].map(|path| number(&answer, path));
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(14);
    let mut normal =
        || (-2.0 * rng.random_range(1e-12..1.0_f64).ln()).sqrt() * (std::f64::consts::TAU * rng.random::<f64>()).cos();
    let (mut over, mut early, mut instalments) = (0.0, 0.0, 0.0);
    for _ in 0..PATHS {
        let (mut market, mut left) = (3.9, 24.0);
        // An offer over the limit is not signed, and in the last three months the loan is simply arranged.
        while left > 0.0 && !(left > 3.0 && (trigger..=limit).contains(&(market + 0.0175 * left))) {
            (market, left) = (market + 0.63 / 12_f64.sqrt() * normal(), left - 1.0);
        }
        let rate = market + 0.0175 * left;
        over += f64::from(rate > limit);
        early += f64::from(left > 0.0);
        instalments += amount * rate / 1200.0 / (1.0 - (1.0 + rate / 1200.0).powi(-240));
    }
    // About four standard errors of the plain simulation.
    let rule = &answer["strategies"]["rule"];
    assert_near(number(rule, "chance_over_pct"), 100.0 * over / f64::from(PATHS), 0.2);
    assert_near(number(rule, "chance_signing_early_pct"), 100.0 * early / f64::from(PATHS), 0.8);
    assert_near(number(rule, "expected_instalment"), instalments / f64::from(PATHS), 2.0);
    assert_near(number(&answer, "strategies.wait.chance_over_pct"), number(&answer, "limit.chance_over_pct"), 0.05);
    let [sign, follow, wait] = ["sign_now", "rule", "wait"].map(|way| &answer["strategies"][way]);
    assert!([wait, follow, sign].is_sorted_by_key(|way| number(way, "expected_cost")));
    assert!([sign, follow, wait].is_sorted_by_key(|way| number(way, "chance_over_pct")));
}

#[test]
fn the_rule_never_makes_passing_the_limit_likelier() {
    let mut with_rule = 0;
    for years in [11, 13, 15, 17, 20] {
        for most in [1350, 1450, 1550, 1650, 1800] {
            let answer =
                follow_on(json!({"loan.fixed_years": years, "most_per_month": most, "simulation.paths": 4096}));
            let [rule, wait] = ["rule", "wait"].map(|way| number(&answer["strategies"][way], "chance_over_pct"));
            assert!(rule <= wait, "{years} years, {most} a month: {rule} against {wait}");
            with_rule += i32::from(rule < wait);
        }
    }
    assert!(with_rule > 8);
}

#[test]
fn the_action_follows_the_time_the_offer_and_the_limit() {
    for (action, changes) in [
        ("wait", json!({})),
        ("sign_forward", json!({"offer.rate_pct": 3.7})),
        ("sign_forward", json!({"most_per_month": 1480, "paid_off_in_years": 20})),
        ("arrange", json!({"as_of": "2028-11-01"})),
        ("arrange", json!({"as_of": "2029-11-01"})),
        ("keep", json!({"loan.fixed_years": 20})),
        ("keep", json!({"country": "nl"})),
        ("sign_forward", json!({"loan.fixed_years": 13.5, "offer.rate_pct": 3.5})),
        ("keep", json!({"loan.fixed_years": 13.58, "offer.rate_pct": 3.5})),
        ("keep", json!({"country": "nl", "loan.fixed_years": 20, "offer.rate_pct": 3.5})),
        ("nothing", json!({"loan.repayment.initial_pct": 12})),
    ] {
        assert_eq!(follow_on(changes.clone())["action"], action, "{changes}");
    }
    let tight = follow_on(json!({"most_per_month": 1100, "paid_off_in_years": 20}));
    let stretched = plain(&tight, 4.32, json!({"type": "annuity", "instalment": 1100}));
    assert_eq!(
        [at(&tight, "limit.is_passed"), at(&tight, "limit.months_needed")],
        [&json!(true), at(&stretched, "whole_term.instalments")]
    );
}

#[test]
fn with_the_same_lender_the_ten_years_run_from_today() {
    let answer = follow_on(json!({"paid_off_in_years": 20}));
    let loan = json!({"amount": answer["amount"], "rate_pct": 4.32, "paid_out": "2028-12-31", "fixed_years": 10,
        "agreed_with_same_lender": "2026-12-31", "repayment": {"type": "annuity", "term_years": 20}});
    let value =
        ask(&with(request(json!({"question": "value"})), json!({"loan": loan, "assumptions.switching_cost": 600})));
    assert_eq!(
        at(&answer, "lenders.same"),
        &json!({"costs": 0.0, "first_notice": "2037-01-01", "right_value": at(&value, "optimal_rule.value")})
    );
    assert_eq!(at(&answer, "lenders.new"), &json!({"costs": 600.0, "first_notice": null, "right_value": 0.0}));
}

#[test]
fn the_dates_are_german_law_and_reach_the_letter_and_the_calendar() {
    let dates = &follow_on(json!({}))["dates"];
    assert_eq!(
        [&dates["forward_offers_from"], &dates["lender_writes_by"], &dates["last_notice_for_fix_end"]],
        ["2023-12-31", "2028-09-30", "2028-11-30"]
    );
    assert_eq!(at(&follow_on(json!({"loan.paid_out": "2018-12"})), "dates.last_notice_for_fix_end"), "2028-11-01");
    assert!(at(&follow_on(json!({"country": "fr"})), "dates.last_notice_for_fix_end").is_null());
    let text = |changes| ask(&with(request(json!({"question": "document"})), changes))["text"].to_string();
    let calendar = text(json!({"kind": "calendar"}));
    assert!(
        calendar.contains("DATE:20280930") && calendar.contains("DATE:20281130") && !calendar.contains("DATE:2023")
    );
    assert!(
        text(json!({"kind": "fix_end_letter"}))
            .contains("Nr. 1 BGB mit der Frist von einem Monat zum Ablauf der Sollzinsbindung, hilfsweise")
    );
    assert!(
        text(json!({"kind": "fix_end_letter", "loan.fix_ends": "2028-12-31"}))
            .contains("Sollzinsbindung am 31.12.2028,")
    );
}

#[test]
fn follow_on_offers_are_compared_from_the_end_of_the_fix() {
    let offers = json!([{"rate_pct": 4, "fixed_years": 5}, {"rate_pct": 4.3, "fixed_years": 10}]);
    let compared = ask(&request(
        json!({"question": "compare", "offers": offers, "starts": "fix_end", "instalment": 1500, "simulation.paths": 65_536}),
    ));
    let answer = follow_on(json!({}));
    assert_eq!([&compared["amount"], &compared["starts"]], [&answer["amount"], &answer["starts"]]);
    let annuity = json!({"type": "annuity", "instalment": 1500});
    assert_near(
        number(&compared, "offers.1.expected_cost"),
        number(&plain(&answer, 4.3, annuity.clone()), "total_interest"),
        0.5,
    );
    // The short fix is renewed seven years from today.
    let bad_rate = 3.9 + 1.644854 * 0.63 * 7_f64.sqrt();
    let end = (1..=120).fold(number(&answer, "amount"), |debt, month| {
        debt * (1.0 + if month <= 60 { 4.0 } else { bad_rate } / 1200.0) - 1500.0
    });
    assert_near(number(&compared, "offers.0.bad_case_cost"), end + 180_000.0 - number(&answer, "amount"), 120.0);
}

#[test]
fn sampled_futures_give_notice_under_the_trigger() {
    let charts = |seed: u32| ask(&with(base("value"), json!({"charts": true, "futures_seed": seed})));
    let answer = charts(1);
    assert_ne!(answer["charts"]["futures"], charts(2)["charts"]["futures"]);
    let notices: Vec<&Value> = items(&answer, "charts.futures")
        .iter()
        .map(|future| &future["notice"])
        .filter(|notice| !notice.is_null())
        .collect();
    assert_near(100.0 * notices.len() as f64 / 36.0, number(&answer, "optimal_rule.exercise_chance_pct"), 12.0);
    for notice in notices {
        let trigger = items(&answer, "optimal_rule.triggers")
            .iter()
            .find(|trigger| trigger["from"].as_str() >= notice["date"].as_str())
            .unwrap();
        assert!(number(notice, "rate_pct") <= number(trigger, "rate_pct") + 0.001 && number(notice, "saving") > 0.0);
    }
}
