use serde_json::Value;

use super::{Entry, Field, Form, Misread};

/// A request being put together from the form.
pub struct Draft<'a> {
    pub form: &'a Form,
    json: Value,
    ask: Ask,
}

/// A request, or what stands in its way.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Ask {
    pub request: Option<String>,
    pub misreads: Vec<(&'static Field, Misread)>,
    sources: Vec<(String, &'static Field)>,
}

impl Ask {
    /// The field that a refusal's path points to.
    pub fn source(&self, path: &str) -> Option<&'static Field> {
        self.sources.iter().find(|(known, _)| known == path).map(|&(_, field)| field)
    }
}

impl<'a> Draft<'a> {
    pub fn new(question: &str, form: &'a Form) -> Self {
        let mut draft = Self { form, json: Value::Null, ask: Ask::default() };
        draft.put("question", question.into());
        draft.put("as_of", form.today.to_string().into());
        draft
    }

    /// `path` is dotted; a number in it indexes a list.
    pub fn put(&mut self, path: &str, value: Value) {
        let place = path.split('.').fold(&mut self.json, |place, key| match key.parse::<usize>() {
            Ok(index) => {
                let mut items = if let Value::Array(items) = place.take() { items } else { Vec::new() };
                items.resize(items.len().max(index + 1), Value::Null);
                *place = Value::Array(items);
                &mut place[index]
            }
            Err(_) => &mut place[key],
        });
        *place = value;
    }

    /// Returns whether the field holds anything.
    pub fn optional(&mut self, path: &str, field: &'static Field) -> bool {
        self.ask.sources.push((path.into(), field));
        match self.form.read(field) {
            Ok(None) => return false,
            Ok(Some(Entry::Number(number))) => self.put(path, number.into()),
            Ok(Some(Entry::Day(day))) => self.put(path, day.to_string().into()),
            Ok(Some(Entry::Text(text))) => self.put(path, text.into()),
            Err(misread) => self.ask.misreads.push((field, misread)),
        }
        true
    }

    pub fn required(&mut self, path: &str, field: &'static Field) {
        if !self.optional(path, field) {
            self.ask.misreads.push((field, Misread::Invalid("misread.empty")));
        }
    }

    /// The option chosen in a field that steers the request rather than entering it.
    pub fn choice(&mut self, field: &'static Field) -> String {
        match self.form.read(field) {
            Ok(Some(Entry::Text(text))) => text,
            _ => {
                self.ask.misreads.push((field, Misread::Invalid("misread.choice")));
                String::new()
            }
        }
    }

    pub fn finish(self) -> Ask {
        Ask { request: self.ask.misreads.is_empty().then(|| self.json.to_string()), ..self.ask }
    }
}
