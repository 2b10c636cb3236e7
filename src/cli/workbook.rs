//! The sheet of an `.xlsx` workbook that holds a loan book, as the CSV that a spreadsheet would save.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Style, Xlsx, XlsxError};

use crate::question::book::{Choices, Dialect, Language, MOST_TITLE_LINES};
use crate::refusal::Reason;
use crate::spelling::lines;

const MOST_ROWS: u32 = 1 << 20;
const MOST_COLUMNS: u32 = 1 << 14;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

/// The sheet's name and its text. Unless one is `wanted`, it is the only visible sheet with a book's headings.
pub fn read(bytes: &[u8], wanted: Option<&str>) -> Result<(String, String), Reason> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?;
    let sheets = workbook.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let sheets: Vec<_> = sheets.map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible)).collect();
    let mut found = Vec::new();
    for (name, is_visible) in &sheets {
        if wanted.map_or(*is_visible, |wanted| wanted.to_lowercase() == name.to_lowercase()) {
            let start = as_csv(&mut workbook, name, Language::English, MOST_TITLE_LINES as u32)?;
            found.push((name, Dialect::survey(|| lines(&start).map(String::from), Choices::default()).ok()));
        }
    }
    // Each test narrows the choice, unless no sheet passes it.
    let tests: [fn(&Dialect) -> bool; 3] =
        [|_| true, |book| book.header.is_recognised(), |book| book.mapping.has_all_needed()];
    for passes in tests {
        if found.iter().any(|(_, book)| book.as_ref().is_some_and(passes)) {
            found.retain(|(_, book)| book.as_ref().is_some_and(passes));
        }
    }
    let [(name, book)] = &found[..] else {
        let names = sheets
            .iter()
            .map(|(name, _)| name)
            .filter(|name| found.is_empty() || found.iter().any(|(own, _)| own == name));
        let names: Vec<_> = names.map(|name| format!("\"{name}\"")).collect();
        return Err(Reason::new("data", "has the sheets {}; choose one with --sheet").with(&names.join(", ")));
    };
    let language = book.as_ref().map_or(Language::English, |book| book.mapping.language());
    Ok(((*name).clone(), as_csv(&mut workbook, name, language, MOST_ROWS)?))
}

fn unreadable(error: XlsxError) -> Reason {
    Reason::new("file_not_text", "is neither text nor an .xlsx workbook that can be read ({}); save it as CSV")
        .with(&error)
}

/// A sheet's first rows, each on the line of its number, with the marks that a spreadsheet in this language expects.
fn as_csv(workbook: &mut Workbook, sheet: &str, language: Language, rows: u32) -> Result<String, Reason> {
    let (separator, decimal_mark) = if language == Language::English { (",", ".") } else { (";", ",") };
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(unreadable)?;
    let is_percent: Vec<bool> = cells.styles().iter().map(shows_percent).collect();
    let (mut text, mut last) = (String::new(), (0, 0));
    while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(unreadable)? {
        let (row, column) = cell.get_position();
        let shown = shown(cell.get_value(), is_percent.get(style) == Some(&true), decimal_mark);
        if row >= rows {
            break;
        }
        if (row, column) < last || column >= MOST_COLUMNS {
            return Err(unreadable(XlsxError::Unexpected("cells out of order")));
        }
        if !shown.is_empty() {
            text += &"\r\n".repeat((row - last.0) as usize);
            text += &separator.repeat((column - if row == last.0 { last.1 } else { 0 }) as usize);
            text += &format!("\"{}\"", shown.replace('"', "\"\"").replace("\r\n", " ").replace(['\r', '\n'], " "));
            last = (row, column);
        }
    }
    Ok(text)
}

/// Whether a style shows a hundred times the cell's number. A sign in quotes or after a backslash is only printed.
fn shows_percent(style: &Style) -> bool {
    let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
    code.replace("\\%", "").split('"').step_by(2).any(|unquoted| unquoted.contains('%'))
}

fn shown(value: &DataRef, is_percent: bool, decimal_mark: &str) -> String {
    let number = |number: f64| {
        let digits = format!("{:.9}", if is_percent { 100.0 * number } else { number });
        let digits = digits.trim_end_matches('0').trim_end_matches('.');
        // Three decimals could be taken for thousands.
        let padding = if digits.split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3) { "0" } else { "" };
        format!("{}{padding}{}", digits.replace('.', decimal_mark), if is_percent { "%" } else { "" })
    };
    match value {
        DataRef::Int(whole) => number(*whole as f64),
        DataRef::Float(float) => number(*float),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).into(),
        DataRef::Bool(holds) => holds.to_string(),
        // A spreadsheet's calendar ends with the year 9999.
        DataRef::DateTime(time) if time.is_datetime() && (1.0..3e6).contains(&time.as_f64()) => {
            let (year, month, day, ..) = time.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        DataRef::DateTime(time) => number(time.as_f64()),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
