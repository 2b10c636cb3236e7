//! The loan's dates as all-day events (RFC 5545).

use super::answer::Answer;
use super::request::{DocumentRequest, Link, Parties, Reminder};
use crate::calendar::Day;
use crate::contract::{Notice, NoticeState, Repayment};
use crate::question::dates::Dates;
use crate::valuation::Request;

const NOTICE: [&str; 2] = [
    "Kündigung des Darlehens möglich|Notice on the loan is possible|Opzeggen van de lening is mogelijk",
    "Ab diesem Tag darf die Kündigung der Bank zugehen. Vorher Angebote einholen und nachrechnen.|From this day the notice may reach the lender. Get offers and recalculate first.|Vanaf deze dag mag de opzegging de bank bereiken. Vraag eerst offertes op en reken opnieuw.",
];
const END: [&str; 2] = [
    "Darlehen endet, falls gekündigt|The loan ends, if notice was given|De lening eindigt, als is opgezegd",
    "Gilt nur, wenn die Kündigung am {received} zugegangen ist.|Holds only if the notice arrived on {received}.|Geldt alleen als de opzegging op {received} is aangekomen.",
];
const PAY: [&str; 2] = [
    "Letzter Tag für die Rückzahlung, falls gekündigt|Last day to repay, if notice was given|Laatste dag om af te lossen, als is opgezegd",
    LAPSES,
];
const LAPSES: &str = "Für die Kündigung mit Zugang am {received}. Wird nicht binnen zwei Wochen nach dem Ende zurückgezahlt, gilt sie als nicht erfolgt (§ 489 Abs. 3 BGB).|For a notice received on {received}. Unless the loan is repaid within two weeks of its end, the notice lapses (section 489(3) BGB).|Voor een opzegging die op {received} is aangekomen. Wordt niet binnen twee weken na het einde afgelost, dan vervalt zij (§ 489 lid 3 BGB).";
const GIVEN_END: [&str; 2] = [
    "Darlehen endet durch Kündigung|Your notice ends the loan|De lening eindigt door opzegging",
    "Die Kündigung ist am {received} zugegangen.|The notice arrived on {received}.|De opzegging is op {received} aangekomen.",
];
const GIVEN_PAY: [&str; 2] = ["Letzter Tag für die Rückzahlung|Last day to repay|Laatste dag om af te lossen", LAPSES];
const EARLY_END: [&str; 2] = [
    "Darlehen endet, falls Ihre frühe Kündigung zählt|The loan ends, if your early notice counts|De lening eindigt, als uw vroege opzegging telt",
    "Die Kündigung vom {received} kam vielleicht zu früh. Lassen Sie sie schriftlich bestätigen.|The notice of {received} may have come too early. Have it confirmed in writing.|De opzegging van {received} kwam misschien te vroeg. Laat haar schriftelijk bevestigen.",
];
const EARLY_PAY: [&str; 2] = [
    "Letzter Tag für die Rückzahlung, falls Ihre frühe Kündigung zählt|Last day to repay, if your early notice counts|Laatste dag om af te lossen, als uw vroege opzegging telt",
    LAPSES,
];
const FIX: [&str; 2] = [
    "Zinsbindung endet|The fixed rate ends|De rentevaste periode eindigt",
    "Gilt, wenn das Darlehen nicht vorher abgelöst wird.|Holds unless the loan is repaid earlier.|Geldt als de lening niet eerder wordt afgelost.",
];

const FORWARD: [&str; 2] = [
    "Forward-Darlehen werden angeboten|Forward loans are on offer|Forward-leningen zijn verkrijgbaar",
    "Etwa ab jetzt lässt sich der Zins der Anschlussfinanzierung festschreiben, gegen einen Aufschlag.|From about now, the follow-on loan's rate can be fixed, at a surcharge.|Vanaf ongeveer nu kan de rente van de vervolglening worden vastgezet, tegen een opslag.",
];
const LENDER: [&str; 2] = [
    "Die Bank muss sich zur Anschlussfinanzierung gemeldet haben|The lender must have written about a new fix|De bank moet over een nieuwe rente hebben geschreven",
    "Bis heute muss sie mitteilen, ob und zu welchem Zins sie verlängert (§ 493 Abs. 1 BGB). Vergleichsangebote einholen.|By today it must say whether it offers a new fix, and at which rate (section 493(1) BGB). Get other offers.|Uiterlijk vandaag moet zij melden of zij verlengt, en tegen welke rente (§ 493 lid 1 BGB). Vraag andere offertes op.",
];
const LAST_NOTICE: [&str; 2] = [
    "Letzter Tag für die Kündigung zum Ende der Zinsbindung|Last day for notice to the end of the fix|Laatste dag om op te zeggen tegen het einde van de rentevaste periode",
    "Heute muss die Kündigung der Bank zugegangen sein (§ 489 Abs. 1 Nr. 1 BGB).|The notice must have reached the lender by today (section 489(1) no. 1 BGB).|Vandaag moet de opzegging de bank hebben bereikt (§ 489 lid 1 nr. 1 BGB).",
];
const LAST_NOTICE_OPTIONAL: [&str; 2] = [
    LAST_NOTICE[0],
    "§ 489 Abs. 1 Nr. 1 BGB. Auch ohne Kündigung dürfen Sie nach der Zinsbindung jederzeit zurückzahlen (§ 500 Abs. 2 BGB).|Section 489(1) no. 1 BGB. Even without notice, you may repay at any time after the fix (section 500(2) BGB).|§ 489 lid 1 nr. 1 BGB. Ook zonder opzegging mag u na de rentevaste periode altijd aflossen (§ 500 lid 2 BGB).",
];
const APPROXIMATE: &str = " Es ist nur ein Monat eingetragen, daher kann der Tag um Wochen abweichen: Prüfen Sie ihn im Vertrag.| Only a month was entered, so this day may be weeks off: check your contract.| Er is alleen een maand ingevuld, dus deze dag kan weken afwijken: controleer uw contract.";

struct Event {
    /// The last part of the event's UID.
    kind: String,
    day: Day,
    /// The event's summary and its description.
    words: [&'static str; 2],
    days_of_warning: i32,
    /// The day of arrival of the notice that the event follows from.
    received: Option<Day>,
}

fn compact(day: Day) -> String {
    day.to_string().replace('-', "")
}

/// The events of the notice that has been given, or else of one that may count and of the next that can be given.
fn notice_events(request: &Request) -> Vec<Event> {
    let (loan, right, today) = (&request.loan, request.right(), request.setting.as_of);
    if let Some(given) = request.notice_given() {
        return events_of(request, given, [None, Some(GIVEN_END), Some(GIVEN_PAY)]);
    }
    let mut events = Vec::new();
    if let Some(early) = loan.notice.filter(|notice| notice.state(today) == NoticeState::Early) {
        events = events_of(request, early.dates, [None, Some(EARLY_END), Some(EARLY_PAY)]);
    }
    if request.window().is_ok() && right.is_section_489() {
        events.extend(events_of(request, right.next_notice(loan, today), [NOTICE, END, PAY].map(Some)));
    }
    events
}

/// The events of one notice. `words` are for its arrival, the loan's end and the last day to pay.
fn events_of(request: &Request, notice: Notice, words: [Option<[&'static str; 2]>; 3]) -> Vec<Event> {
    // Any notice but the first possible one has UIDs of its own, so that importing it never moves another's deadline.
    let is_first = notice == request.right().first_notice(&request.loan);
    let days = [("notice", notice.received, 90), ("end", notice.end, 7), ("pay", notice.last_day_to_pay, 7)];
    let event = |((kind, day, days_of_warning), words): ((&str, Day, i32), Option<_>)| {
        let kind = if is_first { kind.into() } else { format!("{kind}-{}", compact(day)) };
        Some(Event { kind, day, words: words?, days_of_warning, received: Some(notice.received) })
    };
    days.into_iter().zip(words).filter_map(event).collect()
}

fn events(request: &Request, dates: &Dates) -> Vec<Event> {
    let Request { loan, setting, .. } = request;
    let event = |kind: &str, day, words, days_of_warning| Event {
        kind: kind.into(),
        day,
        words,
        days_of_warning,
        received: None,
    };
    let mut events = notice_events(request);
    if setting.conventions.lists_fix_end_dates {
        let last_notice = if dates.free_after_fix { LAST_NOTICE_OPTIONAL } else { LAST_NOTICE };
        let of_fix_end = [
            dates.forward_offers_from.map(|day| event("forward", day, FORWARD, 0)),
            dates.lender_writes_by.map(|day| event("lender", day, LENDER, 0)),
            dates.last_notice_for_fix_end.map(|day| event("last-notice", day, last_notice, 21)),
        ];
        events.extend(of_fix_end.into_iter().flatten().filter(|event| event.day >= setting.as_of));
    }
    events.extend((!loan.is_variable).then(|| event("fix", loan.fix_ends(), FIX, 90)));
    events
}

/// What a loan's UIDs begin with. It is the same for the same loan, so that importing it again replaces its events.
fn identifier(Request { loan, .. }: &Request, index: usize, parties: &Parties) -> String {
    let agreed = loan.agreed_with_same_lender.unwrap_or(loan.paid_out);
    let (Repayment::Annuity { instalment: regular } | Repayment::Linear { principal: regular }) = loan.repayment;
    let rate = (1e7 * loan.rate).round() as i64;
    let terms =
        format!("{} {} {rate} {} {agreed} {} {index}", loan.paid_out, loan.amount.0, loan.fix_ends(), regular.0);
    // FNV-1a, which unlike the standard library's hash stays the same from release to release.
    let bytes = [&*terms, &parties.lender, &parties.loan_number].join("\n").into_bytes();
    let hash = bytes
        .iter()
        .fold(0xcbf2_9ce4_8422_2325_u64, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    format!("prepay-{hash:016x}")
}

/// An event with its words in the calendar's language.
struct Entry {
    uid: String,
    day: Day,
    summary: String,
    description: String,
    days_of_warning: i32,
    monthly_until: Option<Day>,
}

impl Entry {
    fn lines(self, today: Day, link: Option<&Link>) -> Vec<String> {
        let Self { uid, day, summary, description, days_of_warning, monthly_until } = self;
        let summary = escaped(&summary);
        // Many calendars show no URL, so the description has the link too.
        let way_back = link.map(|Link(link)| format!("\\n{}", escaped(link))).unwrap_or_default();
        let mut lines = vec![
            "BEGIN:VEVENT".into(),
            format!("UID:{uid}"),
            format!("DTSTAMP:{}T000000Z", compact(today)),
            format!("DTSTART;VALUE=DATE:{}", compact(day)),
            format!("DTEND;VALUE=DATE:{}", compact(day.plus_days(1))),
            format!("SUMMARY:{summary}"),
            format!("DESCRIPTION:{}{way_back}", escaped(&description)),
            "TRANSP:TRANSPARENT".into(),
        ];
        lines.extend(link.map(|Link(link)| format!("URL:{link}")));
        lines.extend(monthly_until.map(|last| format!("RRULE:FREQ=MONTHLY;UNTIL={}", compact(last))));
        // An alarm rings tomorrow at the earliest.
        if day > today {
            lines.extend([
                "BEGIN:VALARM".into(),
                "ACTION:DISPLAY".into(),
                format!("DESCRIPTION:{summary}"),
                format!("TRIGGER:-P{}D", days_of_warning.min(day.days_since(today) - 1)),
                "END:VALARM".into(),
            ]);
        }
        lines.push("END:VEVENT".into());
        lines
    }

    /// A reminder's entry. A monthly one moves to the next first of a month if some months lack its day.
    fn of_reminder(Reminder { on, monthly_until, summary, description }: &Reminder, uid: String) -> Self {
        let day = if monthly_until.is_some() && on.number() > 28 { on.month().plus(1).day(1) } else { *on };
        Self {
            uid,
            day,
            summary: summary.to_string(),
            description: description.to_string(),
            days_of_warning: if monthly_until.is_some() { 0 } else { 7 },
            monthly_until: monthly_until.filter(|&last| last > day),
        }
    }
}

pub fn write(parts: &[Request], spec: &DocumentRequest) -> Answer {
    let (parties, language, today) = (&spec.parties, spec.language, parts[0].setting.as_of);
    let mut entries = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let number = if parts.len() > 1 {
            format!("{} {}", language.pick("Teil|part|leningdeel"), index + 1)
        } else {
            String::new()
        };
        let name: Vec<&str> =
            [&*parties.lender, &parties.loan_number, &number].into_iter().filter(|name| !name.is_empty()).collect();
        let name = if name.is_empty() { String::new() } else { format!(" ({})", name.join(" ")) };
        let dates = Dates::new(part);
        for Event { kind, day, words: [summary, description], days_of_warning, received } in events(part, &dates) {
            // A notice's days may hang on either date, and the others only on the end of the fix.
            let is_rough = if received.is_some() { dates.is_approximate } else { part.loan.ends_roughly };
            let caveat = if is_rough { language.pick(APPROXIMATE) } else { "" };
            let received = received.map(|day| language.spell(day)).unwrap_or_default();
            entries.push(Entry {
                uid: format!("{}-{kind}", identifier(part, index, parties)),
                day,
                summary: format!("{}{name}", language.pick(summary)),
                description: language.pick(description).replace("{received}", &received) + caveat,
                days_of_warning,
                monthly_until: None,
            });
        }
    }
    for (index, reminder) in spec.reminders.iter().flat_map(|list| &list.0).enumerate() {
        // A recurring reminder replaces its forerunner, whose target rate is older. A single one is known by its day.
        let kind = if reminder.monthly_until.is_some() { "monthly".into() } else { compact(reminder.on) };
        entries.push(Entry::of_reminder(
            reminder,
            format!("{}-reminder{index}-{kind}", identifier(&parts[0], 0, parties)),
        ));
    }
    let mut lines: Vec<String> =
        ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Prepay//Loan dates//EN"].map(String::from).into();
    lines.extend(entries.into_iter().flat_map(|entry| entry.lines(today, spec.link.as_ref())));
    lines.push("END:VCALENDAR".into());
    Answer {
        file_name: language.pick("darlehen-termine.ics|loan-dates.ics|lening-data.ics").into(),
        media_type: "text/calendar;charset=utf-8".into(),
        text: lines.iter().map(|line| folded(line)).collect(),
        letter: None,
    }
}

fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace(';', "\\;").replace(',', "\\,")
}

/// Folds a line as iCalendar asks: into lines of at most 75 bytes, which break between characters.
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
