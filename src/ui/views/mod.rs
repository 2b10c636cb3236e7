//! The borrower's questions, one module each, and the way between them.

mod advisers;
mod compare;
mod my_loan;
mod repay;

use std::sync::Arc;

use leptos::prelude::*;

use super::entry::fields::{self, ADVISER_TOPIC, REPAY_TOPIC, VIEW};
use super::entry::{Field, Kind};
use super::host;
use super::query::Query;
use super::state::state;
use super::widgets::{group, live};
use super::words::t;

/// A choice's options; of the views, those that the host wants, in its order.
fn options(field: &Field) -> Vec<&'static str> {
    let Kind::Choice(all) = field.kind else { return Vec::new() };
    let wanted = if field == VIEW { state().setting("views").replace('-', "_") } else { String::new() };
    let wanted: Vec<&str> =
        wanted.split([' ', ',']).filter_map(|name| all.iter().copied().find(|known| *known == name)).collect();
    if wanted.is_empty() { all.to_vec() } else { wanted }
}

fn current(field: &'static Field) -> &'static str {
    let names = options(field);
    let chosen = names.iter().find(|name| state().form.with(|form| form.typed(field) == Some(name)));
    chosen.or(names.first()).unwrap_or(&field.example)
}

/// Moves the focus to a field, going to a view that has it.
pub fn reveal(field: &'static Field) {
    if document().get_element_by_id(field.key).is_none() {
        let way: &[(&'static Field, &str)] = if fields::CALIBRATION.contains(&field) {
            &[(VIEW, "advisers"), (ADVISER_TOPIC, "history")]
        } else if fields::SPARE_MONEY.contains(&field) {
            &[(VIEW, "repay"), (REPAY_TOPIC, "allowance")]
        } else {
            &[(VIEW, "my_loan")]
        };
        state().edit(|form| way.iter().for_each(|&(choice, option)| form.set(choice, option.into())));
    }
    host::reveal(field.key);
}

fn tabs(field: &'static Field, class: &'static str) -> AnyView {
    let tab = move |name: &'static str| {
        let is_current = move || if current(field) == name { "true" } else { "false" };
        let text = live(move || t(&format!("{}.{name}", field.key)).into_any());
        view! { <button type="button" aria-current=is_current on:click=move |_| state().enter(field, name.into())>{text}</button> }.into_any()
    };
    let buttons = live(move || options(field).into_iter().map(tab).collect::<Vec<_>>().into_any());
    view! { <nav class=class aria-label=move || t(if field == VIEW { "views" } else { "topics" })>{buttons}</nav> }
        .into_any()
}

type Builder = Box<dyn Fn(&'static str) -> AnyView + Send + Sync>;

fn switch(field: &'static Field, class: &'static str, build: Builder) -> AnyView {
    // A list with keys builds each view afresh instead of reworking the last one's elements.
    let (current, build) = (Memo::new(move |_| current(field)), Arc::new(build));
    let chosen = view! { <For each=move || [current.get()] key=|name| *name children=move |name| build(name) /> };
    group("view", vec![tabs(field, class), chosen.into_any()])
}

/// The parts of one view.
fn topics(field: &'static Field, build: Builder) -> AnyView {
    switch(field, "tabs topics", build)
}

pub fn views(market: Query) -> AnyView {
    switch(
        VIEW,
        "tabs",
        Box::new(move |name| match name {
            "compare" => compare::compare(),
            "repay" => repay::repay(),
            "advisers" => advisers::advisers(market),
            _ => my_loan::my_loan(market),
        }),
    )
}
