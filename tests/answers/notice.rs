//! A notice's life: not given, given, ended and lapsed.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::support::*;

/// EUR 100,000 interest-only at 4.8 %, open to notice since 16 March 2026. On a curve of nil and without credits,
/// the lender loses EUR 400 for each month that it can count on.
fn request(question: &str, changes: Value) -> Value {
    let own = json!({"version": 2, "as_of": "2026-12-24", "loan.paid_out": "2016-03-15", "loan.rate_pct": 4.8, "loan.fixed_years": 20,
        "loan.repayment": {"type": "interest_only"}, "market.zero_curve_pct": [[1, 0]]});
    with(with(base(question), own), changes)
}

/// The same with a notice that ends it on 15 April 2027, to be paid by the 29th.
fn given(question: &str, changes: Value) -> Value {
    with(request(question, json!({"loan.notice_received": "2026-10-15"})), changes)
}

fn bill(request: Value) -> Value {
    ask(&with(request, json!({"penalty.risk_cost_pct": 0, "penalty.admin_cost_yearly": 0})))
}

#[test]
fn each_state_has_its_days() {
    for (as_of, action, field, state) in [
        ("2026-10-07", "give_notice", "notice_not_counted", "planned"),
        ("2026-10-08", "notice_given", "notice_given", "given"),
        ("2027-04-15", "notice_given", "notice_given", "given"),
        ("2027-04-16", "notice_given", "notice_given", "ended"),
        ("2027-04-29", "notice_given", "notice_given", "ended"),
        ("2027-04-30", "give_notice", "notice_not_counted", "lapsed"),
    ] {
        let answer = ask(&given("value", json!({"as_of": as_of, "offer.rate_pct": 2, "simulation.paths": 100})));
        assert_eq!([at(&answer, "decision.action"), &answer["dates"][field]["state"]], [action, state], "{as_of}");
    }
}

#[test]
fn whoever_has_given_notice_is_told_the_end_and_nothing_else() {
    let decision = ask(&given("decide", json!({"offer.rate_pct": 2, "lenders_bill": 1})));
    assert_eq!(
        decision["notice"],
        json!({"received": "2026-10-15", "end": "2027-04-15", "last_day_to_pay": "2027-04-29"})
    );
    assert!(decision["amount"] == 1e5 && decision["value"] == 0.0 && decision["by_agreement"].is_null());
    let dates = ask(&given("dates", json!({})));
    assert!(dates["notice_today"].is_null() && dates["last_notice_for_fix_end"].is_null());
    assert_eq!(ask(&given("robustness", json!({})))["action"], "notice_given");
    assert!(ask(&given("penalty", json!({})))["refinancing"].is_null());
    for kind in ["letter", "fix_end_letter"] {
        assert_eq!(reply(&given("document", json!({"kind": kind})))["error"]["code"], "no_notice");
    }
    let book = "amount;rate_pct;paid_out;fixed_years;initial_pct;notice_received;subsidised\n100000;4,8;15.03.2016;20;2;15.10.2026;nein";
    let row = &ask(&json!({"question": "book", "as_of": "2026-12-24", "text": book}))["entries"][0];
    assert_eq!([&row["action"], &row["first_end"]], ["notice_given", "2027-04-15"]);
}

#[test]
fn every_plan_ends_with_the_notice() {
    let offers = json!([{"rate_pct": 4, "fixed_years": 5}, {"rate_pct": 4.2, "fixed_years": 10}]);
    for (question, own, path) in [
        ("schedule", json!({}), "rows.132.date"),
        ("follow_on", json!({}), "starts"),
        ("compare", json!({"offers": offers, "starts": "fix_end", "simulation.paths": 100}), "starts"),
        ("spare_money", json!({"amount": 5000}), "until"),
    ] {
        let answer = ask(&given(question, own));
        assert!(at(&answer, path) == "2027-04-15" && answer["rows"].get(133).is_none(), "{question}");
    }
    let spare =
        ask(&given("spare_money", json!({"amount": 5000, "penalty.allowance_pct": 5, "savings_return_pct": 0})));
    assert_near(number(&spare, "repaying_gains"), 3.0 * 20.0, 0.001);
}

#[test]
fn a_bill_counts_the_notice_only_while_it_stands() {
    for (on, amount, note) in [
        ("2027-01-15", 1200.0, "de_no_right"),
        ("2027-04-15", 0.0, "de_free_with_notice"),
        ("2027-04-29", 0.0, "de_free_with_notice"),
        ("2027-05-15", 2400.0, "de_notice_lapses"),
    ] {
        let answer = bill(given("penalty", json!({"on": on})));
        assert!(
            answer["amount"] == amount && answer["has_right"] == (amount == 0.0) && has(&answer, "notes", note),
            "{answer}"
        );
    }
    let lapsed = bill(given("penalty", json!({"as_of": "2027-05-15"})));
    assert!(lapsed["amount"] == 2400.0 && lapsed["has_right"] == false && has(&lapsed, "notes", "de_notice_lapsed"));
    // A contract's own formula ends with the notice too.
    let formula = |on: &str| {
        let terms = json!({"on": on, "right.type": "de_489", "penalty": {"type": "fixed", "pct": 1}});
        number(&ask(&given("penalty", terms)), "amount")
    };
    assert_eq!(["2027-04-20", "2027-05-20"].map(formula), [0.0, 1000.0]);
}

#[test]
fn the_penaltys_own_field_is_the_same_notice() {
    for question in ["decide", "penalty"] {
        let old = request(question, json!({"penalty.notice_received": "2026-10-15"}));
        assert_eq!(ask(&old), ask(&given(question, json!({}))));
    }
    let both = ask(&given("decide", json!({"penalty.notice_received": "2026-11-15"})));
    assert!(at(&both, "notice.end") == "2027-04-15" && has(&both, "ignored", "penalty.notice_received"));
}

#[test]
fn a_notice_ends_the_loan_on_the_first_ground_that_allows_it() {
    for (changes, end) in [
        (json!({"loan.notice_for": "2027-12-31"}), "2027-12-31"),
        (json!({"loan.notice_for": "2026-12-31"}), "2027-04-15"),
        (json!({"loan.notice_for": "2026-12-31", "loan.notice_confirmed": true}), "2026-12-31"),
        (json!({"loan.paid_out": "2017-01-31", "loan.fixed_years": 10}), "2027-01-31"),
        (
            json!({"loan.paid_out": "2017-01-10", "loan.fixed_years": 10, "loan.notice_received": "2026-12-20"}),
            "2027-01-20",
        ),
        (json!({"loan.paid_out": "2016-09-30", "loan.fixed_years": 10}), "2027-01-15"),
        (json!({"loan.paid_out": "2017-01-31", "loan.notice_confirmed": true}), "2027-08-01"),
        // The payout may have been early in its month, so the deadline is the earlier one.
        (json!({"loan.paid_out": "2016-10", "loan.notice_confirmed": true}), "2027-04-15"),
        (json!({"loan.paid_out": "2017-02", "loan.fixed_years": 10}), "2027-02-01"),
    ] {
        assert_eq!(at(&ask(&given("dates", changes.clone())), "notice_given.end"), end, "{changes}");
    }
    assert_eq!(
        reply(&request("dates", json!({"loan.notice_for": "2027-12-31"})))["error"]["field"],
        "loan.notice_received"
    );
    assert_eq!(reply(&given("dates", json!({"loan.notice_for": "2026-10-14"})))["error"]["field"], "loan.notice_for");
}

#[test]
fn no_advice_relies_on_an_early_notice_and_a_bills_range_holds_both() {
    let early = |question, own| {
        [request, given].map(|loan| with(loan(question, json!({"loan.paid_out": "2017-01-14"})), Value::clone(&own)))
    };
    for (question, own) in [("decide", json!({})), ("document", json!({"kind": "letter"}))] {
        let [without, with_it] = early(question, own);
        let [without, with_it] = [without, with_it].map(|request| with(ask(&request), json!({"verdict": null})));
        assert_eq!(without, with_it);
    }
    assert_eq!(ask(&early("decide", json!({}))[1])["verdict"]["kind"], "settle_notice");
    // The calendar keeps its events, and gains the two days that hold if the notice counts.
    let [without, with_it] = early("document", json!({"kind": "calendar", "language": "en"})).map(|request| {
        ask(&request)["text"].as_str().unwrap().split("BEGIN:VEVENT").skip(1).map(String::from).collect::<Vec<_>>()
    });
    assert_eq!(with_it[2..], without);
    for (event, day) in with_it.iter().zip(["20270715", "20270729"]) {
        assert!(event.contains(&format!("DTSTART;VALUE=DATE:{day}")) && event.contains("if your early notice counts"));
    }
    let [_, dates] = early("dates", json!({})).map(|request| ask(&request)["notice_not_counted"].clone());
    assert_eq!([&dates["state"], &dates["end"]], ["early", "2027-07-15"]);
    let [_, sale] = early("penalty", json!({"on": "2027-07-15"})).map(bill);
    assert!(sale["low"] == 0.0 && sale["amount"] == 2400.0 && has(&sale, "notes", "de_notice_early"));
}

#[test]
fn a_parts_running_deadline_comes_first_and_a_letter_names_its_part() {
    let parts = [request("", json!({})), given("", json!({"loan.amount": 60_000, "loan.rate_pct": 4}))]
        .map(|request| request["loan"].clone());
    let ask = |question, own| ask(&with(request(question, json!({"loan": null, "parts": parts})), own));
    let answer = ask("decide", json!({"offer.rate_pct": 2}));
    assert_eq!([&answer["action"], at(&answer, "parts.0.action")], ["notice_given", "give_notice"]);
    assert!(answer["amount"] == 60_000.0 && answer["act_first"] == 1);
    let document = ask("document", json!({"kind": "letter"}));
    assert_eq!(at(&document, "letter.part"), 0);
    let letter = document["text"].to_string();
    for words in [
        "das Teildarlehen über ursprünglich 100.000,00 EUR zum Sollzins von 4,8 % vollständig",
        "kein anderes Teildarlehen",
        "Teillöschungsbewilligung",
    ] {
        assert!(letter.contains(words), "{words} in {letter}");
    }
}

#[test]
fn the_letter_for_the_fixs_end_is_for_the_part_whose_deadlines_are_shown() {
    let ending =
        json!({"loan.amount": 80_000, "loan.rate_pct": 1.2, "loan.paid_out": "2017-02-10", "loan.fixed_years": 10});
    let parts = [json!({}), ending].map(|own| request("", own)["loan"].clone());
    let ask = |question, own| ask(&with(request(question, json!({"loan": null, "parts": parts})), own));
    let letter = |kind| at(&ask("document", json!({"kind": kind})), "letter.part").clone();
    assert_eq!(["letter", "fix_end_letter"].map(letter), [0, 1]);
    assert_eq!(at(&ask("follow_on", json!({})), "dates.last_notice_for_fix_end"), "2027-01-10");
}

#[test]
fn a_month_stands_for_each_of_its_days() {
    for (month, years, received) in [
        ("2016-10", 20, "2026-10-15"),
        ("2016-12", 10, "2026-10-20"),
        ("2016-12", 10, "2026-12-10"),
        ("2017-03", 10, "2026-11-20"),
    ] {
        for as_of in ["2026-12-24", "2027-03-20", "2027-05-05"] {
            let loan = |question, paid_out: &str| {
                let own = json!({"as_of": as_of, "loan.paid_out": paid_out, "loan.fixed_years": years, "loan.notice_received": received});
                request(question, own)
            };
            let status = |paid_out: &str| {
                let dates = ask(&loan("dates", paid_out));
                dates[if dates["notice_given"].is_null() { "notice_not_counted" } else { "notice_given" }].clone()
            };
            let days: Vec<_> = (1..=31).map(|day| status(&format!("{month}-{day:02}"))).collect();
            let (rough, ends) = (status(month), || days.iter().map(|day| day["end"].as_str()));
            assert_eq!(
                [rough["end"].as_str(), rough["latest_end"].as_str()],
                [ends().min().unwrap(), ends().max().unwrap()]
            );
            assert_eq!(rough["state"] == "lapsed", days.iter().all(|day| day["state"] == "lapsed"), "{rough}");
            assert!(rough["state"] == "early" || days.iter().all(|day| day["state"] != "early"), "{rough}");
        }
    }
}

#[test]
fn a_bills_range_holds_each_day_of_a_month() {
    // It ends the loan with its fix, on a day of March 2027. On the 1st, the whole month may be left to pay for.
    let ending = json!({"loan.paid_out": "2017-03", "loan.fixed_years": 10, "on": "2027-03-01"});
    let rough = bill(given("penalty", ending.clone()));
    let latest = bill(with(given("penalty", ending), json!({"loan.paid_out": "2017-03-31"})));
    assert!(rough["amount"] == 0.0 && number(&latest, "amount") > 380.0 && has(&rough, "notes", "de_notice_roughly"));
    assert_eq!(rough["high"], latest["high"]);
    let maybe_early = bill(given("penalty", json!({"loan.paid_out": "2016-10", "on": "2027-04-15"})));
    assert!(maybe_early["low"] == 0.0 && maybe_early["amount"] == 2400.0, "{maybe_early}");
    let calendar =
        |paid_out| ask(&request("document", json!({"kind": "calendar", "language": "en", "loan.paid_out": paid_out})));
    let warns = |paid_out| {
        calendar(paid_out)["text"].as_str().unwrap().replace("\r\n ", "").contains("Only a month was entered")
    };
    assert_eq!(["2017-03", "2017-03-31"].map(warns), [true, false]);
}

#[test]
fn a_penalty_that_was_never_due_has_its_day_for_a_refund() {
    for own in [json!({"loan.notice_received": "2022-12-01"}), json!({"loan.fixed_years": 10}), json!({"waived": true})]
    {
        let paid = json!({"loan.paid_out": "2012-03-16", "on": "2023-06-01", "reason": "sale", "lenders_bill": 2000});
        let answer = ask(&with(request("penalty", paid), own));
        assert!(
            answer["amount"] == 0.0 && answer["reclaim_by"] == "2026-12-31" && has(&answer, "notes", "de_reclaim_soon"),
            "{answer}"
        );
    }
}

#[test]
fn an_instalment_after_the_notices_end_is_no_allowance() {
    let ended = json!({"as_of": "2027-04-20", "loan.notice_received": "2026-10-12", "loan.repayment": {"type": "annuity", "initial_pct": 2}, "amount": 5000});
    assert_eq!(ask(&request("spare_money", ended))["free_this_year"], 0.0);
}

#[test]
fn spare_money_is_of_use_to_the_notices_last_day() {
    for as_of in ["2027-03-20", "2027-04-20"] {
        let answer = ask(&given("spare_money", json!({"as_of": as_of, "amount": 5000})));
        assert!(
            answer["action"] == "save_until_fix_ends" && at(&answer, "pay_down.balance_after") == 95_000.0,
            "{answer}"
        );
        assert_eq!(at(&answer, "notice_given.last_day_to_pay"), "2027-04-29");
    }
}

#[test]
fn no_export_moves_the_deadline_of_another() {
    let events = |request: Value| -> Vec<(String, String)> {
        let text = ask(&with(request, json!({"kind": "calendar"})))["text"].as_str().unwrap().to_owned();
        let values = |key| text.lines().filter_map(move |line| line.strip_prefix(key)).map(String::from);
        values("UID:").zip(values("DTSTART;VALUE=DATE:")).collect()
    };
    let days = ["2026-01-05", "2026-10-15", "2026-12-24", "2027-04-20", "2027-06-01"];
    let exports =
        days.into_iter().flat_map(|day| [request, given].map(|loan| events(loan("document", json!({"as_of": day})))));
    let all: Vec<_> = exports.flatten().collect();
    assert!(all.iter().all(|(uid, day)| all.iter().all(|other| other.0 != *uid || other.1 == *day)));
    let [first, later] = ["2026-10-15", "2027-04-20"].map(|day| events(given("document", json!({"as_of": day}))));
    assert!(!first.is_empty());
    assert_eq!(first, later);
    assert_eq!(first.iter().map(|(_, day)| day).collect::<Vec<_>>(), ["20270415", "20270429", "20360315"]);
}

#[test]
fn a_right_has_a_legal_kind() {
    let right = json!({"type": "callable", "lockout_months": 120, "notice_months": 6});
    let document =
        |country, kind| reply(&request("document", json!({"country": country, "right": right, "kind": kind})));
    assert_eq!(document("fr", "letter")["error"]["code"], "no_notice");
    assert!(!document("fr", "calendar")["text"].to_string().contains("489"));
    assert!(document("de", "letter")["letter"].is_object());
    let french = ask(&given("penalty", json!({"country": "fr", "right": right, "right.penalty.type": "fr"})));
    assert!(
        french["amount"] == 2400.0 && french["horizon"].is_null() && has(&french, "ignored", "loan.notice_received")
    );
}

fn days(years: std::ops::Range<i32>) -> impl Strategy<Value = String> {
    let last_days = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    (years, 1..13_usize, prop_oneof![1..29, 28..32])
        .prop_map(move |(year, month, day)| format!("{year}-{month:02}-{:02}", last_days[month - 1].min(day)))
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_suggested_notice_does_what_it_says(paid_out in days(2014..2018), on in days(2027..2030)) {
        let sale = request("penalty", json!({"loan.paid_out": paid_out, "on": on, "reason": "sale"}));
        let cut = bill(sale.clone())["with_notice"].clone();
        prop_assume!(cut.is_object());
        let taken = bill(with(sale, json!({"loan.notice_received": cut["notice"]["received"]})));
        assert!(taken["amount"] == cut["amount"] && !has(&taken, "notes", "de_notice_early"), "{cut}: {taken}");
        assert!(at(&cut, "notice.last_day_to_pay").as_str() >= Some(&on));
    }
}

#[test]
fn spare_money_names_no_notice_before_the_first_day() {
    for (paid_out, notice_by, date) in [
        ("2017-02-28", "2027-03-31", "2027-09-30"),
        ("2017-08-29", "2027-08-31", "2028-02-29"),
        ("2017-08-30", "2027-08-31", "2028-02-29"),
    ] {
        let plan =
            ask(&request("spare_money", json!({"loan.paid_out": paid_out, "amount": 50_000, "savings_return_pct": 0})));
        assert_eq!([at(&plan, "repayments.0.notice_by"), at(&plan, "repayments.0.date")], [notice_by, date]);
    }
}
