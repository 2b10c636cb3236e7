//! Each country's own market, and what old data does to a verdict.

use serde_json::{Value, json};

use crate::support::*;

const WITHOUT_RATE: [&str; 3] = ["dk", "se", "other"];

fn request(question: &str, country: &str, changes: Value) -> Value {
    let request = json!({
        "version": 3, "question": question, "as_of": "2026-12-24", "country": country,
        "loan": {"amount": 250_000, "rate_pct": 5.5, "paid_out": "2014-11-15", "fixed_years": 25,
                 "repayment": {"type": "annuity", "term_years": 30}},
    });
    with(request, changes)
}

fn market(country: &str, changes: Value) -> Value {
    ask(&request("value", country, with(changes, json!({"simulation": {"paths": 128}}))))["market"].take()
}

fn verdict(country: &str, changes: Value) -> Value {
    ask(&request("decide", country, changes))["verdict"].take()
}

#[test]
fn each_euro_country_starts_from_its_own_average() {
    // The ECB's effective rates of August 2026.
    for (country, effective) in
        [("at", 3.61), ("be", 3.7), ("es", 3.04), ("fr", 3.2), ("it", 3.55), ("lu", 3.59), ("pt", 3.0)]
    {
        let own = market(country, json!({}));
        let nominal = 1200.0 * ((1.0_f64 + effective / 100.0).powf(1.0 / 12.0) - 1.0);
        assert_near(number(&own, "published_rate_pct"), nominal, 0.005);
        assert_eq!([&own["published_month"], &own["source"], &own["rate_basis"]], ["2026-08", "ECB", "estimate"]);
        assert_eq!((&own["stands_in"], &own["stated_volatility_pct"]), (&json!(false), &json!(0.6)));
        assert_eq!(market(country, json!({"version": 2}))["mortgage_rate_pct"], 3.84);
    }
}

#[test]
fn an_estimate_knows_no_yields_after_its_day() {
    assert_eq!(market("de", json!({}))["rate_date"], "2026-10-31");
    let earlier = market("de", json!({"as_of": "2026-10-20"}));
    assert_eq!(earlier["rate_date"], "2026-09-30");
    assert_eq!(market("de", json!({"as_of": "2026-09-20"}))["rate_basis"], "published");
}

#[test]
fn twenty_years_cost_more_than_fifteen_and_five_the_same_as_ten() {
    let quote = |years| number(&ask(&request("decide", "de", json!({"offer.fixed_years": years}))), "offer_rate_pct");
    let [five, ten, fifteen, twenty] = [5, 10, 15, 20].map(quote);
    assert_eq!(five, ten);
    assert!((0.21..=0.27).contains(&(fifteen - ten)) && (0.30..=0.42).contains(&(twenty - ten)));
}

#[test]
fn no_verdict_is_passed_on_a_german_rate() {
    for country in WITHOUT_RATE {
        for question in ["value", "decide", "robustness", "follow_on", "allowance", "contract_types", "duration"] {
            let refusal = reply(&request(question, country, json!({})))["error"].take();
            assert_eq!(
                [&refusal["code"], &refusal["field"]],
                ["no_market_rate", "market.mortgage_rate_pct"],
                "{question}"
            );
        }
        let bill =
            ask(&request("penalty", country, json!({"reason": "refinancing", "penalty": {"type": "fixed", "pct": 1}})));
        assert!(bill["amount"].is_number() && bill["refinancing"].is_null());
        assert_eq!(market(country, json!({"version": 2}))["stands_in"], true);
    }
}

#[test]
fn an_offer_serves_as_the_market_rate_where_there_is_none() {
    for country in WITHOUT_RATE {
        let offer = json!({"offer": {"rate_pct": 3.1, "fixed_years": 10}});
        assert_eq!(market(country, offer.clone())["rate_basis"], "offer");
        let typed = with(offer.clone(), json!({"market.mortgage_rate_pct": 3.1}));
        assert_eq!(verdict(country, offer), verdict(country, typed));
    }
}

#[test]
fn data_is_stale_from_its_fifth_month_until_a_rate_is_given() {
    for (as_of, age, is_stale) in [("2027-01-31", 4, false), ("2027-02-01", 5, true), ("2028-12-24", 27, true)] {
        let own = market("de", json!({"as_of": as_of}));
        assert_eq!((&own["age_months"], &own["is_stale"]), (&json!(age), &json!(is_stale)));
        for question in ["decide", "follow_on", "penalty", "robustness"] {
            assert_eq!(ask(&request(question, "de", json!({"as_of": as_of})))["is_stale"], is_stale, "{question}");
        }
        assert_eq!(market("de", json!({"as_of": as_of, "market.mortgage_rate_pct": 4}))["is_stale"], false);
    }
}

#[test]
fn a_stale_rate_orders_nothing_and_keeps_only_a_rule_that_holds_at_any_rate() {
    for country in COUNTRIES.iter().filter(|country| !WITHOUT_RATE.contains(country)) {
        for rate_pct in [3.0, 4.5, 9.0] {
            let late = json!({"as_of": "2028-12-24", "loan.rate_pct": rate_pct});
            let decision = ask(&request("decide", country, late));
            let verdict = &decision["verdict"];
            assert_eq!([&verdict["kind"], &verdict["next_step"]["kind"]], ["check_rate", "get_offers"], "{country}");
            assert_eq!(verdict["amount"], 0.0);
            let penalty_follows_market = ["nl", "es", "lu"].contains(country);
            assert_eq!(decision["flip_rate_pct"].is_null(), penalty_follows_market, "{country}");
            for market in [2, 6].into_iter().filter(|_| !penalty_follows_market && rate_pct == 9.0) {
                let changes =
                    json!({"as_of": "2028-12-24", "loan.rate_pct": rate_pct, "market.mortgage_rate_pct": market});
                let current = ask(&request("decide", country, changes));
                assert_near(number(&decision, "flip_rate_pct"), number(&current, "flip_rate_pct"), 0.25);
            }
        }
    }
}

#[test]
fn a_current_rate_or_an_offer_brings_the_verdict_back() {
    let late = |changes| verdict("de", with(changes, json!({"as_of": "2028-12-24"})))["kind"].take();
    assert_eq!(late(json!({"market": {"mortgage_rate_pct": 3.5}})), "get_offers");
    assert_eq!(late(json!({"offer": {"rate_pct": 3.5}})), "give_notice");
    assert_eq!(late(json!({"version": 2})), "get_offers");
}

#[test]
fn deadlines_do_not_wait_for_a_rate() {
    let late = |key: &str, value: &str| verdict("de", json!({"as_of": "2028-12-24", key: value}))["kind"].take();
    assert_eq!(late("loan.notice_received", "2028-11-02"), "notice_given");
    assert_eq!(late("loan.paid_out", "2004-02-15"), "arrange_follow_on");
}

#[test]
fn a_book_says_which_rows_are_stale_or_have_no_rate() {
    let rows = ["de", "fr", "se"].map(|country| format!("{country},250000,5.5,2014-11,25,2\n")).concat();
    let text = format!("country,amount,rate_pct,paid_out,fixed_years,initial_pct\n{rows}");
    let book = ask(&json!({"version": 3, "question": "book", "as_of": "2027-01-15", "text": text}));
    let [de, fr, se] = items(&book, "entries") else { panic!("{book}") };
    assert_eq!([&de["is_stale"], &fr["is_stale"]], [false, true]);
    assert_eq!([&de["verdict"]["kind"], &fr["verdict"]["kind"]], ["get_offers", "check_rate"]);
    assert_eq!(se["error"]["code"], "book_no_rate");
}

#[test]
fn a_french_offer_turns_on_what_the_switch_costs() {
    let decide = |changes| {
        let loan = json!({"amount": 230_000, "rate_pct": 4.2, "paid_out": "2023-12", "fixed_years": 25,
                          "repayment": {"type": "annuity", "term_years": 25}});
        ask(&with(request("decide", "fr", json!({"loan": loan, "offer.rate_pct": 3.25})), changes))
    };
    let [usual, own_bank] = [json!({}), json!({"reason": "refinancing_same_lender"})].map(decide);
    assert_eq!(usual["by_right"]["costs"], 4600.0);
    assert!(number(&usual, "saving_now") > 8000.0 && number(&usual, "flip_rate_pct") < 3.25);
    assert_eq!([&usual["action"], &own_bank["action"]], ["wait", "give_notice"]);
}

fn young_loan(country: &str, rate_pct: f64, fixed_years: i32, changes: Value) -> Value {
    let loan = json!({"amount": 200_000, "rate_pct": rate_pct, "paid_out": "2023-10-15", "fixed_years": fixed_years,
                      "repayment": {"type": "annuity", "term_years": 30}});
    ask(&with(request("decide", country, json!({"loan": loan})), changes))
}

#[test]
fn a_loss_near_its_cap_is_no_more_reason_to_wait_than_the_cap_itself() {
    // Spain's cap falls after ten years, which a fix of ten years does not see.
    let caps = [
        ("es", 10, json!({"type": "fixed", "pct": 2})),
        ("lu", 30, json!({"type": "months_of_interest", "months": 6})),
    ];
    for (country, years, cap) in caps {
        for rate_pct in (0..10).map(|step| 3.3 + 0.15 * f64::from(step)) {
            let decide = |changes| young_loan(country, rate_pct, years, changes);
            let [own, capped] = [json!({}), json!({"penalty": cap})].map(decide);
            let [flip, flip_at_cap] = [&own, &capped].map(|answer| number(answer, "flip_rate_pct"));
            // A loss just at its cap falls under it as the fix runs down, which is worth a little waiting.
            assert!((flip_at_cap - 0.1..rate_pct).contains(&flip), "{country} at {rate_pct}: {flip}, {flip_at_cap}");
            if rate_pct > 4.6 {
                assert_near(flip, flip_at_cap, 0.01);
            }
            let action = &decide(json!({"offer": {"rate_pct": rate_pct - 1.3}}))["action"];
            assert_eq!(action, "give_notice", "{country} at {rate_pct}");
        }
    }
}

#[test]
fn a_swedish_penalty_may_be_nil_until_the_swap_rates_are_known() {
    let changes = json!({"loan.paid_out": "2025-11-15", "loan.fixed_years": 5, "market.mortgage_rate_pct": 3.3});
    let guessed = ask(&request("penalty", "se", changes.clone()));
    assert!(guessed["low"] == 0.0 && number(&guessed, "amount") > 0.0, "{guessed}");
    assert!(number(&guessed, "high") > number(&guessed, "amount"), "{guessed}");
    let cheap = ask(&with(request("penalty", "se", changes.clone()), json!({"loan.rate_pct": 2})));
    assert!(cheap["amount"] == 0.0 && number(&cheap, "high") > 0.0, "{cheap}");
    let swaps = json!({"penalty": {"swap_then_pct": 3, "swap_now_pct": 2.5}});
    let known = ask(&request("penalty", "se", with(changes, swaps)));
    assert!(number(&known, "low") > 0.0, "{known}");
}

#[test]
fn a_follow_on_loans_range_counts_the_age_of_a_stale_rate() {
    let follow_on = |changes| {
        let late = json!({"as_of": "2028-12-25", "loan.paid_out": "2019-09-15", "loan.fixed_years": 10});
        ask(&with(request("follow_on", "de", late), changes))
    };
    let width = |answer: &Value| {
        number(&answer["waiting"], "bad_case_rate_pct") - number(&answer["waiting"], "good_case_rate_pct")
    };
    let [stale, typed] = [json!({}), json!({"market.mortgage_rate_pct": 3.98})].map(follow_on);
    // A walk spreads with the root of time, and the estimate is of 26 months ago.
    let ahead = number(&stale, "months_ahead");
    assert_near(width(&stale) / width(&typed), ((ahead + 25.8) / ahead).sqrt(), 0.01);
    assert_near(width(&follow_on(json!({"offer.rate_pct": 4}))), width(&typed), 0.01);

    assert_eq!(stale["verdict"]["kind"], "wait_for_fix_end");
    assert_eq!(follow_on(json!({"most_per_month": 2500}))["verdict"]["kind"], "check_rate");
}
