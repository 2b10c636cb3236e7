//! What the user has typed: its fields, how they are read, and the link that holds them.
//! Nothing here touches the browser.

#[cfg(any(feature = "web", test, fuzzing))]
mod ask;
mod checks;
#[cfg(any(feature = "web", test, fuzzing))]
mod draft;
mod examples;
mod field;
pub mod fields;
mod form;
mod keys;
mod language;
pub mod link;
pub mod loan_link;
mod own;
mod parts;
mod portal;
mod read;
#[cfg(test)]
mod record;
#[cfg(any(feature = "web", test, fuzzing))]
pub mod requests;
pub mod settings;

#[cfg(any(feature = "web", test, fuzzing))]
pub use ask::Ask;
pub use checks::check_loan_is_shown;
pub use field::{Field, Kind, List, Place};
pub use form::Form;
pub use keys::{all_fields, field_by_key};
pub use language::Language;
pub use read::{Entry, Misread};
