//! A document, as a file and as the blocks of a letter.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Answer {
    pub file_name: String,
    pub media_type: String,
    pub text: String,
    /// The text of a letter in blocks, to be laid out.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub letter: Option<Letter>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
pub struct Letter {
    /// The index of the part that the document is for, where the loan has several.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub part: Option<usize>,
    /// The lines of the sender's address.
    pub sender: Vec<String>,
    pub recipient: Vec<String>,
    pub date: String,
    pub subject: String,
    /// The paragraphs from the salutation to the closing.
    pub paragraphs: Vec<String>,
    /// What stands under each line to sign on.
    pub signers: Vec<String>,
}
