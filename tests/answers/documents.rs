use serde_json::{Value, json};

use crate::support::*;

fn text(kind: &str, changes: Value) -> String {
    ask(&with(with(base("document"), json!({"kind": kind})), changes))["text"].as_str().unwrap().into()
}

#[test]
fn the_letter_names_the_law_and_the_dates_and_is_never_early() {
    let parties = json!({"borrower": "Erste Person", "second_borrower": "Zweite Person", "address": "Weg 1, 12345 Ort", "loan_number": "4711"});
    let letter = text("letter", json!({"loan.paid_out": "2015-03-15", "parties": parties}));
    for part in [
        "Weg 1\n12345 Ort",
        "Nr. 4711 nach § 489 Abs. 1 Nr. 2 BGB",
        "kündigen wir",
        "sechs Monaten ab Zugang",
        "nach unserer Weisung ab, oder erteilen Sie uns die Löschungsbewilligung",
        "am 15.03.2015 vollständig",
    ] {
        assert!(letter.contains(part), "{part} in {letter}");
    }
    let early = text("letter", json!({"loan.paid_out": "2019-12-31", "loan.agreed_with_same_lender": "2017-07-20"}));
    assert!(
        early.contains("\n21.07.2027\n") && early.contains("am 20.07.2017 getroffen") && early.contains("kündige ich")
    );
    assert_eq!(
        reply(&with(base("document"), json!({"kind": "letter", "loan.fixed_years": 10})))["error"]["field"],
        "loan"
    );
}

#[test]
fn a_day_in_the_letter_is_one_that_was_given_and_leaves_time_for_the_post() {
    let old = |changes| with(with(base("document"), json!({"kind": "letter", "loan.paid_out": "2015-03"})), changes);
    let letter = ask(&old(json!({})))["text"].to_string();
    assert!(
        letter.contains("im März 2015 vollständig") && !letter.contains(".2015") && !letter.contains("2027"),
        "{letter}"
    );
    assert_eq!(reply(&old(json!({"end_on": "2027-06-07"})))["error"]["field"], "end_on");
    assert!(ask(&old(json!({"end_on": "2027-06-08"})))["text"].to_string().contains("zum 08.06.2027, hilfsweise"));
    let dates = ask(&with(base("dates"), json!({"loan.paid_out": "2020-02"})));
    assert!(dates["first_notice"] == "2030-03-01" && dates["is_approximate"] == true);
}

#[test]
fn notice_can_be_for_a_part_and_asks_for_the_security() {
    let letter = |changes| {
        text(
            "letter",
            with(changes, json!({"loan": with(base("")["loan"].clone(), json!({"paid_out": "2015-03-15"}))})),
        )
    };
    let part = letter(json!({"repay": 12_345.5, "parties": {"new_lender": "Neue Bank"}}));
    for words in [
        "Teilkündigung",
        "Teilbetrag von 12.345,50 EUR",
        "in Höhe des Teilbetrags Zug um Zug gegen die Zahlung an Neue Bank ab",
    ] {
        assert!(part.contains(words), "{words} in {part}");
    }
    assert!(
        letter(json!({"security": "release"})).contains("erteilen Sie mir nach der Zahlung die Löschungsbewilligung")
    );
    assert_eq!(reply(&with(base("document"), json!({"kind": "letter", "repay": 90_000})))["error"]["field"], "repay");
}

#[test]
fn the_calendar_has_the_four_dates_and_keeps_text_as_text() {
    let lender = format!("{}\r\nEND:VEVENT\nX;a,b\\c", "ü".repeat(80));
    let calendar = text("calendar", json!({"language": "en", "parties.lender": lender}));
    assert!(calendar.split("\r\n").all(|line| line.len() <= 75 && !line.contains('\n')));
    let unfolded = calendar.replace("\r\n ", "");
    let starts: Vec<&str> = unfolded.lines().filter_map(|line| line.strip_prefix("DTSTART;VALUE=DATE:")).collect();
    assert_eq!(starts, ["20361202", "20370602", "20370616", "20411201"]);
    assert_eq!(unfolded.lines().filter(|line| *line == "END:VEVENT").count(), 4);
    assert!(unfolded.contains(r"ü END:VEVENT X\;a\,b\\c)"));
}

#[test]
fn the_schedule_is_spelled_for_each_languages_spreadsheets() {
    let second_line =
        |language| text("schedule", json!({"language": language})).split("\r\n").nth(1).unwrap().to_owned();
    assert_eq!(second_line("de"), "01.01.2027;516,67;350,00;166,67;99833,33");
    assert_eq!(second_line("en"), "2027-01-01,516.67,350.00,166.67,99833.33");
}

#[test]
fn reminders_carry_their_link_and_recur_on_a_day_that_every_month_has() {
    let link = format!("https://prepay.example/#v=1&amount=300000&history={}&end", "3.5_".repeat(40));
    let reminders = json!([
        {"on": "2027-01-31", "monthly_until": "2031-06-30", "summary": "At 3.10%, or less?", "description": "Look;\nEND:VEVENT"},
        {"on": "2027-01-31", "summary": "Repay"},
    ]);
    let calendar = text("calendar", json!({"link": link, "reminders": reminders}));
    assert!(calendar.split("\r\n").all(|line| line.len() <= 75));
    let unfolded = calendar.replace("\r\n ", "");
    let events: Vec<&str> = unfolded.split("BEGIN:VEVENT").skip(1).collect();
    assert_eq!(unfolded.matches("\r\nEND:VEVENT").count(), events.len());
    assert!(
        events
            .iter()
            .all(|event| event.contains(&format!("\r\nURL:{link}\r\n")) && event.contains(&format!("\\n{link}\r\n")))
    );
    let [.., monthly, single] = events[..] else { panic!("{calendar}") };
    for line in ["DTSTART;VALUE=DATE:20270201", "RRULE:FREQ=MONTHLY;UNTIL=20310630", "SUMMARY:At 3.10%\\, or less?"] {
        assert!(monthly.contains(line), "{line} in {monthly}");
    }
    assert!(single.contains("DTSTART;VALUE=DATE:20270131") && !single.contains("RRULE"));
    for link in ["javascript:alert(1)", "https://a.example/\r\nBEGIN:VEVENT"] {
        assert_eq!(refusal(&with(base("document"), json!({"kind": "calendar", "link": link})))[0], "link");
    }
}

#[test]
fn the_request_for_a_calculation_is_no_notice_and_cites_the_duty_only_where_there_is_one() {
    let letter = |changes| text("calculation_letter", changes);
    let planned =
        letter(json!({"loan.paid_out": "2023-06", "end_on": "2027-03-31", "repay": 50_000, "language": "en"}));
    for part in ["von 50.000,00 EUR des oben genannten Darlehens zum 31.03.2027", "keine Kündigung", "§ 493 Abs. 5 BGB"]
    {
        assert!(planned.contains(part), "{part} in {planned}");
    }
    for changes in [json!({"loan.paid_out": "2015-06"}), json!({"loan.paid_out": "2023-06", "loan.subsidised": true})] {
        assert!(!letter(changes).contains("493"));
    }
    assert!(!letter(json!({"loan.paid_out": "2020-06", "end_on": "2024-03-31"})).contains("geplant"));
    assert!(letter(json!({"country": "nl"})).contains("boeterente"));
    assert!(
        letter(json!({"country": "us", "language": "en", "repay": 9000})).contains("9000.00 USD of the above loan")
    );
}

#[test]
fn only_a_bauspar_contract_gets_a_letter_about_its_allotment() {
    let repayment = json!({"type": "bauspar", "saving": 500, "loan_rate_pct": 2.25});
    let letter = text("allotment_letter", json!({"loan.paid_out": "2018-06", "loan.repayment": repayment}));
    assert!(letter.contains("Zinsbindung 06/2033 endet") && letter.contains("Mindestguthaben"), "{letter}");
    assert_eq!(refusal(&with(base("document"), json!({"kind": "allotment_letter"})))[0], "loan");
}
