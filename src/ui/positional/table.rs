//! Figures in rows.

use leptos::prelude::*;

use crate::ui::positional::words::t;

/// Pairs of a label's key and a value.
pub fn facts(facts: Vec<(&str, String)>) -> AnyView {
    facts_named(facts.into_iter().map(|(key, value)| (t(key), value)).collect())
}

pub fn facts_named(facts: Vec<(String, String)>) -> AnyView {
    let fact = |(name, value): (String, String)| view! { <div><dt>{name}</dt><dd>{value}</dd></div> }.into_any();
    view! { <dl class="facts">{facts.into_iter().map(fact).collect::<Vec<_>>()}</dl> }.into_any()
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
