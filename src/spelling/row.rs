//! From a table's lines to its cells.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

pub struct Row {
    pub line: usize,
    cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn set(&mut self, column: usize, text: String) {
        if let Some(cell) = self.cells.get_mut(column) {
            *cell = text;
        }
    }

    pub fn width(&self) -> usize {
        self.cells.len()
    }
}

/// The lines of a text, whether they end in LF, CR LF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n').flat_map(|line| line.trim_end_matches('\r').split('\r'))
}

pub struct Splitter {
    reader: Reader,
    /// The byte between cells. A space stands for any run of white space.
    separator: u8,
}

impl Splitter {
    pub fn new(separator: u8) -> Self {
        Self { reader: ReaderBuilder::new().delimiter(separator).build(), separator }
    }

    pub fn row(&mut self, line: usize, text: &str) -> Row {
        if self.separator == b' ' {
            return Row { line, cells: text.split_whitespace().map(tidy).collect() };
        }
        self.reader.reset();
        let (mut input, mut buffer, mut filled, mut cells) = (text.as_bytes(), vec![0; text.len() + 1], 0, Vec::new());
        loop {
            let (result, taken, written) = self.reader.read_field(input, &mut buffer[filled..]);
            (input, filled) = (&input[taken..], filled + written);
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::Field { .. } => {
                    cells.push(tidy(&String::from_utf8_lossy(&buffer[..std::mem::take(&mut filled)])))
                }
                ReadFieldResult::End | ReadFieldResult::OutputFull => return Row { line, cells },
            }
        }
    }
}

/// A cell without padding, invisible marks, and the `'` or `="…"` that make a spreadsheet keep text.
fn tidy(cell: &str) -> String {
    let is_padding = |symbol: char| symbol.is_whitespace() || "\u{feff}\u{200b}\u{200e}\0\u{1a}\"'".contains(symbol);
    cell.strip_prefix("=\"").unwrap_or(cell).trim_matches(is_padding).into()
}
