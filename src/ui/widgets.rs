//! The building blocks of every view. They take plain data and are not generic, which keeps the
//! download small.

use std::sync::Arc;

use leptos::prelude::*;

use super::state::state;
use super::words::{fill, t};

pub fn nothing() -> AnyView {
    ().into_any()
}

pub fn group(class: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <div class=class>{children}</div> }.into_any()
}

/// A part that is built again whenever what it reads changes.
pub fn live(content: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    fn erased(content: Box<dyn Fn() -> AnyView + Send + Sync>) -> AnyView {
        (move || content()).into_any()
    }
    erased(Box::new(content))
}

/// A part that exists only while `condition` holds, and keeps its state as long as it does.
pub fn when(
    condition: impl Fn() -> bool + Send + Sync + 'static,
    content: impl Fn() -> AnyView + Send + Sync + 'static,
) -> AnyView {
    fn erased(condition: Box<dyn Fn() -> bool + Send + Sync>, content: Lazy) -> AnyView {
        let holds = Memo::new(move |_| condition());
        live(move || if holds.get() { untrack(&*content) } else { nothing() })
    }
    erased(Box::new(condition), Arc::new(content))
}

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
pub fn headline(key: &str, values: &[&str]) -> AnyView {
    styled("headline", rich(key, values))
}

pub fn list(items: Vec<AnyView>) -> AnyView {
    let items: Vec<AnyView> = items.into_iter().map(|item| view! { <li>{item}</li> }.into_any()).collect();
    view! { <ul>{items}</ul> }.into_any()
}

pub fn card(title: &'static str, children: Vec<AnyView>) -> AnyView {
    view! { <section class="card" data-card=title><h2>{label(title)}</h2>{children}</section> }.into_any()
}

pub fn button(key: &'static str, action: impl Fn() + 'static) -> AnyView {
    named_button(label(key), Box::new(action))
}

pub fn named_button(name: AnyView, action: Box<dyn Fn()>) -> AnyView {
    view! { <button type="button" on:click=move |_| action()>{name}</button> }.into_any()
}

/// A button that opens the file chooser and hands over each chosen file's bytes.
pub fn file_button(key: &'static str, multiple: bool, take: impl Fn(Vec<Vec<u8>>) + Clone + 'static) -> AnyView {
    let chosen = move |event: web_sys::Event| {
        let take = take.clone();
        let done = move |files: js_sys::Array| {
            take(files.iter().map(|file| js_sys::Uint8Array::from(file).to_vec()).collect())
        };
        super::host::read_files(&event.target().into(), wasm_bindgen::closure::Closure::once_into_js(done));
    };
    view! { <label class="button"><input type="file" class="unseen" multiple=multiple on:change=chosen />{label(key)}</label> }.into_any()
}

/// Pairs of a label's key and a value.
pub fn facts(facts: Vec<(&str, String)>) -> AnyView {
    facts_named(facts.into_iter().map(|(key, value)| (t(key), value)).collect())
}

pub fn facts_named(facts: Vec<(String, String)>) -> AnyView {
    let fact = |(name, value): (String, String)| view! { <div><dt>{name}</dt><dd>{value}</dd></div> }.into_any();
    view! { <dl class="facts">{facts.into_iter().map(fact).collect::<Vec<_>>()}</dl> }.into_any()
}

pub fn fieldset(name: AnyView, fields: Vec<AnyView>) -> AnyView {
    view! { <fieldset><legend>{name}</legend>{group("fields", fields)}</fieldset> }.into_any()
}

/// The columns' names are one translation, `{key}.columns`, split at `|`.
pub fn table(key: &str, rows: Vec<Vec<String>>) -> AnyView {
    table_with(t(key), t(&format!("{key}.columns")).split('|').map(String::from).collect(), rows)
}

/// The first cell of each row is its header.
pub fn table_with(name: String, columns: Vec<String>, rows: Vec<Vec<String>>) -> AnyView {
    let head: Vec<AnyView> = columns.into_iter().map(|name| view! { <th scope="col">{name}</th> }.into_any()).collect();
    let cell = |(index, text): (usize, String)| {
        if index == 0 { view! { <th scope="row">{text}</th> }.into_any() } else { view! { <td>{text}</td> }.into_any() }
    };
    let row =
        |row: Vec<String>| view! { <tr>{row.into_iter().enumerate().map(cell).collect::<Vec<_>>()}</tr> }.into_any();
    let body: Vec<AnyView> = rows.into_iter().map(row).collect();
    view! {
        <div class="table" tabindex="0" role="group" aria-label=name>
            <table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>
        </div>
    }
    .into_any()
}

pub type Lazy = Arc<dyn Fn() -> AnyView + Send + Sync>;

/// Content that is built only while it is open. `id` must be unique on the page.
pub fn lazy_disclosure(id: &'static str, summary: &'static str, content: Lazy) -> AnyView {
    let is_open = Memo::new(move |_| state().opened.with(|opened| opened.contains(&id)));
    disclosure(id, summary, vec![live(move || if is_open.get() { content() } else { nothing() })])
}

pub fn disclosure(id: &'static str, summary: &'static str, children: Vec<AnyView>) -> AnyView {
    named_disclosure(id, label(summary), children)
}

pub fn named_disclosure(id: &'static str, summary: AnyView, children: Vec<AnyView>) -> AnyView {
    let opened = state().opened;
    let toggled = move |event: web_sys::Event| {
        let is_open = event_target::<web_sys::Element>(&event).has_attribute("open");
        opened.update(|opened| {
            opened.retain(|other| *other != id);
            opened.extend(is_open.then_some(id));
        });
    };
    view! {
        <details data-id=id open=opened.with_untracked(|opened| opened.contains(&id)) on:toggle=toggled>
            <summary>{summary}</summary>
            {children}
        </details>
    }
    .into_any()
}
