//! A question's answer on the page, and what stands in its way.

use leptos::prelude::*;
use serde::de::DeserializeOwned;

use crate::ui::entry::fields::{HISTORY_MONTHS, RATE_KIND};
use crate::ui::field_words::{explain, full_label};
use crate::ui::navigation::reveal;
use crate::ui::positional::button::named_button;
use crate::ui::positional::flow::{live, nothing};
use crate::ui::positional::text::{group, label, styled};
use crate::ui::positional::words::t;
use crate::ui::query::{Query, Status};
use crate::ui::state::state;

/// What can be shown of a query: its answer as some type, or the query itself.
pub trait Shown: Sized + 'static {
    fn of(query: Query) -> Option<Self>;
}

impl<T: DeserializeOwned + 'static> Shown for T {
    fn of(query: Query) -> Option<Self> {
        query.get()
    }
}

impl Shown for Query {
    fn of(query: Query) -> Option<Self> {
        Some(query)
    }
}

/// Part of an answer. It is dimmed while it no longer matches the form.
#[component]
pub fn Output<T: Shown>(of: Query, show: fn(T) -> AnyView) -> impl IntoView {
    fn dimmed(query: Query, content: AnyView) -> AnyView {
        view! { <div class="answer" inert=move || query.status().is_stale()>{content}</div> }.into_any()
    }
    dimmed(of, live(move || T::of(of).map_or_else(nothing, show)))
}

/// A question of its own within a view, with its progress and its complaints above the children.
#[component]
pub fn Question(id: &'static str, of: Query, children: Children) -> impl IntoView {
    view! { <div class="query" data-query=id data-state=move || of.status().name()>{live(move || obstacle(of))}{children()}</div> }
}

/// The progress of an answer, or why there is none.
pub fn obstacle(query: Query) -> AnyView {
    let banner = |text: String, actions| group("blocked", vec![styled("", text.into_any()), group("actions", actions)]);
    let complaints = query.shown_complaints();
    match query.status() {
        Status::Running(share) => {
            view! { <progress value=share.max(0.02) aria-label=t("computing")></progress> }.into_any()
        }
        Status::Failed => banner(t("failed"), vec![named_button(label("retry"), Box::new(move || query.retry()))]),
        Status::Blocked | Status::Refused(_) if !complaints.is_empty() => {
            let is_variable = complaints.iter().any(|(field, _)| field.plain_key() == RATE_KIND.key);
            let to_field = |&(field, _): &(&'static _, _)| {
                named_button(full_label(field).into_any(), Box::new(move || reveal(field)))
            };
            banner(
                t(if is_variable { "misread.variable" } else { "check_fields" }),
                complaints.iter().take(2).map(to_field).collect(),
            )
        }
        Status::Refused(refusal) if state().typing.get().is_none() => {
            let is_data = refusal.field().starts_with("market.history");
            let to_data = is_data.then(|| named_button(label("history.open"), Box::new(|| reveal(HISTORY_MONTHS))));
            banner(explain(&refusal), Vec::from_iter(to_data))
        }
        _ => nothing(),
    }
}
