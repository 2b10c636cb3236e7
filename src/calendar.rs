//! Days and months, written as in ISO 8601.

use std::borrow::Cow;
use std::fmt;

use jiff::SignedDuration;
use jiff::civil::{Date, Weekday};
use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::json::Json;

/// The years that input may name. They lie far enough inside jiff's range that no sum here leaves it.
pub const YEARS: std::ops::RangeInclusive<i32> = 1900..=2200;

/// A calendar month.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Month(i32);

impl Month {
    pub fn new(year: i32, number: i32) -> Option<Self> {
        (YEARS.contains(&year) && (1..=12).contains(&number)).then(|| Self(year * 12 + number - 1))
    }

    /// Reads `2003-01`.
    pub fn parse(text: &str) -> Option<Self> {
        let (year, number) = text.split_once('-')?;
        Self::new(digits(year, 4)?, digits(number, 2)?)
    }

    pub fn year(self) -> i32 {
        self.0.div_euclid(12)
    }

    /// The month's number, which is 1 for January.
    pub fn number(self) -> i32 {
        self.0.rem_euclid(12) + 1
    }

    pub fn plus(self, months: i32) -> Self {
        Self(self.0 + months)
    }

    pub fn since(self, earlier: Self) -> i32 {
        self.0 - earlier.0
    }

    /// The day with this number, or the month's last where it has none.
    pub fn day(self, number: i32) -> Day {
        let on = |day: i8| jiff::civil::date(self.year() as i16, self.number() as i8, day);
        Day(on(number.clamp(1, on(1).days_in_month().into()) as i8))
    }

    pub fn last_day(self) -> Day {
        self.day(31)
    }
}

/// A calendar day.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Day(Date);

impl Day {
    pub fn new(year: i32, month: i32, number: i32) -> Option<Self> {
        Some(Month::new(year, month)?.day(number)).filter(|day| day.number() == number)
    }

    /// A constant day, such as one on which a law changed.
    pub const fn of_law(year: i16, month: i8, number: i8) -> Self {
        Self(jiff::civil::date(year, month, number))
    }

    /// Reads `2026-12-01`.
    pub fn parse(text: &str) -> Option<Self> {
        let (month, number) = text.rsplit_once('-')?;
        let month = Month::parse(month)?;
        Self::new(month.year(), month.number(), digits(number, 2)?)
    }

    /// Today in the device's time zone.
    pub fn today() -> Self {
        #[cfg(all(target_arch = "wasm32", any(feature = "web", feature = "worker")))]
        {
            let now = js_sys::Date::new_0();
            Month(now.get_full_year() as i32 * 12 + now.get_month() as i32).day(now.get_date() as i32)
        }
        #[cfg(not(all(target_arch = "wasm32", any(feature = "web", feature = "worker"))))]
        Self(jiff::ZonedDateTime::now().date())
    }

    pub fn month(self) -> Month {
        Month(i32::from(self.0.year()) * 12 + i32::from(self.0.month()) - 1)
    }

    /// The day of the month.
    pub fn number(self) -> i32 {
        self.0.day().into()
    }

    /// The day with the same number `months` later, or that month's last where it has none (section 188 BGB).
    pub fn plus_months(self, months: i32) -> Self {
        self.month().plus(months).day(self.number())
    }

    pub fn year_end(self) -> Self {
        self.month().plus(12 - self.month().number()).last_day()
    }

    pub fn plus_days(self, days: i32) -> Self {
        Self(self.0.saturating_add(SignedDuration::from_hours(24 * i64::from(days))))
    }

    pub fn days_since(self, earlier: Self) -> i32 {
        (self.0.duration_since(earlier.0).as_secs() / 86_400) as i32
    }

    /// The days since an earlier day, counting 30 in every month (30E/360).
    pub fn bank_days_since(self, earlier: Self) -> i32 {
        30 * self.month().since(earlier.month()) + self.number().min(30) - earlier.number().min(30)
    }

    pub fn years_since(self, earlier: Self) -> f64 {
        f64::from(self.days_since(earlier)) / 365.25
    }

    /// The day in a pattern of `strftime`.
    #[cfg(feature = "cli")]
    pub fn format(self, pattern: &str) -> String {
        self.0.strftime(pattern).to_string()
    }

    pub fn is_weekend(self) -> bool {
        matches!(self.0.weekday(), Weekday::Saturday | Weekday::Sunday)
    }
}

/// A day, or only its month.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(untagged)]
pub enum DayOrMonth {
    Month(Month),
    Day(Day),
}

impl DayOrMonth {
    /// A month stands for its last day, so that no period that starts in it is taken to end too soon.
    pub fn last_day(self) -> Day {
        match self {
            Self::Month(month) => month.last_day(),
            Self::Day(day) => day,
        }
    }

    pub fn month(self) -> Month {
        match self {
            Self::Month(month) => month,
            Self::Day(day) => day.month(),
        }
    }

    pub fn is_month(self) -> bool {
        matches!(self, Self::Month(_))
    }
}

fn digits(text: &str, count: usize) -> Option<i32> {
    (text.len() == count && text.bytes().all(|byte| byte.is_ascii_digit())).then(|| text.parse().ok())?
}

impl fmt::Display for Month {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:04}-{:02}", self.year(), self.number())
    }
}

impl fmt::Display for Day {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}-{:02}", self.month(), self.number())
    }
}

/// Writes and reads a type as text of a pattern. The error for other input says what is expected.
macro_rules! serde_as_text {
    ($type:ty, $pattern:literal, $expected:expr) => {
        impl JsonSchema for $type {
            fn schema_name() -> Cow<'static, str> {
                stringify!($type).into()
            }

            fn inline_schema() -> bool {
                true
            }

            fn json_schema(_: &mut SchemaGenerator) -> Schema {
                json_schema!({"type": "string", "pattern": $pattern})
            }
        }

        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
                out.collect_str(self)
            }
        }

        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
                Json::deserialize(input)?.text().and_then(Self::parse).ok_or_else(|| de::Error::custom($expected))
            }
        }
    };
}
serde_as_text!(Month, r"^\d{4}-\d\d$", "a month such as 2003-01");
serde_as_text!(
    Day,
    r"^\d{4}-\d\d-\d\d$",
    format_args!("a day such as 2026-12-01, in the years {} to {}", YEARS.start(), YEARS.end())
);

#[cfg(test)]
pub fn day(text: &str) -> Day {
    Day::parse(text).unwrap()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn months_are_added_up_to_the_end_of_a_shorter_month() {
        assert_eq!(day("2023-08-31").plus_months(6), day("2024-02-29"));
        assert_eq!(day("2024-02-29").plus_months(-12), day("2023-02-28"));
    }

    #[test]
    fn only_real_iso_days_are_read() {
        for text in
            ["2023-02-29", "2023-2-01", "2023-13-01", "2023-01-00", "+023-01-01", "2023-01-01T00", "1899-12-31", ""]
        {
            assert_eq!(Day::parse(text), None, "{text}");
        }
        assert_eq!(day("2024-02-29").to_string(), "2024-02-29");
    }
}
