//! `prepay data`, and the reading of data files for other commands.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use serde_json::json;

use super::common::{Failure, about, print};
use crate::calendar::Day;
use crate::json::to_json;
use crate::market::reader::{self, Column};
use crate::market::svensson::Svensson;
use crate::market::{RateKind, Series, Snapshot};
use crate::question::curve;
use crate::refusal::{Reason, Refusal};
use crate::studies::{replay, score};

pub const MOST_FILE_BYTES: u64 = 32 << 20;

/// A refusal whose field is the file's name.
pub fn refuse(file: &Path, reason: impl Into<Reason>) -> Refusal {
    reason.into().at(&file.display().to_string())
}

pub fn fault(message: &str) -> Reason {
    Reason::new("data", "{}").with(&message)
}

pub fn read_text(file: &Path) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    File::open(file)
        .and_then(|opened| opened.take(MOST_FILE_BYTES + 1).read_to_end(&mut bytes))
        .map_err(about(file))?;
    if bytes.len() as u64 > MOST_FILE_BYTES {
        return Err(refuse(file, Reason::new("too_large", "must not exceed {} bytes").with(&MOST_FILE_BYTES)).into());
    }
    Ok(reader::decode(&bytes).map_err(|fault| refuse(file, fault))?)
}

pub fn read_columns(file: &Path) -> Result<Vec<Column>, Failure> {
    Ok(reader::read(&read_text(file)?).map_err(|fault| refuse(file, fault))?)
}

/// The snapshot in `file`, or else the bundled one.
pub fn read_snapshot(file: Option<&Path>) -> Result<Snapshot, Failure> {
    let Some(file) = file else { return Ok(Snapshot::bundled().clone()) };
    Ok(Snapshot::parse(&read_text(file)?).map_err(|message| refuse(file, fault(&message)))?)
}

pub fn show(file: &Path, column: Option<&str>, with_values: bool) -> Result<(), Failure> {
    let series = read_series(file, column)?;
    let mut summary = json!({"observations": series.rates_pct.len(), "first": series.first, "last": series.last()});
    if with_values {
        summary["rates_pct"] = json!(series.rates_pct);
    }
    Ok(print(&summary.to_string())?)
}

/// The columns of a folder's Svensson files. Its other files are passed over.
pub fn read_curves(folder: &Path) -> Result<Vec<Column>, Failure> {
    let mut columns = Vec::new();
    for entry in fs::read_dir(folder).map_err(about(folder))? {
        let file = entry.map_err(about(folder))?.path();
        if file.is_file() && read_text(&file).is_ok_and(|text| Svensson::is_mentioned(&text)) {
            columns.extend(read_columns(&file)?);
        }
    }
    Ok(columns)
}

pub fn find_curves(columns: &[Column]) -> Result<Svensson<'_>, Refusal> {
    Svensson::find(&columns.iter().collect::<Vec<_>>()).map_err(|message| fault(&message).at("curves"))
}

fn read_series(file: &Path, column: Option<&str>) -> Result<Series, Failure> {
    Ok(reader::read_one(&read_text(file)?, column)
        .and_then(|column| column.monthly())
        .map_err(|fault| refuse(file, fault))?)
}

/// Prints the yields of a day, as a request takes them.
pub fn curve(files: &[PathBuf], on: Day) -> Result<(), Failure> {
    let columns = files.iter().map(|file| read_columns(file)).collect::<Result<Vec<_>, _>>()?.concat();
    let answer = curve::Answer::new(Vec::new(), &columns, on).map_err(|reason| reason.at("files"))?;
    if answer.zero_curve_pct.is_none() {
        return Err(fault("need the six Svensson parameters of one curve, or at least three terms, on one date")
            .at("files")
            .into());
    }
    Ok(print(&to_json(&answer))?)
}

#[derive(clap::Args)]
pub struct SeriesFile {
    /// A monthly series of mortgage rates, instead of the bundled German one
    file: Option<PathBuf>,
    /// Part of the column's heading, where the file has several
    #[arg(long, value_name = "NAME", requires = "file")]
    column: Option<String>,
    /// The file's rates are nominal, not effective
    #[arg(long, requires = "file")]
    nominal: bool,
}

impl SeriesFile {
    fn effective_rates(&self, snapshot: &Snapshot) -> Result<Series, Failure> {
        let Some(file) = &self.file else { return Ok(snapshot.de_5_to_10y.clone()) };
        let kind = if self.nominal { RateKind::Nominal } else { RateKind::Effective };
        Ok(kind.effective(read_series(file, self.column.as_deref())?))
    }
}

#[derive(clap::Args)]
pub struct Scoring {
    #[command(flatten)]
    series: SeriesFile,
    /// A folder with the six Svensson parameter files, to score forward rates too, and the estimate on their years
    #[arg(long, value_name = "DIR")]
    curves: Option<PathBuf>,
}

pub fn score(Scoring { series, curves }: &Scoring, snapshot: &Snapshot) -> Result<(), Failure> {
    let series = series.effective_rates(snapshot)?;
    let columns = curves.as_deref().map(read_curves).transpose()?;
    let curves = columns.as_deref().map(find_curves).transpose()?;
    Ok(print(&score::score(&series, curves.as_ref(), snapshot)?)?)
}

pub fn replay(series: &SeriesFile, snapshot: &Snapshot) -> Result<(), Failure> {
    let progress = |done: usize, all: usize| {
        if io::stderr().is_terminal() {
            eprint!("{}", if done < all { format!("{done} of {all} borrowers\r") } else { "\x1b[K".into() });
        }
    };
    Ok(print(&to_json(&replay::replay(&series.effective_rates(snapshot)?, snapshot, progress)?))?)
}
