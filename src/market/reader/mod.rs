//! Reads rate files as publishers and spreadsheets save them.
//!
//! One reader serves all of them: it finds the column of dates and the columns of numbers, and
//! treats the rows before as headings. Whatever could be read in two ways is refused.

mod column;
mod layout;
mod text;
mod unreadable;

pub use column::{Column, Observation};
pub use text::decode;
pub use unreadable::Unreadable;

/// Every column of numbers in the text, each in order of time.
pub fn read(text: &str) -> Result<Vec<Column>, Unreadable> {
    layout::Layout::find(text)?.columns()
}

/// The column of this name, or else the one whose headings contain it, or the only one.
pub fn read_one(text: &str, name: Option<&str>) -> Result<Column, Unreadable> {
    let mut columns = read(text)?;
    let names = columns.iter().map(Column::name).collect();
    if let Some(name) = name {
        let is_exact = columns.iter().any(|column| column.is_named(name));
        columns.retain(|column| if is_exact { column.is_named(name) } else { column.is_headed(name) });
    }
    if columns.len() == 1 { Ok(columns.remove(0)) } else { Err(Unreadable::WhichColumn(names)) }
}

#[cfg(test)]
mod tests;
