//! The page's language and country, which are signals, and the browser's way of writing in them.

use std::cmp::Ordering;

use js_sys::Reflect;
use leptos::prelude::*;

use super::intl::{self, DateOptions};
use super::{NumberOptions, t};
use crate::calendar::Day;
use crate::law::{self, Country};
use crate::ui::entry::Language;
use crate::ui::host;
use crate::ui::message::key;

thread_local! {
    static LANGUAGE: ArcRwSignal<Language> = ArcRwSignal::new(loaded());
    static COUNTRY: ArcRwSignal<&'static Country> = ArcRwSignal::new(law::COUNTRIES[0]);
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

pub fn country() -> &'static Country {
    COUNTRY.with(ArcRwSignal::get)
}

/// The translation under exactly this key. A reactive scope that reads one follows the language.
pub fn sentence(key: &str) -> Option<String> {
    language();
    Reflect::get(&host::words(), &key.into()).ok()?.as_string()
}

pub fn number(options: NumberOptions, value: f64) -> String {
    intl::number(&t(key!("locale")), options, value)
}

/// A date whose month and day are written in these styles of `Intl.DateTimeFormat`.
pub fn date(date: Day, month: &str, day: Option<&str>) -> String {
    intl::date(&t(key!("locale")), DateOptions::new(month, day), date)
}

/// Compares names as the user's language does, with `A-9` before `A-10`.
pub fn alphabetical_order() -> impl Fn(&str, &str) -> Ordering {
    intl::collator(&t(key!("locale")))
}
