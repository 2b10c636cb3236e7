use crate::calendar::Month;

/// Why a file was not read. Lines count from 1.
#[derive(Clone, Debug, PartialEq)]
pub enum Unreadable {
    NotText,
    NoRates,
    /// The table has more columns than this.
    TooWide(usize),
    BadDate {
        line: usize,
        text: String,
    },
    BadNumber {
        line: usize,
        text: String,
    },
    AmbiguousDates {
        line: usize,
        text: String,
    },
    /// All values are so small that they may be fractions rather than percent.
    Fractions {
        line: usize,
        text: String,
    },
    Repeated {
        line: usize,
        earlier: usize,
    },
    Gap {
        line: usize,
        missing: Month,
    },
    /// One column was wanted, and these are the names of those that there are.
    WhichColumn(Vec<String>),
}
