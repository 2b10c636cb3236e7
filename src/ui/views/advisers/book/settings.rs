//! How the file is taken, and the choices that change it: its country, its parts, and the field of each column.

use leptos::prelude::*;

use super::work::{COLUMNS, COLUMNS_ID, REQUEST, change};
use crate::law::CODES;
use crate::question::book::Taken;
use crate::question::book::columns::*;
use crate::question::values::OneOf;
use crate::ui::components::text::label;
use crate::ui::entry::fields;
use crate::ui::field_words::option_name;
use crate::ui::message::{Key, key, msg};
use crate::ui::state::state;
use crate::ui::words::t;

/// The fields that any column can be given. A rarer one is offered where the heading suggests it.
const USUAL_FIELDS: [&str; 26] = [
    KEEP,
    ID,
    CUSTOMER,
    AMOUNT,
    BALANCE,
    BALANCE_ON,
    RATE,
    EFFECTIVE_RATE,
    PAID_OUT,
    FIX_STARTS,
    FIX_ENDS,
    FIXED_YEARS,
    FIXED_MONTHS,
    VARIABLE,
    INSTALMENT,
    YEARLY_INSTALMENT,
    FREQUENCY,
    INITIAL,
    TERM_YEARS,
    TERM_MONTHS,
    TERM_ENDS,
    REPAYMENT,
    ALLOWANCE_PCT,
    ALLOWANCE,
    AGREED,
    COUNTRY,
];
const JOINED: &str = "joined";

/// A field in the user's language, or else as requests name it.
pub fn field_name(field: &str) -> String {
    Key::find(&["book.field.", field]).map_or_else(|| field.into(), t)
}

pub fn field_names<'a>(fields: impl Iterator<Item = &'a str>) -> String {
    fields.map(field_name).collect::<Vec<_>>().join(" / ")
}

#[component]
pub fn Settings() -> impl IntoView {
    let columns = RwSignal::from(COLUMNS.with(Clone::clone));
    let request = RwSignal::from(REQUEST.with(Clone::clone));
    // The selects are made once for a file, so that the one in use keeps the focus.
    let width = Memo::new(move |_| columns.read().len());
    let holding =
        move |field: &str| columns.read().iter().filter(|column| column.field.as_deref() == Some(field)).count();
    let summary = move || {
        let used = columns.read().iter().filter(|column| column.field.is_some()).count() - holding(KEEP);
        t(msg!("book.columns", used, kept = holding(KEEP)))
    };
    let is_joined = move || request.read().join_parts == Some(true);
    let country = move || {
        let countries = CODES.iter().map(|&code| (code.into(), option_name(fields::COUNTRY, code)));
        Choice {
            name: t(key!("book.country")),
            options: [(String::new(), t(key!("book.country.open")))].into_iter().chain(countries).collect(),
            chosen: Some(request.read().country.map_or("", |country| country.name).into()),
            hint: String::new(),
        }
    };
    let parts = move || Choice {
        name: t(key!("book.parts")),
        options: vec![(String::new(), t(key!("book.parts.apart"))), (JOINED.into(), t(key!("book.parts.joined")))],
        chosen: Some(if is_joined() { JOINED } else { "" }.into()),
        hint: String::new(),
    };
    let choose_country = |code: String| change(|request| request.country = OneOf::named(&code));
    let choose_parts = |option: String| change(|request| request.join_parts = Some(option == JOINED));
    let toggled = |event: web_sys::Event| {
        state().set_open(COLUMNS_ID, event_target::<web_sys::Element>(&event).has_attribute("open"))
    };
    view! {
        <Show when=move || width.get() != 0>
            <div class="book-settings">
                <div class="fields">
                    {select("book-country".into(), country, choose_country)}
                    <Show when=move || holding(CUSTOMER) != 0 || is_joined()>{select("book-parts".into(), parts, choose_parts)}</Show>
                </div>
                <details open=|| state().is_open(COLUMNS_ID) on:toggle=toggled>
                    <summary>{summary}</summary>
                    <div class="fields">{move || (0..width.get()).map(|index| column(columns, index)).collect_view()}</div>
                </details>
            </div>
        </Show>
    }
}

fn column(columns: RwSignal<Vec<Taken>>, index: usize) -> impl IntoView {
    let choice = move || {
        let Taken { heading, field, could_be } = columns.read().get(index).cloned().unwrap_or_default();
        let rare = field.iter().chain(&could_be).map(String::as_str).filter(|field| !USUAL_FIELDS.contains(field));
        let others = field_names(could_be.iter().map(String::as_str));
        Choice {
            name: if heading.is_empty() { t(msg!("book.column", number = index + 1)) } else { heading },
            options: USUAL_FIELDS.into_iter().chain(rare).map(|field| (field.into(), field_name(field))).collect(),
            chosen: field,
            hint: if others.is_empty() { others } else { t(msg!("book.could_be", fields = others)) },
        }
    };
    let choose = move |field: String| {
        change(|request| {
            // A field has one column, so it leaves any that it was given before.
            let chosen = request.columns.get_or_insert_default();
            chosen.values_mut().filter(|other| **other == field).for_each(|other| *other = KEEP.into());
            chosen.insert((index + 1).to_string(), field);
        })
    };
    select(format!("book-column-{index}"), choice, choose)
}

/// What a select shows.
#[derive(Clone, PartialEq)]
struct Choice {
    name: String,
    /// Each value with its name.
    options: Vec<(String, String)>,
    /// The chosen value, unless the user still has to choose.
    chosen: Option<String>,
    hint: String,
}

fn select(
    id: String,
    choice: impl Fn() -> Choice + Send + Sync + 'static,
    choose: impl Fn(String) + 'static,
) -> AnyView {
    let (choice, note) = (Memo::new(move |_| choice()), format!("{id}-note"));
    let is_open = move || choice.read().chosen.is_none();
    let option = move |(value, name): (String, String)| {
        let own = Some(value.clone());
        view! { <option value=value prop:selected=move || choice.read().chosen == own>{name}</option> }
    };
    view! {
        <div class="field choice">
            <label for=id.clone()>{move || choice.get().name}</label>
            <select id=id aria-describedby=note.clone() aria-invalid=move || is_open().to_string() on:change=move |event| choose(event_target_value(&event))>
                <option hidden disabled prop:selected=is_open>{label(key!("book.in_doubt"))}</option>
                {move || choice.get().options.into_iter().map(option).collect_view()}
            </select>
            <div class="note" id=note>{move || choice.get().hint}</div>
        </div>
    }
    .into_any()
}
