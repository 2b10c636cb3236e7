//! The command line.

mod advise;
mod book;
mod book_report;
mod common;
mod data;
mod download;
mod draft;
mod fetch;
mod run;
mod study;
mod text_file;
mod update;
pub mod workbook;

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::calendar::Day;
use crate::question::schema;
use common::{Failure, parse_day, print};

/// What the right to repay a mortgage early is worth, and when to use it.
#[derive(Parser)]
#[command(
    name = "prepay",
    version,
    after_help = "Exit status: 0 answered, 2 refused, 1 a file could not be read or written, 3 some market data could not be fetched."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
    /// A market snapshot to use instead of the built-in one; for `data fetch` and `data update`, the file to rewrite
    #[arg(long, global = true, value_name = "FILE")]
    snapshot: Option<PathBuf>,
}

#[derive(Subcommand)]
enum Command {
    /// Say what a loan's right to repay early is worth, and what to do
    #[command(after_help = advise::EXAMPLE, arg_required_else_help = true)]
    Advise(Box<advise::Flags>),
    /// Answer a JSON request
    #[command(after_help = run::EXAMPLE)]
    Run {
        /// The request's file, or - for standard input
        file: PathBuf,
        /// Read one request a line, and print one answer a line in the same order
        #[arg(long)]
        lines: bool,
        /// Indent the answer, for reading
        #[arg(long, conflicts_with = "lines")]
        pretty: bool,
    },
    /// Value a table of loans, and write a table of what to do about each
    #[command(after_help = book::EXAMPLE)]
    Book(book::Arguments),
    /// Print the JSON Schema of requests
    Schema {
        /// Print that of answers instead
        #[arg(long)]
        answers: bool,
    },
    /// Repeat the study of Wosnitza (2018), section IV
    Study(study::Arguments),
    /// Read files of market data
    #[command(subcommand)]
    Data(DataCommand),
}

#[derive(Subcommand)]
enum DataCommand {
    /// Print how many months a file's series has, and its first and last
    Show {
        file: PathBuf,
        /// Part of the column's heading, where the file has several
        #[arg(long, value_name = "NAME")]
        column: Option<String>,
        /// Print the rates as well
        #[arg(long)]
        values: bool,
    },
    /// Print the yields of a day from the Bundesbank's files, as `market.zero_curve_pct` takes them
    Curve {
        #[arg(long, value_name = "DAY", value_parser = parse_day)]
        on: Day,
        #[arg(required = true)]
        files: Vec<PathBuf>,
    },
    /// Score each outlook's forecasts out of sample
    Score(data::Scoring),
    /// Follow the verdict month by month through a series, beside rules of thumb and hindsight
    Replay(data::SeriesFile),
    /// Update the snapshot (data/market.json, or --snapshot) from the ECB, the Bundesbank and Freddie Mac
    Fetch(fetch::Arguments),
    /// Rewrite the snapshot (data/market.json, or --snapshot) from downloads or a bank's rate sheet
    Update(update::Arguments),
}

fn carry_out(Arguments { command, snapshot }: Arguments) -> Result<(), Failure> {
    let snapshot = snapshot.as_deref();
    let target = snapshot.unwrap_or(Path::new("data/market.json"));
    match command {
        Command::Advise(flags) => advise::advise(&flags, &data::read_snapshot(snapshot)?),
        Command::Run { file, lines: true, .. } => run::run_lines(&file, &data::read_snapshot(snapshot)?),
        Command::Run { file, pretty, .. } => run::run(&file, pretty, &data::read_snapshot(snapshot)?),
        Command::Book(arguments) => book::book(arguments, &data::read_snapshot(snapshot)?),
        Command::Schema { answers } => {
            Ok(print(&format!("{:#}", if answers { schema::answers() } else { schema::requests() }))?)
        }
        Command::Study(arguments) => study::study(&arguments, &data::read_snapshot(snapshot)?),
        Command::Data(DataCommand::Show { file, column, values }) => data::show(&file, column.as_deref(), values),
        Command::Data(DataCommand::Curve { on, files }) => data::curve(&files, on),
        Command::Data(DataCommand::Score(scoring)) => data::score(&scoring, &data::read_snapshot(snapshot)?),
        Command::Data(DataCommand::Replay(file)) => data::replay(&file, &data::read_snapshot(snapshot)?),
        Command::Data(DataCommand::Fetch(arguments)) => fetch::fetch(&arguments, target),
        Command::Data(DataCommand::Update(arguments)) => update::update(&arguments, target),
    }
}

pub fn main() -> ExitCode {
    match carry_out(Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Refused(refusal)) => ExitCode::from(if print(&refusal.to_json()).is_ok() { 2 } else { 1 }),
        Err(Failure::BadFlags(complaints)) => {
            complaints.iter().for_each(|complaint| eprintln!("prepay: {complaint}"));
            ExitCode::from(2)
        }
        Err(Failure::SomeRefused) => ExitCode::from(2),
        Err(Failure::SomeNotFetched) => ExitCode::from(3),
        // The reader has seen enough, as with `| head`.
        Err(Failure::Io(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Failure::Io(error)) => {
            eprintln!("prepay: {error}");
            ExitCode::FAILURE
        }
    }
}
