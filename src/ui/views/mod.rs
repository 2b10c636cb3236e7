//! The borrower's questions, one module each, and the tabs that lead to them.

mod advisers;
mod compare;
mod decision;
mod handout;
mod leave;
mod loan_form;
mod my_loan;
mod notice;
mod saved;
mod sheet;
mod spare;
mod verdict;

use leptos::prelude::*;

use crate::ui::components::flow::{When, keyed, live};
use crate::ui::navigation::{Place, go, here, places};
use crate::ui::words::t;

fn tab(name: AnyView, is_current: Memo<bool>, place: &'static str) -> AnyView {
    let is_current = move || if is_current.get() { "true" } else { "false" };
    view! { <button type="button" aria-current=is_current on:click=move |_| go(place)>{name}</button> }.into_any()
}

fn questions() -> AnyView {
    let (all, mut tabs) = (places(), Vec::new());
    for place in &all {
        if !tabs.contains(&place.tab) {
            tabs.push(place.tab);
        }
    }
    let button = |name: &'static str| {
        let under = || all.iter().filter(|place| place.tab == name);
        let first = under().find(|place| place.view == name).or_else(|| under().next())?;
        // A portal that leaves the advisers' view out keeps the topics about contracts.
        let says = if name == "advisers" && first.view != name { "contracts" } else { name };
        Some(tab(
            live(move || t(&format!("view.{says}")).into_any()),
            Memo::new(move |_| here().tab == name),
            first.name,
        ))
    };
    tabs.into_iter().filter_map(button).collect::<Vec<_>>().into_any()
}

fn topics() -> AnyView {
    let button = |Place { name, .. }| {
        tab(live(move || t(&format!("topic.{name}")).into_any()), Memo::new(move |_| here().name == name), name)
    };
    places().into_iter().filter(|place| place.tab == "advisers").map(button).collect::<Vec<_>>().into_any()
}

/// The tabs, then the children, then the chosen view.
#[component]
pub fn Views(children: Children) -> impl IntoView {
    let chosen = keyed(Memo::new(|_| here().name), |name| match name {
        "compare" => compare::compare(),
        "leave" => leave::leave(),
        "spare" => spare::spare(),
        "my_loan" => my_loan::my_loan(),
        topic => advisers::topic(topic),
    });
    view! {
        <nav id="views" class="tabs" tabindex="-1" aria-label=move || t("views")>{live(questions)}</nav>
        <When holds=|| here().tab == "advisers"><nav class="tabs topics" aria-label=move || t("topics")>{live(topics)}</nav></When>
        {children()}
        {chosen}
    }
}
