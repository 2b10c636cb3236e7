//! The page's English for the command line, which has no `Intl` to write its numbers and dates.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::{NumberOptions, Style};
use crate::calendar::Day;
use crate::law::{self, Country};
use crate::spelling::group_thousands;

static SENTENCES: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
    serde_json::from_str(include_str!("../../../www/i18n/en.json")).expect("build.rs has read the same file")
});

pub fn country() -> &'static Country {
    law::COUNTRIES[0]
}

pub fn sentence(key: &str) -> Option<String> {
    SENTENCES.get(key).cloned()
}

pub fn number(options: NumberOptions, value: f64) -> String {
    let is_percent = options.style == Style::Percent;
    let size = value.abs() * if is_percent { 100.0 } else { 1.0 };
    let digits = format!("{size:.*}", options.maximum_fraction_digits as usize);
    let (whole, decimals) = digits.split_once('.').unwrap_or((&digits, ""));
    let decimals = format!("{:0<1$}", decimals.trim_end_matches('0'), options.minimum_fraction_digits as usize);
    let mut text = group_thousands(whole, ",");
    if !decimals.is_empty() {
        text += &format!(".{decimals}");
    }
    let sign = if value < 0.0 { "-" } else { "" };
    let currency = options.currency.map(|code| format!("{code} ")).unwrap_or_default();
    format!("{currency}{sign}{text}{}", if is_percent { "%" } else { "" })
}

/// A date with its month's `long` name or a shorter one, and with its day if that has a style.
pub fn date(date: Day, month: &str, day: Option<&str>) -> String {
    let (day, month) = (if day.is_some() { "%-d " } else { "" }, if month == "long" { "%B" } else { "%b" });
    date.format(&format!("{day}{month} %Y"))
}

#[cfg(test)]
mod tests {
    use crate::calendar::day as parse;
    use crate::law;
    use crate::ui::words::*;

    #[test]
    fn numbers_and_dates_are_written_in_english() {
        let sums = [euros(999.5), cents(-1_234_567.8), about_euros(12_345.0), euros(-0.2)];
        assert_eq!(sums, ["EUR 1,000", "EUR -1,234,567.80", "EUR 12,300", "EUR 0"]);
        assert_eq!([percent(4.1, 2), exact_percent(4.125), number(100.0, 4)], ["4.10%", "4.125%", "100"]);
        assert_eq!(in_country(law::ELSEWHERE, || euros(100_000.0)), "100,000");
        let date = parse("2036-12-02");
        assert_eq!(
            [day(date), short_day(date), month(date.month())],
            ["2 December 2036", "2 Dec 2036", "December 2036"]
        );
    }
}
