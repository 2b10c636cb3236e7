//! The loan's dates as all-day events (RFC 5545).

use super::{Answer, Language, Parties};
use crate::calendar::Day;
use crate::valuation::Request;

const NOTICE: [&str; 2] = [
    "Kündigung des Darlehens möglich|Notice on the loan is possible|Opzeggen van de lening is mogelijk",
    "Ab diesem Tag darf die Kündigung der Bank zugehen. Vorher Angebote einholen und nachrechnen.|From this day the notice may reach the lender. Get offers and recalculate first.|Vanaf deze dag mag de opzegging de bank bereiken. Vraag eerst offertes op en reken opnieuw.",
];
const END: [&str; 2] = [
    "Darlehen endet, falls gekündigt|The loan ends, if notice was given|De lening eindigt, als is opgezegd",
    "Gilt, wenn die Kündigung am ersten Termin dieses Kalenders zugegangen ist.|Holds if the notice arrived on this calendar's first date.|Geldt als de opzegging op de eerste datum van deze agenda is aangekomen.",
];
const PAY: [&str; 2] = [
    "Letzter Tag für die Rückzahlung, falls gekündigt|Last day to repay, if notice was given|Laatste dag om af te lossen, als is opgezegd",
    "Wird nicht binnen zwei Wochen nach dem Ende zurückgezahlt, gilt die Kündigung als nicht erfolgt (§ 489 Abs. 3 BGB).|Unless the loan is repaid within two weeks of its end, the notice lapses (section 489(3) BGB).|Wordt niet binnen twee weken na het einde afgelost, dan vervalt de opzegging (§ 489 lid 3 BGB).",
];
const FIX: [&str; 2] = [
    "Zinsbindung endet|The fixed rate ends|De rentevaste periode eindigt",
    "Gilt, wenn das Darlehen nicht vorher abgelöst wird.|Holds unless the loan is repaid earlier.|Geldt als de lening niet eerder wordt afgelost.",
];

pub fn write(request: &Request, parties: &Parties, language: Language) -> Answer {
    let Request { loan, setting, .. } = request;
    let notice = request.right().next_notice(loan, setting.as_of);
    let mut events = vec![("fix", loan.fix_ends(), FIX)];
    if request.window().is_ok() && request.right().is_section_489() {
        events.splice(
            ..0,
            [("notice", notice.received, NOTICE), ("end", notice.end, END), ("pay", notice.last_day_to_pay, PAY)],
        );
    }
    let compact = |day: Day| day.to_string().replace('-', "");
    let name = [&parties.lender, &parties.loan_number].map(String::as_str).join(" ");
    let name = if name.trim().is_empty() { String::new() } else { format!(" ({})", name.trim()) };

    let mut lines: Vec<String> =
        ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Prepay//Loan dates//EN"].map(String::from).into();
    for (kind, day, [summary, description]) in events {
        let summary = escaped(&format!("{}{name}", language.pick(summary)));
        lines.extend([
            "BEGIN:VEVENT".into(),
            // The same loan gives the same identifiers, so that importing it again replaces the events.
            format!("UID:prepay-{}-{}-{}-{kind}", compact(loan.paid_out), loan.amount.0, loan.fixed_months),
            format!("DTSTAMP:{}T000000Z", compact(setting.as_of)),
            format!("DTSTART;VALUE=DATE:{}", compact(day)),
            format!("DTEND;VALUE=DATE:{}", compact(day.plus_days(1))),
            format!("SUMMARY:{summary}"),
            format!("DESCRIPTION:{}", escaped(language.pick(description))),
            "TRANSP:TRANSPARENT".into(),
            "BEGIN:VALARM".into(),
            "ACTION:DISPLAY".into(),
            format!("DESCRIPTION:{summary}"),
            format!("TRIGGER:-P{}D", if ["notice", "fix"].contains(&kind) { 90 } else { 7 }),
            "END:VALARM".into(),
            "END:VEVENT".into(),
        ]);
    }
    lines.push("END:VCALENDAR".into());
    Answer {
        file_name: language.pick("darlehen-termine.ics|loan-dates.ics|lening-data.ics").into(),
        media_type: "text/calendar;charset=utf-8".into(),
        text: lines.iter().map(|line| folded(line)).collect(),
    }
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace(';', "\\;").replace(',', "\\,")
}

/// Lines hold at most 75 bytes, and break between characters.
fn folded(line: &str) -> String {
    let (mut text, mut length) = (String::new(), 0);
    for symbol in line.chars() {
        if length + symbol.len_utf8() > 75 {
            text += "\r\n ";
            length = 1;
        }
        text.push(symbol);
        length += symbol.len_utf8();
    }
    text + "\r\n"
}
