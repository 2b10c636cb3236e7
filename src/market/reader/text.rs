//! From bytes to rows of cells.

use super::Unreadable;
use crate::spelling::{Row, Splitter, encoding, lines};

/// A file's text. Only digits, months' names and dashes matter here, so the `ä` of DOS and of the Mac can be read too.
pub fn decode(bytes: &[u8]) -> Result<String, Unreadable> {
    let code_page = |byte| match byte {
        0x84 | 0x8a => 'ä',
        0x97 => '–',
        _ => encoding::windows_1252(byte),
    };
    encoding::decode(bytes, code_page).ok_or(Unreadable::NotText)
}

/// Splits each line on its own, so that a stray quote cannot swallow the rest of the file.
pub fn split_rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut splitter = Splitter::new(separator);
    (1..)
        .zip(lines(text))
        .filter(|(_, line)| !line.trim().is_empty())
        .map(move |(number, line)| splitter.row(number, line))
}
