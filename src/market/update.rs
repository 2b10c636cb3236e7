//! Brings a snapshot up to date from publishers' downloads.

use super::reader::Column;
use super::{Published, Series, Snapshot};

impl Snapshot {
    /// The series that a column is for, by its key or by a heading of the series' own name.
    pub fn series_for(&mut self, column: &Column) -> Option<(&'static str, &mut Series)> {
        let is_for = |name: &str| {
            let (country, fixation) = name.split_once('_').unwrap_or_default();
            let (letter, bundesbank_code) = match fixation {
                "1_to_5y" => ('I', "SUD117"),
                "5_to_10y" => ('O', "SUD118"),
                _ => ('P', "SUD119"),
            };
            let key = format!(".M.{}.B.A2C.{letter}.R.A.2250.EUR.N", country.to_uppercase());
            column.name() == name
                || column
                    .key()
                    .is_some_and(|found| found.ends_with(&key) || (country == "de" && found.ends_with(bundesbank_code)))
        };
        self.all_series().into_iter().find(|(name, _)| is_for(name))
    }

    /// Takes the newest curve that the columns give whole.
    pub fn update_curve(&mut self, columns: &[&Column]) -> Result<(), String> {
        Published { date: self.curve_date, curve: self.curve_pct, spread_pct: self.curve_spread_pct } =
            Published::newest(columns)?;
        Ok(())
    }
}

impl Series {
    /// This series with `newer`'s months replacing or extending its own; `None` if that leaves a gap.
    pub fn merged(&self, newer: &Self) -> Option<Self> {
        let (first, last) = (self.first.min(newer.first), self.last().max(newer.last()));
        let rates =
            (0..=last.since(first)).map(|offset| first.plus(offset)).map(|month| newer.at(month).or(self.at(month)));
        Some(Self { first, rates_pct: rates.collect::<Option<_>>()? })
    }
}
