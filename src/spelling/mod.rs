//! The ways in which people write numbers, dates and tables. These functions list every reading;
//! choosing among them, or asking, is up to the form and the file reader.

mod date;
pub mod encoding;
mod number;
mod records;
mod row;

#[cfg(feature = "form")]
pub use date::read_date;
pub use date::{Order, read_cell_date};
pub use number::{group_thousands, read_exponent, read_number};
pub use records::Records;
pub use row::{Row, Splitter, lines};

/// Lowers the letters that occur in units and in months' names.
pub fn lower_case(text: &str) -> String {
    text.to_ascii_lowercase().replace('Ä', "ä").replace('É', "é").replace('Û', "û").replace('Ç', "ç")
}
