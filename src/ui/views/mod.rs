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

/// The views that the host wants, in its order, or else all.
fn names() -> Vec<&'static str> {
    let Kind::Choice(all) = VIEW.kind else { return Vec::new() };
    let wanted = state().setting("views").replace('-', "_");
    let wanted: Vec<&str> =
        wanted.split([' ', ',']).filter_map(|name| all.iter().copied().find(|known| *known == name)).collect();
    if wanted.is_empty() { all.to_vec() } else { wanted }
}

fn current() -> &'static str {
    let names = names();
    let chosen = names.iter().find(|name| state().form.with(|form| form.typed(VIEW) == Some(name)));
    chosen.or(names.first()).unwrap_or(&VIEW.example)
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
    let tab = |name: &'static str| {
        let is_current = move || if current() == name { "true" } else { "false" };
        view! { <button type="button" aria-current=is_current on:click=move |_| open(name)>{live(move || t(&format!("view.{name}")).into_any())}</button> }.into_any()
    };
    view! { <nav class="tabs" aria-label=move || t("views")>{live(move || names().into_iter().map(tab).collect::<Vec<_>>().into_any())}</nav> }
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
