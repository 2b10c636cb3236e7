//! The languages that the page speaks, which are those that documents are written in.

pub use crate::question::document::Language;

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
