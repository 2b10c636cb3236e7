//! From a table's lines to its cells.

use std::io::{Cursor, SeekFrom};

use csv::{ByteRecord, Position, Reader, ReaderBuilder};

#[derive(Clone)]
pub struct Row {
    pub line: usize,
    cells: Vec<String>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| tidy(cell))
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| tidy(cell))
    }

    /// A cell as prose, in which quotes and apostrophes count, as in `'t Hart`.
    pub fn text(&self, column: usize) -> &str {
        let cell = self.cells.get(column).map_or("", String::as_str);
        if cell.starts_with("=\"") { tidy(cell) } else { cell.trim_matches(is_blank) }
    }

    /// Whether the last cell has taken in the end of the line, as one does whose quotation is not closed.
    pub(super) fn is_open(&self) -> bool {
        self.cells.last().is_some_and(|cell| cell.ends_with('\n'))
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

/// Reads one record at a time with the `csv` crate, from text that the caller has cut to size.
pub struct Splitter {
    reader: Reader<Cursor<Vec<u8>>>,
    /// The byte between cells. A space stands for any run of white space.
    separator: u8,
}

impl Splitter {
    pub fn new(separator: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true);
        Self { reader: builder.from_reader(Cursor::default()), separator }
    }

    /// The first record of a text.
    pub fn row(&mut self, line: usize, text: &str) -> Row {
        if self.separator == b' ' {
            return Row { line, cells: text.split_whitespace().map(String::from).collect() };
        }
        *self.reader.get_mut() = Cursor::new(text.into());
        let mut record = ByteRecord::new();
        // Bytes in memory can always be read, and rows may have any width.
        _ = self.reader.seek_raw(SeekFrom::Start(0), Position::new());
        _ = self.reader.read_byte_record(&mut record);
        Row { line, cells: record.iter().map(|cell| String::from_utf8_lossy(cell).into()).collect() }
    }
}

fn is_blank(symbol: char) -> bool {
    symbol.is_whitespace() || "\u{feff}\u{200b}\u{200e}\0\u{1a}".contains(symbol)
}

/// A cell without padding, invisible marks, and the `'` or `="…"` that make a spreadsheet keep text.
fn tidy(cell: &str) -> &str {
    cell.strip_prefix("=\"").unwrap_or(cell).trim_matches(|symbol| is_blank(symbol) || "\"'".contains(symbol))
}
