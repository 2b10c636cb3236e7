//! From a file's bytes to its text.

/// The two kinds of UTF-16.
#[derive(Clone, Copy)]
pub enum Wide {
    LittleEndian,
    BigEndian,
}

impl Wide {
    /// The kind that a file's first bytes show: by the byte order mark, or else by the nil in the first character.
    pub fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Some(Self::LittleEndian),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => Some(Self::BigEndian),
            _ => None,
        }
    }
}

/// Whether a file that starts like this is text. Workbooks, archives and PDF files are not.
pub fn is_text(start: &str) -> bool {
    !start.trim_end_matches('\0').contains('\0') && !start.starts_with("%PDF")
}

/// Whether a file that starts like this is a ZIP archive, as an `.xlsx` workbook is.
#[cfg(feature = "form")]
pub fn is_archive(start: &[u8]) -> bool {
    start.starts_with(b"PK\x03\x04")
}

/// Reads bytes as UTF-16, UTF-8 or else the given code page, and drops a byte order mark.
pub fn decode(bytes: &[u8], code_page: fn(u8) -> char) -> Option<String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match Wide::of(bytes) {
        Some(Wide::LittleEndian) => utf16(u16::from_le_bytes),
        Some(Wide::BigEndian) => utf16(u16::from_be_bytes),
        None => str::from_utf8(bytes).map_or_else(|_| bytes.iter().copied().map(code_page).collect(), String::from),
    };
    is_text(&text).then(|| text.trim_start_matches('\u{feff}').into())
}

pub fn windows_1252(byte: u8) -> char {
    const FROM_128: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
    byte.checked_sub(128).and_then(|index| FROM_128.chars().nth(index.into())).unwrap_or(byte.into())
}

#[cfg(all(test, feature = "cli"))]
#[test]
fn the_code_page_is_the_library_s() {
    let bytes: Vec<u8> = (1..=255).collect();
    assert_eq!(decode(&bytes, windows_1252).unwrap(), encoding_rs::WINDOWS_1252.decode(&bytes).0);
}
