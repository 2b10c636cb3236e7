//! The command line.

mod run;

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::market::Snapshot;
use crate::question::Refusal;

/// What the right to repay a mortgage early is worth, and when to use it.
#[derive(Parser)]
#[command(
    name = "prepay",
    version,
    after_help = "Exit status: 0 answered, 2 refused, 1 a file could not be read or written."
)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Answer a JSON request
    #[command(after_help = run::EXAMPLE)]
    Run {
        /// The request's file, or - for standard input
        file: PathBuf,
        /// Read one request a line, and print one answer a line in the same order
        #[arg(long)]
        lines: bool,
    },
}

enum Failure {
    /// To be printed as JSON.
    Refused(Refusal),
    /// Printed already, among the answers.
    SomeRefused,
    Io(io::Error),
}

impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        Self::Refused(refusal)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

/// Adds the file's name to an error.
fn about(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::new(error.kind(), format!("{}: {error}", path.display()))
}

fn print(line: &str) -> io::Result<()> {
    use io::Write;
    writeln!(io::stdout().lock(), "{line}")
}

pub fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Run { file, lines } => run::run(&file, lines, Snapshot::bundled()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Refused(refusal)) => ExitCode::from(if print(&refusal.to_json()).is_ok() { 2 } else { 1 }),
        Err(Failure::SomeRefused) => ExitCode::from(2),
        // The reader has seen enough, as with `| head`.
        Err(Failure::Io(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Failure::Io(error)) => {
            eprintln!("prepay: {error}");
            ExitCode::FAILURE
        }
    }
}
