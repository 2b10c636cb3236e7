use super::Unreadable;
use crate::calendar::DayOrMonth;
use crate::market::Series;
use crate::math::{mean, round};

/// One dated number, with the line that it was read from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    pub line: usize,
    pub period: DayOrMonth,
    pub value: f64,
}

/// A column of numbers with its dates, oldest first and never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    headings: Vec<String>,
    index: usize,
    pub observations: Vec<Observation>,
}

/// Whether a month is missing between two observations that follow each other.
fn skips_month(pair: &[Observation]) -> bool {
    pair[1].period.month().since(pair[0].period.month()) > 1
}

impl Column {
    pub(super) fn new(headings: Vec<String>, index: usize, mut observations: Vec<Observation>) -> Self {
        observations.sort_unstable_by_key(|observation| (observation.period, observation.line));
        Self { headings, index, observations }
    }

    /// A column that was read earlier, cut down to one value.
    pub fn of_one(name: String, period: DayOrMonth, value: f64) -> Self {
        Self::new(vec![name], 0, vec![Observation { line: 0, period, value }])
    }

    /// The publisher's series key, such as `MIR.M.DE.B.A2C.O.R.A.2250.EUR.N`.
    pub fn key(&self) -> Option<&str> {
        let mut words = self.headings.iter().flat_map(|heading| heading.split([' ', '(', ')']));
        words.find(|word| word.matches('.').count() >= 5 || word.starts_with("BBK01."))
    }

    pub fn name(&self) -> String {
        let is_unit = |heading: &str| {
            let is_filler =
                |word: &str| ["", "in", "p", "a", "pa", "percent", "prozent", "procent", "pct"].contains(&word);
            heading.to_lowercase().split(|symbol: char| !symbol.is_alphanumeric()).all(is_filler)
        };
        self.key()
            .or(self.headings().rfind(|heading| !is_unit(heading)))
            .map_or_else(|| format!("#{}", self.index + 1), String::from)
    }

    pub fn headings(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.headings.iter().map(String::as_str)
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name() == name || self.headings().any(|heading| heading.to_lowercase() == name.trim().to_lowercase())
    }

    pub fn is_headed(&self, part: &str) -> bool {
        self.name() == part || self.headings.iter().any(|heading| heading.to_lowercase().contains(&part.to_lowercase()))
    }

    pub fn at(&self, period: DayOrMonth) -> Option<f64> {
        let index = self.observations.binary_search_by_key(&period, |observation| observation.period).ok()?;
        Some(self.observations[index].value)
    }

    /// One of the column's zero rates, compounded annually. The ECB compounds its curves continuously.
    pub fn annually_compounded(&self, pct: f64) -> f64 {
        if self.key().is_some_and(|key| key.contains(".SV_C_YM.")) { 100.0 * libm::expm1(pct / 100.0) } else { pct }
    }

    /// Each month's last observation.
    pub fn month_ends(&self) -> Vec<Observation> {
        let months = self.observations.chunk_by(|one, next| one.period.month() == next.period.month());
        months.map(|month| month[month.len() - 1]).collect()
    }

    /// The column with only the periods that `accepts` lets pass.
    pub fn filtered(&self, accepts: impl Fn(DayOrMonth) -> bool) -> Result<Self, Unreadable> {
        let observations: Vec<_> = self.observations.iter().copied().filter(|found| accepts(found.period)).collect();
        if observations.is_empty() { Err(Unreadable::NoRates) } else { Ok(Self { observations, ..self.clone() }) }
    }

    /// The column from its last missing month on.
    pub fn since_last_gap(&self) -> Result<Self, Unreadable> {
        let ends = self.month_ends();
        let gap = ends.windows(2).rfind(|pair| skips_month(pair));
        self.filtered(|period| gap.is_none_or(|pair| period.month() >= pair[1].period.month()))
    }

    /// As [`monthly`](Self::monthly), but daily or weekly values give the month's mean.
    pub fn monthly_means(&self) -> Result<Series, Unreadable> {
        let months = self.observations.chunk_by(|one, next| one.period.month() == next.period.month());
        let values = |month: &[Observation]| month.iter().map(|found| found.value).collect::<Vec<_>>();
        Ok(Series { rates_pct: months.map(|month| round(mean(&values(month)), 3)).collect(), ..self.monthly()? })
    }

    /// The column as a series, with one value a month and none missing. Daily or weekly values give the month's last.
    pub fn monthly(&self) -> Result<Series, Unreadable> {
        let ends = self.month_ends();
        let is_monthly = self.observations.len() < 2 * ends.len();
        let repeats = |pair: &&[Observation]| {
            pair[0].period == pair[1].period || (is_monthly && pair[0].period.month() == pair[1].period.month())
        };
        if let Some(pair) = self.observations.windows(2).find(repeats) {
            return Err(Unreadable::Repeated {
                line: pair[0].line.max(pair[1].line),
                earlier: pair[0].line.min(pair[1].line),
            });
        }
        if let Some(pair) = ends.windows(2).find(|pair| skips_month(pair)) {
            return Err(Unreadable::Gap { line: pair[1].line, missing: pair[0].period.month().plus(1) });
        }
        Ok(Series { first: ends[0].period.month(), rates_pct: ends.iter().map(|end| end.value).collect() })
    }
}
