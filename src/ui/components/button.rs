//! Buttons that act, choose a file or copy a text.

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::ui::components::text::{label, rich, styled};
use crate::ui::dom::{self, ChosenFile};
use crate::ui::entry::Field;
use crate::ui::message::{Key, Message, key};
use crate::ui::navigation::reveal;
use crate::ui::words::t;

#[component]
pub fn Button(says: Key, action: impl Fn() + 'static) -> impl IntoView {
    named_button(label(says), action)
}

/// A button whose name is not a message of its own, such as a field's label.
pub fn named_button(name: impl IntoView, action: impl Fn() + 'static) -> impl IntoView {
    view! { <button type="button" on:click=move |_| action()>{name}</button> }
}

/// A button that looks like a link, after a sentence in small print.
pub fn with_action(words: Message, link: Key, action: impl Fn() + 'static) -> AnyView {
    styled("aside inline-action", (rich(words), " ", named_button(label(link), action)))
}

/// Small print that ends in a link to the field it speaks of.
pub fn with_way_to(field: &'static Field, words: Message, link: Key) -> AnyView {
    with_action(words, link, move || reveal(field))
}

/// A button that opens the file chooser.
#[component]
pub fn FileButton(
    says: Key,
    #[prop(optional)] multiple: bool,
    /// The kinds of file that the chooser offers. It offers all unless this is given.
    #[prop(optional)]
    accept: Option<&'static str>,
    /// Gets the chosen files, of which there is at least one.
    take: impl Fn(Vec<ChosenFile>) + Copy + 'static,
) -> impl IntoView {
    let chosen = move |event: web_sys::Event| {
        let reading = dom::read_files(event_target(&event));
        spawn_local(async move {
            let files = reading.await;
            if !files.is_empty() {
                take(files);
            }
        });
    };
    view! { <label class="button"><input type="file" class="unseen" multiple=multiple accept=accept on:change=chosen />{label(says)}</label> }
}

/// A button that puts text on the clipboard, and says whether that worked.
#[component]
pub fn CopyButton(says: Key, text: impl Fn() -> Option<String> + 'static) -> impl IntoView {
    let outcome = RwSignal::new(None);
    let copy = move || {
        let Some(text) = text() else { return };
        spawn_local(async move {
            outcome.try_set(Some(if dom::copy(text).await { key!("copied") } else { key!("not_copied") }));
            set_timeout(move || _ = outcome.try_set(None), std::time::Duration::from_secs(6));
            dom::announce();
        });
    };
    view! {
        <Button says action=copy />
        {move || outcome.get().map(|key| styled("aside outcome", t(key)))}
    }
}
