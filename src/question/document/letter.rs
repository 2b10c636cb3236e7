//! The notices under section 489(1) BGB, always in German.

use super::answer::Answer;
use super::layout::{Draft, money, or_blank};
use super::request::{DocumentRequest, Language, Parties, Security, dotted};
use crate::calendar::Day;
use crate::contract::{Cents, DAYS_IN_THE_POST, Loan};
use crate::math::percent;
use crate::question::context::Context;
use crate::question::request::parts::LoansSpec;
use crate::question::request::right::RIGHT;
use crate::question::request::{path, paths};
use crate::refusal::{At, Reason, Refusal};
use crate::valuation::Request;

#[derive(Clone, Copy, PartialEq)]
pub enum Ground {
    /// The notice to the end of the fix, under No. 1.
    FixEnd,
    /// The notice after ten years, under No. 2.
    TenYears,
}

impl Ground {
    pub fn applies(self, request: &Request) -> bool {
        if request.notice_given().is_some() {
            return false;
        }
        match self {
            Self::FixEnd => {
                request.setting.country.fix_end.is_some()
                    && !request.schedule.is_paid_off()
                    && request.loan.fix_ends() > request.setting.as_of
            }
            Self::TenYears => request.right().is_section_489() && request.window().is_ok(),
        }
    }
}

/// What differs between the two notices.
struct Wording {
    dated: Day,
    /// The day on which the loan is expected to end.
    ends: Day,
    when: String,
    why: String,
}

fn after_ten_years(spec: &DocumentRequest, request: &Request) -> Result<Wording, Refusal> {
    let (loan, right) = (&request.loan, request.right());
    // Whether a notice sent early counts is unsettled, so the letter is never dated before the first day.
    let notice = right.next_notice(loan, request.setting.as_of);
    // A day that the letter names must still hold when it arrives.
    let safe_end = right.next_notice(loan, notice.received.plus_days(DAYS_IN_THE_POST)).end;
    let (key, days) = (path!(DocumentRequest: end_on), safe_end..=loan.fix_ends().max(safe_end));
    let end_on = spec.end_on.day_within(days).at(key)?;
    Ok(Wording {
        dated: notice.received,
        ends: end_on.unwrap_or(notice.end),
        when: end_on.map_or_else(
            || "zum nächstmöglichen Termin, also mit einer Frist von sechs Monaten ab Zugang dieses Schreibens".into(),
            |day| format!("mit der Frist von sechs Monaten zum {}, hilfsweise zum nächstmöglichen Termin", dotted(day)),
        ),
        why: format!("{} Seitdem sind zehn Jahre vergangen.", start(loan)),
    })
}

/// The wording for the end of the fix. It names the fix's last day only where the borrower has.
fn for_fix_end(Request { loan, setting, .. }: &Request) -> Wording {
    let day = loan
        .stated_fix_end
        .filter(|_| !loan.ends_roughly)
        .map(|day| format!(" am {}", dotted(day)))
        .unwrap_or_default();
    Wording {
        dated: setting.as_of,
        ends: loan.fix_ends(),
        when: format!(
            "mit der Frist von einem Monat zum Ablauf der Sollzinsbindung{day}, hilfsweise zum nächstmöglichen Termin"
        ),
        why: "Eine neue Vereinbarung über den Sollzinssatz ist nicht getroffen.".into(),
    }
}

/// The words for one borrower or for two.
struct Voice {
    give_notice: &'static str,
    will: &'static str,
    us: &'static str,
    our: &'static str,
}

const ONE: Voice = Voice { give_notice: "kündige ich", will: "Ich werde", us: "mir", our: "meiner" };
const TWO: Voice = Voice { give_notice: "kündigen wir", will: "Wir werden", us: "uns", our: "unserer" };

/// Writes a letter of notice. Parts may share one loan number, so the letter for one of several says which it is.
pub fn write(
    spec: &DocumentRequest,
    request: &Request,
    ground: Ground,
    index: Option<usize>,
    context: &Context,
) -> Result<Answer, Refusal> {
    let (parties, has_other_parts) = (&spec.parties, index.is_some());
    let law = format!("489 Abs. 1 Nr. {} BGB", if ground == Ground::FixEnd { 1 } else { 2 });
    if !ground.applies(request) {
        return Err(Reason::new("no_notice", "has no such notice under section 489(1) BGB left to give")
            .at(path!(LoansSpec: loan)));
    }
    let Wording { dated, ends, when, why } = if ground == Ground::FixEnd {
        context.ignore(&[path!(DocumentRequest: end_on), RIGHT]);
        for_fix_end(request)
    } else {
        after_ten_years(spec, request)?
    };
    let balance = request.whole_term.balance(request.loan.age(ends));
    let part = spec.repay.within(0.01..=balance.euros()).at(path!(DocumentRequest: repay))?.map(Cents::from_euros);
    let part = part.filter(|&part| part < balance);
    let security = match spec.security.read().at(path!(DocumentRequest: security))?.unwrap_or(Security::Open) {
        Security::Open if !parties.new_lender.is_empty() => Security::Assign,
        Security::Release => {
            context.ignore(paths!(DocumentRequest: parties.new_lender));
            Security::Release
        }
        security => security,
    };

    let voice = if parties.second_borrower.is_empty() { ONE } else { TWO };
    let Voice { give_notice, will, us, .. } = voice;
    let loan = if has_other_parts { part_in_words(&request.loan) } else { "oben genannte Darlehen".into() };
    let (subject, what) = match part {
        Some(part) if has_other_parts => {
            ("Teilkündigung", format!("für das {loan} einen Teilbetrag von {}", money(part)))
        }
        Some(part) => ("Teilkündigung", format!("einen Teilbetrag von {} des oben genannten Darlehens", money(part))),
        None if has_other_parts => ("Teilkündigung", format!("das {loan} vollständig")),
        None => ("Kündigung", format!("das {loan} vollständig")),
    };
    let is_partial = part.is_some() || has_other_parts;
    let rest = match has_other_parts {
        true => " Diese Kündigung erfasst nichts darüber hinaus, insbesondere kein anderes Teildarlehen.",
        false if is_partial => " Im Übrigen läuft das Darlehen weiter.",
        false => "",
    };
    let body = [
        format!("hiermit {give_notice} {what} nach § {law} {when}.{rest}"),
        format!("{why} Eine Vorfälligkeitsentschädigung fällt daher nicht an."),
        format!(
            "Bitte bestätigen Sie {us} schriftlich den Tag des Zugangs und den Tag, an dem die Kündigung wirksam wird, und nennen Sie \
             {us} den zu zahlenden Betrag und das Konto. {will} den Betrag fristgerecht zurückzahlen."
        ),
        ask_for_security(security, is_partial, parties, &voice),
    ];
    let subject = format!("{subject} des Darlehens Nr. {} nach § {law}", or_blank(&parties.loan_number));
    Ok(Draft { language: Language::De, file_name: "kuendigung.txt", part: index, dated, subject, body: &body }
        .lay_out(parties))
}

fn part_in_words(loan: &Loan) -> String {
    let rate = percent(loan.rate).to_string().replace('.', ",");
    if loan.is_amount_estimated {
        return format!("Teildarlehen zum Sollzins von {rate} %");
    }
    format!("Teildarlehen über ursprünglich {} zum Sollzins von {rate} %", money(loan.amount))
}

/// What the ten years run from, no more exactly than the borrower has said.
fn start(loan: &Loan) -> String {
    const MONTHS: &str = "Januar Februar März April Mai Juni Juli August September Oktober November Dezember";
    let day = loan.agreed_with_same_lender.unwrap_or(loan.paid_out);
    let month = MONTHS.split(' ').nth(day.month().number() as usize - 1).unwrap_or_default();
    let when =
        if loan.starts_roughly { format!("im {month} {}", day.month().year()) } else { format!("am {}", dotted(day)) };
    match loan.agreed_with_same_lender {
        Some(_) => format!(
            "Die letzte Vereinbarung über den Sollzinssatz oder die Zeit der Rückzahlung wurde {when} getroffen."
        ),
        None => format!("Das Darlehen wurde {when} vollständig ausgezahlt."),
    }
}

fn ask_for_security(security: Security, is_part: bool, parties: &Parties, Voice { us, our, .. }: &Voice) -> String {
    let (scope, consent) = if is_part {
        (" in Höhe des Teilbetrags", "Teillöschungsbewilligung")
    } else {
        ("", "Löschungsbewilligung")
    };
    let assign = format!("treten Sie die Grundschuld{scope} Zug um Zug gegen die Zahlung");
    match security {
        Security::Assign => format!("Bitte {assign} an {} ab.", or_blank(&parties.new_lender)),
        Security::Release => {
            format!("Bitte erteilen Sie {us} nach der Zahlung die {consent} für die Grundschuld{scope}.")
        }
        Security::Open => format!("Bitte {assign} nach {our} Weisung ab, oder erteilen Sie {us} die {consent}."),
    }
}
