use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

/// The paper's ten-year interest-only loan with 20 % a year, on a gently rising curve.
fn allowance(changes: Value) -> Value {
    let paper = json!({"as_of": "2027-01-01", "loan.paid_out": "2027-01-01", "loan.fixed_years": 10, "loan.repayment": {"type": "interest_only"},
        "right": {"type": "yearly_allowance", "pct": 20}, "model": {"type": "bdt", "volatility_pct": 22, "decay": 0.05},
        "market": {"mortgage_zero_curve_pct": [[0, 3.2], [10, 4.0]]}, "balance_cells": 40});
    ask(&with(with(base("allowance"), paper), changes))
}

fn annuity(mut changes: Value) -> Value {
    changes["loan.repayment"] = json!({"type": "annuity", "initial_pct": 3});
    allowance(changes)
}

#[test]
fn at_the_fair_rate_the_loan_is_worth_its_amount_less_the_commission() {
    for commission in [0.0, 1.0] {
        let fair = allowance(json!({"commission_pct": commission}))["fair_rate_pct"].clone();
        assert_near(number(&allowance(json!({"loan.rate_pct": fair})), "price_pct"), 100.0 - commission, 0.001);
    }
    let share = |commission| number(&allowance(json!({"commission_pct": commission})), "share_of_full_option_pct");
    assert!(share(1) > share(0) + 5.0, "the paper's footnote 5");
}

#[test]
fn the_plain_loans_fair_rate_is_the_curves_par_rate() {
    let discount = |month: i32| (1.032 + 0.008 * f64::from(month) / 120.0).powf(-f64::from(month) / 12.0);
    let par = 1200.0 * (1.0 - discount(120)) / (1..=120).map(discount).sum::<f64>();
    assert_near(number(&allowance(json!({})), "non_callable_rate_pct"), par, 1e-4);
}

#[test]
fn the_price_rises_with_the_number_of_steps() {
    for answer in [allowance(json!({})), annuity(json!({}))] {
        let prices: Vec<f64> =
            items(&answer, "price_by_steps").iter().map(|price| number(price, "price_pct")).collect();
        assert!(prices.is_sorted() && prices[0] < prices[7]);
        assert_eq!(prices[4], number(&answer, "price_pct"));
    }
}

#[test]
fn the_boundary_peaks_in_the_last_month_of_each_year() {
    for (changes, last_month) in [
        (json!({}), "-12-"),
        (json!({"as_of": "2027-06-15", "loan.paid_out": "2027-06-15"}), "-12-"),
        (json!({"as_of": "2027-06-15", "loan.paid_out": "2027-06-15", "right.year": "contract"}), "-05-"),
    ] {
        let answer = allowance(changes);
        let boundary = &items(&answer, "boundary")[1..50];
        let peaks: Vec<&[Value]> =
            boundary.windows(3).filter(|three| three[1]["date"].as_str().unwrap().contains(last_month)).collect();
        assert!(peaks.len() >= 3 && answer["year_ends"].as_str().unwrap().contains(last_month));
        assert!(
            peaks.iter().all(|three| number(&three[1], "rate_pct")
                > number(&three[0], "rate_pct").max(number(&three[2], "rate_pct")))
        );
    }
}

#[test]
fn the_advice_follows_the_rate() {
    let advice = |rate: f64, used: i32| {
        allowance(json!({"loan.paid_out": "2025-03-01", "as_of": "2027-02-10", "loan.rate_pct": rate, "right.pct": 10, "right.used": used}))["advice"].clone()
    };
    assert_eq!(
        [advice(7.0, 0), advice(4.15, 0), advice(2.0, 0), advice(7.0, 10_000)],
        ["now", "at_year_end", "not_this_year", "nothing_left"]
    );
}

#[test]
fn a_borrowers_own_limits_lower_the_value_and_cheap_savings_raise_it() {
    let value = |changes| number(&annuity(changes), "value");
    let usual = value(json!({}));
    assert_eq!(usual, number(&annuity(json!({})), "market_value"));
    assert_eq!(value(json!({"borrower.yearly_budget": 10_000})), value(json!({"right.pct": 10})));
    assert!(value(json!({"borrower.tax_relief_pct": 37})) < usual && value(json!({"right.used": 20_000})) < usual);
    assert!(value(json!({"borrower.savings_return_pct": 1})) > usual);
}

#[test]
fn without_volatility_the_value_is_the_interest_saved() {
    // Savings earn nothing, so every allowance is used at once: in months 1, 12 and 24.
    let changes = json!({"loan.fixed_years": 3, "right.pct": 10, "model.volatility_pct": 0, "market.mortgage_zero_curve_pct": [[1, 4]], "borrower.savings_return_pct": 0});
    assert_near(number(&allowance(changes.clone()), "value"), 35.0 * f64::from(35 + 24 + 12), 0.01);
    for after_extra in ["keep_instalment", "keep_term"] {
        let extras = ["2027-02-01", "2028-01-01", "2029-01-01"].map(|date| json!({"date": date, "amount": 10_000}));
        let loan = json!({"amount": 100_000, "rate_pct": 4.2, "paid_out": "2027-01-01", "fixed_years": 3, "repayment": {"type": "annuity", "initial_pct": 3}, "after_extra": after_extra});
        let interest = |extras| {
            number(
                &ask(&with(base("schedule"), json!({"loan": loan, "loan.extra_repayments": extras}))),
                "total_interest",
            )
        };
        let mut changes = changes.clone();
        changes["loan.after_extra"] = json!(after_extra);
        assert_near(number(&annuity(changes), "value"), interest(json!([])) - interest(json!(extras)), 0.2);
    }
}

#[test]
fn with_section_489_the_two_are_worth_less_than_their_sum() {
    for borrower in [json!({}), json!({"savings_return_pct": 2, "yearly_budget": 3000})] {
        let answer =
            annuity(json!({"loan.fixed_years": 20, "right.pct": 5, "right.with_de_489": true, "borrower": borrower}));
        let [allowance, notice, both] =
            ["allowance_alone", "notice_alone", "both"].map(|part| number(&answer["with_de_489"], part));
        assert!(both > allowance.max(notice) && both < 0.98 * (allowance + notice), "{allowance} {notice} {both}");
    }
}

#[test]
fn volatility_can_be_given_by_term_or_fitted_to_swaptions() {
    let fair = |model| allowance(json!({"model": model}));
    assert_eq!(
        fair(json!({"volatilities_pct": [[1, 40]]}))["fair_rate_pct"],
        fair(json!({"volatility_pct": 40, "decay": 0}))["fair_rate_pct"]
    );
    let quotes = [(1, 5, 26), (5, 5, 19)]
        .map(|(expiry, tenor, pct)| json!({"expiry_years": expiry, "tenor_years": tenor, "volatility_pct": pct}));
    let fitted = &fair(json!({"swaptions": quotes}))["model"];
    assert!(number(fitted, "swaption_error_pct") < 0.01 && number(fitted, "decay") > 0.03, "{fitted}");
    let falling = with(base("allowance"), json!({"model": null, "market.mortgage_zero_curve_pct": [[1, 4], [5, 0]]}));
    assert_eq!(reply(&falling)["error"]["field"], "market.mortgage_zero_curve_pct");
}

#[test]
fn extra_repayments_enter_the_schedule_and_lower_the_section_489_value() {
    let extra = json!({"loan.extra_repayments": [{"date": "2027-12-20", "amount": 10_000}]});
    let schedule = |after| {
        ask(&with(
            with(base("schedule"), extra.clone()),
            json!({"loan.after_extra": after, "loan.repayment": {"type": "annuity", "term_years": 15}}),
        ))
    };
    let (shorter, cheaper) = (schedule("keep_instalment"), schedule("keep_term"));
    assert_eq!(
        (number(&shorter, "rows.11.extra"), at(&shorter, "rows.12.payment")),
        (10_000.0, &shorter["instalment"])
    );
    assert!(items(&shorter, "rows").len() < 160 && items(&cheaper, "rows").len() == 180);
    let (left, growth) = (number(&cheaper, "rows.11.balance"), 1.0035_f64);
    assert_near(number(&cheaper, "rows.12.payment"), left * 0.0035 / (1.0 - growth.powi(-168)), 0.02);
    let value = |changes| number(&ask(&with(base("value"), changes)), "optimal_rule.value");
    assert!(value(json!({"loan.yearly_extra": 2000})) < value(extra.clone()) && value(extra) < value(json!({})));
}

#[test]
fn offers_that_differ_in_allowance_equal_their_schedules() {
    let offers = json!([{"rate_pct": 4, "fixed_years": 10}, {"rate_pct": 4, "fixed_years": 10, "allowance_pct": 3}]);
    let answer = ask(&with(
        base("compare"),
        json!({"offers": offers, "borrower": {"yearly_budget": 5000, "savings_return_pct": 1}}),
    ));
    let cost = |repaid: f64| {
        let loan = json!({"loan.rate_pct": 4, "loan.fixed_years": 10, "loan.repayment": {"type": "annuity", "instalment": 516.67}, "loan.yearly_extra": repaid});
        number(&ask(&with(base("schedule"), loan)), "total_interest")
            - (5000.0 - repaid) * ((1.01_f64.powi(10) - 1.0) / 0.01 - 10.0)
    };
    assert_near(number(&answer, "offers.0.expected_cost"), cost(0.0), 0.3);
    assert_near(number(&answer, "offers.1.expected_cost"), cost(3000.0), 0.3);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn more_allowance_is_never_worth_less(loan in loans(), pct in 0.5..40.0, keeps_term: bool) {
        let ask = |pct: f64| reply(&with(base("allowance"), json!({"loan": loan, "loan.after_extra": if keeps_term { "keep_term" } else { "keep_instalment" },
            "model": null, "right.pct": pct, "balance_cells": 30})));
        let (less, more) = (ask(pct), ask(1.5 * pct));
        prop_assume!(less["error"]["code"] != "fix_over");
        assert!(0.0 <= number(&less, "value") && number(&less, "value") <= 1.002 * number(&more, "value") + 1.0);
        let rates = [number(&less, "non_callable_rate_pct"), number(&less, "fair_rate_pct"), number(&less, "fully_callable_rate_pct") + 0.002];
        assert!(rates.is_sorted(), "{rates:?}");
    }
}
