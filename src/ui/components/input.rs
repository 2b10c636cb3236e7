//! A labelled field, with its hint, its complaint and the question that an ambiguity raises.

use leptos::either::Either;
use leptos::prelude::*;

use crate::math::round;
use crate::ui::components::button::named_button;
use crate::ui::components::text::{group, label};
use crate::ui::dom;
use crate::ui::entry::fields::{ALLOWANCE, PARTIES};
use crate::ui::entry::{Entry, Field, Kind, Misread};
use crate::ui::field_words::{entry_in_words, field_label, hint_for, option_name};
use crate::ui::message::{Message, key, msg};
use crate::ui::query::{Complaint, complaint_about, start_typing};
use crate::ui::state::state;
use crate::ui::wording::refusals::{explain, explain_misread};
use crate::ui::words::{currency_sign, t};

/// About this many characters fit a field on a phone.
const MOST_IN_SIGHT: usize = 15;

/// Fields in columns: first those listed that the form asks for, then the children.
#[component]
pub fn Fields(
    #[prop(optional)] of: &'static [&'static Field],
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    view! { <div class="fields">{of.iter().map(|field| input(field)).collect_view()}{children.map(|children| children())}</div> }
}

/// Fields that belong together under a numbered name, such as an offer's.
#[component]
pub fn Fieldset(legend: Message, children: Children) -> impl IntoView {
    view! { <fieldset><legend>{move || t(legend.clone())}</legend><div class="stack">{children()}</div></fieldset> }
}

/// A field, for as long as the form asks for it.
pub fn input(field: &'static Field) -> impl IntoView {
    view! { <Show when=move || state().form.with(|form| form.asks(field))><Input field /></Show> }
}

/// One field. Its note has room for a complaint, so that one moves nothing when it appears.
#[component]
pub fn Input(
    field: &'static Field,
    /// A number from an answer, shown until the user types over it.
    #[prop(optional)]
    prefill: Option<Signal<Option<f64>>>,
    /// Replaces the usual hint while it gives one.
    #[prop(optional)]
    hint: Option<fn() -> Option<String>>,
) -> impl IntoView {
    let note_id = format!("{}-note", field.key);
    let is_example = Memo::new(move |_| !state().is_example.get() && state().form.with(|form| form.is_example(field)));
    let usual = Memo::new(move |_| hint_for(field));
    let words = Memo::new(move |_| echo(field).or_else(|| hint?()).unwrap_or_else(|| usual.get()));
    // A figure that is still to be typed keeps the hint that says where to find it. The verdict asks for it.
    let is_awaited = move || state().form.with(|form| form.is_own() && !form.has(field));
    let is_gap = |complaint: &Complaint| matches!(complaint, Complaint::Misread(misread) if misread.is_gap());
    let complaint = Memo::new(move |_| complaint_about(field).filter(|complaint| !(is_gap(complaint) && is_awaited())));
    let (class, control) = match field.kind {
        Kind::Choice(options) => (
            if field.is_short { "field choice" } else { "field choice wide" },
            Either::Left(select(field, options, note_id.clone())),
        ),
        kind => {
            let is_invalid = Memo::new(move |_| complaint.with(Option::is_some) && !is_untouched(field));
            (
                if matches!(kind, Kind::Text | Kind::Rows(_)) { "field wide" } else { "field" },
                Either::Right(text_box(field, prefill, is_invalid, note_id.clone())),
            )
        }
    };
    view! {
        <div class=class>
            <label for=field.key>{move || field_label(field)}</label>
            {control}
            <div class="note" id=note_id>
                <div class="hint"><Show when=move || is_example.get()><span class="tag">{label(key!("example"))}</span></Show>{words}</div>
                {move || complaint.get().map(|complaint| complain(field, complaint))}
            </div>
        </div>
    }
}

/// Whether a field is empty and has never been typed in, so that nobody has erred in it yet.
fn is_untouched(field: &'static Field) -> bool {
    state().form.with(|form| form.typed(field).is_none() && !form.has(field))
}

fn text_box(
    field: &'static Field,
    prefill: Option<Signal<Option<f64>>>,
    is_invalid: Memo<bool>,
    note_id: String,
) -> impl IntoView {
    let form = state().form;
    let fallback = Memo::new(move |_| {
        let number = round(prefill?.get()?, if field.kind == Kind::Number { 5 } else { 2 });
        Some(form.with(|form| form.spell(field, &Entry::Number(number))))
    });
    // Writing to the box drops its selection, so that happens only when its text changes.
    let own = Memo::new(move |_| form.with(|form| form.own_text(field).map(String::from)));
    // An example or a default is a placeholder, so that typing replaces it wherever the user taps.
    let placeholder = Memo::new(move |_| {
        fallback.get().or_else(|| own.with(Option::is_none).then(|| form.with(|form| form.text(field))))
    });
    let is_number = Memo::new(move |_| form.with(|form| matches!(form.read(field), Ok(Some(Entry::Number(_))))));
    // Whoever types a unit needs no second one, nor the room that it takes.
    let has_unit = move || {
        own.with(|text| {
            text.iter().flat_map(|text| text.chars()).any(|symbol| symbol.is_alphabetic() || "€$%".contains(symbol))
        })
    };
    let unit = move || match field.kind {
        _ if has_unit() => String::new(),
        Kind::Money => currency_sign().into(),
        Kind::Rate | Kind::Percent => "%".into(),
        Kind::Years => t(key!("unit.years")),
        Kind::YearsOrEnd if is_number.get() => t(key!("unit.years")),
        _ => String::new(),
    };
    let needs_keyboard =
        field.kind.takes_date() || matches!(field.kind, Kind::Text | Kind::Rows(_)) || field.may_be_negative;
    let typed = move |event| {
        start_typing(field);
        state().type_in(field, event_target_value(&event));
    };
    let leave = || dom::after_click(|| state().stop_typing());
    // An empty box reports no input, but whoever deletes an example wants it gone.
    let erase = move |event: leptos::ev::KeyboardEvent| {
        let shows_ours = own.with_untracked(Option::is_none) && form.with_untracked(|form| form.has(field));
        if shows_ours && ["Backspace", "Delete"].contains(&event.key().as_str()) {
            start_typing(field);
            state().type_in(field, String::new());
        }
    };
    view! {
        <div class=if PARTIES.contains(&field) { "control unlinked" } else { "control" } data-unit=unit>
            <input
                id=field.key
                type="text"
                inputmode=if needs_keyboard { "text" } else { "decimal" }
                autocomplete=field.autocomplete
                spellcheck="false"
                readonly=move || state().is_locked(field)
                aria-describedby=note_id
                aria-invalid=move || if is_invalid.get() { "true" } else { "false" }
                placeholder=move || placeholder.get().unwrap_or_default()
                prop:value=move || own.get().unwrap_or_default()
                on:input=typed
                on:keydown=erase
                on:change=move |_| leave()
                on:blur=move |_| leave()
            />
        </div>
    }
}

fn select(field: &'static Field, options: &'static [&'static str], note_id: String) -> impl IntoView {
    let chosen = Memo::new(move |_| state().form.with(|form| options.iter().position(|option| form.is(field, option))));
    let last = Memo::new(move |_| state().form.with(|form| form.last_option(field)));
    let option = |(index, &option): (usize, &&'static str)| {
        let name = move || option_name(field, option);
        let is_withheld = move || last.get().is_some_and(|last| index > last);
        view! { <option value=option hidden=is_withheld disabled=is_withheld prop:selected=move || chosen.get() == Some(index)>{name}</option> }
    };
    view! {
        <select id=field.key disabled=move || state().is_locked(field) aria-describedby=note_id on:change=move |event| state().enter(field, event_target_value(&event))>
            <option value="" hidden disabled prop:selected=move || chosen.get().is_none()></option>
            {options.iter().enumerate().map(option).collect_view()}
        </select>
    }
}

/// Says how a date or an amount was understood where it is not spelled in the page's own way.
fn echo(field: &'static Field) -> Option<String> {
    if state().typing.with(|typing| typing.as_ref().is_some_and(|typing| typing.field == field)) {
        return None;
    }
    state().form.with(|form| {
        let (text, entry) = (form.typed(field)?.trim(), form.read(field).ok()??);
        let is_plain = text == form.spell(field, &entry)
            || (field.kind == Kind::Money && text.bytes().all(|byte| byte.is_ascii_digit()));
        let is_worth_saying = match &entry {
            Entry::Numbers(numbers) => numbers.len() <= 20,
            Entry::Day(_) | Entry::Month(_) => {
                !is_plain && (text.len() > MOST_IN_SIGHT || text != entry_in_words(field, &entry))
            }
            Entry::Number(_) if field.is_among(&[ALLOWANCE]) => !is_plain && !text.ends_with('%'),
            _ => field.kind == Kind::Money && !is_plain,
        };
        is_worth_saying.then(|| t(msg!("read_as", entry = entry_in_words(field, &entry))))
    })
}

fn complain(field: &'static Field, complaint: Complaint) -> impl IntoView {
    let choice = |entry: Entry| {
        named_button(entry_in_words(field, &entry), move || {
            state().enter(field, state().form.with_untracked(|form| form.spell(field, &entry)));
            dom::reveal(field.key);
        })
    };
    let text = match &complaint {
        Complaint::Refused(refusal) => explain(refusal),
        // The complaint covers the hint, whose example shows how to write a list.
        Complaint::Misread(misread) if matches!(field.kind, Kind::Rows(_)) => {
            format!("{} {}", explain_misread(misread), hint_for(field))
        }
        Complaint::Misread(misread) => explain_misread(misread),
    };
    let choices = match complaint {
        Complaint::Misread(Misread::Ambiguous(entries)) => {
            Some(group("actions", entries.into_iter().map(choice).collect_view()))
        }
        _ => None,
    };
    group(if untrack(|| is_untouched(field)) { "complaint gentle" } else { "complaint" }, (text, choices))
}
