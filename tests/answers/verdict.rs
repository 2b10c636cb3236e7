//! The verdict that the page words is the one that programs get.

use serde_json::{Value, json};

use crate::support::*;

pub fn request(question: &str, (rate_pct, paid_out, fixed_years): (f64, &str, i32), changes: Value) -> Value {
    let loan = json!({"amount": 300_000, "rate_pct": rate_pct, "paid_out": paid_out, "fixed_years": fixed_years,
        "repayment": {"type": "annuity", "initial_pct": 2}});
    with(
        json!({"version": 3, "question": question, "as_of": "2026-12-24", "loan": loan, "market": base("")["market"]}),
        changes,
    )
}

/// The verdict's kind, and its next step's kind and date.
pub fn gist(verdict: &Value) -> String {
    let words = ["kind", "next_step.kind", "next_step.date"].map(|path| at(verdict, path).as_str());
    words.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

#[test]
fn each_stage_of_a_loan_has_its_verdict_and_next_step() {
    for (wanted, loan, changes) in [
        ("not_yet check_rates 2036-12-02", (4.05, "2026-12-01", 15), json!({})),
        ("switch_later check_rates 2027-06-16", (5.4, "2017-06-15", 20), json!({})),
        ("secure_offer sign_offer 2026-12-24", (5.4, "2016-12-26", 20), json!({"offer.rate_pct": 3.9})),
        ("give_notice give_notice 2026-12-24", (5.4, "2012-06-15", 20), json!({"offer.rate_pct": 3.9})),
        ("get_offers get_offers 2026-12-24", (5.4, "2012-06-15", 20), json!({})),
        ("wait check_rates 2027-01-24", (4.3, "2016-06-15", 25), json!({})),
        ("no_saving check_rates 2027-01-24", (3.8, "2016-06-15", 25), json!({})),
        ("keep_to_fix_end check_rates 2030-06-15", (1.4, "2020-06-15", 15), json!({})),
        ("wait_for_fix_end get_offers 2029-03-15", (1.4, "2019-06-15", 10), json!({})),
        ("arrange_follow_on get_offers 2026-12-24", (1.4, "2017-02-01", 10), json!({})),
        ("fix_over get_offers 2026-12-24", (1.4, "2015-02-01", 10), json!({})),
        ("notice_given repay 2027-05-18", (5.4, "2012-06-15", 20), json!({"loan.notice_received": "2026-11-02"})),
    ] {
        let verdict = &ask(&request("decide", loan, changes.clone()))["verdict"];
        assert_eq!(gist(verdict), wanted);
        assert_eq!(&ask(&request("value", loan, with(changes, json!({"simulation.paths": 100}))))["verdict"], verdict);
    }
}

#[test]
fn the_first_trigger_is_the_same_in_the_weeks_before_the_right_opens_as_on_that_day() {
    for changes in [json!({}), json!({"offer.rate_pct": 3.5}), json!({"model.type": "exp_vasicek"})] {
        let trigger = |as_of: &str| {
            let changes = with(changes.clone(), json!({"as_of": as_of, "simulation.paths": 100}));
            number(&ask(&request("value", (4.8, "2017-01-31", 20), changes)), "optimal_rule.triggers.0.rate_pct")
        };
        let on_the_day = trigger("2027-02-01");
        for as_of in ["2026-12-30", "2026-12-31", "2027-01-01", "2027-01-02", "2027-01-15", "2027-01-30", "2027-01-31"]
        {
            assert_near(trigger(as_of), on_the_day, 0.02);
        }
    }
}

#[test]
fn a_dutch_borrower_is_told_the_day_on_which_the_allowance_returns() {
    let dutch = json!({"country": "nl", "offer.rate_pct": 3.4, "loan.extra_repayments": [{"date": "2026-03-01", "amount": 30_000}],
        "penalty.lender_rates_pct": [[5, 3.8], [7, 3.85], [10, 3.9]]});
    let dutch = request("decide", (4.9, "2023-11-10", 10), dutch);
    let one_off = ask(&with(dutch.clone(), json!({"assumptions.margin_pct": 0})))["verdict"].clone();
    assert_eq!(
        [gist(&one_off).as_str(), one_off["on"].as_str().unwrap()],
        ["switch_later sign_offer 2026-12-24", "2027-01-01"]
    );
    let answer = ask(&dutch);
    assert_eq!(answer["added_to_loan"], answer["by_right"]["penalty"]);
    assert_eq!(gist(&answer["verdict"]), "switch_later check_rates 2027-01-01");
    assert!(number(&answer, "verdict.amount") > number(&answer, "saving_now") + 1000.0);
}

#[test]
fn a_small_gain_is_a_close_call() {
    let verdict = |amount: i32| {
        let changes = json!({"loan.amount": amount, "offer.rate_pct": 3.5, "assumptions.switching_cost": 0});
        ask(&request("decide", (5.4, "2013-06-15", 15), changes))["verdict"].clone()
    };
    assert_eq!([&verdict(10_000)["kind"], &verdict(10_000)["is_close"]], [&json!("give_notice"), &json!(true)]);
    assert_eq!(verdict(300_000)["is_close"], false);
    let forward = |rate: f64| {
        let changes = json!({"offer.rate_pct": rate, "assumptions.margin_pct": 0});
        ask(&request("follow_on", (1.4, "2018-06-15", 10), changes))["verdict"].clone()
    };
    assert_eq!(
        [&forward(3.87)["kind"], &forward(3.87)["is_close"], &forward(3.5)["is_close"]],
        [&json!("sign_forward"), &json!(true), &json!(false)]
    );
}

#[test]
fn the_verdict_for_a_one_off_bargain_is_named_where_it_differs() {
    for (loan, offer, wanted) in
        [((3.7, "2015-06-15", 25), 3.2, "give_notice"), ((1.4, "2018-06-15", 10), 2.9, "sign_forward")]
    {
        let verdict = |margin: Option<f64>| {
            ask(&request("decide", loan, json!({"offer.rate_pct": offer, "assumptions.margin_pct": margin})))["verdict"]
                .clone()
        };
        assert_eq!([&verdict(None)["if_bargain"], &verdict(Some(0.0))["kind"]], [wanted; 2]);
        assert!(verdict(None)["kind"] != wanted && verdict(Some(0.0))["if_bargain"].is_null());
    }
}

/// A Dutch owner who has used this year's allowance.
fn dutch(offer: f64, margin: Option<f64>) -> Value {
    let changes = json!({"country": "nl", "market": null, "offer": {"rate_pct": offer, "fixed_years": 20},
        "penalty": {"type": "nl", "allowance_used": 30_000}, "assumptions.margin_pct": margin});
    request("decide", (4.8, "2023-11-01", 20), changes)
}

#[test]
fn the_bargains_verdict_is_the_one_without_a_margin() {
    let german = |loan, rate: f64, years: i32| {
        request("decide", loan, json!({"offer": {"rate_pct": rate, "fixed_years": years}}))
    };
    let idle = ["wait", "no_saving", "not_yet", "keep", "keep_to_fix_end", "wait_for_fix_end"];
    let mut named = 0;
    for rate in [2.6, 3.0, 3.4] {
        let loans =
            [(5.48, "2020-02-01", 20), (3.08, "2014-02-01", 15), (3.7, "2015-06-15", 25), (1.4, "2018-06-15", 10)];
        for asked in loans
            .into_iter()
            .flat_map(|loan| [10, 20].map(|years| german(loan, rate, years)))
            .chain([dutch(rate, None)])
        {
            let (lasting, one_off) = (ask(&asked), ask(&with(asked.clone(), json!({"assumptions.margin_pct": 0}))));
            let kinds = [&lasting, &one_off].map(|answer| answer["verdict"]["kind"].as_str().unwrap());
            let differs = kinds[0] != kinds[1] && !kinds.iter().all(|kind| idle.contains(kind));
            assert_eq!(lasting["verdict"]["if_bargain"].as_str(), differs.then_some(kinds[1]), "{asked}");
            assert_eq!(lasting["verdict"]["is_close_if_bargain"], differs && one_off["verdict"]["is_close"] == true);
            named += usize::from(differs);
        }
    }
    assert!(named >= 3);
}

#[test]
fn januarys_allowance_is_named_even_where_switching_today_does_not_pay() {
    let mut decided_by_it = 0;
    for hundredths in (340..=440).step_by(4) {
        let asked = dutch(f64::from(hundredths) / 100.0, Some(0.0));
        let in_january = ask(&with(asked.clone(), json!({"as_of": "2027-01-01", "penalty.allowance_used": null})));
        // A gain of under EUR 250 is no reason to name a day.
        if in_january["verdict"]["kind"] == "give_notice" && number(&in_january, "saving_now") >= 250.0 {
            let today = ask(&asked);
            let verdict = ["kind", "on", "is_close"].map(|field| today["verdict"][field].clone());
            assert_eq!(verdict, [json!("switch_later"), json!("2027-01-01"), json!(false)], "{asked}");
            assert_near(number(&today, "value"), number(&in_january, "value"), 5.0);
            decided_by_it += usize::from(today["action"] != "give_notice");
        }
    }
    assert!(decided_by_it > 0);
}

#[test]
fn a_danish_offer_is_worth_signing_up_to_its_flip_rate() {
    let mut signed = 0;
    for tenths in (20..=50).step_by(3) {
        let rate = f64::from(tenths) / 10.0;
        let changes = json!({"country": "dk", "market": null, "loan.amount": 2_000_000, "borrower.tax_relief_pct": 25,
            "offer": {"rate_pct": rate, "fixed_years": 30}});
        let answer = ask(&request("decide", (2.0, "2021-03-01", 30), changes));
        let signs = answer["action"] == "give_notice";
        assert_eq!(signs, answer["flip_rate_pct"].as_f64().is_some_and(|flip| rate <= flip), "{rate}: {answer}");
        signed += usize::from(signs);
    }
    assert!(signed > 0);
}

#[test]
fn a_verdicts_amount_is_that_of_all_parts_that_get_it() {
    for loan in [(5.4, "2012-06-15", 20), (1.4, "2019-06-15", 10)] {
        let whole = request("decide", loan, json!({}));
        let half = with(whole["loan"].clone(), json!({"amount": 150_000}));
        let halves = ask(&with(whole.clone(), json!({"loan": null, "parts": [half, half]})));
        assert_near(number(&halves, "verdict.amount"), number(&ask(&whole), "verdict.amount"), 1.0);
    }
}

#[test]
fn the_book_carries_it() {
    let text = "amount,rate_pct,paid_out,fixed_years,initial_pct\n300000,1.4,2017-02-01,10,2\n";
    let book = ask(&json!({"question": "book", "as_of": "2026-12-24", "text": text}));
    assert_eq!(gist(at(&book, "entries.0.verdict")), "arrange_follow_on get_offers 2026-12-24");
    let amount = number(&book, "entries.0.verdict.amount");
    assert!(
        book["csv"]
            .as_str()
            .unwrap()
            .ends_with(&format!(",arrange_follow_on,{amount:.2},no,get_offers,2026-12-24\r\n"))
    );
}
