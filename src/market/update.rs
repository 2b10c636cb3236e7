//! Brings a snapshot up to date from publishers' downloads.

use super::reader::Column;
use super::{Curve, Published, Series, Snapshot};
use crate::math::round;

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
            column.is_named(name)
                || column
                    .key()
                    .is_some_and(|found| found.ends_with(&key) || (country == "de" && found.ends_with(bundesbank_code)))
        };
        self.all_series().into_iter().find(|(name, _)| is_for(name))
    }

    /// Takes a curve. Beyond its terms the old one's shape stays, moved to meet it, unless it `replaces` that.
    /// Returns the terms that stayed.
    pub fn update_curve(&mut self, new: Published, replaces: bool) -> Result<Vec<f64>, String> {
        if new.date < self.curve_date && !replaces {
            return Err(format!(
                "the curve of {} is older than the snapshot's, of {}; pass --replace-curve to take it all the same",
                new.date, self.curve_date
            ));
        }
        let mut points = new.curve.points().to_vec();
        let (first, last, mut kept) = (points[0], points[points.len() - 1], Vec::new());
        for &[years, pct] in self.curve_pct.points().iter().filter(|_| !replaces) {
            if !(first[0]..=last[0]).contains(&years) {
                let [end, end_pct] = if years < first[0] { first } else { last };
                points.push([years, round(pct + end_pct - 100.0 * self.curve_pct.rate(end), 4)]);
                kept.push(years);
            }
        }
        points.sort_by(|one, other| one[0].total_cmp(&other[0]));
        self.curve_pct = Curve::try_from(points).map_err(|_| format!("a curve must be {}", Curve::SHAPE))?;
        (self.curve_date, self.curve_spread_pct) = (new.date, new.spread_pct);
        Ok(kept)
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
