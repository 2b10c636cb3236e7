//! What the user has typed: its fields, how they are read, and the link that holds them.
//! Nothing here touches the browser.

mod ask;
mod checks;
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
pub mod portal;
mod read;
#[cfg(test)]
mod record;
pub mod requests;
pub mod settings;

pub use ask::Ask;
pub use checks::check_loan_is_shown;
pub use field::{Field, Kind, List, Place};
pub use form::Form;
pub use keys::{all_fields, field_by_key};
pub use language::Language;
pub use read::{Entry, Misread};
