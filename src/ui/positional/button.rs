//! Buttons.

use std::rc::Rc;

use js_sys::{Array, Uint8Array};
use leptos::prelude::*;
use wasm_bindgen::closure::Closure;

use crate::ui::host;
use crate::ui::navigation::reveal;
use crate::ui::positional::flow::{live, nothing};
use crate::ui::positional::text::{label, rich, styled};

/// Any closure that a click may run.
pub struct Click(Box<dyn Fn()>);

impl<F: Fn() + 'static> From<F> for Click {
    fn from(action: F) -> Self {
        Self(Box::new(action))
    }
}

/// A button named by a sentence's key.
#[component]
pub fn Button(says: &'static str, #[prop(into)] action: Click) -> impl IntoView {
    named_button(label(says), action.0)
}

pub fn named_button(name: AnyView, action: Box<dyn Fn()>) -> AnyView {
    view! { <button type="button" on:click=move |_| action()>{name}</button> }.into_any()
}

/// Small print that ends in a link to the field it speaks of.
pub fn with_way_to(field: &'static crate::ui::entry::Field, words: AnyView, says: &'static str) -> AnyView {
    styled("aside inline-action", vec![words, named_button(label(says), Box::new(move || reveal(field)))].into_any())
}

/// A button that opens the file chooser.
#[component]
pub fn FileButton(
    says: &'static str,
    #[prop(optional)] multiple: bool,
    /// Gets each chosen file's bytes.
    take: Rc<dyn Fn(Vec<Vec<u8>>)>,
) -> impl IntoView {
    let chosen = move |event: web_sys::Event| {
        let take = take.clone();
        let done = move |files: Array| take(files.iter().map(|file| Uint8Array::from(file).to_vec()).collect());
        host::read_files(&event.target().into(), Closure::once_into_js(done));
    };
    view! { <label class="button"><input type="file" class="unseen" multiple=multiple on:change=chosen />{label(says)}</label> }
}

/// A button that puts text on the clipboard, and says whether that worked.
#[component]
pub fn CopyButton(says: &'static str, text: Box<dyn Fn() -> Option<String>>) -> impl IntoView {
    let outcome = RwSignal::new(None);
    let copy = move || {
        let done = move |worked: bool| {
            outcome.try_set(Some(if worked { "copied" } else { "not_copied" }));
            set_timeout(move || _ = outcome.try_set(None), std::time::Duration::from_secs(6));
            host::announce();
        };
        if let Some(text) = text() {
            host::copy(&text, Closure::once_into_js(done));
        }
    };
    view! {
        <Button says action=copy />
        {live(move || outcome.get().map_or_else(nothing, |key| styled("aside outcome", rich(key, &[]))))}
    }
}
