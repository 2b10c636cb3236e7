//! The headings that banks give their columns, in German, Dutch and English.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use super::columns::*;
use super::words::{compact, fold};
use crate::calendar::Day;
use crate::question::request::loan::LoanSpec;
use crate::question::request::path;
use crate::spelling::{Order, read_cell_date};

/// Each field's German, Dutch and English headings. A heading with several meanings is listed under each, and under
/// [`KEEP`] if it may also hold something else. Where two columns name a loan or a customer, the earlier heading wins.
const HEADINGS: &[(&str, [&str; 3])] = &[
    (
        ID,
        [
            "Darlehensnummer, Darlehensnr, Darlehens-ID, Kreditnummer, Kreditnr, Darlehenskonto, Darlehenskontonummer, \
         Kontonummer, Kontonr, Kto-Nr, Vertragsnummer, Vertragsnr, Konto, Darlehen, Vertrag, Nr, Nummer, Lfd Nr",
            "Leningdeelnummer, Leningdeelnr, Leningnummer, Leningnr, Hypotheeknummer, Contractnummer, Rekeningnummer, \
         Dossiernummer, Leningdeel, Nr, Nummer",
            "Loan ID, Loan number, Loan no, Loan reference, Mortgage number, Account number, Account no, Account ID, \
         Contract number, Account, Reference, Loan",
        ],
    ),
    (
        CUSTOMER,
        [
            "Kundennummer, Kundennr, Kd-Nr, Kunden-ID, Personennummer, Partnernummer, Kunde, Kundenname, Darlehensnehmer, \
         Kreditnehmer, Name",
            "Klantnummer, Klantnr, Relatienummer, Cliëntnummer, Klant, Klantnaam, Relatie, Naam",
            "Customer number, Customer no, Customer ID, Client number, Client ID, Borrower ID, Customer, Customer name, \
         Client, Client name, Borrower, Borrower name, Name",
        ],
    ),
    (COUNTRY, ["Land, Ländercode, Länderkennzeichen, Staat, Objektland", "Land, Landcode", "Country code"]),
    (
        AMOUNT,
        [
            "Darlehensbetrag, Darlehenssumme, Darlehenshöhe, Nominalbetrag, Nennbetrag, Nominal, Nominalkapital, \
         Darlehensnennbetrag, Darlehensnominalbetrag, Nettodarlehensbetrag, Kreditbetrag, Kreditsumme, Ursprungsbetrag, \
         Ursprungskapital, Ursprungsdarlehen, Ursprünglicher Darlehensbetrag, Anfangsschuld, Betrag, Darlehen",
            "Hoofdsom, Oorspronkelijke hoofdsom, Oorspr hoofdsom, Leenbedrag, Leningbedrag, Hypotheekbedrag, Geleend bedrag, \
         Oorspronkelijk bedrag, Bedrag, Leningdeel",
            "Loan amount, Original amount, Original loan amount, Original balance, Original principal, Principal, \
         Principal amount, Mortgage amount, Amount borrowed, Nominal amount, Initial amount, Loan",
        ],
    ),
    (
        BALANCE,
        [
            "Restschuld, Aktuelle Restschuld, Restschuld aktuell, Restschuld heute, Saldo, Aktueller Saldo, Saldo aktuell, \
         Darlehenssaldo, Kontosaldo, Kapitalsaldo, Restkapital, Restsaldo, Restdarlehen, Restvaluta, Darlehensstand, \
         Kontostand",
            "Restschuld, Huidige restschuld, Schuldrest, Restant hoofdsom, Resterende hoofdsom, Huidige hoofdsom, \
         Actuele hoofdsom, Openstaand saldo, Openstaand bedrag, Openstaande schuld, Uitstaand saldo, Huidige schuld, Saldo",
            "Balance, Outstanding balance, Balance outstanding, Outstanding, Outstanding amount, Outstanding principal, \
         Remaining balance, Principal balance, Loan balance, Unpaid principal balance, Current principal",
        ],
    ),
    (
        BALANCE_ON,
        [
            "Stichtag, Saldodatum, Saldostichtag, Saldo per, Saldo am, Restschuld per, Restschuld am, Restschuld Stichtag, \
         Stichtag Restschuld, Stand, Stand vom, Stand per",
            "Peildatum, Saldodatum, Saldo per, Standdatum, Datum restschuld, Stand per",
            "Balance date, Balance as of, As of, As of date, Statement date, Reporting date",
        ],
    ),
    (
        RATE,
        [
            "Sollzins, Sollzinssatz, Sollzinsen, Gebundener Sollzins, Gebundener Sollzinssatz, Zinssatz, Aktueller Zinssatz, \
         Nominalzins, Nominalzinssatz, Zins nominal, Festzins, Festzinssatz, Vertragszins, Zins, Zinsen",
            "Rente, Rentepercentage, Rentetarief, Rentevoet, Nominale rente, Hypotheekrente, Contractrente, Huidige rente, \
         Debetrente",
            "Interest rate, Nominal rate, Nominal interest rate, Note rate, Mortgage rate, Loan rate, Contract rate, \
         Current rate, Current interest rate, Fixed rate, Coupon, Interest, Rate",
        ],
    ),
    (
        EFFECTIVE_RATE,
        [
            "Effektivzins, Effektivzinssatz, Effektiver Jahreszins, Eff Jahreszins, Eff Zins",
            "Effectieve rente",
            "Effective rate, Effective interest rate",
        ],
    ),
    (
        PAID_OUT,
        [
            "Vollauszahlung, Vollauszahlungsdatum, Datum Vollauszahlung, Vollvalutierung, Auszahlung, Auszahlungsdatum, \
         Auszahlungstag, Ausgezahlt, Valutierung, Valutierungsdatum, Darlehensbeginn, Vertragsbeginn, Laufzeitbeginn, \
         Beginn, Startdatum",
            "Ingangsdatum, Ingangsdatum lening, Ingangsdatum leningdeel, Datum ingang, Startdatum, Begindatum, \
         Passeerdatum, Aanvangsdatum, Verstrekkingsdatum",
            "Start date, Loan start, Loan start date, Start, Paid out, Paid out in full, Payout date, Disbursement date, \
         Drawdown date, Completion date, Origination date, Funding date",
        ],
    ),
    (
        FIX_STARTS,
        [
            "Zinsbindungsbeginn, Beginn Zinsbindung, Zinsbindung Beginn, Zinsbindung von, Zinsbindung ab, Zinsbindung seit, \
         Sollzinsbindung ab, Sollzinsbindung von, Sollzinsbindungsbeginn, Beginn Sollzinsbindung, Zinsfestschreibung ab, \
         Zinsfestschreibung von, Beginn Zinsfestschreibung, Festzins ab, Festzins von, Festzinsbeginn, ZB-Beginn, \
         Zins gültig ab, Letzte Zinsanpassung",
            "Ingangsdatum rentevaste periode, Ingangsdatum rentevastperiode, Begindatum rentevaste periode, \
         Startdatum rentevaste periode, Begin rentevaste periode, Start rentevaste periode, Ingang rentevaste periode, \
         Ingangsdatum RVP, Begindatum RVP, Startdatum RVP, Ingangsdatum rente, Rente-ingangsdatum, Rentevast vanaf, \
         Laatste renteherziening",
            "Fix start, Fix start date, Fixed from, Fixed since, Fixed rate start, Fixed rate start date, Fixed period start, \
         Start of fix, Start of fixed period, Rate start date, Last reset date, Last rate reset",
        ],
    ),
    (
        FIX_ENDS,
        [
            "Zinsbindungsende, Zinsbindung bis, Zinsbindung Ende, Ende Zinsbindung, Ablauf Zinsbindung, Zinsbindungsablauf, \
         Sollzinsbindung bis, Sollzinsbindungsende, Ende Sollzinsbindung, Zinsfestschreibung bis, Zinsfestschreibungsende, \
         Ende Zinsfestschreibung, Festzins bis, Festzinsende, Zinsfest bis, Zins fest bis, Zinsablauf, ZB-Ende, \
         Zinsbindung, Sollzinsbindung, Zinsbindungsfrist, Zinsfestschreibung",
            "Einde rentevaste periode, Einddatum rentevaste periode, Einde rentevastperiode, Einddatum rentevastperiode, \
         Rentevaste periode tot, Rentevast tot, Einde rentevast, Einddatum rentevast, Einde RVP, Einddatum RVP, \
         Renteherzieningsdatum, Renteherziening, Rentevaste periode, Rentevastperiode",
            "Fixed until, Fixed rate until, Rate fixed until, Fix end, Fix end date, End of fix, Fixed rate end, \
         Fixed rate ends, Fixed rate end date, Fixed period end, End of fixed rate, End of fixed period, \
         End of fixed rate period, Fixed rate expiry, Rate expiry, Rate reset date, Reset date, Fixed period",
        ],
    ),
    (
        FIXED_YEARS,
        [
            "Zinsbindung, Sollzinsbindung, Zinsbindungsfrist, Zinsbindungsdauer, Zinsfestschreibung",
            "Rentevaste periode, Rentevastperiode, Rentevast, Rentevastduur, RVP",
            "Fixed, Fix, Fixed for, Fixed period, Fixed rate period, Fixed term, Fixation period",
        ],
    ),
    (
        INSTALMENT,
        [
            "Rate, Monatsrate, Aktuelle Rate, Ratenhöhe, Ratenbetrag, Darlehensrate, Kreditrate, Leistungsrate, Leistung, \
         Annuität, Annuitätenrate",
            "Maandtermijn, Maandbedrag, Maandlast, Maandlasten, Bruto maandlast, Bruto maandlasten, Bruto maandbedrag, \
         Termijnbedrag, Annuïteit",
            "Payment, Current payment, Payment amount, Installment, Instalment amount, Mortgage payment, Repayment",
        ],
    ),
    (YEARLY_INSTALMENT, ["Jahresrate, Jahresleistung, Jahresannuität, Annuität", "Jaartermijn", ""]),
    (
        INITIAL,
        [
            "Tilgungssatz, Anfänglicher Tilgungssatz, Anfangstilgung, Anfängliche Tilgung, Anf Tilgung, Tilgung, Tilgungsrate",
            "Aflossingspercentage, Aflossing",
            "Initial repayment, Initial repayment rate, Repayment rate, Amortisation rate, Amortization rate, Repayment",
        ],
    ),
    (
        TERM_YEARS,
        [
            "Laufzeit, Gesamtlaufzeit, Darlehenslaufzeit, Vertragslaufzeit",
            "Looptijd, Totale looptijd, Oorspronkelijke looptijd",
            "Term, Loan term, Mortgage term, Original term, Amortisation period, Amortization period",
        ],
    ),
    (
        TERM_ENDS,
        [
            "Laufzeitende, Ende Laufzeit, Laufzeit bis, Vertragsende, Darlehensende, Endfälligkeit, Laufzeit",
            "Einddatum, Einddatum lening, Einddatum leningdeel, Einde looptijd, Einddatum looptijd, Looptijd",
            "Maturity, Maturity date, Term end",
        ],
    ),
    (
        REPAYMENT,
        [
            "Tilgungsart, Tilgungsform, Rückzahlungsart, Darlehensart, Darlehenstyp, Kreditart, Tilgung, Produkt, \
         Produktart, Produkttyp",
            "Aflosvorm, Aflossingsvorm, Aflossingswijze, Afloswijze, Hypotheekvorm, Leningvorm, Soort lening, Aflossing, \
         Leningdeel, Product, Productnaam, Productsoort, Hypotheeksoort, Soort",
            "Repayment type, Repayment method, Amortisation type, Amortization type, Loan type, Mortgage type, Repayment, Type, \
         Product, Product type",
        ],
    ),
    (
        ALLOWANCE_PCT,
        [
            "Sondertilgung, Sondertilgungsrecht, Sondertilgungsoption, Sondertilgungssatz",
            "Boetevrij, Boetevrij aflossen, Boetevrije aflossing, Vergoedingsvrij, Vergoedingsvrij aflossen",
            "Allowance, Overpayment allowance, Prepayment allowance",
        ],
    ),
    (
        ALLOWANCE,
        [
            "Sondertilgung, Sondertilgungsrecht, Sondertilgungsoption",
            "Boetevrij, Boetevrij aflossen, Boetevrije aflossing, Vergoedingsvrij, Vergoedingsvrij aflossen",
            "Allowance, Overpayment allowance, Prepayment allowance",
        ],
    ),
    (path!(LoanSpec: yearly_extra), ["Sondertilgung, Geplante Sondertilgung", "", ""]),
    (
        FREQUENCY,
        [
            "Zahlweise, Zahlungsweise, Zahlungsrhythmus, Ratenrhythmus, Ratenturnus, Zahlungsturnus, Turnus, Rhythmus, \
         Zahlungsintervall, Ratenintervall",
            "Betaalfrequentie, Betalingsfrequentie",
            "Payment frequency, Frequency",
        ],
    ),
    (
        VARIABLE,
        ["Zinsart, Zinstyp, Variabel", "Rentevorm, Rentesoort, Rentetype, Variabel", "Rate type, Interest type"],
    ),
    (path!(LoanSpec: interest_only_months), ["Tilgungsfreie Monate", "", "Interest-only months"]),
    (
        AGREED,
        [
            "Prolongation, Prolongationsdatum, Prolongation am, Prolongation vom, Prolongiert, Prolongiert am, Letzte Prolongation",
            "",
            "",
        ],
    ),
    (
        path!(LoanSpec: notice_received),
        ["Kündigungseingang, Kündigung eingegangen, Gekündigt am, Kündigung am", "", ""],
    ),
    (path!(LoanSpec: notice_for), ["Gekündigt zum, Kündigung zum, Gekündigt per", "", ""]),
    (path!(LoanSpec: subsidised), ["Förderdarlehen", "", "Subsidized"]),
    (
        KEEP,
        [
            "Zins, Zinsen, Auszahlung, Ausgezahlt, Valutierung, Tilgung, Tilgungsrate, Darlehensart, Darlehenstyp, Kreditart, \
         Stand, Festzins, Prolongation, Prolongiert, Sondertilgung, Sondertilgungsrecht, Sondertilgungsoption, Saldo per, \
         Zahlweise, Zahlungsweise, Förderdarlehen, Zinsart, Zinstyp, Produkt, Produktart, Produkttyp",
            "Aflossing, Soort lening, Boetevrij, Vergoedingsvrij, Rentevorm, Rentesoort, Rentetype, Product, \
         Productnaam, Productsoort, Hypotheeksoort, Soort",
            "Interest, Loan type, Mortgage type, Type, Fixed, Fixed rate, Rate type, Interest type, Product, Product type",
        ],
    ),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    Percent,
    Money,
    Yearly,
    Monthly,
    Years,
    Months,
}

/// The words that give a heading's unit, as [`fold`] spells them. Those without a unit say nothing.
const UNITS: [(Option<Unit>, &str); 7] = [
    (Some(Unit::Yearly), "p a,pa,pro jahr,per jaar,per year,per annum,jahrlich,jahrliche,jaarlijks,annual,yearly"),
    (
        Some(Unit::Monthly),
        "p m,pro monat,per maand,per month,mtl,monatl,monatlich,monatliche,maandelijks,maandelijkse,monthly",
    ),
    (Some(Unit::Percent), "%,pct,prozent,procent,percent,percentage"),
    (Some(Unit::Money), "€,eur,euro,euros,$,usd"),
    (Some(Unit::Years), "jahre,jahren,jahr,j,jaar,jaren,jr,years,year,yrs"),
    (Some(Unit::Months), "monate,monaten,mon,maanden,mnd,months,mths"),
    (None, "in,der,des,van,de,the"),
];

/// A text without its units, in the form under which headings are listed, and those units.
pub fn without_units(text: &str) -> (String, Vec<Unit>) {
    let (mut words, mut units) = (format!(" {} ", fold(text)), Vec::new());
    for (unit, phrases) in UNITS {
        for phrase in phrases.split(',').map(|phrase| format!(" {phrase} ")) {
            if words.contains(&phrase) {
                words = words.replace(&phrase, " ");
                units.extend(unit);
            }
        }
    }
    (words.replace(' ', ""), units)
}

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    German,
    Dutch,
    English,
}

impl Language {
    pub const ALL: [Self; 3] = [Self::German, Self::Dutch, Self::English];
}

/// What a heading can mean.
#[derive(Clone, Default)]
pub struct Meanings {
    pub columns: Vec<&'static Column>,
    /// Whether it may also head something that is no field.
    pub is_loose: bool,
    /// Its place in its field's list.
    pub rank: usize,
    pub languages: Vec<Language>,
    /// The day that the heading of a balance names.
    pub day: Option<Day>,
}

static MEANINGS: LazyLock<BTreeMap<String, Meanings>> = LazyLock::new(|| {
    let mut all = BTreeMap::<String, Meanings>::new();
    for (field, lists) in HEADINGS {
        for (language, list) in Language::ALL.into_iter().zip(lists) {
            for (rank, heading) in (1..).zip(list.split(',').filter(|heading| !heading.is_empty())) {
                let meanings = all.entry(compact(heading)).or_default();
                meanings.columns.extend(Column::named(field).filter(|column| !meanings.columns.contains(column)));
                meanings.is_loose |= *field == KEEP;
                meanings.rank = if meanings.rank == 0 { rank } else { meanings.rank };
                meanings.languages.push(language);
            }
        }
    }
    all
});

impl Meanings {
    pub fn of(heading: &str) -> Self {
        Self::of_dated_balance(heading).unwrap_or_else(|| Self::of_words(heading))
    }

    /// A heading such as `Restschuld zum 30.11.2026 (EUR)`.
    fn of_dated_balance(heading: &str) -> Option<Self> {
        let is_digit = |symbol: char| symbol.is_ascii_digit();
        let (start, end) = (heading.find(is_digit)?, heading.rfind(is_digit)? + 1);
        let mut days =
            [Order::Day, Order::Month].into_iter().filter_map(|order| read_cell_date(&heading[start..end], order));
        let day = days.next().filter(|&day| days.all(|other| other == day))?.last_day();
        let words = fold(&heading[..start]);
        let words = words.split(' ').filter(|word| !["zum", "per", "am", "op", "as", "of", "at", "on"].contains(word));
        let meanings = Self::of_words(&format!("{} {}", Vec::from_iter(words).join(" "), &heading[end..]));
        matches!(meanings.columns[..], [column] if column.field == BALANCE)
            .then_some(Self { day: Some(day), ..meanings })
    }

    fn of_words(heading: &str) -> Self {
        let own = |column| Self { columns: vec![column], ..Self::default() };
        if let Some(listed) = MEANINGS.get(&compact(heading)) {
            return listed.clone().with_units(&[]);
        }
        Column::headed(heading).map(own).unwrap_or_else(|| {
            let (name, units) = without_units(heading);
            let unlisted =
                || Column::names().into_iter().find(|field| without_units(field).0 == name).and_then(Column::named);
            MEANINGS.get(&name).cloned().or_else(|| unlisted().map(own)).unwrap_or_default().with_units(&units)
        })
    }

    /// Keeps the meanings that these units allow. A length is in years or in months.
    fn with_units(self, units: &[Unit]) -> Self {
        let variants = self.columns.iter().flat_map(|&column| {
            let other = match column.field.as_str() {
                FIXED_YEARS => Column::named(FIXED_MONTHS),
                TERM_YEARS => Column::named(TERM_MONTHS),
                INSTALMENT if units.contains(&Unit::Yearly) => Column::named(YEARLY_INSTALMENT),
                _ => None,
            };
            [column].into_iter().chain(other.filter(|other| !self.columns.contains(other)))
        });
        let columns = variants.filter(|column| units.iter().all(|unit| unit.suits(column))).collect();
        Self { columns, is_loose: self.is_loose && !units.contains(&Unit::Percent), ..self }
    }
}

impl Unit {
    pub fn suits(self, Column { field, kind, .. }: &Column) -> bool {
        match self {
            Self::Percent => field.ends_with("_pct"),
            Self::Money => *kind == Kind::Money,
            Self::Yearly => field.ends_with("_pct") || field.starts_with("yearly_") || field == ALLOWANCE,
            Self::Monthly => field == INSTALMENT,
            Self::Years => field.ends_with("_years"),
            Self::Months => field.ends_with("_months"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_listed_field_is_a_column() {
        assert!(HEADINGS.iter().all(|(field, _)| *field == KEEP || Column::named(field).is_some()));
    }

    #[test]
    fn a_heading_is_known_in_any_spelling_and_its_unit_narrows_it() {
        for (headings, wanted) in [
            (
                "Sollzins|SOLLZINS in % p.a.|Zinssatz (%)|Rente %|Annual interest rate|interest_rate|Rate in %",
                "rate_pct",
            ),
            ("Darlehensbetrag (EUR)|Nominalbetrag in €|Oorspronkelijke hoofdsom|Amount [EUR]|LoanAmount", "amount"),
            ("Ende der Zinsbindung|Zinsbindung bis|Einde rentevaste periode|Fixed-until", "fix_ends"),
            ("Rate (EUR)|mtl. Rate|Monthly payment|Annuitaet mtl.|ANNUITÄT pro Monat|Annuïteit", "instalment"),
            ("Anfängliche Tilgung|anfaengliche Tilgung|Anfa\u{308}ngliche Tilgung|Tilgung in %", "initial_pct"),
            ("Annuität p.a.|Annual payment", "yearly_instalment"),
            ("Looptijd (mnd)|Laufzeit in Monaten|term_months", "term_months"),
            ("Rate", "rate_pct instalment"),
            ("Zinsbindung", "fix_ends fixed_years fixed_months"),
            ("Zinsen (EUR)|Restlaufzeit|Restschuld bei Zinsbindungsende|Darlehensbetrag in TEUR|Monat|%|", ""),
        ] {
            for heading in headings.split('|') {
                let fields: Vec<_> = Meanings::of(heading).columns.iter().map(|column| column.field.as_str()).collect();
                assert_eq!(fields.join(" "), wanted, "{heading}");
            }
        }
    }
}
