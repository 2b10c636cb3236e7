//! The schedule as a spreadsheet of each language expects it. It holds no text of the user's.

use super::{Answer, Language, dotted};
use crate::contract::Cents;
use crate::valuation::Request;

pub fn write(Request { loan, schedule, .. }: &Request, language: Language) -> Answer {
    let (separator, decimal_mark) = if language == Language::En { (",", '.') } else { (";", ',') };
    let money = |Cents(cents)| format!("{}{decimal_mark}{:02}", cents / 100, cents % 100);
    let head = language.pick("Datum;Rate (EUR);Zinsen (EUR);Tilgung (EUR);Restschuld (EUR)|Date,Instalment (EUR),Interest (EUR),Repayment (EUR),Balance (EUR)|\
         Datum;Termijn (EUR);Rente (EUR);Aflossing (EUR);Restschuld (EUR)");
    // The byte-order mark tells Excel that this is UTF-8.
    let mut text = format!("\u{feff}{head}\r\n");
    for row in &schedule.rows {
        let day = loan.due_date(row.month);
        let date = if language == Language::De { dotted(day) } else { day.to_string() };
        text += &[date, money(row.payment()), money(row.interest), money(row.principal), money(row.balance)]
            .join(separator);
        text += "\r\n";
    }
    Answer {
        file_name: language.pick("tilgungsplan.csv|schedule.csv|aflossingsschema.csv").into(),
        media_type: "text/csv;charset=utf-8".into(),
        text,
    }
}
