use super::*;
use crate::calendar::Month;
use crate::market::Series;

fn series(text: &str) -> Result<Series, Unreadable> {
    read_one(text, None)?.monthly()
}

fn month(text: &str) -> Month {
    Month::parse(text).unwrap()
}

fn wanted() -> Result<Series, Unreadable> {
    Ok(Series { first: month("2020-11"), rates_pct: vec![1.25, 1.3, 1.2, 1.15] })
}

#[test]
fn publishers_files_and_a_spreadsheet_give_the_same_series() {
    for name in ["bundesbank-en", "bundesbank-de", "ecb-csvdata", "spreadsheet"] {
        let text = decode(&std::fs::read(format!("tests/fixtures/rates/{name}.csv")).unwrap()).unwrap();
        assert_eq!(series(&text), wanted(), "{name}");
    }
}

#[test]
fn any_separator_decimal_mark_and_date_spelling() {
    let spellings = [
        "2020-11|2020-12|2021-01|2021-02",
        "11/2020|12/2020|1/2021|2/2021",
        "11.2020|12.2020|01.2021|02.2021",
        "Nov 20|Dez 20|Jän 21|Feb 21",
        "2020M11|2020M12|2021M01|2021M02",
        "202011|202012|202101|202102",
        "11/30/20|12/31/20|1/29/21|2/26/21",
        "01/11/2020|01/12/2020|01/01/2021|01/02/2021",
        "11/01/2020|12/01/2020|01/01/2021|02/01/2021",
        "2020-11-01T00:00:00Z|2020-12-01 00:00:00|2021-01-01|2021-02-01",
        "44136|44166|44197|44228",
    ];
    for dates in spellings {
        for (separator, rates) in [
            (";", "1,25|1,3|1,200|1,15"),
            ("\t", "1.2500|1.3000|1.2000|1.1500"),
            (",", "\"1,25\"|\"1,3\"|\"1,2\"|\"1,15\""),
            (" | ", "1.25%|1.3%|1.2%|1.15E+00"),
        ] {
            for newline in ["\n", "\r\n", "\r"] {
                let rows = dates
                    .split('|')
                    .zip(rates.split('|'))
                    .map(|(date, rate)| format!("{date}{separator}{rate}{newline}"));
                let text = format!("Rates 2020{newline}Month{separator}Rate{newline}{}", rows.collect::<String>());
                assert_eq!(series(&text), wanted(), "{text}");
            }
        }
    }
}

#[test]
fn any_usual_encoding() {
    let text = "Jän 2021;1,2\nFeb 2021;1,15\n";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<u8>>();
    let latin = text.chars().map(|symbol| symbol as u8).collect();
    for bytes in [latin, utf16(text, u16::to_le_bytes), utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)] {
        assert_eq!(series(&decode(&bytes).unwrap()), series(text));
    }
    assert_eq!(decode(b"PK\x03\x04\x14\0\0\0\x08\0xl/"), Err(Unreadable::NotText));
}

#[test]
fn daily_values_give_each_months_last() {
    let text = "2021-01-28;1,0\n2021-01-29;1,2\n2021-01-30;.\n2021-02-01;9\n2021-02-26;1,15\n";
    assert_eq!(series(text), Ok(Series { first: month("2021-01"), rates_pct: vec![1.2, 1.15] }));
}

#[test]
fn doubt_is_refused_with_its_line() {
    use Unreadable::*;
    for (text, fault) in [
        ("m,r\n2020-11,1.2\n2020-12,.\n2021-01,1.3", Gap { line: 4, missing: month("2020-12") }),
        ("2020-11,1.2\n2020-12,1.3\n2020-12,1.4", Repeated { line: 3, earlier: 2 }),
        ("2020-11;1,2\n2020-12;1,3\n2021-01;05. Mai", BadNumber { line: 3, text: "05. Mai".into() }),
        ("2020-11,1.2\n2020-12,1.3\n2020-13,1.4", BadDate { line: 3, text: "2020-13".into() }),
        ("2020-11,1.2\n2020-12,1.3\n\"2021-01,1.4", BadDate { line: 3, text: "2021-01,1.4".into() }),
        ("01/01/2021,1.2\n01/02/2021,1.3\n01/03/2021,1.4", AmbiguousDates { line: 1, text: "01/01/2021".into() }),
        ("m,r\n2020-11,0.0125\n2020-12,0.013", Fractions { line: 2, text: "0.0125".into() }),
        ("2020-11,1,25\n2020-12,1,3", WhichColumn(vec!["#2".into(), "#3".into()])),
        ("Dear Sir,\nthank you", NoRates),
    ] {
        assert_eq!(series(text), Err(fault), "{text}");
    }
}

#[test]
fn a_column_is_picked_by_its_heading() {
    let text = ",month,short,long\n0,2020-11,1.0,2.0\n1,2020-12,1.1,2.1\n2,2021-01,1.2,2.2";
    assert_eq!(read_one(text, None), Err(Unreadable::WhichColumn(vec!["short".into(), "long".into()])));
    assert_eq!(read_one(text, Some("long")).unwrap().monthly().unwrap().rates_pct, [2.0, 2.1, 2.2]);
}

proptest::proptest! {
    #![proptest_config(crate::seeded(500))]

    #[test]
    fn damage_gives_finite_rates_or_a_refusal(edits in proptest::collection::vec((0..400_usize, "[-0-9,;.\"\n\t/ eé]{0,4}"), 1..6)) {
        let mut bytes = include_bytes!("../../../tests/fixtures/rates/bundesbank-en.csv").to_vec();
        for (at, text) in edits {
            let at = at % bytes.len();
            bytes.splice(at..=at, text.bytes());
        }
        if let Ok(series) = decode(&bytes).and_then(|text| series(&text)) {
            assert!(!series.rates_pct.is_empty() && series.rates_pct.iter().all(|rate| rate.abs() < 1000.0));
        }
    }
}
