//! A labelled field, with its hint, its complaint and the question that an ambiguity raises.

use leptos::prelude::*;

use super::entry::{Entry, Field, Kind, Misread};
use super::query::{Complaint, Query, explain};
use super::state::state;
use super::widgets::{group, live, named_button, nothing};
use super::words::{self, lookup, t, tf};

/// Fields that repeat, such as `offer2_rate`, share their words.
fn stem(field: &Field) -> (String, String) {
    let (digits, letters): (String, String) = field.plain_key().chars().partition(char::is_ascii_digit);
    (letters, digits)
}

pub fn label(field: &Field) -> String {
    t(&format!("field.{}", stem(field).0))
}

/// The label away from its place in the form, with the number of its row.
pub fn full_label(field: &Field) -> String {
    let number = stem(field).1;
    let row = (!number.is_empty()).then(|| tf(stem(field).0.split('_').next().unwrap_or_default(), &[&number]));
    let part = (field.part() > 0).then(|| tf("part", &[&(field.part() + 1).to_string()]));
    part.into_iter().chain(row).chain([label(field)]).collect::<Vec<_>>().join(": ")
}

fn option_name(field: &Field, option: &str) -> String {
    t(&format!("option.{}.{option}", stem(field).0))
}

/// A choice may have a hint for each option, and a further part one of its own.
fn hint(field: &'static Field) -> String {
    let key = format!("hint.{}", stem(field).0);
    let variant = match field.kind {
        Kind::Choice(_) => state().form.with(|form| form.text(field)),
        _ if field.part() > 0 => "part".into(),
        _ => String::new(),
    };
    lookup(&format!("{key}.{variant}")).or_else(|| lookup(&key)).unwrap_or_default()
}

pub fn input(field: &'static Field) -> AnyView {
    build(field, None, hint)
}

pub fn inputs(fields: &[&'static Field]) -> AnyView {
    group("fields", fields.iter().map(|field| input(field)).collect())
}

/// A field that shows a number from an answer until the user types over it.
pub fn prefilled(field: &'static Field, query: Query, path: &'static str) -> AnyView {
    build(field, Some((query, path)), hint)
}

pub fn build(
    field: &'static Field,
    prefill: Option<(Query, &'static str)>,
    hint: impl Fn(&'static Field) -> String + Send + Sync + 'static,
) -> AnyView {
    erased(field, prefill, Box::new(hint))
}

fn erased(
    field: &'static Field,
    prefill: Option<(Query, &'static str)>,
    hint: Box<dyn Fn(&'static Field) -> String + Send + Sync>,
) -> AnyView {
    let note_id = format!("{}-note", field.key);
    let note = live(move || match complaint(field) {
        Some(complaint) => complain(field, complaint),
        None => echo(field).unwrap_or_else(|| hint(field)).into_any(),
    });
    let control = match field.kind {
        Kind::Choice(options) => select(field, options, note_id.clone()),
        _ => text_box(field, prefill, note_id.clone()),
    };
    let wide = matches!(field.kind, Kind::Choice(_) | Kind::Text | Kind::Rows(_));
    view! {
        <div class=if wide { "field wide" } else { "field" }>
            <label for=field.key>{live(move || label(field).into_any())}</label>
            {control}
            <div class="note" id=note_id>{note}</div>
        </div>
    }
    .into_any()
}

fn text_box(field: &'static Field, prefill: Option<(Query, &'static str)>, note_id: String) -> AnyView {
    let form = state().form;
    let fallback = move || {
        let number = prefill.and_then(|(query, path)| query.number(path));
        number.map(|number| {
            form.with(|form| {
                form.spell(
                    field,
                    &Entry::Number(crate::math::round(number, if field.kind == Kind::Number { 5 } else { 2 })),
                )
            })
        })
    };
    // Writing to the box drops its selection, so that happens only when its text changes.
    let value = Memo::new(move |_| {
        form.with(|form| form.typed(field).map(String::from))
            .or_else(fallback)
            .unwrap_or_else(|| form.with(|form| form.text(field)))
    });
    let unit = move || match field.kind {
        Kind::Money => words::currency_sign(),
        Kind::Rate | Kind::Percent => "%",
        _ => "",
    };
    view! {
        <div class="control" data-unit=unit>
            <input
                id=field.key
                type="text"
                inputmode=if matches!(field.kind, Kind::Day | Kind::Month | Kind::Text | Kind::Rows(_)) { "text" } else { "decimal" }
                autocomplete=if field.key == "borrower" { "name" } else if field.key == "address" { "street-address" } else { "off" }
                spellcheck="false"
                readonly=move || state().is_locked(field)
                aria-describedby=note_id
                aria-invalid=move || if complaint(field).is_some() { "true" } else { "false" }
                placeholder=move || fallback().unwrap_or_default()
                prop:value=move || value.get()
                on:input=move |event| state().enter(field, event_target_value(&event))
            />
        </div>
    }
    .into_any()
}

fn select(field: &'static Field, options: &'static [&'static str], note_id: String) -> AnyView {
    let option = |&option: &&'static str| {
        let name = live(move || option_name(field, option).into_any());
        view! { <option value=option prop:selected=move || state().is(field, option)>{name}</option> }.into_any()
    };
    let is_unknown = move || !options.iter().any(|option| state().is(field, option));
    view! {
        <select id=field.key disabled=move || state().is_locked(field) aria-describedby=note_id on:change=move |event| state().enter(field, event_target_value(&event))>
            <option value="" hidden disabled prop:selected=is_unknown></option>
            {options.iter().map(option).collect::<Vec<_>>()}
        </select>
    }
    .into_any()
}

fn complaint(field: &'static Field) -> Option<Complaint> {
    let mut complaints = state().queries.get().into_iter().flat_map(Query::complaints);
    complaints.find(|(other, _)| other.home() == field.home()).map(|(_, complaint)| complaint)
}

pub fn in_words(field: &Field, entry: &Entry) -> String {
    match (entry, field.kind) {
        (&Entry::Day(day), _) => words::day(day),
        (&Entry::Month(month), _) => words::month(month),
        (&Entry::Number(number), Kind::Money) => words::cents(number),
        (&Entry::Number(number), Kind::Rate | Kind::Percent) => format!("{}\u{a0}%", words::number(number, 6)),
        (&Entry::Number(years), Kind::Years) => words::duration((12.0 * years).round() as i32),
        (&Entry::Number(number), _) => words::number(number, 4),
        (Entry::Text(option), Kind::Choice(_)) => option_name(field, option),
        (Entry::Numbers(_), kind) => kind.write(entry, Some(words::language())).replace(';', " | "),
        (Entry::Text(text), _) => text.clone(),
    }
}

/// Says how a date or an amount was understood where it is not spelled in the page's own way.
fn echo(field: &'static Field) -> Option<String> {
    state().form.with(|form| {
        let (text, entry) = (form.typed(field)?.trim(), form.read(field).ok()??);
        let is_plain = text == form.spell(field, &entry)
            || (field.kind == Kind::Money && text.bytes().all(|byte| byte.is_ascii_digit()));
        (matches!(field.kind, Kind::Rows(_))
            || (matches!(field.kind, Kind::Day | Kind::Month | Kind::Money) && !is_plain))
            .then(|| tf("read_as", &[&in_words(field, &entry)]))
    })
}

fn complain(field: &'static Field, complaint: Complaint) -> AnyView {
    let (text, choices) = match complaint {
        Complaint::Refused(refusal) => (explain(&refusal), nothing()),
        Complaint::Misread(Misread::Invalid(key)) => (t(key), nothing()),
        Complaint::Misread(Misread::Ambiguous(entries)) => {
            let choice = |entry: Entry| {
                let name = in_words(field, &entry);
                let pick = move || {
                    state().enter(field, state().form.with_untracked(|form| form.spell(field, &entry)));
                    super::host::reveal(field.key);
                };
                named_button(name.into_any(), Box::new(pick))
            };
            (t("misread.ambiguous"), group("actions", entries.into_iter().map(choice).collect()))
        }
    };
    group("complaint", vec![text.into_any(), choices])
}
