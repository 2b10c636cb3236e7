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

pub fn letter() -> AnyView {
    let query = Query::new(Rank::Detail, requests::letter);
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
        inputs(LETTER),
        when(|| state().is(SECURITY, "assign"), || input(NEW_LENDER)),
        query.show("letter", page),
        group("actions", vec![print]),
    ];
    group("view", parts)
}
