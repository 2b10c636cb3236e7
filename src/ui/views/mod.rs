//! The borrower's questions, one module each, and the way between them.

mod advisers;
mod compare;
mod my_loan;

use leptos::prelude::*;

use super::entry::fields::{self, VIEW};
use super::entry::{Field, Kind};
use super::host;
use super::query::Query;
use super::state::state;
use super::widgets::live;
use super::words::t;

fn names() -> &'static [&'static str] {
    let Kind::Choice(names) = VIEW.kind else { return &[] };
    names
}

fn current() -> &'static str {
    names().iter().copied().find(|name| state().is(VIEW, name)).unwrap_or(VIEW.example)
}

pub fn open(name: &str) {
    state().enter(VIEW, name.into());
}

/// Moves the focus to a field, going to the view that has it.
pub fn reveal(field: &'static Field) {
    if document().get_element_by_id(field.key).is_none() {
        open(if fields::CALIBRATION.contains(&field) { "advisers" } else { "my_loan" });
    }
    host::reveal(field.key);
}

pub fn tabs() -> AnyView {
    let tab = |&name: &&'static str| {
        let is_current = move || if current() == name { "true" } else { "false" };
        view! { <button type="button" aria-current=is_current on:click=move |_| open(name)>{live(move || t(&format!("view.{name}")).into_any())}</button> }.into_any()
    };
    view! { <nav class="tabs" aria-label=move || t("views")>{names().iter().map(tab).collect::<Vec<_>>()}</nav> }
        .into_any()
}

pub fn chosen(market: Query) -> AnyView {
    // A list with keys builds each view afresh instead of reworking the last one's elements.
    let current = Memo::new(|_| current());
    let build = move |name| match name {
        "advisers" => advisers::advisers(market),
        "compare" => compare::compare(market),
        _ => my_loan::my_loan(market),
    };
    view! { <For each=move || [current.get()] key=|name| *name children=build /> }.into_any()
}
