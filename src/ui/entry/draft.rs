use super::field::{Need, When};
use super::fields::OFFER_DETAILS;
use super::{Entry, Field, Form, Kind, Misread};
use crate::json::{Json, to_json};
use crate::ui::message::{Key, key};

/// A request being put together from the form.
pub struct Draft<'a> {
    pub form: &'a Form,
    json: Json,
    ask: Ask,
}

/// A request, or what stands in its way.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ask {
    pub question: &'static str,
    pub request: Option<String>,
    pub misreads: Vec<(&'static Field, Misread)>,
    sources: Vec<(String, &'static Field)>,
}

impl Ask {
    /// The fields that went into it.
    pub fn fields(&self) -> impl Iterator<Item = &'static Field> {
        self.sources.iter().map(|&(_, field)| field)
    }

    /// The field that a refusal's path points to.
    pub fn source(&self, path: &str) -> Option<&'static Field> {
        let covers =
            |known: &str| path.strip_prefix(known).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        self.sources
            .iter()
            .filter(|(known, _)| covers(known))
            .max_by_key(|(known, _)| known.len())
            .map(|&(_, field)| field)
    }
}

impl<'a> Draft<'a> {
    pub fn new(question: &'static str, form: &'a Form) -> Self {
        let mut draft = Self { form, json: Json::Null, ask: Ask { question, ..Ask::default() } };
        draft.put("question", question.into());
        draft.put("version", 3.into());
        draft.put("as_of", form.today.to_string().into());
        draft
    }

    /// `path` is dotted; a number in it indexes a list.
    pub fn put(&mut self, path: &str, value: Json) {
        *self.json.place(path) = value;
    }

    /// Has a refusal of `path` shown at `field`.
    pub fn blame(&mut self, path: &str, field: &'static Field) {
        self.ask.sources.push((path.into(), field));
    }

    /// Returns whether the field holds anything.
    pub fn optional(&mut self, path: &str, field: &'static Field) -> bool {
        self.blame(path, field);
        match self.form.read(field) {
            Ok(None) => return false,
            Ok(Some(Entry::Number(number))) => self.put(path, number.into()),
            Ok(Some(Entry::Day(day))) => self.put(path, day.to_string().into()),
            Ok(Some(Entry::Month(month))) => self.put(path, month.to_string().into()),
            Ok(Some(Entry::Text(text))) => self.put(path, text.into()),
            Ok(Some(Entry::Numbers(numbers))) => {
                let width = if let Kind::Rows(width) = field.kind { width } else { 1 };
                let list = |row: &[f64]| Json::List(row.iter().map(|&number| number.into()).collect());
                self.put(
                    path,
                    if width == 1 { list(&numbers) } else { Json::List(numbers.chunks(width).map(list).collect()) },
                );
            }
            Err(misread) => self.ask.misreads.push((field, misread)),
        }
        true
    }

    pub fn optionals(&mut self, fields: &[(&str, &'static Field)]) {
        for (path, field) in fields {
            self.optional(path, field);
        }
    }

    pub fn required(&mut self, path: &str, field: &'static Field) {
        if !self.optional(path, field) {
            self.complain(field, key!("misread.empty"));
        }
    }

    /// Puts a field as the table describes it, if the form asks for it.
    pub fn field(&mut self, path: &str, field: &'static Field) {
        if let Some(When::Is(other, _)) = field.when.filter(|_| !field.is_among(OFFER_DETAILS))
            && self.form.asks(other.of(field.part))
        {
            self.choice(other.of(field.part));
        }
        if !self.form.asks(field) {
            return;
        }
        if field.is_tacit || field.true_option.is_some() {
            let option = self.choice(field);
            if field.is_tacit && option == field.example {
                return;
            } else if let Some(yes) = field.true_option {
                return self.put(path, (option == yes).into());
            } else if let Some(number) = crate::spelling::read_number(&option, '.') {
                return self.put(path, number.into());
            }
        }
        match field.need {
            Need::Unless(other) if !self.form.has(other.of(field.part)) => self.required(path, field),
            Need::Required => self.required(path, field),
            _ => _ = self.optional(path, field),
        }
    }

    pub fn complain(&mut self, field: &'static Field, key: Key) {
        self.ask.misreads.push((field, Misread::Invalid(key)));
    }

    /// A field in percentage points whose place takes basis points.
    pub fn basis_points(&mut self, path: &str, field: &'static Field) {
        if let (true, Ok(Some(Entry::Number(points)))) = (self.optional(path, field), self.form.read(field)) {
            self.put(path, crate::math::round(100.0 * points, 6).into());
        }
    }

    /// A field of rows whose place takes a list of objects with these keys.
    pub fn records(&mut self, path: &str, field: &'static Field, keys: &[&str]) -> bool {
        let is_given = self.optional(path, field);
        if let Ok(Some(Entry::Numbers(numbers))) = self.form.read(field) {
            let record = |row: &[f64]| {
                Json::Object(keys.iter().zip(row).map(|(&key, &number)| (key.into(), number.into())).collect())
            };
            self.put(path, Json::List(numbers.chunks(keys.len()).map(record).collect()));
        }
        is_given
    }

    /// The option chosen in a field that steers the request rather than entering it.
    pub fn choice(&mut self, field: &'static Field) -> String {
        self.blame("", field);
        match self.form.read(field) {
            Ok(Some(Entry::Text(text))) => text,
            _ => {
                self.complain(field, key!("misread.choice"));
                String::new()
            }
        }
    }

    pub fn finish(self) -> Ask {
        Ask { request: self.ask.misreads.is_empty().then(|| to_json(&self.json)), ..self.ask }
    }
}
