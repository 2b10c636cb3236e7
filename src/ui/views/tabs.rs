//! The ways between the views. `scripts/lib/welcome.js` writes the same markup for the time before the program arrives.

use leptos::either::Either;
use leptos::ev::MouseEvent;
use leptos::prelude::*;

use crate::ui::components::text::label;
use crate::ui::dom;
use crate::ui::message::{Key, key};
use crate::ui::navigation::{Place, go, here, places};
use crate::ui::state::state;
use crate::ui::words::t;

/// The borrower's situations, and the advisers' topics while one of those is shown.
#[component]
pub fn Tabs(chosen: Memo<Place>) -> impl IntoView {
    let topic = move |place: Place| view! { <Tab says=place.title() place is_current=move || chosen.get() == place /> };
    let topics = move || places().into_iter().filter(|place| place.is_for_advisers()).map(topic).collect_view();
    view! {
        <nav id="views" class="tabs" tabindex="-1" aria-label=move || t(key!("views"))>{move || situations(chosen)}</nav>
        <Show when=move || chosen.get().is_for_advisers()>
            <nav class="tabs topics" aria-label=move || t(key!("topics"))>{topics}</nav>
        </Show>
    }
}

/// The way to the advisers' topics at the foot of the page, unless a portal has chosen the tabs.
#[component]
pub fn AdvisersLink() -> impl IntoView {
    view! {
        <Show when=|| !has_chosen_tabs()>
            <span on:click=|_| dom::reveal("views")>
                <Tab says=key!("view.advisers") place=Place::Premium is_current=|| here().is_for_advisers() />
            </span>
        </Show>
    }
}

fn has_chosen_tabs() -> bool {
    !state().setting("views").trim().is_empty()
}

/// A link to a place. A portal's frame has no address to link to, and gets a button.
#[component]
fn Tab(says: Key, place: Place, #[prop(into)] is_current: Signal<bool>) -> impl IntoView {
    let current = move || is_current.get().to_string();
    if state().is_embedded() {
        return Either::Left(
            view! { <button type="button" aria-current=current on:click=move |_| go(place)>{label(says)}</button> },
        );
    }
    // Writing the link takes too long for every keystroke, so it is brought up to date when it is about to be used.
    let href = RwSignal::new(place.href());
    let follow = move |event: MouseEvent| {
        if !(event.ctrl_key() || event.meta_key() || event.shift_key()) {
            event.prevent_default();
            go(place);
        }
    };
    Either::Right(view! {
        <a href=href aria-current=current on:pointerenter=move |_| href.set(place.href()) on:focus=move |_| href.set(place.href()) on:click=follow>
            {label(says)}
        </a>
    })
}

/// A tab for each of the borrower's situations. The advisers' topics share one, where a portal has asked for them.
fn situations(chosen: Memo<Place>) -> impl IntoView {
    let mut tabs: Vec<Place> = Vec::new();
    let shares_tab = |one: Place, other: Place| one == other || one.is_for_advisers() && other.is_for_advisers();
    for place in places().into_iter().filter(|place| !place.is_for_advisers() || has_chosen_tabs()) {
        if !tabs.iter().any(|&tab| shares_tab(tab, place)) {
            tabs.push(place);
        }
    }
    let tab = |place: Place| {
        let (says, place) = match places().into_iter().find(|place| place.view() == "advisers") {
            _ if !place.is_for_advisers() => (place.title(), place),
            Some(first) => (key!("view.advisers"), first),
            // A portal that leaves the advisers' view out keeps the topics about contracts.
            None => (key!("view.contracts"), place),
        };
        view! { <Tab says place is_current=move || shares_tab(chosen.get(), place) /> }
    };
    tabs.into_iter().map(tab).collect_view()
}
