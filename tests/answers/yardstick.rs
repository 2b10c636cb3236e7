//! One quote and one yardstick: what must hold between answers once a borrower holds an offer.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

fn loan(bp: i32, paid_out: &str, fixed_years: i32) -> Value {
    json!({"amount": 300_000, "rate_pct": pct(bp), "paid_out": paid_out, "fixed_years": fixed_years,
        "repayment": {"type": "annuity", "term_years": 30}})
}

fn pct(bp: i32) -> f64 {
    f64::from(bp) / 100.0
}

fn days(years: std::ops::RangeInclusive<i32>) -> impl Strategy<Value = String> {
    (years, 1..13, 1..29).prop_map(|(year, month, day)| format!("{year}-{month:02}-{day:02}"))
}

fn request(question: &str, changes: Value) -> Value {
    let request = json!({"version": 2, "question": question, "as_of": "2026-12-24", "market": base("")["market"]});
    with(request, changes)
}

fn decide(changes: Value) -> Value {
    ask(&request("decide", changes))
}

fn compare(offers: Value, changes: Value) -> Value {
    let own = json!({"loan": loan(400, "2026-12-24", 10), "offers": offers, "simulation.paths": 256});
    ask(&with(request("compare", own), changes))
}

fn switches(decision: &Value) -> bool {
    decision["action"] == "give_notice" || decision["action"] == "secure_offer"
}

#[track_caller]
fn assert_alike(one: &Value, other: &Value, path: &str, share: f64, least: f64) {
    let [one, other] = [one, other].map(|answer| number(answer, path));
    assert!((one - other).abs() <= least + share * one.abs().max(other.abs()), "{path}: {one} against {other}");
}

/// Rates that stay at 3.9 % for every term, with nothing discounted. EUR 100,000 at 4.8 % has 60 months left after notice.
fn still(changes: Value) -> Value {
    let own = json!({"as_of": "2026-12-01", "model": {"type": "random_walk", "volatility_pct": 0}, "assumptions.default_pct": 0,
        "market.zero_curve_pct": [[1, 0]], "market.refinancing_spread_pct": [[1, 0]], "offer.rate_pct": 3.6,
        "loan": {"amount": 100_000, "rate_pct": 4.8, "paid_out": "2012-06-01", "fixed_years": 20, "repayment": {"type": "interest_only"}}});
    ask(&with(request("decide", own), changes))
}

/// What is owed at 3.6 % after each month, with the old loan's payments.
fn new_balances(debt: f64) -> Vec<f64> {
    std::iter::successors(Some(debt), |debt| Some(debt * 1.003 - 400.0)).take(61).collect()
}

#[test]
fn costs_are_earned_back_and_bear_interest_where_they_are_lent() {
    let paid = still(json!({"assumptions.switching_cost": 1000}));
    assert_near(number(&paid, "saving_now"), 1e5 - new_balances(1e5)[60] - 1000.0, 0.011);
    assert_eq!(
        at(&paid, "by_right.payback_months"),
        new_balances(1e5).iter().position(|&debt| debt <= 99_000.0).unwrap()
    );
    let lent = still(json!({"assumptions.switching_cost": 1000, "assumptions.costs_financed": true}));
    assert_near(number(&lent, "saving_now"), 1e5 - new_balances(101_000.0)[60], 0.011);
    assert_eq!(
        at(&lent, "by_right.payback_months"),
        new_balances(101_000.0).iter().position(|&debt| debt <= 1e5).unwrap()
    );
}

#[test]
fn tax_relief_takes_its_share_of_interest_and_where_the_law_allows_of_costs() {
    let saved = 1e5 - new_balances(1e5)[60];
    let with_tax = |country: &str| {
        let right = json!({"type": "callable", "notice_months": 6});
        number(
            &still(
                json!({"assumptions.switching_cost": 1000, "borrower.tax_relief_pct": 40, "country": country, "right": right}),
            ),
            "saving_now",
        )
    };
    assert_near(with_tax("de"), 0.6 * (saved - 1000.0), 0.011);
    assert_near(with_tax("nl"), 0.6 * (saved - 1000.0), 0.011);
    assert_near(with_tax("fr"), 0.6 * saved - 1000.0, 0.011);
}

#[test]
fn the_dutch_deduct_no_interest_on_what_they_borrow_for_a_switch() {
    let saving = |country: &str| {
        let own = json!({"assumptions.switching_cost": 1000, "assumptions.costs_financed": true, "borrower.tax_relief_pct": 40,
            "country": country, "right": {"type": "callable", "notice_months": 6}});
        number(&still(own), "saving_now")
    };
    let interest = interest_on(101_000.0, 400.0, [3.6; 60]);
    let wanted = |deducted: f64| 0.6 * 24_000.0 - interest * (1.0 - 0.4 * deducted) - 0.6 * 1000.0;
    assert_near(saving("de"), wanted(1.0), 0.011);
    assert_near(saving("nl"), wanted(100.0 / 101.0), 0.011);
}

#[test]
fn waiting_that_barely_beats_a_forward_offer_is_a_close_call() {
    let verdict_of = |paid_out: &str| {
        let answer = decide(
            json!({"version": 3, "loan": loan(520, paid_out, 20), "offer": {"rate_pct": 3.2, "fixed_years": 10}}),
        );
        let signing = number(&answer, "saving_now") + number(&answer, "value_of_new_right");
        assert_eq!(at(&answer, "verdict.kind"), "switch_later");
        (number(&answer, "value_of_waiting") - signing, at(&answer, "verdict.is_close") == true)
    };
    let [(near, is_close), (far, is_far_close)] = ["2017-01-24", "2018-06-24"].map(verdict_of);
    assert!(near < 250.0 && is_close && far > 250.0 && !is_far_close, "{near}, {far}");
}

#[test]
fn the_follow_on_loan_names_a_switch_that_pays_before_it() {
    for (country, loan, kind) in [
        ("de", loan(550, "2014-05-01", 17), "get_offers"),
        ("de", loan(600, "2018-01-01", 15), "switch_later"),
        ("us", loan(900, "2024-01-01", 7), "get_offers"),
    ] {
        let own = json!({"version": 3, "country": country, "loan": loan});
        let first = ask(&request("follow_on", own.clone()))["switch_first"].take();
        assert_eq!((&first["kind"], &first), (&json!(kind), &decide(own)["verdict"]));
    }
    for idle in [loan(200, "2014-05-01", 17), loan(900, "2036-05-01", 17)] {
        assert!(ask(&request("follow_on", json!({"loan": idle})))["switch_first"].is_null());
    }
}

#[test]
fn a_comparison_names_the_plans_for_the_old_loan_that_it_leaves_out() {
    let offers = json!([{"rate_pct": 4, "fixed_years": 10}, {"rate_pct": 4.2, "fixed_years": 15}]);
    let past = json!({"date": "2025-06-01", "amount": 5000});
    let with_plans = |extras: Value, changes: Value| {
        let own =
            json!({"loan.paid_out": "2020-01-01", "loan.extra_repayments": extras, "loan.instalment_changes": changes});
        compare(offers.clone(), own)
    };
    let planned = with_plans(
        json!([past, {"date": "2026-12-28", "amount": 9000}]),
        json!([{"date": "2028-01-01", "instalment": 2500}]),
    );
    assert_eq!(planned["ignored"], json!(["loan.extra_repayments.1", "loan.instalment_changes.0"]));
    assert_eq!(planned["offers"], with_plans(json!([past]), json!([]))["offers"]);
}

#[test]
fn a_short_american_fix_is_not_taken_for_the_whole_term() {
    let payment = |years: i32| {
        let own = json!({"country": "us", "loan": loan(760, "2023-11-01", 30), "offer": {"rate_pct": 7.2, "fixed_years": years}});
        decide(own)["instalment_over_new_term"].as_f64()
    };
    assert!(payment(5).is_none() && payment(15) > payment(30) && payment(30).is_some());
}

#[test]
fn moving_ends_the_saving_and_the_right() {
    let (answer, staying) =
        (still(json!({"assumptions.switching_cost": 0, "assumptions.moving_pct": 20})), 0.8_f64.powf(1.0 / 12.0));
    let saved = new_balances(1e5).into_iter().map(|debt| 1e5 - debt).collect::<Vec<_>>();
    let wanted: f64 = (1..=60).map(|month| (saved[month] - saved[month - 1]) * staying.powi(5 + month as i32)).sum();
    assert_near(number(&answer, "saving_now"), wanted, 0.011);
    let value = |moving: f64| {
        let changes =
            json!({"loan": loan(410, "2021-12-01", 15), "assumptions.moving_pct": moving, "simulation.paths": 100});
        number(&ask(&request("value", changes)), "optimal_rule.value")
    };
    // The right is used after five to nine years, and its saving comes in until the tenth.
    assert!((0.96_f64.powi(10)..0.96_f64.powi(5)).contains(&(value(4.0) / value(0.0))));
}

#[test]
fn a_new_german_loans_own_right_counts_from_version_3() {
    let new_right = |version: i32, years: i32| {
        let changes = json!({"version": version, "loan": loan(540, "2012-06-24", 20), "offer": {"rate_pct": 3.9, "fixed_years": years}});
        number(&decide(changes), "value_of_new_right")
    };
    assert_eq!([new_right(2, 15), new_right(3, 10)], [0.0; 2]);
    let switch = decide(json!({"loan": loan(540, "2012-06-24", 20)}));
    let fresh = json!({"amount": switch["amount"], "rate_pct": 3.9, "paid_out": "2026-12-24", "fixed_years": 15,
        "repayment": {"type": "annuity", "instalment": 1684.59}});
    let own =
        ask(&request("value", json!({"loan": fresh, "assumptions.switching_cost": 600, "simulation.paths": 100})));
    assert_near(new_right(3, 15), number(&own, "optimal_rule.value") / 1.03_f64.sqrt(), 0.01 * new_right(3, 15));
}

#[test]
fn new_offers_show_the_margin_from_version_3() {
    let offers = json!([{"rate_pct": 4.3, "fixed_years": 10}, {"rate_pct": 4.2, "fixed_years": 15, "disagio_pct": 3}]);
    let margin = |changes| number(&compare(offers.clone(), changes), "margin_pct");
    assert_eq!(
        [margin(json!({})), margin(json!({"version": 3})), margin(json!({"version": 3, "assumptions.margin_pct": 0}))],
        [0.0, 0.4, 0.0]
    );
    // The fix ends in 26 months, of which 20 bear the surcharge.
    let follow_on =
        ask(&request("follow_on", json!({"version": 3, "loan": loan(150, "2019-02-24", 10), "offer.rate_pct": 4.55})));
    assert_eq!([&follow_on["margin_pct"], at(&follow_on, "waiting.middle_rate_pct")], [0.3, 4.2]);
}

#[test]
fn danish_bonds_are_bought_back_at_their_price() {
    let danish = json!({"country": "dk", "loan": loan(100, "2021-01-15", 30), "penalty": {"bond_price_pct": 72}});
    let spare = ask(&with(request("spare_money", danish), json!({"amount": 72_000, "savings_return_pct": 2.5})));
    assert_eq!([at(&spare, "repayments.0.amount"), &spare["penalty"]], [100_000.0, -28_000.0]);
}

#[test]
fn an_offer_under_the_average_is_no_reason_to_give_up_a_cheaper_loan() {
    for (country, years) in COUNTRIES.iter().copied().flat_map(|country| [(country, 5), (country, 15)]) {
        let changes = json!({"version": 3, "country": country, "loan": loan(247, "2015-08-24", 20), "offer": {"rate_pct": 3.4, "fixed_years": years}});
        let answer = decide(changes);
        assert!(!switches(&answer) && answer["agreement_pays"] == false, "{country}: {answer}");
    }
}

#[test]
fn under_tax_relief_the_lower_rate_still_wins() {
    for (country, tax) in [("nl", 37), ("de", 45), ("it", 60)] {
        let owner = json!({"version": 3, "country": country, "borrower.tax_relief_pct": tax, "loan.repayment": {"type": "interest_only"}});
        let offers = json!([{"rate_pct": 3.3, "fixed_years": 10}, {"rate_pct": 3, "fixed_years": 10, "fees": 500}, {"rate_pct": 3, "fixed_years": 10}]);
        let answer = compare(offers, owner.clone());
        assert_eq!(answer["cheapest"], 2, "{country}");
        let saving = |rate: f64| {
            let long = json!({"loan": loan(500, "2016-06-30", 30), "offer": {"rate_pct": rate, "fixed_years": 30}});
            number(&ask(&with(request("decide", long), owner.clone())), "saving_now")
        };
        assert!([4.5, 4.0, 2.5, 1.0].map(saving).is_sorted(), "{country}");
    }
}

#[test]
fn money_that_no_offer_can_use_changes_nothing() {
    let offers =
        json!([{"rate_pct": 3.9, "fixed_years": 10}, {"rate_pct": 3.9, "fixed_years": 15, "allowance_pct": 5}]);
    let [much, more] = [3e5, 6e5]
        .map(|budget| compare(offers.clone(), json!({"borrower": {"yearly_budget": budget, "savings_return_pct": 2}})));
    assert_eq!(much["verdict"], more["verdict"]);
}

#[test]
fn the_order_of_a_packages_parts_changes_nothing() {
    let parts = [2.5, 4.2].map(|rate| json!({"rate_pct": rate, "fixed_years": 10, "amount": 150_000}));
    let [one, other] = [[0, 1], [1, 0]].map(|order| {
        compare(
            json!([{"parts": order.map(|index| &parts[index])}, {"rate_pct": 4.5, "fixed_years": 20}]),
            json!({"version": 3}),
        )
    });
    assert_eq!([&one["verdict"], &one["margin_pct"]], [&other["verdict"], &json!(0.3)]);
}

#[test]
fn signing_ahead_costs_the_same_against_waiting_in_both_figures() {
    let answer =
        ask(&request("follow_on", json!({"version": 3, "loan": loan(200, "2018-06-30", 10), "most_per_month": 1500})));
    let [signing, waiting] = ["sign_now", "wait"].map(|way| number(&answer["strategies"][way], "present_cost"));
    assert_near(number(&answer, "forward.present_cost"), signing - waiting, 5.0);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_month_more_or_less_of_fix_hardly_moves_the_flip_rate(
        country in prop::sample::select(&["de", "de", "it", "fr", "be"][..]), (bp, day, offer) in (500..570, days(2008..=2012), 350..450), version in 2..4,
    ) {
        let own = json!({"version": version, "country": country, "loan": loan(bp, &day, 25), "offer.rate_pct": pct(offer)});
        let same = decide(own.clone());
        for step in [-1.0, 1.0] {
            let other = decide(with(own.clone(), json!({"offer.fixed_years": (number(&same, "term_months") + step) / 12.0})));
            assert_alike(&same, &other, "flip_rate_pct", 0.0, 0.02);
        }
    }

    #[test]
    fn with_an_offer_in_hand_the_national_average_does_not_matter(
        (bp, day, offer, fix) in (200..550, days(2012..=2018), 340..440, 1..4),
    ) {
        let own = json!({"loan": loan(bp, &day, 20), "offer": {"rate_pct": pct(offer), "fixed_years": 5 * fix}});
        let [low, high] = [3.5, 4.2].map(|level| ask(&with(request("decide", own.clone()), json!({"market.mortgage_rate_pct": level}))));
        for figure in ["saving_now", "value_of_waiting"] {
            assert_alike(&low, &high, figure, 0.001, 2.0);
        }
    }

    #[test]
    fn the_first_day_of_notice_turns_nothing_round((bp, fix, offer) in (400..540, 3..5, 340..430)) {
        let own = json!({"loan": loan(bp, "2017-01-15", 5 * fix), "offer.rate_pct": pct(offer)});
        let [before, after] = ["2027-01-14", "2027-01-16"].map(|day| decide(with(own.clone(), json!({"as_of": day}))));
        assert_alike(&before, &after, "value", 0.005, 20.0);
        assert_alike(&before, &after, "flip_rate_pct", 0.0, 0.05);
        assert!(switches(&after) == switches(&before) || after["is_near_flip"] == true);
    }

    #[test]
    fn nothing_saws_from_day_to_day((bp, day, country) in (430..500, days(2011..=2013), prop::sample::select(&["de", "de", "fr"][..]))) {
        let own = json!({"country": country, "loan": loan(bp, &day, 20), "offer": {"rate_pct": 3.8, "fixed_years": 10}});
        let answers: Vec<Value> = (1..=31).map(|day| decide(with(own.clone(), json!({"as_of": format!("2027-01-{day:02}")})))).collect();
        for pair in answers.windows(2) {
            assert_alike(&pair[0], &pair[1], "flip_rate_pct", 0.0, 0.01);
            assert_alike(&pair[0], &pair[1], "value", 0.003, 25.0);
        }
    }

    #[test]
    fn a_forward_loan_without_an_offer_bears_the_surcharge((bp, month) in (320..540, 1..13)) {
        let own = json!({"loan": loan(bp, &format!("2018-{month:02}-24"), 20), "market.refinancing_spread_pct": [[1, 0]]});
        let answer = decide(own);
        assert_near(number(&answer, "offer_rate_pct"), 3.9 + 0.0175 * f64::from(12 + month), 1e-4);
        assert!(!switches(&answer));
    }

    #[test]
    fn switching_is_advised_just_where_the_documented_sum_says(
        loan in real_loans(), country in prop::sample::select(&["dk", "dk", "be", "at", "it"][..]), price in prop::option::of(70..103),
    ) {
        let penalty = (country == "dk").then(|| json!({"bond_price_pct": price}));
        let answer = decide(json!({"country": country, "loan": loan, "penalty": penalty}));
        let lead = number(&answer, "saving_now") + number(&answer, "value_of_new_right") - number(&answer, "value_of_waiting");
        assert!(answer["let_run_out"] == true || if switches(&answer) { lead > -0.02 } else { lead < 0.02 }, "{answer}");
    }

    #[test]
    fn of_two_equal_fixes_the_clearly_higher_effective_rate_is_not_the_cheaper((bp, cut, version) in (370..420, 40..56, 2..4)) {
        let offers = json!([{"rate_pct": pct(bp), "fixed_years": 10}, {"rate_pct": pct(bp - cut), "fixed_years": 10, "disagio_pct": 5}]);
        let answer = compare(offers, json!({"version": version}));
        assert!(number(&answer, "offers.1.effective_rate_pct") - number(&answer, "offers.0.effective_rate_pct") > 0.1);
        assert_eq!([&answer["cheapest"], &answer["safest"]], [0, 0]);
    }

    #[test]
    fn a_hopeless_third_offer_changes_nothing_for_the_other_two((bp, fix, version) in (400..415, 2..4, 2..4)) {
        let offers = [(384, 10), (bp, 15), (520, 10 * fix)].map(|(bp, years)| json!({"rate_pct": pct(bp), "fixed_years": years}));
        let [two, three] = [&offers[..2], &offers].map(|offers| compare(json!(offers), json!({"version": version, "simulation.paths": 4096})));
        assert_eq!(at(&two, "offers.0.present_cost"), at(&three, "offers.0.present_cost"));
        // The paths differ, since they run for longer.
        assert_alike(&two, &three, "offers.1.present_cost", 0.0, 60.0);
    }

    #[test]
    fn without_discounting_the_present_cost_is_the_interest_and_fees((bp, fix, country) in (370..450, 3..6, prop::sample::select(&["de", "it", "fr"][..]))) {
        // The debt is paid within the fix, so both count the same payments.
        let offer = json!({"rate_pct": pct(bp), "fixed_years": 5 * fix});
        let changes = json!({"country": country, "instalment": 2400, "market.zero_curve_pct": [[1, 0]]});
        let answer = &compare(json!([offer, offer]), changes)["offers"][0];
        assert_near(number(answer, "present_cost"), number(answer, "expected_cost"), 0.011);
    }

    #[test]
    fn the_simulated_rule_signs_where_the_advice_does((limit, month, version) in (1180..1300, 4..10, 2..4)) {
        let ending = json!({"amount": 300_000, "rate_pct": 1.5, "paid_out": format!("2019-{month:02}-15"), "fixed_years": 10,
            "repayment": {"type": "annuity", "initial_pct": 2}});
        let own = json!({"version": version, "loan": ending, "most_per_month": limit, "model.volatility_pct": 0.0001, "simulation.paths": 100});
        let on = |month: i32| ask(&with(request("follow_on", own.clone()), json!({"as_of": format!("{}-{:02}-24", 2026 + month / 12, month % 12 + 1)})));
        let signs = (11..45).any(|month| on(month)["action"] == "sign_forward");
        assert_eq!(number(&on(11), "strategies.rule.chance_signing_early_pct") > 50.0, signs);
    }

    #[test]
    fn a_locked_part_does_not_make_spare_money_worse((locked, free, amount) in (430..460, 390..420, 10..21)) {
        let free = with(loan(free, "2023-10-15", 10), json!({"amount": 100_000}));
        let (own, allowance) = (json!({"amount": 1000 * amount, "savings_return_pct": 2}), json!({"penalty": {"type": "de", "allowance_pct": 5}}));
        let parts = json!({"parts": [loan(locked, "2023-10-15", 10), with(free.clone(), allowance.clone())]});
        let [both, alone] = [parts, with(allowance, json!({"loan": free}))].map(|loan| ask(&with(request("spare_money", own.clone()), loan)));
        assert_eq!([&both["action"], &both["advantage"], &both["repayments"]], [&alone["action"], &alone["advantage"], &alone["repayments"]]);
    }

    #[test]
    fn gains_are_counted_on_the_day_that_is_named((bp, fix) in (420..430, 2..4)) {
        let parts = [5, 10 * fix].map(|fix| with(loan(bp, "2023-10-15", fix), json!({"penalty": {"type": "de", "allowance_pct": 2}})));
        let answer = ask(&request("spare_money", json!({"parts": parts, "amount": 15_000, "savings_return_pct": 2})));
        assert_eq!(answer["until"], format!("{}-10-15", 2023 + 10 * fix));
        assert!(items(&answer, "parts").iter().all(|part| part["until"] == answer["until"]));
        assert_near(number(&answer, "saving_gains"), 15_000.0 * (1.02_f64.powf(f64::from(120 * fix - 39) / 12.0) - 1.0), 0.03);
    }
}
