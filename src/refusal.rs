//! Why a request is not answered.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub const MOST_REQUEST_BYTES: usize = 1 << 20;

/// Why a request was not answered. Displays as the field and a sentence in English.
#[derive(Clone, Debug, PartialEq, thiserror::Error, Serialize, Deserialize, JsonSchema)]
#[error("{}: {}", .details.field, .details.message)]
#[serde(transparent)]
pub struct Refusal {
    // The box keeps every `Result` small.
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
    #[serde(skip)]
    pub(crate) id: Option<Id>,
}

/// What a caller tells its requests apart by. It comes back with the answer or the refusal.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[serde(untagged)]
pub(crate) enum Id {
    Text(String),
    Number(serde_json::Number),
}

/// The reply to a request that was not answered.
#[derive(Serialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Refused<'a> {
    /// The request's line, where a file holds one request a line.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(with = "u64")]
    line: Option<u64>,
    /// The `id` of the request.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schemars(with = "Id")]
    id: Option<&'a Id>,
    error: &'a Refusal,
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

    pub fn missing() -> Self {
        Self::new("missing", "is required")
    }

    /// The field holds another kind of thing than `expected`.
    pub fn shape(expected: &dyn std::fmt::Display) -> Self {
        Self::new("shape", "must be {}").with(expected)
    }

    /// The field holds none of these choices.
    pub fn one_of(names: &[&str]) -> Self {
        Self::shape(&format_args!("one of {}", names.join(", ")))
    }

    pub fn unknown(known: &[&str]) -> Self {
        Self::new("unknown", "is not known here; the fields are {}").with(&known.join(", "))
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
        self.to_json_on(None)
    }

    /// The refusal as the command line prints it, with the request's line where a file holds several.
    pub(crate) fn to_json_on(&self, line: Option<u64>) -> String {
        serde_json::to_string(&Refused { line, id: self.details.id.as_ref(), error: self }).unwrap_or_default()
    }

    /// Puts the key of the object that holds the field in front of the field's path.
    pub(crate) fn under(mut self, key: &str) -> Self {
        let field = &mut self.details.field;
        *field = if field.is_empty() { key.into() } else { format!("{key}.{field}") };
        self
    }

    pub(crate) fn loan_is_over() -> Self {
        Reason::new("fix_over", "is paid off, past its fix or ended by notice, so there is nothing left to value")
            .at("loan")
    }

    pub(crate) fn too_large() -> Self {
        Reason::new("too_large", "must not exceed {} bytes").with(&MOST_REQUEST_BYTES).at("request")
    }
}

/// Names the field of a failure. A path grows outwards, by one call for each object around the field.
pub trait At<T> {
    fn at(self, key: &str) -> Result<T, Refusal>;
}

impl<T> At<T> for Result<T, Reason> {
    fn at(self, key: &str) -> Result<T, Refusal> {
        self.map_err(|reason| reason.at(key))
    }
}

impl<T> At<T> for Result<T, Refusal> {
    fn at(self, key: &str) -> Self {
        self.map_err(|refusal| refusal.under(key))
    }
}
