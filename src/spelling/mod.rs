//! The ways in which people write numbers and dates. These functions list every reading;
//! choosing among them, or asking, is up to the form and the file reader.

mod date;
mod number;

pub use date::{Order, Period, read_date};
pub use number::read_number;
