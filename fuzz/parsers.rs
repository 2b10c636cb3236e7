//! One target for all parsers; `PREPAY_PARSER` picks which.
#![no_main]

use std::sync::LazyLock;

use prepay::fuzz;

static PARSER: LazyLock<String> = LazyLock::new(|| std::env::var("PREPAY_PARSER").unwrap_or_default());

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match (PARSER.as_str(), str::from_utf8(bytes)) {
        ("data_file", _) => fuzz::data_file(bytes),
        ("workbook", _) => fuzz::workbook(bytes),
        ("portal", Ok(text)) => fuzz::portal(text),
        ("book", Ok(text)) => fuzz::book(text),
        ("entry", Ok(text)) => fuzz::entry(text),
        ("link", Ok(text)) => fuzz::link(text),
        (_, Ok(text)) => fuzz::request(text),
        _ => false,
    };
});
