//! From bytes to rows of cells.

use csv_core::{ReadFieldResult, ReaderBuilder};

use super::Unreadable;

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

pub struct Row {
    pub line: usize,
    cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }
}

/// Splits each line on its own, so that a stray quote cannot swallow the rest of the file.
/// A space as `separator` stands for any run of white space.
pub fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    let mut reader = ReaderBuilder::new().delimiter(separator).build();
    let lines = text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'));
    (1..).zip(lines).filter(|(_, line)| !line.trim().is_empty()).map(move |(number, line)| {
        if separator == b' ' {
            return Row { line: number, cells: line.split_whitespace().map(tidy).collect() };
        }
        reader.reset();
        let (mut input, mut buffer, mut filled, mut cells) = (line.as_bytes(), vec![0; line.len() + 1], 0, Vec::new());
        loop {
            let (result, taken, written) = reader.read_field(input, &mut buffer[filled..]);
            (input, filled) = (&input[taken..], filled + written);
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::Field { .. } => {
                    cells.push(tidy(&String::from_utf8_lossy(&buffer[..std::mem::take(&mut filled)])))
                }
                ReadFieldResult::End | ReadFieldResult::OutputFull => return Row { line: number, cells },
            }
        }
    })
}

/// Without padding, invisible marks, and the `'` or `="…"` that make a spreadsheet keep text.
fn tidy(cell: &str) -> String {
    let is_padding = |symbol: char| symbol.is_whitespace() || "\u{feff}\u{200b}\u{200e}\0\u{1a}\"'".contains(symbol);
    cell.strip_prefix("=\"").unwrap_or(cell).trim_matches(is_padding).into()
}
