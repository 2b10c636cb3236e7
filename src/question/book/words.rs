//! The words that banks put into cells, in German, Dutch and English.

use super::columns::{COUNTRY, FREQUENCY, REPAYMENT, VARIABLE};

type Words = &'static [(&'static str, &'static str)];

const REPAYMENTS: Words = &[
    (
        "annuity",
        "Annuity, Annuität, Annuitäten, annuitätisch, Annuïteit, Annuïteiten, annuïtair, annuïtaire, Repayment, \
        Capital and interest, Capital & interest, Principal and interest, amortising, amortizing, Volltilger, \
        Bauspardarlehen, KfW, Förder",
    ),
    ("linear", "linear, lineair, lineaire, Ratentilgung, Raten, Tilgungs, Abzahlungs, straight line"),
    (
        "interest_only",
        "Interest only, endfällig, endfälliges, Endfälligkeits, Fälligkeits, Fest, tilgungsfrei, aflossingsvrij, \
        aflossingsvrije, aflosvrij, Leven, Levens, Beleggings, Bullet",
    ),
    ("savings", "Savings, Spaar, Bankspaar, Banksparen"),
    ("bauspar", "Bauspar"),
];
/// What a type of repayment may end in, as in `Annuitätendarlehen`.
const LOAN_WORDS: [&str; 6] = ["darlehen", "kredit", "hypotheek", "lening", "mortgage", "loan"];

const COUNTRIES: Words = &[
    ("de", "D, DEU, Deutschland, Duitsland, Germany"),
    ("nl", "NLD, Niederlande, Nederland, Netherlands, The Netherlands, Holland"),
    ("fr", "FRA, Frankreich, Frankrijk, France"),
    ("be", "BEL, Belgien, België, Belgium"),
    ("es", "ESP, Spanien, Spanje, Spain"),
    ("pt", "PRT, Portugal"),
    ("at", "AUT, Österreich, Oostenrijk, Austria"),
    ("it", "ITA, Italien, Italië, Italy"),
    ("dk", "DNK, Dänemark, Denemarken, Denmark"),
    ("lu", "LUX, Luxemburg, Luxembourg"),
    ("se", "SWE, Schweden, Zweden, Sweden"),
    ("us", "USA, Vereinigte Staaten, Verenigde Staten, United States"),
];

const FREQUENCIES: Words = &[
    ("12", "M, monatlich, monatl, mtl, Monat, maandelijks, per maand, maand, monthly"),
    (
        "4",
        "Q, V, K, vj, vierteljährlich, vierteljährl, 1/4-jährlich, Quartal, quartalsweise, per kwartaal, kwartaal, quarterly",
    ),
    ("2", "H, hj, halbjährlich, halbjährl, 1/2-jährlich, halfjaarlijks, per halfjaar, half-yearly, semi-annually"),
    ("1", "jährlich, jährl, jaarlijks, per jaar, yearly, annually"),
];

const KINDS_OF_RATE: Words = &[
    ("true", "variabel, variabele rente, veränderlich, variable, floating"),
    ("false", "fest, Festzins, gebunden, vast, vaste rente, fixed"),
];

/// What a row of totals begins with.
const TOTALS: [&str; 8] = ["summe", "summen", "gesamt", "gesamtsumme", "zwischensumme", "totaal", "total", "totals"];

/// A text's words in lower case, without accents and punctuation, and with `ä`, `ae` and `a` all alike.
pub fn fold(text: &str) -> String {
    let mut folded = String::new();
    for symbol in text.chars().flat_map(char::to_lowercase) {
        match symbol {
            'ä' | 'á' | 'à' => folded.push('a'),
            'ë' | 'é' | 'è' => folded.push('e'),
            'ï' => folded.push('i'),
            'ö' => folded.push('o'),
            'ü' => folded.push('u'),
            'ß' => folded.push_str("ss"),
            '%' | '€' | '$' => folded.extend([' ', symbol, ' ']),
            '\u{300}'..='\u{36f}' => {}
            _ => folded.push(if symbol.is_alphanumeric() { symbol } else { ' ' }),
        }
    }
    folded.split_whitespace().collect::<Vec<_>>().join(" ").replace("ae", "a").replace("oe", "o").replace("ue", "u")
}

/// The same without spaces, since languages differ in what they write as one word.
pub fn compact(text: &str) -> String {
    fold(text).replace(' ', "")
}

/// What a request writes for a word in this field's column, if it is one of the usual words.
pub fn translate(field: &str, cell: &str) -> Option<&'static str> {
    let words = match field {
        REPAYMENT => REPAYMENTS,
        COUNTRY => COUNTRIES,
        FREQUENCY => FREQUENCIES,
        VARIABLE => KINDS_OF_RATE,
        _ => return None,
    };
    let cell = compact(cell);
    let stem = LOAN_WORDS.iter().find_map(|ending| cell.strip_suffix(ending)).unwrap_or(&cell);
    let lists = |(name, list): &&(&str, &str)| {
        *name == stem || list.split(',').map(compact).any(|word| word == stem || word == cell)
    };
    words.iter().find(lists).map(|(name, _)| *name)
}

pub fn flag(cell: &str) -> Option<bool> {
    match cell.to_lowercase().as_str() {
        "true" | "wahr" | "waar" | "yes" | "ja" | "y" | "j" | "1" | "x" => Some(true),
        "false" | "falsch" | "onwaar" | "no" | "nein" | "nee" | "n" | "0" => Some(false),
        _ => None,
    }
}

/// Whether a cell is empty, or says that it is.
pub fn is_blank(cell: &str) -> bool {
    ["", "-", "–", "—", "n/a", "k.a.", "n.v.t.", "nvt", "null", "00.00.0000"]
        .iter()
        .any(|blank| cell.eq_ignore_ascii_case(blank))
}

pub fn is_total(cell: &str) -> bool {
    fold(cell).split(' ').next().is_some_and(|word| TOTALS.contains(&word))
}
