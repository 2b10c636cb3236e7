//! Letters that ask for figures and bind nobody: the cost of repaying early, and a Bauspar contract's allotment.

use super::answer::Answer;
use super::layout::{Draft, money, or_blank};
use super::request::{DocumentRequest, Language};
use crate::contract::Cents;
use crate::law::de;
use crate::question::context::Context;
use crate::question::request::parts::LoansSpec;
use crate::question::request::right::RIGHT;
use crate::question::request::{path, paths};
use crate::refusal::{At, Reason, Refusal};
use crate::valuation::Request;

const SUBJECT: &str = "Darlehen Nr. {}: Berechnung für eine vorzeitige Rückzahlung|Loan no. {}: calculation for early repayment|Leningnummer {}: berekening voor vervroegde aflossing";
const WHOLE: &str = "des oben genannten Darlehens|the above loan|de bovengenoemde lening";
const PART: &str = "von {} des oben genannten Darlehens|{} of the above loan|{} van de bovengenoemde lening";
const ON: &str = " zum {}| on {}| op {}";
const PLANNED: &str = "geplant ist die vorzeitige Rückzahlung {}. Dieses Schreiben ist noch keine Kündigung.|This concerns the planned early repayment of {}. This letter is not a notice.|Deze brief gaat over de voorgenomen vervroegde aflossing van {}. Dit is nog geen opzegging.";
const MADE: &str = "dieses Schreiben betrifft die vorzeitige Rückzahlung {}.|This concerns the early repayment of {}.|Deze brief gaat over de vervroegde aflossing van {}.";
const SUMS: &str = "Bitte teilen Sie schriftlich mit, ob die Rückzahlung zulässig ist, welcher Betrag zu zahlen ist und wie hoch eine Vorfälligkeitsentschädigung wäre{}.|Please state in writing whether the repayment is allowed, the sum to be paid, and any prepayment penalty{}.|Wilt u schriftelijk laten weten of de aflossing is toegestaan, welk bedrag moet worden betaald en hoe hoog een eventuele boeterente is{}?";
const STEPS: &str = "Bitte legen Sie die Berechnung einer Entschädigung nachvollziehbar offen: die Methode, den Stichtag, die verwendeten Zinssätze und Renditen, die berücksichtigten Sondertilgungs- und Kündigungsrechte, die ersparten Risiko- und Verwaltungskosten und alle Entgelte.|Please show how any penalty is calculated: the contract's clause, the method, the date and the rates used, the amount that may be repaid free of charge, and all fees.|Graag een navolgbare berekening van de boeterente: de methode, de peildatum, de gebruikte vergelijkingsrente, het boetevrije deel en alle kosten.";

fn ignore_what_only_a_notice_says(context: &Context) {
    context.ignore(paths!(DocumentRequest: part, security, parties.new_lender));
    context.ignore(&[RIGHT]);
}

/// Asks what repaying early costs, and how that is worked out. It is in the country's language where that is one of ours.
pub fn calculation(spec: &DocumentRequest, parts: &[Request], context: &Context) -> Result<Answer, Refusal> {
    ignore_what_only_a_notice_says(context);
    let (today, country) = (parts[0].setting.as_of, parts[0].setting.country);
    let language = match country.language {
        Some("de") => Language::De,
        Some("nl") => Language::Nl,
        _ => spec.language,
    };
    let say = |texts: &str, value: &str| language.pick(texts).replace("{}", value);
    let first_payout = parts.iter().map(|part| part.loan.paid_out).fold(today, Ord::min);
    let on = spec.end_on.day_within(first_payout..=today.plus_months(600)).at(path!(DocumentRequest: end_on))?;
    let borrowed = parts.iter().map(|part| part.loan.amount.euros()).sum();
    let sum = spec.repay.within(0.01..=borrowed).at(path!(DocumentRequest: repay))?.map(|sum| match country.currency {
        Some("EUR") if language != Language::En => money(Cents::from_euros(sum)),
        currency => format!("{sum:.2} {}", currency.unwrap_or_default()).trim_end().into(),
    });
    let repayment = sum.map_or_else(|| say(WHOLE, ""), |sum| say(PART, &sum))
        + &on.map(|day| say(ON, &language.spell(day))).unwrap_or_default();
    // Section 493(5) BGB covers the same contracts as the free repayment after the fix.
    let has_duty = country.has_statutory_notice() && parts.iter().all(|part| de::is_free_after_fix(&part.loan));
    let body = match on {
        Some(day) if day < today => vec![say(MADE, &repayment), say(STEPS, "")],
        _ => {
            vec![say(PLANNED, &repayment), say(SUMS, if has_duty { " (§ 493 Abs. 5 BGB)" } else { "" }), say(STEPS, "")]
        }
    };
    let file_name = language.pick("anfrage-berechnung.txt|calculation-request.txt|verzoek-berekening.txt");
    let subject = say(SUBJECT, or_blank(&spec.parties.loan_number));
    Ok(Draft { language, file_name, part: None, dated: today, subject, body: &body }.lay_out(&spec.parties))
}

/// Asks a Bausparkasse, in German, when it expects the allotment and what must be saved by then.
pub fn allotment(spec: &DocumentRequest, parts: &[Request], context: &Context) -> Result<Answer, Refusal> {
    ignore_what_only_a_notice_says(context);
    context.ignore(paths!(DocumentRequest: language, repay, end_on));
    let Some(Request { loan, setting, .. }) = parts.iter().find(|part| part.loan.bauspar.is_some()) else {
        return Err(Reason::new("no_bauspar", "has no Bauspar contract").at(path!(LoansSpec: loan)));
    };
    let fix_ends = loan.fix_ends().month();
    let body = [
        format!(
            "der oben genannte Bausparvertrag soll ein Vorausdarlehen ablösen, dessen Zinsbindung {:02}/{} endet.",
            fix_ends.number(),
            fix_ends.year()
        ),
        "Bitte teilen Sie schriftlich mit, wann Sie beim jetzigen Sparbeitrag mit der Zuteilung rechnen, welches \
         Mindestguthaben und welche Bewertungszahl dafür nötig sind und wo beide heute stehen."
            .into(),
        "Falls die Zuteilung später zu erwarten ist: Welcher Sparbeitrag oder welche Sonderzahlung würde rechtzeitig \
         ausreichen, und zu welchen Bedingungen liefe das Vorausdarlehen sonst weiter?"
            .into(),
    ];
    let subject = format!("Bausparvertrag Nr. {}: voraussichtliche Zuteilung", or_blank(&spec.parties.loan_number));
    let (file_name, dated) = ("anfrage-zuteilung.txt", setting.as_of);
    Ok(Draft { language: Language::De, file_name, part: None, dated, subject, body: &body }.lay_out(&spec.parties))
}
