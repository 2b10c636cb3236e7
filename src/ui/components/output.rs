//! A question's answer on the page.

use leptos::prelude::*;

use crate::question;
use crate::ui::components::obstacle::Obstacle;
use crate::ui::query::{AnyQuery, Query};

/// What `show` makes of a query's newest answer.
#[component]
pub fn Output<Q: question::Question, V: IntoView + 'static>(of: Query<Q>, show: fn(&Q::Answer) -> V) -> impl IntoView {
    view! { <Dimmed by=*of>{move || of.get().map(|answer| show(&answer))}</Dimmed> }
}

/// Children that are dimmed while a query's answer no longer matches the form.
#[component]
pub fn Dimmed(by: AnyQuery, children: Children) -> impl IntoView {
    view! { <div class="answer" inert=move || by.status().is_stale()>{children()}</div> }
}

/// A question of its own within a view, with its progress and its complaints above the children.
#[component]
pub fn Question(id: &'static str, of: AnyQuery, children: Children) -> impl IntoView {
    let obstacle = move || Obstacle::of(of).map(|obstacle| obstacle.view(of));
    view! { <div class="query" data-query=id data-state=move || of.status().name()>{obstacle}{children()}</div> }
}
