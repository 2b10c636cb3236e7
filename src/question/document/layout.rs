//! What all letters share: the addresses, the greetings and the lines to sign on.

use super::answer::{Answer, Letter};
use super::request::{Language, Parties};
use crate::calendar::Day;
use crate::contract::Cents;
use crate::spelling::group_thousands;

const BLANK: &str = "______________________________";

/// The text, or a line to write it on by hand.
pub fn or_blank(text: &str) -> &str {
    if text.is_empty() { BLANK } else { text }
}

/// A sum in euros, as German and Dutch write it.
pub fn money(Cents(cents): Cents) -> String {
    format!("{},{:02} EUR", group_thousands(&(cents / 100).to_string(), "."), cents % 100)
}

/// What a letter says.
pub struct Draft<'a> {
    pub language: Language,
    pub file_name: &'a str,
    /// The index of the part that it is about, where it is about one of several.
    pub part: Option<usize>,
    pub dated: Day,
    pub subject: String,
    pub body: &'a [String],
}

impl Draft<'_> {
    /// The letter in blocks, and as plain text with an empty line between them.
    pub fn lay_out(self, parties: &Parties) -> Answer {
        let Self { language, file_name, part, dated, subject, body } = self;
        let lines = |address: &str| or_blank(address).split(',').map(|line| line.trim().to_owned()).collect::<Vec<_>>();
        let second = Some(&*parties.second_borrower).filter(|name| !name.is_empty());
        let names = || [&*parties.borrower].into_iter().chain(second);
        let salutation = language.pick("Sehr geehrte Damen und Herren,|Dear Sir or Madam,|Geachte heer, mevrouw,");
        let closing = language.pick("Mit freundlichen Grüßen|Yours faithfully,|Met vriendelijke groet,");
        let unnamed = language.pick("Unterschrift|Signature|Handtekening");
        let letter = Letter {
            part,
            sender: names().map(|name| or_blank(name).into()).chain(lines(&parties.address)).collect(),
            recipient: [or_blank(&parties.lender).into()].into_iter().chain(lines(&parties.lender_address)).collect(),
            date: language.spell(dated),
            subject,
            paragraphs: [&[salutation.into()], body, &[closing.into()]].concat(),
            signers: names().map(|name| if name.is_empty() { unnamed } else { name }.into()).collect(),
        };
        let head = [letter.sender.join("\n"), letter.recipient.join("\n"), letter.date.clone(), letter.subject.clone()];
        let signatures = letter.signers.iter().map(|name| format!("\n{BLANK}\n{name}"));
        let blocks: Vec<_> = head.into_iter().chain(letter.paragraphs.clone()).chain(signatures).collect();
        Answer {
            file_name: file_name.into(),
            media_type: "text/plain;charset=utf-8".into(),
            text: blocks.join("\n\n") + "\n",
            letter: Some(letter),
        }
    }
}
