//! Messages as text on the page. All kinds of paragraph have one type, so that a view can choose between them.

use leptos::either::Either;
use leptos::prelude::*;

use crate::ui::message::{Key, Message};
use crate::ui::words::{t, template};

/// A word or sentence that follows the language by itself.
pub fn label(key: Key) -> impl IntoView {
    move || t(key)
}

/// The sentence with its values, and its `*starred*` parts in bold. Values are never markup.
pub fn rich(message: Message) -> impl IntoView {
    let part = |(index, part): (usize, &str)| {
        let text = message.fill(part);
        if index % 2 == 1 { Either::Left(view! { <strong>{text}</strong> }) } else { Either::Right(text) }
    };
    template(message.key).split('*').enumerate().map(part).collect_view()
}

/// A paragraph with a class of the style sheet.
pub fn styled(class: &'static str, content: impl IntoView + 'static) -> AnyView {
    view! { <p class=class>{content}</p> }.into_any()
}

/// A block with a class of the style sheet.
pub fn group(class: &'static str, content: impl IntoView + 'static) -> AnyView {
    view! { <div class=class>{content}</div> }.into_any()
}

pub fn paragraph(message: Message) -> AnyView {
    styled("", rich(message))
}

/// A paragraph that says what to do, and stands out for it.
pub fn advice(message: Message) -> AnyView {
    styled("rule", rich(message))
}

/// A paragraph in small print.
pub fn aside(message: Message) -> AnyView {
    styled("aside", rich(message))
}

/// A paragraph that warns.
pub fn notice(message: Message) -> AnyView {
    styled("notice", rich(message))
}

/// A view's answer in one sentence.
pub fn headline(message: Message) -> AnyView {
    headline_about(None, message)
}

/// The same, after the name of the part of the loan that it is about.
pub fn headline_about(part: Option<String>, message: Message) -> AnyView {
    let part = part.map(|part| view! { <span class="part">{part}<span class="unseen">": "</span></span> });
    view! { <p class="headline" data-testid="verdict">{part}{rich(message)}</p> }.into_any()
}

pub fn heading(text: String) -> impl IntoView {
    view! { <h3>{text}</h3> }
}

pub fn list(items: Vec<Message>) -> AnyView {
    view! { <ul>{items.into_iter().map(|item| view! { <li>{rich(item)}</li> }).collect_view()}</ul> }.into_any()
}

/// Small print without figures, which follows the language by itself.
#[component]
pub fn SmallPrint(says: Key) -> impl IntoView {
    move || aside(says.into())
}

/// The figure that a view is about.
#[component]
pub fn KeyFigure(
    says: Key,
    /// The name by which tests and other programs find the element.
    test_id: &'static str,
    value: f64,
    /// The value as it is shown.
    text: String,
) -> impl IntoView {
    view! { <p class="figure">{t(says)}<strong data-testid=test_id data-value=value.to_string()>{text}</strong></p> }
}
