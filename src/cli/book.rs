//! `prepay book`.

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::value_parser;
use rayon::prelude::*;

use super::book_report::{self, Totals};
use super::common::{Failure, about, parse_country, parse_day};
use super::data::refuse;
use super::text_file::TextFile;
use super::workbook;
use crate::calendar::Day;
use crate::json::Json;
use crate::law::Country;
use crate::market::Snapshot;
use crate::market::reader::Unreadable;
use crate::question::LATEST_VERSION;
use crate::question::book::{Basis, Batch, Choices, Dialect, Entry, Layout};
use crate::refusal::Reason;
use crate::ui::entry::loan_link;

pub const EXAMPLE: &str = "Columns have a bank's German, Dutch or English headings, or the names of a loan's fields:
  Kunde;Darlehensbetrag;Sollzins;Vollauszahlung;Zinsbindungsende;Monatsrate
  K-1;300.000,00;4,05;01.12.2016;01.12.2031;1.512,50";

/// This many rows are held in memory and shared among the cores at a time.
const BATCH: usize = 512;
/// To find the other parts of a batch's loans takes a pass through the whole file, so such batches are larger.
const BATCH_OF_PARTS: usize = 8192;

#[derive(clap::Args)]
pub struct Arguments {
    /// The table as CSV or .xlsx, or - for standard input
    file: PathBuf,
    /// The day to value the loans on, instead of today
    #[arg(long, value_name = "DAY", value_parser = parse_day)]
    as_of: Option<Day>,
    /// The version of requests whose defaults and columns apply, instead of the latest defaults and all columns
    #[arg(long, value_parser = value_parser!(u64).range(1..=LATEST_VERSION))]
    version: Option<u64>,
    /// Take the column with this heading or number for a field, or carry it through with the field `keep`
    #[arg(long, value_name = "HEADING=FIELD", value_parser = parse_column)]
    column: Vec<(String, String)>,
    /// The country of the rows that name none
    #[arg(long, value_name = "CODE", value_parser = parse_country)]
    country: Option<&'static Country>,
    /// Value the rows of one customer as the parts of one loan
    #[arg(long)]
    join_parts: bool,
    /// The address of the calculator's page, for a link that opens each loan there
    #[arg(long, value_name = "ADDRESS", value_parser = parse_page)]
    page: Option<String>,
    /// The workbook's sheet, where several hold loans
    #[arg(long, value_name = "NAME")]
    sheet: Option<String>,
}

fn parse_column(text: &str) -> Result<(String, String), &'static str> {
    let (heading, field) = text.rsplit_once('=').ok_or("expected a heading and a field, such as Rate=instalment")?;
    Ok((heading.into(), field.trim().to_lowercase()))
}

/// The page's address, without any loan that it was copied with.
fn parse_page(text: &str) -> Result<String, &'static str> {
    let address = text.split('#').next().unwrap_or_default();
    let is_whole = ["https://", "http://", "file://"].iter().any(|scheme| address.starts_with(scheme));
    is_whole.then(|| address.into()).ok_or("expected an address such as https://example.org/prepay/")
}

/// The file as text. Of a workbook that is one sheet.
fn open<'a>(path: &'a Path, sheet: Option<&str>) -> Result<TextFile<'a>, Failure> {
    let file = TextFile::open(path).map_err(about(path))?;
    if file.is_archive {
        let (name, text) =
            workbook::read(&file.whole().map_err(about(path))?, sheet).map_err(|reason| refuse(path, reason))?;
        eprintln!("Sheet: {name}");
        return Ok(TextFile::holding(path, text));
    }
    match sheet {
        _ if !file.is_text => Err(refuse(path, Unreadable::NotText).into()),
        Some(_) => Err(refuse(path, Reason::new("data", "is no workbook, so it has no sheets")).into()),
        None => Ok(file),
    }
}

/// Values a book. The table goes to standard output, and all else to standard error.
pub fn book(arguments: Arguments, snapshot: &Snapshot) -> Result<(), Failure> {
    let Arguments { file: path, as_of, version, column, country, join_parts, page, sheet } = arguments;
    let (file, as_of) = (open(&path, sheet.as_deref())?, as_of.unwrap_or_else(Day::today));
    let dialect = Dialect::survey(|| file.lines(), Choices { columns: column, country, joins_parts: join_parts });
    file.check().map_err(about(&path))?;
    let dialect = dialect.map_err(|reason| refuse(&path, reason))?;
    book_report::columns(&dialect);
    dialect.check().map_err(|reason| refuse(&path, reason))?;

    let basis = Basis { as_of, version: version.unwrap_or(LATEST_VERSION), snapshot };
    let width = (version.is_some() && page.is_none() && dialect.is_plain()).then(|| basis.columns());
    let (layout, all_rows) = (Layout::of(&dialect), || dialect.header.rows(file.lines()));
    let (mut rows, size) = (all_rows(), if join_parts { BATCH_OF_PARTS } else { BATCH });
    let (mut out, mut totals) = (io::BufWriter::new(io::stdout().lock()), Totals::default());
    let shows_progress = io::stderr().is_terminal();
    out.write_all(&file.first_line(&layout.headings(width)))?;
    while let Some(batch) = Some(Vec::from_iter(rows.by_ref().take(size))).filter(|batch| !batch.is_empty()) {
        if shows_progress {
            eprint!("{} of {} loans\r", totals.loans, dialect.loans);
        }
        let entries = Batch::new(batch, all_rows(), &dialect).entries(&dialect, basis);
        if shows_progress {
            eprint!("\x1b[K");
        }
        let link = |request: &Json| loan_link::to_loan(page.as_deref().unwrap_or_default(), request, as_of);
        let line = |entry: &Entry| layout.line(entry, entry.request.as_ref().map(link), width);
        for (entry, line) in entries.iter().zip(entries.par_iter().map(line).collect::<Vec<_>>()) {
            totals.add(entry);
            out.write_all(&file.line(&line))?;
        }
        out.flush()?;
    }
    file.check().map_err(about(&path))?;
    totals.report(as_of, &dialect);
    if page.is_none() && width.is_none() {
        eprintln!("Each link goes after the address of the calculator's page; give that with --page for whole links");
    }
    if totals.refused > 0 { Err(Failure::SomeRefused) } else { Ok(()) }
}
