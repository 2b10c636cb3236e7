//! `prepay book`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

use clap::value_parser;
use rayon::prelude::*;

use super::common::{Failure, about, parse_day};
use super::data::refuse;
use super::text_file::TextFile;
use crate::advice::switch::Action;
use crate::calendar::Day;
use crate::json::name_of;
use crate::market::Snapshot;
use crate::market::reader::Unreadable;
use crate::question::LATEST_VERSION;
use crate::question::book::{Basis, Dialect, Entry, Rows};

pub const EXAMPLE: &str = "Columns are named as a loan's fields. Example:
  id;amount;rate_pct;paid_out;fixed_years;initial_pct
  A-17;300000;4,05;01.12.2016;15;2";

/// This many rows are held in memory and shared among the cores at a time.
const BATCH: usize = 512;

#[derive(clap::Args)]
pub struct Arguments {
    /// The table as CSV, or - for standard input
    file: PathBuf,
    /// The day to value the loans on, instead of today
    #[arg(long, value_name = "DAY", value_parser = parse_day)]
    as_of: Option<Day>,
    /// The version of requests whose defaults apply
    #[arg(long, default_value_t = LATEST_VERSION, value_parser = value_parser!(u64).range(1..=LATEST_VERSION))]
    version: u64,
}

#[derive(Default)]
struct Totals {
    loans: usize,
    refused: usize,
    stale: usize,
    value: f64,
    balance: f64,
    by_action: [usize; Action::ALL.len()],
}

impl Totals {
    fn add(&mut self, entry: &Entry) {
        self.loans += 1;
        self.refused += usize::from(entry.error.is_some());
        self.stale += usize::from(entry.is_stale == Some(true));
        self.value += entry.value.unwrap_or(0.0);
        self.balance += entry.balance.unwrap_or(0.0);
        for (count, action) in self.by_action.iter_mut().zip(Action::ALL) {
            *count += usize::from(entry.action == Some(action));
        }
    }

    fn report(&self, as_of: Day) {
        let Self { loans, refused, stale, value, balance, by_action } = self;
        let actions = Action::ALL.iter().zip(by_action).map(|(action, count)| format!("{count} {}", name_of(action)));
        eprintln!("{loans} loans on {as_of}: {}, {refused} refused", actions.collect::<Vec<_>>().join(", "));
        eprintln!("Total balance {balance:.2}, total value of the rights {value:.2}");
        if *stale > 0 {
            eprintln!("{stale} loans were valued at market rates over four months old; run `prepay data fetch`");
        }
    }
}

/// Values a book. The table goes to standard output, and all else to standard error.
pub fn book(Arguments { file: path, as_of, version }: &Arguments, snapshot: &Snapshot) -> Result<(), Failure> {
    let (file, as_of) = (TextFile::open(path).map_err(about(path))?, as_of.unwrap_or_else(Day::today));
    if !file.is_text {
        return Err(refuse(path, Unreadable::NotText).into());
    }
    let dialect = Dialect::survey(file.lines().map_err(about(path))?);
    file.check().map_err(about(path))?;
    let dialect = dialect.map_err(|reason| refuse(path, reason))?;
    if !dialect.header.unused.is_empty() {
        eprintln!("prepay: passed over the columns {}", dialect.header.unused.join(", "));
    }

    let mut rows = Rows::new(file.lines().map_err(about(path))?).map_err(|reason| refuse(path, reason))?;
    let (mut out, mut totals) = (io::BufWriter::new(io::stdout().lock()), Totals::default());
    let basis = Basis { as_of, version: *version, snapshot };
    let shows_progress = io::stderr().is_terminal();
    out.write_all(&file.first_line(&dialect.headings(basis)))?;
    while let batch @ [_, ..] = &rows.by_ref().take(BATCH).collect::<Vec<_>>()[..] {
        if shows_progress {
            eprint!("{} of {} loans\r", totals.loans, dialect.loans);
        }
        let entries: Vec<Entry> = batch.par_iter().map(|row| Entry::new(row, &dialect, basis)).collect();
        if shows_progress {
            eprint!("\x1b[K");
        }
        for entry in &entries {
            totals.add(entry);
            out.write_all(&file.line(&dialect.line(entry, basis)))?;
        }
        out.flush()?;
    }
    file.check().map_err(about(path))?;
    totals.report(as_of);
    if totals.refused > 0 { Err(Failure::SomeRefused) } else { Ok(()) }
}
