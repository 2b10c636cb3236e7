//! `prepay study`.

use std::path::PathBuf;

use clap::value_parser;

use super::common::{Failure, print};
use super::data::{find_curves, read_columns, read_curves, refuse};
use crate::engine::Sampling;
use crate::market::Snapshot;
use crate::studies::threshold::{Study, pairs};
use crate::valuation::RefinancingRates;

#[derive(clap::Args)]
pub struct Arguments {
    /// A folder with the six Svensson parameter files; other files in it are passed over
    #[arg(long, value_name = "DIR")]
    curves: PathBuf,
    /// A table of date, nominal 10-year rate and nominal 15-year rate, instead of the snapshot's series
    #[arg(long, value_name = "FILE")]
    pairs: Option<PathBuf>,
    /// Where refinancing rates come from; the paper takes the curve
    #[arg(long, default_value = "curve", value_parser = ["curve", "spreads"])]
    refinancing: String,
    /// Paths for each loan
    #[arg(long, default_value_t = 8192, value_parser = value_parser!(u32).range(100..=1_000_000))]
    paths: u32,
    #[arg(long, default_value_t = 1)]
    seed: u32,
}

pub fn study(arguments: &Arguments, snapshot: &Snapshot) -> Result<(), Failure> {
    let columns = read_curves(&arguments.curves)?;
    let read_pairs =
        |file: &PathBuf| Ok::<_, Failure>(pairs(&read_columns(file)?).map_err(|reason| refuse(file, reason))?);
    let study = Study {
        curves: find_curves(&columns)?,
        pairs: arguments.pairs.as_ref().map(read_pairs).transpose()?.unwrap_or_default(),
        refinancing: if arguments.refinancing == "curve" { RefinancingRates::Curve } else { RefinancingRates::Spreads },
        sampling: Sampling { paths: arguments.paths as usize, seed: arguments.seed.into() },
    };
    Ok(print(&study.answer(snapshot)?)?)
}
