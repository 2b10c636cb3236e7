//! The list of entries that a printed view shows in place of its form.

use leptos::prelude::*;

use crate::ui::components::table::facts_named;
use crate::ui::components::text::paragraph;
use crate::ui::entry::fields::{COMPARE_FOR, COUNTRY, MARKET_RATE, OUTLOOK, REASON, REPAYMENT, SCENARIO, SPARE_OFTEN};
use crate::ui::entry::{Field, Form, Kind};
use crate::ui::field_words::{entry_in_words, field_label, full_label};
use crate::ui::message::{key, msg};
use crate::ui::navigation::here;
use crate::ui::query::{AnyQuery, market, queries_on_screen};
use crate::ui::state::state;
use crate::ui::views::market::{hint, usual_rate};
use crate::ui::words::{day, percent, t};

/// Choices that are worth stating even where they are left as they were.
const ALWAYS: [&Field; 7] = [COUNTRY, REPAYMENT, OUTLOOK, REASON, SPARE_OFTEN, COMPARE_FOR, SCENARIO];

fn is_worth_stating(form: &Form, field: &'static Field) -> bool {
    match field.kind {
        Kind::Choice(_) => ALWAYS.contains(&field) || !form.is(field, field.example),
        Kind::Text | Kind::Series => false,
        _ => form.has(field),
    }
}

/// Today's date, and every entry that the questions on screen are made from.
#[component]
pub fn Handout() -> impl IntoView {
    let entries = Memo::new(|_| {
        let mut fields: Vec<&Field> = Vec::new();
        for field in queries_on_screen().into_iter().flat_map(AnyQuery::fields) {
            if !fields.contains(&field) {
                fields.push(field);
            }
        }
        let mut entries: Vec<(String, String)> = state().form.with(|form| {
            let entry = |field: &'static Field| {
                let value = entry_in_words(field, &form.read(field).ok()??);
                Some((
                    full_label(field),
                    if form.is_example(field) { format!("{value} ({})", t(key!("example"))) } else { value },
                ))
            };
            fields.iter().copied().filter(|field| is_worth_stating(form, field)).filter_map(entry).collect()
        });
        if let Some(data) = market().get().filter(|_| fields.contains(&MARKET_RATE) && !state().has(MARKET_RATE)) {
            let with_basis = |rate| format!("{} ({})", percent(rate, 2), t(hint(&data.market)));
            entries.extend(usual_rate(&data.market).map(|rate| (field_label(MARKET_RATE), with_basis(rate))));
        }
        entries
    });
    let title = || {
        let today = state().form.with_untracked(|form| form.today);
        paragraph(msg!("handout.date", title = t(untrack(here).title()), date = day(today)))
    };
    view! { <div class="card print-only handout">{title}{move || facts_named(entries.get())}</div> }
}
