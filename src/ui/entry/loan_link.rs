//! The link that opens a request's loan on the page, with no example beside it.

use super::fields::{ALLOWANCE, COUNTRY, FIGURES, PART_COUNT};
use super::{Entry, Form, Language, link, portal};
use crate::calendar::Day;
use crate::json::Json;
use crate::math::round;
use crate::question::request::parts::LoansSpec;
use crate::question::request::path;
use crate::question::request::right::PENALTY;
use crate::question::request::terms::PenaltyAllowance;

/// The address of the page with a request's `country`, its `loan` or `parts`, and its penalty's allowance.
pub fn to_loan(page: &str, request: &Json, today: Day) -> String {
    let mut form = Form::example(today, Language::En);
    form.set(FIGURES, "own".into());
    form.set(COUNTRY, request.at(COUNTRY.name).text().unwrap_or(COUNTRY.example).into());
    let parts = match request.at(path!(LoansSpec: parts)).items() {
        [] => std::slice::from_ref(request.at(path!(LoansSpec: loan))),
        parts => parts,
    };
    if parts.len() > 1 {
        form.set(PART_COUNT, parts.len().to_string());
    }
    for (part, loan) in parts.iter().enumerate() {
        fill(&mut form, part, loan);
        let penalty = if part == 0 { request } else { loan }.at(PENALTY);
        set_allowance(&mut form, part, penalty.at(path!(PenaltyAllowance: allowance_pct)).number());
    }
    // A request that names no allowance gets its rule's, where the page would ask for one.
    let usual = form.country().rule.and_then(|rule| rule.allowance).filter(|_| !form.country().has_statutory_notice());
    if !form.has(ALLOWANCE) {
        set_allowance(&mut form, 0, usual.map(|share| round(100.0 * share, 6)));
    }
    format!("{page}#{}", link::write(&form))
}

/// Fills in a part as the embed does for a portal's loan.
fn fill(form: &mut Form, part: usize, loan: &Json) {
    let mut loan = loan.clone();
    loan.take(PENALTY);
    for (field, text) in portal::texts_of_part(&loan, part) {
        form.set(field, text);
    }
}

fn set_allowance(form: &mut Form, part: usize, pct: Option<f64>) {
    if let Some(pct) = pct {
        form.set(ALLOWANCE.of(part), ALLOWANCE.kind.write(&Entry::Number(pct), None));
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::calendar::day;
    use crate::ui::entry::requests;

    const TODAY: &str = "2026-12-20";
    const KINDS: &str =
        "customer,country,amount,rate_pct,paid_out,fixed_years,repayment,initial_pct,term_years,allowance_pct,\
        variable,agreed_with_same_lender,notice_received,instalments_a_year,saving,loan_rate_pct,effective_rate_pct
        A,de,300000,4.125,2016-03,20,annuity,2,,5,,,,,,,
        A,de,50000,0.15%,2020-03-31,10,linear,4,,,,,,4,,,
        B,de,200000,5.5,2016-03-15,20,annuity,2,,,,,2026-10-15,,,,
        B,de,200000,5,2021-03-15,20,annuity,,30,,,2016-01-15,,,,,
        C,de,200000,5,2021-03-15,,annuity,2,,,yes,,,,,,
        D,de,200000,2,2018-03-15,10,bauspar,,,,,,,,700,2.5,
        E,nl,200000,5.5,2023-10-01,10,savings,,30,20,,,,,,,
        E,nl,100000,5.5,2023-10-01,10,interest_only,,,15,,,,,,,
        F,us,400000,7.5,2023-10-01,30,annuity,,30,,,,,,,,
        G,fr,200000,,2023-10-01,20,annuity,,20,,,,,,,,4.8";

    fn ask(request: &str) -> Value {
        serde_json::from_str(&crate::answer(request).unwrap()).unwrap()
    }

    #[test]
    fn the_page_gives_a_books_row_the_same_verdict() {
        let exports = ["german", "dutch", "english"]
            .map(|name| std::fs::read_to_string(format!("tests/fixtures/book/{name}.csv")).unwrap());
        for (text, joins) in
            exports.iter().map(String::as_str).chain([KINDS]).flat_map(|text| [(text, false), (text, true)])
        {
            let book = json!({"version": 4, "question": "book", "as_of": TODAY, "text": text, "join_parts": joins});
            for entry in ask(&book.to_string())["entries"].as_array().unwrap() {
                assert!(entry["error"].is_null(), "{entry}");
                let address = to_loan("", &Json::of(&entry["request"]), day(TODAY));
                let mut form = Form::example(day(TODAY), Language::De);
                assert_eq!(link::read(&address[1..], &mut form), Ok(()));
                let request = requests::value(&form, None).written().request.expect(&address);
                let whole = ask(&request.replacen('{', r#"{"simulation": {"paths": 100},"#, 1));
                let page = entry["part"].as_u64().map_or(&whole, |part| &whole["parts"][part as usize - 1]);
                for key in ["kind", "on", "is_close", "next_step"] {
                    assert_eq!(page["verdict"][key], entry["verdict"][key], "{address}");
                }
                assert_eq!(
                    [&page["loan"]["balance"], &page["loan"]["instalment"]],
                    [&entry["balance"], &entry["instalment"]]
                );
                let [found, wanted] =
                    [&entry["value"], &page["optimal_rule"]["value"]].map(|value| value.as_f64().unwrap());
                assert!((found - wanted).abs() <= (0.002 * wanted).max(2.0), "{found} and {wanted} for {address}");
            }
        }
    }
}
