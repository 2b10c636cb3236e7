//! One loan and one offer get one verdict, whichever question is asked.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::penalty::{bill, request, stream};
use crate::support::*;

fn decide(changes: Value) -> Value {
    ask(&request("decide", changes))
}

/// Rates that stay at 3.9 % for every term, with nothing discounted.
fn still(changes: Value) -> Value {
    let market = json!({"model": {"type": "random_walk", "volatility_pct": 0}, "assumptions.default_pct": 0,
        "market.zero_curve_pct": [[1, 0]], "market.refinancing_spread_pct": [[1, 0]]});
    ask(&with(request("decide", market), changes))
}

#[test]
fn a_good_enough_offer_of_any_length_is_taken() {
    for (country, years) in
        ["de", "it"].into_iter().flat_map(|country| [3, 5, 10, 15, 20].map(|years| (country, years)))
    {
        let loan =
            with(base("")["loan"].clone(), json!({"rate_pct": 4.8, "paid_out": "2015-10-01", "fixed_years": 20}));
        let request =
            json!({"version": 2, "question": "decide", "as_of": "2026-10-20", "country": country, "loan": loan});
        let action = |rate: f64| {
            ask(&with(request.clone(), json!({"offer": {"rate_pct": rate, "fixed_years": years}})))["action"].clone()
        };
        assert_eq!(
            [action(2.5), action(3.2), action(4.9)],
            ["give_notice", "give_notice", "wait"],
            "{country}, {years} years"
        );
    }
}

#[test]
fn under_full_compensation_nothing_is_gained_at_the_comparison_rate() {
    for penalty in [
        json!({"type": "yield_maintenance"}),
        json!({"type": "nl", "allowance_pct": 0, "lender_rates_pct": [[1, 3.1]]}),
        json!({"type": "dk", "callable": false}),
        json!({"type": "se", "bond_yield_pct": 2}),
    ] {
        for model in ["exp_vasicek", "random_walk", "hull_white"] {
            let loan = json!({"as_of": "2026-12-20", "penalty": penalty, "model": {"type": model}, "loan.repayment": {"type": "annuity", "term_years": 30}});
            let rate = bill(loan.clone())["comparison_rate_pct"].clone();
            let answer = ask(&with(request("penalty", loan), json!({"offer.rate_pct": rate})));
            assert_near(number(&answer, "refinancing.saving_now"), 0.0, 0.011);
            assert_ne!(answer["refinancing"]["action"], "refinance", "{penalty} under {model}");
        }
    }
}

#[test]
fn todays_choice_uses_todays_bill() {
    for terms in [
        json!({"country": "nl", "penalty": {"lender_rates_pct": [[10, 4.4], [15, 4.5]], "allowance_used": 6000}}),
        json!({"country": "other", "penalty": {"type": "funding_gap", "rate_then_pct": 3, "rate_now_pct": 2.8}}),
        json!({"country": "be", "reason": "refinancing_same_lender"}),
        json!({"country": "fr", "waived": true}),
        json!({"country": "pt"}),
        json!({"country": "dk", "penalty.bond_price_pct": 90}),
    ] {
        let cash = decide(with(terms.clone(), json!({"offer": {"rate_pct": 3.5}})))["by_right"].clone();
        assert_eq!(cash["penalty"], bill(terms)["amount"]);
        assert_near(number(&cash, "saving_now"), number(&cash, "interest_saved") - number(&cash, "penalty"), 0.011);
    }
    let saving = |billed: Value| {
        number(&decide(json!({"country": "fr", "offer.rate_pct": 3, "lenders_bill": billed})), "saving_now")
    };
    assert_near(saving(json!(null)) - saving(json!(3000)), 600.0, 0.011);
}

#[test]
fn a_loss_is_carried_at_the_new_loans_rate() {
    // The penalty joins the new loan, so the saving is the difference of the two final balances.
    let answer = still(json!({"country": "other", "penalty": {"type": "yield_maintenance"}, "offer.rate_pct": 3}));
    let final_balance = (0..144).fold(1e5 + 75.0 * stream(0.039, 144), |debt, _| debt * 1.0025 - 400.0);
    assert_near(number(&answer, "saving_now"), 1e5 - final_balance, 0.02);
}

#[test]
fn later_months_use_the_same_rule_at_that_days_rates() {
    // The gap of 0.2 points costs less with each month, so without discounting it never pays to wait.
    // A gap of 1.1 always costs more than the 0.9 that is saved.
    let value = |then: f64| {
        let terms = json!({"penalty": {"type": "funding_gap", "rate_then_pct": then, "rate_now_pct": 2}, "loan.fixed_years": 5});
        number(&still(terms), "value_of_waiting")
    };
    let saved = 75.0 * (1.00325_f64.powi(23) - 1.0) / 0.00325;
    assert_near(value(2.2), saved - 200.0 * 23.0 / 12.0, 0.5);
    assert_eq!(value(3.1), 0.0);
}

#[test]
fn a_notice_is_credited_its_days() {
    let saving = |as_of| {
        number(&still(json!({"as_of": as_of, "loan.paid_out": "2012-06-01", "loan.fixed_years": 20})), "saving_now")
    };
    let [due, middle, next] = ["2026-10-01", "2026-10-16", "2026-11-01"].map(saving);
    assert_near(middle, 0.5 * (due + next), 0.011);
    assert!(due - next > 75.0);
}

#[test]
fn a_fix_with_a_few_months_left_runs_out() {
    let late = |months: i32, changes: Value| {
        let loan = json!({"loan.paid_out": "2012-06-01", "loan.fixed_years": f64::from(180 + months) / 12.0, "offer.rate_pct": 2});
        ask(&with(request("decide", loan), changes))
    };
    let short = late(3, json!({}));
    assert!(short["action"] == "keep" && short["let_run_out"] == true && short["flip_rate_pct"].is_null());
    assert_eq!(late(6, json!({}))["action"], "give_notice");
    assert_eq!(late(3, json!({"offer.fixed_years": 10}))["action"], "give_notice");
    assert_eq!(late(0, json!({}))["let_run_out"], true);
}

#[test]
fn an_offer_of_another_length_is_weighed_over_the_same_horizon() {
    let end = |first: f64, later: f64, months: i32, horizon: i32| {
        (1..=horizon)
            .fold(1e5, |debt, month| debt * (1.0 + if month <= months { first } else { later } / 1200.0) - 400.0)
    };
    // Two years are left after the notice period. Whoever's fix ends first renews at the offer's rate, or else at 3.9 %.
    let answer = |rate: f64, years: i32, margin: Option<f64>| {
        still(
            json!({"loan.paid_out": "2014-06-01", "assumptions.margin_pct": margin, "offer": {"rate_pct": rate, "fixed_years": years}}),
        )
    };
    for (rate, years, horizon) in [(3.7, 10, 120), (4.4, 10, 120), (3.0, 1, 24), (3.0, 2, 24)] {
        for (margin, later) in [(None, rate), (Some(0.0), 3.9)] {
            let wanted = end(4.8, later, 24, horizon) - end(rate, later, 12 * years, horizon);
            assert_near(number(&answer(rate, years, margin), "saving_now"), wanted, 0.02);
        }
    }
    assert_eq!([None, Some(0.0)].map(|margin| answer(4.4, 10, margin)["action"].clone()), ["give_notice", "wait"]);
    for margin in [None, Some(0.0)] {
        let flip = number(&answer(3.0, 10, margin), "flip_rate_pct");
        assert_eq!(
            [flip, flip + 0.002].map(|rate| answer(rate, 10, margin)["action"].clone()),
            ["give_notice", "wait"]
        );
    }
}

#[test]
fn a_german_lender_need_not_let_the_borrower_go() {
    let cheap = decide(json!({"offer.rate_pct": 1.5}));
    assert!(cheap["action"] == "wait" && cheap["agreement_pays"] == true);
    assert_eq!(cheap["by_agreement"]["penalty"], bill(json!({}))["amount"]);
    let agreed = decide(json!({"offer.rate_pct": 1.5, "lenders_bill": 9000}));
    assert!(
        agreed["action"] == "give_notice"
            && agreed["needs_agreement"] == true
            && agreed["by_agreement"]["penalty"] == 9000.0
    );
}

#[test]
fn a_free_switch_is_taken_at_any_lower_rate() {
    for model in ["random_walk", "exp_vasicek"] {
        let answer = decide(json!({"country": "it", "model": {"type": model}, "offer.rate_pct": 4.7}));
        assert!(
            answer["action"] == "give_notice" && number(&answer, "value_of_new_right") > number(&answer, "saving_now")
        );
    }
    let implied = decide(json!({"country": "it", "model": {"type": "hull_white"}}));
    assert_eq!(number(&implied, "value_of_new_right"), 0.0);
}

#[test]
fn a_dear_loan_is_repaid_from_savings_after_year_ten_too() {
    for savings in [2.0, 3.3, 3.8] {
        let answer = ask(&json!({"question": "allowance", "as_of": "2026-12-20", "balance_cells": 30,
            "loan": {"amount": 300_000, "rate_pct": 5.5, "paid_out": "2014-03-01", "fixed_years": 20, "repayment": {"type": "annuity", "initial_pct": 2}},
            "right": {"with_de_489": true}, "borrower": {"yearly_budget": 8000, "savings_return_pct": savings}}));
        assert_eq!(answer["advice"], "now", "at {savings}");
    }
}

#[test]
fn instalments_that_are_free_once_the_debt_is_paid_earn_interest() {
    let offer = json!({"rate_pct": 0, "fixed_years": 10});
    let answer = ask(&with(
        base("compare"),
        json!({"offers": [offer, offer], "instalment": 1000, "borrower.savings_return_pct": 3}),
    ));
    let monthly = 1.03_f64.powf(1.0 / 12.0) - 1.0;
    assert_near(
        number(&answer, "offers.0.expected_cost"),
        20_000.0 - 1000.0 * ((1.0 + monthly).powi(20) - 1.0) / monthly,
        0.011,
    );
}

#[test]
fn a_comparison_refinances_again_as_the_grid_does() {
    for country in ["it", "nl"] {
        let offer = json!({"rate_pct": 3.9, "fixed_years": 15});
        let answer = ask(&with(
            base("compare"),
            json!({"country": country, "offers": [offer, offer], "model": {"type": "random_walk"},
            "loan.repayment": {"type": "interest_only"}, "loan.rate_pct": 3.9, "market.zero_curve_pct": [[1, 0]], "assumptions": {"switching_cost": 10, "costs_financed": true}}),
        ));
        let (saved, grid) =
            (58_500.0 - number(&answer, "offers.0.expected_cost"), number(&answer, "offers.0.option_value"));
        // The grid keeps the scheduled balances for the second and later switches.
        assert_near(saved, grid, 0.06 * grid + 4.0 * number(&answer, "offers.0.std_error"));
    }
}

fn setting(country: &str, version: u8, loan: &Value) -> Value {
    json!({"version": version, "as_of": "2026-12-20", "country": country, "loan": loan, "simulation": {"paths": 1024}})
}

proptest! {
    #![proptest_config(seeded(44))]

    #[test]
    fn every_question_gives_the_same_action_and_saving(
        loan in real_loans(), country in prop::sample::select(&COUNTRIES[..]), version in 1..4_u8,
        rate in prop::option::of(200..500), years in prop::option::of(2..16), is_german: bool,
    ) {
        let offer = json!({"rate_pct": rate.map(|bp| f64::from(bp) / 100.0), "fixed_years": years});
        let request = with(setting(if is_german { "de" } else { country }, version, &loan), json!({"offer": offer}));
        let [decision, value, range, penalty] =
            ["decide", "value", "robustness", "penalty"].map(|question| ask(&with(request.clone(), json!({"question": question}))));
        for other in [&value["decision"], &range] {
            assert_eq!([&other["action"], &other["saving_now"]], [&decision["action"], &decision["saving_now"]]);
        }
        let Some(action) = at(&penalty, "refinancing.action").as_str() else {
            assert_eq!(at(&decision, "verdict.kind"), "fix_over", "{penalty}");
            return Ok(());
        };
        let switches = decision["action"] == "give_notice" || decision["action"] == "secure_offer";
        assert_eq!(action, if switches { "refinance" } else { decision["action"].as_str().unwrap() });
        if version >= 2 || penalty["refinancing"]["decision"]["needs_agreement"] == false {
            assert_eq!(penalty["refinancing"]["saving_now"], decision["saving_now"]);
        }
        if switches {
            let gain = number(&decision, "saving_now") + number(&decision, "value_of_new_right");
            assert!(number(&decision, "saving_now") > 0.0 && gain >= number(&decision, "value_of_waiting") - 0.02, "{decision}");
        }
        assert_eq!([&value["verdict"], &penalty["refinancing"]["verdict"]], [&decision["verdict"]; 2]);
        if (version == 3 || version == 2 && years.is_none() && rate.is_none()) && decision["can_give_notice"] == true {
            assert_eq!(at(&value, "optimal_rule.triggers.0.rate_pct"), &decision["flip_rate_pct"]);
        }
    }

    #[test]
    fn a_better_offer_is_never_dearer(
        loan in real_loans(), country in prop::sample::select(&COUNTRIES[..]), (bp, fix, fees) in (250..550, 1..6, 300..3000),
        (cut, budget, savings) in (2..60, 0..4, 0..500),
    ) {
        let offer = |bp: i32, fees: i32, allowance: i32| json!({"rate_pct": f64::from(bp) / 100.0, "fixed_years": 5 * fix, "fees": fees, "allowance_pct": allowance});
        let offers = [offer(bp, fees, 0), offer(bp - cut, fees, 0), offer(bp, fees - 300, 0), offer(bp, fees, 5)];
        let answer = reply(&with(setting(country, 1, &loan), json!({"question": "compare", "offers": offers, "model": {"type": "random_walk"},
            "assumptions.switching_cost": 800, "borrower": {"yearly_budget": 4000 * budget, "savings_return_pct": f64::from(savings) / 100.0}})));
        prop_assume!(answer["error"]["code"] != "nothing_owed");
        for better in &items(&answer, "offers")[1..] {
            assert!(number(better, "present_cost") <= number(&answer["offers"][0], "present_cost"), "{answer}");
        }
    }

    #[test]
    fn a_right_to_leave_never_makes_an_offer_dearer(country in prop::sample::select(&COUNTRIES[..]), bp in 250..550, fix in 1..6) {
        let offers = json!([{"rate_pct": f64::from(bp) / 100.0, "fixed_years": 5 * fix}, {"rate_pct": 4, "fixed_years": 20}]);
        let request = with(setting(country, 1, &base("")["loan"]), json!({"question": "compare", "offers": offers, "assumptions.switching_cost": 800}));
        let [with_right, without] = [json!(null), json!({"type": "callable", "lockout_months": 480})].map(|right| ask(&with(request.clone(), json!({"right": right}))));
        for figure in ["0.present_cost", "0.expected_cost", "0.bad_case_cost", "1.present_cost", "1.expected_cost", "1.bad_case_cost"] {
            assert!(number(&with_right["offers"], figure) <= number(&without["offers"], figure), "{figure}: {with_right} against {without}");
        }
    }

    #[test]
    fn a_lower_penalty_never_lowers_the_value(loan in real_loans(), country in prop::sample::select(&COUNTRIES[..]), pct in 0.1..3.0) {
        let value = |penalty: Value| {
            let request = with(setting(country, 2, &loan), json!({"question": "value", "right": {"type": "callable", "penalty": penalty}, "simulation.paths": 100}));
            number(&ask(&request), "optimal_rule.value")
        };
        let rising = [
            json!({"type": "none"}),
            json!({"type": "yield_maintenance", "cap_pct": pct}),
            json!({"type": "fixed", "pct": pct}),
            json!({"type": "fixed", "pct": pct + 0.2}),
        ];
        let values = rising.map(value);
        assert!(values.is_sorted_by(|more, less| more >= less), "{values:?}");
        assert!(country == "dk" || value(json!({"type": country})) <= values[0]);
    }
}
