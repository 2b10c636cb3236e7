//! The rows of a table whose quoted cells may hold line breaks.

use std::collections::VecDeque;

use super::{Row, Splitter};

const MOST_LINES_IN_A_ROW: usize = 200;
/// A line of figures has at least this many cells that begin with a digit.
const FEWEST_FIGURES: usize = 3;

/// Reads rows from lines. A quotation that would swallow other rows ends with its line, so that a stray quote spoils
/// no other row.
pub struct Records<Lines> {
    lines: Lines,
    /// Lines that were read to see whether a quotation ends in them.
    ahead: VecDeque<String>,
    splitter: Splitter,
    separator: char,
    /// The number of cells that a row should have.
    width: usize,
    /// The number of the last line that has been used.
    pub line: usize,
}

impl<Lines: Iterator<Item = String>> Records<Lines> {
    /// Starts after the line with the number `line`, which `lines` has already passed.
    pub fn new(lines: Lines, line: usize, separator: u8, width: usize) -> Self {
        let splitter = Splitter::new(separator);
        Self { lines, ahead: VecDeque::new(), splitter, separator: separator.into(), width, line }
    }

    fn could_be_row(&self, line: &str) -> bool {
        let cells = || line.split(self.separator).map(|cell| cell.trim_start_matches(['"', ' ']));
        let figures = cells().filter(|cell| cell.starts_with(|first: char| first.is_ascii_digit()));
        cells().count() >= self.width && figures.count() >= FEWEST_FIGURES
    }

    /// Whether a text ends within a quotation. One that ends well does not take in a further line's end.
    fn is_open(&mut self, text: &str) -> bool {
        text.contains('"') && self.splitter.row(0, &format!("{text}.\n")).is_open()
    }

    /// The whole record that a line with an open quotation begins, unless that quote is a stray one.
    fn complete(&mut self, first: &str) -> Option<String> {
        let mut text = first.to_owned();
        for index in 0..MOST_LINES_IN_A_ROW {
            if index == self.ahead.len() {
                self.ahead.push_back(self.lines.next()?);
            }
            let (next, could_be_row) = (&self.ahead[index], self.could_be_row(&self.ahead[index]));
            let has_quote = next.contains('"');
            text = format!("{text}\n{next}");
            let ends = has_quote && !self.is_open(&text);
            // A true last line holds the cells after the quotation, so the first line must lack them.
            if could_be_row && (!has_quote || self.could_be_row(first)) {
                return None;
            }
            if ends {
                self.ahead.drain(..=index);
                self.line += index + 1;
                return Some(text);
            }
        }
        None
    }
}

impl<Lines: Iterator<Item = String>> Iterator for Records<Lines> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        let first = self.ahead.pop_front().or_else(|| self.lines.next())?;
        self.line += 1;
        let line = self.line;
        let whole = if self.is_open(&first) { self.complete(&first) } else { None };
        Some(self.splitter.row(line, &whole.unwrap_or(first)))
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;

    use super::*;
    use crate::spelling::lines;

    fn read(text: &str, width: usize) -> Vec<Row> {
        Records::new(lines(text).map(String::from), 0, b',', width).collect()
    }

    #[test]
    fn stray_quotes_swallow_no_row() {
        for text in
            ["A,1,2,3,\"x\nB,1,2,3,y\"\nC,1,2,3,", "\"A,1,2,3,\nB,1,2,3,\nC\",1,2,3,", "A,1,\"2,3,\nB,1,2\",3,\nC"]
        {
            assert_eq!(read(text, 5).iter().map(|row| row.line).collect::<Vec<_>>(), [1, 2, 3], "{text}");
        }
    }

    proptest::proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn what_a_csv_writer_writes_comes_back(notes in vec(("[a-c,;\"\n ]{0,12}", "[a-c,;\"\n ]{0,12}"), 1..5)) {
            let rows = notes.iter().map(|(before, after)| ["A-17", before, "300000", "4.05", "2016-12-01", after]);
            let mut writer = csv::Writer::from_writer(Vec::new());
            rows.clone().for_each(|row| writer.write_record(row).unwrap());
            let text = String::from_utf8(writer.into_inner().unwrap()).unwrap();
            let found = read(text.strip_suffix('\n').unwrap(), 6);
            let found = found.iter().map(|row| (0..row.width()).map(|column| row.text(column)).collect::<Vec<_>>());
            assert_eq!(found.collect::<Vec<_>>(), rows.map(|row| row.map(str::trim)).collect::<Vec<_>>(), "{text}");
        }
    }
}
