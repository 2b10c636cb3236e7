//! The letter that gives notice.

use leptos::prelude::*;

use crate::question::document;
use crate::ui::entry::fields::*;
use crate::ui::entry::requests;
use crate::ui::host;
use crate::ui::input::{input, inputs};
use crate::ui::query::{Query, Rank};
use crate::ui::state::state;
use crate::ui::widgets::{aside, button, group, live, when};

pub fn letter(kind: &'static str) -> AnyView {
    let query = Query::new(Rank::Detail, move |form| requests::letter(form, kind));
    let page = |letter: document::Answer| {
        view! { <div class="letter" id="letter-text" lang="de">{letter.text}</div> }.into_any()
    };
    let print = button("letter.print", move || {
        if untrack(|| query.is_done()) {
            host::print(Some("letter-text"));
        }
    });
    let parts = vec![
        live(|| aside("letter.how", &[])),
        inputs(&[BORROWER, SECOND_BORROWER, ADDRESS, LOAN_NUMBER, LENDER_NAME, LENDER_ADDRESS]),
        when(|| state().form.with(|form| form.part_count() > 1), || input(LETTER_PART)),
        inputs(&[NOTICE_AMOUNT, SECURITY]),
        when(move || kind == "letter", || input(NOTICE_END)),
        when(|| state().is(SECURITY, "assign"), || input(NEW_LENDER)),
        query.show("letter", page),
        group("actions", vec![print]),
    ];
    group("view", parts)
}
