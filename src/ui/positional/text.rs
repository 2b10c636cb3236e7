//! Sentences, each found by its key and filled with values.

use leptos::prelude::*;

use crate::ui::positional::flow::live;
use crate::ui::positional::words::{fill, t};

/// A word or sentence that follows the language by itself.
pub fn label(key: &'static str) -> AnyView {
    live(move || t(key).into_any())
}

/// The sentence with its values, and its `*starred*` parts in bold. Values are never markup.
pub fn rich(key: &str, values: &[&str]) -> AnyView {
    let part = |(index, part): (usize, &str)| {
        let text = fill(part, values);
        if index % 2 == 1 { view! { <strong>{text}</strong> }.into_any() } else { text.into_any() }
    };
    t(key).split('*').enumerate().map(part).collect::<Vec<_>>().into_any()
}

pub fn styled(class: &'static str, content: AnyView) -> AnyView {
    view! { <p class=class>{content}</p> }.into_any()
}

pub fn group(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

pub fn paragraph(key: &str, values: &[&str]) -> AnyView {
    styled("", rich(key, values))
}

pub fn aside(key: &str, values: &[&str]) -> AnyView {
    styled("aside", rich(key, values))
}

pub fn notice(key: &str, values: &[&str]) -> AnyView {
    styled("notice", rich(key, values))
}

/// A view's answer in one sentence.
pub fn headline(sentence: AnyView) -> AnyView {
    view! { <p class="headline" data-testid="verdict">{sentence}</p> }.into_any()
}

pub fn heading(text: String) -> AnyView {
    view! { <h3>{text}</h3> }.into_any()
}

pub fn list(items: Vec<AnyView>) -> AnyView {
    let items: Vec<AnyView> = items.into_iter().map(|item| view! { <li>{item}</li> }.into_any()).collect();
    view! { <ul>{items}</ul> }.into_any()
}

/// Small print without figures, which follows the language by itself.
#[component]
pub fn SmallPrint(says: &'static str) -> impl IntoView {
    live(move || aside(says, &[]))
}

/// The figure that a view is about.
#[component]
pub fn KeyFigure(
    says: &'static str,
    /// What tests and other programs find it by.
    test_id: &'static str,
    value: f64,
    /// The value as it is shown.
    text: String,
) -> impl IntoView {
    view! { <p class="figure">{t(says)}<strong data-testid=test_id data-value=value.to_string()>{text}</strong></p> }
}
