//! Reads a field's text, the same in every language, and writes it back in one.

use super::{Kind, Language};
use crate::calendar::{Day, DayOrMonth, Month};
use crate::law::{COUNTRIES, Country};
use crate::math::round;
use crate::spelling::{Order, group_thousands, lower_case, read_date, read_number};
use crate::ui::message::{Key, key};

#[derive(Clone, Debug, PartialEq)]
pub enum Entry {
    Number(f64),
    Day(Day),
    Month(Month),
    Text(String),
    /// The numbers of a field of rows, one row after another.
    Numbers(Vec<f64>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Misread {
    /// The text cannot be read, for the reason that this message gives.
    Invalid(Key),
    /// The text can be read in several ways, of which the user must pick one.
    Ambiguous(Vec<Entry>),
}

impl Misread {
    /// Whether the field is only empty.
    pub fn is_gap(&self) -> bool {
        *self == Self::Invalid(key!("misread.empty"))
    }
}

const MOST_CHARACTERS: usize = 300;
/// A number that is beyond every limit, and small enough to be written back exactly.
const TOO_LARGE: f64 = 1e12;

impl Kind {
    /// What the text means, or `None` for an empty field.
    pub fn read(self, text: &str) -> Result<Option<Entry>, Misread> {
        let text = text.trim();
        if text.is_empty() {
            return Ok(None);
        }
        if !matches!(self, Self::Series | Self::Rows(_)) && text.chars().count() > MOST_CHARACTERS {
            return Err(Misread::Invalid(key!("misread.too_long")));
        }
        let lower = lower_case(text);
        let (mut readings, complaint) = match self {
            Self::Money => (numbers(money(&lower)), key!("misread.money")),
            Self::Rate => (numbers(rate(&lower)), key!("misread.percent")),
            Self::Percent => (numbers(small(percentage(&lower))), key!("misread.percent")),
            Self::Years => (numbers(years(&lower)), key!("misread.years")),
            Self::YearsOrEnd => (years_or_end(&lower)?, key!("misread.years_or_end")),
            Self::Number => (numbers(small(&lower)), key!("misread.number")),
            Self::Day => (dates(text, false)?, key!("misread.day")),
            Self::Month => (dates(text, true)?, key!("misread.month")),
            Self::Choice(options) => {
                (Vec::from_iter(options.contains(&text).then(|| Entry::Text(text.into()))), key!("misread.choice"))
            }
            Self::Rows(width) => (Vec::from_iter(rows(&lower, width).map(Entry::Numbers)), key!("misread.rows")),
            Self::Text | Self::Series => return Ok(Some(Entry::Text(text.into()))),
        };
        readings.dedup();
        match readings.len() {
            0 => Err(Misread::Invalid(complaint)),
            1 => Ok(readings.pop()),
            _ => Err(Misread::Ambiguous(readings)),
        }
    }

    /// Text that reads back as `entry`: for a reader of `language`, or else for a link.
    pub fn write(self, entry: &Entry, language: Option<Language>) -> String {
        const MONTHS: [&str; 12] = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
        const DUTCH_MONTHS: [&str; 12] =
            ["jan", "feb", "mrt", "apr", "mei", "jun", "jul", "aug", "sep", "okt", "nov", "dec"];
        match (entry, language) {
            (Entry::Text(text), _) => text.clone(),
            (Entry::Numbers(numbers), _) => {
                let width = if let Self::Rows(width) = self { width } else { 1 };
                let row = |row: &[f64]| {
                    row.iter()
                        .map(|&number| Self::Number.write(&Entry::Number(number), language))
                        .collect::<Vec<_>>()
                        .join(" ")
                };
                numbers.chunks(width).map(row).collect::<Vec<_>>().join(";")
            }
            (Entry::Day(day), None) => day.to_string(),
            (Entry::Day(day), Some(Language::En)) => {
                format!("{} {} {}", day.number(), MONTHS[day.month().number() as usize - 1], day.month().year())
            }
            (Entry::Day(day), Some(Language::Nl)) => {
                format!("{} {} {}", day.number(), DUTCH_MONTHS[day.month().number() as usize - 1], day.month().year())
            }
            (Entry::Day(day), Some(Language::De)) => {
                format!("{:02}.{:02}.{}", day.number(), day.month().number(), day.month().year())
            }
            (Entry::Month(month), None) => month.to_string(),
            (Entry::Month(month), Some(_)) => {
                let first = self.write(&Entry::Day(month.day(1)), language);
                first.split_once([' ', '.']).unwrap_or_default().1.into()
            }
            (&Entry::Number(number), _) => {
                let (group, decimal) = match language {
                    None => ("", "."),
                    Some(Language::En) => (",", "."),
                    Some(_) => (".", ","),
                };
                let mut text = number.to_string().replace('.', decimal);
                if self == Self::Money {
                    text += if text.rfind(decimal).is_some_and(|at| at + 2 == text.len()) { "0" } else { "" };
                    let whole = usize::from(number < 0.0)..text.find(decimal).unwrap_or(text.len());
                    text.replace_range(whole.clone(), &group_thousands(&text[whole], group));
                }
                if self == Self::Rate && looks_like_fraction(number) { text + "%" } else { text }
            }
        }
    }
}

fn numbers(readings: impl IntoIterator<Item = f64>) -> Vec<Entry> {
    readings.into_iter().filter(|number| number.abs() < TOO_LARGE).map(Entry::Number).collect()
}

/// The text without the first of the space-separated `units` that it ends in.
fn without<'a>(text: &'a str, units: &str) -> Option<&'a str> {
    units.split(' ').find_map(|unit| text.strip_suffix(unit)).map(str::trim_end)
}

fn both_marks(text: &str) -> impl Iterator<Item = f64> {
    [',', '.'].into_iter().filter_map(|mark| read_number(text, mark))
}

/// Reads a quantity that is under a thousand, so that `3.850` can only have decimals.
fn small(text: &str) -> Option<f64> {
    both_marks(text)
        .min_by(|one, other| one.abs().total_cmp(&other.abs()))
        .filter(|number| number.abs() < 1e6)
        .map(|number| round(number, 8))
}

/// An amount without any of these countries' currency signs.
fn unsigned<'a>(text: &'a str, countries: &[&Country]) -> &'a str {
    let signs = || countries.iter().flat_map(|country| country.currency_signs);
    let text = signs().filter_map(|sign| text.strip_prefix(sign)).min_by_key(|rest| rest.len()).unwrap_or(text);
    signs().filter_map(|sign| without(text, sign)).min_by_key(|rest| rest.len()).unwrap_or(text)
}

/// Whether an amount carries the sign of a currency that is not this country's.
pub(super) fn is_foreign(text: &str, country: &Country) -> bool {
    let lower = lower_case(text.trim());
    country.currency.is_some() && unsigned(&lower, &[country]) != unsigned(&lower, COUNTRIES)
}

fn money(text: &str) -> Vec<f64> {
    let text = unsigned(text, COUNTRIES);
    let text = without(text, ",-- ,- ,– .-").unwrap_or(text);
    for (words, factor) in [("k t tsd tsd. tausend thousand", 1e3), ("mio mio. millionen million mln m", 1e6)] {
        if let Some(count) = without(text, words) {
            return both_marks(count).map(|count| round(count * factor, 2)).collect();
        }
    }
    // Money has at most two decimals, so `300.000` and `300,000` can only be grouped.
    let in_cents = |&mark: &char| text.split_once(mark).is_none_or(|(_, decimals)| decimals.len() <= 2);
    [',', '.'].into_iter().filter(in_cents).filter_map(|mark| read_number(text, mark)).collect()
}

fn percentage(text: &str) -> &str {
    let text = without(text, "p.a. p.a pa").or(text.strip_suffix("p. a.")).unwrap_or(text).trim_end();
    without(text, "% prozent percent procent").unwrap_or(text)
}

fn looks_like_fraction(number: f64) -> bool {
    number > 0.0 && number < 0.1
}

/// The readings of a rate. A bare `0.0385` may be meant as 3.85 %.
fn rate(text: &str) -> Vec<f64> {
    match small(percentage(text)) {
        Some(number) if looks_like_fraction(number) && percentage(text) == text => {
            vec![round(100.0 * number, 8), number]
        }
        number => Vec::from_iter(number),
    }
}

/// Reads years from `15`, `15 Jahre`, `126 months` or `10 years 6 months`.
fn years(text: &str) -> Option<f64> {
    const YEARS: &str = "jahren jahre jahr j. j years year yrs y jaar";
    let text = without(text, "fest vast fixed").unwrap_or(text);
    let Some(text) = without(text, "monaten monate monat months month maanden maand m") else {
        return small(without(text, YEARS).unwrap_or(text));
    };
    let (whole, months) = text.split_at(text.trim_end_matches(|symbol: char| symbol.is_ascii_digit()).len());
    let whole = without(whole.trim_end(), ", und and en").unwrap_or(whole.trim_end());
    let whole = if whole.is_empty() { 0.0 } else { small(without(whole, YEARS)?)? };
    Some(round(whole + small(months)? / 12.0, 2))
}

/// Reads the end of a fix from `30.04.2031` or `until April 2031`, or else its years. A bare year is neither.
fn years_or_end(text: &str) -> Result<Vec<Entry>, Misread> {
    let end =
        ["bis zum ", "bis ", "until ", "tot en met ", "t/m ", "tot "].iter().find_map(|word| text.strip_prefix(word));
    let ends = dates(end.unwrap_or(text), true)?;
    let is_length = |years: &f64| *years < 1900.0 && read_date(&years.to_string(), Order::Day).is_none();
    Ok(if ends.is_empty() { numbers(years(text).filter(is_length)) } else { ends })
}

/// Reads rows of numbers. With a semicolon between rows, each row must be whole. Without any, the numbers are counted
/// off.
fn rows(text: &str, width: usize) -> Option<Vec<f64>> {
    let row = |row: &str| {
        let words = row
            .split(|symbol: char| symbol.is_whitespace() || "x×:=/%".contains(symbol))
            .map(|word| word.trim_end_matches([',', 'y', 'j']));
        words
            .filter(|word| !word.is_empty())
            .map(small)
            .collect::<Option<Vec<f64>>>()
            .filter(|numbers| numbers.len() % width == 0)
    };
    Some(text.split(';').map(row).collect::<Option<Vec<_>>>()?.concat()).filter(|numbers| !numbers.is_empty())
}

fn dates(text: &str, takes_month: bool) -> Result<Vec<Entry>, Misread> {
    let lower = lower_case(text);
    let month = ["ende ", "end of ", "eind "].iter().find_map(|word| lower.strip_prefix(word));
    let (text, is_months_end) = (month.unwrap_or(text), month.is_some());
    let day = |period| match period {
        DayOrMonth::Day(day) => Ok(Entry::Day(day)),
        DayOrMonth::Month(month) if is_months_end => Ok(Entry::Day(month.last_day())),
        DayOrMonth::Month(month) if takes_month => Ok(Entry::Month(month)),
        DayOrMonth::Month(_) => Err(Misread::Invalid(key!("misread.needs_day"))),
    };
    Order::ALL.into_iter().filter_map(|order| read_date(text, order)).map(day).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::calendar::day;

    fn reads(kind: Kind, texts: &str, entry: Entry) {
        for text in texts.split('|') {
            assert_eq!(kind.read(text), Ok(Some(entry.clone())), "{text}");
        }
    }

    #[test]
    fn numbers_as_people_type_them() {
        let amounts = "300000|300.000|300,000|300 000 €|€300,000.00|300.000,00 EUR|300'000|300\u{202f}000|300.000,-|300k|300 T€|0,3 Mio.";
        reads(Kind::Money, amounts, Entry::Number(300_000.0));
        reads(Kind::Money, "1.234,5|1,234.50|1234,50|1 234.5", Entry::Number(1234.5));
        reads(Kind::Rate, "3,85|3.85 %|3.850|3,85% p.a.| +3,85 Prozent", Entry::Number(3.85));
        reads(Kind::Rate, "0,05 %", Entry::Number(0.05));
        reads(Kind::Rows(2), "6: 3,4; 7: 3,5|6 3.4%, 7 3.5%|6j=3,4;7j=3,5;", Entry::Numbers(vec![6.0, 3.4, 7.0, 3.5]));
        reads(Kind::Years, "10,5|10.5 years|126 Monate|10 Jahre und 6 Monate|10y 6m", Entry::Number(10.5));
    }

    #[test]
    fn days_as_people_type_them() {
        let days = "2019-03-15|15.03.2019|15.3.19|15/03/2019|3/15/2019|15. März 2019|15th March 2019|Mar 15, 2019|15 mrt 2019|15032019|20190315";
        reads(Kind::Day, days, Entry::Day(day("2019-03-15")));
        reads(Kind::Day, "01.02.2024|2024/2/1|1 Feb 24", Entry::Day(day("2024-02-01")));
        reads(Kind::Month, "07/2011|7.2011|Juli 2011|2011-07|jul 11", Entry::Month(day("2011-07-01").month()));
    }

    #[test]
    fn months_in_the_countries_languages() {
        let december = "décembre 2023|DÉC. 2023|diciembre de 2023|dezembro de 2023|dicembre 2023|dec 23";
        reads(Kind::Month, december, Entry::Month(day("2023-12-01").month()));
        reads(Kind::Day, "1er août 2021|1 de agosto de 2021|1 augusti 2021", Entry::Day(day("2021-08-01")));
        reads(Kind::Month, "maj 2020|maggio 2020|mayo 2020", Entry::Month(day("2020-05-01").month()));
        // Both "juin" and "juillet" begin so.
        assert_eq!(Kind::Month.read("jui 2020"), Err(Misread::Invalid(key!("misread.month"))));
    }

    #[test]
    fn a_fix_is_its_years_or_its_end() {
        reads(Kind::YearsOrEnd, "10,5|10.5|10.50|126 Monate|10 years 6 months|10,5 jaar vast", Entry::Number(10.5));
        reads(
            Kind::YearsOrEnd,
            "30.04.2031|bis zum 30.4.31|until 30 April 2031|t/m 30-04-2031|Ende April 2031",
            Entry::Day(day("2031-04-30")),
        );
        reads(Kind::YearsOrEnd, "10.2031|10/2031|tot oktober 2031", Entry::Month(day("2031-10-01").month()));
        assert_eq!(Kind::YearsOrEnd.read("2031"), Err(Misread::Invalid(key!("misread.years_or_end"))));
    }

    #[test]
    fn what_is_ambiguous_is_asked() {
        let days = ["2024-02-01", "2024-01-02"].map(|text| Entry::Day(day(text)));
        assert_eq!(Kind::Day.read("01/02/2024"), Err(Misread::Ambiguous(days.into())));
        assert_eq!(Kind::Rate.read("0.0385"), Err(Misread::Ambiguous(numbers([3.85, 0.0385]))));
        assert_eq!(Kind::Money.read("1.250k"), Err(Misread::Ambiguous(numbers([1_250_000.0, 1250.0]))));
        assert_eq!(Kind::Day.read("03/2019"), Err(Misread::Invalid(key!("misread.needs_day"))));
    }

    #[test]
    fn nonsense_is_refused() {
        for (kind, texts) in [
            (Kind::Money, "abc|3.00.000|30.0000|300.000.00|1,234,56|1e5|NaN|inf|£300|300 00|3%|.|-|0.500|80128280120m"),
            (Kind::Rate, "3,8,5|3 85|3.85 €|%"),
            (Kind::Rows(2), "6 3,4; 7|6; 3,4|6,3,4|;"),
            (Kind::Years, "10-15|10 6 months|months"),
            (Kind::Day, "31.02.2020|2020|1.2.202|15.13.2019|soon|1.1.1800"),
        ] {
            for text in texts.split('|') {
                assert!(matches!(kind.read(text), Err(Misread::Invalid(_))), "{text}");
            }
        }
    }

    proptest::proptest! {
        #![proptest_config(crate::seeded(512))]

        #[test]
        fn what_is_written_reads_back(cents in -1000_i64..100_000_000_000, rate in 0..25_000, offset in 0..2000) {
            for language in Language::ALL.map(Some).into_iter().chain([None]) {
                for (kind, entry) in [
                    (Kind::Money, Entry::Number(cents as f64 / 100.0)),
                    (Kind::Rate, Entry::Number(f64::from(rate) / 1000.0)),
                    (Kind::Day, Entry::Day(day("2019-01-01").plus_days(offset))),
                    (Kind::Month, Entry::Month(day("2019-01-01").plus_days(offset).month())),
                ] {
                    assert_eq!(kind.read(&kind.write(&entry, language)), Ok(Some(entry)));
                }
            }
        }

        #[test]
        fn any_text_gives_a_finite_number_or_a_complaint(text in "[-0-9., €%kmjä/:T'’]{0,14}|\\PC{0,12}") {
            for kind in [Kind::Money, Kind::Rate, Kind::Percent, Kind::Years, Kind::YearsOrEnd, Kind::Number, Kind::Day] {
                if let Ok(Some(Entry::Number(number))) = kind.read(&text) {
                    assert!(number.is_finite());
                }
            }
        }
    }
}
