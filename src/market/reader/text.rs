//! From bytes to rows of cells.

use super::Unreadable;
use crate::spelling::{Row, Splitter, lines};

/// UTF-8, UTF-16 or an eight-bit code page. Only digits, month names and dashes matter here, so
/// this needs none of the tables that would double the page's download.
pub fn decode(bytes: &[u8]) -> Result<String, Unreadable> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(|&byte| eight_bit(byte)).collect(), String::from),
    };
    // Workbooks, archives and PDF files.
    if text.trim_end_matches('\0').contains('\0') || text.starts_with("%PDF") {
        Err(Unreadable::NotText)
    } else {
        Ok(text)
    }
}

/// Windows-1252, and the `ä` of DOS and of the Mac.
fn eight_bit(byte: u8) -> char {
    match byte {
        0x96 | 0x97 => '–',
        0x84 | 0x8a => 'ä',
        _ => byte.into(),
    }
}

/// Splits each line on its own, so that a stray quote cannot swallow the rest of the file.
pub fn split_rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut splitter = Splitter::new(separator);
    (1..)
        .zip(lines(text))
        .filter(|(_, line)| !line.trim().is_empty())
        .map(move |(number, line)| splitter.row(number, line))
}
