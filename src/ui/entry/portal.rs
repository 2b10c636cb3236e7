//! What a portal gives the embed, as the keys and texts of a link. The table of fields says where each value goes.

use std::collections::BTreeMap;

use serde::Serialize;

use super::fields::{
    AGREED, ALLOWANCE, AMOUNT, ANNUITY_FIGURES, BALANCE, BALANCE_ON, CHANGE_LIST, COUNTRY, EXTRA_LIST, FIX, INITIAL,
    LENDER, NOTICE_RECEIVED, OFFER_COUNT, OFFER_FIX, OFFER_LENDER, OFFER_LIST, OFFER_RATE, PAID_OUT, PART_COUNT, RATE,
    RATE_CHANGE_LIST, REPAYMENT, SHARED_ALLOWANCE, TERM,
};
use super::keys::fields_of_part;
use super::settings::misspelt;
use super::{Field, Kind, Place, field_by_key};
use crate::contract::StatedBy;
use crate::json::Json;
use crate::law;
use crate::math::round;
use crate::question::request::later::TAG;
use crate::question::request::loan::LoanSpec;
use crate::question::request::offers::TermsSpec;
use crate::question::request::parts::{LoansSpec, MOST_PARTS};
use crate::question::request::path;
use crate::question::request::repayment::RepaymentSpec;

/// The key of the parts of a loan, and of an offer.
const PARTS: &str = path!(LoansSpec: parts);
const BAUSPAR: &str = path!(TermsSpec: bauspar);

/// What fills the form, as `www/js/frame.js` takes it.
#[derive(Default, Serialize)]
pub struct Filling {
    /// The fields that the attributes fill.
    fields: Texts,
    loan: Texts,
    offers: Texts,
    /// What a request would take for the fields that the portal has left out.
    defaults: Texts,
    fault: Option<Fault>,
    /// The settings that are partly ignored. The calculator runs all the same.
    misspelt: Vec<Fault>,
}

/// Texts by the keys of their fields. `None` puts a field back to its example.
#[derive(Default, Serialize)]
struct Texts(BTreeMap<&'static str, Option<String>>);

/// Why a portal's input cannot be shown.
#[derive(Serialize)]
pub(super) struct Fault {
    pub field: String,
    pub message: String,
}

pub(super) fn fault(path: &str, complaint: &str) -> Fault {
    Fault { field: path.into(), message: format!("{path} {complaint}") }
}

/// Reads the element's `attributes`, `loan`, `offers`, `locked` and `views`.
#[cfg(feature = "web")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn portal_fields(given: wasm_bindgen::JsValue) -> Result<wasm_bindgen::JsValue, serde_wasm_bindgen::Error> {
    let as_objects = serde_wasm_bindgen::Serializer::new().serialize_maps_as_objects(true);
    fill(&serde_wasm_bindgen::from_value(given)?).serialize(&as_objects)
}

pub fn fill(given: &Json) -> Filling {
    let property = |name| match given.at(name) {
        Json::Text(text) => Json::parse(text).map_err(|_| fault(name, "is not valid JSON")),
        value => Ok(value.clone()),
    };
    let read = || {
        let fields = attributes(given.at("attributes"))?;
        let (loan, offers) = (loan(&property("loan")?)?, offers(&property("offers")?)?);
        Ok(Filling { defaults: defaults(&fields, &loan), fields, loan, offers, ..Filling::default() })
    };
    let filling = read().unwrap_or_else(|fault| {
        // The page must not show a verdict on its example instead.
        let fields = Texts([AMOUNT, BALANCE].map(|field| (field.key, Some(String::new()))).into());
        Filling { fields, fault: Some(fault), ..Filling::default() }
    });
    let setting = |name| given.at(name).text().unwrap_or_default();
    Filling { misspelt: misspelt(setting("locked"), setting("views")), ..filling }
}

/// A `loan` means what it does in a request, where it has the allowance of its country's rule and not the example's.
fn defaults(attributes: &Texts, loan: &Texts) -> Texts {
    let mut texts = Texts::default();
    if !loan.0.is_empty() {
        let country = law::country(attributes.get(COUNTRY).unwrap_or(COUNTRY.example));
        let share = country.and_then(|country| country.rule?.allowance).unwrap_or(0.0);
        texts.set(ALLOWANCE, &(rounded(100.0 * share, 6) + "%"));
    }
    texts
}

fn attributes(given: &Json) -> Result<Texts, Fault> {
    let mut texts = Texts::default();
    for (name, value) in given.entries() {
        if let Some((field, text)) = field_by_key(&name.replace('-', "_")).zip(value.text()) {
            texts.set(field, &tidy(field.kind, text.trim()));
        }
    }
    let figure = texts.repayment_figures(0).first().copied();
    if texts.get(REPAYMENT).map_or(figure.is_some(), |kind| kind == "annuity") {
        texts.set(REPAYMENT, figure.unwrap_or(INITIAL).name);
    }
    if texts.get(AGREED).is_some() && texts.get(LENDER).is_none() {
        texts.set(LENDER, "same");
    }
    if texts.get(BALANCE_ON).is_some() && texts.get(BALANCE).is_none() {
        return Err(fault("balance-on", "needs balance"));
    }
    Ok(texts)
}

/// Rounds a number as a program prints it. Anything else, `250.000` too, is left to be read as a user's typing is.
fn tidy(kind: Kind, text: &str) -> String {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let mantissa = text.trim_start_matches('-').split(['e', 'E']).next().unwrap_or_default();
    let printed = text.parse().ok().filter(|_| mantissa.split('.').all(is_digits));
    let is_grouped = text.split_once('.').is_some_and(|(thousands, units)| {
        is_digits(thousands) && is_digits(units) && thousands.len() <= 3 && units.len() == 3
    });
    match (kind, printed) {
        (Kind::Choice(_), _) => text.to_lowercase().replacen('-', "_", 1),
        (Kind::Money, Some(number)) if !is_grouped => rounded(number, 2),
        (Kind::Rate | Kind::Percent | Kind::Years | Kind::YearsOrEnd, Some(number)) => rounded(number, 6),
        _ => text.into(),
    }
}

/// Rounds as JavaScript's `toFixed` does. That differs from `format!` for a number that lies exactly halfway.
fn rounded(number: f64, decimals: u32) -> String {
    let may_be_halfway = (number * f64::from(2 << decimals)).fract() == 0.0;
    let number = if may_be_halfway { round(number, decimals) } else { number };
    // Adding zero turns -0 into 0.
    (format!("{number:.0$}", decimals as usize).parse().unwrap_or(number) + 0.0).to_string()
}

/// A loan as requests hold it, or its parts: as a list, or under `parts`.
fn loan(given: &Json) -> Result<Texts, Fault> {
    let mut texts = Texts::default();
    let parts = match given {
        Json::Null => return Ok(texts),
        Json::List(_) => given,
        _ if is_truthy(given.at(PARTS)) => given.at(PARTS),
        _ => {
            texts.part(given, "loan", 0)?;
            texts.reset(PART_COUNT);
            return Ok(texts);
        }
    };
    let parts = list(parts, PARTS, 1, MOST_PARTS)?;
    for (index, part) in parts.iter().enumerate() {
        texts.part(part, &format!("parts.{index}"), index)?;
    }
    let whole = if let Json::List(_) = given { &EMPTY } else { given };
    texts.place(whole, "loan", [(path!(LoansSpec: shared_allowance), SHARED_ALLOWANCE)], &[PARTS])?;
    texts.set(PART_COUNT, &parts.len().to_string());
    Ok(texts)
}

/// The texts that state a sound loan as the part with this index. Fields that it leaves empty are not listed.
pub(super) fn texts_of_part(loan: &Json, part: usize) -> Vec<(&'static Field, String)> {
    let mut texts = Texts::default();
    // The form cannot state a savings loan by its instalment. All else is filled in by then, and the page asks for the term.
    _ = texts.part(loan, "", part);
    fields_of_part(part).filter_map(|field| Some((field, texts.get(field)?.into()))).collect()
}

/// Offers as the `compare` question takes them.
fn offers(given: &Json) -> Result<Texts, Fault> {
    let mut texts = Texts::default();
    if given.is_given() {
        let offers = list(given, OFFER_LIST.place, 2, OFFER_LIST.most)?;
        for (row, offer) in offers.iter().enumerate() {
            texts.offer(offer, &format!("{}.{row}", OFFER_LIST.place), row)?;
        }
        texts.set(OFFER_COUNT, &offers.len().to_string());
    }
    Ok(texts)
}

impl Texts {
    /// A field's text, unless it is empty.
    fn get(&self, field: &Field) -> Option<&str> {
        self.0.get(field.key)?.as_deref().filter(|text| !text.is_empty())
    }

    fn set(&mut self, field: &Field, text: &str) {
        self.0.insert(field.key, Some(text.into()));
    }

    fn reset(&mut self, field: &Field) {
        self.0.insert(field.key, None);
    }

    /// Empties a field that is not given, so that no example stands in for it.
    fn insist_on(&mut self, field: &Field) {
        self.0.entry(field.key).or_default().get_or_insert_default();
    }

    /// The fields that are given of those that say how fast a part is repaid. Each is named as its option of `REPAYMENT`.
    fn repayment_figures(&self, part: usize) -> Vec<&'static Field> {
        ANNUITY_FIGURES.into_iter().filter(|figure| self.get(figure.of(part)).is_some()).collect()
    }

    /// Fills or resets each field from its key in an object, which may also have the keys of `others`.
    fn place(
        &mut self,
        object: &Json,
        path: &str,
        fields: impl IntoIterator<Item = (&'static str, &'static Field)>,
        others: &[&str],
    ) -> Result<(), Fault> {
        let Json::Object(entries) = object else { return Err(fault(path, "must be an object")) };
        let fields = Vec::from_iter(fields);
        let is_known = |name: &str| others.contains(&name) || fields.iter().any(|(key, _)| *key == name);
        if let Some((name, _)) = entries.iter().find(|(name, value)| value.is_given() && !is_known(name)) {
            return Err(fault(&format!("{path}.{name}"), "is not known here"));
        }
        for (key, field) in fields {
            let value = Some(object.at(key)).filter(|value| value.is_given());
            let text = value.map(|value| spell(field, value)).transpose();
            self.0.insert(field.key, text.map_err(|complaint| fault(&format!("{path}.{key}"), complaint))?);
        }
        Ok(())
    }

    fn part(&mut self, given: &Json, path: &str, part: usize) -> Result<(), Fault> {
        // Nothing of an earlier loan may stay. The allowance is not the loan's, and has an attribute of its own.
        fields_of_part(part).filter(|field| field.name != ALLOWANCE.name).for_each(|field| self.reset(field));
        let repayment = path!(LoanSpec: repayment);
        let nested = [repayment, EXTRA_LIST.place, CHANGE_LIST.place, RATE_CHANGE_LIST.place];
        self.place(given, path, placed(fields_of_part(part), Place::Loan), &nested)?;
        // A further part without the key of a notice would take the first part's.
        [AMOUNT, RATE, PAID_OUT, FIX, NOTICE_RECEIVED].iter().for_each(|field| self.insist_on(field.of(part)));
        if let Some(agreed) = &self.0[AGREED.of(part).key] {
            self.set(LENDER.of(part), if agreed.is_empty() { "" } else { "same" });
        }
        self.repayment(given.at(repayment), &format!("{path}.{repayment}"), part)?;
        for rows in
            [EXTRA_LIST, CHANGE_LIST, RATE_CHANGE_LIST].into_iter().filter(|rows| given.at(rows.place).is_given())
        {
            let path = format!("{path}.{}", rows.place);
            for (row, entry) in list(given.at(rows.place), &path, 0, rows.most)?.iter().enumerate() {
                self.place(or_empty(entry), &format!("{path}.{row}"), placed(rows.row(part, row), Place::Row), &[])?;
            }
        }
        Ok(())
    }

    fn repayment(&mut self, given: &Json, path: &str, part: usize) -> Result<(), Fault> {
        let usual = placed(fields_of_part(part), Place::Repayment);
        if given.at(TAG).text() == Some("bauspar") {
            // The instalment is then the Bauspar loan's.
            let usual = usual.filter(|&(key, _)| key != RepaymentSpec::INSTALMENT);
            return self.place(given, path, usual.chain(placed(fields_of_part(part), Place::Bauspar)), &[]);
        }
        self.place(given, path, usual, &[])?;
        match (given.at(TAG).text().unwrap_or_default(), &self.repayment_figures(part)[..]) {
            ("interest_only", []) => {}
            ("interest_only", _) | (_, [] | [_, _, ..]) => {
                let complaint =
                    "needs exactly one of initial_pct, instalment, term_years, or none if it is interest_only";
                return Err(fault(path, complaint));
            }
            ("annuity", [figure]) => self.set(REPAYMENT.of(part), figure.name),
            // The form states a linear loan by its term.
            ("linear", [figure]) if *figure == INITIAL => {
                let initial_pct = round(given.at(RepaymentSpec::INITIAL).number().unwrap_or_default(), 6);
                self.set(TERM.of(part), &rounded(StatedBy::linear_term_years(initial_pct), 6));
                self.reset(INITIAL.of(part));
            }
            (_, [figure]) if *figure == TERM => self.insist_on(REPAYMENT.of(part)),
            _ => return Err(fault(path, "needs term_years unless its type is annuity")),
        }
        Ok(())
    }

    fn offer(&mut self, given: &Json, path: &str, row: usize) -> Result<(), Fault> {
        let columns = |place| placed(OFFER_LIST.row(0, row), place);
        let (mut first, mut first_path, mut second) = (given, path.to_owned(), &EMPTY);
        if is_truthy(given.at(PARTS)) {
            self.place(given, path, [], &[PARTS])?;
            let parts = list(given.at(PARTS), &format!("{path}.parts"), 1, 2)?;
            (first, first_path) = (&parts[0], format!("{path}.parts.0"));
            self.place(first, &first_path, columns(Place::Row as fn(_) -> _), &[BAUSPAR])?;
            second = parts.get(1).map_or(second, or_empty);
        } else {
            self.place(given, path, columns(Place::Row), &[PARTS, BAUSPAR])?;
        }
        self.place(or_empty(first.at(BAUSPAR)), &format!("{first_path}.{BAUSPAR}"), columns(Place::Bauspar), &[])?;
        [OFFER_RATE, OFFER_FIX].iter().for_each(|column| self.insist_on(column.in_row(row)));
        self.place(second, &format!("{path}.parts.1"), columns(Place::SecondPart), &[])
    }
}

/// Picks the fields that go into one kind of object, with their keys there.
fn placed(
    fields: impl Iterator<Item = &'static Field>,
    object: fn(&'static str) -> Place,
) -> impl Iterator<Item = (&'static str, &'static Field)> {
    fields.filter_map(move |field| {
        field.place.filter(|&place| place == object(place.key())).map(|place| (place.key(), field))
    })
}

/// A request's value as a field's text, or what the value must be instead.
fn spell(field: &Field, value: &Json) -> Result<String, &'static str> {
    let number = |decimals| {
        value
            .number()
            .filter(|number| number.is_finite())
            .map(|number| rounded(number, decimals))
            .ok_or("must be a number")
    };
    match (field.kind, field.true_option) {
        (_, Some(option)) if *value == Json::Flag(true) => Ok(option.into()),
        // These two have always taken any other value for `false`.
        (_, Some(_)) if *value == Json::Flag(false) || field.is_among(&[SHARED_ALLOWANCE, OFFER_LENDER]) => {
            Ok(field.example.into())
        }
        (_, Some(_)) => Err("must be true or false"),
        (Kind::Money, _) => number(2),
        (Kind::Rate | Kind::Percent, _) => Ok(number(6)? + "%"),
        (Kind::Years | Kind::YearsOrEnd | Kind::Number, _) => number(6),
        (Kind::Choice(_), _) if field.has_numbers_as_options() => number(6),
        _ => value.text().map(String::from).ok_or("must be text"),
    }
}

static EMPTY: Json = Json::Object(Vec::new());

fn or_empty(value: &Json) -> &Json {
    if value.is_given() { value } else { &EMPTY }
}

/// Whether JavaScript takes a value for true, so that `parts: isSplit && […]` may say that there are none.
fn is_truthy(value: &Json) -> bool {
    !matches!(value, Json::Null | Json::Flag(false)) && value.number() != Some(0.0) && value.text() != Some("")
}

fn list<'a>(value: &'a Json, path: &str, fewest: usize, most: usize) -> Result<&'a [Json], Fault> {
    match value {
        Json::List(items) if (fewest..=most).contains(&items.len()) => Ok(items),
        _ => Err(fault(path, &format!("must be a list of {fewest} to {most} entries"))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::day;
    use crate::json::to_json;
    use crate::ui::entry::{Form, Language, requests};

    #[test]
    fn a_loan_gets_the_penalty_that_a_request_with_it_gets_in_every_country() {
        let part = r#"{"amount": 300000, "rate_pct": 5.6, "paid_out": "2022-03-15", "fixed_years": 15, "repayment": {"type": "annuity", "term_years": 30}}"#;
        let countries = law::COUNTRIES.iter().filter(|country| country.rule.is_some()).map(|country| country.code);
        for (country, (key, loan)) in countries.flat_map(|country| {
            [("loan", part.to_owned()), ("parts", format!("[{part}, {part}]"))].map(|loan| (country, loan))
        }) {
            let given =
                format!(r#"{{"attributes": {{"country": "{country}", "market_rate": "3.5"}}, "loan": {loan}}}"#);
            let Filling { defaults, loan: of_loan, fields, .. } = fill(&Json::parse(&given).unwrap());
            let mut form = Form::example(day("2026-12-20"), Language::En);
            for (key, text) in [defaults, of_loan, fields].into_iter().flat_map(|texts| texts.0) {
                text.into_iter().for_each(|text| form.set(field_by_key(key).unwrap(), text));
            }
            form.set(field_by_key("reason").unwrap(), "own_money".into());
            let ask = requests::penalty(&form).written();
            assert!(form.examples_among(ask.fields().collect(), false).is_empty(), "{country}");
            let plain = format!(
                r#"{{"version": 4, "question": "penalty", "reason": "own_money", "as_of": "2026-12-20", "country": "{country}", "market": {{"mortgage_rate_pct": 3.5}}, "{key}": {loan}}}"#
            );
            let [shown, calculated] = [ask.request.unwrap(), plain]
                .map(|request| Json::parse(&crate::answer(&request).unwrap()).unwrap().at("amount").number().unwrap());
            assert_eq!(shown, calculated, "{country}, {key}");
        }
    }

    #[test]
    fn a_portals_input_means_what_it_did() {
        let text = include_str!("../../../tests/fixtures/portal.record.json");
        let (record, words) = (Json::parse(text).unwrap(), text.split([' ', '"', '&', '=']).collect::<Vec<_>>());
        assert!(record.items().len() > 70);
        for case in record.items() {
            let Filling { fields, loan, offers, fault, .. } = fill(case.at("given"));
            let (recorded, given) = (|key| case.at(key).text().unwrap_or_default(), to_json(case.at("given")));
            let (field, message) = fault.map(|fault| (fault.field, fault.message)).unwrap_or_default();
            assert_eq!([&field, &message], [recorded("field"), recorded("message")], "{given}");
            if !field.is_empty() {
                continue;
            }
            let mut reset = Vec::new();
            for (name, Texts(texts)) in [("fields", fields), ("loan", loan), ("offers", offers)] {
                let set = texts.iter().filter_map(|(key, text)| Some(format!("{key}={}", text.as_ref()?)));
                assert_eq!(set.collect::<Vec<_>>().join("&"), recorded(name), "{given}");
                reset.extend(texts.iter().filter(|(_, text)| text.is_none()).map(|(&key, _)| key));
            }
            // A field that was added after the record is reset too, and changes nothing that it holds.
            let in_first_part = |key: &'static str| key.strip_prefix("part").and_then(|rest| rest.split_once('_'));
            reset.retain(|&key| words.contains(&in_first_part(key).map_or(key, |(_, name)| name)));
            match case.at("reset").number() {
                Some(count) => assert_eq!(reset.len() as f64, count, "{given}"),
                None => assert_eq!(reset.join(" "), recorded("reset")),
            }
        }
    }
}
