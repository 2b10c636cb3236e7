//! JSON as a tree, and the reader that turns a tree into a type or into a refusal that names its field.

mod reader;
mod tree;

#[cfg(feature = "web")]
pub use reader::Fault;
#[cfg(feature = "form")]
pub use reader::INHERITED;
pub use reader::{flattened, keys_of, refusing};
pub use tree::{Json, is_within, name_of, to_json};
