//! Tells new market data from a typing error or a wrong file.

use super::{Published, RateSheet, Series};
use crate::calendar::Day;

/// No series has moved this many points in a month. The largest moves are 0.88 (Dutch) and 0.89 (US, since 1990).
const MONTHLY_JUMP: f64 = 1.0;
/// Yields are not taken to move this many points in a month, or this times the root of the months in a longer time.
const YIELD_JUMP: f64 = 1.5;
/// A bank's rates are not taken to lie this many points from its country's average.
const SHEET_GAP: f64 = 2.0;

/// What new data is checked against. A forced guard lets all pass.
#[derive(Clone, Copy)]
pub struct Guard {
    pub today: Day,
    pub is_forced: bool,
}

impl Guard {
    fn refuse(self, doubt: Option<String>) -> Result<(), String> {
        doubt.filter(|_| !self.is_forced).map_or(Ok(()), |doubt| Err(format!("{doubt}; pass --force if that is right")))
    }

    fn check_day(self, what: &str, day: Day) -> Result<(), String> {
        // The publisher's time zone may be ahead of ours.
        self.refuse((day > self.today.plus_days(1)).then(|| format!("{what} is dated {day}, which is in the future")))
    }

    /// Checks the months of `new` that differ from `old`. Those before `old` begins cannot move today's rate.
    pub fn check_series(self, name: &str, old: &Series, new: &Series) -> Result<(), String> {
        let is_jump = |one: f64, other: f64| (one - other).abs() > MONTHLY_JUMP - 1e-9;
        let mut changed = new.months().filter(|&(month, rate)| month >= old.first && old.at(month) != Some(rate));
        self.refuse(changed.find_map(|(month, rate)| {
            if month > self.today.month() {
                return Some(format!("{name} has a rate for {month}, which is in the future"));
            }
            if let Some(was) = old.at(month).filter(|&was| is_jump(was, rate)) {
                return Some(format!("{name} would change from {was} to {rate} in {month}"));
            }
            let before = new.at(month.plus(-1)).filter(|&before| is_jump(before, rate))?;
            Some(format!("{name} would jump from {before} to {rate} in {month}"))
        }))
    }

    /// Checks each curve of `new` that is not among the `old` against its neighbour in time.
    pub fn check_curves(self, old: &[Published], new: &[Published]) -> Result<(), String> {
        for (index, curve) in new.iter().enumerate().filter(|(_, curve)| !old.contains(curve)) {
            self.check_day("the curve", curve.date)?;
            let before = index.checked_sub(1).map(|index| &new[index]);
            let nearest_old = old.iter().min_by_key(|known| known.date.days_since(curve.date).abs());
            for other in before.into_iter().chain(nearest_old) {
                let months = (12.0 * curve.date.years_since(other.date).abs()).max(1.0);
                let moves =
                    curve.curve.points().iter().map(|&[years, pct]| (years, pct, 100.0 * other.curve.rate(years)));
                let jump = moves.into_iter().find(|(_, pct, was)| (pct - was).abs() >= YIELD_JUMP * months.sqrt());
                self.refuse(jump.map(|(years, pct, was)| {
                    format!("the {years}-year yield is {pct} on {}, but {was:.2} on {}", curve.date, other.date)
                }))?;
            }
        }
        Ok(())
    }

    pub fn check_gap(self, old_pct: f64, new_pct: f64) -> Result<(), String> {
        let is_jump = (new_pct - old_pct).abs() >= MONTHLY_JUMP;
        self.refuse(is_jump.then(|| format!("the 15-year rate's gap would change from {old_pct:.2} to {new_pct}")))
    }

    pub fn check_not_older(self, old: Option<Day>, new: Day) -> Result<(), String> {
        let newer = old.filter(|&old| old > new);
        self.refuse(newer.map(|old| format!("the rate sheet of {new} is older than the snapshot's, of {old}")))
    }

    /// Checks a sheet's rates against the country's average in percent or, where it has none, against their median.
    pub fn check_sheet(self, sheet: &RateSheet, average_pct: Option<f64>) -> Result<(), String> {
        self.check_day("the rate sheet", sheet.date)?;
        let mut rates: Vec<f64> = sheet.rates_pct.points().iter().map(|[_, pct]| *pct).collect();
        rates.sort_by(f64::total_cmp);
        let usual = average_pct.unwrap_or(rates[rates.len() / 2]);
        let stray = sheet.rates_pct.points().iter().find(|[_, pct]| (pct - usual).abs() >= SHEET_GAP);
        self.refuse(stray.map(|[years, pct]| format!("the rate of {pct} for {years} years lies far from {usual:.2}")))
    }
}
