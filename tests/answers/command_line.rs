use std::io::Write;
use std::process::{Command, Output, Stdio};

use serde_json::{Value, json};

use crate::support::*;

pub fn output(arguments: &[&str], input: &[u8], threads: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_prepay"));
    let mut child = command
        .args(arguments)
        .env("RAYON_NUM_THREADS", threads)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    })
}

/// The exit status and the lines printed.
pub fn prepay(arguments: &[&str], input: &[u8], threads: &str) -> (i32, Vec<Value>) {
    let output = output(arguments, input, threads);
    let lines =
        String::from_utf8(output.stdout).unwrap().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    (output.status.code().unwrap(), lines)
}

#[test]
fn any_number_of_threads_gives_the_librarys_answer() {
    let request = with(base("value"), json!({"simulation.paths": 100_000}));
    for threads in ["1", "3"] {
        assert_eq!(prepay(&["run", "-"], request.to_string().as_bytes(), threads), (0, vec![ask(&request)]));
    }
}

#[test]
fn an_indented_answer_differs_only_in_its_spaces() {
    let request = base("value").to_string();
    let [plain, pretty] = [&["run", "-"][..], &["run", "--pretty", "-"]]
        .map(|arguments| String::from_utf8(output(arguments, request.as_bytes(), "1").stdout).unwrap());
    assert!(plain.lines().count() == 1 && pretty.contains("\n  \"verdict\": {\n    \"kind\""));
    assert_eq!(pretty.replace([' ', '\n'], ""), plain.replace([' ', '\n'], ""));
}

#[test]
fn a_request_saved_on_windows_is_read() {
    let text = format!("\u{feff}{:#}\r\n", base("dates"));
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.as_bytes(), &utf16] {
        assert_eq!(prepay(&["run", "-"], bytes, "1"), (0, vec![ask(&base("dates"))]));
    }
}

#[test]
fn one_bad_line_spoils_no_other() {
    let good = format!("{}\r\n", base("dates"));
    let bad_amount = format!("{}\n", with(base("dates"), json!({"loan.amount": -5})));
    let too_long = format!("{}\n", "x".repeat(3 << 20));
    let book = [
        good.as_bytes(),
        b"{\n\n\xff\xfe\n",
        bad_amount.as_bytes(),
        too_long.as_bytes(),
        good.repeat(300).trim_end().as_bytes(),
    ]
    .concat();
    let (status, answers) = prepay(&["run", "--lines", "-"], &book, "2");
    assert_eq!((status, answers.len()), (2, 305));
    let faults: Vec<_> = answers[1..5].iter().map(|answer| json!([answer["line"], answer["error"]["field"]])).collect();
    assert_eq!(json!(faults), json!([[2, "request"], [4, "request"], [5, "loan.amount"], [6, "request"]]));
    assert!(answers[5..].iter().all(|answer| *answer == answers[0] && answer["first_notice"] == "2036-12-02"));
}

#[test]
fn a_refusal_exits_with_2_and_a_missing_file_with_1() {
    let (status, lines) = prepay(&["run", "-"], b"{}", "1");
    assert_eq!((status, lines[0]["error"]["field"].as_str()), (2, Some("question")));
    assert_eq!(prepay(&["run", "no-such-file.json"], b"", "1"), (1, vec![]));
}
