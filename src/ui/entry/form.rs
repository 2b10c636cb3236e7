use super::fields::{self, BY_COUNTRY, THIS_MONTH};
use super::{Entry, Field, Kind, Language, Misread};
use crate::calendar::Day;

/// The text in each field, exactly as typed.
#[derive(Clone, Debug, PartialEq)]
pub struct Form {
    pub today: Day,
    language: Language,
    /// Fields that are not here show their example.
    typed: Vec<(&'static Field, String)>,
    /// Fields that a link has filled in with what was the example when it was made.
    examples: Vec<&'static Field>,
}

impl Form {
    pub fn example(today: Day, language: Language) -> Self {
        Self { today, language, typed: Vec::new(), examples: Vec::new() }
    }

    pub fn language(&self) -> Language {
        self.language
    }

    pub fn typed(&self, field: &'static Field) -> Option<&str> {
        let field = field.home();
        self.typed.iter().find(|(known, _)| known.key == field.key).map(|(_, text)| text.as_str())
    }

    pub fn text(&self, field: &'static Field) -> String {
        if field == fields::OUTLOOK && fields::STUDY_PARAMETERS.iter().any(|field| self.has(field)) {
            return "history".into();
        }
        match (self.typed(field), field.example) {
            (Some(text), _) => text.into(),
            (None, THIS_MONTH) => self.spell(field, &Entry::Day(self.today.month().day(1))),
            (None, BY_COUNTRY) => [("de", "5"), ("nl", "10")]
                .iter()
                .find(|(country, _)| self.is(fields::COUNTRY, country))
                .map_or("0", |(_, pct)| pct)
                .into(),
            (None, "") => String::new(),
            (None, example) => self.respell(field, example),
        }
    }

    /// Whether it shows a figure of ours rather than the user's.
    pub fn is_example(&self, field: &'static Field) -> bool {
        !matches!(field.kind, Kind::Choice(_))
            && self.has(field)
            && (self.typed(field).is_none() || self.examples.contains(&field))
    }

    pub fn mark_example(&mut self, field: &'static Field) {
        self.examples.push(field);
    }

    pub fn has(&self, field: &'static Field) -> bool {
        !self.text(field).trim().is_empty()
    }

    pub fn read(&self, field: &'static Field) -> Result<Option<Entry>, Misread> {
        field.kind.read(&self.text(field))
    }

    pub fn is(&self, field: &'static Field, choice: &str) -> bool {
        self.text(field) == choice
    }

    pub fn spell(&self, field: &Field, entry: &Entry) -> String {
        field.kind.write(entry, Some(self.language))
    }

    /// The text in this form's language; unchanged where it cannot be read.
    pub fn respell(&self, field: &Field, text: &str) -> String {
        field.kind.read(text).ok().flatten().map_or_else(|| text.into(), |entry| self.spell(field, &entry))
    }

    pub fn set(&mut self, field: &'static Field, text: String) {
        self.reset(field);
        self.typed.push((field.home(), text));
    }

    /// What the user types. A balance gets its date, so that a link still means the same next year.
    pub fn enter(&mut self, field: &'static Field, text: String) {
        let balance_on = fields::BALANCE_ON.of(field.part());
        if field.plain_key() == fields::BALANCE.key && !self.has(balance_on) {
            self.set(balance_on, self.spell(balance_on, &Entry::Day(self.today)));
        }
        // An example must not contradict what the contract states in another way.
        for (stated, usual) in [(fields::FIX_ENDS, fields::FIX), (fields::EFFECTIVE_RATE, fields::RATE)] {
            if field == stated && self.is_example(usual) {
                self.set(usual, String::new());
            }
        }
        if field == fields::COUNTRY {
            self.reset(fields::ALLOWANCE);
        }
        if field == fields::OUTLOOK && text != "history" {
            fields::STUDY_PARAMETERS.iter().for_each(|field| self.reset(field));
        } else if fields::STUDY_PARAMETERS.contains(&field) {
            self.set(fields::OUTLOOK, "history".into());
        }
        self.set(field, text);
    }

    pub fn reset(&mut self, field: &'static Field) {
        self.typed.retain(|(known, _)| known.key != field.home().key);
        self.examples.retain(|known| *known != field);
    }

    pub fn restore(&mut self, field: &'static Field, from: &Self) {
        self.reset(field);
        self.typed.extend(from.typed(field).map(|text| (field.home(), text.into())));
        self.examples.extend(from.examples.iter().filter(|known| **known == field));
    }

    pub fn translate(&mut self, language: Language) {
        self.language = language;
        self.typed = self.typed.iter().map(|&(field, ref text)| (field, self.respell(field, text))).collect();
    }
}
