//! The ways in which people write numbers, dates and tables. These functions list every reading;
//! choosing among them, or asking, is up to the form and the file reader.

mod date;
mod number;
mod row;

#[cfg(any(feature = "web", test, fuzzing))]
pub use date::read_date;
pub use date::{Order, Period, read_cell_date};
pub use number::read_number;
pub use row::{Row, Splitter, lines};
