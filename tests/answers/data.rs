//! `prepay data` and `prepay study`, on files made up here.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::command_line::prepay;
use crate::support::*;

const AS_CURVE: [&str; 2] = ["--as", "curve"];

/// An empty folder with the snapshot of format 1 in it.
pub fn folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("market.json"), include_str!("../fixtures/market-v1.json")).unwrap();
    folder
}

pub fn write(folder: &Path, name: &str, text: &str) -> String {
    fs::write(folder.join(name), text).unwrap();
    folder.join(name).display().to_string()
}

pub fn run(folder: &Path, arguments: &[&str], input: &str) -> Value {
    let snapshot = folder.join("market.json").display().to_string();
    let (status, mut lines) = prepay(&[arguments, &["--snapshot", &snapshot]].concat(), input.as_bytes(), "2");
    assert_eq!(status, if lines[0].get("error").is_some() { 2 } else { 0 });
    lines.remove(0)
}

/// Six Bundesbank files with the same parameters on each of `days`.
fn svensson(folder: &Path, issuer: &str, days: &[String], parameters: [&str; 6]) -> Vec<String> {
    let file = |(name, value): (&str, &str)| {
        let rows: String = days.iter().map(|day| format!("{day};{value};\n")).collect();
        write(
            folder,
            &format!("{name}.csv"),
            &format!("\"\";BBSIS.D.I.ZST.{name}.EUR.{issuer}.B.A604._Z.R.A.A._Z._Z.A;FLAGS\nDezimalstellen;5;\n{rows}"),
        )
    };
    ["B0", "B1", "B2", "B3", "T1", "T2"].into_iter().zip(parameters).map(file).collect()
}

#[test]
fn show_gives_the_count_and_the_span() {
    let shown = prepay(&["data", "show", "tests/fixtures/rates/bundesbank-de.csv"], b"", "1");
    assert_eq!(shown, (0, vec![json!({"observations": 4, "first": "2020-11", "last": "2021-02"})]));
}

#[test]
fn an_update_extends_the_series_and_replaces_the_curve() {
    let folder = folder("update");
    let mut files =
        svensson(&folder, "S122", &["2026-11-27".into(), "2026-11-30".into()], ["3,5", "0", "0", "0", "1", "9"]);
    files.push(write(&folder, "ecb.csv", "KEY,TIME_PERIOD,OBS_VALUE\nMIR.M.DE.B.A2C.O.R.A.2250.EUR.N,2026-09,3.9\nMIR.M.DE.B.A2C.O.R.A.2250.EUR.N,2026-10,4.07\nMIR.M.FR.B.A2C.O.R.A.2250.EUR.N,2026-10,9"));
    run(&folder, &[&["data", "update"][..], &files.iter().map(String::as_str).collect::<Vec<_>>()].concat(), "");

    let request = with(base("value"), json!({"market": {"refinancing_spread_pct": [[1, 0]]}}));
    let answer = run(&folder, &["run", "-"], &request.to_string());
    assert_eq!(
        answer["market"],
        with(
            answer["market"].clone(),
            json!({"series": "de_5_to_10y", "currency": "EUR", "stands_in": false, "mortgage_rate_pct": 4.0, "history_first": "2016-11", "history_last": "2026-10", "curve_date": "2026-11-30"})
        )
    );
    let spelled_out = with(request, json!({"market.mortgage_rate_pct": 4, "market.zero_curve_pct": [[1, 3.5]]}));
    assert_eq!(answer["optimal_rule"], ask(&spelled_out)["optimal_rule"]);
}

#[test]
fn a_refused_update_leaves_the_snapshot_as_it_was() {
    let folder = folder("refused");
    let good = write(&folder, "good.csv", "month;de_5_to_10y\n2026-10;4,0");
    for (text, complaint) in [
        ("month;de_over_10y\n2027-03;4,0", "leaves a gap"),
        ("month;de_over_10y\n2026-10;4,0\n2026-12;4,1", "line 3"),
        ("month;de_over_10y\n2026-09;1\n2026-10;0", "above 0"),
        ("month;beta0\n2026-10;4,0", "beta1"),
    ] {
        let answer = run(&folder, &["data", "update", &good, &write(&folder, "bad.csv", text)], "");
        assert!(answer["error"]["message"].as_str().unwrap().contains(complaint), "{answer}");
        assert_eq!(fs::read_to_string(folder.join("market.json")).unwrap(), include_str!("../fixtures/market-v1.json"));
    }
}

#[test]
fn the_future_and_jumps_need_force() {
    let until_2099: String =
        (2026 * 12 + 9..2099 * 12).map(|at| format!("\n{}-{:02};3,9", at / 12, at % 12 + 1)).collect();
    for (text, kind, doubt) in [
        (format!("month;de_5_to_10y{until_2099}"), &[][..], "in the future"),
        ("month;de_5_to_10y\n2026-10;9,3".into(), &[], "would jump from 3.91 to 9.3"),
        ("month;fr_average\n2026-08;1,2".into(), &[], "would change from 3.2 to 1.2"),
        ("date,1y,5y,10y\n2099-11-30,3,3,3".into(), &AS_CURVE, "in the future"),
        ("date,1y,5y,10y\n2026-11-30,3,3,8.4".into(), &AS_CURVE, "10-year yield is 8.4"),
    ] {
        let folder = folder("doubts");
        let (before, refused) = (snapshot(&folder), update(&folder, &text, kind));
        assert!(refused["error"]["message"].as_str().unwrap().contains(doubt), "{refused}");
        assert_eq!(snapshot(&folder), before);
        let forced = update(&folder, &text, &[kind, &["--force"]].concat());
        assert!(forced.get("error").is_none() && snapshot(&folder) != before, "{forced}");
    }
}

#[test]
fn a_file_of_other_series_is_passed_over_unless_it_is_all_there_is() {
    let folder = folder("other");
    let [rates, gold] = ["de_5_to_10y", "gold"]
        .map(|name| write(&folder, &format!("{name}.csv"), &format!("month;{name}\n2026-10;4,0")));
    assert_eq!(run(&folder, &["data", "update", &gold], "")["error"]["field"], gold.as_str());
    assert_eq!(run(&folder, &["data", "update", &gold, &rates], "")["de_5_to_10y"]["last"], "2026-10");
}

pub fn update(folder: &Path, text: &str, flags: &[&str]) -> Value {
    run(folder, &[&["data", "update", &write(folder, "new.csv", text)], flags].concat(), "")
}

pub fn snapshot(folder: &Path) -> Value {
    serde_json::from_slice(&fs::read(folder.join("market.json")).unwrap()).unwrap()
}

fn rate_at(folder: &Path, years: f64) -> Option<f64> {
    items(&snapshot(folder), "curve_pct").iter().find(|point| point[0] == years)?[1].as_f64()
}

#[test]
fn every_official_layout_adds_its_month() {
    let [ten, long] = ["O", "P"].map(|fix| format!("M.DE.B.A2C.{fix}.R.A.2250.EUR.N"));
    for text in [
        format!(
            "\u{feff}DATAFLOW;TIME_PERIOD;OBS_VALUE;BBK_DECIMALS;BBK_ID\nx;2026-10;4.1;2;BBIM1.{long}\nx;2026-10;3.9;2;BBIM1.{ten}"
        ),
        format!(
            "\"DATE\",\"TIME PERIOD\",\"OBS.VALUE\",\"SERIES KEY\"\n\"2026-10-31\",\"2026Oct\",\"3.90\",\"MIR.{ten}\""
        ),
        format!(
            "DATAFLOW,FREQ,A,B,C,D,E,F,G,H,I,TIME_PERIOD,OBS_VALUE\nECB:MIR(1.0),{},2026-10,3.9",
            ten.replace('.', ",")
        ),
        "Monat;DE_5_to_10y\n;in %\n2026-09;3,8\n2026-10;3,9".into(),
        "Jahr;Monat;de_5_to_10y\n2026;9;3,8\n;Okt;3,9".into(),
    ] {
        let folder = folder("layouts");
        assert_eq!(update(&folder, &text, &[])["de_5_to_10y"]["taken"]["last"], "2026-10", "{text}");
        assert_eq!(items(&snapshot(&folder), "de_5_to_10y.rates_pct").last(), Some(&json!(3.9)));
    }
}

#[test]
fn no_term_or_column_is_dropped_unsaid() {
    let folder = folder("terms");
    let report = update(&folder, "Date,3m,6M,1Y,1y6m,30y,gold\n2026-11-30,1.8,1.9,2,2.1,3,77", &AS_CURVE);
    assert_eq!(
        [&report["curve"]["taken_years"], at(&report, "passed_over.0.column")],
        [&json!([0.25, 0.5, 1.0, 1.5, 30.0]), &json!("gold")]
    );

    let key = |years| format!(",BBSIS.M.I.ZST.ZI.EUR.S1311.B.A604.R{years:02}XX.R.A,flags,note");
    let text = format!("date{}\n2026-11{}", (1..=30).map(key).collect::<String>(), ",3.0,,".repeat(30));
    assert_eq!(items(&update(&folder, &text, &[]), "curve.taken_years").len(), 30);
}

#[test]
fn an_update_keeps_the_last_curve_of_each_month() {
    let folder = folder("months");
    let days = "date,1y,5y,10y\n2026-11-13,9,9,9\n2026-11-30,2,2.5,3\n2026-12-15,3,3.5,4\n";
    let forced = ["--as", "curve", "--force"];
    assert_eq!(at(&update(&folder, days, &forced), "curve.past_dates"), &json!(["2026-11-30"]));
    update(&folder, "date,1y,5y,10y\n2026-12-31,4,4,4\n", &forced);
    update(&folder, "date,1y,5y,10y\n2027-01-29,5,5,5\n", &forced);
    let stored = snapshot(&folder);
    let dates: Vec<&Value> = items(&stored, "past_curves").iter().map(|past| &past["date"]).collect();
    assert!(stored["format"] == 3 && dates[0] == "2025-01-31");
    assert_eq!(dates[dates.len() - 3..], ["2026-10-31", "2026-11-30", "2026-12-31"]);

    let sale = crate::penalty::request("penalty", json!({"as_of": "2027-02-01", "on": "2026-11-30", "market": null}));
    let exact = with(sale.clone(), json!({"market.zero_curve_pct": [[1, 2.29], [5, 2.79], [10, 3.29]]}));
    assert_eq!(run(&folder, &["run", "-"], &sale.to_string())["amount"], ask(&exact)["amount"]);
}

#[test]
fn a_shorter_or_older_curve_replaces_none_unasked() {
    let folder = folder("curves");
    let slope = |folder: &Path| rate_at(folder, 10.0).unwrap() - rate_at(folder, 5.0).unwrap();
    let (before, short) = (slope(&folder), "date,1y,2y,5y\n2026-11-30,2,2.1,2.2");
    assert!(items(&update(&folder, short, &AS_CURVE), "curve.kept_years").contains(&json!(10.0)));
    assert_near(slope(&folder), before, 1e-4);
    assert_eq!(rate_at(&folder, 5.0), Some(2.2));

    let older = short.replace("2026", "2021");
    assert!(update(&folder, &older, &AS_CURVE)["error"]["message"].as_str().unwrap().contains("--replace-curve"));
    assert_eq!(update(&folder, &older, &["--replace-curve"])["curve_date"], "2021-11-30");
    assert_eq!(rate_at(&folder, 10.0), None);
}

#[test]
fn the_ecbs_curves_are_compounded_continuously() {
    for series in ["BETA0,4 BETA1,0 BETA2,0 BETA3,0 TAU1,1 TAU2,9", "SR_3M,4 SR_10Y,4 SR_30Y,4"] {
        let (folder, row) = (folder("ecb"), |part| format!("\n2026-11-30,YC.B.U2.EUR.4F.G_N_C.SV_C_YM.{part}"));
        update(&folder, &format!("TIME_PERIOD,KEY,OBS_VALUE{}", series.split(' ').map(row).collect::<String>()), &[]);
        assert_eq!(rate_at(&folder, 10.0), Some(4.0811));
    }
}

#[test]
fn an_exact_name_wins_and_names_are_listed_whole() {
    let rows: String =
        (2020..2023).flat_map(|year| (1..=12).map(move |month| format!("\n{year}-{month:02};2,1;3,1;4,1"))).collect();
    let request = json!({"question": "series", "text": format!("Monat;15 Jahre;5 Jahre;Zins, lang{rows}")});
    assert_eq!(reply(&request)["error"]["values"].as_array().unwrap()[1..], ["15 Jahre", "5 Jahre", "Zins, lang"]);
    assert_eq!(ask(&with(request, json!({"column": "5 jahre"})))["rates_pct"][0], 3.1);
}

#[test]
fn a_days_curve_and_the_outlooks_scores_are_printed() {
    let folder = folder("day");
    let files = svensson(&folder, "S1311", &["2021-01-29".into()], ["1,5", "0", "0", "0", "1", "9"]);
    let curve = run(
        &folder,
        &[&["data", "curve", "--on", "2021-01-30"][..], &files.iter().map(String::as_str).collect::<Vec<_>>()].concat(),
        "",
    );
    assert_near(number(&curve, "zero_curve_pct.0.1"), 1.79, 1e-9);
    assert_eq!(run(&folder, &["data", "score"], "")["last"], "2026-09");
}

fn study_folder(name: &str) -> PathBuf {
    let folder = folder(name);
    let days: Vec<String> =
        (0..81).map(|offset| format!("{}-{:02}-15", 2011 + (offset + 5) / 12, (offset + 5) % 12 + 1)).collect();
    svensson(&folder, "S1311", &days, ["2", "0", "0", "0", "1", "9"]);
    folder
}

#[test]
fn the_study_is_the_mean_of_its_loans_values() {
    let folder = study_folder("pairs");
    let pairs = [("2012-01-31", 3.5, 4.0), ("2012-01-31", 3.2, 3.9), ("2016-07-31", 1.5, 2.1)];
    let file =
        write(&folder, "quotes.txt", &pairs.map(|(day, ten, fifteen)| format!("{day}\t{ten}\t{fifteen}\n")).concat());
    let study =
        run(&folder, &["study", "--curves", folder.to_str().unwrap(), "--pairs", &file, "--paths", "65536"], "");
    let values = pairs.map(|(day, ten, fifteen)| {
        let changes = json!({"as_of": day, "loan.paid_out": day, "loan.rate_pct": fifteen, "model": null, "simulation.paths": 65_536,
            "market": {"mortgage_rate_pct": ten, "zero_curve_pct": [[1, 2]]}, "assumptions": {"refinancing": "curve", "discount_to": "exercise"}});
        number(&run(&folder, &["run", "-"], &with(base("value"), changes).to_string()), "threshold_rule.value")
    });
    assert_near(
        number(&study, "value_at_paper_threshold"),
        values.iter().sum::<f64>() / 3.0,
        5.0 * number(&study, "std_error"),
    );
    assert_eq!((number(&study, "loans"), number(&study, "months")), (3.0, 2.0));
}

#[test]
fn the_study_covers_81_months_with_nested_intervals() {
    let folder = study_folder("months");
    let study = run(&folder, &["study", "--curves", folder.to_str().unwrap(), "--paths", "512"], "");
    let edges = ["95.0", "97.0", "99.0", "99.1", "97.1", "95.1"].map(|edge| number(&study["intervals_pct"], edge));
    assert!(edges.is_sorted() && (edges[2]..=edges[3]).contains(&number(&study, "best_threshold_pct")));
    assert_eq!((number(&study, "months"), items(&study, "thresholds").len()), (81.0, 201));
    fs::remove_file(folder.join("T2.csv")).unwrap();
    assert_eq!(run(&folder, &["study", "--curves", folder.to_str().unwrap()], "")["error"]["field"], "curves");
}

#[test]
fn a_history_that_gives_no_model_has_a_way_on() {
    let mut rates: Vec<f64> = (0..120).map(|month| 2.0 + (f64::from(month) / 7.0).sin()).collect();
    rates[10] = -0.1;
    let request =
        with(base("value"), json!({"model": null, "market.history": {"first": "2016-01", "rates_pct": rates}}));
    assert_eq!(reply(&request)["error"]["values"], json!(["2016-11"]));
    for way_on in
        [json!({"market.history_months": 109}), json!({"model": {"beta": 0.1, "sigma": 0.04, "long_run_pct": 3}})]
    {
        assert!(number(&ask(&with(request.clone(), way_on)), "optimal_rule.value") > 0.0);
    }
}
