//! `prepay data update`.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use super::common::{Failure, about, print};
use super::data::{fault, read_columns, read_snapshot, refuse};
use crate::json::to_json;
use crate::market::reader::Column;
use crate::market::svensson::Svensson;
use crate::market::{Published, Series, Snapshot, is_curve_part};
use crate::refusal::Refusal;

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Take the files' curve as it is, even if it is older or shorter than the snapshot's
    #[arg(long)]
    replace_curve: bool,
}

/// Updates a snapshot, and writes nothing unless every file can be read. Prints what it took, and names each column
/// that it did not.
pub fn update(Arguments { files, replace_curve }: &Arguments, target: &Path) -> Result<(), Failure> {
    let mut snapshot = read_snapshot(Some(target).filter(|target| target.exists()))?;
    let mut report = json!({"snapshot": target.display().to_string()});
    let (mut curve_parts, mut passed_over, mut has_series) = (Vec::new(), Vec::new(), false);
    for file in files {
        for column in read_columns(file)? {
            if let Some((name, series)) = snapshot.series_for(&column) {
                (report[name], has_series) = (extend(series, name, &column, file)?, true);
            } else if is_curve_part(&column) {
                curve_parts.push((file, column));
            } else {
                passed_over.push((file, column));
            }
        }
        snapshot.check().map_err(|message| refuse(file, fault(&message)))?;
    }
    if curve_parts.iter().any(|(_, column)| Svensson::is_parameter(column)) {
        passed_over.extend(curve_parts.extract_if(.., |(_, column)| !Svensson::is_parameter(column)));
    }
    if !curve_parts.is_empty() {
        let columns: Vec<&Column> = curve_parts.iter().map(|(_, column)| column).collect();
        report["curve"] =
            take_curve(&mut snapshot, &columns, *replace_curve).map_err(|text| fault(&text).at("curves"))?;
        report["curve_date"] = json!(snapshot.curve_date);
    } else if !has_series {
        let unknown =
            "holds no series that the snapshot uses; see the keys in docs/data.md, or head the column de_5_to_10y";
        return Err(refuse(&files[0], fault(unknown)).into());
    }
    let named = |(file, column): &(&PathBuf, Column)| {
        eprintln!("prepay: passed over the column {} of {}", column.name(), file.display());
        json!({"file": file.display().to_string(), "column": column.name()})
    };
    report["passed_over"] = passed_over.iter().map(named).collect();

    // A web server must never see half a file.
    let draft = target.with_extension("json.part");
    fs::create_dir_all(target.parent().unwrap_or(target))
        .and_then(|()| fs::write(&draft, to_json(&snapshot) + "\n"))
        .and_then(|()| fs::rename(&draft, target))
        .map_err(about(target))?;
    Ok(print(&report.to_string())?)
}

fn extend(series: &mut Series, name: &str, column: &Column, file: &Path) -> Result<Value, Refusal> {
    let newer = column.monthly().map_err(|fault| refuse(file, fault))?;
    let (first, last) = (newer.first, newer.last());
    let gap = format!(
        "{first} to {last} leaves a gap to the snapshot's {name}, {} to {}; download a longer period",
        series.first,
        series.last()
    );
    *series = series.merged(&newer).ok_or_else(|| refuse(file, fault(&gap)))?;
    Ok(
        json!({"first": series.first, "last": series.last(), "taken": {"column": column.name(), "first": first, "last": last}}),
    )
}

fn take_curve(snapshot: &mut Snapshot, columns: &[&Column], replaces: bool) -> Result<Value, String> {
    let new = Published::newest(columns)?;
    let taken: Vec<f64> = new.curve.points().iter().map(|[years, _]| *years).collect();
    let kept = snapshot.update_curve(new, replaces)?;
    let past = snapshot.update_past_curves(columns)?;
    if !kept.is_empty() {
        let (first, last) = (taken[0], taken[taken.len() - 1]);
        eprintln!("prepay: the new curve runs from {first} to {last} years; beyond, the old one's shape is kept");
    }
    Ok(json!({"taken_years": taken, "kept_years": kept, "spread_pct": snapshot.curve_spread_pct, "past_dates": past}))
}
