//! The letter that gives notice, laid out for a window envelope.

use leptos::prelude::*;

use crate::question::document;
use crate::ui::components::input::{Fields, Input};
use crate::ui::entry::fields::{
    ADDRESS, BORROWER, LENDER, LENDER_ADDRESS, LENDER_NAME, LETTER_PART, LOAN_NUMBER, NEW_LENDER, NOTICE_AMOUNT,
    NOTICE_END, PAID_OUT, SECOND_BORROWER, SECURITY,
};
use crate::ui::entry::requests;
use crate::ui::host;
use crate::ui::positional::button::{Button, CopyButton, with_way_to};
use crate::ui::positional::flow::{When, live, nothing};
use crate::ui::positional::output::{Output, Question};
use crate::ui::positional::text::{SmallPrint, group, label, styled};
use crate::ui::query::{Query, Rank, Status};
use crate::ui::state::state;

/// The letter's fields and the letter. `kind` is as the `document` question names it.
#[component]
pub fn Letter(kind: &'static str) -> impl IntoView {
    // The two letters share their fields, so only one is open at a time.
    state().close(if kind == "letter" { "fix_end_letter" } else { "letter" });
    let query = Query::new(Rank::Detail, move |form| requests::letter(form, kind));
    let finished = move || untrack(|| query.get::<document::Answer>().filter(|_| query.status() == Status::Done));
    let print = move || {
        if finished().is_some() {
            host::print(Some("letter-text"));
        }
    };
    let part = Memo::new(move |_| query.number("letter.part").unwrap_or_default() as usize);
    let check_payout = move || with_way_to(PAID_OUT.of(part.get()), label("letter.last_payout"), "letter.check");
    view! {
        <SmallPrint says="letter.how" />
        <When holds=move || kind == "letter" && !state().is(LENDER.of(part.get()), "same")>{live(check_payout)}</When>
        <Fields of=&[BORROWER, SECOND_BORROWER, ADDRESS, LOAN_NUMBER, LENDER_NAME, LENDER_ADDRESS, SECURITY]>
            <When holds=|| state().is(SECURITY, "assign")><Input field=NEW_LENDER /></When>
            <When holds={|| state().form.with(|form| form.part_count() > 1)}><Input field=LETTER_PART /></When>
            <Input field=NOTICE_AMOUNT />
            <When holds=move || kind == "letter"><Input field=NOTICE_END /></When>
        </Fields>
        <Question id="letter" of=query><Output of=query show=paper /></Question>
        <div class="actions">
            <Button says="letter.print" action=print />
            <CopyButton says="letter.copy" text=Box::new(move || finished().map(|letter| letter.text)) />
        </div>
    }
}

fn paper(answer: document::Answer) -> AnyView {
    let Some(letter) = answer.letter else { return nothing() };
    let block = |class, text: String| styled(class, text.into_any());
    let mut blocks = vec![
        block("sender", letter.sender.join("\n")),
        block("recipient", letter.recipient.join("\n")),
        block("date", letter.date),
        block("subject", letter.subject),
    ];
    blocks.extend(letter.paragraphs.into_iter().map(|text| block("", text)));
    blocks.push(group("signers", letter.signers.into_iter().map(|name| block("", name)).collect()));
    view! { <div class="letter" id="letter-text" lang="de">{blocks}</div> }.into_any()
}
