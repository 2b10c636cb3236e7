//! A loan book as a bank exports it: its headings, its words, its workbooks and its customers.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::command_line::output;
use crate::support::*;

const TODAY: &str = "2026-12-20";
const GERMAN: &str = include_str!("../fixtures/book/german.csv");
const DUTCH: &str = include_str!("../fixtures/book/dutch.csv");
const ENGLISH: &str = include_str!("../fixtures/book/english.csv");

fn request(text: &str, choices: Value) -> Value {
    with(json!({"version": 3, "question": "book", "as_of": TODAY, "text": text}), choices)
}

fn entries(text: &str, choices: Value) -> Vec<Value> {
    items(&ask(&request(text, choices)), "entries").to_vec()
}

fn each(entries: &[Value], path: &str) -> Value {
    entries.iter().map(|entry| at(entry, path).clone()).collect()
}

/// The answer to `value` for the loan that an entry states.
fn single(entry: &Value) -> Value {
    let question = json!({"version": 3, "question": "value", "as_of": TODAY, "simulation": {"paths": 100}});
    ask(&with(question, entry["request"].clone()))
}

/// The exit status, the table and the report.
fn book(arguments: &[&str], input: &str) -> (i32, String, String) {
    let output = output(&[&["book", "--as-of", TODAY], arguments].concat(), input.as_bytes(), "2");
    let [table, report] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), table, report)
}

/// The cells under a heading of a table with semicolons.
fn column(table: &str, heading: &str) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new().delimiter(b';').from_reader(table.as_bytes());
    let index = reader.headers().unwrap().iter().position(|own| own == heading).expect(heading);
    reader.records().map(|record| record.unwrap()[index].into()).collect()
}

/// A German loan with further columns.
fn beside(headings: &str, rows: &[&str]) -> String {
    let rows = rows.iter().map(|cells| format!("\n300.000,00;30.06.2012;30.06.2032;{cells}"));
    format!("Darlehensbetrag;Vollauszahlung;Zinsbindungsende;{headings}{}", rows.collect::<String>())
}

#[test]
fn a_german_export_states_its_loans() {
    let found = entries(GERMAN, json!({}));
    let loan = json!({"amount": 300_000.0, "rate_pct": 5.6, "paid_out": "2012-06-30", "fix_ends": "2032-06-30",
        "current_balance": 160_000.0, "balance_on": "2026-11-30", "repayment": {"type": "annuity", "instalment": 1900.0}});
    assert_eq!(found[0]["request"], json!({"country": "de", "loan": loan}));
    assert_eq!(each(&found, "line"), json!([5, 7, 8]));
    assert_eq!(each(&found, "id"), json!(["7001", "7003", "7002"]));
    assert_eq!(each(&found, "instalment"), json!([1900.0, 700.0, 225.0]));
    assert_eq!(each(&found, "verdict.kind"), json!(["get_offers", "arrange_follow_on", "get_offers"]));
    assert_eq!(each(&found, "own"), json!([["K-1", "Weg 1\n12345 Ort"], ["K-2", "=1+1"], ["K-1", "'t Hart"]]));
    assert_eq!(found[0]["assumed"], json!(["country"]));
}

#[test]
fn a_dutch_export_states_its_loans_and_suggests_its_country() {
    let found = entries(DUTCH, json!({}));
    let repayments = json!([{"type": "annuity", "instalment": 1061.45}, {"type": "linear", "term_years": 30.0}, {"type": "interest_only"}]);
    assert_eq!(each(&found, "request.loan.repayment"), repayments);
    assert_eq!(each(&found, "request.loan.paid_out"), json!(["2023-10-01", "2023-10-01", "2017-03-01"]));
    assert_eq!(each(&found, "instalment"), json!([1061.45, 565.29, 210.0]));
    assert_eq!(each(&found, "country"), json!(["nl", "nl", "nl"]));
    assert_eq!([&found[2]["assumed"], &found[2]["balance"]], [&json!(["country", "amount"]), &json!(120_000.0)]);
    let belgian = &entries(DUTCH, json!({"country": "be", "take": 1}))[0];
    assert_eq!([&belgian["country"], &belgian["assumed"]], [&json!("be"), &json!([])]);
}

#[test]
fn a_balance_stands_in_for_the_amount() {
    let found = entries(ENGLISH, json!({}));
    assert_eq!(each(&found, "assumed"), json!([["balance_on"], ["amount", "balance_on"]]));
    assert_eq!(each(&found, "balance"), json!([160_000.0, 189_600.0]));
    let text = "id,current_balance,balance_on,rate_pct,paid_out,fix_ends,instalment\nA,1.874E+05,2026-11-30,4.6E+00,2012-06-30,2032-06-30,1650";
    let entry = &entries(text, json!({}))[0];
    assert_eq!([at(entry, "request.loan.amount"), &entry["balance"]], [&Value::Null, &json!(187_400.0)]);
    let value = number(&single(entry), "optimal_rule.value");
    assert!(value > 1000.0);
    assert_near(number(entry, "value"), value, 0.002 * value);
}

#[test]
fn cells_settle_a_heading_with_several_meanings() {
    for (headings, rows, wanted) in [
        ("Sollzins;Rate", &["4,6;1.650,00"][..], "rate_pct instalment"),
        ("Sollzins;Rate", &["4,6;1.650,00", "4,6;20"], "rate_pct instalment"),
        ("Zins;Tilgung;Rate", &["4,600;1.500;1.650"], "rate_pct keep instalment"),
        ("Rente;Maandtermijn;Leningdeel", &["4,6;1650;7001001"], "rate_pct instalment id"),
        ("Rate;Tilgung", &["4,6;2"], "rate_pct initial_pct"),
        ("Zins;Zinsen;Tilgung;Laufzeit", &["4,6;1.150,00;500,00;360"], "rate_pct keep keep term_months"),
        ("Sollzins;Tilgung;Laufzeit", &["4,6;linear;30"], "rate_pct repayment term_years"),
        ("Sollzins;Laufzeit", &["4,6;30.06.2042"], "rate_pct term_ends"),
        ("Sollzins;Annuität;Sondertilgung", &["4,6;1.650,00;5 %"], "rate_pct instalment allowance_pct"),
        ("Sollzins;Annuität;Sondertilgung", &["4,6;19.800,00;0,00"], "rate_pct yearly_instalment keep"),
        ("Sollzins;Zinssatz;Nominalzins;Rate", &["4,6;4,6;;1650"], "rate_pct keep keep instalment"),
        ("Sollzins;Rate;Kunde;Kundennummer", &["4,6;1650;K-1;17"], "rate_pct instalment keep customer"),
    ] {
        let answer = ask(&request(&beside(headings, rows), json!({"take": 1})));
        let fields: Vec<_> =
            items(&answer, "columns")[3..].iter().map(|column| column["field"].as_str().unwrap()).collect();
        assert_eq!(fields.join(" "), wanted, "{headings}");
        // A term of thirty years has its own instalment.
        let is_stated = wanted.contains("instalment") || wanted.contains("initial");
        assert_eq!(number(&answer, "entries.0.instalment") == 1650.0, is_stated, "{headings}");
    }
}

#[test]
fn a_column_in_doubt_is_named_until_the_user_says_what_it_holds() {
    for (headings, rows, code, values, choice) in [
        (
            "Rate;Tilgungssatz",
            &["4,6;2", "1650;2"][..],
            "book_meanings",
            json!(["Rate", "rate_pct, instalment"]),
            json!({"rate": "rate_pct"}),
        ),
        (
            "Sollzins;Laufzeit",
            &["4,6;24"],
            "book_meanings",
            json!(["Laufzeit", "term_years, term_months, term_ends"]),
            json!({"5": "term_years"}),
        ),
        (
            "Sollzins;Rate;Sondertilgung",
            &["4,6;1650;15.000"],
            "book_meanings",
            json!(["Sondertilgung", "allowance, yearly_extra"]),
            json!({"Sondertilgung": "allowance"}),
        ),
        (
            "Sollzins;Rate;Tilgungssatz",
            &["4,6;4,7;2"],
            "book_two_columns",
            json!(["Sollzins", "Rate", "rate_pct"]),
            json!({"Rate": "keep"}),
        ),
        (
            "Sollzins;Rate;Saldo;Restschuld",
            &["4,6;1650;170000;90000"],
            "book_two_columns",
            json!(["Saldo", "Restschuld", "current_balance"]),
            json!({"Saldo": "current_balance"}),
        ),
        (
            "Kondition;Rate",
            &["4,6;1650"],
            "book_no_column",
            json!(["rate_pct", "effective_rate_pct"]),
            json!({"Kondition": "rate_pct"}),
        ),
    ] {
        let text = beside(headings, rows);
        let error = &reply(&request(&text, json!({})))["error"];
        assert_eq!([&error["code"], &error["values"]], [&json!(code), &values], "{headings}");
        assert_eq!(
            items(&ask(&request(&text, json!({"columns_only": true}))), "columns").len(),
            3 + headings.split(';').count()
        );
        assert_eq!(at(&entries(&text, json!({"columns": choice}))[0], "request.loan.rate_pct"), 4.6, "{headings}");
    }
    for (choice, code) in [(json!({"Zins": "rate_pct"}), "book_no_heading"), (json!({"Rate": "zins"}), "book_no_field")]
    {
        assert_eq!(refusal(&request(GERMAN, json!({"columns": choice})))[1], code);
    }
}

#[test]
fn rows_of_units_and_totals_are_no_loans_but_a_customer_may_be_called_total() {
    let text = "Kunde;Nr;Darlehensbetrag;Rate;Vollauszahlung;Zinsbindung;Tilgung\n;-;EUR;% p.a.;;Jahre;%\n\
        Total;21006;300000;4,6;41090;20;2\nK-1;2;;;;;\n;Summe;50000;130;;;";
    let found = entries(text, json!({}));
    assert_eq!([each(&found, "id"), each(&found, "instalment")], [json!(["21006", "2"]), json!([1650.0, null])]);
}

#[test]
fn flags_assign_headings_that_are_all_unknown() {
    let text = "Prêts\nDossier;Montant;Taux;Début;Durée;Mensualité\nA-17;300000;4,6;30.06.2012;20;1650";
    let (status, refusal, report) = book(&["-"], text);
    assert!(
        status == 2 && refusal.contains("book_no_header") && report.contains("Montant") && report.contains("--column")
    );
    let choices =
        ["Dossier=id", "montant=amount", "Taux=rate_pct", "4=paid_out", "Durée=fixed_years", "Mensualité=instalment"];
    let flags: Vec<_> = choices.into_iter().flat_map(|choice| ["--column", choice]).collect();
    let (status, table, report) = book(&[&["-", "--country", "FR"], &flags[..]].concat(), text);
    assert_eq!(
        (status, ["id", "instalment", "country", "assumed"].map(|key| column(&table, key).concat())),
        (0, ["A-17", "1650,00", "fr", ""].map(String::from))
    );
    assert!(!report.contains("assumed"), "{report}");
}

#[test]
fn other_headings_beside_a_requests_own_names_change_no_figure() {
    let own = "id,amount,rate_pct,paid_out,fixed_years,initial_pct\nA,300000,4.05,2016-12-01,15,2";
    let more =
        own.replace("initial_pct", "initial_pct,Restschuld,Land,Rate,allowance_pct,Kunde") + ",1000,NL,4.5,10,K-1";
    let labelled = format!(
        "Darlehensnummer,Darlehensbetrag,Sollzins,Auszahlung,Zinsbindung,Tilgung,Saldo,Land,Rate,Kunde\n{more}"
    );
    let wanted = ask(&request(own, json!({})));
    for text in [&more, &labelled] {
        let answer = ask(&request(text, json!({})));
        assert_eq!(answer["csv"], wanted["csv"]);
        assert_eq!(answer["unused_columns"], json!(["Restschuld", "Land", "Rate", "allowance_pct", "Kunde"]));
        assert_eq!(
            answer["columns"][6],
            json!({"heading": "Restschuld", "field": "keep", "could_be": ["current_balance"]})
        );
    }
    assert_eq!(entries(&more, json!({"columns": {"Restschuld": "current_balance"}}))[0]["balance"], 1000.0);
}

#[test]
fn the_table_says_whom_to_call_and_keeps_the_users_columns_as_text() {
    let (status, table, report) = book(&["-", "--page", "https://example.org/prepay/#v=1&end"], GERMAN);
    assert_eq!((status, column(&table, "call")), (0, ["now", "now", "now"].map(String::from).into()));
    assert_eq!(column(&table, "Kunde"), ["K-1", "K-2", "K-1"]);
    assert_eq!(column(&table, "Notiz"), ["Weg 1\n12345 Ort", "'=1+1", "'t Hart"]);
    assert!(column(&table, "link")[1].starts_with("https://example.org/prepay/#v=1&amount=240000&rate=1.5&"));
    let without_page = column(&book(&["-"], GERMAN).1, "link");
    assert_eq!(format!("https://example.org/prepay/{}", without_page[1]), column(&table, "link")[1]);
    for words in ["Rate  ", "To call: 3 now", "de was assumed", "--join-parts"] {
        assert!(report.contains(words), "{report}");
    }
    let (_, table, _) =
        book(&["-"], &beside("Sollzins;Rate;verdict;=cmd;", &["4,6;1650;mine;@x;\t-1", "viel;1650;kept;;"]));
    assert!(table.lines().next().unwrap().ends_with(";link;own_verdict;'=cmd;column_8"), "{table}");
    assert_eq!([column(&table, "own_verdict"), column(&table, "column_8")], [["mine", "kept"], ["'-1", ""]]);
    assert_eq!(column(&table, "error")[1], "line 3, Sollzins: \"viel\" is not a number");
}

#[test]
fn a_step_within_a_month_is_worth_a_call_but_watching_rates_is_not() {
    let rows = ["2027-03-10", "2027-04-10", "2027-06-10", "2037-02-10"]
        .map(|end| format!("\n240000,1.5,2017-02-10,{end},700"));
    let found = entries(&format!("amount,rate_pct,paid_out,fix_ends,instalment{}", rows.concat()), json!({}));
    assert_eq!(each(&found, "call"), json!(["now", "soon", "later", "later"]), "{}", each(&found, "verdict"));
}

#[test]
fn a_fix_that_has_ended_is_worth_a_call_only_while_something_is_owed() {
    let text = "amount,rate_pct,paid_out,fixed_years,term_years\n240000,3,2012-02-10,10,30\n240000,3,2012-02-10,10,10";
    assert_eq!(each(&entries(text, json!({})), "call"), json!(["now", "later"]));
}

#[test]
fn the_instalment_is_the_one_that_falls_due() {
    let header = "amount,rate_pct,paid_out,fixed_years,repayment,initial_pct,instalment,term_years,interest_only_months,rate_after_fix_pct,current_balance";
    for (row, wanted) in [
        // Only interest is paid for two years.
        ("240000,3,2026-06-01,10,annuity,2,,,24,,", 600.0),
        // Sixty of 240 equal parts are repaid.
        ("240000,3,2021-12-01,10,linear,,1600,20,,,", 1450.0),
        ("240000,3,2021-12-01,10,interest_only,0,600,,,,", 600.0),
        // The instalment has been raised since the repayment rate was agreed.
        ("240000,3,2021-12-01,10,annuity,2,1400,,,,200000", 1400.0),
        ("240000,3,2014-12-01,10,interest_only,,,,,5,", 1000.0),
        ("240000,3,2014-12-01,10,annuity,,1000,,,,", 1000.0),
        // The remainder, and then nothing.
        ("240000,3,2016-12-01,20,annuity,,1000,,,,400", 401.0),
        ("240000,3,2010-12-01,20,annuity,,,10,,,", 0.0),
    ] {
        assert_eq!(entries(&format!("{header}\n{row}"), json!({}))[0]["instalment"], wanted, "{row}");
    }
}

#[test]
fn a_customers_rows_are_the_parts_of_one_request_wherever_they_stand() {
    let (apart, joined) = (entries(GERMAN, json!({})), entries(GERMAN, json!({"join_parts": true})));
    assert_eq!([each(&joined, "part"), each(&joined, "parts")], [json!([1, null, 2]), json!([2, null, 2])]);
    assert_eq!(at(&joined[0], "request.parts"), &json!([at(&apart[0], "request.loan"), at(&apart[2], "request.loan")]));
    assert_eq!(joined[1], apart[1]);
    let whole = single(&joined[0]);
    for (entry, part) in [&joined[0], &joined[2]].into_iter().zip(items(&whole, "parts")) {
        assert_eq!([&entry["verdict"], &entry["saving_now"]], [&part["verdict"], at(part, "decision.saving_now")]);
    }
    let slices: Vec<_> =
        (0..3).flat_map(|skip| entries(GERMAN, json!({"join_parts": true, "skip": skip, "take": 1}))).collect();
    assert_eq!(slices, joined);
    assert!(book(&["-", "--join-parts"], GERMAN).2.contains("2 rows were valued as the parts of 1 loan"));
}

#[test]
fn a_loan_takes_six_sound_parts_of_one_country() {
    let mut rows = vec!["2;1650;K-1;de"; 8];
    (rows[1], rows[2]) = ("40;1650;K-1;de", "2;1650;K-1;at");
    rows.extend(["2;1650;;de"; 2]);
    let found = entries(&beside("Sollzins;Rate;Kunde;Land", &rows), json!({"join_parts": true}));
    assert_eq!(each(&found, "part"), json!([1, null, null, 2, 3, 4, 5, null, null, null]));
    assert_eq!(each(&found, "error.field"), json!([null, "Sollzins", null, null, null, null, null, null, null, null]));
    assert_eq!(
        refusal(&request(&beside("Sollzins;Rate", &["2;1650"]), json!({"join_parts": true})))[1],
        "book_no_column"
    );
}

#[test]
fn a_workbook_is_read_as_its_cells_are_shown() {
    let text = "Kontonummer;Darlehensbetrag;Sollzins;Vollauszahlung;Zinsbindungsende;Tilgung\n\
        7001;300000;4,6;30.06.2012;30.06.2032;2\n7003;240000,50;1,125;28.02.2017;28.02.2027;2";
    let figures = |table: &str| ["id", "value", "balance", "instalment", "fix_ends"].map(|key| column(table, key));
    let wanted = figures(&book(&["-"], text).1);
    let (status, table, report) = book(&["tests/fixtures/book/one-sheet.xlsx"], "");
    assert_eq!(figures(&table).map(|cells| cells[..2].to_vec()), wanted);
    assert_eq!(column(&table, "Notiz")[0], "ruft \"gern\" an; montags");
    assert_eq!(column(&table, "error")[2], "line 6, Sollzins in %: \"#N/A\" is not a number");
    assert!(status == 2 && report.starts_with("Sheet: Bestand"), "{report}");

    // This one counts its days from 1904.
    let (status, refusal, _) = book(&["tests/fixtures/book/two-sheets.xlsx"], "");
    assert!(status == 2 && refusal.contains(r#"\"Nord\", \"Süd\"; choose one with --sheet"#), "{refusal}");
    let (_, table, _) = book(&["tests/fixtures/book/two-sheets.xlsx", "--sheet", "süd"], "");
    assert_eq!(figures(&table), wanted.map(|cells| cells[1..].to_vec()));
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn any_headings_in_any_order_state_the_same_loan(
        (amount, bp, years) in (8..60, 100..600, 11..21_i32),
        spellings in prop::collection::vec(0..3_usize, 6),
        order in Just(vec![0, 1, 2, 3, 4, 5]).prop_shuffle(),
        note in "[a-c;\"\n ]{0,9}",
    ) {
        let columns = [
            (["Darlehensbetrag (EUR)", "HOOFDSOM", "Loan amount"], format!("{}.000,00", 10 * amount)),
            (["Zinssatz in % p.a.", "rente", "Rate"], format!("{},{:02}", bp / 100, bp % 100)),
            (["Vollauszahlung", "Ingangsdatum", "Start date"], "15.03.2016".into()),
            (["Zinsbindung (Jahre)", "Rentevaste periode in jaren", "fixed_years"], years.to_string()),
            (["Annuitaet mtl.", "Maandtermijn", "Monthly payment"], format!("{}", 60 * amount)),
            (["Notiz", "Opmerking", "Note"], format!("\"{}\"", note.replace('"', "\"\""))),
        ];
        let header: Vec<_> = order.iter().map(|&index| columns[index].0[spellings[index]]).collect();
        let row: Vec<_> = order.iter().map(|&index| columns[index].1.as_str()).collect();
        let found = entries(&format!("{}\n{}", header.join(";"), row.join(";")), json!({"country": "de"}));
        let loan = json!({"amount": 1e4 * f64::from(amount), "rate_pct": f64::from(bp) / 100.0, "paid_out": "2016-03-15",
            "fixed_years": f64::from(years), "repayment": {"type": "annuity", "instalment": f64::from(60 * amount)}});
        assert_eq!([each(&found, "request.loan"), each(&found, "own")], [json!([loan]), json!([[note.trim()]])]);
    }
}

#[test]
fn a_renewed_fix_counts_from_its_own_start() {
    let german = "Darlehensbetrag;Restschuld;Sollzins;Vollauszahlung;Zinsbindungsbeginn;Zinsbindung;Rate
        300.000;200.000;5,2;30.06.2013;01.07.2023;15;1.700
        300.000;200.000;5,2;30.06.2013;01.04.2013;15;1.700";
    let found = entries(german, json!({}));
    assert_eq!(each(&found, "fix_ends"), json!(["2038-06-30", "2028-03-31"]));
    assert_eq!(each(&found, "first_notice"), json!(["2033-07-02", "2023-07-01"]));
    assert_eq!(each(&found, "assumed"), json!([["country", "agreed", "balance_on"], ["country", "balance_on"]]));

    let dutch = "Hoofdsom;Rente;Ingangsdatum;Ingangsdatum rentevaste periode;Rentevaste periode;Product;Looptijd
        200.000;4,9;01-03-2014;01-03-2024;10;Levenhypotheek;360";
    let found = entries(dutch, json!({}));
    assert_eq!([&found[0]["fix_ends"], &found[0]["balance"]], [&json!("2034-02-28"), &json!(200_000.0)]);
}

#[test]
fn figures_in_another_unit_and_a_notice_are_never_passed_over() {
    let quarterly = beside("Sollzins;Rate;Tilgungssatz;Zahlweise", &["4;4.500;2;vj", "4;4.500;2;Q", "4;1.500;2;M"]);
    assert_eq!(each(&entries(&quarterly, json!({})), "instalment"), json!([1500.0, 1500.0, 1500.0]));
    for (text, column) in [
        (beside("Sollzins;Rate;Tilgungssatz", &["4;4.500;2"]), "Rate"),
        (beside("Sollzins;Tilgungssatz", &["4;2"]).replace("300.000,00", "300"), "Darlehensbetrag"),
        (beside("Sollzins;Tilgungssatz;Gekündigt zum", &["4;2;31.03.2027"]), "notice_received"),
    ] {
        assert_eq!(entries(&text, json!({}))[0]["error"]["field"], column, "{text}");
    }
}
