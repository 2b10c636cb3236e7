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
        "am 01.12.2026 zu, ist das der 01.06.2027",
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
