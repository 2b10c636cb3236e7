//! `prepay data update`.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use clap::builder::PossibleValuesParser;
use serde_json::json;

use super::common::Failure;
use super::data::{fault, read_columns, read_text, refuse};
use super::draft::{Draft, Force};
use crate::law;
use crate::market::publishers::{Publication, is_fifteen_year_rate};
use crate::market::reader::Column;
use crate::market::svensson::Svensson;
use crate::market::{is_curve_part, is_unnamed_table};

#[derive(clap::Args)]
pub struct Arguments {
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// What a table of your own with columns like 5y and 10y holds
    #[arg(long = "as", value_name = "KIND")]
    table: Option<Table>,
    /// The country that a rate sheet is for
    #[arg(long, default_value = law::CODES[0], value_parser = PossibleValuesParser::new(law::CODES), requires = "table")]
    country: String,
    /// Take the files' curve as it is, even if it is older or shorter than the snapshot's
    #[arg(long)]
    replace_curve: bool,
    #[command(flatten)]
    force: Force,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Table {
    /// Zero rates of federal bonds, on which German penalties rest
    Curve,
    /// A bank's nominal mortgage rates, which then are the quote
    RateSheet,
}

/// Updates a snapshot, and writes nothing unless every file can be read. Prints what it took, and names each column
/// that it did not.
pub fn update(arguments: &Arguments, target: &Path) -> Result<(), Failure> {
    if arguments.table == Some(Table::Curve) && arguments.country != law::CODES[0] {
        return Err(fault("is for a rate sheet; the only curve that can be updated is the German one")
            .at("--country")
            .into());
    }
    let mut draft = Draft::open(target, arguments.force)?;
    let publications = Publication::all(&draft.snapshot);
    let (mut by_term, mut passed_over, mut has_series) = (Vec::new(), Vec::new(), false);
    for file in &arguments.files {
        let columns = read_columns(file)?;
        let has_us_rates = columns.iter().any(|column| column.is_named("pmms30"));
        for column in &columns {
            if let Some(publication) = publications.iter().find(|publication| publication.is_in(column)) {
                let newer = publication.read(column).map_err(|fault| refuse(file, fault))?;
                draft.take_series(publication, &newer, column, &columns).map_err(|text| refuse(file, fault(&text)))?;
                has_series = true;
            } else if is_curve_part(column) {
                by_term.push((file, column.clone()));
            } else if !(has_us_rates && is_fifteen_year_rate(column)) {
                passed_over.push((file, column.clone()));
            }
        }
    }
    if by_term.iter().any(|(_, column)| Svensson::is_parameter(column)) {
        passed_over.extend(by_term.extract_if(.., |(_, column)| !Svensson::is_parameter(column)));
    }
    if let Some(&(file, _)) = by_term.first() {
        take_table(&mut draft, &by_term.iter().map(|(_, column)| column).collect::<Vec<_>>(), file, arguments)?;
    } else if arguments.table.is_some() {
        return Err(refuse(&arguments.files[0], fault("has no columns headed like 5y, 10y and 15y")).into());
    } else if !has_series {
        let unknown =
            "holds no series that the snapshot uses; see the keys in docs/data.md, or head the column de_5_to_10y";
        return Err(refuse(&arguments.files[0], fault(unknown)).into());
    }
    let named = |(file, column): &(&PathBuf, Column)| {
        eprintln!("prepay: passed over the column {} of {}", column.name(), file.display());
        json!({"file": file.display().to_string(), "column": column.name()})
    };
    draft.report["passed_over"] = passed_over.iter().map(named).collect();
    draft.save()?;
    draft.print_report()
}

/// Takes rates by term as yields or as a rate sheet. Nothing in the figures tells the two apart, so the user must,
/// unless the table carries on the snapshot's own.
fn take_table(draft: &mut Draft, columns: &[&Column], file: &Path, arguments: &Arguments) -> Result<(), Failure> {
    let is_unnamed = is_unnamed_table(columns);
    let refused = |text: &str| Err(refuse(file, fault(text)).into());
    match arguments.table {
        Some(Table::RateSheet) if !is_unnamed => refused("holds a publisher's yields, which are no rate sheet"),
        Some(Table::RateSheet) => {
            draft.take_rate_sheet(&arguments.country, columns, &read_text(file)?).or_else(|text| refused(&text))
        }
        None if is_unnamed && !arguments.replace_curve && !draft.snapshot.curve_pct.has_terms_of(columns) => refused(
            "holds rates by term; pass --as rate-sheet if they are a bank's offers, or --as curve if they are bond yields",
        ),
        Some(Table::Curve) | None => {
            if is_unnamed && arguments.table.is_none() {
                eprintln!("prepay: took {} for bond yields", file.display());
            }
            Ok(draft.take_curve(columns, arguments.replace_curve).map_err(|text| fault(&text).at("curves"))?)
        }
    }
}
