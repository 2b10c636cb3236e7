//! `prepay advise`, as a person at a terminal sees it.

use serde_json::json;

use crate::command_line::output;
use crate::support::*;

const DAY: &str = "--as-of 2026-12-01";
const LOAN: &str = "--amount 300000 --rate 4.05 --paid-out 2026-12-01 --fix 15 --initial 2";

/// The exit status, what is printed, and the complaints.
fn advise(flags: &str) -> (i32, String, String) {
    let arguments: Vec<_> = ["advise"].into_iter().chain(flags.split_whitespace()).collect();
    let output = output(&arguments, b"", "2");
    let [printed, complaints] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), printed, complaints)
}

/// The number that follows these words.
fn after(text: &str, words: &str) -> f64 {
    let rest = text.split_once(words).unwrap_or_else(|| panic!("no {words:?} in {text}")).1;
    let digits: String = rest.chars().take_while(|sign| sign.is_ascii_digit() || ",.".contains(*sign)).collect();
    digits.trim_end_matches('.').replace(',', "").parse().unwrap()
}

#[test]
fn the_lines_hold_the_figures_of_the_json_answer() {
    let (status, text, complaints) = advise(&format!("{LOAN} {DAY} --market-rate 3.9"));
    let answer =
        ask(&json!({"version": 4, "question": "value", "as_of": "2026-12-01", "market": {"mortgage_rate_pct": 3.9},
        "loan": {"amount": 300_000, "rate_pct": 4.05, "paid_out": "2026-12-01", "fixed_years": 15,
                 "repayment": {"type": "annuity", "initial_pct": 2}}}));
    assert_eq!((status, complaints.as_str()), (0, ""));
    assert!(text.starts_with("Nothing to do yet: you can give notice from 2 December 2036.\n"), "{text}");
    assert!(text.contains("2 June 2037") && text.contains("16 June 2037") && text.lines().count() < 16, "{text}");
    // Sums are rounded to about a hundredth, and a target rate down to two decimals.
    let value = number(&answer, "optimal_rule.value");
    assert_near(after(&text, "is worth about EUR "), value, 0.01 * value);
    assert_near(after(&text, "switching pays at ") + 0.005, number(&answer, "optimal_rule.triggers.0.rate_pct"), 0.005);
}

#[test]
fn an_ending_fix_gets_its_new_instalment_and_is_not_asked_for_its_offer_again() {
    let loan = format!("--amount 300000 --rate 1.4 --paid-out 2017-02-15 --fix 10 --initial 2 {DAY} --market-rate 3.9");
    let [without, with] = ["", "--offer 3.5"].map(|offer| advise(&format!("{loan} {offer}")).1);
    assert!(without.contains("Then add --offer") && without.contains("Likely instalment after the fix"), "{without}");
    assert!(!with.contains("--offer") && with.contains("New instalment if you sign now"), "{with}");
    assert!(with.contains("0.4 points below market"), "{with}");
}

#[test]
fn each_stage_is_told_what_it_needs_next() {
    let ended = "--rate 1.5 --paid-out 2016-10-15 --fix 10 --initial 2 --offer 3.7";
    let ending = "--rate 1.5 --paid-out 2016-12-20 --fix 10 --initial 2 --offer 3.5";
    for (loan, wanted) in [
        (ended, "The rate goes in --rate-after."),
        (&format!("{ended} --rate-after 5.5"), "Fixing pays: at 3.70%"),
        (ending, "Today: Ask other lenders to beat your offer"),
        (ending, "give notice today"),
        ("--rate 4 --paid-out 2020-06-15 --fix 15 --instalment 18000", "the loan is paid off."),
        ("--rate 5.5 --paid-out 2014-03-31 --fix 25 --initial 1 --offer 6", "a better offer than 6.00%"),
        ("--rate 5.5 --paid-out 2018-06-01 --fix 15 --initial 2 --offer 6", "a switch from 2 June 2028 would save"),
        (
            "--rate 7.5 --paid-out 2014-03-31 --fix 25 --initial 1 --offer 6",
            "no better offer, we advise: Give notice now",
        ),
    ] {
        let (_, text, complaints) = advise(&format!("--amount 300000 {loan} {DAY} --market-rate 3.9"));
        assert!(text.contains(wanted) && !text.contains("is worth about"), "{loan}: {text}{complaints}");
    }
}

#[test]
fn a_margin_also_holds_for_a_follow_on_loan_that_is_too_far_off_for_the_offer() {
    let instalment = |offer: &str| {
        let (_, text, _) =
            advise(&format!("--amount 300000 --rate 1.5 --paid-out 2016-06-15 --fix 20 --initial 2 {offer} {DAY}"));
        text.lines().find(|line| line.starts_with("Likely instalment")).unwrap().to_owned()
    };
    assert!(instalment("--market-rate 3.9 --offer 4.3") > instalment("--market-rate 3.9"));
}

#[test]
fn figures_are_read_as_on_the_page() {
    let german = "--amount 300.000 --rate 4,05% --paid-out 1.Dez.2026 --fix 180m --instalment 1.512,50";
    assert_eq!(advise(&format!("{german} {DAY}")), advise(&format!("{LOAN} {DAY}")));
}

#[test]
fn loans_of_every_country_and_age_get_whole_sentences() {
    for (country, (paid_out, fix, rate)) in COUNTRIES
        .iter()
        .flat_map(|country| [("2009-03", 10, 4), ("2017-06", 10, 2), ("2015-05", 25, 6)].map(|loan| (country, loan)))
    {
        let allowance = if *country == "nl" { " --allowance 10" } else { "" };
        let loan =
            format!("--amount 250000 --rate {rate} --paid-out {paid_out} --fix {fix} --term 30 --offer 3.7{allowance}");
        let (status, text, complaints) = advise(&format!("--country {country} {loan} {DAY} --market-rate 3.9"));
        assert_eq!((status, complaints.as_str()), (0, ""), "{country} {loan}");
        assert!(text.lines().next().unwrap().ends_with('.') && !text.contains(['{', '*', '@']), "{text}");
    }
}

#[test]
fn each_fault_is_named_at_its_flag() {
    for (flags, wanted) in [
        (
            "--amount 5x --rate 0.04 --paid-out 2020-04",
            &["--amount: Enter", "--rate: Do you mean", "--fix: ", "--initial, "][..],
        ),
        (&LOAN.replace("300000", "-5"), &["--amount: "]),
        (&format!("{LOAN} --repayment interest_only"), &["--initial: This does not apply"]),
        (&format!("{LOAN} --country se"), &["--offer or --market-rate: "]),
    ] {
        let (status, text, complaints) = advise(&format!("{flags} {DAY}"));
        assert_eq!((status, text.as_str(), complaints.lines().count()), (2, "", wanted.len()), "{complaints}");
        assert!(
            complaints.lines().zip(wanted).all(|(line, start)| line.starts_with(&format!("prepay: {start}"))),
            "{complaints}"
        );
    }
}
