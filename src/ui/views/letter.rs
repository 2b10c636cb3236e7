//! The letters to the lender, laid out for a window envelope.

use leptos::prelude::*;

use crate::question::document::{self, Kind};
use crate::ui::components::button::{Button, CopyButton, with_way_to};
use crate::ui::components::card::Disclosure;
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
use crate::ui::message::{Key, key, msg};
use crate::ui::query::{Query, Rank, Status};
use crate::ui::state::state;

const KINDS: [Kind; 4] = [Kind::Letter, Kind::FixEndLetter, Kind::CalculationLetter, Kind::AllotmentLetter];

/// The name of a letter's disclosure, and of a button that opens it.
pub fn title(kind: Kind) -> Key {
    match kind {
        Kind::FixEndLetter => key!("fix_end_letter"),
        Kind::CalculationLetter => key!("calculation_letter"),
        Kind::AllotmentLetter => key!("allotment_letter"),
        _ => key!("letter"),
    }
}

/// Opens a letter, and moves the focus to its first field.
pub fn open(kind: Kind) {
    close_others(kind);
    state().set_open(title(kind).name(), true);
    dom::reveal(BORROWER.key);
}

/// The letters share their fields, so only one is open at a time.
fn close_others(kind: Kind) {
    KINDS.into_iter().filter(|&other| other != kind).for_each(|other| state().close(title(other).name()));
}

/// A disclosure for each letter that `suits` the loan, or that a next step has opened.
#[component]
pub fn Letters(suits: impl Fn(Kind) -> bool + Copy + Send + Sync + 'static) -> impl IntoView {
    let is_shown = move |kind| state().is_open(title(kind).name()) || !state().is_example.get() && suits(kind);
    let fold = move |kind| {
        view! { <Show when=move || is_shown(kind)><Disclosure title=title(kind) lazy=true><Letter kind /></Disclosure></Show> }
    };
    view! { <Show when=move || KINDS.into_iter().any(is_shown)><div class="card folds">{KINDS.map(fold)}</div></Show> }
}

/// The letter's fields and the letter.
#[component]
fn Letter(kind: Kind) -> impl IntoView {
    close_others(kind);
    let is_notice = matches!(kind, Kind::Letter | Kind::FixEndLetter);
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
        <SmallPrint says=if is_notice { key!("letter.how") } else { key!("letter.how.enquiry") } />
        <Show when=move || kind == Kind::Letter && !state().is(LENDER.of(part.get()), "same")>{check_payout}</Show>
        <Fields of=&[BORROWER, SECOND_BORROWER, ADDRESS, LOAN_NUMBER, LENDER_NAME, LENDER_ADDRESS]>
            <Show when=move || is_notice>
                <Fields of=&[SECURITY, NEW_LENDER] />
                <Show when={|| state().form.with(|form| form.part_count() > 1)}><Input field=LETTER_PART /></Show>
                <Input field=NOTICE_AMOUNT />
                <Show when=move || kind == Kind::Letter><Input field=NOTICE_END /></Show>
            </Show>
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
