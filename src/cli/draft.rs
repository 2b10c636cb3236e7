//! A snapshot that is being updated, with the report of what it took. A change that fails leaves it as it was.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use super::common::{Failure, about, print};
use super::data::read_snapshot;
use crate::calendar::Day;
use crate::json::to_json;
use crate::market::publishers::{Publication, fifteen_year_gap, is_fifteen_year_rate};
use crate::market::reader::Column;
use crate::market::{Guard, Published, RateSheet, Series, Snapshot, is_stale};

#[derive(Clone, Copy, clap::Args)]
pub struct Force {
    /// Take dates in the future and implausible jumps all the same
    #[arg(long)]
    force: bool,
}

pub struct Draft<'a> {
    pub snapshot: Snapshot,
    pub report: Value,
    target: &'a Path,
    guard: Guard,
}

impl<'a> Draft<'a> {
    /// Starts from the snapshot in `target`, or from the bundled one if there is no such file.
    pub fn open(target: &'a Path, Force { force }: Force) -> Result<Self, Failure> {
        Ok(Self {
            snapshot: read_snapshot(Some(target).filter(|target| target.exists()))?,
            report: json!({"snapshot": target.display().to_string()}),
            target,
            guard: Guard { today: Day::today(), is_forced: force },
        })
    }

    fn change<T>(&mut self, change: impl FnOnce(&mut Snapshot, Guard) -> Result<T, String>) -> Result<T, String> {
        let mut changed = self.snapshot.clone();
        let outcome = change(&mut changed, self.guard)?;
        self.snapshot = changed;
        Ok(outcome)
    }

    /// Takes the months that were read from `column`, which is one of a file's `columns`.
    pub fn take_series(
        &mut self,
        Publication { name, .. }: &Publication,
        newer: &Series,
        column: &Column,
        columns: &[Column],
    ) -> Result<(), String> {
        let fifteen = columns.iter().find(|other| is_fifteen_year_rate(other));
        let series = self.change(|snapshot, guard| {
            let series = snapshot.update_series(name, newer, guard)?;
            let gap =
                fifteen.filter(|_| newer.last() == series.last()).and_then(|other| fifteen_year_gap(column, other));
            gap.map_or(Ok(()), |gap| snapshot.update_fifteen_year_gap(name, gap, guard))?;
            Ok(series)
        })?;
        let taken = json!({"column": column.name(), "first": newer.first, "last": newer.last()});
        self.report[name] = json!({"first": series.first, "last": series.last(), "taken": taken});
        Ok(())
    }

    /// Takes the columns' newest curve and their past month ends.
    pub fn take_curve(&mut self, columns: &[&Column], replaces: bool) -> Result<(), String> {
        let new = Published::newest(columns)?;
        let taken: Vec<f64> = new.curve.points().iter().map(|[years, _]| *years).collect();
        let (kept, past) = self.change(|snapshot, guard| {
            let old: Vec<_> = snapshot.curves().collect();
            let outcome = (snapshot.update_curve(new, replaces)?, snapshot.update_past_curves(columns)?);
            guard.check_curves(&old, &snapshot.curves().collect::<Vec<_>>())?;
            Ok(outcome)
        })?;
        if !kept.is_empty() {
            let (first, last) = (taken[0], taken[taken.len() - 1]);
            eprintln!("prepay: the new curve runs from {first} to {last} years; beyond, the old one's shape is kept");
        }
        let spread = self.snapshot.curve_spread_pct;
        self.report["curve"] =
            json!({"taken_years": taken, "kept_years": kept, "spread_pct": spread, "past_dates": past});
        self.report["curve_date"] = json!(self.snapshot.curve_date);
        Ok(())
    }

    /// Takes the newest row of the columns that were read from `text`.
    pub fn take_rate_sheet(&mut self, country: &str, columns: &[&Column], text: &str) -> Result<(), String> {
        let sheet = RateSheet::newest(columns)?;
        self.change(|snapshot, guard| snapshot.update_rate_sheet(country, sheet.clone(), guard))?;
        if is_stale(sheet.date.month(), self.guard.today) {
            eprintln!("prepay: the rate sheet of {} is stale already, so no verdict will rest on it", sheet.date);
        }
        let lacking: Vec<&str> = sheet.lacking(text).collect();
        for term in &lacking {
            eprintln!("prepay: the newest row has no number for {term}, so its neighbours' rates stand in");
        }
        self.report["rate_sheet"] =
            json!({"country": country, "date": sheet.date, "rates_pct": sheet.rates_pct, "without_rate": lacking});
        Ok(())
    }

    pub fn save(&self) -> Result<(), Failure> {
        // A web server must never see half a file.
        let (target, part) = (self.target, self.target.with_extension("json.part"));
        fs::create_dir_all(target.parent().unwrap_or(target))
            .and_then(|()| fs::write(&part, to_json(&self.snapshot) + "\n"))
            .and_then(|()| fs::rename(&part, target))
            .map_err(|error| about(target)(error).into())
    }

    pub fn print_report(&self) -> Result<(), Failure> {
        Ok(print(&self.report.to_string())?)
    }
}
