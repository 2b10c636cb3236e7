//! The boxes that hold a view's content: cards, and disclosures that fold.

use leptos::prelude::*;

use crate::ui::components::text::label;
use crate::ui::message::Key;
use crate::ui::state::state;

/// A box with a heading.
#[component]
pub fn Card(title: Key, children: Children) -> impl IntoView {
    view! { <section class="card" data-card=title.name()><h2>{label(title)}</h2>{children()}</section> }
}

/// Content behind a summary. It stays open or closed across answers and views.
#[component]
pub fn Disclosure(
    title: Key,
    /// A name that is unique on the page. It is the title's key unless given.
    #[prop(optional)]
    id: Option<&'static str>,
    /// Builds the content only while it is open. Fields must not wait for that, or no complaint could lead to them.
    #[prop(optional)]
    lazy: bool,
    children: ChildrenFn,
) -> impl IntoView {
    let id = id.unwrap_or(title.name());
    let toggled = move |event: web_sys::Event| {
        state().set_open(id, event_target::<web_sys::Element>(&event).has_attribute("open"))
    };
    view! {
        <details data-id=id open=untrack(|| state().is_open(id)) on:toggle=toggled>
            <summary>{label(title)}</summary>
            <div class="stack"><Show when=move || !lazy || state().is_open(id)>{children()}</Show></div>
        </details>
    }
}
