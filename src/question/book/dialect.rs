//! How a book spells numbers and dates, and a row as a request.

use super::columns::{COUNTRY, Column, ID, Kind, REPAYMENT};
use super::table::{Header, Rows};
use crate::json::Json;
use crate::question::request::later::TAG;
use crate::question::request::parts::LoansSpec;
use crate::question::request::path;
use crate::refusal::{At, Reason, Refusal};
use crate::spelling::{Order, Period, Row, read_cell_date, read_number};

const MARKS: [char; 2] = ['.', ','];
/// A percentage under this, without its sign, may be a spreadsheet's fraction.
const LEAST_PLAIN_PCT: f64 = 0.2;

fn without_unit(cell: &str) -> &str {
    let cell = cell.trim_start_matches("EUR").trim_end_matches("EUR");
    cell.trim_matches(|symbol: char| symbol.is_whitespace() || "€%".contains(symbol)).trim_end_matches(",-")
}

pub struct Dialect {
    pub header: Header,
    pub loans: usize,
    /// The decimal mark that most cells show, if any do.
    decimal_mark: Option<char>,
    /// The orders of day, month and year under which most dates can be read.
    orders: Vec<Order>,
}

impl Dialect {
    /// Looks through the whole book once.
    pub fn survey(lines: impl Iterator<Item = String>) -> Result<Self, Reason> {
        let rows = Rows::new(lines)?;
        let (header, mut loans, mut marks, mut orders) = (rows.header.clone(), 0, [0; 2], [0; 3]);
        for row in rows {
            loans += 1;
            for (column, cell) in header.cells(&row) {
                let (number, kind) = (without_unit(cell), column.kind);
                for (votes, [mark, other]) in marks.iter_mut().zip([MARKS, [MARKS[1], MARKS[0]]]) {
                    let is_sure = match kind {
                        Kind::Money => read_number(number, other).is_none(),
                        Kind::Small => number.contains(mark),
                        Kind::Date | Kind::Word | Kind::Flag => false,
                    };
                    *votes += usize::from(is_sure && read_number(number, mark).is_some());
                }
                for (votes, order) in orders.iter_mut().zip(Order::ALL).filter(|_| matches!(kind, Kind::Date)) {
                    *votes += usize::from(read_cell_date(cell, order).is_some());
                }
            }
        }
        if loans == 0 {
            return Err(Reason::new("book_empty", "has a header but no loans"));
        }
        let most = orders.into_iter().max();
        Ok(Self {
            header,
            loans,
            decimal_mark: (marks[0] != marks[1]).then(|| MARKS[usize::from(marks[1] > marks[0])]),
            orders: Order::ALL
                .into_iter()
                .zip(orders)
                .filter(|&(_, votes)| Some(votes) == most)
                .map(|(order, _)| order)
                .collect(),
        })
    }

    pub fn decimal_mark(&self) -> char {
        self.decimal_mark.unwrap_or(MARKS[usize::from(self.header.separator == b';')])
    }

    /// The loan and its country, as a request holds them.
    pub fn read(&self, row: &Row) -> Result<LoansSpec, Refusal> {
        let width = self.header.fields.len();
        if (width..row.width()).any(|column| !row.cell(column).is_empty()) {
            let message = "has {} cells under {} headings; put cells that hold the separator in quotes";
            return Err(Reason::new("book_cells", message).with(&row.width()).with(&width).at("row"));
        }
        let known = self.header.fields.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
        if row.width() < known && row.cell(row.width() - 1).contains(char::from(self.header.separator)) {
            return Err(Reason::new("book_quote", "has a quotation that does not end").at("row"));
        }
        let (mut request, mut loan, mut repayment) = (Vec::new(), Vec::new(), Vec::new());
        let mut kind = Json::Text("annuity".into());
        for (column, cell) in self.header.cells(row) {
            let (field, value) = (column.field.clone(), self.value(column, cell).at(&column.field)?);
            match column.field.as_str() {
                ID => {}
                REPAYMENT => kind = value,
                COUNTRY => request.push((field, value)),
                _ if column.is_of_repayment => repayment.push((field, value)),
                _ => loan.push((field, value)),
            }
        }
        repayment.push((TAG.into(), kind));
        loan.push((REPAYMENT.into(), Json::Object(repayment)));
        request.push((path!(LoansSpec: loan).into(), Json::Object(loan)));
        Json::Object(request).read_strictly(&[])
    }

    fn value(&self, Column { field, kind, .. }: &Column, cell: &str) -> Result<Json, Reason> {
        let refuse = |code, message| {
            Reason::new(code, message).with(&format!("\"{}\"", cell.chars().take(40).collect::<String>()))
        };
        let (number, no_number) = (without_unit(cell), || refuse("book_number", "{} is not a number"));
        match kind {
            Kind::Word => Ok(Json::Text(cell.to_lowercase().replace([' ', '-'], "_"))),
            Kind::Flag => match cell.to_lowercase().as_str() {
                "true" | "wahr" | "waar" | "yes" | "ja" | "1" | "x" => Ok(Json::Flag(true)),
                "false" | "falsch" | "onwaar" | "no" | "nein" | "nee" | "0" => Ok(Json::Flag(false)),
                _ => Err(refuse("book_flag", "{} is neither yes nor no")),
            },
            Kind::Small => {
                let value = read_number(number, MARKS[usize::from(number.contains(','))]).ok_or_else(no_number)?;
                if field.ends_with("_pct") && !cell.contains('%') && value > 0.0 && value < LEAST_PLAIN_PCT {
                    return Err(refuse(
                        "book_fraction",
                        "{} could be a fraction or percent; write it in percent, with a % sign",
                    ));
                }
                Ok(Json::Number(value))
            }
            Kind::Money => match MARKS.map(|mark| read_number(number, mark)) {
                [Some(one), Some(other)]
                    if one != other && self.decimal_mark.is_some_and(|mark| number.contains(mark)) =>
                {
                    Err(refuse(
                        "book_thousands",
                        "{} could have decimals or thousands; write it without a mark, or with cents",
                    ))
                }
                // Money has no three decimals, so this mark groups thousands.
                [Some(one), Some(other)] => Ok(Json::Number(if one.abs() > other.abs() { one } else { other })),
                [one, other] => one.or(other).map(Json::Number).ok_or_else(no_number),
            },
            Kind::Date => {
                let readings =
                    |orders: &[Order]| orders.iter().filter_map(|&order| read_cell_date(cell, order)).collect();
                let mut found: Vec<Period> = readings(&self.orders);
                if found.is_empty() {
                    found = readings(&Order::ALL);
                }
                found.dedup();
                match found[..] {
                    [Period::Day(day)] => Ok(Json::Text(day.to_string())),
                    [Period::Month(month)] => Ok(Json::Text(month.to_string())),
                    [] => Err(refuse("book_date", "{} is not a date")),
                    _ => Err(refuse(
                        "book_order",
                        "in {} day and month could be either way round; write it as 2016-01-31",
                    )),
                }
            }
        }
    }
}

impl Header {
    /// A row's filled cells, with their fields.
    fn cells<'a>(&self, row: &'a Row) -> impl Iterator<Item = (&'static Column, &'a str)> {
        let cells = self.fields.iter().enumerate().filter_map(|(column, field)| Some(((*field)?, row.cell(column))));
        cells.filter(|(_, cell)| !cell.is_empty())
    }
}
