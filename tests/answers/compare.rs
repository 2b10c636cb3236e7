use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

fn compare(offers: Value, changes: Value) -> Value {
    ask(&with(with(base("compare"), json!({"offers": offers})), changes))
}

/// The interest and the final balance of a plain annuity.
fn plain(amount: f64, rate: f64, months: i32, instalment: f64) -> (f64, f64) {
    let loan = json!({"amount": amount, "rate_pct": rate, "paid_out": "2026-12-01", "fixed_years": f64::from(months) / 12.0, "repayment": {"type": "annuity", "instalment": instalment}});
    let answer = ask(&with(base("schedule"), json!({"loan": loan})));
    (number(&answer, "total_interest"), number(&answer, "balance_at_end"))
}

#[test]
fn equal_offers_tie() {
    let offer = json!({"rate_pct": 4, "fixed_years": 20, "fees": 500});
    let answer = compare(json!([offer, offer]), json!({}));
    assert_eq!(answer["offers"][0], answer["offers"][1]);
    assert_eq!(number(&answer, "offers.0.chance_cheapest_pct"), 50.0);
}

#[test]
fn at_zero_volatility_it_is_a_plain_schedule() {
    // With the second instalment the loan is paid off before the horizon.
    for instalment in [520.0, 800.0] {
        let still = json!({"instalment": instalment, "model": {"alpha": 0, "beta": 0, "sigma": 0}, "market.mortgage_rate_pct": 3, "market.refinancing_spread_pct": [[1, 0]]});
        let answer = compare(
            json!([{"rate_pct": 3.5, "fixed_years": 5, "fees": 1000}, {"rate_pct": 4, "fixed_years": 20}, {"rate_pct": 2.9, "fixed_years": 20}]),
            still,
        );
        let switched = |debt: f64, rate, months| {
            let (interest, balance) = plain(debt, rate, months, instalment);
            debt - 1e5 + interest + plain(balance, 3.0, 240 - months, instalment).0
        };
        let wanted = [switched(101_000.0, 3.5, 60), switched(1e5, 4.0, 126), plain(1e5, 2.9, 240, instalment).0];
        assert_eq!(items(&answer, "offers").len(), wanted.len());
        for (offer, wanted) in items(&answer, "offers").iter().zip(wanted) {
            assert_near(number(offer, "expected_cost"), wanted, 0.3);
            assert_near(number(offer, "bad_case_cost"), wanted, 0.3);
        }
        assert_eq!([&answer["cheapest"], &answer["safest"]], [2, 2]);
    }
}

#[test]
fn at_the_break_even_rate_both_schedules_cost_the_same() {
    let answer = compare(json!([{"rate_pct": 3.6, "fixed_years": 10}, {"rate_pct": 4, "fixed_years": 15}]), json!({}));
    let (interest, balance) = plain(1e5, 3.6, 120, 516.67);
    let follow_on = plain(balance, number(&answer, "offers.0.break_even_rate_pct"), 60, 516.67).0;
    assert_near(interest + follow_on, plain(1e5, 4.0, 180, 516.67).0, 0.5);
    assert!(at(&answer, "offers.1.break_even_rate_pct").is_null());
}

#[test]
fn the_bad_case_of_one_renewal_is_the_schedule_at_the_rates_quantile() {
    let changes = json!({"model": {"alpha": 0, "beta": 0, "sigma": 0.03}, "market.refinancing_spread_pct": [[1, 0]], "simulation.paths": 65_536});
    let answer = compare(json!([{"rate_pct": 3.6, "fixed_years": 10}, {"rate_pct": 4, "fixed_years": 15}]), changes);
    let (interest, balance) = plain(1e5, 3.6, 120, 516.67);
    let high_rate = 3.9 * (1.644854 * 0.03 * 120_f64.sqrt()).exp();
    assert_near(number(&answer, "offers.0.bad_case_cost"), interest + plain(balance, high_rate, 60, 516.67).0, 50.0);
    assert_near(number(&answer, "offers.1.bad_case_cost"), plain(1e5, 4.0, 180, 516.67).0, 0.3);
}

#[test]
fn the_right_lowers_the_cost_by_its_value_on_the_grid() {
    let offer = json!({"rate_pct": 4.2, "fixed_years": 20});
    let answer = compare(json!([offer, offer]), json!({"market.zero_curve_pct": [[1, 0]], "simulation.paths": 65_536}));
    let saved = plain(1e5, 4.2, 240, 516.67).0 - number(&answer, "offers.0.expected_cost");
    assert_near(saved, number(&answer, "offers.0.option_value"), 4.0 * number(&answer, "offers.0.std_error") + 0.5);
}

/// Offers above the market are soon replaced, and the dearer one sooner, which may happen to pay.
#[test]
fn a_lower_rate_is_cheaper_on_average_and_in_the_bad_case_even_if_both_are_soon_replaced() {
    for (country, dearer, cheaper) in [("fr", 4.81, 4.58), ("es", 5.13, 5.03), ("it", 5.06, 4.58), ("be", 4.72, 4.56)] {
        for (years, seed) in [(5, 1), (15, 2), (20, 3), (25, 4)] {
            let offers = [dearer, cheaper].map(|rate| json!({"rate_pct": rate, "fixed_years": years, "fees": 2500}));
            let changes = json!({"country": country, "loan.amount": 500_000, "model": {"type": "random_walk"}, "assumptions.switching_cost": 800,
                "borrower": {"yearly_budget": 8000, "savings_return_pct": 3}, "simulation": {"paths": 512, "seed": seed}});
            let answer = compare(json!(offers), changes);
            // Where both are replaced at once they differ by one month's interest, which is less than the paths can tell.
            let noise = number(&answer, "offers.0.std_error");
            for figure in ["present_cost", "bad_case_present_cost", "expected_cost", "bad_case_cost"] {
                let lead = number(&answer["offers"][0], figure) - number(&answer["offers"][1], figure);
                assert!(lead > 0.0 || lead > -noise && answer["verdict"]["is_close"] == true, "{figure} in {answer}");
            }
        }
    }
}

/// A switch that barely pays by the rule must not lose here.
#[test]
fn no_offer_costs_more_than_keeping_it_to_the_end() {
    for bp in (390..430).step_by(2) {
        let offer = json!({"rate_pct": f64::from(bp) / 100.0, "fixed_years": 20});
        let still = json!({"country": "it", "model": {"type": "random_walk", "volatility_pct": 0}, "market.zero_curve_pct": [[1, 0]],
            "assumptions.switching_cost": 3000, "simulation.paths": 100});
        let kept = plain(1e5, f64::from(bp) / 100.0, 240, 516.67).0;
        let answer = compare(json!([offer, offer]), still);
        for figure in ["offers.0.expected_cost", "offers.0.bad_case_cost"] {
            // The schedule rounds each month to cents.
            assert!(number(&answer, figure) < kept + 0.5, "{figure}: {answer} against {kept}");
        }
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn chances_add_up_and_order_does_not_matter(offers in prop::collection::vec((0..700, 1..41, 0..3000), 2..5)) {
        let mut offers: Vec<Value> = offers.iter().map(|&(bp, years, fees)| json!({"rate_pct": f64::from(bp) / 100.0, "fixed_years": years, "fees": fees})).collect();
        let answer = compare(json!(offers), json!({"simulation.paths": 1000}));
        assert_near(items(&answer, "offers").iter().map(|offer| number(offer, "chance_cheapest_pct")).sum(), 100.0, 0.001);
        offers.reverse();
        assert_eq!(items(&compare(json!(offers), json!({"simulation.paths": 1000})), "offers").last(), items(&answer, "offers").first());
    }
}

#[test]
fn a_lead_is_a_close_call_by_the_longer_fix_whichever_offer_has_it() {
    let mut close_calls = [0, 0];
    for step in 0..30 {
        let offers = json!([{"rate_pct": 3.7, "fixed_years": 10}, {"rate_pct": 3.7 + 0.02 * f64::from(step), "fixed_years": 20}]);
        let answer =
            compare(offers, json!({"version": 3, "model": {"type": "random_walk"}, "simulation": {"paths": 512}}));
        let lead = number(&answer, "verdict.amount");
        assert_eq!(answer["verdict"]["is_close"], lead < 10.0 * 240.0, "{lead}");
        close_calls[number(&answer, "cheapest") as usize] += usize::from((10.0 * 120.0..10.0 * 240.0).contains(&lead));
    }
    assert!(close_calls.iter().all(|&count| count > 0), "{close_calls:?}");
}
