//! Sentences from `www/i18n`, and numbers and dates from the browser's `Intl`.
//! Whatever calls these in a reactive scope follows the language.

use std::cell::RefCell;

use js_sys::{Array, Date, Function, Intl, JSON, Object, Reflect};
use leptos::prelude::*;
use wasm_bindgen::prelude::*;

use super::entry::Language;
use super::host;
use super::message::{Key, Message, key, msg};
use crate::calendar::{Day, Month};
use crate::law::{self, Country};

thread_local! {
    static LANGUAGE: ArcRwSignal<Language> = ArcRwSignal::new(loaded());
    static COUNTRY: ArcRwSignal<&'static Country> = ArcRwSignal::new(law::COUNTRIES[0]);
    /// Formatters are slow to make. The keys are the locale and the options.
    static FORMATTERS: RefCell<Vec<(Language, String, Function)>> = RefCell::default();
}

fn loaded() -> Language {
    Language::from_code(&host::language()).unwrap_or(Language::En)
}

pub fn language() -> Language {
    LANGUAGE.with(|language| language.try_with(|language| *language)).unwrap_or(Language::En)
}

/// Takes up the language that the host has loaded.
pub fn reload() -> Language {
    LANGUAGE.with(|language| language.set(loaded()));
    loaded()
}

/// Sets the loan's country, which decides the currency and some sentences.
pub fn set_country(new: &'static Country) {
    COUNTRY.with(|country| country.maybe_update(|old| !std::mem::replace(old, new).is(new)));
}

fn country() -> &'static Country {
    COUNTRY.with(ArcRwSignal::get)
}

/// The sign that stands in a field for money. It is empty where the currency is not known.
pub fn currency_sign() -> &'static str {
    country().currency_signs.first().copied().unwrap_or_default()
}

/// The translation under `key`, with its values still to be filled in. Where the law gives no free right of
/// notice, a sentence under `key@abroad` replaces it.
pub fn template(key: &str) -> String {
    language();
    let find = |key: &str| Reflect::get(&host::words(), &key.into()).ok()?.as_string();
    let variant = find(&format!("{key}@abroad")).filter(|_| !country().has_statutory_notice());
    variant.or_else(|| find(key)).unwrap_or_else(|| key.into())
}

/// A message as plain text in the user's language.
pub fn t(message: impl Into<Message>) -> String {
    let message = message.into();
    message.fill(&template(message.key))
}

/// The text of a message whose key is known only at run time, such as `["step.", name]`. An unknown key shows as itself.
pub fn words_for(parts: &[&str]) -> String {
    Key::find(parts).map_or_else(|| parts.concat(), t)
}

fn format(value: &JsValue, options: &str) -> String {
    let language = language();
    let formatter = FORMATTERS.with_borrow_mut(|known| {
        if let Some((.., formatter)) =
            known.iter().find(|(for_language, for_options, _)| *for_language == language && for_options == options)
        {
            return formatter.clone();
        }
        let locales = Array::of1(&t(key!("locale")).into());
        let parsed: Object = JSON::parse(options).unwrap_or_default().unchecked_into();
        let formatter = if value.is_object() {
            Intl::DateTimeFormat::new(&locales, &parsed).format()
        } else {
            Intl::NumberFormat::new(&locales, &parsed).format()
        };
        known.push((language, options.into(), formatter.clone()));
        formatter
    });
    formatter.call1(&JsValue::NULL, value).ok().and_then(|text| text.as_string()).unwrap_or_default()
}

fn styled(value: f64, style: &str, fewest: u32, most: u32) -> String {
    let value = crate::math::round(value, most + if style == "percent" { 2 } else { 0 });
    let currency = (style == "currency").then(|| country().currency).flatten();
    let style = if style == "currency" && currency.is_none() { "decimal" } else { style };
    let currency = currency.unwrap_or("EUR");
    format(
        &value.into(),
        &format!(
            r#"{{"style":"{style}","currency":"{currency}","minimumFractionDigits":{fewest},"maximumFractionDigits":{most}}}"#
        ),
    )
}

/// A number with up to `decimals` places.
pub fn number(value: f64, decimals: u32) -> String {
    styled(value, "decimal", 0, decimals)
}

/// Whole units of the loan's currency.
pub fn euros(value: f64) -> String {
    styled(value, "currency", 0, 0)
}

pub fn cents(value: f64) -> String {
    styled(value, "currency", 2, 2)
}

/// A model's figure, to about one part in a hundred and never finer than ten euros.
pub fn about_euros(value: f64) -> String {
    let power = libm::pow(10.0, libm::log10(value.abs().max(100.0)).floor() - 2.0);
    let step = (power
        * if value.abs() < 200.0 * power {
            1.0
        } else if value.abs() < 500.0 * power {
            5.0
        } else {
            10.0
        })
    .max(10.0);
    euros((value / step).round() * step)
}

pub fn percent(pct: f64, decimals: u32) -> String {
    styled(pct / 100.0, "percent", decimals, decimals)
}

/// A percentage that was chosen rather than computed, without trailing zeros.
pub fn exact_percent(pct: f64) -> String {
    styled(pct / 100.0, "percent", 0, 3)
}

pub fn basis_points(bp: f64) -> String {
    t(msg!("basis_points", count = number(bp, 1)))
}

/// A rate to stay under is rounded down.
pub fn limit_as_shown(pct: f64) -> f64 {
    (100.0 * pct + 1e-6).floor() / 100.0
}

pub fn rate_limit(pct: f64) -> String {
    percent(limit_as_shown(pct), 2)
}

/// A chance in whole percent. It is never rounded to nil or to certainty.
pub fn chance(pct: f64) -> String {
    match pct {
        0.0 | 100.0 => percent(pct, 0),
        ..1.0 => t(msg!("under", limit = percent(1.0, 0))),
        99.0.. => t(msg!("over", limit = percent(99.0, 0))),
        _ => percent(pct, 0),
    }
}

fn dated(day: Day, options: &str) -> String {
    format(&Date::new(&day.to_string().into()), &format!(r#"{{"timeZone":"UTC","year":"numeric",{options}}}"#))
}

pub fn day(day: Day) -> String {
    dated(day, r#""month":"long","day":"numeric""#)
}

pub fn short_day(day: Day) -> String {
    dated(day, &t(key!("short_day_options")).replace('\'', "\""))
}

pub fn month(month: Month) -> String {
    dated(month.day(1), r#""month":"long""#)
}

pub fn short_month(month: Month) -> String {
    dated(month.day(1), r#""month":"short""#)
}

/// A number of months as years and months.
pub fn duration(months: i32) -> String {
    let years = match months / 12 {
        ..=0 => None,
        1 => Some(t(msg!("year", count = 1))),
        count => Some(t(msg!("years", count))),
    };
    let months = match months % 12 {
        ..=0 => None,
        1 => Some(t(msg!("month", count = 1))),
        count => Some(t(msg!("months", count))),
    };
    match (years, months) {
        (Some(first), Some(second)) => t(msg!("and", first, second)),
        (years, months) => years.or(months).unwrap_or_default(),
    }
}
