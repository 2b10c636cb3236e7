//! Why a file or one of its rows was refused, in the user's language.

use leptos::prelude::*;

use super::settings::{field_name, field_names};
use super::valuation::Failure;
use super::work::COLUMNS;
use crate::question::book::Entry;
use crate::refusal::Refusal;
use crate::spelling::read_number;
use crate::ui::message::{key, msg};
use crate::ui::wording::refusals::explain;
use crate::ui::words::{number, t};

pub fn about_file(failure: &Failure) -> impl IntoView + use<> {
    let reason = match failure {
        Failure::Refused(refusal) => reason(refusal),
        Failure::Workbook => t(key!("book.workbook")),
        Failure::WorkerDied => t(key!("book.stopped")),
    };
    view! { <p class="complaint" role="alert">{t(msg!("book.refused", reason))}</p> }
}

/// Says which line was refused, in which column and why.
pub fn about_row(Entry { line, id, error, .. }: &Entry) -> Option<impl IntoView + use<>> {
    let refusal = error.as_ref()?;
    let column = if refusal.field() == "row" { String::new() } else { format!(", {}", refusal.field()) };
    let id = if id.is_empty() { String::new() } else { format!(" ({id})") };
    Some(view! { <li>{t(msg!("book.row", line, id, column, reason = reason(refusal)))}</li> })
}

/// A refusal in words that fit a file, where the usual ones speak of the form, in its currency or in a request's names.
fn reason(refusal: &Refusal) -> String {
    let has_columns = || COLUMNS.with(|columns| !columns.read_untracked().is_empty());
    t(match (refusal.details.code.as_str(), &refusal.details.values[..]) {
        ("missing", _) => msg!("book.refusal.missing"),
        ("one_of", [fields]) => msg!("book.refusal.one_of", columns = field_names(fields.split(", "))),
        ("shape", _) => msg!("book.refusal.shape"),
        ("unknown", _) => msg!("book.refusal.unknown"),
        ("below_interest", [interest]) => {
            msg!("refusal.below_interest", interest = number(read_number(interest, '.').unwrap_or_default(), 2))
        }
        ("book_no_header", _) if has_columns() => msg!("book.refusal.no_header"),
        ("book_no_column", fields) => {
            msg!("refusal.book_no_column", column = field_names(fields.iter().flat_map(|list| list.split(", "))))
        }
        ("book_column_twice", [field]) => msg!("refusal.book_column_twice", column = field_name(field)),
        ("book_meanings", [heading, fields]) => {
            msg!("refusal.book_meanings", heading, fields = field_names(fields.split(", ")))
        }
        ("book_two_columns", [one, other, field]) => {
            msg!("refusal.book_two_columns", one, other, field = field_name(field))
        }
        _ => return explain(refusal),
    })
}
