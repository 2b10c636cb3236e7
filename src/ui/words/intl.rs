//! The browser's `Intl`, which writes numbers and dates and sorts names as a locale has them.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::collections::BTreeMap;

use js_sys::{Array, Date, Function, Intl, Object};
use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::NumberOptions;
use crate::calendar::Day;

/// The options of `Intl.DateTimeFormat`.
#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct DateOptions {
    time_zone: &'static str,
    year: &'static str,
    month: String,
    day: Option<String>,
}

impl DateOptions {
    pub fn new(month: &str, day: Option<&str>) -> Self {
        Self { time_zone: "UTC", year: "numeric", month: month.into(), day: day.map(String::from) }
    }
}

#[derive(Serialize)]
struct CollatorOptions {
    numeric: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Format {
    Number(NumberOptions),
    Date(DateOptions),
}

thread_local! {
    /// Formatters are slow to make, so each is kept under its locale and its options.
    static FORMATTERS: RefCell<BTreeMap<(String, Format), Function>> = RefCell::default();
}

pub fn number(locale: &str, options: NumberOptions, value: f64) -> String {
    write(locale, Format::Number(options), &value.into())
}

pub fn date(locale: &str, options: DateOptions, day: Day) -> String {
    write(locale, Format::Date(options), &Date::new(&day.to_string().into()))
}

/// Compares texts alphabetically, and the numbers within them by size.
pub fn collator(locale: &str) -> impl Fn(&str, &str) -> Ordering + use<> {
    let compare = Intl::Collator::new(&locales(locale), &object(&CollatorOptions { numeric: true })).compare();
    move |one, other| {
        let sign = compare.call2(&JsValue::NULL, &one.into(), &other.into()).ok().and_then(|sign| sign.as_f64());
        sign.and_then(|sign| sign.partial_cmp(&0.0)).unwrap_or(Ordering::Equal)
    }
}

fn write(locale: &str, format: Format, value: &JsValue) -> String {
    let make = |(locale, format): &(String, Format)| match format {
        Format::Number(options) => Intl::NumberFormat::new(&locales(locale), &object(options)).format(),
        Format::Date(options) => Intl::DateTimeFormat::new(&locales(locale), &object(options)).format(),
    };
    let text = FORMATTERS.with_borrow_mut(|formatters| {
        formatters.entry((locale.into(), format)).or_insert_with_key(make).call1(&JsValue::NULL, value)
    });
    text.ok().and_then(|text| text.as_string()).unwrap_or_default()
}

fn locales(locale: &str) -> Array {
    Array::of1(&locale.into())
}

/// Options as a JavaScript object. What is absent becomes `undefined`, as `Intl` wants it.
fn object(options: &impl Serialize) -> Object {
    serde_wasm_bindgen::to_value(options).map_or_else(|_| Object::new(), JsCast::unchecked_into)
}
