//! `prepay data fetch`, against a server on the loopback address that answers in the publishers' formats.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;

use serde_json::{Value, json};

use crate::data::{folder, run, snapshot};
use crate::support::*;

const STORED: &str = include_str!("../fixtures/market-v3.json");
const GERMAN_AND_DUTCH: &str = "/service/data/MIR/M.DE+NL.B.A2C.I+O+P.R.A.2250.EUR.N?format=csvdata";
const AVERAGES: &str = "/service/data/MIR/M.AT+BE+ES+FR+IT+LU+PT.B.A2C.A.R.A.2250.EUR.N?format=csvdata";
const SURVEY: &str = "/pmms/docs/PMMS_history.csv";

enum Reply {
    Whole(String),
    /// The connection closes after this text, which is shorter than was announced.
    Short(String),
    /// The connection closes after this text, whose length was not announced.
    Unmeasured(String),
    Status(u16),
    Silence,
}

/// Makes a faulty reply from a sound one's text.
type Spoil = fn(String) -> Reply;

/// The last months of the fixture's series and one more, a tenth of a point higher.
fn ecb(areas: &str, fixations: &str) -> String {
    let stored: Value = serde_json::from_str(STORED).unwrap();
    let mut text = String::from("KEY,FREQ,REF_AREA,TIME_PERIOD,OBS_VALUE,OBS_STATUS,TITLE_COMPL\r\n");
    for (area, fixation) in areas.split('+').flat_map(|area| fixations.split('+').map(move |fix| (area, fix))) {
        let (path, last) = match fixation {
            "A" => (format!("countries.{}.average.series", area.to_lowercase()), 8),
            "I" => ("de_1_to_5y".into(), 9),
            "O" => (format!("{}_5_to_10y", area.to_lowercase()), 9),
            _ => ("de_over_10y".into(), 9),
        };
        let rate = items(&stored, &format!("{path}.rates_pct")).last().unwrap().as_f64().unwrap();
        for (month, rate) in [(last, rate), (last + 1, rate + 0.1)] {
            let key = format!("MIR.M.{area}.B.A2C.{fixation}.R.A.2250.EUR.N");
            text += &format!("{key},M,{area},2026-{month:02},{rate:.2},A,\"Lending for house purchase, new\"\r\n");
        }
    }
    text
}

/// A flat Pfandbrief curve: 3.5 % at the ends of July to September, 3.6 % in October and 3.8 % on 20 November.
fn bundesbank(key: &str) -> String {
    let days = [("07-31", 3.5), ("08-31", 3.5), ("09-30", 3.5), ("10-29", 3.0), ("10-30", 3.6), ("11-20", 3.8)];
    let row = |(day, level): (&str, f64)| {
        let value = [("B0", level), ("T1", 1.0), ("T2", 9.0)].into_iter().find(|(name, _)| key.contains(name));
        format!("2026-{day},{:.5},\r\n", value.map_or(0.0, |(_, value)| value))
    };
    let head =
        format!("\u{feff}\"\",BBSIS.{key},BBSIS.{key}_FLAGS\r\n\"\",Term structure / Pfandbriefe,\r\nDecimals,5,\r\n");
    head + &days.map(row).concat() + "2026-11-21,.,No value available\r\n"
}

/// Weeks whose means are the fixture's up to October, and 7.2 in November. The 15-year rate lies 0.8 lower.
fn freddie_mac() -> String {
    let autumn = [("9/17", 6.8), ("9/24", 6.92), ("10/15", 7.3), ("10/22", 7.36)];
    let weeks = [autumn, [("11/5", 7.1), ("11/12", 7.2), ("11/19", 7.2), ("11/25", 7.3)]];
    let row = |(day, rate): (&str, f64)| format!("{day}/2026,{rate},,{:.2},,,,,\n", rate - 0.8);
    String::from("date,pmms30,pmms30p,pmms15,pmms15p,pmms51,pmms51p,pmms51m,pmms51spread\n")
        + &weeks.concat().into_iter().map(row).collect::<String>()
}

fn published(path: &str) -> String {
    let key = path.rsplit('/').next().unwrap().split('?').next().unwrap();
    let slots: Vec<&str> = key.split('.').collect();
    match path.split('/').nth(1).unwrap() {
        "service" => ecb(slots[1], slots[4]),
        "rest" => bundesbank(key),
        _ => freddie_mac(),
    }
}

fn answer(mut stream: TcpStream, reply: &(dyn Fn(&str) -> Reply + Sync)) {
    let head: Vec<String> =
        BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
    let measured = |status, length: usize, text: &str| format!("{status}\r\nContent-Length: {length}\r\n\r\n{text}");
    let response = match reply(head[0].split(' ').nth(1).unwrap()) {
        Reply::Whole(text) => measured(200, text.len(), &text),
        Reply::Short(text) => measured(200, text.len() + 100, &text),
        Reply::Unmeasured(text) => format!("200\r\n\r\n{text}"),
        Reply::Status(status) => measured(status, 0, ""),
        Reply::Silence => return drop(stream.read(&mut [0])),
    };
    _ = write!(stream, "HTTP/1.1 {}", response.replacen("\r\n", " Reply\r\nConnection: close\r\n", 1));
}

struct Fetched {
    status: i32,
    report: Value,
    progress: String,
    paths: Vec<String>,
    folder: PathBuf,
}

impl Fetched {
    fn failed(&self) -> Vec<&str> {
        items(&self.report, "failed").iter().map(|failure| failure["name"].as_str().unwrap()).collect()
    }

    fn attempts(&self, path: &str) -> usize {
        self.paths.iter().filter(|&asked| asked == path).count()
    }
}

/// Fetches into a copy of the fixture. `reply` gets each path with what its publisher would send.
fn fetch(name: &str, flags: &[&str], reply: impl Fn(&str, String) -> Reply + Send + Sync + 'static) -> Fetched {
    let folder = folder(&format!("fetch-{name}"));
    fs::write(folder.join("market.json"), STORED).unwrap();
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let (mirror, paths) = (format!("http://{}", listener.local_addr().unwrap()), Arc::new(Mutex::new(Vec::new())));
    let asked = Arc::clone(&paths);
    let reply = move |path: &str| {
        asked.lock().unwrap().push(path.to_owned());
        reply(path, published(path))
    };
    thread::spawn(move || listener.incoming().for_each(|stream| answer(stream.unwrap(), &reply)));

    // Without the environment there is no proxy.
    let output = Command::new(env!("CARGO_BIN_EXE_prepay"))
        .env_clear()
        .args(["data", "fetch", "--timeout", "3", "--mirror", &mirror, "--snapshot"])
        .arg(folder.join("market.json"))
        .args(flags)
        .output()
        .unwrap();
    let (report, paths) = (serde_json::from_slice(&output.stdout).unwrap(), paths.lock().unwrap().clone());
    let progress = String::from_utf8(output.stderr).unwrap();
    Fetched { status: output.status.code().unwrap(), report, progress, paths, folder }
}

/// Changes the replies whose paths hold `part`.
fn spoiling(part: &'static str, spoil: Spoil) -> impl Fn(&str, String) -> Reply {
    move |path, text| if path.contains(part) { spoil(text) } else { Reply::Whole(text) }
}

fn market(folder: &Path, country: &str) -> Value {
    let changes = json!({"version": 3, "country": country, "market": null, "model": null, "simulation.paths": 128});
    run(folder, &["run", "-"], &with(base("value"), changes).to_string())["market"].take()
}

#[test]
fn every_source_reaches_the_answers() {
    let fetched = fetch("all", &[], |_, text| Reply::Whole(text));
    assert_eq!((fetched.status, fetched.failed()), (0, vec![]), "{}", fetched.progress);
    let first_parameter = "/rest/download/BBSIS/D.I.ZST.B0.EUR.S122.B.A100._Z.R.A.A._Z._Z.A?format=csv&lang=en";
    assert_eq!([GERMAN_AND_DUTCH, AVERAGES, first_parameter, SURVEY].map(|path| fetched.attempts(path)), [1; 4]);
    assert_eq!(fetched.progress.matches("fetching").count(), 9);

    let stored = snapshot(&fetched.folder);
    assert_eq!([&stored["curve_date"], &stored["curve_spread_pct"]], [&json!("2026-11-20"), &json!(0.0)]);
    let october = items(&stored, "past_curves").last().unwrap();
    assert_eq!([&october["date"], at(october, "curve_pct.0.1")], [&json!("2026-10-30"), &json!(3.6)]);
    assert_eq!(number(&stored, "countries.us.spreads_pct.0.1"), -0.8);

    let [de, fr, us] = ["de", "fr", "us"].map(|country| market(&fetched.folder, country));
    assert_eq!([&de, &fr, &us].map(|market| &market["published_month"]), ["2026-10", "2026-09", "2026-11"]);
    assert_near(number(&de, "mortgage_rate_pct") - number(&de, "published_rate_pct"), 0.6 * (3.8 - 3.5), 1e-9);
    assert_eq!(us["mortgage_rate_pct"], 7.2);
}

#[test]
fn a_source_that_fails_keeps_its_old_figures_and_the_others_count() {
    let stored: Value = serde_json::from_str(STORED).unwrap();
    fn cut(text: String) -> String {
        text[..text.rfind("7.3,").unwrap() + 1].to_owned()
    }
    let spoilt: [(&str, Spoil, usize); 9] = [
        ("empty", |_| Reply::Whole(String::new()), 3),
        ("page", |_| Reply::Whole("<html><p>Down for maintenance</p></html>\n".into()), 3),
        ("short", Reply::Short, 3),
        ("unmeasured", |text| Reply::Unmeasured(cut(text)), 3),
        ("cut", |text| Reply::Whole(cut(text)), 3),
        ("rows", |text| Reply::Whole(text[..text.find("10/15").unwrap()].into()), 1),
        ("error", |_| Reply::Status(503), 3),
        ("gone", |_| Reply::Status(404), 1),
        ("silent", |_| Reply::Silence, 3),
    ];
    for (name, spoil, attempts) in spoilt {
        let fetched = fetch(name, &[], spoiling(SURVEY, spoil));
        let outcome = (fetched.status, fetched.failed(), fetched.attempts(SURVEY));
        assert_eq!(outcome, (3, vec!["us_average"], attempts), "{name}: {}", fetched.progress);
        let now = snapshot(&fetched.folder);
        assert_eq!(now["countries"]["us"], stored["countries"]["us"], "{name}");
        assert!(now["curve_date"] == "2026-11-20" && now["de_5_to_10y"] != stored["de_5_to_10y"], "{name}");
    }
}

#[test]
fn a_curve_needs_all_its_parameters() {
    let fetched = fetch("parameter", &[], spoiling("ZST.T2", |_| Reply::Status(404)));
    assert_eq!((fetched.status, fetched.failed()), (3, vec!["curve"]));
    assert_eq!(snapshot(&fetched.folder)["curve_date"], "2026-10-31");
}

#[test]
fn where_all_fail_the_file_is_untouched() {
    let fetched = fetch("none", &[], |_, _| Reply::Status(403));
    assert_eq!((fetched.status, fetched.failed().len()), (3, 13));
    assert_eq!(fs::read_to_string(fetched.folder.join("market.json")).unwrap(), STORED);
}

#[test]
fn a_passing_fault_is_tried_again() {
    let asked = AtomicUsize::new(0);
    let fetched = fetch("again", &[], move |_, text| match asked.fetch_add(1, Ordering::Relaxed) {
        0 => Reply::Status(500),
        1 => Reply::Short(text),
        _ => Reply::Whole(text),
    });
    assert_eq!((fetched.status, fetched.attempts(GERMAN_AND_DUTCH)), (0, 3));
}

#[test]
fn a_jump_is_refused_for_its_own_series_unless_forced() {
    let jump = || spoiling("AT+BE", |text| Reply::Whole(text.replace("FR,2026-09,3.30", "FR,2026-09,5.30")));
    let fetched = fetch("jump", &[], jump());
    assert_eq!((fetched.status, fetched.failed()), (3, vec!["fr_average"]));
    assert!(fetched.progress.contains("from 3.2 to 5.3 in 2026-09; pass --force"), "{}", fetched.progress);
    assert_eq!(fetched.report["be_average"]["last"], "2026-09");
    let forced = fetch("forced", &["--force"], jump());
    assert_eq!((forced.status, &forced.report["fr_average"]["last"]), (0, &json!("2026-09")));
}

#[test]
fn a_day_in_the_future_is_refused() {
    let fetched = fetch("future", &[], spoiling("BBSIS", |text| Reply::Whole(text.replace("2026-11", "2099-11"))));
    assert_eq!((fetched.status, fetched.failed()), (3, vec!["curve"]));
    assert!(fetched.progress.contains("in the future"), "{}", fetched.progress);
}
