//! Sentences, numbers and dates in the user's language.
//! Whatever calls these in a reactive scope follows the language.

// A program with both features is the command line, which has no browser to ask.
#[cfg(feature = "web")]
#[cfg_attr(feature = "cli", allow(dead_code))]
mod browser;
#[cfg(feature = "cli")]
mod english;
#[cfg(feature = "web")]
#[cfg_attr(feature = "cli", allow(dead_code))]
mod intl;

use std::cell::Cell;

use serde::Serialize;

use super::message::{Key, Message, key, msg};
use crate::calendar::{Day, Month};
use crate::law::Country;
#[cfg(not(feature = "cli"))]
use browser as locale;
#[cfg(feature = "web")]
pub use browser::{alphabetical_order, language, reload, set_country};
#[cfg(feature = "cli")]
use english as locale;

thread_local! {
    static OTHER_COUNTRY: Cell<Option<&'static Country>> = const { Cell::new(None) };
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Style {
    Decimal,
    Currency,
    Percent,
}

/// How a number is written, named as the options of `Intl.NumberFormat`.
#[derive(PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct NumberOptions {
    pub style: Style,
    pub currency: Option<&'static str>,
    pub minimum_fraction_digits: u32,
    pub maximum_fraction_digits: u32,
}

/// Writes in the currency and the words of another country than the form's, as for a saved loan.
pub fn in_country<T>(other: &'static Country, write: impl FnOnce() -> T) -> T {
    let before = OTHER_COUNTRY.replace(Some(other));
    let written = write();
    OTHER_COUNTRY.set(before);
    written
}

/// The country whose currency and words are in use.
pub fn country() -> &'static Country {
    OTHER_COUNTRY.get().unwrap_or_else(locale::country)
}

/// The sign that stands in a field for money. It is empty where the currency is not known.
pub fn currency_sign() -> &'static str {
    country().currency_signs.first().copied().unwrap_or_default()
}

/// The translation under `key`, with its values still to be filled in. A sentence for the loan's country, such as
/// `key@us`, replaces it. So does one under `key@abroad`, where the law gives no free right of notice.
pub fn template(key: &str) -> String {
    let find = locale::sentence;
    let abroad = || find(&format!("{key}@abroad")).filter(|_| !country().has_statutory_notice());
    find(&format!("{key}@{}", country().code)).or_else(abroad).or_else(|| find(key)).unwrap_or_else(|| key.into())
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

fn in_style(value: f64, style: Style, fewest: u32, most: u32) -> String {
    let value = crate::math::round(value, most + if style == Style::Percent { 2 } else { 0 });
    let currency = (style == Style::Currency).then(|| country().currency).flatten();
    let style = if style == Style::Currency && currency.is_none() { Style::Decimal } else { style };
    let options = NumberOptions { style, currency, minimum_fraction_digits: fewest, maximum_fraction_digits: most };
    locale::number(options, value)
}

/// A number with up to `decimals` places.
pub fn number(value: f64, decimals: u32) -> String {
    in_style(value, Style::Decimal, 0, decimals)
}

/// A gap between two rates. It keeps a decimal, so that the plural of "points" always fits.
pub fn points(gap_pct: f64) -> String {
    in_style(gap_pct, Style::Decimal, 1, 2)
}

/// An amount in whole units of the loan's currency, whichever that is.
pub fn euros(value: f64) -> String {
    in_style(value, Style::Currency, 0, 0)
}

/// An amount in the loan's currency, with two decimals.
pub fn cents(value: f64) -> String {
    in_style(value, Style::Currency, 2, 2)
}

/// An amount that a model gives, rounded to about one part in a hundred and never finer than ten euros.
pub fn about_euros(value: f64) -> String {
    euros(roughly(value))
}

/// The amount that [`about_euros`] shows.
pub fn roughly(value: f64) -> f64 {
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
    (value / step).round() * step
}

pub fn percent(pct: f64, decimals: u32) -> String {
    in_style(pct / 100.0, Style::Percent, decimals, decimals)
}

/// A percentage that was chosen rather than computed, without trailing zeros.
pub fn exact_percent(pct: f64) -> String {
    in_style(pct / 100.0, Style::Percent, 0, 3)
}

pub fn basis_points(bp: f64) -> String {
    t(msg!("basis_points", count = number(bp, 1)))
}

/// Rounds a trigger rate down to two decimals, so that an offer at the rate shown is still under it.
pub fn limit_as_shown(pct: f64) -> f64 {
    (100.0 * pct + 1e-6).floor() / 100.0
}

/// A trigger rate, which is the highest offer at which to act.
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

pub fn day(day: Day) -> String {
    locale::date(day, "long", Some("numeric"))
}

pub fn short_day(day: Day) -> String {
    locale::date(day, &t(key!("short_day.month")), Some(&t(key!("short_day.day"))))
}

pub fn month(month: Month) -> String {
    locale::date(month.day(1), "long", None)
}

pub fn short_month(month: Month) -> String {
    locale::date(month.day(1), "short", None)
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
