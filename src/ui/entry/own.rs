//! Whose figures are on the form. The bare address shows a worked example, which the first keystroke clears whole.
//! A link or a portal that gives some figures keeps the examples for the rest, and the page names those.

use super::fields::{ALLOWANCE, FIGURES, GROUPS_OF_A_CASE, MARKET_RATE, PERSONAL};
use super::{Field, Form};

impl Form {
    /// Whether the user has typed over the worked example, so that no example counts any more.
    pub fn is_own(&self) -> bool {
        self.typed(FIGURES) == Some("own")
    }

    /// Whether all the borrower's figures are still ours.
    pub fn is_worked_example(&self) -> bool {
        !self.is_own() && !self.given().any(|field| field.is_among(&PERSONAL))
    }

    /// Those of a question's fields that still hold examples. The allowance has no bearing on a notice that is free of charge.
    pub fn examples_among(&self, fields: Vec<&'static Field>, is_about_notice: bool) -> Vec<&'static Field> {
        let is_free_notice = is_about_notice && self.country().has_statutory_notice();
        let mut examples = Vec::new();
        for field in fields.into_iter().filter(|&field| self.is_example(field)) {
            if !(examples.contains(&field) || field == ALLOWANCE && is_free_notice) {
                examples.push(field);
            }
        }
        examples
    }

    /// Takes what the user types in a text box.
    pub fn type_in(&mut self, field: &'static Field, text: String) {
        let is_of_a_case = field != MARKET_RATE && GROUPS_OF_A_CASE.iter().any(|group| field.is_among(group));
        if is_of_a_case && self.is_worked_example() {
            self.forget_examples();
            self.set(FIGURES, "own".into());
        }
        self.enter(field, text);
    }
}

#[cfg(test)]
mod tests {
    use super::super::fields::*;
    use super::super::{Ask, Language, link, requests};
    use super::*;
    use crate::calendar::day;
    use crate::law::COUNTRIES;

    fn open(fragment: &str) -> Form {
        let mut form = Form::example(day("2026-12-20"), Language::En);
        assert_eq!(link::read(fragment, &mut form), Ok(()));
        form
    }

    fn typed(mut form: Form, entries: &[(&'static Field, &str)]) -> Form {
        entries.iter().for_each(|(field, text)| form.type_in(field, (*text).into()));
        form
    }

    fn missing<Q>(ask: Ask<Q>) -> String {
        ask.missing().map(|field| field.key).collect::<Vec<_>>().join(" ")
    }

    const GERMAN: [(&Field, &str); 5] =
        [(AMOUNT, "200000"), (RATE, "4"), (FIX, "15"), (PAID_OUT, "May 2020"), (INITIAL, "2")];

    #[test]
    fn after_one_keystroke_no_borrowers_question_holds_an_example_even_through_a_link() {
        for country in COUNTRIES {
            let example = open(&link::write(&open(&format!("v=1&country={}&spare_often=yearly&end", country.code))));
            assert!(example.is_worked_example(), "{}", country.code);
            let begun = typed(example, &[(RATE, "3")]);
            for form in [open(&link::write(&begun)), begun] {
                let asks = [
                    requests::value(&form, None).written(),
                    requests::follow_on(&form, true, None).written(),
                    requests::compare(&form).written(),
                    requests::penalty(&form).written(),
                    requests::spare_money(&form).written(),
                ];
                assert!(
                    asks.iter().all(|ask| ask.request.is_none() && !ask.fields().any(|field| form.is_example(field)))
                );
            }
        }
    }

    #[test]
    fn what_is_missing_is_named_until_the_loan_is_complete() {
        let form = typed(open(""), &GERMAN[..2]);
        assert_eq!(missing(requests::value(&form, None)), "fix paid_out initial");
        let form = typed(form, &GERMAN[2..]);
        assert!(!requests::value(&form, None).written().request.unwrap().contains("allowance_pct"));
        assert_eq!(missing(requests::penalty(&form)), "allowance");
        assert_eq!(missing(requests::spare_money(&form)), "allowance spare savings_return");
        assert_eq!(missing(requests::value(&typed(form, &[(BALANCE, "150000")]), None)), "balance_on");
    }

    #[test]
    fn a_link_that_leaves_figures_out_keeps_their_examples_and_a_models_setting_clears_none() {
        for form in
            [typed(open("v=1&rate=4.8&end"), &[(OFFER, "3")]), typed(open(""), &[(BETA, "0.1"), (MARKET_RATE, "3")])]
        {
            assert!(form.is_example(AMOUNT) && requests::value(&form, None).request.is_some());
        }
        assert!(!open("v=1&offer2_rate=4&end").is_worked_example());
    }

    #[test]
    fn correcting_the_country_keeps_all_the_users_figures() {
        let more = [(ALLOWANCE, "10"), (SWITCHING_COST, "5,500"), (MARKET_RATE, "3.5")];
        for country in &COUNTRIES[1..] {
            let mut form = typed(typed(open(""), &GERMAN), &more);
            form.enter(COUNTRY, country.code.into());
            for (field, text) in GERMAN.iter().chain(&more) {
                assert_eq!(form.text(field), *text, "{} in {}", field.key, country.code);
            }
        }
    }

    #[test]
    fn the_end_of_the_fix_means_the_same_in_either_field() {
        let request = |field| {
            let form = typed(typed(open(""), &GERMAN), &[(FIX, ""), (field, "30.04.2031")]);
            requests::dates(&open(&link::write(&form))).written().request.unwrap()
        };
        assert_eq!(request(FIX), request(FIX_ENDS));
        assert!(request(FIX).contains(r#""fix_ends":"2031-04-30""#));
    }

    #[test]
    fn the_term_follows_a_fix_that_lasts_throughout_until_it_is_typed() {
        let form = typed(open("v=1&country=fr&end"), &[(FIX, "2"), (FIX, "25")]);
        assert_eq!((form.text(TERM).as_str(), form.is_example(TERM)), ("25", false));
        assert_eq!(typed(form, &[(TERM, "22"), (FIX, "10")]).text(TERM), "22");
        assert!(!typed(open("v=1&country=nl&end"), &[(FIX, "10")]).has(TERM));
    }
}
