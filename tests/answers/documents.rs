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
