//! An offer above the market is not taken for the market, and a dear one is not accepted without a look at others.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::*;
use crate::verdict::{gist, request};

/// A loan whose fix ends in a little over a year.
const ENDING: (f64, &str, i32) = (1.8, "2018-01-15", 10);

fn latest(question: &str, loan: (f64, &str, i32), changes: Value) -> Value {
    ask(&with(request(question, loan, changes), json!({"version": 4})))
}

fn assert_finds_better(verdict: &Value, at_market: &Value) {
    let changes = json!({"kind": "find_better_offer", "is_offer_dear": true, "if_best": verdict["if_best"]});
    assert_eq!(verdict, &with(at_market.clone(), changes));
}

fn figures(mut answer: Value) -> Value {
    answer.as_object_mut().unwrap().remove("verdict");
    answer
}

#[test]
fn a_dear_offer_does_not_hide_a_switch_that_pays_at_the_markets_rate() {
    for loan in [(5.5, "2014-03-31", 25), (4.9, "2011-03-31", 20), (5.5, "2017-09-01", 25)] {
        let at_market = &ask(&request("decide", loan, json!({})))["verdict"];
        for rate in [5.2, 5.8, 6.0, 7.0] {
            let verdict = &ask(&request("decide", loan, json!({"offer.rate_pct": rate})))["verdict"];
            assert_finds_better(verdict, at_market);
        }
        let stated = ask(&request("decide", loan, json!({"offer.rate_pct": 7, "assumptions.margin_pct": 3})));
        assert_ne!(stated["verdict"]["kind"], "find_better_offer");
    }
}

#[test]
fn a_dear_offer_does_not_hide_that_fixing_pays() {
    let verdict = |offer: Value| {
        let changes = json!({"loan.rate_after_fix_pct": 5.5, "offer": offer});
        ask(&request("decide", (1.8, "2016-06-01", 10), changes))["verdict"].clone()
    };
    assert_eq!(gist(&verdict(json!({}))), "fix_rate get_offers 2026-12-24");
    assert_finds_better(&verdict(json!({"rate_pct": 6})), &verdict(json!({})));
}

#[test]
fn every_dear_offer_that_is_turned_down_before_notice_gets_one_verdict() {
    for tenths in 46..70 {
        let answer =
            ask(&request("decide", (5.2, "2017-01-12", 15), json!({"offer.rate_pct": f64::from(tenths) / 10.0})));
        assert_eq!(answer["verdict"]["kind"], "find_better_offer", "{tenths}");
    }
}

#[test]
fn a_dear_forward_offer_is_no_close_call() {
    let is_close = |rate: f64| {
        let changes = json!({"loan.amount": 60_000, "offer.rate_pct": rate});
        let verdict = &ask(&request("follow_on", (1.5, "2016-05-01", 12), changes))["verdict"];
        assert_eq!(verdict["kind"], "wait_for_fix_end");
        verdict["is_close"] == true
    };
    assert!(is_close(4.2) && !is_close(5.4));
}

#[test]
fn a_dear_offer_does_not_put_off_the_next_look_beyond_the_first_notice() {
    let answer = ask(&request("decide", (5.5, "2023-09-01", 25), json!({"offer.rate_pct": 6.2})));
    assert_eq!(gist(&answer["verdict"]), "keep check_rates 2033-09-02");
}

#[test]
fn at_most_one_point_of_a_margin_lasts_unless_the_offer_is_the_best_to_be_had() {
    for (question, loan, more) in [
        ("decide", (7.5, "2012-06-15", 25), json!({})),
        ("decide", (1.8, "2016-06-01", 10), json!({"loan.rate_after_fix_pct": 7.5})),
        ("follow_on", ENDING, json!({})),
    ] {
        let offer = |rate: f64, changes: Value| with(with(more.clone(), json!({"offer.rate_pct": rate})), changes);
        let [capped, stated, best] = [json!({}), json!({"margin_pct": 1}), json!({"offer_is_best": true})]
            .map(|assumptions| latest(question, loan, offer(6.5, json!({"assumptions": assumptions}))));
        let path = if question == "decide" { "value_of_waiting" } else { "waiting.middle_instalment" };
        assert_eq!((number(&capped, "margin_pct"), at(&capped, path)), (1.0, at(&stated, path)));
        assert!(number(&best, "margin_pct") > 2.0 && best["verdict"]["is_offer_dear"] == false);
        assert_eq!(capped["flip_rate_pct"], best["flip_rate_pct"]);
        assert_eq!(figures(best), figures(ask(&request(question, loan, offer(6.5, json!({}))))));
        let modest = offer(4.6, json!({}));
        assert_eq!(figures(latest(question, loan, modest.clone())), figures(ask(&request(question, loan, modest))));
    }
}

#[test]
fn a_dear_offer_that_beats_the_old_loan_is_taken_only_for_want_of_a_better_one() {
    for (loan, more, if_best) in [
        ((7.5, "2012-06-15", 25), json!({}), "give_notice"),
        ((2.0, "2016-06-15", 10), json!({"loan.rate_after_fix_pct": 6.2}), "fix_rate"),
    ] {
        let verdict = |changes: Value| latest("decide", loan, with(more.clone(), changes))["verdict"].clone();
        let dear = verdict(json!({"offer.rate_pct": 5.5}));
        assert_finds_better(&dear, &verdict(json!({})));
        assert_eq!(dear["if_best"], if_best);
        assert_eq!(verdict(json!({"offer.rate_pct": 5.5, "assumptions.offer_is_best": true}))["kind"], if_best);
    }
}

#[test]
fn other_offers_come_before_accepting_a_dear_one() {
    let asking = |changes: Value| request("decide", (7.5, "2012-06-15", 25), changes);
    for (wanted, version, changes) in [
        ("give_notice give_notice", 4, json!({"offer.rate_pct": 4.1})),
        ("find_better_offer get_offers", 4, json!({"offer.rate_pct": 4.6})),
        ("give_notice get_offers", 3, json!({"offer.rate_pct": 4.6})),
        ("give_notice give_notice", 4, json!({"offer.rate_pct": 4.6, "assumptions.offer_is_best": true})),
    ] {
        let answer = ask(&with(asking(changes), json!({"version": version})));
        assert_eq!(gist(&answer["verdict"]), format!("{wanted} 2026-12-24"));
    }
}

#[test]
fn a_loan_above_the_market_is_not_called_one_to_keep_because_of_a_dear_offer() {
    let verdict = |loan| gist(&latest("decide", loan, json!({"offer.rate_pct": 6.2}))["verdict"]);
    assert_eq!(verdict((4.3, "2016-06-15", 25)), "no_saving check_rates 2027-01-24");
    assert_eq!(verdict((5.5, "2023-09-01", 25)), "not_yet check_rates 2033-09-02");
}

#[test]
fn under_a_limit_only_the_market_or_the_best_offer_calls_for_signing() {
    let most = number(&latest("follow_on", ENDING, json!({"offer.rate_pct": 4.45})), "forward.instalment") + 1.0;
    let verdict =
        |changes| latest("follow_on", ENDING, with(json!({"most_per_month": most}), changes))["verdict"].clone();
    assert_eq!(gist(&verdict(json!({}))), "wait_for_fix_end check_rates 2027-01-24");
    for (rate, if_best) in [(4.4, json!("sign_for_limit")), (4.6, json!(null)), (6.5, json!(null))] {
        let verdict = verdict(json!({"offer.rate_pct": rate}));
        assert_eq!(
            (gist(&verdict).as_str(), &verdict["if_best"]),
            ("wait_for_fix_end get_offers 2026-12-24", &if_best)
        );
    }
    let best = json!({"offer.rate_pct": 6, "assumptions.offer_is_best": true, "most_per_month": most});
    let over = latest("follow_on", (1.6, "2017-06-01", 10), best);
    assert_eq!(gist(&over["verdict"]), "wait_for_fix_end ask_lender 2026-12-24");
    assert_eq!(over["verdict"]["is_close"], false);
}

#[test]
fn the_best_fix_for_a_variable_loan_calls_for_a_longer_term_once_it_passes_the_limit() {
    let answer = |most: f64| {
        let changes = json!({"loan.rate_after_fix_pct": 4.2, "offer.rate_pct": 4.3, "assumptions.offer_is_best": true, "most_per_month": most});
        latest("decide", (1.8, "2016-06-01", 10), changes)
    };
    let instalment = number(&answer(9000.0), "variable.fix.instalment");
    assert_eq!(gist(&answer(instalment + 2.0)["verdict"]), "fix_for_limit sign_offer 2026-12-24");
    assert_eq!(gist(&answer(instalment - 2.0)["verdict"]), "stay_variable ask_lender 2026-12-24");
}

#[test]
fn averaging_is_not_signed_at_once_on_the_strength_of_the_present_lenders_dear_offer() {
    let verdict = |is_best: bool| {
        let changes = json!({"country": "nl", "reason": "refinancing_same_lender", "averaging": {"rate_pct": 4.8, "fixed_years": 10},
            "offer": {"rate_pct": 4.6, "fixed_years": 10}, "assumptions.offer_is_best": is_best});
        latest("decide", (5.5, "2021-03-15", 10), changes)["verdict"].clone()
    };
    assert_eq!(gist(&verdict(true)), "average_rate sign_offer 2026-12-24");
    assert_eq!(gist(&verdict(false)), "average_rate get_offers 2026-12-24");
    assert_eq!(verdict(false)["is_offer_dear"], true);
}

#[test]
fn another_lenders_offer_moves_neither_the_averaged_rate_nor_its_legal_limit() {
    let answer = |offer: Value| {
        let changes = json!({"country": "nl", "averaging": {"rate_pct": 5.2, "fixed_years": 10}, "offer": offer});
        latest("decide", (6.0, "2020-03-15", 10), changes)["averaging"].clone()
    };
    let without = answer(json!({}));
    assert_eq!(without["is_over_limit"], true);
    for rate in [4.3, 5.5] {
        let with_offer = answer(json!({"rate_pct": rate}));
        for key in ["highest_rate_pct", "is_over_limit", "averaging", "same_lender"] {
            assert_eq!(with_offer[key], without[key], "{key} {rate}");
        }
    }
}

#[test]
fn a_dear_offer_is_no_sign_that_rates_have_reached_a_limit() {
    let instalment = number(&latest("follow_on", ENDING, json!({"offer.rate_pct": 6.8})), "forward.instalment");
    let answer = latest("follow_on", ENDING, json!({"offer.rate_pct": 6.8, "most_per_month": instalment + 5.0}));
    assert!(number(&answer, "limit.trigger_rate_pct") < 6.8 && answer["limit"]["is_passed"] == false);
    assert_eq!(gist(&answer["verdict"]), "wait_for_fix_end get_offers 2026-12-24");
    assert_eq!(answer["verdict"]["if_best"], "sign_for_limit");
    // The offer lies more than a point and a half above later quotes, on a debt of over 230,000.
    assert!(number(&answer, "forward.cost_per_month") > 200.0);
}

#[test]
fn a_dear_offer_does_not_hide_that_the_market_has_reached_a_limit() {
    let most = number(&latest("follow_on", ENDING, json!({})), "forward.instalment") + 5.0;
    for offer in [json!({}), json!({"rate_pct": 4.3}), json!({"rate_pct": 6.8})] {
        let answer = latest("follow_on", ENDING, json!({"offer": offer, "most_per_month": most}));
        assert_eq!(gist(&answer["verdict"]), "sign_for_limit get_offers 2026-12-24");
    }
    let variable = |changes| {
        let changes = with(json!({"loan.rate_after_fix_pct": 3.6}), changes);
        latest("decide", (1.8, "2016-06-01", 10), changes)
    };
    let most = number(&variable(json!({})), "variable.fix.instalment") + 5.0;
    for offer in [json!({}), json!({"rate_pct": 4.2}), json!({"rate_pct": 6.8})] {
        let answer = variable(json!({"offer": offer, "most_per_month": most}));
        assert_eq!(gist(&answer["verdict"]), "fix_for_limit get_offers 2026-12-24");
    }
}

#[test]
fn while_the_market_pays_a_worse_offer_never_turns_acting_into_waiting() {
    for (loan, more) in [
        ((5.0, "2014-03-15", 20), json!({})),
        ((6.5, "2014-03-15", 20), json!({"assumptions.margin_pct": 0})),
        ((6.5, "2022-03-15", 15), json!({"waived": true})),
        ((6.5, "2022-03-15", 10), json!({"lenders_bill": 8000})),
    ] {
        let verdict = |changes| latest("decide", loan, with(more.clone(), changes))["verdict"].clone();
        assert_eq!(verdict(json!({}))["next_step"], json!({"kind": "get_offers", "date": "2026-12-24"}));
        for tenths in 38..72 {
            let verdict = verdict(json!({"offer.rate_pct": f64::from(tenths) / 10.0}));
            assert_eq!(verdict["next_step"]["date"], "2026-12-24", "{loan:?} {tenths}");
            assert!(tenths < 52 || verdict["kind"] == "find_better_offer", "{loan:?} {tenths}");
        }
    }
}

#[test]
fn whoever_can_do_no_better_is_told_to_sign_and_hears_of_no_switch_at_the_markets_rate() {
    let best = json!({"offer.rate_pct": 7, "assumptions.offer_is_best": true});
    let ending = latest("follow_on", (1.6, "2017-02-28", 10), best.clone());
    assert_eq!(gist(&ending["verdict"]), "arrange_follow_on sign_offer 2026-12-24");
    let switch_first = |changes| latest("follow_on", (6.5, "2014-03-15", 17), changes)["switch_first"].clone();
    assert!(switch_first(best).is_null() && switch_first(json!({"offer.rate_pct": 7})).is_object());
}

#[test]
fn an_offer_well_above_a_stale_rate_calls_for_a_current_one_where_a_switch_may_pay() {
    let verdict = |rate: f64, offer: f64| {
        let changes = json!({"country": "fr", "as_of": "2029-06-01", "market": {}, "offer.rate_pct": offer});
        let answer = latest("decide", (rate, "2023-12-01", 25), changes);
        assert_eq!(answer["margin_pct"], answer["offer_margin_pct"]);
        answer["verdict"]["kind"].clone()
    };
    assert_eq!(verdict(4.9, 6.2), "check_rate");
    assert_eq!(verdict(1.2, 6.2), "keep");
    assert_eq!(verdict(4.9, 3.0), "give_notice");
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn an_offer_never_puts_off_the_next_step_and_a_dear_one_is_not_accepted_at_once(
        country in prop::sample::select(&["de", "nl", "fr", "it", "be"][..]),
        (rate_bp, offer_bp) in (200..750, 410..750),
        year in 2009..2022,
    ) {
        let paid_out = format!("{year}-05-15");
        let verdict = |offer: Value| {
            let loan = (f64::from(rate_bp) / 100.0, paid_out.as_str(), 20);
            latest("decide", loan, json!({"country": country, "offer": offer}))["verdict"].clone()
        };
        let (dear, at_market) = (verdict(json!({"rate_pct": f64::from(offer_bp) / 100.0})), verdict(json!({})));
        let day = |verdict: &Value| verdict["next_step"]["date"].as_str().unwrap().max("2027-01-24").to_owned();
        let accepts = ["give_notice", "sign_offer"].contains(&dear["next_step"]["kind"].as_str().unwrap());
        assert!(!accepts || offer_bp < 480, "{dear}");
        assert!(day(&dear) <= day(&at_market), "{dear} {at_market}");
    }
}
