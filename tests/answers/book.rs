//! `prepay book`, and the question behind it.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::command_line::output;
use crate::support::*;

const HEADER: &str = "id,amount,rate_pct,paid_out,fixed_years,initial_pct";
const TODAY: &str = "2026-12-20";

fn entries(text: &str) -> Vec<Value> {
    items(&ask(&json!({"version": 3, "question": "book", "as_of": TODAY, "text": text})), "entries").to_vec()
}

/// The exit status, the table and the totals.
fn book(bytes: &[u8]) -> (i32, Vec<u8>, String) {
    let output = output(&["book", "-", "--as-of", TODAY], bytes, "2");
    (output.status.code().unwrap(), output.stdout, String::from_utf8(output.stderr).unwrap())
}

#[test]
fn any_spreadsheets_spelling_gives_the_same_figures() {
    let figures = |text: &str| {
        entries(text).into_iter().map(|entry| with(entry, json!({"line": 0, "own": []}))).collect::<Vec<_>>()
    };
    let wanted = figures(&format!("{HEADER}\nA,300000,4.05,2016-12-01,15,2\nB,1250000.5,3,2020-03-31,20,2.5"));
    assert!(number(&wanted[0], "value") > 1000.0);
    for text in [
        "Bestand 2026;;\r\n\r\nID;Amount;Rate pct;paid_out;fixed_years;initial_pct;Notiz\r\nA;300.000;4,05 %;01.12.2016;15;2;\"ruft an;\r\nmontags\"\r\n;;;;;;\r\nB;1.250.000,50 €;3;31.03.2020;20;2,5;",
        "\u{feff}paid_out\tid\tamount\trate_pct\tfixed_years\tinitial_pct\r12/1/2016\t'A\t300,000\t4.05%\t15\t2\r3/31/2020\t=\"B\"\t1,250,000.50\t3\t20\t2.5",
        &format!("sep=,\n{HEADER}\nA,300000,\"4,05\",42705,15,2\n{HEADER}\nB,\"1250000,5\",3,31 Mar 2020,20,\"2,5\""),
    ] {
        assert_eq!(figures(text), wanted, "{text}");
    }
}

#[test]
fn a_bad_row_spoils_no_other() {
    let good = "A,300000,4.05,2016-12-01,15,2";
    for (row, field, code) in [
        ("x,lots,4,2016-12-01,15,2", "amount", "book_number"),
        ("x,300.000,4,2016-12-01,15,2", "amount", "book_thousands"),
        ("x,300000,0.0405,2016-12-01,15,2", "rate_pct", "book_fraction"),
        ("x,300000,40,2016-12-01,15,2", "rate_pct", "range"),
        ("x,300000,4,05,2016-12-01,15,2", "row", "book_cells"),
        ("x,300000,4,01/12/2016,15,2", "paid_out", "book_order"),
        ("x,300000,4,2016-13-01,15,2", "paid_out", "book_date"),
        ("x,300000,4,2016-12-01,15,", "repayment", "one_of"),
        ("\"x,300000,4,2016-12-01,15,2", "row", "book_quote"),
    ] {
        let found = entries(&[HEADER, good, row, good, row, good].join("\n"));
        for index in [1, 3] {
            assert_eq!([&found[index]["error"]["field"], &found[index]["error"]["code"]], [field, code], "{row}");
            assert_eq!(
                [&found[index + 1]["value"], &found[index + 1]["line"]],
                [&found[0]["value"], &json!(index + 3)]
            );
        }
    }
}

#[test]
fn the_table_comes_back_in_its_dialect_and_ids_stay_text() {
    let text = b"id;amount;rate_pct;paid_out;fixed_years;initial_pct;Name\r\nM\xfcller;300000;4,05;01.12.2016;15;2\r\n=1+1;1;4;01.12.2016;15;2\r\n\"@a;\"\"b\"\"c\";1;4;01.12.2016;15;2\r\n";
    let (status, table, totals) = book(text);
    let table: String = table.into_iter().map(char::from).collect();
    let lines: Vec<&str> = table.split("\r\n").collect();
    let value = format!("{:.2}", number(&entries(&format!("{HEADER}\nA,300000,4.05,2016-12-01,15,2"))[0], "value"));
    assert!(
        lines[0].starts_with("id;value;action;")
            && lines[1].starts_with(&format!("Müller;{};wait;", value.replace('.', ","))),
        "{table}"
    );
    assert!(
        lines[2].starts_with("'=1+1;;")
            && lines[2].contains("line 3, amount: must lie")
            && lines[3].starts_with("\"'@a;\"\"b\"\"c\";"),
        "{table}"
    );
    assert!(
        totals.contains("3 loans")
            && totals.contains("2 refused")
            && totals.contains(&value)
            && totals.contains("Name"),
        "{totals}"
    );
    assert_eq!((status, lines.len()), (2, 5));

    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
    let (status, table, _) =
        book(&utf16(&format!("\u{feff}{HEADER}\nŁ,300000,4.05,2016-12-01,15,2").replace(',', "\t")));
    assert!(
        status == 0
            && table.starts_with(&utf16("\u{feff}id\tvalue"))
            && table.windows(4).any(|bytes| bytes == utf16("\nŁ"))
    );
}

#[test]
fn a_file_that_is_no_book_is_refused() {
    for (text, code) in [
        ("", "book_no_header"),
        (&format!("{HEADER}\n,,,\n"), "book_empty"),
        (&HEADER.replace("rate_pct", "rate"), "book_no_column"),
        (&format!("{HEADER},Amount"), "book_column_twice"),
        ("PK\u{3}\u{4}\u{14}\0\0\0xl/", "file_not_text"),
    ] {
        let (status, refusal, _) = book(text.as_bytes());
        assert_eq!((status, &serde_json::from_slice::<Value>(&refusal).unwrap()["error"]["code"]), (2, &json!(code)));
    }
}

#[test]
fn a_flag_gives_the_table_of_an_earlier_version() {
    let text = format!("{HEADER}\r\nA,300000,4.05,2016-12-01,15,2");
    let table = output(&["book", "-", "--as-of", TODAY, "--version", "2"], text.as_bytes(), "1").stdout;
    let earlier = ask(&json!({"version": 2, "question": "book", "as_of": TODAY, "text": text}));
    assert_eq!(table, earlier["csv"].as_str().unwrap().as_bytes());
    assert_ne!(earlier["entries"][0]["value"], entries(&text)[0]["value"]);
}

#[test]
fn slices_join_up_to_the_command_lines_table() {
    let rows: String = (1..6).map(|index| format!("\r\n{index},{index}00000,4,2018-03-01,15,2")).collect();
    let text = format!("{HEADER}{rows}");
    let slice = |skip| {
        ask(&json!({"version": 3, "question": "book", "as_of": TODAY, "text": text, "skip": skip, "take": 3}))["csv"]
            .as_str()
            .unwrap()
            .to_owned()
    };
    let table = slice(0) + &slice(3);
    assert_eq!(
        table.as_bytes(),
        output(&["book", "-", "--as-of", TODAY, "--version", "3"], text.as_bytes(), "2").stdout
    );
    // Without a version, further columns follow those.
    let whole = String::from_utf8(book(text.as_bytes()).1).unwrap();
    assert_eq!(whole.lines().count(), 6);
    assert!(whole.lines().zip(table.lines()).all(|(longer, line)| longer.starts_with(&format!("{line},"))), "{whole}");
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn a_row_has_the_figures_of_single_requests(loan in real_loans(), country in prop::sample::select(&["de", "de", "de", "de", "nl", "fr"][..])) {
        let keys = "amount rate_pct paid_out fixed_years repayment.type repayment.initial_pct repayment.term_years";
        let cells = keys.split(' ').map(|key| key.split('.').fold(&loan, |place, key| &place[key]).to_string().replace("null", "")).collect::<Vec<_>>().join(",");
        let entry = entries(&format!("country,{}\n{country},{cells}", keys.replace(' ', ","))).remove(0);
        let request = json!({"version": 3, "as_of": TODAY, "country": country, "loan": loan, "simulation": {"paths": 100}});
        let [value, follow_on] = ["value", "follow_on"].map(|question| ask(&with(request.clone(), json!({"question": question}))));
        let single = number(&value, "optimal_rule.value");
        assert_near(number(&entry, "value"), single, (0.002 * single).max(2.0));
        assert_eq!(&entry["instalment"], at(&value, "loan.instalment"));
        assert_eq!(
            [&entry["action"], &entry["fix_ends"], &entry["follow_on_instalment"]],
            [&value["decision"]["action"], &value["dates"]["fix_ends"], at(&follow_on, "waiting.middle_instalment")]
        );
        match at(&value, "optimal_rule.triggers")[0]["rate_pct"].as_f64() {
            Some(trigger) => assert_near((1000.0 * (number(&entry, "trigger_rate_pct") - trigger)).round(), 0.0, 20.0),
            None => assert!(at(&entry, "trigger_rate_pct").is_null(), "{entry}"),
        }
    }
}
