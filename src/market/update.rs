//! Brings a snapshot up to date from publishers' downloads.

use super::reader::Column;
use super::{Curve, Guard, Published, RateSheet, Series, Snapshot};
use crate::calendar::Day;
use crate::math::round;

/// An update takes curves from this many months back, since a penalty can be reclaimed for up to four years.
const PAST_MONTHS: i32 = 48;

impl Snapshot {
    /// Replaces or extends a series' months by those of `newer`. Returns the series as it then stands.
    pub fn update_series(&mut self, name: &str, newer: &Series, guard: Guard) -> Result<Series, String> {
        let series = self.series_mut(name).ok_or_else(|| format!("the snapshot has no series {name}"))?;
        let merged = series.merged(newer).ok_or_else(|| {
            format!(
                "{} to {} leaves a gap to the snapshot's {name}, {} to {}; download a longer period",
                newer.first,
                newer.last(),
                series.first,
                series.last()
            )
        })?;
        let old = std::mem::replace(series, merged.clone());
        self.check()?;
        guard.check_series(name, &old, &merged)?;
        Ok(merged)
    }

    /// Sets by how many points a country's 15-year rate lies above its average.
    pub fn update_fifteen_year_gap(&mut self, name: &str, gap: f64, guard: Guard) -> Result<(), String> {
        let of_series = self.countries.iter_mut().find(|(code, _)| Self::name_of_average(code) == name);
        let Some(spreads) = of_series.and_then(|(_, national)| national.spreads_pct.as_mut()) else { return Ok(()) };
        guard.check_gap(100.0 * spreads.rate(15.0), gap)?;
        let point = |&[years, pct]: &[f64; 2]| [years, if years <= 15.0 { gap } else { pct }];
        *spreads = Curve::through(spreads.points().iter().map(point));
        self.check()
    }

    pub fn update_rate_sheet(&mut self, country: &str, sheet: RateSheet, guard: Guard) -> Result<(), String> {
        let average = self.countries.get(country).and_then(|national| national.average.as_ref());
        let series = self.ten_year_rates(country).map(|(_, series)| series).or(average.map(|average| &average.series));
        guard.check_sheet(&sheet, series.and_then(|series| series.at(series.last())))?;
        let old = self.rate_sheets.insert(country.into(), sheet.clone());
        guard.check_not_older(old.map(|old| old.date), sheet.date)?;
        self.check()
    }

    /// Takes a curve as the newest, and keeps the one it follows if that is of an earlier month.
    /// Returns the terms at which the old shape stayed, which it does unless the new curve `replaces` it.
    pub fn update_curve(&mut self, mut new: Published, replaces: bool) -> Result<Vec<f64>, String> {
        if new.date < self.curve_date && !replaces {
            return Err(format!(
                "the curve of {} is older than the snapshot's, of {}; pass --replace-curve to take it all the same",
                new.date, self.curve_date
            ));
        }
        let kept = if replaces { Vec::new() } else { extend(&mut new.curve, &self.curve_pct)? };
        self.past_curves = self.curves().filter(|past| past.date.month() < new.date.month()).map(thinned).collect();
        (self.curve_date, self.curve_pct, self.curve_spread_pct) = (new.date, new.curve, new.spread_pct);
        Ok(kept)
    }

    /// Takes each recent month's last curve from the columns, unless the snapshot has a later one of that month and kind.
    /// Returns their dates.
    pub fn update_past_curves(&mut self, columns: &[&Column]) -> Result<Vec<Day>, String> {
        let mut taken = Vec::new();
        for month in (1..=PAST_MONTHS).rev().map(|back| self.curve_date.month().plus(-back)) {
            let Ok(mut new) = Published::newest_among(columns, |period| period.month() == month) else { continue };
            let is_better = |past: &Published| past.date > new.date && past.spread_pct == new.spread_pct;
            if self.past_curves.iter().any(|past| past.date.month() == month && is_better(past)) {
                continue;
            }
            extend(&mut new.curve, &self.curve_pct)?;
            taken.push(new.date);
            self.past_curves.retain(|past| past.date.month() != month);
            self.past_curves.push(thinned(new));
        }
        self.past_curves.sort_by_key(|past| past.date);
        Ok(taken)
    }
}

/// Adds the old curve's shape beyond the new one's terms, moved to meet it. Returns those terms.
fn extend(new: &mut Curve, old: &Curve) -> Result<Vec<f64>, String> {
    let mut points = new.points().to_vec();
    let (first, last, mut kept) = (points[0], points[points.len() - 1], Vec::new());
    for &[years, pct] in old.points().iter().filter(|[years, _]| !(first[0]..=last[0]).contains(years)) {
        let [end, end_pct] = if years < first[0] { first } else { last };
        points.push([years, round(pct + end_pct - 100.0 * old.rate(end), 4)]);
        kept.push(years);
    }
    points.sort_by(|one, other| one[0].total_cmp(&other[0]));
    *new = Curve::try_from(points).map_err(|_| format!("a curve must be {}", Curve::SHAPE))?;
    Ok(kept)
}

/// A past curve with at most ten terms, which is all that the snapshot keeps of one.
fn thinned(mut past: Published) -> Published {
    const TERMS: [f64; 10] = [0.5, 1.0, 2.0, 3.0, 5.0, 7.0, 10.0, 15.0, 20.0, 30.0];
    if past.curve.points().len() > TERMS.len() {
        past.curve = Curve::through(TERMS.into_iter().map(|years| [years, round(100.0 * past.curve.rate(years), 3)]));
    }
    past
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
