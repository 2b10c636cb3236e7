//! Figures in rows.

use leptos::prelude::*;

use crate::ui::message::Key;
use crate::ui::words::t;

/// Values, each beside its label.
pub fn facts(facts: impl IntoIterator<Item = (Key, String)>) -> AnyView {
    facts_named(facts.into_iter().map(|(key, value)| (t(key), value)).collect())
}

/// Values, each beside a label that is already in the user's language.
pub fn facts_named(facts: Vec<(String, String)>) -> AnyView {
    let fact = |(name, value)| view! { <div><dt>{name}</dt><dd>{value}</dd></div> };
    view! { <dl class="facts">{facts.into_iter().map(fact).collect_view()}</dl> }.into_any()
}

/// A table whose columns are named by one message, with `|` between them.
pub fn table(name: Key, columns: Key, rows: impl IntoIterator<Item = Vec<String>>) -> AnyView {
    table_with(t(name), t(columns).split('|').map(String::from).collect(), rows.into_iter().collect())
}

/// A table whose words are already in the user's language. The first cell of each row is its header.
pub fn table_with(name: String, columns: Vec<String>, rows: Vec<Vec<String>>) -> AnyView {
    let head = columns.into_iter().map(|name| view! { <th scope="col">{name}</th> }).collect_view();
    let row = |row: Vec<String>| {
        let mut cells = row.into_iter();
        let header = cells.next().unwrap_or_default();
        view! { <tr><th scope="row">{header}</th>{cells.map(|text| view! { <td>{text}</td> }).collect_view()}</tr> }
    };
    view! {
        <div class="table" tabindex="0" role="group" aria-label=name>
            <table><thead><tr>{head}</tr></thead><tbody>{rows.into_iter().map(row).collect_view()}</tbody></table>
        </div>
    }
    .into_any()
}

/// A cell for a figure that may not exist, which then shows a dash.
pub fn or_dash<T>(figure: Option<T>, write: impl FnOnce(T) -> String) -> String {
    figure.map_or_else(|| "–".into(), write)
}
