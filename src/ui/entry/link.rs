//! The form in a URL's fragment, which browsers never send to a server:
//! `v=1&amount=300000&rate=4.05&...&end`. The last word shows that the link is whole.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::keys::groups;
use super::{Field, Form, all_fields, field_by_key, fields};
use crate::law::COUNTRIES;

const VERSION: &str = "v=1";
/// Lists the fields that still show an example, with dots between them.
const EXAMPLES: &str = "examples=";
const END: &str = "end";
const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-').remove(b'_');

/// Why a link did not open whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flaw {
    CutShort,
    /// The link is from a later release, or is none of ours.
    Unknown,
}

pub fn write(form: &Form) -> String {
    // Links get passed around, so names and addresses stay out of them.
    let is_written = |field: &'static Field| field.home() == field && !field.is_among(fields::PARTIES);
    // The loan's group is always written, and any other once it has been edited.
    let is_wanted =
        |field: &'static Field| field == fields::AMOUNT || (is_written(field) && form.typed(field).is_some());
    let (mut link, mut examples) = (String::from(VERSION), Vec::new());
    for field in groups().iter().filter(|group| group.iter().any(is_wanted)).flatten().filter(|field| is_written(field))
    {
        let text =
            form.read(field).ok().flatten().map_or_else(|| form.text(field), |entry| field.kind.write(&entry, None));
        let has_example = !field.example_in(|| COUNTRIES[0]).is_empty();
        if !text.is_empty() || has_example || has_no_notice_of_its_own(form, field) {
            link += &format!("&{}={}", field.key, utf8_percent_encode(&text, ESCAPED));
            examples.extend(form.is_example(field).then_some(field.key));
        }
    }
    if !examples.is_empty() {
        link += &format!("&{EXAMPLES}{}", examples.join("."));
    }
    format!("{link}&{END}")
}

/// Whether two links that were written here hold the same entries, whichever view they lead to.
pub fn has_same_entries(one: &str, other: &str) -> bool {
    let is_entry = |pair: &&str| !fields::NAVIGATION.iter().any(|field| pair.split('=').next() == Some(field.key));
    one.split('&').filter(is_entry).eq(other.split('&').filter(is_entry))
}

/// Whether a link must say that a part has no notice. A part that it leaves without the key takes the first part's.
fn has_no_notice_of_its_own(form: &Form, field: &'static Field) -> bool {
    field.part > 0 && field.name == fields::NOTICE_RECEIVED.name && form.has(fields::NOTICE_RECEIVED)
}

/// Fills in `form` from a fragment without its `#`.
pub fn read(fragment: &str, form: &mut Form) -> Result<(), Flaw> {
    if fragment.is_empty() {
        return Ok(());
    }
    let mut parts: Vec<&str> = fragment.split('&').collect();
    if parts[0] != VERSION {
        return Err(if VERSION.starts_with(fragment) { Flaw::CutShort } else { Flaw::Unknown });
    }
    // In a link that was cut, the last value may have lost digits, and the example must not stand
    // in for what is missing.
    let mut outcome = Ok(());
    if parts.pop() != Some(END) {
        outcome = Err(Flaw::CutShort);
        for field in [fields::AMOUNT, fields::RATE, fields::FIX, fields::PAID_OUT, fields::INITIAL, fields::TERM] {
            form.set(field, String::new());
        }
    }
    for part in parts.iter().skip(1) {
        // A portal adds its values after the list, and they are no examples.
        if let Some(keys) = part.strip_prefix(EXAMPLES) {
            all_fields()
                .filter(|field| keys.split('.').any(|key| key == field.key))
                .for_each(|field| form.mark_example(field));
            continue;
        }
        match part.split_once('=').and_then(|(key, text)| Some((field_by_key(key)?, text))) {
            // A link may hold two offers, of which the one in its own view counts.
            Some((field, _)) if field == fields::NEW_RATE && form.has(field) && !parts.contains(&"view=repay") => {}
            Some((field, text)) => form.set(field, form.respell(field, &percent_decode_str(text).decode_utf8_lossy())),
            None => outcome = outcome.and(Err(Flaw::Unknown)),
        }
    }
    // A link that gives a loan, and does not say otherwise, compares offers for its balance.
    if form.typed(fields::COMPARE_FOR).is_none() && form.typed(fields::PAID_OUT).is_some() {
        form.set(fields::COMPARE_FOR, "balance".into());
    }
    for field in (1..form.part_count()).map(|part| fields::NOTICE_RECEIVED.of(part)) {
        if form.typed(field).is_none() && form.has(fields::NOTICE_RECEIVED) {
            form.set(field, form.text(fields::NOTICE_RECEIVED));
        }
    }
    outcome
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::day;
    use crate::question::document::Kind;
    use crate::ui::entry::{Language, requests};

    fn open(fragment: &str) -> (Form, Result<(), Flaw>) {
        let mut form = Form::example(day("2027-05-20"), Language::De);
        let outcome = read(fragment, &mut form);
        (form, outcome)
    }

    #[test]
    fn a_link_of_format_1_opens_whole() {
        let (form, outcome) = open(include_str!("../../../tests/fixtures/link-v1.txt").trim());
        assert_eq!((outcome, form.text(fields::AMOUNT).as_str()), (Ok(()), "250.000,50"));
        let json = |text: &str| serde_json::from_str::<serde_json::Value>(text).unwrap();
        let request = requests::value(&form, None).written().request.unwrap();
        assert_eq!(json(&request), json(include_str!("../../../tests/fixtures/link-v1.request.json")));
    }

    #[test]
    fn every_key_and_option_of_format_1_is_still_read() {
        for part in include_str!("../../../tests/fixtures/link-v1-every-key.txt").lines() {
            let (form, outcome) = open(&format!("v=1&{part}&end"));
            let written = format!("&{}&", part.replace("new_rate=", "offer="));
            assert!(outcome.is_ok() && write(&form).contains(&written), "{part}");
            assert!(all_fields().all(|field| form.read(field).is_ok()), "{part}");
        }
    }

    #[test]
    fn a_link_with_two_offers_keeps_the_one_of_its_view() {
        for (view, offer) in [("my_loan", "3"), ("repay", "2")] {
            assert_eq!(open(&format!("v=1&offer=3&new_rate=2&view={view}&end")).0.text(fields::OFFER), offer);
        }
    }

    #[test]
    fn a_parameter_of_the_study_keeps_its_model_until_another_outlook_is_chosen() {
        for key in ["long_run", "beta", "sigma"] {
            let (mut form, _) = open(&format!("v=1&{key}=0.5&end"));
            assert!(requests::value(&form, None).written().request.unwrap().contains("exp_vasicek"));
            form.enter(fields::OUTLOOK, "no_trend".into());
            assert!(requests::value(&form, None).written().request.unwrap().contains("random_walk"));
        }
    }

    #[test]
    fn an_example_stays_one_in_a_link() {
        let (mut form, _) = open("");
        form.enter(fields::AMOUNT, "300.000".into());
        let mut later = Form::example(day("2028-01-05"), Language::De);
        assert_eq!(read(&write(&form), &mut later), Ok(()));
        assert_eq!(later.text(fields::PAID_OUT), form.text(fields::PAID_OUT));
        assert_eq!([fields::AMOUNT, fields::PAID_OUT].map(|field| later.is_example(field)), [false, true]);
        assert!(!open("v=1&rate=4&examples=amount.rate&amount=5000&end").0.is_example(fields::AMOUNT));
        assert_eq!(requests::letter(&later, Kind::Letter).written().request, None);
    }

    #[test]
    fn a_notice_is_for_all_parts_unless_one_says_otherwise() {
        let second = fields::NOTICE_RECEIVED.of(1);
        let (mut form, _) = open("v=1&parts=2&part2_amount=5000&notice_received=2027-01-15&end");
        assert_eq!(form.text(second), "15.01.2027");
        form.reset(second);
        assert!(!open(&write(&form)).0.has(second));
    }

    #[test]
    fn a_cut_link_never_shows_a_wrong_amount() {
        let whole = "v=1&amount=250000&rate=3.5&fix=20&end";
        for length in 1..whole.len() {
            let (form, outcome) = open(&whole[..length]);
            assert_eq!(outcome, Err(Flaw::CutShort));
            assert!(length < 3 || ["", "250.000"].contains(&form.text(fields::AMOUNT).as_str()));
        }
    }

    #[test]
    fn a_later_format_is_not_guessed_at() {
        let (form, outcome) = open("v=2&amount=5000&end");
        assert_eq!((form.typed(fields::AMOUNT), outcome), (None, Err(Flaw::Unknown)));
    }

    proptest::proptest! {
        #![proptest_config(crate::seeded(256))]

        #[test]
        fn whatever_was_typed_comes_back(text in "[0-9.,&=%# ]{0,9}|\\PC{0,12}") {
            let (mut form, _) = open("");
            for field in all_fields() {
                form.set(field, text.clone());
            }
            let (opened, outcome) = open(&write(&form));
            assert_eq!(outcome, Ok(()));
            for field in all_fields().filter(|field| !fields::PARTIES.contains(field)) {
                assert_eq!(opened.read(field), form.read(field));
            }
        }
    }
}
