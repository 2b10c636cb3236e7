//! The letter that gives notice, laid out for a window envelope.

use leptos::prelude::*;

use crate::question::document;
use crate::ui::components::button::{Button, CopyButton, with_way_to};
use crate::ui::components::input::{Fields, Input};
use crate::ui::components::output::{Output, Question};
use crate::ui::components::text::SmallPrint;
use crate::ui::dom;
use crate::ui::entry::Form;
use crate::ui::entry::fields::{
    ADDRESS, BORROWER, LENDER, LENDER_ADDRESS, LENDER_NAME, LETTER_PART, LOAN_NUMBER, NEW_LENDER, NOTICE_AMOUNT,
    NOTICE_END, PAID_OUT, SECOND_BORROWER, SECURITY,
};
use crate::ui::entry::requests;
use crate::ui::message::{key, msg};
use crate::ui::query::{Query, Rank, Status};
use crate::ui::state::state;

/// The letter's fields and the letter.
#[component]
pub fn Letter(kind: document::Kind) -> impl IntoView {
    // The two letters share their fields, so only one is open at a time.
    state().close(if kind == document::Kind::Letter { "fix_end_letter" } else { "letter" });
    let query = Query::new(Rank::Detail, move |form| requests::letter(form, kind));
    let finished = move || untrack(|| query.get().filter(|_| query.status() == Status::Done));
    let print = move || {
        if finished().is_some() {
            dom::print_alone("letter-text");
        }
    };
    let part = Memo::new(move |_| query.get().and_then(|answer| answer.letter.as_ref()?.part).unwrap_or_default());
    let check_payout = move || with_way_to(PAID_OUT.of(part.get()), msg!("letter.last_payout"), key!("letter.check"));
    view! {
        <SmallPrint says=key!("letter.how") />
        <Show when=move || kind == document::Kind::Letter && !state().is(LENDER.of(part.get()), "same")>{check_payout}</Show>
        <Fields of=&[BORROWER, SECOND_BORROWER, ADDRESS, LOAN_NUMBER, LENDER_NAME, LENDER_ADDRESS, SECURITY]>
            <Show when=|| state().is(SECURITY, "assign")><Input field=NEW_LENDER /></Show>
            <Show when={|| state().form.with(|form| form.part_count() > 1)}><Input field=LETTER_PART /></Show>
            <Input field=NOTICE_AMOUNT />
            <Show when=move || kind == document::Kind::Letter><Input field=NOTICE_END /></Show>
        </Fields>
        <Question id="letter" of=*query><Output of=query show=paper /></Question>
        <div class="actions">
            <Button says=key!("letter.print") action=print />
            <CopyButton says=key!("letter.copy") text=move || finished().map(|letter| letter.text.clone()) />
        </div>
    }
}

fn paper(answer: &document::Answer) -> Option<impl IntoView + use<>> {
    let letter = answer.letter.clone()?;
    let paragraphs = |texts: Vec<String>| texts.into_iter().map(|text| view! { <p>{text}</p> }).collect_view();
    Some(view! {
        <div class="letter" id="letter-text" lang=state().form.with_untracked(Form::country).language>
            <p class="sender">{letter.sender.join("\n")}</p>
            <p class="recipient">{letter.recipient.join("\n")}</p>
            <p class="date">{letter.date}</p>
            <p class="subject">{letter.subject}</p>
            {paragraphs(letter.paragraphs)}
            <div class="signers">{paragraphs(letter.signers)}</div>
        </div>
    })
}
