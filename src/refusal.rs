use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub const MOST_REQUEST_BYTES: usize = 1 << 20;

/// Why a request was not answered. Displays as the field and a sentence in English.
#[derive(Clone, Debug, PartialEq, thiserror::Error, Serialize, Deserialize, JsonSchema)]
#[error("{}: {}", .details.field, .details.message)]
#[serde(transparent)]
pub struct Refusal {
    // Boxed, since each `?` would otherwise add code that copies it all.
    pub(crate) details: Box<Details>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[schemars(inline)]
pub(crate) struct Details {
    pub(crate) field: String,
    pub(crate) message: String,
    /// The key under which the page finds the message in the user's language.
    pub(crate) code: String,
    /// What that message refers to: limits, months, line numbers.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) values: Vec<String>,
    /// The request's `id`, as JSON.
    #[serde(skip)]
    pub(crate) id: Option<Box<str>>,
}

/// A refusal that does not know its field yet.
#[derive(Clone, Debug, PartialEq)]
pub struct Reason {
    code: &'static str,
    message: String,
    values: Vec<String>,
}

impl Reason {
    pub fn new(code: &'static str, message: &str) -> Self {
        Self { code, message: message.into(), values: Vec::new() }
    }

    /// Fills the message's next `{}`.
    pub fn with(mut self, value: &dyn std::fmt::Display) -> Self {
        let value = value.to_string();
        self.message = self.message.replacen("{}", &value, 1);
        self.values.push(value);
        self
    }

    pub fn at(self, field: &str) -> Refusal {
        let Self { code, message, values } = self;
        Refusal { details: Box::new(Details { field: field.into(), message, code: code.into(), values, id: None }) }
    }
}

impl Refusal {
    /// The path of the field at fault, such as `loan.amount`, or `request` for the whole.
    pub fn field(&self) -> &str {
        &self.details.field
    }

    /// The refusal as the command line prints it: `{"error": {"field": ..., "message": ...}}`.
    pub fn to_json(&self) -> String {
        let id = self.details.id.as_ref().map(|id| format!(r#""id":{id},"#)).unwrap_or_default();
        format!(r#"{{{id}"error":{}}}"#, serde_json::to_string(self).unwrap_or_default())
    }

    pub(crate) fn loan_is_over() -> Self {
        Reason::new("fix_over", "is paid off, past its fix or ended by notice, so there is nothing left to value")
            .at("loan")
    }

    pub(crate) fn too_large() -> Self {
        Reason::new("too_large", "must not exceed {} bytes").with(&MOST_REQUEST_BYTES).at("request")
    }
}
