use crate::calendar::{Day, DayOrMonth, Month};

/// Which part of a date comes first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Day,
    Month,
    Year,
}

impl Order {
    pub const ALL: [Self; 3] = [Self::Day, Self::Month, Self::Year];
}

/// The months' names in the languages of the countries. A name may be cut to three letters or more, while it stays
/// that of one month.
const MONTHS: [&str; 12] = [
    "januar january januari jänner janvier enero janeiro gennaio",
    "februar february februari février fevrier febrero fevereiro febbraio",
    "märz maerz mrz march maart mrt mars marzo março marco marts",
    "april avril abril aprile",
    "mai may mei mayo maio maggio maj",
    "juni june juin junio junho giugno",
    "juli july juillet julio julho luglio",
    "august augustus augusti août aout agosto",
    "september septembre septiembre setembro settembre",
    "oktober october octobre octubre outubro ottobre",
    "november novembre noviembre novembro",
    "dezember december décembre decembre diciembre dezembro dicembre",
];
/// The words in a date that say nothing: ordinal endings, "of", and the `M` of `2003M01`.
const FILLERS: [&str; 9] = ["st", "nd", "rd", "th", "er", "of", "de", "del", "m"];

#[derive(Clone, Copy)]
enum Part {
    Digits { value: i32, length: usize },
    Name(i32),
}

/// Reads a day or a month under one order. A spelling that shows its own order, as `2003-01-31`,
/// `31.01.2003` and `Jan 2003` do, reads the same under all.
pub fn read_date(text: &str, order: Order) -> Option<DayOrMonth> {
    use Part::{Digits, Name};
    let text = super::lower_case(without_time(text.trim()));
    let on = |year: Part, month: i32, day: i32| Day::new(full_year(year)?, month, day).map(DayOrMonth::Day);
    let within = |year: Part, month: i32| Month::new(full_year(year)?, month).map(DayOrMonth::Month);
    let four = |value| Digits { value, length: 4 };
    match parts(&text)?[..] {
        [Digits { value, length: 8 }] => match order {
            Order::Year => on(four(value / 10_000), value / 100 % 100, value % 100),
            Order::Day => on(four(value % 10_000), value / 10_000 % 100, value / 1_000_000),
            Order::Month => on(four(value % 10_000), value / 1_000_000, value / 10_000 % 100),
        },
        [Digits { value, length: 6 }] if order == Order::Year => within(four(value / 100), value % 100),
        [year @ Digits { length: 4, .. }, month] | [month, year @ Digits { length: 4, .. }] => {
            within(year, month.small()?)
        }
        [Name(month), year] => within(year, month),
        [year @ Digits { length: 4, .. }, month, day @ Digits { .. }] => on(year, month.small()?, day.small()?),
        [Name(month), day @ Digits { .. }, year] | [day @ Digits { .. }, Name(month), year] => {
            on(year, month, day.small()?)
        }
        [first @ Digits { .. }, second @ Digits { .. }, third] => match order {
            _ if text.contains('.') => on(third, second.small()?, first.small()?),
            Order::Day => on(third, second.small()?, first.small()?),
            Order::Month => on(third, first.small()?, second.small()?),
            Order::Year => on(first, second.small()?, third.small()?),
        },
        _ => None,
    }
}

/// Reads a day or a month from a table's cell, where it may also be a spreadsheet's count of days.
pub fn read_cell_date(text: &str, order: Order) -> Option<DayOrMonth> {
    // A spreadsheet's day count, where a cell has lost its date format.
    let serial = text.parse::<i32>().ok().filter(|days| text.len() == 5 && (20_000..70_000).contains(days));
    let Some(days) = serial else { return read_date(text, order) };
    // Four years have 1461 days until 2100, and day 1462 is the first of 1904.
    Some(DayOrMonth::Day(Month::new(1904 + (days - 1462) / 1461 * 4, 1)?.day(1).plus_days((days - 1462) % 1461)))
}

impl Part {
    /// This part as the number of a day or of a month.
    fn small(self) -> Option<i32> {
        match self {
            Self::Digits { value, length: 1 | 2 } | Self::Name(value) => Some(value),
            Self::Digits { .. } => None,
        }
    }
}

/// This part as a year. Two digits mean 1970 to 2069.
fn full_year(part: Part) -> Option<i32> {
    match part {
        Part::Digits { value, length: 4 } => Some(value),
        Part::Digits { value, length: 2 } => Some(value + if value < 70 { 2000 } else { 1900 }),
        _ => None,
    }
}

fn without_time(text: &str) -> &str {
    let Some((before, _)) = text.split_once(':') else { return text };
    before.rsplit_once(['T', ' ']).map_or(text, |(date, _)| date)
}

/// The number of the one month whose name begins so.
fn month_named(start: &str) -> Option<i32> {
    let is_named = |names: &str| start.chars().count() >= 3 && names.split(' ').any(|name| name.starts_with(start));
    let mut numbers = (1..).zip(MONTHS).filter(|(_, names)| is_named(names)).map(|(number, _)| number);
    numbers.next().filter(|_| numbers.next().is_none())
}

fn parts(text: &str) -> Option<Vec<Part>> {
    let is_letter = |symbol: char| matches!(symbol, 'a'..='z' | 'à'..='ÿ');
    let mut parts = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let same_kind =
            |symbol: char| symbol.is_ascii_digit() == first.is_ascii_digit() && is_letter(symbol) == is_letter(first);
        let run;
        (run, rest) = rest.split_at(rest.find(|symbol| !same_kind(symbol)).unwrap_or(rest.len()));
        if first.is_ascii_digit() {
            parts.push(Part::Digits { value: run.parse().ok()?, length: run.len() });
        } else if !is_letter(first) {
            run.chars().all(|symbol| symbol.is_whitespace() || ".,/-–'".contains(symbol)).then_some(())?;
        } else if !FILLERS.contains(&run) {
            parts.push(Part::Name(month_named(run)?));
        }
    }
    Some(parts)
}
