//! The notice under section 489(1) no. 2 BGB, always in German.

use super::{Answer, Language, Parties, dotted};
use crate::contract::Right;
use crate::question::{Reason, Refusal};
use crate::valuation::Request;

const BLANK: &str = "______________________________";

pub fn write(request: &Request, parties: &Parties, _: Language) -> Result<Answer, Refusal> {
    let Request { loan, setting, .. } = request;
    if setting.right != Some(Right::DE_489) || request.window().is_err() {
        return Err(Reason::new("no_notice", "has no notice under section 489(1) no. 2 BGB left to give").at("loan"));
    }
    // Whether a notice sent early counts is unsettled, so the letter is never dated before the first day.
    let notice = request.right().next_notice(loan, setting.as_of);
    let or_blank = |text: &str| if text.is_empty() { BLANK.into() } else { text.to_owned() };
    let lines = |address: &str| or_blank(address).split(',').map(str::trim).collect::<Vec<_>>().join("\n");
    let signers: Vec<&String> =
        [&parties.borrower].into_iter().chain(Some(&parties.second_borrower).filter(|name| !name.is_empty())).collect();
    let (give_notice, will, us) =
        if signers.len() > 1 { ("kündigen wir", "Wir werden", "uns") } else { ("kündige ich", "Ich werde", "mir") };
    let start = match loan.agreed_with_same_lender {
        Some(day) => format!(
            "Die letzte Vereinbarung über den Sollzinssatz oder die Zeit der Rückzahlung wurde am {} getroffen.",
            dotted(day)
        ),
        None => format!("Das Darlehen wurde am {} vollständig ausgezahlt.", dotted(loan.paid_out)),
    };
    let paragraphs = [
        format!(
            "{}\n{}",
            signers.iter().map(|name| or_blank(name)).collect::<Vec<_>>().join("\n"),
            lines(&parties.address)
        ),
        format!("{}\n{}", or_blank(&parties.lender), lines(&parties.lender_address)),
        dotted(notice.received),
        format!("Kündigung des Darlehens Nr. {} nach § 489 Abs. 1 Nr. 2 BGB", or_blank(&parties.loan_number)),
        "Sehr geehrte Damen und Herren,".into(),
        format!(
            "hiermit {give_notice} das oben genannte Darlehen vollständig nach § 489 Abs. 1 Nr. 2 BGB mit der gesetzlichen Frist von \
             sechs Monaten zum nächstmöglichen Termin. Geht Ihnen dieses Schreiben am {} zu, ist das der {}; bei späterem Zugang \
             verschiebt sich der Termin entsprechend.",
            dotted(notice.received),
            dotted(notice.end)
        ),
        format!("{start} Seitdem sind zehn Jahre vergangen. Eine Vorfälligkeitsentschädigung fällt daher nicht an."),
        format!(
            "Bitte bestätigen Sie {us} schriftlich den Tag des Zugangs und den Tag, an dem das Darlehen endet, und nennen Sie {us} den \
             Ablösebetrag und das Konto für die Zahlung. {will} den Betrag fristgerecht zurückzahlen."
        ),
        "Mit freundlichen Grüßen".into(),
    ];
    let signatures =
        signers.iter().map(|name| format!("\n{BLANK}\n{}", if name.is_empty() { "Unterschrift" } else { name }));
    let text = paragraphs.into_iter().chain(signatures).collect::<Vec<_>>().join("\n\n") + "\n";
    Ok(Answer { file_name: "kuendigung.txt".into(), media_type: "text/plain;charset=utf-8".into(), text })
}
