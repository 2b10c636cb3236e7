//! Tables and lists of labelled figures.

use std::cmp::Ordering;

use leptos::prelude::*;

use crate::ui::components::text::label;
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

/// A table whose words are already in the user's language.
pub fn table_with(name: String, columns: Vec<String>, rows: Vec<Vec<String>>) -> AnyView {
    let head = columns.into_iter().map(|name| view! { <th scope="col">{name}</th> }).collect_view();
    view! { <Table name head>{rows.into_iter().map(row).collect_view()}</Table> }.into_any()
}

/// A table that scrolls sideways where it is too wide. The children are its rows.
#[component]
pub fn Table(
    /// The table's name for screen readers.
    #[prop(into)]
    name: Signal<String>,
    /// The headings of the columns.
    head: impl IntoView + 'static,
    children: Children,
) -> impl IntoView {
    view! {
        <div class="table" tabindex="0" role="group" aria-label=name>
            <table><thead><tr>{head}</tr></thead><tbody>{children()}</tbody></table>
        </div>
    }
}

/// A row of a table. Its first cell is its header.
pub fn row(cells: Vec<String>) -> impl IntoView {
    let mut cells = cells.into_iter();
    let header = cells.next().unwrap_or_default();
    view! { <tr><th scope="row">{header}</th>{cells.map(|text| view! { <td>{text}</td> }).collect_view()}</tr> }
}

/// A cell for a figure that may not exist, which then shows a dash.
pub fn or_dash<T>(figure: Option<T>, write: impl FnOnce(T) -> String) -> String {
    figure.map_or_else(|| "–".into(), write)
}

/// The column by which a table is sorted, and which way.
#[derive(Clone, Copy)]
pub struct Sorting<Column> {
    pub column: Column,
    pub direction: Direction,
}

#[derive(Clone, Copy)]
pub enum Direction {
    Ascending,
    Descending,
}

impl Direction {
    /// Turns the ascending order of two cells into their order in this direction.
    pub fn apply(self, order: Ordering) -> Ordering {
        match self {
            Self::Ascending => order,
            Self::Descending => order.reverse(),
        }
    }
}

/// A column's heading that sorts by it. A further press reverses the order.
#[component]
pub fn SortHeading<Column: Copy + PartialEq + Send + Sync + 'static>(
    says: Key,
    /// The order that the first press gives.
    first: Sorting<Column>,
    sorting: RwSignal<Sorting<Column>>,
) -> impl IntoView {
    let direction = move || sorting.with(|now| (now.column == first.column).then_some(now.direction));
    let direction_name = move || {
        direction().map(|direction| match direction {
            Direction::Ascending => "ascending",
            Direction::Descending => "descending",
        })
    };
    let sort = move |_| {
        let direction = match direction() {
            None => first.direction,
            Some(Direction::Ascending) => Direction::Descending,
            Some(Direction::Descending) => Direction::Ascending,
        };
        sorting.set(Sorting { direction, ..first });
    };
    view! { <th scope="col" aria-sort=direction_name><button type="button" class="sort" on:click=sort>{label(says)}</button></th> }
}
