//! What the user has typed: its fields, how they are read, and the link that holds them.
//! Nothing here touches the browser.

mod draft;
mod examples;
pub mod fields;
mod form;
pub mod link;
pub mod parts;
mod read;
#[cfg(test)]
mod record;
pub mod requests;

pub use draft::{Ask, Draft};
pub use fields::{Field, Kind};
pub use form::Form;
pub use read::{Entry, Misread};

/// The fields in their groups, with each further part of the loan as one more.
pub fn groups() -> impl Iterator<Item = &'static [&'static Field]> {
    fields::GROUPS.iter().copied().chain(parts::FURTHER_PARTS.iter().map(Vec::as_slice))
}

pub fn all_fields() -> impl Iterator<Item = &'static Field> {
    groups().flatten().copied()
}

pub fn field_by_key(key: &str) -> Option<&'static Field> {
    all_fields().find(|field| field.key == key)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Language {
    De,
    En,
    Nl,
}

impl Language {
    pub const ALL: [Self; 3] = [Self::De, Self::En, Self::Nl];

    pub fn code(self) -> &'static str {
        match self {
            Self::De => "de",
            Self::En => "en",
            Self::Nl => "nl",
        }
    }

    pub fn from_code(code: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|language| language.code() == code)
    }
}
